/* sds, the simple dynamic string: a C string with its length and capacity in front.
 *
 * "Redis" is created with the smallest header, which has no room to count spare bytes:
 *
 *   28      52 65 64 69 73  00
 *   flags   buf             terminator         flags = 5 << 3 | sdshdr5
 *
 * Appending "!" needs 6 bytes. Redis asks for twice that, so that the next appends are free, and
 * changes to a header that can remember the spare room (these are Redis 5.0's numbers):
 *
 *   06   0c     01     52 65 64 69 73 21  00   .. .. .. .. .. ..
 *   len  alloc  flags  buf                     spare
 *
 * format/sds.h has all the headers. A Ref to an sds names `buf`. A change of header moves the
 * string to a new block, so whatever may grow a string returns its Ref.
 *
 * Creating and freeing make no step: the caller says what the string is for. Changes do. */
#pragma once

#include "structures/format/sds.h"
#include "structures/heap/heap.h"

/* Below this a growing string doubles; from here on it gains this much. */
enum { SDS_MAX_PREALLOC = 1 << 20 };

/* With `content.data` NULL, that many zeros. */
Ref sds_new(Heap *heap, Bytes content);
/* What sds_new gives a string of this length. */
uint64_t sds_new_capacity(const Heap *heap, size_t length);
/* A value that is stored as it came, in a string of that `capacity`. Spare room that is over a
 * tenth of its length is given up. */
Ref sds_new_trimmed(Heap *heap, Bytes content, uint64_t capacity);
void sds_free(Heap *heap, Ref sds);
/* Writes a whole sds at `offset` of a block that has room for it, as an embstr needs. */
Ref sds_place(Heap *heap, Ref block, size_t offset, SdsHeader header, Bytes content);

static inline Bytes sds_bytes(const Heap *heap, Ref sds) {
    return sds_content(heap->host.traits, heap_at(heap, sds));
}

SdsHeader sds_header(const Heap *heap, Ref sds);

/* The size that Redis asks for when a string must come to hold `length` bytes. */
uint64_t sds_grown_size(const Traits *traits, uint64_t length);
/* These two make room if they must. `owner` is the object whose `ptr` names the string, and is kept
 * pointing at it; it may be REF_NULL. */
Ref sds_append(Heap *heap, Ref sds, Bytes more, Ref owner);
/* Lengthens with zeros to at least `length` bytes. */
Ref sds_pad(Heap *heap, Ref sds, size_t length, Ref owner);
/* Replaces bytes within the present length. Makes no step. */
void sds_overwrite(Heap *heap, Ref sds, size_t offset, Bytes bytes);
