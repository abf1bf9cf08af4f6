/* Points and rectangles, in pixels from the top left. */
#pragma once

#include <stdbool.h>

typedef struct {
    float x, y;
} Point;

typedef struct {
    float x, y, w, h;
} Rect;

static inline float rect_right(Rect r) {
    return r.x + r.w;
}

static inline float rect_bottom(Rect r) {
    return r.y + r.h;
}

static inline Point rect_center(Rect r) {
    return (Point){r.x + r.w / 2, r.y + r.h / 2};
}

static inline bool rect_is_empty(Rect r) {
    return r.w <= 0 || r.h <= 0;
}

static inline float lerp(float a, float b, float t) {
    return a + (b - a) * t;
}

static inline float clamp(float value, float low, float high) {
    return value < low ? low : value > high ? high : value;
}

Rect rect_inset(Rect r, float dx, float dy);
Rect rect_intersect(Rect a, Rect b);
Rect rect_union(Rect a, Rect b);
bool rect_contains(Rect r, Point p);
/* Each takes a slice off one side of `*r` and returns it. */
Rect rect_cut_top(Rect *r, float height);
Rect rect_cut_bottom(Rect *r, float height);
Rect rect_cut_left(Rect *r, float width);
Rect rect_cut_right(Rect *r, float width);
/* The point at `t`, from 0 to 1, along a cubic Bézier curve. */
Point bezier_at(const Point curve[4], float t);
