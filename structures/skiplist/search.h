/* The one search that every skiplist operation starts with: along each level, then down. */
#pragma once

#include "structures/skiplist/skiplist.h"

/* Which nodes a search goes past. */
typedef enum {
    PASS_LESSER,       /* those before the element */
    PASS_UP_TO,        /* those, and the element itself */
    PASS_RANKS,        /* those up to and including `rank` */
    PASS_BELOW_RANGE,  /* those before the range starts */
    PASS_THROUGH_RANGE /* those that are not beyond its end */
} Passing;

typedef struct {
    Passing passing;
    double score;
    Bytes member;
    uint64_t rank;
    const SortedRange *range;
} SkipGoal;

/* For each level from 0, the last node that the search reached there. The header has rank 0. */
typedef struct {
    SkipPlace last[SKIPLIST_MOST_LEVELS];
} SkipPath;

/* Fills in the list's present levels, and tells a step for each. */
void skiplist_search(Heap *heap, Ref list, SkipGoal goal, SkipPath *path);
/* How many nodes from `node` on, which may be REF_NULL, come before the end of the range. */
uint64_t skiplist_count_run(const Heap *heap, Ref node, const SortedRange *range);

static inline const Skiplist *skip_list(const Heap *heap, Ref list) {
    return heap_at(heap, list);
}

static inline const SkipNode *skip_node(const Heap *heap, Ref node) {
    return heap_at(heap, node);
}

/* Whether the node holds exactly this element. False for REF_NULL and for the header. */
bool skip_node_holds(const Heap *heap, Ref node, double score, Bytes member);

enum { SCORE_DIGITS = 32 };

/* A score for a caption: shorter than in a reply, so that 0.1 reads as typed. */
const char *skip_score_text(double score, char digits[SCORE_DIGITS]);
