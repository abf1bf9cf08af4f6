/* Tab: names of commands, their options, and keys. */
#pragma once

#include "lab/ui/state.h"

/* Completes the word before the caret as far as it is certain. Pressed again, it goes through the
 * words on offer, forward or back. */
void completion_press(Ui *ui, bool forward);
/* Adds what stands greyed after the line: the rest of a name, or the arguments still to come. */
void completion_hint(const Ui *ui, Buffer *hint);
