#include "scenes/picture/picture.h"

#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void picture_reset(Picture *picture, float width, float height, Measure measure) {
    buffer_cut(&picture->texts, 0);
    *picture = (Picture){.width = width,
                         .height = height,
                         .measure = measure,
                         .items = picture->items,
                         .capacity = picture->capacity,
                         .hotspots = picture->hotspots,
                         .hotspot_capacity = picture->hotspot_capacity,
                         .texts = picture->texts,
                         .clip = {0, 0, width, height}};
}

void picture_free(Picture *picture) {
    free(picture->items);
    free(picture->hotspots);
    buffer_free(&picture->texts);
    *picture = (Picture){0};
}

const char *picture_text_of(const Picture *picture, const Item *item) {
    return item->type == ITEM_TEXT ? buffer_text(&picture->texts) + item->text : "";
}

const char *picture_note_of(const Picture *picture, const Hotspot *hotspot) {
    return hotspot->type == HOT_NOTE ? buffer_text(&picture->texts) + hotspot->note : "";
}

static uint32_t keep_text(Picture *picture, const char *text) {
    const size_t offset = picture->texts.length;
    buffer_add(&picture->texts, text, strlen(text) + 1);
    return (uint32_t)offset;
}

void picture_add(Picture *picture, const Item *item, const char *text) {
    Item copy = *item;
    if (copy.type == ITEM_TEXT) {
        copy.text = keep_text(picture, text);
        copy.text_length = (uint32_t)(picture->texts.length - 1 - copy.text);
    }
    picture->items =
        checked_grow(picture->items, &picture->capacity, picture->count + 1, sizeof copy);
    picture->items[picture->count++] = copy;
}

/* Adds an item with the picture's present settings. */
static void draw(Picture *picture, Item item, const char *text) {
    item.clip = picture->clip;
    item.layer = picture->layer;
    item.arc = picture->arc;
    item.enters = picture->enters;
    item.enter_by = picture->enter_by;
    picture_add(picture, &item, text);
}

/* ---- Shapes ---- */

void picture_box(Picture *picture, ItemId id, Rect rect, BoxStyle style) {
    if (!rect_is_empty(rect))
        draw(picture,
             (Item){.type = ITEM_BOX,
                    .id = id,
                    .rect = rect,
                    .fill = style.fill,
                    .stroke = style.stroke,
                    .radius = fminf(style.radius, fminf(rect.w, rect.h) / 2),
                    .width = style.width,
                    .dashed = style.dashed},
             "");
}

void picture_fill(Picture *picture, ItemId id, Rect rect, Color color, float radius) {
    picture_box(picture, id, rect, (BoxStyle){.fill = color, .radius = radius});
}

void picture_line(Picture *picture, ItemId id, Point from, Point to, LineStyle style) {
    const float dx = (to.x - from.x) / 3, dy = (to.y - from.y) / 3;
    const Point points[4] = {from, {from.x + dx, from.y + dy}, {to.x - dx, to.y - dy}, to};
    picture_curve(picture, id, points, style);
}

void picture_curve(Picture *picture, ItemId id, const Point points[4], LineStyle style) {
    draw(picture,
         (Item){.type = ITEM_CURVE,
                .id = id,
                .points = {points[0], points[1], points[2], points[3]},
                .stroke = style.color,
                .width = style.width,
                .dashed = style.dashed,
                .arrow = style.arrow},
         "");
}

void picture_triangle(Picture *picture, ItemId id, Point a, Point b, Point c, Color color) {
    draw(picture, (Item){.type = ITEM_TRIANGLE, .id = id, .points = {a, b, c}, .fill = color}, "");
}

/* ---- Text ---- */

static float whole_size(float size) {
    return fmaxf(1, floorf(size + 0.001F));
}

float picture_span_width(const Picture *picture, TextStyle style, const char *text, size_t length) {
    return picture->measure.width(picture->measure.user, style.font, whole_size(style.size), text,
                                  length);
}

float picture_text_width(const Picture *picture, TextStyle style, const char *text) {
    return picture_span_width(picture, style, text, strlen(text));
}

size_t picture_text_fit(const Picture *picture, TextStyle style, const char *text, size_t length,
                        float width) {
    /* No character that shows is narrower than a tenth of its size, so more need no measuring. */
    const size_t most = (size_t)(fmaxf(width, 0) / whole_size(style.size) * 10) + 4;
    if (length > most)
        length = utf8_previous(text, most);
    if (picture_span_width(picture, style, text, length) <= width + TEXT_TOLERANCE)
        return length;

    size_t fits = 0, too_long = length;
    for (;;) {
        size_t middle = utf8_previous(text, (fits + too_long) / 2 + 1);
        if (middle <= fits) {
            middle = fits;
            utf8_next(text, length, &middle);
        }
        if (middle >= too_long)
            return fits;
        if (picture_span_width(picture, style, text, middle) <= width + TEXT_TOLERANCE)
            fits = middle;
        else
            too_long = middle;
    }
}

