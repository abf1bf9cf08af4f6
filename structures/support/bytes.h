/* Borrowed runs of bytes, and the integers stored in them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint8_t *data;
    size_t length;
} Bytes;

/* Room for any int64_t in decimal, with its sign and a terminator. */
enum { INT64_DIGITS = 21 };

Bytes bytes_of(const char *text);
bool bytes_equal(Bytes a, Bytes b);
/* Orders as memcmp does; of two with the same start, the shorter comes first. */
int bytes_compare(Bytes a, Bytes b);
/* Equality with an ASCII word, in any letter case. */
bool bytes_is_word(Bytes bytes, const char *word);

/* Succeeds only if the number would print back the same: "060", "+5" and "-0" are no integers. */
bool bytes_to_int64(Bytes bytes, int64_t *value);
/* Prints into `digits`, and returns the part of it that was used. */
Bytes bytes_from_int64(int64_t value, char digits[INT64_DIGITS]);

/* ---- Integers of 1 to 8 bytes ---- */

static inline uint64_t load_le(const uint8_t *bytes, size_t width) {
    uint64_t value = 0;
    for (size_t i = width; i > 0; i--)
        value = value << 8 | bytes[i - 1];
    return value;
}

static inline int64_t load_le_signed(const uint8_t *bytes, size_t width) {
    if (width == 0)
        return 0;
    const uint64_t sign = (uint64_t)1 << (8 * width - 1);
    return (int64_t)((load_le(bytes, width) ^ sign) - sign);
}

static inline uint64_t load_be(const uint8_t *bytes, size_t width) {
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++)
        value = value << 8 | bytes[i];
    return value;
}

static inline void store_le(uint8_t *bytes, size_t width, uint64_t value) {
    for (size_t i = 0; i < width; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

static inline void store_be(uint8_t *bytes, size_t width, uint64_t value) {
    for (size_t i = 0; i < width; i++)
        bytes[width - 1 - i] = (uint8_t)(value >> 8 * i);
}
