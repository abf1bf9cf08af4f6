/* Text of several lines, broken at spaces, at \n, and between Chinese characters by Chinese rules:
 * no line starts with closing punctuation or ends with opening punctuation. */
#pragma once

#include "scenes/picture/picture.h"

#define LINE_PITCH 1.36F

/* How many bytes of `text` go on its first line; `*next` is where the second starts. */
size_t paragraph_break(const Picture *picture, TextStyle style, const char *text, float width,
                       size_t *next);
float paragraph_height(const Picture *picture, TextStyle style, const char *text, float width);
/* About the least width, up to `width`, at which the text takes no more lines. */
float paragraph_balance(const Picture *picture, TextStyle style, const char *text, float width);
/* For text of two lines: where to end the first so that it ends a clause, and the two are most
 * nearly equal. 0 if there is no such place. */
size_t paragraph_clause_break(const Picture *picture, TextStyle style, const char *text,
                              float width);
/* The largest size from `style.size` down to `smallest` at which the text fits `box`. */
float paragraph_fit(const Picture *picture, TextStyle style, const char *text, Rect box,
                    float smallest);
/* Draws from the top of `box`, ending in "…" if the box is too low. Returns the height used. */
float paragraph_draw(Picture *picture, ItemId id, Rect box, TextStyle style, const char *text);
