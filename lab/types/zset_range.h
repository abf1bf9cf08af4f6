/* Ranges of a sorted set in either encoding: by rank, by score or by member. */
#pragma once

#include "lab/types/collection.h"
#include "structures/skiplist/range.h"

/* A run of `count` elements, which collection_next reads from `walk`. */
typedef struct {
    Walk walk;
    uint64_t count;
} Slice;

/* Ranks as commands give them: both included, and negative ones counting from the end. */
typedef struct {
    int64_t start, stop;
} RankRange;

/* LIMIT. A negative offset leaves nothing; a negative count takes all. */
typedef struct {
    int64_t offset, count;
} Page;

#define WHOLE_RANGE ((Page){0, -1})

/* Going backward, ranks and offsets count from the highest score. */
Slice zset_range_by_rank(Heap *heap, Ref object, RankRange ranks, bool backward);
Slice zset_range_within(Heap *heap, Ref object, const SortedRange *range, Page page, bool backward);
uint64_t zset_range_count(Heap *heap, Ref object, const SortedRange *range);

/* Both return how many they removed. */
uint64_t zset_range_remove_ranks(Heap *heap, Ref object, RankRange ranks);
uint64_t zset_range_remove_within(Heap *heap, Ref object, const SortedRange *range);
