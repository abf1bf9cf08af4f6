/* Where the panels stand. Lengths are in units: pixels of a 1920x1080 window at normal zoom. */
#pragma once

#include "lab/ui/state.h"

enum {
    MARGIN = 24,
    STAGE_MARGIN = 36,
    CONSOLE_PITCH = 32,
    CONSOLE_PADDING = 10,
    CONSOLE_TEXT = 22,
    SIDE_HEADING = 50,
    SIDE_FOOT = 290 /* the counters and the server's controls */
};

Layout layout_of(const Ui *ui);
/* On the start screen the console belongs to the user's own lab, and may have nothing to show. */
bool console_is_bare(const Ui *ui);
/* The console's rows, with the one being typed; and the letters that fit one. */
size_t console_rows(const Ui *ui);
size_t console_columns(const Ui *ui);
/* In pixels. */
float console_text_width(const Ui *ui, const char *text, size_t length);
/* The rows above the one being typed. */
Rect scrollback_area(const Ui *ui);
