#include "scenes/picture/geometry.h"

#include <math.h>

Rect rect_inset(Rect r, float dx, float dy) {
    return (Rect){r.x + dx, r.y + dy, r.w - 2 * dx, r.h - 2 * dy};
}

Rect rect_intersect(Rect a, Rect b) {
    const float x = fmaxf(a.x, b.x), y = fmaxf(a.y, b.y);
    return (Rect){x, y, fmaxf(0, fminf(rect_right(a), rect_right(b)) - x),
                  fmaxf(0, fminf(rect_bottom(a), rect_bottom(b)) - y)};
}

Rect rect_union(Rect a, Rect b) {
    if (rect_is_empty(a) || rect_is_empty(b))
        return rect_is_empty(a) ? b : a;
    const float x = fminf(a.x, b.x), y = fminf(a.y, b.y);
    return (Rect){x, y, fmaxf(rect_right(a), rect_right(b)) - x,
                  fmaxf(rect_bottom(a), rect_bottom(b)) - y};
}

bool rect_contains(Rect r, Point p) {
    return p.x >= r.x && p.x < rect_right(r) && p.y >= r.y && p.y < rect_bottom(r);
}

Rect rect_cut_top(Rect *r, float height) {
    const Rect slice = {r->x, r->y, r->w, height};
    r->y += height;
    r->h -= height;
    return slice;
}

Rect rect_cut_bottom(Rect *r, float height) {
    r->h -= height;
    return (Rect){r->x, rect_bottom(*r), r->w, height};
}

Rect rect_cut_left(Rect *r, float width) {
    const Rect slice = {r->x, r->y, width, r->h};
    r->x += width;
    r->w -= width;
    return slice;
}

Rect rect_cut_right(Rect *r, float width) {
    r->w -= width;
    return (Rect){rect_right(*r), r->y, width, r->h};
}

Point bezier_at(const Point curve[4], float t) {
    const float s = 1 - t;
    const float weights[4] = {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
    Point point = {0, 0};
    for (int i = 0; i < 4; i++) {
        point.x += weights[i] * curve[i].x;
        point.y += weights[i] * curve[i].y;
    }
    return point;
}
