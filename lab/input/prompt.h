/* What the start of a line tells: line numbers, quote marks, prompts. */
#pragma once

#include "structures/support/buffer.h"

/* A line without what stands in its margin. */
typedef struct {
    Bytes text;
    bool numbered;   /* there was a line number */
    unsigned quotes; /* how many > marks there were */
} Margin;

/* Drops indents, line numbers, bullets and > marks. */
Margin strip_margin(Bytes line);
/* Drops a line number, as in "12. " or "12 | ", keeping the indent after it. */
bool take_line_number(Bytes *line);

typedef struct {
    Bytes name;    /* before the > */
    Bytes command; /* after it; may be empty */
} Prompt;

/* Finds the prompt that a line starts with. A name like an address is a prompt whatever follows it.
 * Any other, as in "db1>", is one only before a Redis command, or if it equals `known`. */
bool find_prompt(Bytes line, Bytes known, Prompt *prompt);

bool starts_with_command(Bytes line);
/* With ", ( or 1) */
bool starts_as_reply(Bytes line);
/* As in "$ ls" or "[root@host ~]# redis-cli". */
bool is_shell_line(Bytes line);
bool is_fence(Bytes line);
bool ends_as_chinese_sentence(Bytes line);
/* Whether it reads as a sentence rather than as a command, a reply or code. */
bool is_sentence(Bytes line);
