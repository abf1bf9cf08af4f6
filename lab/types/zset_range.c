#include "lab/types/zset_range.h"

#include "structures/packed/packed.h"
#include "structures/skiplist/skiplist.h"

/* ---- Reading ---- */

/* How many of `length` elements the ranks cover. Sets `*first` to the rank of the first. */
static uint64_t clamp_ranks(RankRange ranks, uint64_t length, uint64_t *first) {
    int64_t end = (int64_t)length;
    int64_t start = ranks.start < 0 ? ranks.start + end : ranks.start;
    int64_t stop = ranks.stop < 0 ? ranks.stop + end : ranks.stop;
    if (start < 0)
        start = 0;
    if (stop >= end)
        stop = end - 1;
    *first = (uint64_t)start;
    return start > stop ? 0 : (uint64_t)(stop - start + 1);
}

static Walk walk_from_end(const Heap *heap, Ref object, bool backward) {
    return backward ? collection_walk_backward(heap, object) : collection_walk(heap, object);
}

/* Whether an element lies outside the range, on the high side or else on the low. */
static bool is_beyond(const SortedRange *range, const Element *element, bool high) {
    return high ? range_is_above(range, element->score, element->member.text)
                : range_is_below(range, element->score, element->member.text);
}

/* The two ends show whether there is anything to look for. */
static bool misses(const Heap *heap, Ref object, const SortedRange *range) {
    Walk from_first = collection_walk(heap, object);
    Walk from_last = collection_walk_backward(heap, object);
    Element first;
    Element last;
    return range_is_empty(range) || !collection_next(heap, &from_first, &first) ||
           !collection_next(heap, &from_last, &last) || is_beyond(range, &first, true) ||
           is_beyond(range, &last, false);
}

/* A walk that stands at the range's first element in its direction, or has ended. */
static Walk enter_range(Heap *heap, Ref object, const SortedRange *range, bool backward) {
    Walk ended = {.object = object, .backward = backward};
    if (!collection_is_compact(heap, object)) {
        Ref list = collection_skiplist(heap, object);
        ended.at = (backward ? skiplist_last_in : skiplist_first_in)(heap, list, range).node;
        return ended;
    }
    if (misses(heap, object, range))
        return ended;
    Walk walk = walk_from_end(heap, object, backward);
    Element element;
    for (Walk ahead = walk; collection_next(heap, &ahead, &element); walk = ahead)
        if (!is_beyond(range, &element, backward))
            return is_beyond(range, &element, !backward) ? ended : walk;
    return ended;
}

static Slice find_slice(Heap *heap, Ref object, const SortedRange *range, Page page,
                        bool backward) {
    Slice slice = {.walk = enter_range(heap, object, range, backward)};
    if (page.offset < 0)
        return slice;
    Element element;
    while (page.offset > 0 && collection_next(heap, &slice.walk, &element))
        page.offset--;
    Walk ahead = slice.walk;
    while (slice.count < (uint64_t)page.count && collection_next(heap, &ahead, &element) &&
           !is_beyond(range, &element, !backward))
        slice.count++;
    return slice;
}

static void tell_slice(Heap *heap, Slice slice) {
    if (!heap_wants_steps(heap))
        return;
    Ref object = slice.walk.object;
    if (!collection_is_compact(heap, object)) {
        if (slice.count > 0)
            skiplist_tell_walk(heap, collection_skiplist(heap, object), slice.walk.at, slice.count,
                               slice.walk.backward);
        return;
    }
    Ref packed = object_ptr(heap, object);
    if (slice.count == 0) {
        heap_step(heap, "zset.range_empty", packed, NO_ARGS);
        return;
    }
    Walk lowest = slice.walk;
    Element element;
    for (uint64_t i = 1; lowest.backward && i < slice.count; i++)
        collection_next(heap, &lowest, &element);
    packed_look(heap, packed, lowest.at, slice.count * 2);
    heap_step(heap, lowest.backward ? "zset.range_backward" : "zset.range", packed,
              ARGS(ARG_INT("count", slice.count)));
}

Slice zset_range_within(Heap *heap, Ref object, const SortedRange *range, Page page,
                        bool backward) {
    Slice slice = find_slice(heap, object, range, page, backward);
    tell_slice(heap, slice);
    return slice;
}

Slice zset_range_by_rank(Heap *heap, Ref object, RankRange ranks, bool backward) {
    uint64_t length = collection_length(heap, object);
    uint64_t first = 0;
    Slice slice = {walk_from_end(heap, object, backward), clamp_ranks(ranks, length, &first)};
    if (slice.count > 0 && first > 0) {
        int64_t entries = (int64_t)first * 2;
        if (collection_is_compact(heap, object))
            slice.walk.at =
                packed_seek(heap, object_ptr(heap, object), backward ? -2 - entries : entries);
        else
            slice.walk.at = skiplist_at_rank(heap, collection_skiplist(heap, object),
                                             backward ? length - first : first + 1);
    }
    tell_slice(heap, slice);
    return slice;
}

uint64_t zset_range_count(Heap *heap, Ref object, const SortedRange *range) {
    if (collection_is_compact(heap, object))
        return zset_range_within(heap, object, range, WHOLE_RANGE, false).count;
    Ref list = collection_skiplist(heap, object);
    uint64_t first = skiplist_first_in(heap, list, range).rank;
    uint64_t last = first == 0 ? 0 : skiplist_last_in(heap, list, range).rank;
    if (first == 0 || last < first)
        return 0;
    HEAP_STEP(heap, "zset.count_by_ranks", list, ARG_INT("first", first), ARG_INT("last", last),
              ARG_INT("count", last - first + 1));
    return last - first + 1;
}

/* ---- Removing ---- */

typedef struct {
    Heap *heap;
    Ref dict;
} DictHalf;

static void leave_dict(void *user, Ref member) {
    const DictHalf *half = user;
    char digits[INT64_DIGITS];
    heap_hush(half->heap);
    dict_delete(half->heap, half->dict, string_bytes(half->heap, member, digits));
    heap_unhush(half->heap);
}

uint64_t zset_range_remove_ranks(Heap *heap, Ref object, RankRange ranks) {
    uint64_t first = 0;
    uint64_t count = clamp_ranks(ranks, collection_length(heap, object), &first);
    if (count == 0)
        return 0;
    if (collection_is_compact(heap, object)) {
        packed_delete_range(heap, object_ptr(heap, object), (int64_t)first * 2, count * 2);
        return count;
    }
    DictHalf half = {heap, collection_dict(heap, object)};
    skiplist_delete_ranks(heap, collection_skiplist(heap, object), first + 1, first + count,
                          (SkipRemoval){leave_dict, &half});
    dict_shrink_if_needed(heap, half.dict);
    return count;
}

uint64_t zset_range_remove_within(Heap *heap, Ref object, const SortedRange *range) {
    if (collection_is_compact(heap, object)) {
        Slice slice = zset_range_within(heap, object, range, WHOLE_RANGE, false);
        for (uint64_t i = 0; i < slice.count; i++)
            collection_delete_pair(heap, object_ptr(heap, object), slice.walk.at);
        return slice.count;
    }
    DictHalf half = {heap, collection_dict(heap, object)};
    uint64_t count = skiplist_delete_range(heap, collection_skiplist(heap, object), range,
                                           (SkipRemoval){leave_dict, &half});
    dict_shrink_if_needed(heap, half.dict);
    return count;
}
