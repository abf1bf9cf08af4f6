/* The stage's pictures: drawn once for each change, and blended while things move. */
#pragma once

#include "lab/ui/state.h"

/* Moves from what is on the stage to what the state now says, in `seconds`; 0 jumps. */
void motion_start(Ui *ui, float seconds, bool backwards);
/* Draws both ends again without disturbing the motion: for a new language, theme or size. */
void motion_restyle(Ui *ui);
void motion_advance(Ui *ui, float seconds);
bool motion_at_rest(const Ui *ui);
/* The stage as it looks now; in presenter mode, the whole frame. */
const Picture *motion_picture(Ui *ui);
void motion_free(Motion *motion);

Look ui_look(const Ui *ui);
