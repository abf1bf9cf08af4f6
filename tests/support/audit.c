#include "tests/support/audit.h"

#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

#define SLACK 0.75F /* pixels, for rounding */

/* Where the ink of a line is: its top and bottom are room between lines. */
static Rect ink_of(const Item *item) {
    return rect_inset(item->rect, 0, item->size * 0.1F);
}

static bool is_inside(Rect inner, Rect outer) {
    return inner.x >= outer.x - SLACK && inner.y >= outer.y - SLACK &&
           rect_right(inner) <= rect_right(outer) + SLACK &&
           rect_bottom(inner) <= rect_bottom(outer) + SLACK;
}

static bool describe(const Picture *picture, const Item *item, const char *what, Buffer *fault) {
    buffer_printf(fault, "\"%s\" at %.0f,%.0f (%.0fx%.0f) %s", picture_text_of(picture, item),
                  item->rect.x, item->rect.y, item->rect.w, item->rect.h, what);
    return false;
}

static bool audit_alone(const Picture *picture, const Item *item, Buffer *fault) {
    const Rect ink = ink_of(item);
    if (strstr(picture_text_of(picture, item), "⟦") != NULL)
        return describe(picture, item, "lacks a message or an argument", fault);
    if (!is_inside(ink, item->bounds) && (item->bounds.w != 0 || item->bounds.h != 0)) {
        describe(picture, item, "leaves its box", fault);
        buffer_printf(fault, " of %.0fx%.0f", item->bounds.w, item->bounds.h);
        return false;
    }
    if (!is_inside(ink, item->clip) ||
        !is_inside(ink, (Rect){0, 0, picture->width, picture->height}))
        return describe(picture, item, "is clipped", fault);
    return true;
}

static int by_top(const void *a, const void *b) {
    const float first = ink_of(*(const Item *const *)a).y,
                second = ink_of(*(const Item *const *)b).y;
    return (first > second) - (first < second);
}

bool picture_audit(const Picture *picture, Buffer *fault) {
    const Item **texts = checked_calloc(picture->count, sizeof *texts);
    size_t count = 0;
    bool sound = true;
    for (size_t i = 0; i < picture->count && sound; i++) {
        if (picture->items[i].type == ITEM_TEXT) {
            texts[count++] = &picture->items[i];
            sound = audit_alone(picture, &picture->items[i], fault);
        }
    }
    qsort(texts, count, sizeof *texts, by_top);
    for (size_t i = 0; i < count && sound; i++) {
        const Rect ink = ink_of(texts[i]);
        for (size_t j = i + 1; j < count && sound && texts[j]->rect.y < rect_bottom(ink); j++) {
            if (texts[j]->rect.x >= rect_right(ink) || texts[i]->layer != texts[j]->layer)
                continue;
            const Rect common = rect_intersect(ink, ink_of(texts[j]));
            if (common.w > SLACK && common.h > SLACK) {
                sound = describe(picture, texts[i], "overlaps ", fault);
                describe(picture, texts[j], "", fault);
            }
        }
    }
    free(texts);
    return sound;
}

bool pictures_equal(const Picture *a, const Picture *b) {
    for (size_t i = 0; i < a->count && i < b->count; i++)
        if (item_fingerprint(&a->items[i], picture_text_of(a, &a->items[i])) !=
            item_fingerprint(&b->items[i], picture_text_of(b, &b->items[i])))
            return false;
    return a->count == b->count;
}

const Item *picture_find_text(const Picture *picture, const char *part) {
    for (size_t i = 0; i < picture->count; i++)
        if (picture->items[i].type == ITEM_TEXT &&
            strstr(picture_text_of(picture, &picture->items[i]), part) != NULL)
            return &picture->items[i];
    return NULL;
}
