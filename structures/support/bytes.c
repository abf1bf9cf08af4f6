#include "structures/support/bytes.h"

#include <string.h>

Bytes bytes_of(const char *text) {
    return (Bytes){(const uint8_t *)text, strlen(text)};
}

bool bytes_equal(Bytes a, Bytes b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

int bytes_compare(Bytes a, Bytes b) {
    const size_t common = a.length < b.length ? a.length : b.length;
    const int order = common > 0 ? memcmp(a.data, b.data, common) : 0;
    return order != 0 ? order : (a.length > b.length) - (a.length < b.length);
}

static uint8_t lower_case(uint8_t c) {
    return c >= 'A' && c <= 'Z' ? (uint8_t)(c - 'A' + 'a') : c;
}

bool bytes_is_word(Bytes bytes, const char *word) {
    for (size_t i = 0; i < bytes.length; i++)
        if (word[i] == '\0' || lower_case(bytes.data[i]) != lower_case((uint8_t)word[i]))
            return false;
    return word[bytes.length] == '\0';
}

bool bytes_to_int64(Bytes bytes, int64_t *value) {
    enum { MOST_DIGITS = 19 }; /* so many cannot overflow 64 bits without a sign */
    const bool negative = bytes.length > 0 && bytes.data[0] == '-';
    const size_t first = negative ? 1 : 0;
    if (bytes.length == first || bytes.length - first > MOST_DIGITS)
        return false;
    if (bytes.data[first] == '0' && bytes.length > 1)
        return false;

    uint64_t magnitude = 0;
    for (size_t i = first; i < bytes.length; i++) {
        if (bytes.data[i] < '0' || bytes.data[i] > '9')
            return false;
        magnitude = magnitude * 10 + (uint64_t)(bytes.data[i] - '0');
    }
    if (magnitude > (uint64_t)INT64_MAX + first)
        return false;
    *value = (int64_t)(negative ? 0 - magnitude : magnitude);
    return true;
}

Bytes bytes_from_int64(int64_t value, char digits[INT64_DIGITS]) {
    char reversed[INT64_DIGITS];
    size_t count = 0;
    uint64_t magnitude = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    do {
        reversed[count++] = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude > 0);
    if (value < 0)
        reversed[count++] = '-';

    for (size_t i = 0; i < count; i++)
        digits[i] = reversed[count - 1 - i];
    digits[count] = '\0';
    return (Bytes){(const uint8_t *)digits, count};
}
