/* What the commands on strings and on their bits have in common. */
#pragma once

#include "lab/engine/keyspace.h"

enum { STRING_LIMIT = 512 << 20 };

/* Whether a string may come to be this long, and there is memory for it. `object` is the string as
 * it is now, or REF_NULL. Replies if not. */
bool string_may_grow(Call *call, Ref object, uint64_t length);
/* The raw object in which the value of argv[1] can be edited, at least `length` bytes long.
 * `object` is the value as it is now: an int or an embstr is replaced, and a missing one made. */
Ref string_open(Call *call, Ref object, size_t length);
/* One step that shows these bytes of a string being read. */
void string_tell_read(Heap *heap, Ref object, size_t offset, size_t length);

/* Turns inclusive ends that may count from the back into places within `length` items. Returns
 * whether any item is between them. */
bool string_clip_range(int64_t *start, int64_t *end, int64_t length);
/* Since 5.0 GETRANGE and BITCOUNT see that such a range is empty before they clip it. */
bool string_range_is_reversed(const Call *call, int64_t start, int64_t end);

/* Bit 0 is the highest bit of the first byte. Bits past the end are zeros. */
static inline bool bit_at(Bytes bytes, uint64_t bit) {
    return bit / 8 < bytes.length && (bytes.data[bit / 8] >> (7 - bit % 8) & 1) != 0;
}

/* Reads `text` as the offset of a bit, in units of `scale` bits. Replies if it is none. */
bool string_bit_offset(Call *call, Bytes text, uint64_t scale, uint64_t *bit);
