/* Curves, arrows, triangles and dashed outlines. The pieces of one shape gather their coverage in
 * a mask and are blended once, so that a faint line has no darker joints. */
#pragma once

#include "lab/draw/surface.h"
#include "scenes/picture/picture.h"

/* In line widths, between the middles of a dash's round ends, and from one dash to the next. */
#define DASH_LENGTH 2.0F
#define DASH_PERIOD 5.5F

typedef struct Pen Pen;

/* For surfaces whose clip is at most this large. */
Pen *pen_new(int32_t width, int32_t height);
void pen_free(Pen *pen);

void pen_paint_curve(Pen *pen, const Surface *surface, const Item *curve);
void pen_paint_triangle(Pen *pen, const Surface *surface, const Item *triangle);
void pen_paint_dashed_outline(Pen *pen, const Surface *surface, const Item *box);
