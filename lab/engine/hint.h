/* A command's hint, as in "key [NX|XX] [EX seconds] value [value ...]", less what has been typed.
 */
#pragma once

#include "structures/support/buffer.h"

enum { HINT_MOST_PARTS = 16 };

typedef struct {
    Bytes parts[HINT_MOST_PARTS]; /* words, and whole brackets; empty once used up */
    size_t count;
    size_t next;
    size_t owed; /* arguments that still belong to the part last matched */
} Hint;

Hint hint_start(const char *text);
/* Uses up what one more argument stands for. */
void hint_take(Hint *hint, Bytes argument);
void hint_add_rest(const Hint *hint, Buffer *out);
