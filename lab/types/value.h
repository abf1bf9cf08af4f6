/* What can be done to a value of any type and encoding. None of it makes a step. */
#pragma once

#include "structures/object/object.h"

/* Frees the object and all that it owns. */
void value_free(Heap *heap, Ref object);
/* A copy that shares nothing, built as COPY builds it. */
Ref value_copy(Heap *heap, Ref object);
/* What the allocator holds for the object and all that it owns. Visits every block. */
uint64_t value_allocated(const Heap *heap, Ref object);
/* What MEMORY USAGE makes of the key in this entry of the keyspace, from at most `samples` of its
 * elements. Each version leaves out different things. */
uint64_t value_usage(const Heap *heap, Ref entry, uint64_t samples);
/* The elements of a collection; the bytes of a string. */
uint64_t value_length(const Heap *heap, Ref object);

typedef void (*BlockVisit)(void *user, Ref block);

/* Visits the object and every block that it owns, and each use of a shared integer. */
void value_each_block(const Heap *heap, Ref object, BlockVisit visit, void *user);
