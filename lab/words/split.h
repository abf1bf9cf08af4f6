/* Splits a command line as redis-cli does, and expands the shorthands "a"*250 and m{1..70}. */
#pragma once

#include "structures/support/buffer.h"

enum { COMMAND_MAX_BYTES = 64 << 20, COMMAND_MAX_ARGUMENTS = 1 << 20 };
/* The longest line: the most bytes, with room for the spaces and quotes around them. */
enum { COMMAND_MAX_LINE = COMMAND_MAX_BYTES + 4 * COMMAND_MAX_ARGUMENTS };

/* `Words w = {0}` is empty, and can be used for one line after another.
 * A terminator follows each word. */
typedef struct {
    Bytes *items;
    size_t count, capacity;
    Buffer storage;
} Words;

/* On failure adds the cause and the column, in English, to `error`. The limits are checked before
 * anything is expanded. */
bool split_line(Bytes line, Words *words, Buffer *error);
/* The same with no shorthands, as Redis splits an inline request. */
bool split_plain_line(Bytes line, Words *words, Buffer *error);
void words_free(Words *words);
/* Adds a line that split_line reads back as exactly these words. */
void join_words(const Bytes *words, size_t count, Buffer *line);
