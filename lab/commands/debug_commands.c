/* The subcommands of DEBUG that show the structures, or fill them. */
#include "lab/commands/help_commands.h"
#include "lab/commands/string_shared.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/internal.h"
#include "lab/engine/reply.h"
#include "lab/rdb/values.h"
#include "lab/types/collection.h"
#include "structures/format/quicklist.h"
#include "structures/sds/sds.h"
#include "structures/support/checked.h"

#include <inttypes.h>
#include <string.h>

/* The entry of argv[2]. Replies if there is none. */
static Ref find_entry(Call *call) {
    Ref entry = key_entry(call, call->argv[2]);
    if (entry == REF_NULL)
        reply_error(call, "ERR no such key");
    return entry;
}

static void add_sds_sizes(const Call *call, const char *part, Ref sds, Buffer *out) {
    const Heap *heap = call->heap;
    SdsHeader header = sds_header(heap, sds);
    buffer_printf(out, "%s_sds_len:%" PRIu64 ", %s_sds_avail:%" PRIu64, part, header.length, part,
                  header.capacity - header.length);
    uint64_t object = heap_kind(heap, sds) == BLOCK_EMBSTR ? OBJECT_SIZE : 0;
    if (call_since(call, REDIS_5_0))
        buffer_printf(out, ", %s_zmalloc: %" PRIu64, part, heap_allocated(heap, sds) - object);
}

static void run_debug_sdslen(Call *call) {
    const Heap *heap = call->heap;
    Ref entry = find_entry(call);
    if (entry == REF_NULL)
        return;
    DictEntry fields = dict_entry(heap, entry);
    Encoding encoding = object_encoding(heap, fields.value);
    if (encoding != ENCODING_RAW && encoding != ENCODING_EMBSTR) {
        reply_error(call, "ERR Not an sds encoded string.");
        return;
    }
    Buffer text = {0};
    add_sds_sizes(call, "key", fields.key, &text);
    buffer_add_text(&text, ", ");
    add_sds_sizes(call, "val", object_ptr(heap, fields.value), &text);
    reply_status(call, buffer_text(&text));
    buffer_free(&text);
}

/* ---- DEBUG OBJECT ---- */

static void add_quicklist_facts(const Call *call, const Quicklist *list, Buffer *out) {
    uint64_t bytes = 0;
    for (Ref at = list->ends.head; at != REF_NULL;) {
        const QuickNode *node = heap_at(call->heap, at);
        bytes += heap_size(call->heap, node->packed);
        at = node->links.next;
    }
    buffer_printf(out,
                  " ql_nodes:%" PRIu64 " ql_avg_node:%.2f ql_%s_max:%d ql_compressed:0"
                  " ql_uncompressed_size:%" PRIu64,
                  list->len, (double)list->count / (double)list->len,
                  encoding_name(packed_encoding(call->traits)), list->fill, bytes);
}

static size_t serialized_length(const Call *call, Ref object) {
    Buffer bytes = {0};
    rdb_write_value(call->heap, object, call->engine->state.rdb_compression, &bytes);
    size_t length = bytes.length - 1; /* without the byte that names the type */
    buffer_free(&bytes);
    return length;
}

static void run_debug_object(Call *call) {
    const Heap *heap = call->heap;
    Ref entry = find_entry(call);
    if (entry == REF_NULL)
        return;
    Ref object = dict_entry(heap, entry).value;
    Encoding encoding = object_encoding(heap, object);
    Buffer text = {0};
    buffer_printf(&text,
                  "Value at:0x%" PRIx64 " refcount:%" PRId64 " encoding:%s serializedlength:%zu"
                  " lru:%" PRIu32 " lru_seconds_idle:%" PRIu32,
                  object, keyspace_refcount(call->engine, object), encoding_name(encoding),
                  serialized_length(call, object), object_lru(heap, object),
                  object_idle_seconds(heap, object));
    if (encoding == ENCODING_QUICKLIST)
        add_quicklist_facts(call, heap_at(heap, object_ptr(heap, object)), &text);
    reply_status(call, buffer_text(&text));
    buffer_free(&text);
}

/* ---- Hash tables ---- */

static void tell_stats(Heap *heap, Ref dict) {
    HEAP_STEP(heap, "key.table_stats", dict, ARG_INT("used", dict_count(heap, dict)),
              ARG_INT("size", dict_slots(heap, dict)));
}

static void run_debug_htstats(Call *call) {
    int64_t db;
    if (!arg_int(call, 2, &db) ||
        !arg_int_within(call, 2, 0, DATABASE_COUNT - 1, &db, "Out of range database"))
        return;
    Call there = *call;
    there.db = (uint8_t)db;
    Database database = keyspace_open(&there);
    Buffer text = {0};
    buffer_add_text(&text, "[Dictionary HT]\n");
    dict_stats(call->heap, database.keys, &text);
    buffer_add_text(&text, "[Expires HT]\n");
    dict_stats(call->heap, database.expires, &text);
    reply_bulk(call, buffer_bytes(&text));
    buffer_free(&text);
    heap_focus(call->heap, (Focus){.db = there.db});
    tell_stats(call->heap, database.keys);
}

static void run_debug_htstats_key(Call *call) {
    Ref object = key_examine(call, call->argv[2]);
    if (object == REF_NULL) {
        reply_error(call, "ERR no such key");
        return;
    }
    Encoding encoding = object_encoding(call->heap, object);
    if (encoding != ENCODING_HASHTABLE && encoding != ENCODING_SKIPLIST) {
        reply_error(call, "ERR The value stored at the specified key is not represented using an "
                          "hash table");
        return;
    }
    Buffer text = {0};
    dict_stats(call->heap, collection_dict(call->heap, object), &text);
    reply_bulk(call, buffer_bytes(&text));
    buffer_free(&text);
    tell_stats(call->heap, collection_dict(call->heap, object));
}

