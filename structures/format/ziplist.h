/* The ziplist: a list in one block, where each entry starts with the size of the one before.
 *
 *     zlbytes:4  zltail:4  zllen:2  entry  entry ...  zlend:1
 *
 * zlbytes is the size of the block, zltail the offset of the last entry, and zllen the number of
 * entries, up to 65535. All three are little-endian. zlend is ff. An entry is
 *
 *     prevlen:1 or 5  encoding:1, 2 or 5  data
 *
 * prevlen is one byte for 0 to 253, or else fe and four bytes, little-endian. The encodings:
 *
 *     00llllll             a string of up to 63 bytes
 *     01llllll llllllll    a string of up to 16383 bytes; the length is big-endian
 *     10000000 and 4 bytes a longer string; the length is big-endian
 *     1111xxxx             the integer xxxx - 1, from 0 to 12, with no data
 *     fe, c0, f0, d0, e0   an integer of 1, 2, 3, 4 or 8 bytes, little-endian
 *
 * The list "hi", 5, 300:
 *
 *     15 00 00 00  10 00 00 00  03 00  | 00 02 68 69 | 04 f6 | 02 c0 2c 01 | ff
 *     21 bytes     last at 16   3        "hi"          5       300 */
#pragma once

#include "structures/format/packed.h"

enum {
    ZIPLIST_BYTES_AT = 0,
    ZIPLIST_TAIL_AT = 4,
    ZIPLIST_COUNT_AT = 8,
    ZIPLIST_HEADER_SIZE = 10,
    PREVLEN_WIDE_MARK = 0xfe, /* and so the least size that one byte cannot say */
    PREVLEN_NARROW = 1,
    PREVLEN_WIDE = 5
};

/* The encoding bytes of integers. */
enum {
    ZIPLIST_INT8 = 0xfe,
    ZIPLIST_INT16 = 0xc0,
    ZIPLIST_INT24 = 0xf0,
    ZIPLIST_INT32 = 0xd0,
    ZIPLIST_INT64 = 0xe0,
    ZIPLIST_ZERO = 0xf1,
    ZIPLIST_TWELVE = 0xfd
};

/* The fewest bytes in which a prevlen can say `size`. */
static inline uint8_t prevlen_size_for(size_t size) {
    return size < PREVLEN_WIDE_MARK ? PREVLEN_NARROW : PREVLEN_WIDE;
}

static inline uint8_t prevlen_size_at(const uint8_t *field) {
    return field[0] == PREVLEN_WIDE_MARK ? PREVLEN_WIDE : PREVLEN_NARROW;
}

static inline uint32_t prevlen_decode(const uint8_t *field) {
    return field[0] == PREVLEN_WIDE_MARK ? (uint32_t)load_le(field + 1, 4) : field[0];
}

/* The size of the encoding field that starts with this byte, or 0 if none does. */
uint8_t ziplist_encoding_size(uint8_t first);

static inline PackedEncoding ziplist_decode_encoding(const uint8_t *field) {
    switch (field[0] >> 6) {
    case 0:
        return string_encoding(1, 2, 6, field[0]);
    case 1:
        return string_encoding(2, 2, 14, load_be(field, 2) & 0x3fff);
    case 2:
        return string_encoding(5, 8, 32, load_be(field + 1, 4));
    default:
        break;
    }
    switch (field[0]) {
    case ZIPLIST_INT8:
        return integer_encoding(1);
    case ZIPLIST_INT16:
        return integer_encoding(2);
    case ZIPLIST_INT24:
        return integer_encoding(3);
    case ZIPLIST_INT32:
        return integer_encoding(4);
    case ZIPLIST_INT64:
        return integer_encoding(8);
    default:
        return immediate_encoding(1, 4, field[0] - ZIPLIST_ZERO);
    }
}

PackedEntry ziplist_decode(const uint8_t *entry);
/* In the smallest encoding that holds it. */
PackedBody ziplist_encode(PackedValue value);
/* The part of packed_check that comes after the size and the end mark. Counts the entries. */
PackedFault ziplist_check_entries(Bytes block, size_t *count);
