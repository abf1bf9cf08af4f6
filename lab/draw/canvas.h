/* Turns pictures into pixels, anti-aliased, with no GPU. It redraws only what changed. */
#pragma once

#include "lab/draw/fonts.h"

typedef struct Canvas Canvas;

/* The parts that the last canvas_draw changed. Good until the next. They do not overlap, and their
 * edges are even numbers, unless they are the canvas's own. */
typedef struct {
    const PixelRect *rects;
    size_t count;
} Damage;

Canvas *canvas_new(Fonts *fonts, int32_t width, int32_t height);
void canvas_free(Canvas *canvas);
/* The pixels are then exactly what a new canvas would get from this picture. */
Damage canvas_draw(Canvas *canvas, const Picture *picture);
/* 0xAARRGGBB with premultiplied alpha, row after row. */
const uint32_t *canvas_pixels(const Canvas *canvas);
int32_t canvas_width(const Canvas *canvas);
int32_t canvas_height(const Canvas *canvas);
