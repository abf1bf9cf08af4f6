/* Finds out how a file's text is encoded, and turns it into UTF-8. */
#pragma once

#include "structures/support/buffer.h"

#include <stdio.h>

/* Takes `file` over, and returns one with the same text in UTF-8: itself, or a temporary file.
 * With `encoding` NULL it is detected; if that is a guess, `*guess` is set to its name. NULL, with
 * the cause in `error`, for what is not text. `name` is for that message. */
FILE *decode_file(FILE *file, const char *name, const char *encoding, const char **guess,
                  Buffer *error);

/* Whether a file that starts with these bytes cannot be text, in any encoding. */
bool starts_as_binary(Bytes start);
