#include "lab/commands/zset_pop.h"

#include "lab/commands/collection_shared.h"
#include "lab/commands/list_pop.h"
#include "lab/engine/arguments.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/zset_type.h"

typedef enum {
    FLAT,       /* member, score, ... */
    KEYED,      /* key, member, score */
    KEYED_PAIRS /* key, [[member, score], ...] */
} Shape;

typedef struct {
    const Bytes *keys;
    size_t key_count;
    bool highest;
    int64_t count;
    Shape shape;
} Pop;

static void reply_with_head(Call *call, Shape shape, Bytes key, uint64_t count) {
    reply_array(call, shape == FLAT ? count * 2 : shape == KEYED ? 3 : 2);
    if (shape != FLAT)
        reply_bulk(call, key);
    if (shape == KEYED_PAIRS)
        reply_array(call, count);
}

static void pop_members(Call *call, const Pop *pop, Bytes key, Ref zset) {
    Heap *heap = call->heap;
    uint64_t count = collection_length(heap, zset);
    if (count > (uint64_t)pop->count)
        count = (uint64_t)pop->count;
    reply_with_head(call, pop->shape, key, count);
    Buffer member = {0};
    for (uint64_t i = 0; i < count; i++) {
        Walk walk = (pop->highest ? collection_walk_backward : collection_walk)(heap, zset);
        Element element;
        collection_next(heap, &walk, &element);
        if (pop->shape == KEYED_PAIRS)
            reply_array(call, 2);
        reply_element(call, TYPE_ZSET, &element, true);
        buffer_cut(&member, 0);
        buffer_add(&member, element.member.text.data, element.member.text.length);
        zset_type_remove(heap, zset, buffer_bytes(&member));
    }
    buffer_free(&member);
    delete_if_emptied(call, key, zset);
}

/* Pops from the first key that exists. A command that `blocks` looks that key up a second time. */
static void pop_from_any(Call *call, const Pop *pop, bool blocks) {
    for (size_t i = 0; i < pop->key_count; i++) {
        Ref zset = REF_NULL;
        if (!key_write_as(call, pop->keys[i], TYPE_ZSET, &zset))
            return;
        if (zset != REF_NULL) {
            pop_members(call, pop, pop->keys[i], blocks ? key_write(call, pop->keys[i]) : zset);
            return;
        }
    }
    if (pop->shape == FLAT)
        reply_array(call, 0);
    else
        reply_nil_array(call);
    if (blocks)
        HEAP_STEP(call->heap, "list.no_wait", REF_NULL, ARG_NONE);
}

static void pop_from_one(Call *call, bool highest) {
    bool strict = call_since(call, REDIS_7_0);
    Pop pop = {call->argv + 1, 1, highest, 1, FLAT};
    if (call->argc > 3)
        reply_syntax_error(call);
    else if (call->argc == 3 && !(strict ? arg_count : arg_int)(call, 2, &pop.count))
        return;
    else if (strict || pop.count > 0)
        pop_from_any(call, &pop, false);
    else
        reply_array(call, 0);
}

void run_zpopmin(Call *call) {
    pop_from_one(call, false);
}

void run_zpopmax(Call *call) {
    pop_from_one(call, true);
}

static void pop_or_wait(Call *call, bool highest) {
    if (arg_timeout(call, call->argc - 1))
        pop_from_any(call, &(Pop){call->argv + 1, call->argc - 2, highest, 1, KEYED}, true);
}

void run_bzpopmin(Call *call) {
    pop_or_wait(call, false);
}

void run_bzpopmax(Call *call) {
    pop_or_wait(call, true);
}

/* Reads "numkeys key [key ...] MIN|MAX [COUNT count]" from argv[index]. */
static bool read_multi_pop(Call *call, size_t index, Pop *pop) {
    int64_t keys = 0;
    if (!arg_key_count(call, index, &keys))
        return false;
    size_t end = index + 1 + (size_t)keys;
    *pop = (Pop){call->argv + index + 1, (size_t)keys, arg_is(call, end, "max"), 1, KEYED_PAIRS};
    bool has_end = pop->highest || arg_is(call, end, "min");
    bool counted = has_end && end + 2 < call->argc && arg_is(call, end + 1, "count");
    if (counted && !arg_int_within(call, end + 2, 1, INT64_MAX, &pop->count,
                                   "ERR count should be greater than 0"))
        return false;
    if (has_end && call->argc == end + (counted ? 3 : 1))
        return true;
    reply_syntax_error(call);
    return false;
}

void run_zmpop(Call *call) {
    Pop pop;
    if (read_multi_pop(call, 1, &pop))
        pop_from_any(call, &pop, false);
}

void run_bzmpop(Call *call) {
    Pop pop;
    if (read_multi_pop(call, 2, &pop) && arg_timeout(call, 1))
        pop_from_any(call, &pop, true);
}
