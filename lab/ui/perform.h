/* From input to action. */
#pragma once

#include "lab/ui/state.h"

/* Does what a key or a control asks for. */
void perform(Ui *ui, Request request);
/* Saves a setting that has been changed, and draws all again. */
void setting_changed(Ui *ui, Setting which);

void keyboard_input(Ui *ui, const Input *input);
void pointer_input(Ui *ui, const Input *input);
PointerShape pointer_shape(const Ui *ui);
/* The beat that the pointer is over, on the timeline. */
size_t pointer_beat(const Ui *ui, Rect scrubber);
