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

uint8_t backlen_size_for(size_t size);
/* Returns how many bytes of `field` it used. */
uint8_t backlen_encode(size_t size, uint8_t field[BACKLEN_LIMIT]);
/* Reads leftwards from the field's last byte. */
uint32_t backlen_decode(const uint8_t *last);

/* The size of the encoding field that starts with this byte, or 0 if none does. */
uint8_t listpack_encoding_size(uint8_t first);
PackedEncoding listpack_decode_encoding(const uint8_t *field);
PackedEntry listpack_decode(const uint8_t *entry);
/* In the smallest encoding that holds it. */
PackedBody listpack_encode(PackedValue value);
PackedFault listpack_check(Bytes block);
