#include "lab/draw/strokes.h"

#include "lab/draw/boxes.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CURVE_PIECES = 96, CORNER_PIECES = 4 };

struct Pen {
    Mask mask; /* lies over the clip, and is all zeros between shapes */
    PixelRect clip;
    PixelRect *marked;
    size_t marked_count, marked_capacity;

    float width;
    bool dashed;
    float travelled; /* since the present dash began */
};

Pen *pen_new(int32_t width, int32_t height) {
    Pen *pen = checked_calloc(1, sizeof *pen);
    pen->mask = mask_new(width, height);
    return pen;
}

void pen_free(Pen *pen) {
    free(pen->mask.coverage);
    free(pen->marked);
    free(pen);
}

static void begin(Pen *pen, const Surface *surface, const Item *item) {
    pen->clip = surface->clip;
    pen->marked_count = 0;
    pen->width = item->width;
    pen->dashed = item->dashed && item->width >= 0.25F;
    pen->travelled = 0;
}

static Mask mask_under(const Pen *pen, PixelRect area) {
    return mask_part(pen->mask,
                     (PixelRect){area.x - pen->clip.x, area.y - pen->clip.y, area.w, area.h});
}

static void finish(Pen *pen, const Surface *surface, Color color) {
    for (size_t i = 0; i < pen->marked_count; i++) {
        PixelRect area = pen->marked[i];
        Mask part = mask_under(pen, area);
        surface_blend(surface, part, area.x, area.y, color);
        for (int32_t y = 0; y < area.h; y++)
            memset(part.coverage + (ptrdiff_t)y * part.stride, 0, (size_t)area.w);
    }
}

/* The pixels of the clip whose middles lie within `margin` of the points' bounds. */
static inline PixelRect area_around(const Pen *pen, const Point *points, size_t count,
                                    float margin) {
    Point low = points[0];
    Point high = points[0];
    for (size_t i = 1; i < count; i++) {
        low = (Point){points[i].x < low.x ? points[i].x : low.x,
                      points[i].y < low.y ? points[i].y : low.y};
        high = (Point){points[i].x > high.x ? points[i].x : high.x,
                       points[i].y > high.y ? points[i].y : high.y};
    }
    int32_t x = nearest_pixel(low.x - margin);
    int32_t y = nearest_pixel(low.y - margin);
    PixelRect area = {x, y, nearest_pixel(high.x + margin) - x, nearest_pixel(high.y + margin) - y};
    return pixel_rect_intersect(area, pen->clip);
}

static Mask mark(Pen *pen, PixelRect area) {
    pen->marked = checked_grow(pen->marked, &pen->marked_capacity, pen->marked_count + 1,
                               sizeof *pen->marked);
    pen->marked[pen->marked_count++] = area;
    return mask_under(pen, area);
}

static inline void cover(uint8_t *coverage, float covered) {
    uint8_t value = (uint8_t)(clamp(covered, 0, 1) * 255 + 0.5F);
    if (value > *coverage)
        *coverage = value;
}