/* ---- DEBUG POPULATE ---- */

enum { MOST_KEYS_NARRATED = 1000, LONGEST_POPULATED_KEY = 127 };

typedef struct {
    int64_t count;
    Bytes prefix;
    int64_t value_size; /* 0 for as long as the text */
} Population;

/* What the keys will take, if none of them exists yet. */
static uint64_t population_size(const Heap *heap, Population wanted) {
    char digits[INT64_DIGITS];
    uint64_t count = (uint64_t)wanted.count;
    if (count > UINT32_MAX)
        return UINT64_MAX;
    size_t width = bytes_from_int64(wanted.count, digits).length;
    uint64_t length =
        wanted.value_size > 0 ? (uint64_t)wanted.value_size : strlen("value:") + width;
    uint64_t header = embstr_buf_offset(heap->host.traits) - OBJECT_SIZE;
    uint64_t value = length <= heap->host.traits->embstr_limit
                         ? heap_size_class(heap, OBJECT_SIZE + header + length + 1)
                         : OBJECT_SIZE + heap_size_class(heap, length + SDS_MAX_HEADER);
    uint64_t key = heap_size_class(heap, header + wanted.prefix.length + width + 2);
    return count * (heap_size_class(heap, sizeof(DictEntry)) + key + value + 2 * sizeof(Ref));
}

static void add_numbered_key(Call *call, Population wanted, int64_t number, Buffer *text) {
    buffer_cut(text, 0);
    buffer_printf(text, "%.*s:%" PRId64, QUOTED(wanted.prefix), number);
    size_t key_length = text->length < LONGEST_POPULATED_KEY ? text->length : LONGEST_POPULATED_KEY;
    buffer_cut(text, key_length);
    if (key_write(call, buffer_bytes(text)) != REF_NULL)
        return;
    buffer_printf(text, "value:%" PRId64, number);
    size_t written = text->length - key_length;
    size_t length = wanted.value_size > 0 ? (size_t)wanted.value_size : written;
    if (length > written)
        memset(buffer_extend(text, length - written), 0, length - written);
    const uint8_t *start = buffer_bytes(text).data;
    key_add(call, (Bytes){start, key_length},
            object_new_text(call->heap, (Bytes){start + key_length, length}));
}

static bool populate(Call *call, Population wanted) {
    Buffer text = {0};
    bool goes_on = true;
    dict_expand(call->heap, keyspace_open(call).keys, (uint64_t)wanted.count);
    for (int64_t i = 0; i < wanted.count && goes_on; i++) {
        add_numbered_key(call, wanted, i, &text);
        goes_on = call_continues(call, (uint64_t)i, (uint64_t)wanted.count);
    }
    buffer_free(&text);
    return goes_on;
}

static void run_debug_populate(Call *call) {
    Heap *heap = call->heap;
    Population wanted = {.prefix = call->argc > 3 ? call->argv[3] : bytes_of("key")};
    if (call->argc > (call_since(call, REDIS_5_0) ? 5 : 4)) {
        reply_unknown_subcommand(call);
        return;
    }
    if ((!call_since(call, REDIS_6_2) && !arg_int(call, 2, &wanted.count)) ||
        !arg_count(call, 2, &wanted.count) ||
        (call->argc == 5 && (!arg_count(call, 4, &wanted.value_size) ||
                             !string_may_grow(call, REF_NULL, (uint64_t)wanted.value_size))) ||
        !call_reserve(call, population_size(heap, wanted)))
        return;

    bool is_bulk = wanted.count > MOST_KEYS_NARRATED && heap->narrating;
    uint64_t used = heap_used(heap);
    if (is_bulk)
        heap_mute(heap);
    heap_hush(heap);
    bool is_done = populate(call, wanted);
    heap_unhush(heap);
    heap_focus(heap, (Focus){.db = call->db});
    if (is_bulk)
        heap_unmute(heap);
    if (!is_done)
        return;
    HEAP_STEP(heap, "key.populate", keyspace_open(call).keys, ARG_INT("count", wanted.count),
              ARG_INT("bytes", heap_used(heap) - used));
    reply_ok(call);
}

static void run_debug_set_active_expire(Call *call) {
    call->engine->state.active_expiry = !arg_is(call, 2, "0");
    reply_ok(call);
}

static const CommandSpec COMMANDS[] = {
    {"debug", -2, REDIS_3_0, COMMAND_NO_SCRIPT, "subcommand", call_subcommand},
    {"debug|object", 3, REDIS_3_0, 0, "key", run_debug_object},
    {"debug|sdslen", 3, REDIS_3_0, 0, "key", run_debug_sdslen},
    {"debug|htstats", 3, REDIS_5_0, COMMAND_RAW_REPLY, "db", run_debug_htstats},
    {"debug|htstats-key", 3, REDIS_5_0, COMMAND_RAW_REPLY, "key", run_debug_htstats_key},
    {"debug|populate", -3, REDIS_3_0, COMMAND_WRITES, "count [prefix]", run_debug_populate},
    {"debug|populate", -3, REDIS_5_0, COMMAND_WRITES, "count [prefix] [size]", run_debug_populate},
    {"debug|set-active-expire", 3, REDIS_3_0, 0, "0|1", run_debug_set_active_expire},
    {"debug|help", 2, REDIS_5_0, 0, "", run_subcommand_help},
};

const CommandFamily debug_commands = {"server", COMMANDS, COUNT_OF(COMMANDS)};
