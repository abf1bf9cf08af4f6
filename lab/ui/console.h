/* What the console does with the lines that it is given. */
#pragma once

#include "lab/ui/state.h"

/* Enter: runs the line being typed, and plays its steps. */
void console_submit(Ui *ui);
/* Runs commands, one a line, and plays them from the first. */
void console_run_lines(Ui *ui, const char *lines);
/* Takes the last command back. `typed` is the line that asked for it, or NULL. */
void console_undo(Ui *ui, const char *typed);
/* One line goes to the caret. Of several, the commands are run; all is cleaned up as notes are. */
void console_paste(Ui *ui, const char *text);
/* Puts the selected text on the clipboard, or else the command on show and its reply. */
void console_copy(Ui *ui);