static float distance(Point a, Point b) {
    return sqrtf((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
}

static Point between(Point a, Point b, float t) {
    return (Point){lerp(a.x, b.x, t), lerp(a.y, b.y, t)};
}

/* A straight piece with round ends. */
static void add_capsule(Pen *pen, Point from, Point to) {
    float strength = pen->width < 1 ? pen->width : 1;
    float reach = (pen->width < 1 ? 1 : pen->width) / 2 + 0.5F;
    PixelRect area = area_around(pen, (Point[]){from, to}, 2, reach);
    if (pixel_rect_is_empty(area))
        return;
    Mask part = mark(pen, area);
    Point way = {to.x - from.x, to.y - from.y};
    float inverse = 1 / (way.x * way.x + way.y * way.y + 1e-6F);
    for (int32_t row = 0; row < area.h; row++) {
        uint8_t *coverage = part.coverage + (ptrdiff_t)row * part.stride;
        float y = (float)(area.y + row) + 0.5F - from.y;
        for (int32_t column = 0; column < area.w; column++) {
            float x = (float)(area.x + column) + 0.5F - from.x;
            float t = clamp((x * way.x + y * way.y) * inverse, 0, 1);
            float square = (x - t * way.x) * (x - t * way.x) + (y - t * way.y) * (y - t * way.y);
            if (square < reach * reach)
                cover(&coverage[column], clamp(reach - sqrtf(square), 0, 1) * strength);
        }
    }
}

/* Goes on with the line, and with its dashes. */
static void add_piece(Pen *pen, Point from, Point to) {
    if (!pen->dashed) {
        add_capsule(pen, from, to);
        return;
    }
    float length = distance(from, to);
    float dash = DASH_LENGTH * pen->width;
    float period = DASH_PERIOD * pen->width;
    if (!(length > 0 && length < 1e6F))
        return;
    int32_t count = (int32_t)((pen->travelled + length) / period) + 1;
    bool in_sight = !pixel_rect_is_empty(area_around(pen, (Point[]){from, to}, 2, pen->width + 1));
    for (int32_t i = 0; in_sight && i < count; i++) {
        float start = (float)i * period - pen->travelled;
        if (start + dash > 0)
            add_capsule(pen, between(from, to, clamp(start / length, 0, 1)),
                        between(from, to, clamp((start + dash) / length, 0, 1)));
    }
    pen->travelled += length - (float)(count - 1) * period;
}

static void add_triangle(Pen *pen, const Point corners[3]) {
    PixelRect area = area_around(pen, corners, 3, 0.5F);
    float turn = (corners[1].x - corners[0].x) * (corners[2].y - corners[0].y) -
                 (corners[1].y - corners[0].y) * (corners[2].x - corners[0].x);
    if (pixel_rect_is_empty(area) || !(fabsf(turn) > 1e-3F))
        return;
    Point inward[3];
    for (size_t i = 0; i < 3; i++) {
        Point a = corners[i];
        Point b = corners[(i + 1) % 3];
        float scale = (turn > 0 ? 1.0F : -1.0F) / distance(a, b);
        inward[i] = (Point){(a.y - b.y) * scale, (b.x - a.x) * scale};
    }
    Mask part = mark(pen, area);
    for (int32_t row = 0; row < area.h; row++)
        for (int32_t column = 0; column < area.w; column++) {
            Point at = {(float)(area.x + column) + 0.5F, (float)(area.y + row) + 0.5F};
            float depth = 1;
            for (size_t i = 0; i < 3; i++) {
                float inside =
                    (at.x - corners[i].x) * inward[i].x + (at.y - corners[i].y) * inward[i].y;
                depth = inside < depth ? inside : depth;
            }
            cover(&part.coverage[(ptrdiff_t)row * part.stride + column], depth + 0.5F);
        }
}

/* Enough that the pieces look like a curve, and that a slanting one has tight bounds. */
static int32_t pieces_for(const Point points[4]) {
    float length = 0;
    bool level = true;
    bool upright = true;
    for (size_t i = 1; i < 4; i++) {
        length += distance(points[i - 1], points[i]);
        level = level && fabsf(points[i].y - points[0].y) < 0.01F;
        upright = upright && fabsf(points[i].x - points[0].x) < 0.01F;
    }
    if (level || upright)
        return 2;
    return larger(2, smaller(nearest_pixel(6 + length / 14), MOST_CURVE_PIECES));
}

void pen_paint_curve(Pen *pen, const Surface *surface, const Item *curve) {
    if (!(curve->width > 0) || curve->stroke.a == 0)
        return;
    begin(pen, surface, curve);
    Point shaft[4];
    memcpy(shaft, curve->points, sizeof shaft);
    if (curve->arrow) {
        Point head[3];
        item_arrow_head(curve, head, shaft);
        add_triangle(pen, head);
    }
    int32_t pieces = pieces_for(shaft);
    Point from = shaft[0];
    for (int32_t i = 1; i <= pieces; i++) {
        Point to = bezier_at(shaft, (float)i / (float)pieces);
        add_piece(pen, from, to);
        from = to;
    }
    finish(pen, surface, curve->stroke);
}

void pen_paint_triangle(Pen *pen, const Surface *surface, const Item *triangle) {
    begin(pen, surface, triangle);
    add_triangle(pen, triangle->points);
    finish(pen, surface, triangle->fill);
}

/* Clockwise from the left end of the top edge, as SVG draws a rectangle. */
void pen_paint_dashed_outline(Pen *pen, const Surface *surface, const Item *box) {
    static const float sines[CORNER_PIECES + 1] = {0, 0.38268F, 0.70711F, 0.92388F, 1};
    PixelRect outer = snap_rect(box->rect);
    Rect path = rect_inset((Rect){(float)outer.x, (float)outer.y, (float)outer.w, (float)outer.h},
                           box->width / 2, box->width / 2);
    if (!(box->width > 0) || box->stroke.a == 0 || rect_is_empty(path))
        return;
    float radius = clamp(box->radius - box->width / 2, 0, fminf(path.w, path.h) / 2);
    Rect middles = {path.x + radius, path.y + radius, path.w - 2 * radius, path.h - 2 * radius};
    begin(pen, surface, box);
    Point from = {middles.x, path.y};
    Point outward = {0, -1};
    for (int32_t corner = 0; corner < 4; corner++) {
        Point middle = {corner < 2 ? rect_right(middles) : middles.x,
                        corner == 1 || corner == 2 ? rect_bottom(middles) : middles.y};
        Point next = {-outward.y, outward.x};
        for (size_t i = 0; i <= CORNER_PIECES; i++) {
            float before = sines[CORNER_PIECES - i] * radius;
            float after = sines[i] * radius;
            Point to = {middle.x + outward.x * before + next.x * after,
                        middle.y + outward.y * before + next.y * after};
            add_piece(pen, from, to);
            from = to;
        }
        outward = next;
    }
    finish(pen, surface, box->stroke);
}
