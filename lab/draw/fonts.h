/* Fonts, found through fontconfig and rendered by SDL2_ttf, with a fallback for each character. */
#pragma once

#include "scenes/picture/picture.h"

typedef struct Fonts Fonts;

/* Needs no display. NULL, with what to install in `error`, if there is no usable font. */
Fonts *fonts_open(Buffer *error);
void fonts_close(Fonts *fonts);
Measure fonts_measure(Fonts *fonts);
