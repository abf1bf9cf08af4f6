/* What can be done to a value of any type and encoding. None of it makes a step. */
#pragma once

#include "structures/object/object.h"

/* Frees the object and all that it owns. */
void value_free(Heap *heap, Ref object);
/* A copy that shares nothing, built as COPY builds it. */
Ref value_copy(Heap *heap, Ref object);
/* What the allocator holds for the object and all that it owns. Visits every block. */
uint64_t value_allocated(const Heap *heap, Ref object);
/* The elements of a collection; the bytes of a string. */
uint64_t value_length(const Heap *heap, Ref object);
