#include "lab/engine/arguments.h"

#include "lab/engine/reply.h"
#include "structures/format/databases.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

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
