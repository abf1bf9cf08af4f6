/* The layouts of a skiplist, its nodes, and the sorted set that pairs it with a dict. */
#pragma once

#include "structures/heap/event.h"

enum { SKIPLIST_MOST_LEVELS = 64 };

/* BLOCK_ZSET. Each dict entry's key is a node's member, and its value points at that node's score:
 * see skiplist_score_ref. */
typedef struct {
    Ref dict;
    Ref skiplist;
} Zset;

/* BLOCK_SKIPLIST */
typedef struct {
    Ref header; /* a node of full height with no member, standing before the first */
    Ref tail;
    uint64_t length;
    uint32_t level; /* the height of the tallest node, and at least 1 */
} Skiplist;

typedef struct {
    Ref forward;
    uint64_t span; /* how many places along level 1 the pointer advances */
} SkipLevel;

/* BLOCK_SKIPLIST_NODE. It does not record its height: only the size of its block tells. */
typedef struct {
    Ref member; /* an sds, or a string object where members are objects */
    double score;
    Ref backward; /* REF_NULL in the first node */
    SkipLevel levels[];
} SkipNode;

/* Where a level starts in a node, counting levels from 0. It is also the size of a node so high. */
static inline size_t skip_level_offset(size_t level) {
    return offsetof(SkipNode, levels) + level * sizeof(SkipLevel);
}

/* The height of a node whose block has `size` bytes. */
static inline uint32_t skip_node_height(size_t size) {
    return size < sizeof(SkipNode) ? 0 : (uint32_t)((size - sizeof(SkipNode)) / sizeof(SkipLevel));
}

/* What a sorted set's dict stores as the value of a member. ref_start gives the node back. */
static inline Ref skiplist_score_ref(Ref node) {
    return ref_make(ref_block(node), offsetof(SkipNode, score));
}
