/* What a running command may ask of the engine: memory, and leave to go on. */
#include "lab/engine/internal.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/collection.h"

#include <inttypes.h>

enum {
    /* The most that an element costs beside its bytes: an entry, an object, a node, buckets. */
    ELEMENT_OVERHEAD = 128,
    /* The same for a new collection. A skiplist's header alone may take 1,280 bytes. */
    COLLECTION_OVERHEAD = 1536,
    TURNS_BETWEEN_REPORTS = 1024
};

Call call_outside(Engine *engine, uint8_t db, Buffer *reply) {
    engine->running = (Running){0};
    return (Call){.engine = engine,
                  .heap = engine->heap,
                  .traits = engine->heap->host.traits,
                  .db = db,
                  .reply = reply};
}

ScriptStore *call_script_store(Call *call) {
    return &call->engine->scripts;
}

bool call_continues(Call *call, uint64_t done, uint64_t total) {
    Engine *engine = call->engine;
    Running *running = &engine->running;
    if (engine->progress.report == NULL)
        return true;
    /* Work whose total is unknown, a script's, asks seldom enough by itself. */
    if (total > 0 && ++running->turns_since_report < TURNS_BETWEEN_REPORTS)
        return true;
    running->turns_since_report = 0;
    if (engine->progress.report(engine->progress.user, done, total))
        return true;
    reply_error(call, "ERR cancelled");
    return false;
}

/* ---- Memory ---- */

static uint64_t room_left(const Call *call) {
    uint64_t limit = call->engine->options.max_memory;
    uint64_t used = heap_used(call->heap);
    return used < limit ? limit - used : 0;
}

bool call_reserve(Call *call, uint64_t bytes) {
    if (bytes <= room_left(call))
        return true;
    uint64_t limit = call->engine->options.max_memory;
    Buffer size = {0};
    if (limit % (1 << 30) == 0)
        buffer_printf(&size, "%" PRIu64 " GiB", limit >> 30);
    else if (limit % (1 << 20) == 0)
        buffer_printf(&size, "%" PRIu64 " MiB", limit >> 20);
    else
        buffer_printf(&size, "%" PRIu64 " bytes", limit);
    reply_error(call,
                "OOM command not allowed when used memory > 'maxmemory'. "
                "All data is limited to %s; --max-memory changes that.",
                buffer_text(&size));
    buffer_free(&size);
    return false;
}

bool call_reserve_reply(Call *call, uint64_t bytes) {
    if (bytes <= REPLY_LIMIT)
        return true;
    reply_too_long(call);
    return false;
}

/* The buckets that a dict may allocate when `count` entries are added. */
static uint64_t table_growth(const Heap *heap, Ref dict, uint64_t count) {
    if (dict == REF_NULL)
        return 0;
    uint64_t after = dict_count(heap, dict) + count;
    return after > dict_slots(heap, dict) ? 2 * after * sizeof(Ref) : 0;
}

/* Whether these arguments could take a compact value past its limits. */
static bool may_convert(const Call *call, ObjectType type, uint64_t length) {
    const Limits *limits = &call->heap->host.limits;
    uint64_t entries = type == TYPE_HASH ? limits->hash_entries : limits->zset_entries;
    uint64_t value = type == TYPE_HASH ? limits->hash_value : limits->zset_value;
    for (size_t i = 2; i < call->argc; i++) {
        int64_t number;
        if (type == TYPE_SET ? !bytes_to_int64(call->argv[i], &number)
                             : call->argv[i].length > value)
            return true;
    }
    return length + call->argc > (type == TYPE_SET ? limits->intset_entries : entries);
}

/* What the structures that exist may grow by, beyond the elements that are added to them. */
static uint64_t structure_growth(const Call *call) {
    const Heap *heap = call->heap;
    Database database = keyspace_peek(call->engine, call->db);
    Ref object = call->argc > 1 ? key_peek(call, call->argv[1]) : REF_NULL;
    if (object == REF_NULL || object_type(heap, object) == TYPE_STRING)
        return table_growth(heap, database.keys, call->argc / 2) +
               table_growth(heap, database.expires, 1);
    if (object_type(heap, object) == TYPE_LIST)
        return heap_size(heap, object_ptr(heap, object));
    if (!collection_is_compact(heap, object))
        return table_growth(heap, collection_dict(heap, object), call->argc);
    uint64_t size = heap_size(heap, object_ptr(heap, object));
    uint64_t length = collection_length(heap, object);
    if (may_convert(call, object_type(heap, object), length))
        return size + length * ELEMENT_OVERHEAD;
    return object_type(heap, object) == TYPE_SET ? 4 * size : size / 4;
}

bool call_reserve_arguments(Call *call) {
    uint64_t bytes = COLLECTION_OVERHEAD;
    for (size_t i = 1; i < call->argc; i++) {
        size_t length = call->argv[i].length;
        bytes +=
            ELEMENT_OVERHEAD + (length < 64 ? length : heap_size_class(call->heap, length + 16));
    }
    /* No structure grows to more than 64 times its size, so far from the limit that is all. */
    if (bytes + 64 * heap_used(call->heap) <= room_left(call))
        return true;
    return call_reserve(call, bytes + structure_growth(call));
}
