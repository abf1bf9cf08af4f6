/* OBJECT and MEMORY: how a value is stored, and what it costs. */
#include "lab/commands/help_commands.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/value.h"
#include "structures/dict/dict.h"
#include "structures/support/checked.h"

/* The value of argv[2]. Replies nil if there is none. */
static Ref find_object(Call *call) {
    Ref object = key_examine(call, call->argv[2]);
    if (object == REF_NULL)
        reply_nil(call);
    return object;
}

static void run_object_encoding(Call *call) {
    Heap *heap = call->heap;
    Ref object = find_object(call);
    if (object == REF_NULL)
        return;
    const char *encoding = encoding_name(object_encoding(heap, object));
    if (!ref_is_shared(object))
        heap_look(heap, object, offsetof(RedisObject, type_and_encoding), 1);
    HEAP_STEP(heap, "key.encoding", REF_NULL, ARG_TEXT("encoding", encoding),
              ARG_TEXT("type", type_name(object_type(heap, object))));
    reply_text(call, encoding);
}

static void run_object_refcount(Call *call) {
    Ref object = find_object(call);
    if (object == REF_NULL)
        return;
    int64_t count = keyspace_refcount(call->engine, object);
    if (ref_is_shared(object)) {
        object_explain(call->heap, object);
    } else {
        heap_look(call->heap, object, offsetof(RedisObject, refcount), sizeof(int32_t));
        HEAP_STEP(call->heap, "key.refcount", REF_NULL, ARG_INT("count", count));
    }
    reply_int(call, count);
}

static void run_object_idletime(Call *call) {
    Ref object = find_object(call);
    if (object != REF_NULL)
        reply_int(call, object_idle_seconds(call->heap, object));
}

static void run_object_freq(Call *call) {
    if (find_object(call) != REF_NULL)
        reply_error(call, "ERR An LFU maxmemory policy is not selected, access frequency not "
                          "tracked. Please note that when switching between policies at runtime "
                          "LRU and LFU data will take some time to adjust.");
}

static void run_memory_usage(Call *call) {
    Heap *heap = call->heap;
    int64_t samples = 5;
    for (size_t i = 3; i < call->argc; i += 2) {
        bool is_option = arg_is(call, i, "samples") && i + 1 < call->argc;
        if (is_option && !arg_int(call, i + 1, &samples))
            return;
        if (!is_option || samples < 0) {
            reply_syntax_error(call);
            return;
        }
    }
    Ref entry = key_entry(call, call->argv[2]);
    if (entry == REF_NULL) {
        reply_nil(call);
        return;
    }
    DictEntry fields = dict_entry(heap, entry);
    uint64_t usage = value_usage(heap, entry, samples == 0 ? UINT64_MAX : (uint64_t)samples);
    HEAP_STEP(heap, "memory.key", REF_NULL, ARG_DATA("key", call->argv[2]), ARG_INT("usage", usage),
              ARG_INT("bytes", heap_allocated(heap, entry) + heap_allocated(heap, fields.key) +
                                   value_allocated(heap, fields.value)));
    reply_count(call, usage);
}

static const CommandSpec COMMANDS[] = {
    {"object", 3, REDIS_3_0, 0, "subcommand key", call_subcommand},
    {"object", -2, REDIS_5_0, 0, "subcommand key", call_subcommand},
    {"object|encoding", 3, REDIS_3_0, 0, "key", run_object_encoding},
    {"object|refcount", 3, REDIS_3_0, 0, "key", run_object_refcount},
    {"object|idletime", 3, REDIS_3_0, 0, "key", run_object_idletime},
    {"object|freq", 3, REDIS_5_0, 0, "key", run_object_freq},
    {"object|help", 2, REDIS_5_0, 0, "", run_subcommand_help},
    {"memory", -2, REDIS_5_0, 0, "subcommand", call_subcommand},
    {"memory|usage", -3, REDIS_5_0, 0, "key [SAMPLES count]", run_memory_usage},
    {"memory|help", 2, REDIS_5_0, 0, "", run_subcommand_help},
};

const CommandFamily inspect_commands = {"generic", COMMANDS, COUNT_OF(COMMANDS)};
