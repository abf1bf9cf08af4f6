/* What can be told from one item: its id, its arrow head, its extent, its fingerprint. */
#include "scenes/picture/picture.h"

#include <math.h>
#include <string.h>

static uint64_t stir(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 29;
}

static uint64_t stir_bytes(uint64_t hash, const void *data, size_t length) {
    for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        if (length - at >= sizeof word)
            memcpy(&word, (const uint8_t *)data + at, sizeof word);
        else
            memcpy(&word, (const uint8_t *)data + at, length - at);
        hash = stir(hash, word);
    }
    return stir(hash, length);
}

ItemId item_id(const char *what, uint64_t a, uint64_t b) {
    return stir(stir(stir_bytes(1, what, strlen(what)), a), b) | 1;
}

ItemId item_part(ItemId whole, uint64_t part) {
    return whole == NO_ID ? NO_ID : stir(stir(2, whole), part) | 1;
}

static float arrow_length(const Item *item) {
    return 4 + 3.2F * item->width;
}

void item_arrow_head(const Item *item, Point head[3], Point shaft[4]) {
    const Point tip = item->points[3];
    float dx = 1, dy = 0;
    for (int i = 2; i >= 0; i--) {
        const float distance = hypotf(tip.x - item->points[i].x, tip.y - item->points[i].y);
        if (distance > 0.01F) {
            dx = (tip.x - item->points[i].x) / distance;
            dy = (tip.y - item->points[i].y) / distance;
            break;
        }
    }
    const float length = arrow_length(item), half = length * 0.48F;
    const Point base = {tip.x - dx * length, tip.y - dy * length};
    head[0] = tip;
    head[1] = (Point){base.x - dy * half, base.y + dx * half};
    head[2] = (Point){base.x + dy * half, base.y - dx * half};

    memcpy(shaft, item->points, sizeof item->points);
    shaft[3] = base;
    for (int i = 1; i <= 2; i++)
        if (hypotf(tip.x - shaft[i].x, tip.y - shaft[i].y) < length)
            shaft[i] = base;
}

static Rect hull(const Point *points, size_t count) {
    Point low = points[0], high = points[0];
    for (size_t i = 1; i < count; i++) {
        low = (Point){fminf(low.x, points[i].x), fminf(low.y, points[i].y)};
        high = (Point){fmaxf(high.x, points[i].x), fmaxf(high.y, points[i].y)};
    }
    return (Rect){low.x, low.y, high.x - low.x, high.y - low.y};
}

Rect item_extent(const Item *item) {
    Rect extent = item->rect;
    float margin = 1;
    if (item->type == ITEM_TEXT) {
        margin += item->size * 0.25F; /* glyphs may overhang their line */
    } else if (item->type == ITEM_TRIANGLE) {
        extent = hull(item->points, 3);
    } else if (item->type == ITEM_CURVE) {
        extent = hull(item->points, 4);
        margin += item->width / 2 + (item->arrow ? arrow_length(item) * 1.2F : 0);
    }
    return rect_intersect(rect_inset(extent, -margin, -margin), item->clip);
}

uint64_t item_fingerprint(const Item *item, const char *text) {
    const float sizes[] = {item->radius, item->width, item->size};
    const Color colors[] = {item->fill, item->stroke};
    uint64_t hash = stir(3, (uint64_t)item->type << 16 | (uint64_t)item->font << 8 |
                                (uint64_t)item->dashed << 1 | (uint64_t)item->arrow);
    hash = stir_bytes(hash, sizes, sizeof sizes);
    hash = stir_bytes(hash, colors, sizeof colors);
    hash = stir_bytes(hash, &item->clip, sizeof item->clip);
    if (item->type == ITEM_CURVE || item->type == ITEM_TRIANGLE)
        return stir_bytes(hash, item->points, sizeof item->points);
    hash = stir_bytes(hash, &item->rect, sizeof item->rect);
    return item->type == ITEM_TEXT ? stir_bytes(hash, text, item->text_length) : hash;
}
