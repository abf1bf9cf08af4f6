/* The whole window as a picture, for recordings. */
#pragma once

#include "lab/show/compose.h"

/* Fills the picture with what the window shows at that beat: keys, stage, caption, timeline and
 * console. It takes what compose_frame takes, but chooses its own unit. */
void compose_window(Picture *picture, const Look *look, const Show *show, size_t beat,
                    const Viewing *viewing, FrameOptions options);
