/* A sorted set: members and scores by turns in a ziplist or listpack, in order of score; or else a
 * skiplist for the order and a dict for the scores. collection.h makes, measures, walks and frees
 * it, and zset_range.h works on its ranges. */
#pragma once

#include "lab/types/collection.h"

/* The options of ZADD. */
typedef struct {
    bool only_new, only_existing;
    bool only_greater, only_less;
    bool increment;
} ZaddRules;

typedef enum { ZADD_ADDED, ZADD_UPDATED, ZADD_UNCHANGED, ZADD_REFUSED, ZADD_NAN } ZaddOutcome;

bool zset_type_score(Heap *heap, Ref object, Bytes member, double *score);
/* The rank counts from 0, at the lowest score. */
bool zset_type_rank(Heap *heap, Ref object, Bytes member, uint64_t *rank);
/* Adds or updates, converting if it has to. An increment leaves the new score in `*score`. */
ZaddOutcome zset_type_add(Heap *heap, Ref object, const Member *member, double *score,
                          ZaddRules rules);
bool zset_type_remove(Heap *heap, Ref object, Bytes member);

/* ---- Building a large sorted set, as loaders and ZUNIONSTORE do ---- */

/* Adds to the skiplist and the dict. Returns false, adding nothing, if the member is there. */
bool zset_type_append(Heap *heap, Ref object, const Member *member, double score);
/* Takes a member out of the skiplist and the dict, but does not shrink the dict. */
bool zset_type_unlink(Heap *heap, Ref object, Bytes member);
/* Turns a large sorted set into a compact one, if it is within the limits. */
void zset_type_pack_if_small(Heap *heap, Ref object);

/* Adds to both halves of a BLOCK_ZSET a member that neither has. */
void zset_type_link(Heap *heap, Ref zset, const Member *member, double score);
/* The score in an entry of a compact sorted set. */
double zset_type_packed_score(const Heap *heap, Ref packed, size_t at);
