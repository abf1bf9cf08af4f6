/* LAB: what a real Redis has no command for. */
#include "lab/commands/help_commands.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/internal.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/layout.h"
#include "lab/engine/reply.h"
#include "lab/types/value.h"
#include "structures/support/checked.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PATTERNS = 4 };

/* Some 300 years at a time, and never near an overflow. */
static const int64_t MOST_TICKS = 100000000000;
static const int64_t END_OF_TIME_MS = INT64_MAX / 4;

static bool require_no_keys(Call *call, const char *what) {
    if (keyspace_is_empty(call->engine))
        return true;
    reply_error(call, "ERR the %s can only be set while there are no keys; FLUSHALL first", what);
    return false;
}

static void run_lab_version(Call *call) {
    char *name = checked_copy(call->argv[2].data, call->argv[2].length);
    const Traits *traits = traits_named(name);
    free(name);
    if (traits == NULL) {
        reply_error(call, "ERR unknown version '%.*s': the versions are 3.0, 5.0, 6.2 and 7.0",
                    QUOTED(call->argv[2]));
        return;
    }
    if (!call->engine->options.version_pinned) {
        if (!require_no_keys(call, "version"))
            return;
        keyspace_close_all(call);
        call->traits = call->heap->host.traits = traits;
        engine_reset_settings(call->engine);
    }
    HEAP_STEP(call->heap, "lab.version", REF_NULL, ARG_TEXT("version", call->traits->name),
              ARG_TEXT("release", call->traits->full_name));
    reply_ok(call);
}

static bool parse_hex(Bytes text, uint8_t *bytes) {
    for (size_t i = 0; i < text.length; i++) {
        int digit = tolower(text.data[i]);
        if (!isxdigit(digit))
            return false;
        int value = isdigit(digit) ? digit - '0' : digit - 'a' + 10;
        bytes[i / 2] = (uint8_t)(bytes[i / 2] << 4 | value);
    }
    return true;
}

static void run_lab_seed(Call *call) {
    Host *host = &call->heap->host;
    Bytes text = call->argv[2];
    uint8_t seed[sizeof host->seed] = {0};
    /* When versions are compared, the same line must serve them all. */
    bool fits = text.length == 2 * (size_t)call->traits->seed_bytes ||
                (call->engine->options.version_pinned && (text.length == 8 || text.length == 32));
    if (!fits || !parse_hex(text, seed)) {
        reply_error(call, "ERR the seed of Redis %s is %d bytes: %d hex digits", call->traits->name,
                    call->traits->seed_bytes, 2 * call->traits->seed_bytes);
        return;
    }
    if (!require_no_keys(call, "seed"))
        return;
    memcpy(host->seed, seed, sizeof seed);
    host->random = load_le(seed, 8) ^ load_le(seed + 8, 8);
    HEAP_STEP(call->heap, "lab.seed", REF_NULL, ARG_INT("bytes", call->traits->seed_bytes));
    reply_ok(call);
}

static void run_lab_allocator(Call *call) {
    bool is_distro = arg_is(call, 2, "distro");
    if (!is_distro && !arg_is(call, 2, "bundled")) {
        reply_error(call, "ERR unknown allocator '%.*s': the allocators are bundled and distro",
                    QUOTED(call->argv[2]));
        return;
    }
    if (!require_no_keys(call, "allocator"))
        return;
    keyspace_close_all(call);
    call->heap->host.allocator = is_distro ? ALLOCATOR_DISTRO : ALLOCATOR_BUNDLED;
    HEAP_STEP(call->heap, "lab.allocator", REF_NULL,
              ARG_TEXT("name", is_distro ? "distro" : "bundled"),
              ARG_INT("entry", heap_size_class(call->heap, 24)));
    reply_ok(call);
}

static void run_lab_memory(Call *call) {
    static const char *const NAMES[MOST_PATTERNS] = {"pattern1", "pattern2", "pattern3",
                                                     "pattern4"};
    Heap *heap = call->heap;
    size_t patterns = call->argc - 2;
    if (patterns > MOST_PATTERNS) {
        reply_error(call, "ERR at most %d patterns can be set side by side", MOST_PATTERNS);
        return;
    }
    Arg args[3 + MOST_PATTERNS] = {ARG_INT("bytes", heap_used(heap)),
                                   ARG_INT("keys", keyspace_total(call->engine)),
                                   ARG_INT("patterns", patterns)};
    for (size_t i = 0; i < patterns; i++)
        args[3 + i] = ARG_DATA(NAMES[i], call->argv[2 + i]);
    if (heap_wants_steps(heap))
        heap_step(heap, patterns > 0 ? "memory.all.patterns" : "memory.all", REF_NULL,
                  (Args){args, 3 + patterns});
    reply_count(call, heap_used(heap));
}

