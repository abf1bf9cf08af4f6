/* Changing a ziplist. Its layout and a worked example are in format/ziplist.h, and
 * packed/packed.h is the interface that others use.
 *
 * Every change reallocates the block to its exact size and moves whatever follows. The entry after
 * the change then has a new neighbour, and must say so in its prevlen: see cascade.h.
 *
 * Reallocs and moves are Redis's, in its order. A prevlen is written later than Redis writes it,
 * once there is something for it to describe. */
#pragma once

#include "structures/packed/entries.h"

Ref ziplist_new(Heap *heap);
/* `at` is the offset of an entry, or of zlend. */
void ziplist_insert(Heap *heap, Ref list, size_t at, Bytes text);
/* Overwrites the entry if `text` takes exactly as many bytes. Otherwise returns false. */
bool ziplist_overwrite(Heap *heap, Ref list, size_t at, Bytes text);
void ziplist_delete(Heap *heap, Ref list, Run run);
/* Keeps the block that has more entries. */
Ref ziplist_merge(Heap *heap, Ref first, Ref second);
