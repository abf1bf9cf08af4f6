/* Small steps through a run of text. */
#pragma once

#include "structures/support/buffer.h"

/* ASCII white space, in any locale. */
static inline bool scan_is_space(uint8_t byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline Bytes scan_after(Bytes text, size_t count) {
    return (Bytes){text.data + count, text.length - count};
}

bool scan_has(Bytes text, char byte);
/* Where `part` first stands, or the text's length. */
size_t scan_find(Bytes text, const char *part);
bool scan_contains(Bytes text, const char *part);
bool scan_starts(Bytes text, const char *prefix);
bool scan_ends(Bytes text, const char *suffix);
/* Each drops the prefix or the suffix, if it is there. */
bool scan_take(Bytes *text, const char *prefix);
bool scan_take_end(Bytes *text, const char *suffix);

/* These take a list that ends in NULL. scan_is_one_of ignores letter case. */
bool scan_take_any(Bytes *text, const char *const *prefixes);
bool scan_ends_in_any(Bytes text, const char *const *suffixes);
bool scan_is_one_of(Bytes word, const char *const *words);
#define ANY_OF(...) ((const char *const[]){__VA_ARGS__, NULL})

/* How many digits the text starts with, and their value, which stops rising at UINT64_MAX. */
size_t scan_digits(Bytes text);
uint64_t scan_number(Bytes text);

/* The bytes in the space that the text starts with, or 0. Typographic spaces count here, and in
 * the calls below, and so do those of no width. */
size_t scan_space(Bytes text);
Bytes scan_trim(Bytes text);
/* Takes the first word off, and the spaces around it. */
Bytes scan_word(Bytes *text);
/* Takes the first line off, and its "\n". */
Bytes scan_line(Bytes *text);

/* The column of an offset, in characters from 1. */
size_t scan_column(Bytes line, size_t offset);
/* A copy as a C string, which the caller frees. */
char *scan_copy(Bytes text);
/* The two arguments that "%.*s" takes. */
#define SCAN_PRINT(text) (int)(text).length, (const char *)(text).data
