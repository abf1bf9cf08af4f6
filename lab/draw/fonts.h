/* Fonts, with a fallback for each character, and a cache of their glyphs as masks.
 * There is no hinting, kerning or ligature, so a text's width is proportional to its size. */
#pragma once

#include "lab/draw/surface.h"
#include "scenes/picture/picture.h"

typedef struct Fonts Fonts;

/* Needs no display. NULL, with what to install in `error`, if there is no usable font. */
Fonts *fonts_open(Buffer *error);
void fonts_close(Fonts *fonts);
Measure fonts_measure(Fonts *fonts);
/* False, with what to install in `error`, if no font has Chinese characters. */
bool fonts_have_chinese(Fonts *fonts, Buffer *error);

/* Paints a text item. Its baseline starts on a whole pixel, so that the letters
 * keep their shapes while the line moves. */
void fonts_paint(Fonts *fonts, const Surface *surface, const Item *item, const char *text);
