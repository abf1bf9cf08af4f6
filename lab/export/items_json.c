#include "lab/export/items_json.h"

#include "lab/export/markup.h"
#include "structures/support/checked.h"

#include <inttypes.h>
#include <stdlib.h>

static void add_numbers(Buffer *out, const float *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        buffer_add_char(out, i == 0 ? '[' : ',');
        markup_add_number(out, numbers[i]);
    }
    buffer_add_char(out, ']');
}

void rect_add_json(Buffer *out, Rect rect) {
    add_numbers(out, (const float[]){rect.x, rect.y, rect.w, rect.h}, 4);
}

static Buffer *member(Buffer *out, const char *name) {
    buffer_printf(out, ",\"%s\":", name);
    return out;
}

/* Members that are zero are left out. */
static void add_number(Buffer *out, const char *name, float number) {
    if (number != 0)
        markup_add_number(member(out, name), number);
}

static void add_color(Buffer *out, const char *name, Color color) {
    if (color.a == 0)
        return;
    buffer_printf(member(out, name), "\"%02x%02x%02x", color.r, color.g, color.b);
    if (color.a < 255)
        buffer_printf(out, "%02x", color.a);
    buffer_add_char(out, '"');
}

static void add_shape(Buffer *out, const Item *item, const char *text) {
    const Point *at = item->points;
    if (item->type == ITEM_BOX || item->type == ITEM_TEXT)
        rect_add_json(member(out, "rect"), item->rect);
    else
        add_numbers(
            member(out, "points"),
            (const float[]){at[0].x, at[0].y, at[1].x, at[1].y, at[2].x, at[2].y, at[3].x, at[3].y},
            8);
    if (item->type != ITEM_TEXT)
        return;
    markup_add_json(member(out, "text"), text);
    if (item->id != NO_ID) /* only text that can be swapped needs them */
        rect_add_json(member(out, "bounds"), item->bounds);
}

static void add_item(Buffer *out, const Picture *picture, const Item *item) {
    const char *text = picture_text_of(picture, item);
    uint64_t key = item->id != NO_ID ? item->id : item_fingerprint(item, text);
    buffer_printf(out, "{\"type\":%d,\"key\":\"%012" PRIx64 "\"", (int)item->type, key >> 16);
    add_shape(out, item, text);
    add_color(out, "fill", item->fill);
    add_color(out, "stroke", item->stroke);
    add_number(out, "radius", item->radius);
    add_number(out, "width", item->width);
    add_number(out, "dashed", item->dashed);
    add_number(out, "arrow", item->arrow);
    add_number(out, "font", (float)item->font);
    add_number(out, "size", item->size);
    add_number(out, "layer", item->layer);
    add_number(out, "arc", item->arc);
    if (item->enters)
        add_numbers(member(out, "enter"), (const float[]){item->enter_by.x, item->enter_by.y}, 2);
    Rect clip = item->clip;
    if (clip.x != 0 || clip.y != 0 || clip.w != picture->width || clip.h != picture->height)
        rect_add_json(member(out, "clip"), clip);
    buffer_add_char(out, '}');
}

/* Items mostly keep their order, so the search starts after the last one found. */
static bool find(const WrittenItems *last, uint64_t hash, size_t *index) {
    for (size_t i = 1; i <= last->count; i++) {
        size_t at = (*index + i) % last->count;
        if (last->hashes[at] == hash) {
            *index = at;
            return true;
        }
    }
    return false;
}

void items_add_json(Buffer *out, const Picture *picture, WrittenItems *last) {
    WrittenItems now = {checked_calloc(picture->count, sizeof *now.hashes), picture->count};
    size_t index = 0;
    buffer_add_char(out, '[');
    for (size_t i = 0; i < picture->count; i++) {
        buffer_add_text(out, i > 0 ? "," : "");
        size_t start = out->length;
        add_item(out, picture, &picture->items[i]);
        now.hashes[i] = item_id(buffer_text(out) + start, 0, 0);
        if (find(last, now.hashes[i], &index)) {
            buffer_cut(out, start);
            buffer_printf(out, "%zu", index);
        }
    }
    buffer_add_char(out, ']');
    written_items_free(last);
    *last = now;
}

void written_items_free(WrittenItems *last) {
    free(last->hashes);
    *last = (WrittenItems){0};
}
