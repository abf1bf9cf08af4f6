/* A glyph as a mask, and how a large one becomes a small one. */
#pragma once

#include "lab/draw/surface.h"

/* A mask, and where its top left corner lies from the pen. Its owner frees the coverage. */
typedef struct {
    Mask mask;
    int32_t left, top;
} Sprite;

/* A copy with no empty rows or columns around it, grown by `growth` pixels each way. */
Sprite sprite_trim(Sprite sprite, int32_t growth);
/* A trimmed sprite, scaled by at most 1 and then moved right by `shift`. Each pixel is the mean of
 * the area that it covers. */
Sprite sprite_shrink(Sprite large, float scale, float shift);
