/* The line being typed, and the lines typed before it. */
#pragma once

#include "lab/ui/input.h"
#include "structures/support/buffer.h"

enum { HISTORY_LIMIT = 1000 };

/* Bytes of a text, from `first` to before `end`. */
typedef struct {
    size_t first, end;
} Stretch;

/* The word at this place, without any quotes around it. */
Stretch word_around(const char *text, size_t at);

/* `Editor e = {0}` is empty. */
typedef struct {
    Buffer line;
    size_t caret; /* in bytes, always between two characters */
    bool marking; /* the text between `anchor` and the caret is selected */
    size_t anchor;
    Buffer composition; /* what an input method has so far; it stands at the caret */

    char *history[HISTORY_LIMIT]; /* the oldest first */
    size_t history_count;
    size_t recalled; /* how far back the line is from; 0 for a new one */
    Buffer draft;    /* the new line, while an old one is on show */
} Editor;

void editor_free(Editor *editor);
void editor_set(Editor *editor, const char *text);
/* Replaces the bytes from `from` to the caret. Control characters become spaces. */
void editor_replace(Editor *editor, size_t from, const char *text);
/* The same in place of the selection, or else at the caret. */
void editor_insert(Editor *editor, const char *text);
/* Moves the caret. With `marking`, what it passes over is selected. */
void editor_move(Editor *editor, size_t to, bool marking);
/* Empty, at the caret, if nothing is selected. */
Stretch editor_selection(const Editor *editor);
/* Moves, selects, deletes or recalls as a shell does. False if the key means nothing here. */
bool editor_key(Editor *editor, uint32_t key, uint8_t held);
/* Adds a line to the history, unless it repeats the last. Returns whether it did. */
bool editor_remember(Editor *editor, const char *line);
