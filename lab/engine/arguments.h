/* Reading a command's arguments. Whatever takes a Call and returns false has replied with Redis's
 * error; `error` replaces the usual text, and may be NULL. */
#pragma once

#include "lab/engine/call.h"
#include "lab/types/numbers.h"

/* Whether argv[index] exists and is this word, in any letter case. */
bool arg_is(const Call *call, size_t index, const char *word);

/* "ERR value is not an integer or out of range" */
bool arg_int(Call *call, size_t index, int64_t *value);
bool arg_int_or(Call *call, size_t index, int64_t *value, const char *error);
/* Out of range and with no `error`: "ERR value is out of range, value must between ...". */
bool arg_int_within(Call *call, size_t index, int64_t least, int64_t most, int64_t *value,
                    const char *error);
/* 0 or more: "ERR value is out of range, must be positive" */
bool arg_count(Call *call, size_t index, int64_t *value);
/* An integer that fits in 32 bits. */
bool arg_int32(Call *call, size_t index, int64_t *value, const char *error);
/* A database's number, with the errors of SELECT and its kin since 6.2. */
bool arg_database(Call *call, size_t index, uint8_t *db);
/* "ERR value is not a valid float" */
bool arg_double(Call *call, size_t index, double *value, const char *error);
bool arg_long_double(Call *call, size_t index, long double *value, const char *error);
