/* The skiplist: the members of a large sorted set, in order of score and then of their bytes.
 *
 *   skiplist  | header 8 | tail 8 | length 8 | level 4 | padding 4 |
 *   node      | member 8 | score 8 | backward 8 | forward 8, span 8 | ... one pair for each level
 *
 * Level 1 links every node. Each level above links about a quarter of the nodes of the one below,
 * so a search runs far along the top, and comes down a level whenever it would overshoot. A span
 * says how many nodes its pointer advances, so the spans along a search path add up to a rank.
 *
 * With the members a, b, c and d, of which only c is two levels high:
 *
 *   level 2   header ------------3------------> c ------1------> NULL
 *   level 1   header --1--> a --1--> b --1--> c --1--> d --0--> NULL
 *
 * The path to d goes from the header to c, down, and on to d. Its rank is 3 + 1 = 4.
 *
 * Ranks count from 1. A node owns its member: an sds, or one reference to a string object where
 * members are objects. Scores are never NaN. */
#pragma once

#include "structures/format/skiplist.h"
#include "structures/heap/heap.h"
#include "structures/skiplist/range.h"

/* Takes no step: the caller says why there is a new skiplist. */
Ref skiplist_new(Heap *heap);
/* Frees the members too. Takes no step. */
void skiplist_free(Heap *heap, Ref list);

/* ---- Reading, with no steps ---- */

uint64_t skiplist_length(const Heap *heap, Ref list);
/* These four give REF_NULL where there is no node. */
Ref skiplist_first(const Heap *heap, Ref list);
Ref skiplist_last(const Heap *heap, Ref list);
Ref skiplist_next(const Heap *heap, Ref node);
Ref skiplist_previous(const Heap *heap, Ref node);

double skiplist_score(const Heap *heap, Ref node);
Ref skiplist_member(const Heap *heap, Ref node);
/* The member's bytes. Those of an integer object are printed into `digits`. */
Bytes skiplist_member_bytes(const Heap *heap, Ref node, char digits[INT64_DIGITS]);

/* ---- Searching. Each tells its way down the levels. ---- */

/* A node and its rank, or all zeros for none. */
typedef struct {
    Ref node;
    uint64_t rank;
} SkipPlace;

/* 0 if there is no such element. */
uint64_t skiplist_rank(Heap *heap, Ref list, double score, Bytes member);
/* REF_NULL if the rank is 0 or past the end. */
Ref skiplist_at_rank(Heap *heap, Ref list, uint64_t rank);
SkipPlace skiplist_first_in(Heap *heap, Ref list, const SortedRange *range);
SkipPlace skiplist_last_in(Heap *heap, Ref list, const SortedRange *range);
/* Tells, in one step, that a command read `count` nodes along level 1, starting at `from`. */
void skiplist_tell_walk(Heap *heap, Ref list, Ref from, uint64_t count, bool backward);

/* ---- Changing ---- */

/* Adds a node of random height for a member that is not in the list, and returns the node. */
Ref skiplist_insert(Heap *heap, Ref list, double score, Ref member);
/* Removes the element and frees its member, so take it out of the dict first. False if absent. */
bool skiplist_delete(Heap *heap, Ref list, double score, Bytes member);
/* Gives `node` another score. Returns the node that then holds the member: the same one if the
 * version can leave it in place, and otherwise a new one. The member's Ref stays the same. */
Ref skiplist_update_score(Heap *heap, Ref list, Ref node, double score);

/* Called for each member that a range removes, before it is freed: to take it out of the dict. */
typedef struct {
    void (*leaving)(void *user, Ref member);
    void *user;
} SkipRemoval;

/* Both return how many they removed. `first` and `last` are ranks, and both are removed. */
uint64_t skiplist_delete_range(Heap *heap, Ref list, const SortedRange *range, SkipRemoval removal);
uint64_t skiplist_delete_ranks(Heap *heap, Ref list, uint64_t first, uint64_t last,
                               SkipRemoval removal);
