#include "lab/commands/random_members.h"

#include "lab/commands/collection_shared.h"
#include "lab/commands/set_algebra.h"
#include "lab/engine/arguments.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/set_type.h"

enum {
    SHORTEST_BULK = sizeof "$0\r\n\r\n" - 1,
    /* Of a dict, more than a third is picked on one walk, which takes no rehash step. */
    WALK_ABOVE_ONE_IN = 3
};

typedef struct {
    Call *call;
    Ref object;
    ObjectType type;
    bool paired;
} Draw;

static void reply_with_repeats(const Draw *draw, uint64_t count) {
    Call *call = draw->call;
    size_t mark = reply_mark(call);
    if (!reply_has_room(call, mark, (count > UINT32_MAX ? UINT32_MAX : count) * SHORTEST_BULK))
        return;
    reply_array(call, draw->paired ? count * 2 : count);
    for (uint64_t i = 0; i < count; i++) {
        Element element = {0};
        collection_random(call->heap, draw->object, &element);
        uint64_t bytes = element.member.text.length + element.value.text.length;
        if (!reply_has_room(call, mark, bytes + (count - i) * SHORTEST_BULK))
            return;
        reply_element(call, draw->type, &element, draw->paired);
    }
}

/* Takes each element with the chance that the places left have among the elements left. */
static void reply_sample_of_walk(const Draw *draw, uint64_t count) {
    Heap *heap = draw->call->heap;
    uint64_t left = collection_length(heap, draw->object);
    HEAP_STEP(heap, "collection.sample", REF_NULL, ARG_INT("count", count),
              ARG_INT("length", left));
    Walk walk = collection_walk(heap, draw->object);
    for (Element element; count > 0 && collection_next(heap, &walk, &element); left--) {
        if (heap_random(heap) % left < count) {
            reply_element(draw->call, draw->type, &element, draw->paired);
            count--;
        }
    }
}

static void reply_distinct_draws(const Draw *draw, uint64_t count) {
    Heap *scratch = algebra_scratch_heap(draw->call->heap);
    Ref seen = collection_new_large(scratch, TYPE_SET);
    while (collection_length(scratch, seen) < count) {
        Element element;
        collection_random(draw->call->heap, draw->object, &element);
        Member member = member_of(element.member.text, MEMBER_VERBATIM);
        if (set_type_append(scratch, seen, &member))
            reply_element(draw->call, draw->type, &element, draw->paired);
    }
    heap_destroy(scratch);
}

static void reply_distinct(const Draw *draw, uint64_t count) {
    Call *call = draw->call;
    uint64_t length = collection_length(call->heap, draw->object);
    if (count >= length && !call_since(call, REDIS_6_2)) {
        reply_set_as_union(call);
    } else if (count >= length) {
        collection_tell_walk(call->heap, draw->object);
        reply_walk(call, collection_walk_backward(call->heap, draw->object), length, draw->paired);
    } else {
        reply_array(call, draw->paired ? count * 2 : count);
        if (collection_is_compact(call->heap, draw->object) || count * WALK_ABOVE_ONE_IN > length)
            reply_sample_of_walk(draw, count);
        else
            reply_distinct_draws(draw, count);
    }
}

static bool read_options(Call *call, const char *pairing, int64_t *count) {
    if (pairing == NULL && call->argc > 3) {
        reply_syntax_error(call);
        return false;
    }
    int64_t least = call_since(call, REDIS_6_2) ? -INT64_MAX : INT64_MIN;
    if (!arg_int_within(call, 2, least, INT64_MAX, count, NULL))
        return false;
    if (call->argc > 4 || (call->argc == 4 && !arg_is(call, 3, pairing))) {
        reply_syntax_error(call);
        return false;
    }
    if (call->argc == 4 && (*count < -INT64_MAX / 2 || *count > INT64_MAX / 2)) {
        reply_error(call, "ERR value is out of range");
        return false;
    }
    return true;
}

void run_random_members(Call *call, ObjectType type, const char *pairing) {
    Draw draw = {call, REF_NULL, type, call->argc == 4};
    bool counted = call->argc > 2;
    int64_t count = 0;
    if ((counted && !read_options(call, pairing, &count)) ||
        !key_read_as(call, call->argv[1], type, &draw.object))
        return;

    if (!counted && draw.object == REF_NULL) {
        reply_nil(call);
    } else if (!counted) {
        Element element;
        collection_random(call->heap, draw.object, &element);
        reply_bulk(call, element.member.text);
    } else if (draw.object == REF_NULL || count == 0) {
        reply_array(call, 0);
    } else if (count < 0) {
        reply_with_repeats(&draw, 0 - (uint64_t)count);
    } else if (count == 1 && call_since(call, REDIS_6_2)) {
        reply_with_repeats(&draw, 1);
    } else {
        reply_distinct(&draw, (uint64_t)count);
    }
}
