/* The whole window as a picture, for recordings. */
#pragma once

#include "lab/show/compose.h"

/* Fills the picture with what the window shows at that beat: keys, stage, caption, timeline and
 * console. It is a FramePainter (lab/export/record.h), and chooses its own unit. */
void ui_paint_window(Picture *picture, const Look *look, const Show *show, size_t beat,
                     FrameOptions options);
