/* Text that is marked in the console's scrollback, to be copied. */
#pragma once

#include "lab/ui/state.h"

/* One click begins a selection at the point, two mark the word there, and three the row. */
void selection_begin(Ui *ui, Point at, uint8_t clicks);
/* Past the top or the bottom of the scrollback, this scrolls it. */
void selection_extend(Ui *ui, Point to);
bool selection_is_empty(const Ui *ui);
/* The marked bytes of a row that reads `text`. */
Stretch selection_in_row(const Ui *ui, size_t row, const char *text);
/* Rows that were broken to fit the window are joined again. */
void selection_add_text(const Ui *ui, Buffer *out);
