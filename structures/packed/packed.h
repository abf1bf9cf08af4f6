/* One interface over the ziplist and the listpack, for whatever stores its elements in either.
 *
 * `list` is the block, which keeps its Ref through every change; heap_size is its size in bytes,
 * and heap_free frees it. An entry is known by its offset, and PACKED_NONE stands for none.
 * A value to store must not point into the list that it goes into. */
#pragma once

#include "structures/format/packed.h"
#include "structures/heap/heap.h"

/* An empty list, packed as this version of Redis packs. */
Ref packed_new(Heap *heap);
Ref packed_new_as(Heap *heap, Packing packing);
/* A copy of bytes that passed packed_check, or of another list. It is no step. */
Ref packed_copy(Heap *heap, PackedView source);
/* The same entries, packed as this version packs. Takes `list` over. */
Ref packed_make_native(Heap *heap, Ref list);

/* ---- Reading, with no steps ---- */

/* Good until the list changes. */
PackedView packed_view(const Heap *heap, Ref list);
size_t packed_count(const Heap *heap, Ref list);
size_t packed_first(const Heap *heap, Ref list);
size_t packed_last(const Heap *heap, Ref list);
size_t packed_next(const Heap *heap, Ref list, size_t at);
size_t packed_previous(const Heap *heap, Ref list, size_t at);
/* A negative index counts from the end, where -1 is the last. */
size_t packed_index(const Heap *heap, Ref list, int64_t index);
PackedValue packed_get(const Heap *heap, Ref list, size_t at);
/* The entry as a string: an integer is printed into `digits`. */
Bytes packed_text(const Heap *heap, Ref list, size_t at, char digits[INT64_DIGITS]);

/* ---- Reading, told as steps ---- */

/* As packed_index, showing the walk from whichever end Redis starts at. */
size_t packed_seek(Heap *heap, Ref list, int64_t index);
/* The first entry equal to `text`, from `at` on (which may be PACKED_NONE). After each entry that
 * it compares it passes over `skip`: a hash skips 1, so as to compare only fields. */
size_t packed_find(Heap *heap, Ref list, size_t at, Bytes text, size_t skip);
/* Points at `count` entries from `at`, for a step of the caller's own. */
void packed_look(Heap *heap, Ref list, size_t at, size_t count);

/* ---- Changing, told as steps. Entries before `at` keep their offsets. ---- */

typedef enum { PACKED_HEAD, PACKED_TAIL } PackedEnd;

/* Inserts before the entry at `at`, or with PACKED_NONE at the end. Returns the new offset. */
size_t packed_insert(Heap *heap, Ref list, size_t at, Bytes text);
size_t packed_push(Heap *heap, Ref list, PackedEnd end, Bytes text);
/* In place where the version can; otherwise a delete and an insert. */
void packed_replace(Heap *heap, Ref list, size_t at, Bytes text);
/* Deletes up to `count` entries in one move. Returns the entry after them, now at `at`, or none. */
size_t packed_delete(Heap *heap, Ref list, size_t at, size_t count);
/* The same from an index, which may be negative or out of range. */
void packed_delete_range(Heap *heap, Ref list, int64_t index, size_t count);
/* Joins `second` to the end of `first`. The larger block is kept and returned, the other freed. */
Ref packed_merge(Heap *heap, Ref first, Ref second);