static void add_key_layout(Call *call, Bytes key, Buffer *text) {
    Heap *heap = call->heap;
    Ref object = key_peek(call, key);
    key_focus(call, key, object);
    if (object == REF_NULL) {
        buffer_add_text(text, "none\n");
        return;
    }
    layout_of_value(heap, object, text);
    HEAP_STEP(heap, "lab.layout", REF_NULL, ARG_DATA("key", key),
              ARG_TEXT("type", type_name(object_type(heap, object))),
              ARG_TEXT("encoding", encoding_name(object_encoding(heap, object))),
              ARG_INT("bytes", value_allocated(heap, object)));
}

static void run_lab_layout(Call *call) {
    if (call->argc > 3) {
        reply_wrong_arity(call);
        return;
    }
    Buffer text = {0};
    if (call->argc == 3) {
        add_key_layout(call, call->argv[2], &text);
    } else {
        layout_of_dict(call->heap, keyspace_keys(call), &text);
        HEAP_STEP(call->heap, "lab.layout_keyspace", keyspace_keys(call),
                  ARG_INT("count", keyspace_size(call->engine, call->db)));
    }
    reply_bulk(call, (Bytes){buffer_bytes(&text).data, text.length - 1});
    buffer_free(&text);
}

static void run_lab_tick(Call *call) {
    Heap *heap = call->heap;
    int64_t ticks = 1;
    if (call->argc > 3) {
        reply_wrong_arity(call);
        return;
    }
    int64_t most = heap->host.now_ms < END_OF_TIME_MS ? MOST_TICKS : 0;
    if (call->argc == 3 && !arg_int_within(call, 2, 0, most, &ticks, NULL))
        return;
    Counters before = heap->counters;
    uint64_t expired = call->engine->state.keys_expired;
    if (!clock_tick(call, ticks))
        return;
    const char *name = heap->counters.of[COUNTER_WRITES] != before.of[COUNTER_WRITES] ? "lab.tick"
                       : heap->host.saving ? "lab.tick_saving"
                                           : "lab.tick_idle";
    heap_focus(heap, (Focus){.db = call->db});
    HEAP_STEP(heap, name, keyspace_keys(call), ARG_INT("ms", ticks * 100), ARG_INT("ticks", ticks),
              ARG_INT("expired", call->engine->state.keys_expired - expired),
              ARG_INT("moved", heap->counters.of[COUNTER_ENTRIES_MIGRATED] -
                                   before.of[COUNTER_ENTRIES_MIGRATED]));
    reply_ok(call);
}

static void run_lab_fork(Call *call) {
    bool is_on = arg_is(call, 2, "on");
    if (!is_on && !arg_is(call, 2, "off")) {
        reply_error(call, "ERR LAB FORK takes ON or OFF");
        return;
    }
    call->heap->host.saving = is_on;
    HEAP_STEP(call->heap, is_on ? "lab.fork_on" : "lab.fork_off", REF_NULL, ARG_NONE);
    reply_ok(call);
}

static const CommandSpec COMMANDS[] = {
    {"lab", -2, REDIS_3_0, COMMAND_NO_SCRIPT, "subcommand", call_subcommand},
    {"lab|version", 3, REDIS_3_0, 0, "3.0|5.0|6.2|7.0", run_lab_version},
    {"lab|seed", 3, REDIS_3_0, 0, "hex", run_lab_seed},
    {"lab|allocator", 3, REDIS_3_0, 0, "BUNDLED|DISTRO", run_lab_allocator},
    {"lab|memory", -2, REDIS_3_0, 0, "[pattern ...]", run_lab_memory},
    {"lab|layout", -2, REDIS_3_0, COMMAND_RAW_REPLY, "[key]", run_lab_layout},
    {"lab|tick", -2, REDIS_3_0, 0, "[tenths]", run_lab_tick},
    {"lab|fork", 3, REDIS_3_0, 0, "ON|OFF", run_lab_fork},
    {"lab|help", 2, REDIS_3_0, 0, "", run_subcommand_help},
};

const CommandFamily lab_commands = {"lab", COMMANDS, COUNT_OF(COMMANDS)};
