#include "lab/engine/arguments.h"

#include "lab/engine/reply.h"
#include "structures/format/databases.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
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

/* ---- Arguments ---- */

/* Returns false. `error` may come with its code or without. */
static bool refuse(Call *call, const char *error, const char *usual) {
    const char *text = error != NULL ? error : usual;
    reply_error(call, "%s%s", strncmp(text, "ERR ", 4) == 0 ? "" : "ERR ", text);
    return false;
}

bool arg_is(const Call *call, size_t index, const char *word) {
    return index < call->argc && bytes_is_word(call->argv[index], word);
}

bool arg_int_or(Call *call, size_t index, int64_t *value, const char *error) {
    return parse_int(call->traits, call->argv[index], value) ||
           refuse(call, error, "value is not an integer or out of range");
}

bool arg_int(Call *call, size_t index, int64_t *value) {
    return arg_int_or(call, index, value, NULL);
}

bool arg_int_within(Call *call, size_t index, int64_t least, int64_t most, int64_t *value,
                    const char *error) {
    if (!arg_int_or(call, index, value, error))
        return false;
    if (*value >= least && *value <= most)
        return true;
    char usual[128];
    snprintf(usual, sizeof usual,
             "value is out of range, value must between %" PRId64 " and %" PRId64, least, most);
    return refuse(call, error, usual);
}

bool arg_count(Call *call, size_t index, int64_t *value) {
    return arg_int_within(call, index, 0, INT64_MAX, value,
                          "value is out of range, must be positive");
}

bool arg_int32(Call *call, size_t index, int64_t *value, const char *error) {
    return arg_int_within(call, index, INT32_MIN, INT32_MAX, value, error);
}

bool arg_database(Call *call, size_t index, uint8_t *db) {
    int64_t number;
    if (!arg_int32(call, index, &number, NULL))
        return false;
    if (number < 0 || number >= DATABASE_COUNT)
        return refuse(call, NULL, "DB index is out of range");
    *db = (uint8_t)number;
    return true;
}

bool arg_double(Call *call, size_t index, double *value, const char *error) {
    return parse_double(call->traits, call->argv[index], value) ||
           refuse(call, error, "value is not a valid float");
}

bool arg_long_double(Call *call, size_t index, long double *value, const char *error) {
    return parse_long_double(call->traits, call->argv[index], value) ||
           refuse(call, error, "value is not a valid float");
}
