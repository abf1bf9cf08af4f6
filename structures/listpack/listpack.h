/* Changing a listpack. Its layout and a worked example are in format/listpack.h, and
 * packed/packed.h is the interface that others use.
 *
 * Every change is one move of whatever follows, end mark included, and at most one realloc. The
 * block grows into the allocator's slack for as long as there is any. */
#pragma once

#include "structures/packed/entries.h"

Ref listpack_new(Heap *heap);
/* `at` is the offset of an entry, or of the end mark. */
void listpack_insert(Heap *heap, Ref list, size_t at, Bytes text);
void listpack_replace(Heap *heap, Ref list, size_t at, Bytes text);
void listpack_delete(Heap *heap, Ref list, Run run);
/* Deletes a run that reaches the end, by writing a new end mark. */
void listpack_cut(Heap *heap, Ref list, Run run);
/* Keeps the block that has more bytes. */
Ref listpack_merge(Heap *heap, Ref first, Ref second);
