#include "lab/draw/boxes.h"

#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>

enum { SLOT_COUNT = 509, STEPS_PER_PIXEL = 4, LARGEST_RADIUS = 256 };

/* The four corners of a box, pushed together into a square. Lengths are in steps. */
typedef struct {
    int32_t radius, width;
    Mask fill, outline;
} CornerSet;

struct Corners {
    CornerSet slots[SLOT_COUNT];
};

Corners *corners_new(void) {
    return checked_calloc(1, sizeof(Corners));
}

void corners_free(Corners *corners) {
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        free(corners->slots[i].fill.coverage);
        free(corners->slots[i].outline.coverage);
    }
    free(corners);
}

PixelRect snap_rect(Rect rect) {
    int32_t x = nearest_pixel(rect.x);
    int32_t y = nearest_pixel(rect.y);
    return (PixelRect){x, y, nearest_pixel(rect_right(rect)) - x,
                       nearest_pixel(rect_bottom(rect)) - y};
}

static int32_t whole_pixels(int32_t steps) {
    return (steps + STEPS_PER_PIXEL - 1) / STEPS_PER_PIXEL;
}

/* How far the point lies inside a top left corner at the origin. */
static float depth_in_corner(float x, float y, float radius) {
    if (x >= radius || y >= radius)
        return x < y ? x : y;
    return radius - sqrtf((radius - x) * (radius - x) + (radius - y) * (radius - y));
}

static void set_mirrored(Mask mask, int32_t x, int32_t y, float covered) {
    uint8_t value = (uint8_t)nearest_pixel(covered * 255);
    uint8_t *upper = mask.coverage + (ptrdiff_t)y * mask.stride;
    uint8_t *lower = mask.coverage + (ptrdiff_t)(mask.height - 1 - y) * mask.stride;
    upper[x] = upper[mask.width - 1 - x] = lower[x] = lower[mask.width - 1 - x] = value;
}

static const CornerSet *corner_set(Corners *corners, int32_t radius, int32_t width) {
    CornerSet *set = &corners->slots[(radius * 17 + width) % SLOT_COUNT];
    if (set->fill.coverage && set->radius == radius && set->width == width)
        return set;
    free(set->fill.coverage);
    free(set->outline.coverage);
    int32_t side = whole_pixels(larger(radius, width));
    *set = (CornerSet){radius, width, mask_new(2 * side, 2 * side), mask_new(2 * side, 2 * side)};
    for (int32_t y = 0; y < side; y++)
        for (int32_t x = 0; x < side; x++) {
            float depth =
                depth_in_corner((float)x + 0.5F, (float)y + 0.5F, (float)radius / STEPS_PER_PIXEL);
            float outer = clamp(depth + 0.5F, 0, 1);
            float inner = clamp(depth + 0.5F - (float)width / STEPS_PER_PIXEL, 0, 1);
            set_mirrored(set->fill, x, y, outer);
            set_mirrored(set->outline, x, y, outer - inner);
        }
    return set;
}

static void paint_corners(const Surface *surface, PixelRect rect, Mask square, Color color) {
    int32_t side = square.width / 2;
    for (int32_t row = 0; row < 2; row++)
        for (int32_t column = 0; column < 2; column++)
            surface_blend(surface,
                          mask_part(square, (PixelRect){column * side, row * side, side, side}),
                          rect.x + column * (rect.w - side), rect.y + row * (rect.h - side), color);
}

static void paint_inside(const Surface *surface, PixelRect rect, int32_t side, Color color) {
    int32_t between = rect.w - 2 * side;
    surface_fill(surface, (PixelRect){rect.x + side, rect.y, between, side}, color);
    surface_fill(surface, (PixelRect){rect.x, rect.y + side, rect.w, rect.h - 2 * side}, color);
    surface_fill(surface, (PixelRect){rect.x + side, rect.y + rect.h - side, between, side}, color);
}

/* The four straight stretches between the corners, from `depth` inside the edge. */
static void paint_sides(const Surface *surface, PixelRect rect, int32_t side, int32_t depth,
                        int32_t thickness, Color color) {
    PixelRect across = {rect.x + side, rect.y + depth, rect.w - 2 * side, thickness};
    PixelRect down = {rect.x + depth, rect.y + side, thickness, rect.h - 2 * side};
    surface_fill(surface, across, color);
    surface_fill(surface, down, color);
    across.y = rect.y + rect.h - depth - thickness;
    down.x = rect.x + rect.w - depth - thickness;
    surface_fill(surface, across, color);
    surface_fill(surface, down, color);
}

/* What is thinner than a pixel takes one, and is that much fainter. */
static void paint_sliver(const Surface *surface, const Item *box) {
    Rect rect = box->rect;
    Color color = box->stroke.a > 0 && box->width > 0 ? box->stroke : box->fill;
    color.a = (uint8_t)((float)color.a * fminf(rect.w, 1) * fminf(rect.h, 1));
    PixelRect pixels = snap_rect(rect);
    if (pixels.w < 1 || rect.w < 1)
        pixels = (PixelRect){nearest_pixel(rect_center(rect).x - 0.5F), pixels.y, 1, pixels.h};
    if (pixels.h < 1 || rect.h < 1)
        pixels = (PixelRect){pixels.x, nearest_pixel(rect_center(rect).y - 0.5F), pixels.w, 1};
    surface_fill(surface, pixels, color);
}

void box_paint(Corners *corners, const Surface *surface, const Item *box) {
    if (!(box->rect.w > 0 && box->rect.h > 0))
        return;
    PixelRect rect = snap_rect(box->rect);
    if (rect.w < 2 || rect.h < 2) {
        paint_sliver(surface, box);
        return;
    }
    int32_t most = smaller(smaller(rect.w, rect.h) / 2, LARGEST_RADIUS) * STEPS_PER_PIXEL;
    int32_t radius = larger(0, smaller(nearest_pixel(box->radius * STEPS_PER_PIXEL), most));
    int32_t width = larger(0, smaller(nearest_pixel(box->width * STEPS_PER_PIXEL), most));
    if (box->dashed || box->stroke.a == 0)
        width = 0;
    const CornerSet *set = corner_set(corners, radius, width);
    int32_t side = set->fill.width / 2;
    paint_inside(surface, rect, side, box->fill);
    paint_corners(surface, rect, set->fill, box->fill);
    if (width == 0)
        return;
    Color rim = box->stroke;
    rim.a = (uint8_t)(rim.a * (width % STEPS_PER_PIXEL) / STEPS_PER_PIXEL);
    paint_corners(surface, rect, set->outline, box->stroke);
    paint_sides(surface, rect, side, 0, width / STEPS_PER_PIXEL, box->stroke);
    paint_sides(surface, rect, side, width / STEPS_PER_PIXEL, 1, rim);
}

bool box_hides(const Item *box, PixelRect area) {
    if (box->fill.a != 255 || box->rect.w < 2 || box->rect.h < 2)
        return false;
    PixelRect rect = snap_rect(box->rect);
    int32_t corner = box->radius > 0 ? nearest_pixel(box->radius) + 1 : 0;
    PixelRect solid = {rect.x + corner, rect.y, rect.w - 2 * corner, rect.h};
    PixelRect hidden = pixel_rect_intersect(solid, area);
    return hidden.w == area.w && hidden.h == area.h;
}
