/* Pixels, and the two ways of painting them: fill a rectangle, or blend through a mask. */
#pragma once

#include "scenes/picture/theme.h"

#include <stddef.h>

typedef struct {
    int32_t x, y, w, h;
} PixelRect;

static inline int32_t smaller(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static inline int32_t larger(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static inline bool pixel_rect_is_empty(PixelRect r) {
    return r.w <= 0 || r.h <= 0;
}

static inline PixelRect pixel_rect_intersect(PixelRect a, PixelRect b) {
    int32_t x = larger(a.x, b.x);
    int32_t y = larger(a.y, b.y);
    return (PixelRect){x, y, smaller(a.x + a.w, b.x + b.w) - x, smaller(a.y + a.h, b.y + b.h) - y};
}

/* Rounds halves up. Anything absurd, or no number at all, lands far outside every picture. */
static inline int32_t nearest_pixel(float value) {
    const float far = 0x1p28F;
    float raised = value > far ? far : value > -far ? value + 0.5F : -far;
    int32_t whole = (int32_t)raised;
    return whole - ((float)whole > raised);
}

/* Pixels are read and written this many at a time, so that a row is touched a little past the
 * clip, though never changed there. The memory of a surface or mask has that much to spare. */
enum { PIXEL_GROUP = 4 };

typedef struct {
    uint32_t *pixels; /* 0xAARRGGBB with premultiplied alpha */
    int32_t stride;
    PixelRect clip; /* within the pixels */
} Surface;

/* How much of each pixel a shape covers, from 0 to 255. */
typedef struct {
    uint8_t *coverage;
    int32_t width, height, stride;
} Mask;

/* All zeros. The caller frees its coverage. */
Mask mask_new(int32_t width, int32_t height);
Mask mask_part(Mask mask, PixelRect part);

/* Makes all of the clip transparent. */
void surface_clear(const Surface *surface);
void surface_fill(const Surface *surface, PixelRect rect, Color color);
/* With the mask's top left corner at x, y. */
void surface_blend(const Surface *surface, Mask mask, int32_t x, int32_t y, Color color);
