/* The cascade update.
 *
 * A prevlen that must say 254 or more takes five bytes, which makes its own entry four bytes
 * longer. If that entry had 250 to 253 bytes, the next prevlen must widen too, and so on:
 *
 *     before   [00 253 B] [fd 253 B] [fd 20 B]
 *     insert   [00 303 B] [00 253 B] [fd 253 B] [fd 20 B]
 *     after    [00 303 B] [fe 2f 01 00 00 257 B] [fe 01 01 00 00 257 B] [fe 01 01 00 00 24 B]
 *
 * Nothing runs the other way. Only the prevlen next to a change ever narrows, so that a list at the
 * border does not grow and shrink by turns. */
#pragma once

#include "structures/packed/entries.h"

enum { PREVLEN_GROWTH = 4 };

/* A prevlen that has to say `size`, and for which the change beside it has left `width` bytes. */
typedef struct {
    Place place;
    size_t size;
    size_t width;
    PackedEntry old; /* its entry before the change; the value is not used */
} Relink;

/* Writes that prevlen, and then mends those after it if its width has changed. */
void cascade_relink(Heap *heap, Ref list, Relink relink);
/* Mends the prevlens from `place` on, where the entry before `place` now has `size` bytes. */
void cascade_from(Heap *heap, Ref list, Place place, size_t size);
