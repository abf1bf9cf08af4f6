/* The layout of an intset, and how to read one. structures/intset/intset.h explains it. */
#pragma once

#include "structures/support/bytes.h"

enum {
    INTSET_ENCODING_AT = 0, /* the width of every element: 2, 4 or 8 */
    INTSET_LENGTH_AT = 4,   /* how many elements */
    INTSET_HEADER_FIELD = 4,
    INTSET_HEADER_SIZE = 8,
};

static inline uint32_t intset_decode_width(const uint8_t *intset) {
    return (uint32_t)load_le(intset + INTSET_ENCODING_AT, INTSET_HEADER_FIELD);
}

static inline uint32_t intset_decode_length(const uint8_t *intset) {
    return (uint32_t)load_le(intset + INTSET_LENGTH_AT, INTSET_HEADER_FIELD);
}

/* Where element `index` starts; and so the size of an intset of `index` elements. */
static inline size_t intset_offset(uint32_t width, size_t index) {
    return INTSET_HEADER_SIZE + index * width;
}

static inline int64_t intset_decode_element(const uint8_t *intset, size_t index) {
    uint32_t width = intset_decode_width(intset);
    return load_le_signed(intset + intset_offset(width, index), width);
}

/* The narrowest element that holds `value`. */
uint32_t intset_width_for(int64_t value);

/* Checks untrusted bytes. Returns NULL if they are an intset, strictly ascending. Otherwise returns
 * the cause, and sets `*offset` to its place. */
const char *intset_validate(Bytes bytes, size_t *offset);
