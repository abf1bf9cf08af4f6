/* The icon is drawn from the rounded rectangles of assets/icon/ziplab.svg. */
#include "lab/window/icon.h"

#include "assets/assets.h"
#include "lab/draw/canvas.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

enum { SVG_SIZE = 128 };

static long attribute(const char *element, const char *opening, int base) {
    const char *found = strstr(element, opening);
    return found ? strtol(found + strlen(opening), NULL, base) : 0;
}

static void add_rectangle(Picture *picture, const char *element, float scale) {
    static const char *const NAMES[] = {" x=\"", " y=\"", " width=\"", " height=\"", " rx=\""};
    float n[COUNT_OF(NAMES)];
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        n[i] = (float)attribute(element, NAMES[i], 10) * scale;
    long rgb = attribute(element, " fill=\"#", 16);
    picture_fill(picture, NO_ID, (Rect){n[0], n[1], n[2], n[3]},
                 (Color){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb, 255}, n[4]);
}

static uint32_t straighten(uint32_t pixel) {
    uint32_t alpha = pixel >> 24, straight = alpha << 24;
    for (unsigned shift = 0; alpha > 0 && shift < 24; shift += 8)
        straight |= (pixel >> shift & 0xff) * 255 / alpha << shift;
    return straight;
}

uint32_t *icon_pixels(Fonts *fonts, int32_t size) {
    Picture picture = {0};
    picture_reset(&picture, (float)size, (float)size, fonts_measure(fonts));
    const char *svg = asset_find("icon/ziplab.svg")->data;
    for (const char *at = strstr(svg, "<rect"); at; at = strstr(at + 1, "<rect"))
        add_rectangle(&picture, at, (float)size / SVG_SIZE);
    Canvas *canvas = canvas_new(fonts, size, size);
    canvas_draw(canvas, &picture);
    size_t count = (size_t)size * (size_t)size;
    uint32_t *pixels = checked_calloc(count, sizeof *pixels);
    for (size_t i = 0; i < count; i++)
        pixels[i] = straighten(canvas_pixels(canvas)[i]);
    canvas_free(canvas);
    picture_free(&picture);
    return pixels;
}
