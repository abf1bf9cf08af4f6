/* Draws everything but the stage. */
#pragma once

#include "lab/ui/state.h"

/* All that changes only with the state: panels, caption, start screen, menus, help. */
void paint_panels(Picture *picture, const Ui *ui);
/* Over a finished frame: the answer to what the pointer is on. */
void paint_pointing(Picture *frame, const Ui *ui);
void paint_busy(Picture *picture, const Ui *ui, uint64_t done, uint64_t total);

static inline ItemId caret_id(void) {
    return item_id("caret", 0, 0);
}
