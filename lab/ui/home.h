/* What the start screen offers. */
#pragma once

#include "lab/ui/state.h"

/* Suggestion N, from 1, is the message ui.try.N, with its commands in ui.try.N.commands. */
enum { SUGGESTION_COUNT = 5 };

/* Reads the titles of the built-in lessons, once. */
void home_load(Ui *ui);
void home_free(Ui *ui);
void home_open_lesson(Ui *ui, size_t index);
const char *home_commands(const Ui *ui, size_t number);
/* Marks the next lesson or the one before, for Enter to open. */
void home_mark(Ui *ui, int64_t direction);
