/* Commands on whole databases, and on the server. */
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/internal.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "structures/dict/dict.h"
#include "structures/support/checked.h"

#include <inttypes.h>

static void run_dbsize(Call *call) {
    uint64_t count = keyspace_size(call->engine, call->db);
    HEAP_STEP(call->heap, "key.count", keyspace_keys(call), ARG_INT("count", count));
    reply_count(call, count);
}

static void flush(Call *call, uint8_t first, uint8_t end) {
    bool has_mode =
        arg_is(call, 1, "async") || (call_since(call, REDIS_6_2) && arg_is(call, 1, "sync"));
    if (call->argc > (has_mode ? 2 : 1)) {
        reply_syntax_error(call);
        return;
    }
    uint64_t used = heap_used(call->heap);
    uint64_t count = 0;
    Call each = *call;
    for (each.db = first; each.db < end; each.db++) {
        count += keyspace_size(call->engine, each.db);
        keyspace_flush(&each);
    }
    heap_focus(call->heap, (Focus){.db = call->db});
    HEAP_STEP(call->heap, "key.flush", keyspace_keys(call), ARG_INT("count", count),
              ARG_INT("bytes", used - heap_used(call->heap)));
    reply_ok(call);
}

static void run_flushdb(Call *call) {
    flush(call, call->db, (uint8_t)(call->db + 1));
}

static void run_flushall(Call *call) {
    flush(call, 0, DATABASE_COUNT);
}

static void run_swapdb(Call *call) {
    int64_t number;
    uint8_t first;
    uint8_t second;
    if (!arg_int32(call, 1, &number, "invalid first DB index") ||
        !arg_int32(call, 2, &number, "invalid second DB index") || !arg_database(call, 1, &first) ||
        !arg_database(call, 2, &second))
        return;
    keyspace_swap(call, first, second);
    HEAP_STEP(call->heap, "key.swap", keyspace_keys(call), ARG_INT("first", first),
              ARG_INT("second", second));
    reply_ok(call);
}

static void run_time(Call *call) {
    int64_t now = call->heap->host.now_ms;
    reply_array(call, 2);
    reply_bulk_int(call, now / 1000);
    reply_bulk_int(call, now % 1000 * 1000);
}

/* ---- INFO ---- */

static void add_number(Buffer *out, const char *name, uint64_t number) {
    buffer_printf(out, "%s:%" PRIu64 "\r\n", name, number);
}

static void add_size(Buffer *out, const char *name, uint64_t bytes) {
    add_number(out, name, bytes);
    if (bytes < 1024) {
        buffer_printf(out, "%s_human:%" PRIu64 "B\r\n", name, bytes);
        return;
    }
    const char *unit = "KMGT";
    double amount = (double)bytes / 1024;
    for (; amount >= 1024 && unit[1] != '\0'; unit++)
        amount /= 1024;
    buffer_printf(out, "%s_human:%.2f%c\r\n", name, amount, *unit);
}

static void add_server(const Engine *engine, Buffer *out) {
    buffer_printf(out, "redis_version:%s\r\nziplab_version:%s\r\n",
                  engine->heap->host.traits->full_name, ZIPLAB_VERSION);
    buffer_add_text(out, "redis_mode:standalone\r\narch_bits:64\r\nhz:10\r\n");
}

static void add_clients(const Engine *engine, Buffer *out) {
    uint64_t count = 0;
    for (const Client *client = engine->clients; client != NULL; client = client->next)
        count++;
    add_number(out, "connected_clients", count);
    add_number(out, "blocked_clients", 0);
}

static void add_memory(const Engine *engine, Buffer *out) {
    add_size(out, "used_memory", heap_used(engine->heap));
    add_size(out, "maxmemory", engine->options.max_memory);
    buffer_add_text(out, "maxmemory_policy:noeviction\r\nmem_allocator:jemalloc\r\n");
}

static void add_persistence(const Engine *engine, Buffer *out) {
    add_number(out, "loading", 0);
    add_number(out, "rdb_bgsave_in_progress", engine->heap->host.saving);
    add_number(out, "aof_enabled", 0);
}

