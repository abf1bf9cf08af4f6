/* Telling the user: notes that stay in the console, and toasts that pass. */
#pragma once

#include "lab/ui/state.h"

Saying saying_of(const Ui *ui, const char *key, Args args);
void saying_free(Saying *saying);

/* Adds a note after the command on show, and takes `text` over. `line` may be NULL. */
void note_add(Ui *ui, const char *line, Saying text, Tone tone);
/* Adds the message as a note; and shows it as a toast where the console would not be noticed. */
void notify(Ui *ui, Tone tone, const char *key, Args args);
/* A note for each line of `text`, which is in English. */
void notify_lines(Ui *ui, Tone tone, Buffer *text);
void toast(Ui *ui, Tone tone, const char *key, Args args);
void toast_advance(Ui *ui, float seconds);

/* Moves the notes that followed turns which were taken back. */
void notes_after_undo(Place *place);
void notes_free(Place *place);
