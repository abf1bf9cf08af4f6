#include "lab/commands/collection_shared.h"

#include "lab/engine/arguments.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/conversion.h"
#include "lab/types/value.h"

#include <string.h>

/* More than a dict entry, its bucket, an sds header and a skiplist node of usual height. */
enum { MEMBER_OVERHEAD = 160 };

void reply_element(Call *call, ObjectType type, const Element *element, bool paired) {
    reply_bulk(call, element->member.text);
    if (paired && type == TYPE_HASH)
        reply_bulk(call, element->value.text);
    else if (paired)
        reply_double(call, element->score);
}

void reply_walk(Call *call, Walk walk, uint64_t count, bool paired) {
    ObjectType type = object_type(call->heap, walk.object);
    reply_array(call, paired ? count * 2 : count);
    for (Element element; count > 0 && collection_next(call->heap, &walk, &element); count--)
        reply_element(call, type, &element, paired);
}

bool reply_has_room(Call *call, size_t mark, uint64_t bytes) {
    size_t end = reply_mark(call);
    if (call_reserve_reply(call, end - mark + bytes))
        return true;
    size_t error_length = call->reply->length - end;
    memmove(call->reply->data + mark, call->reply->data + end, error_length);
    buffer_cut(call->reply, mark + error_length);
    return false;
}

bool reserve_conversion(Call *call, Ref object, size_t first) {
    const Heap *heap = call->heap;
    if (object == REF_NULL || !collection_is_compact(heap, object) ||
        !collection_may_convert(heap, object, call->argv + first, call->argc - first))
        return true;
    return call_reserve(call, heap_size(heap, object_ptr(heap, object)) +
                                  collection_length(heap, object) * MEMBER_OVERHEAD);
}

void run_length(Call *call, ObjectType type) {
    Ref object = REF_NULL;
    if (!key_read_as(call, call->argv[1], type, &object))
        return;
    if (object != REF_NULL)
        collection_tell_length(call->heap, object);
    reply_count(call, object == REF_NULL ? 0 : collection_length(call->heap, object));
}

bool delete_if_emptied(Call *call, Bytes key, Ref object) {
    if (collection_length(call->heap, object) > 0)
        return false;
    key_delete_emptied(call, key);
    return true;
}

void run_remove(Call *call, ObjectType type, bool (*remove)(Heap *heap, Ref object, Bytes member)) {
    Ref object = REF_NULL;
    if (!key_write_as(call, call->argv[1], type, &object))
        return;
    uint64_t removed = 0;
    for (size_t i = 2; object != REF_NULL && i < call->argc; i++) {
        if (!remove(call->heap, object, call->argv[i]))
            continue;
        removed++;
        if (delete_if_emptied(call, call->argv[1], object))
            break;
    }
    reply_count(call, removed);
}

/* ---- Results of operations on several keys ---- */

bool arg_key_count(Call *call, size_t index, int64_t *count) {
    return arg_int_within(call, index, 1, INT64_MAX, count, "ERR numkeys should be greater than 0");
}

static bool is_stored(const Outcome *outcome) {
    return outcome->heap == outcome->call->heap;
}

Outcome outcome_begin(Call *call, bool stored, Ref (*create)(Heap *heap, ObjectType type),
                      ObjectType type) {
    Heap *heap = stored ? call->heap : algebra_scratch_heap(call->heap);
    Outcome outcome = {call, heap, create(heap, type), false};
    if (stored)
        key_focus(call, call->argv[1], outcome.object);
    return outcome;
}

bool outcome_admits(Outcome *outcome, const Member *member, Member *copy) {
    *copy = member_of(member->text, member->origin);
    if (!is_stored(outcome))
        return true;
    copy->stored = member->stored;
    outcome->failed = !call_reserve(outcome->call, member->text.length + MEMBER_OVERHEAD);
    return !outcome->failed;
}

static void store(const Outcome *outcome, uint64_t length) {
    Call *call = outcome->call;
    Bytes key = call->argv[1];
    bool overwrites = call_since(call, REDIS_6_2);
    if (length == 0) {
        key_focus(call, key, REF_NULL);
        value_free(call->heap, outcome->object);
    }
    if (length == 0 || !overwrites)
        key_delete(call, key);
    if (length > 0)
        (overwrites ? key_set : key_add)(call, key, outcome->object);
    reply_count(call, length);
}

void outcome_finish(Outcome *outcome, bool paired) {
    uint64_t length = collection_length(outcome->heap, outcome->object);
    if (!is_stored(outcome)) {
        Call reader = *outcome->call;
        reader.heap = outcome->heap;
        reply_walk(&reader, collection_walk(outcome->heap, outcome->object), length, paired);
        heap_destroy(outcome->heap);
    } else if (outcome->failed) {
        key_focus(outcome->call, outcome->call->argv[1], REF_NULL);
        value_free(outcome->heap, outcome->object);
    } else {
        store(outcome, length);
    }
}

typedef struct {
    uint64_t count, limit;
} Census;

static bool count_member(void *user, const Member *member, double score) {
    (void)member;
    (void)score;
    Census *census = user;
    return ++census->count != census->limit;
}

void reply_intersection_size(Call *call, Algebra algebra, uint64_t limit) {
    Census census = {0, limit};
    algebra.collector = (Collector){.add = count_member, .user = &census};
    algebra_intersect(&algebra);
    tell_algebra(call, "algebra.intersect", &algebra, census.count);
    reply_count(call, census.count);
}

void tell_algebra(Call *call, const char *step, const Algebra *algebra, uint64_t count) {
    HEAP_STEP(call->heap, step, REF_NULL, ARG_INT("keys", algebra->count),
              ARG_INT("first", algebra->operands[0].length), ARG_INT("count", count));
}
