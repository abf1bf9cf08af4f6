/* Undoes what a word processor does to a command or a reply, and drops the comment after it. */
#pragma once

#include "structures/support/buffer.h"

/* What had to be assumed. */
typedef enum {
    GUESS_QUOTES = 1,  /* “ ” or ‘ ’ around an argument were quotes */
    GUESS_SPACES = 2,  /* a no-break or full-width space was a space */
    GUESS_DASHES = 4,  /* – before a digit was a minus sign */
    GUESS_ENTITIES = 8 /* &quot; was a quote, though the prompt was not escaped */
} Guess;

/* Whether no plain space parts the words: all were replaced, and so those inside quotes too. */
bool all_spaces_are_typographic(Bytes command);

/* Adds the line to `out` as it would be typed, and returns the guesses made. What stands inside
 * quotes is data and stays, but for its spaces if `inner_spaces` is set. */
unsigned add_as_typed(Bytes line, bool inner_spaces, Buffer *out);
