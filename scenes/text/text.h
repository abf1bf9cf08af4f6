/* UTF-8, and how numbers and the user's bytes are written for people. */
#pragma once

#include "structures/support/buffer.h"

enum { REPLACEMENT_CHARACTER = 0xfffd };

/* Decodes the character at `*at` and steps past it. A bad byte is one REPLACEMENT_CHARACTER. */
uint32_t utf8_next(const char *text, size_t length, size_t *at);
/* The start of the character before `at`. */
size_t utf8_previous(const char *text, size_t at);
void utf8_add(Buffer *out, uint32_t code_point);
bool utf8_is_valid(Bytes bytes);
/* Chinese characters and full-width forms: twice as wide as a letter. */
bool is_wide_character(uint32_t code_point);

/* 1234567 as "1,234,567". */
void text_add_number(Buffer *out, int64_t number);
/* 1536 as "1,536 B"; from 100,000 on in three digits, as "61.4 MiB". */
void text_add_size(Buffer *out, uint64_t bytes);
/* In double quotes, as valid UTF-8: printable characters as they are, other bytes escaped.
 * Past `limit` characters it ends in "…". */
void text_add_quoted(Buffer *out, Bytes bytes, size_t limit);
/* The same without the quotes. */
void text_add_readable(Buffer *out, Bytes bytes, size_t limit);
