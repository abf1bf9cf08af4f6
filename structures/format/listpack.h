/* The listpack: a list in one block, where each entry ends with its own size. No entry says
 * anything about another, so a change to one never spreads.
 *
 *     total bytes:4  count:2  entry  entry ...  end:1
 *
 * Both header fields are little-endian, and the count stops at 65535. The end is ff. An entry is
 *
 *     encoding:1, 2 or 5  data  backlen:1 to 5
 *
 * backlen is the size of encoding and data, seven bits to a byte. It is read from right to left,
 * and a byte's top bit says that there is more to its left. The encodings:
 *
 *     0xxxxxxx             an integer from 0 to 127, with no data
 *     10llllll             a string of up to 63 bytes
 *     110xxxxx xxxxxxxx    an integer from -4096 to 4095, with no data
 *     1110llll llllllll    a string of up to 4095 bytes
 *     f0 and 4 bytes       a longer string; the length is little-endian
 *     f1, f2, f3, f4       an integer of 2, 3, 4 or 8 bytes, little-endian
 *
 * The list "hi", 5, 300:
 *
 *     10 00 00 00  03 00  | 82 68 69 03 | 05 01 | c1 2c 02 | ff
 *     16 bytes     3        "hi"          5       300 */
#pragma once

#include "structures/format/packed.h"

enum { LISTPACK_BYTES_AT = 0, LISTPACK_COUNT_AT = 4, LISTPACK_HEADER_SIZE = 6, BACKLEN_LIMIT = 5 };

/* The encoding bytes that hold no part of the value or of its length. */
enum { LISTPACK_STRING32 = 0xf0, LISTPACK_INT16, LISTPACK_INT24, LISTPACK_INT32, LISTPACK_INT64 };

/* Two bytes could say 16383, but Redis takes three, and likewise at the later limits. */
static inline uint8_t backlen_size_for(size_t size) {
    if (size < 128)
        return 1;
    if (size < (1 << 14) - 1)
        return 2;
    if (size < (1 << 21) - 1)
        return 3;
    return size < (1 << 28) - 1 ? 4 : 5;
}

/* Returns how many bytes of `field` it used. */
uint8_t backlen_encode(size_t size, uint8_t field[BACKLEN_LIMIT]);
/* Reads leftwards from the field's last byte. */
uint32_t backlen_decode(const uint8_t *last);

/* The size of the encoding field that starts with this byte, or 0 if none does. */
uint8_t listpack_encoding_size(uint8_t first);

static inline PackedEncoding listpack_decode_encoding(const uint8_t *field) {
    if (field[0] < 0x80)
        return immediate_encoding(1, 1, field[0]);
    if (field[0] < 0xc0)
        return string_encoding(1, 2, 6, field[0] & 0x3f);
    if (field[0] < 0xe0) {
        int64_t bits = (int64_t)load_be(field, 2) & 0x1fff;
        return immediate_encoding(2, 3, bits < 4096 ? bits : bits - 8192);
    }
    if (field[0] < LISTPACK_STRING32)
        return string_encoding(2, 4, 12, load_be(field, 2) & 0xfff);
    if (field[0] == LISTPACK_STRING32)
        return string_encoding(5, 8, 32, load_le(field + 1, 4));
    return integer_encoding(field[0] == LISTPACK_INT64 ? 8
                                                       : (uint8_t)(field[0] - LISTPACK_INT16 + 2));
}

PackedEntry listpack_decode(const uint8_t *entry);
/* In the smallest encoding that holds it. */
PackedBody listpack_encode(PackedValue value);
/* The part of packed_check that comes after the size and the end mark. Counts the entries. */
PackedFault listpack_check_entries(Bytes block, size_t *count);