static void add_stats(const Engine *engine, Buffer *out) {
    add_number(out, "total_connections_received", engine->clients_seen);
    add_number(out, "total_commands_processed", engine->state.commands_run);
    add_number(out, "expired_keys", engine->state.keys_expired);
    add_number(out, "keyspace_hits", engine->state.hits);
    add_number(out, "keyspace_misses", engine->state.misses);
}

static void add_keyspace(const Engine *engine, Buffer *out) {
    for (uint8_t db = 0; db < (uint8_t)DATABASE_COUNT; db++)
        if (keyspace_size(engine, db) > 0)
            buffer_printf(out, "db%d:keys=%" PRIu64 ",expires=%" PRIu64 ",avg_ttl=0\r\n", db,
                          keyspace_size(engine, db),
                          dict_count(engine->heap, keyspace_peek(engine, db).expires));
}

typedef struct {
    const char *title;
    const char *fixed; /* the lines of a section that never changes */
    void (*add)(const Engine *engine, Buffer *out);
} Section;

static const Section SECTIONS[] = {
    {"Server", "", add_server},
    {"Clients", "", add_clients},
    {"Memory", "", add_memory},
    {"Persistence", "", add_persistence},
    {"Stats", "", add_stats},
    {"Replication", "role:master\r\nconnected_slaves:0\r\n", NULL},
    {"Cluster", "cluster_enabled:0\r\n", NULL},
    {"Keyspace", "", add_keyspace},
};

static bool is_section_wanted(const Call *call, const char *title) {
    for (size_t i = 1; i < call->argc; i++)
        if (arg_is(call, i, title) || arg_is(call, i, "all") || arg_is(call, i, "default") ||
            arg_is(call, i, "everything"))
            return true;
    return call->argc == 1;
}

static void run_info(Call *call) {
    if (call->argc > 2 && !call_since(call, REDIS_7_0)) {
        reply_syntax_error(call);
        return;
    }
    Buffer text = {0};
    for (const Section *section = SECTIONS; section < SECTIONS + COUNT_OF(SECTIONS); section++) {
        if (!is_section_wanted(call, section->title))
            continue;
        buffer_printf(&text, "%s# %s\r\n%s", text.length > 0 ? "\r\n" : "", section->title,
                      section->fixed);
        if (section->add != NULL)
            section->add(call->engine, &text);
    }
    reply_bulk(call, buffer_bytes(&text));
    buffer_free(&text);
    if (call->argc == 2 && arg_is(call, 1, "memory"))
        HEAP_STEP(call->heap, "memory.all", REF_NULL, ARG_INT("bytes", heap_used(call->heap)),
                  ARG_INT("keys", keyspace_total(call->engine)));
}

static const CommandSpec COMMANDS[] = {
    {"dbsize", 1, REDIS_3_0, 0, "", run_dbsize},
    {"flushdb", 1, REDIS_3_0, COMMAND_WRITES, "", run_flushdb},
    {"flushdb", -1, REDIS_5_0, COMMAND_WRITES, "[ASYNC]", run_flushdb},
    {"flushdb", -1, REDIS_6_2, COMMAND_WRITES, "[ASYNC|SYNC]", run_flushdb},
    {"flushall", 1, REDIS_3_0, COMMAND_WRITES, "", run_flushall},
    {"flushall", -1, REDIS_5_0, COMMAND_WRITES, "[ASYNC]", run_flushall},
    {"flushall", -1, REDIS_6_2, COMMAND_WRITES, "[ASYNC|SYNC]", run_flushall},
    {"swapdb", 3, REDIS_5_0, COMMAND_WRITES, "index1 index2", run_swapdb},
    {"time", 1, REDIS_3_0, COMMAND_RANDOM, "", run_time},
    {"info", -1, REDIS_3_0, COMMAND_RAW_REPLY, "[section]", run_info},
};

const CommandFamily server_commands = {"server", COMMANDS, COUNT_OF(COMMANDS)};
