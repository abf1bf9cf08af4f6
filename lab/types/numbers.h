/* Numbers as text, read and printed as each version of Redis does. */
#pragma once

#include "structures/support/buffer.h"
#include "structures/traits.h"

/* No spaces, no NaN, nothing out of range. */
bool parse_int(const Traits *traits, Bytes text, int64_t *value);
bool parse_double(const Traits *traits, Bytes text, double *value);
bool parse_long_double(const Traits *traits, Bytes text, long double *value);

enum { DOUBLE_DIGITS = 32 };

/* As a reply gives a score. */
Bytes format_double(double number, char digits[DOUBLE_DIGITS]);
/* As INCRBYFLOAT stores a finite number: 17 decimals, less the zeros at the end. */
void format_long_double(const Traits *traits, long double number, Buffer *out);
