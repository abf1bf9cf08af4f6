#include "scenes/bytes/callout.h"

#include <math.h>

#define PADDING 14.0F
#define WORD_GAP 10.0F
#define PART_GAP 26.0F

Rect callout_draw(const Scene *scene, const Cell *cell, Rect lane) {
    Picture *picture = scene->picture;
    float unit = scene->unit;
    Color ink = scene->theme->roles[cell->role].ink;
    TextStyle digits = scene_text_style(scene, FONT_MONO_BOLD, 24, ink, ALIGN_LEFT);
    TextStyle meaning = scene_text_style(scene, FONT_SANS, 21, scene->theme->text, ALIGN_LEFT);
    Facts facts = field_facts(scene, cell->at);

    float width = (2 * PADDING - PART_GAP) * unit;
    size_t count = 0;
    for (; count < facts.count; count++) {
        float part = picture_text_width(picture, digits, facts.items[count].digits) +
                     picture_text_width(picture, meaning, facts.items[count].meaning) +
                     (WORD_GAP + PART_GAP) * unit;
        if (width + part > lane.w)
            break;
        width += part;
    }
    if (count == 0)
        return (Rect){0};

    float x = rect_center(cell->rect).x;
    Rect card = {clamp(x - width / 2, lane.x, rect_right(lane) - width), lane.y + 14 * unit, width,
                 39 * unit};
    ItemId id = item_id("callout", cell->id, 0);
    float thickness = fmaxf(1, 1.6F * unit);
    picture_fill(picture, item_part(id, 1),
                 (Rect){x - thickness / 2, lane.y + unit, thickness, 13 * unit}, ink, 0);
    picture_box(picture, id, card,
                (BoxStyle){scene->theme->panel, ink, 7 * unit, thickness, false});
    Rect rest = rect_inset(card, PADDING * unit - 1, 0);
    for (size_t i = 0; i < count; i++) {
        const Fact *fact = &facts.items[i];
        Rect taken = picture_text(picture, item_part(id, 2 + 2 * i), rest, digits, fact->digits);
        rect_cut_left(&rest, taken.w + WORD_GAP * unit);
        taken = picture_text(picture, item_part(id, 3 + 2 * i), rest, meaning, fact->meaning);
        rect_cut_left(&rest, taken.w + PART_GAP * unit);
    }
    return card;
}
