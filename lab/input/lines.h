/* The lines of a file in UTF-8, whatever its encoding and line ends. They can be read many times,
 * and only one of them is in memory at a time. */
#pragma once

#include "structures/support/buffer.h"

typedef struct Lines Lines;

/* `path` may be "-". `encoding` may be NULL. NULL with the cause in `error`. */
Lines *lines_open(const char *path, const char *encoding, Buffer *error);
/* The same for text in memory, which must outlive them. */
Lines *lines_of(const char *name, Bytes text, const char *encoding, Buffer *error);
void lines_close(Lines *lines);

/* The encoding that was assumed, or NULL if it was no guess. */
const char *lines_guess(const Lines *lines);
void lines_rewind(Lines *lines);
/* The next line without its end, good until the next call. One that is far too long for a command
 * is cut, but stays too long. */
bool lines_next(Lines *lines, Bytes *line);
