/* Markdown as a row of leaves: the blocks that hold text rather than other blocks. */
#pragma once

#include "structures/support/buffer.h"

typedef enum { LEAF_PARAGRAPH, LEAF_HEADING, LEAF_TASK, LEAF_CODE, LEAF_HTML, LEAF_CELL } LeafKind;

/* What it points to is good during the call alone. */
typedef struct {
    LeafKind kind;
    Bytes lines; /* as they stand in the file, with their margins */
    uint32_t first_line, last_line;
    unsigned quotes; /* how many block quotes it lies in */
    unsigned level;  /* of a heading */
    bool checked;    /* a task */
    Bytes info;      /* what follows a code block's opening fence */

    Bytes text;    /* as it reads, on one line; empty for code and HTML */
    size_t label;  /* the length of the bold words that open the text, or 0 */
    Bytes code;    /* its first `code span` */
    Bytes comment; /* the inline HTML in it */
} Leaf;

/* Calls `visit` for each leaf until that returns false. `text` ends its lines in "\n", and its
 * first has the number `first_line`. */
void markdown_walk(Bytes text, uint32_t first_line, bool (*visit)(void *user, const Leaf *leaf),
                   void *user);
