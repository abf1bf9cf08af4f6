/* Undoes what web pages, Markdown editors and terminals add to a line. */
#pragma once

#include "structures/support/buffer.h"

typedef enum {
    MARKUP_ENTITIES = 1,    /* &gt; &quot; &#39; */
    MARKUP_TAGS = 2,        /* <code> <span class="x"> <br> */
    MARKUP_ESCAPES = 4,     /* \> \_ \*, and `backticks` or **stars** around the whole line */
    MARKUP_BACKSLASHES = 8, /* \\ for \ */
} Markup;

/* The kinds that a line may hold, judged by its prompt and its first character. */
unsigned markup_suspected(Bytes line);
/* Whether an argument opens with an entity for a quote or a space. */
bool has_entity_delimiters(Bytes command);
/* Sets `out` to the line without those kinds of markup, and returns it. */
Bytes markup_undo(Bytes line, unsigned kinds, Buffer *out);
/* The line without a terminal's colour codes. `out` may be used to hold it. */
Bytes drop_colour_codes(Bytes line, Buffer *out);
