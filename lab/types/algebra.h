/* Union, intersection and difference, over sets and sorted sets alike. They go through the sources
 * in Redis's order, since that decides the buckets of the result, and the sources' rehash steps. */
#pragma once

#include "lab/types/collection.h"

typedef enum { AGGREGATE_SUM, AGGREGATE_MIN, AGGREGATE_MAX } Aggregate;

typedef struct {
    Ref object; /* REF_NULL for a missing key */
    uint64_t length;
    double weight;
    size_t position; /* among the arguments */
} Operand;

/* Where the result goes. Each returns whether to go on. */
typedef struct {
    bool (*add)(void *user, const Member *member, double score);
    bool (*remove)(void *user, Bytes member); /* for a difference */
    void *user;
} Collector;

typedef struct {
    Heap *heap;
    Operand *operands; /* the functions reorder them */
    size_t count;
    Aggregate aggregate;
    bool backward; /* sorted sets are read from their highest score */
    Collector collector;
} Algebra;

Operand operand_of(const Heap *heap, Ref object, size_t position);

/* These four take no steps. */
void algebra_intersect(Algebra *algebra);
/* Hands over every member of every operand, repeats included. */
void algebra_concatenate(Algebra *algebra);
/* Hands over each member once, with its scores aggregated. `begin` is first told how many. */
void algebra_merge(Algebra *algebra, void (*begin)(void *user, uint64_t count));
/* With `probing`, each member of the first operand is looked up in the others. Otherwise the first
 * is copied whole, and the members of the others are removed from the copy. */
void algebra_subtract(Algebra *algebra, bool probing);

/* Whether Redis expects probing to be the cheaper way to subtract. */
bool algebra_prefers_probing(const Algebra *algebra, bool count_missing);
/* Whether the first operand comes again, so that the difference is empty. */
bool algebra_repeats_first(const Algebra *algebra);

/* An unwatched heap that hashes and resizes as `heap` does, for what Redis builds and then drops.
 */
Heap *algebra_scratch_heap(const Heap *heap);
