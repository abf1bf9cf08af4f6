/* The rows of the console above the line being typed. They follow the timeline: they end with the
 * command on show, and a lesson's reply appears only with that command's last step. */
#pragma once

#include "lab/ui/state.h"

typedef struct {
    size_t text, aside; /* in `texts`. The aside, if not empty, stands in the right half. */
    Tone tone;
    bool is_command;
    bool runs_on;  /* its line was too long, and goes on in the row below */
    bool current;  /* it belongs to the command on show, or came after it */
    Request click; /* on the row; if it has an aside, on that */
} Row;

typedef struct {
    Row *rows; /* the lowest first */
    size_t count, capacity;
    Buffer texts;
} Scrollback;

/* At least `wanted` rows, if there are so many, of `columns` letters each. */
Scrollback scrollback_read(const Ui *ui, size_t wanted, size_t columns);
void scrollback_free(Scrollback *scrollback);
void scrollback_scroll(Ui *ui, int64_t rows_back);

/* If the turn's written reply is wrong, adds it, and the versions in which it would be right. */
void scrollback_add_written(const Ui *ui, const Turn *turn, Buffer *out);
