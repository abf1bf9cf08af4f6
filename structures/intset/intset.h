/* intset: a set of integers, kept as one sorted array.
 *
 *   | encoding: 4 bytes | length: 4 bytes | element | element | ...
 *
 * `encoding` is the width of every element: 2, 4 or 8 bytes. Everything is little-endian.
 * The set {1, 5} is:
 *
 *   02 00 00 00 | 02 00 00 00 | 01 00 | 05 00
 *
 * Equal widths are what lets a binary search jump to the middle. So a value that needs more bytes
 * upgrades every element. Adding 70000 gives:
 *
 *   04 00 00 00 | 03 00 00 00 | 01 00 00 00 | 05 00 00 00 | 70 11 01 00
 *
 * There is no way back: removing 70000 again leaves the others four bytes wide. */
#pragma once

#include "structures/format/intset.h"
#include "structures/heap/heap.h"

Ref intset_new(Heap *heap);
/* A block with these bytes, which intset_validate has passed. */
Ref intset_from_bytes(Heap *heap, Bytes bytes);

uint32_t intset_length(const Heap *heap, Ref intset);
/* The element at `index`, counting from the smallest. */
int64_t intset_get(const Heap *heap, Ref intset, uint32_t index);

bool intset_contains(Heap *heap, Ref intset, int64_t value);
/* Each returns whether the set changed. */
bool intset_add(Heap *heap, Ref intset, int64_t value);
bool intset_remove(Heap *heap, Ref intset, int64_t value);
