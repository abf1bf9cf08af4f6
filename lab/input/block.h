/* Reads the commands and written replies in a run of lines: a plain file, a code block, or the
 * text between code blocks. */
#pragma once

#include "lab/input/outlet.h"

typedef enum {
    LINE_BLANK,
    LINE_COMMENT,
    LINE_SHELL,
    LINE_PROMPT, /* its text is the command */
    LINE_TEXT    /* a reply, a bare command, or something else */
} LineKind;

typedef struct {
    LineKind kind;
    Bytes text; /* without its margin and markup; good until the next line is read */
    bool numbered;
} Line;

/* Set the first members, and leave the others zero. */
typedef struct {
    Outlet *outlet;
    bool bare;     /* the lines have no prompt, and each is a command */
    bool in_prose; /* Markdown outside code, where escapes apply and > is a quote mark */
    bool narrates; /* sentences between the commands are narration, and comments are chapters */
    bool hidden;

    Buffer prompt;        /* the name in the last prompt */
    unsigned bare_quotes; /* or if that was only a >, how many there were */
    unsigned markup;      /* found around that prompt, and so expected in the reply */
    bool numbered;        /* that line had a number */
    uint64_t next_number; /* if the number ran into the prompt's own digits, the one to expect */
    bool inner_spaces;
    bool after_blank;
    Part command; /* waiting for its reply, if `text` is set */
    Buffer reply, uncoloured, unmarked, cleaned;
} Block;

/* Tells what a line is, and does no more: for finding out what kind of block this is. */
Line block_classify(Block *block, Bytes raw);
/* Whether a line could be a command in a code block with no prompt. */
bool line_is_bare_command(Line line);

void block_read(Block *block, uint32_t number, Bytes raw);
/* Sends the last command on, with the reply so far. */
void block_end_reply(Block *block);
/* Ends the reply too. */
void block_close(Block *block);
