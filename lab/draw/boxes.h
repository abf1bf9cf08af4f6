/* Rounded boxes and their solid outlines. Edges fall on whole pixels, which keeps them crisp and
 * lets all boxes of one style share the masks of their corners. */
#pragma once

#include "lab/draw/surface.h"
#include "scenes/picture/picture.h"

typedef struct Corners Corners;

Corners *corners_new(void);
void corners_free(Corners *corners);

/* The pixels nearest to a rectangle. */
PixelRect snap_rect(Rect rect);
/* Paints the fill, and the outline unless it is dashed. */
void box_paint(Corners *corners, const Surface *surface, const Item *box);
/* Whether it hides all that lies under `area`. */
bool box_hides(const Item *box, PixelRect area);