Rect picture_text(Picture *picture, ItemId id, Rect box, TextStyle style, const char *text) {
    const float size = whole_size(style.size), width = picture_text_width(picture, style, text);
    const float share = style.align == ALIGN_LEFT ? 0 : style.align == ALIGN_CENTER ? 0.5F : 1;
    const Rect rect = {box.x + (box.w - width) * share, box.y + (box.h - size * TEXT_HEIGHT) / 2,
                       width, size * TEXT_HEIGHT};
    if (text[0] != '\0')
        draw(picture,
             (Item){.type = ITEM_TEXT,
                    .id = id,
                    .rect = rect,
                    .fill = style.color,
                    .font = style.font,
                    .size = size,
                    .bounds = box},
             text);
    return rect;
}

Rect picture_text_cut(Picture *picture, ItemId id, Rect box, TextStyle style, const char *text) {
    const size_t length = strlen(text);
    if (picture_text_fit(picture, style, text, length, box.w) == length)
        return picture_text(picture, id, box, style, text);

    Buffer cut = {0};
    const float room = box.w - picture_text_width(picture, style, "…");
    if (room >= 0) {
        buffer_add(&cut, text, picture_text_fit(picture, style, text, length, room));
        buffer_add_text(&cut, "…");
    }
    const Rect rect = picture_text(picture, id, box, style, buffer_text(&cut));
    buffer_free(&cut);
    return rect;
}

/* ---- Hotspots ---- */

static void keep_hotspot(Picture *picture, Hotspot hotspot) {
    picture->hotspots = checked_grow(picture->hotspots, &picture->hotspot_capacity,
                                     picture->hotspot_count + 1, sizeof hotspot);
    picture->hotspots[picture->hotspot_count++] = hotspot;
}

void picture_hotspot(Picture *picture, Hotspot hotspot) {
    hotspot.lane = picture->lane;
    hotspot.rect = rect_intersect(hotspot.rect, picture->clip);
    keep_hotspot(picture, hotspot);
}

void picture_note(Picture *picture, Rect rect, const char *note) {
    picture_hotspot(picture,
                    (Hotspot){.type = HOT_NOTE, .rect = rect, .note = keep_text(picture, note)});
}

const Hotspot *picture_hit(const Picture *picture, Point point) {
    for (size_t i = picture->hotspot_count; i > 0; i--)
        if (rect_contains(picture->hotspots[i - 1].rect, point))
            return &picture->hotspots[i - 1];
    return NULL;
}

/* ---- Whole pictures ---- */

void picture_append(Picture *picture, const Picture *other) {
    for (size_t i = 0; i < other->count; i++)
        picture_add(picture, &other->items[i], picture_text_of(other, &other->items[i]));
    for (size_t i = 0; i < other->hotspot_count; i++) {
        Hotspot hotspot = other->hotspots[i];
        if (hotspot.type == HOT_NOTE)
            hotspot.note = keep_text(picture, picture_note_of(other, &hotspot));
        keep_hotspot(picture, hotspot);
    }
}

static Rect transformed(Rect r, float scale, Point shift) {
    return (Rect){r.x * scale + shift.x, r.y * scale + shift.y, r.w * scale, r.h * scale};
}

/* Sizes are whole pixels, so scaled text is a little smaller than its place, and centred in it. */
static void scale_text(const Picture *picture, Item *item, float scale) {
    const Point center = rect_center(item->rect);
    item->size = whole_size(item->size * scale);
    item->rect.w = picture_span_width(picture, (TextStyle){.font = item->font, .size = item->size},
                                      picture_text_of(picture, item), item->text_length);
    item->rect.h = item->size * TEXT_HEIGHT;
    item->rect.x = center.x - item->rect.w / 2;
    item->rect.y = center.y - item->rect.h / 2;
}

void picture_transform(Picture *picture, size_t first_item, size_t first_hotspot, float scale,
                       Point shift) {
    for (size_t i = first_item; i < picture->count; i++) {
        Item *item = &picture->items[i];
        item->rect = transformed(item->rect, scale, shift);
        item->bounds = transformed(item->bounds, scale, shift);
        item->clip = rect_intersect(transformed(item->clip, scale, shift), picture->clip);
        for (size_t p = 0; p < COUNT_OF(item->points); p++)
            item->points[p] =
                (Point){item->points[p].x * scale + shift.x, item->points[p].y * scale + shift.y};
        item->radius *= scale;
        item->width *= scale;
        item->arc *= scale;
        item->enter_by = (Point){item->enter_by.x * scale, item->enter_by.y * scale};
        if (item->type == ITEM_TEXT && scale != 1)
            scale_text(picture, item, scale);
    }
    for (size_t i = first_hotspot; i < picture->hotspot_count; i++) {
        Rect *rect = &picture->hotspots[i].rect;
        *rect = rect_intersect(transformed(*rect, scale, shift), picture->clip);
    }
}
