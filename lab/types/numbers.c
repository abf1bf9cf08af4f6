#include "lab/types/numbers.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_ROOM = 5 * 1024 };

/* ---- Text to numbers ---- */

/* Copies the text for strtod and its kin, unless it cannot be a number. */
static bool terminate(const Traits *traits, Bytes text, char copy[NUMBER_ROOM]) {
    if (traits->reads_numbers_loosely && text.length > 0)
        text.length = strnlen((const char *)text.data, text.length);
    if (text.length >= NUMBER_ROOM)
        return false;
    if (text.length > 0)
        memcpy(copy, text.data, text.length);
    copy[text.length] = '\0';
    if (isspace((unsigned char)copy[0]))
        return false;
    errno = 0;
    return traits->reads_numbers_loosely || (text.length > 0 && strlen(copy) == text.length);
}

bool parse_int(const Traits *traits, Bytes text, int64_t *value) {
    if (bytes_to_int64(text, value))
        return true;
    char copy[NUMBER_ROOM];
    char *end;
    if (!traits->reads_numbers_loosely || !terminate(traits, text, copy))
        return false;
    *value = strtoll(copy, &end, 10);
    return *end == '\0' && errno != ERANGE;
}

bool parse_double(const Traits *traits, Bytes text, double *value) {
    char copy[NUMBER_ROOM];
    char *end;
    if (!terminate(traits, text, copy))
        return false;
    *value = strtod(copy, &end);
    bool is_lost = errno == ERANGE && (isinf(*value) || *value == 0);
    return *end == '\0' && !is_lost && !isnan(*value);
}

bool parse_long_double(const Traits *traits, Bytes text, long double *value) {
    char copy[NUMBER_ROOM];
    char *end;
    if (!terminate(traits, text, copy))
        return false;
    *value = strtold(copy, &end);
    bool is_lost = errno == ERANGE && (isinf(*value) || *value == 0);
    return *end == '\0' && !is_lost && !isnan(*value);
}

/* ---- Numbers to text ---- */

Bytes format_double(double number, char digits[DOUBLE_DIGITS]) {
    if (isinf(number))
        snprintf(digits, DOUBLE_DIGITS, "%s", number > 0 ? "inf" : "-inf");
    else
        snprintf(digits, DOUBLE_DIGITS, "%.17g", number);
    return bytes_of(digits);
}

void format_long_double(const Traits *traits, long double number, Buffer *out) {
    size_t start = out->length;
    buffer_printf(out, "%.17Lf", number);
    size_t length = out->length;
    if (!isfinite(number))
        return;
    while (out->data[length - 1] == '0')
        length--;
    buffer_cut(out, out->data[length - 1] == '.' ? length - 1 : length);
    if (traits->release >= REDIS_6_2 && strcmp(out->data + start, "-0") == 0) {
        buffer_cut(out, start);
        buffer_add_char(out, '0');
    }
}
