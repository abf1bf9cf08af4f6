/* The card that explains a field: its name and place, its bytes and bits, what each part of them
 * says, and what the field is for. */
#include <math.h>

#include "scenes/bytes/cells.h"
#include "scenes/picture/paragraph.h"
#include "scenes/stage/scenes.h"

#define LEAST_WIDTH 640.0F
#define COLUMN_GAP 16.0F
#define FACT_SIZE 20.0F
#define PADDING 20.0F
#define LINE_HEIGHT 32.0F
#define BYTE_HEIGHT 62.0F
#define SPACE 10.0F

enum { BYTES_IN_ROW = 5, MOST_BYTES = 10 };

typedef struct {
    Scene scene;
    FieldAt at;
    Facts facts;
    size_t bytes; /* how many are shown bit by bit */
    const char *about;
    float digits_width, width; /* in units */
} Card;

static size_t bytes_in_row(const Card *card) {
    return card->bytes == 8 ? 4 : BYTES_IN_ROW;
}

static size_t byte_rows(const Card *card) {
    return (card->bytes + bytes_in_row(card) - 1) / bytes_in_row(card);
}

static TextStyle about_style(const Card *card) {
    return scene_text_style(&card->scene, FONT_SANS, 20, card->scene.theme->muted, ALIGN_LEFT);
}

static void fit_facts(Card *card) {
    const Picture *picture = card->scene.picture;
    TextStyle digits = {.font = FONT_MONO_BOLD, .size = FACT_SIZE};
    TextStyle meaning = {.font = FONT_SANS, .size = FACT_SIZE};
    float meanings = 0;
    for (size_t i = 0; i < card->facts.count; i++) {
        const Fact *fact = &card->facts.items[i];
        card->digits_width =
            fmaxf(card->digits_width, picture_text_width(picture, digits, fact->digits));
        meanings = fmaxf(meanings, picture_text_width(picture, meaning, fact->meaning));
    }
    card->width = fmaxf(LEAST_WIDTH, card->digits_width + COLUMN_GAP + meanings + 2 * PADDING);
}

static float card_height(const Card *card) {
    float unit = card->scene.unit;
    float fixed = 2 * PADDING + LINE_HEIGHT + 2 * SPACE +
                  (float)byte_rows(card) * (BYTE_HEIGHT + SPACE) +
                  (float)card->facts.count * LINE_HEIGHT;
    return fixed * unit + paragraph_height(card->scene.picture, about_style(card), card->about,
                                           (card->width - 2 * PADDING) * unit);
}

static void draw_heading(const Card *card, Rect line) {
    const Scene *scene = &card->scene;
    char place[LABEL_SIZE];
    label_say(scene, place, sizeof place,
              ref_is_shared(card->at.block) ? "fact.shared" : "bytes.place",
              ARGS(ARG_INT("block", ref_block(card->at.block)), ARG_INT("offset", card->at.offset),
                   ARG_INT("size", card->at.length)));
    Color ink = scene->theme->roles[field_role(card->at.field)].ink;
    Rect name = picture_text_cut(scene->picture, NO_ID, line,
                                 scene_text_style(scene, FONT_SANS_BOLD, 24, ink, ALIGN_LEFT),
                                 field_message(scene, card->at.field, ""));
    rect_cut_left(&line, name.w + SPACE * scene->unit);
    picture_text_cut(scene->picture, NO_ID, line,
                     scene_text_style(scene, FONT_SANS, 19, scene->theme->muted, ALIGN_RIGHT),
                     place);
}

static void draw_byte(const Card *card, size_t index, Rect box) {
    const Scene *scene = &card->scene;
    uint64_t byte = field_byte(scene, card->at, index);
    Buffer text = {0};
    picture_box(scene->picture, NO_ID, box,
                scene_box_style(scene, field_role(card->at.field), false));
    box = rect_inset(box, 0, 4 * scene->unit);
    buffer_printf(&text, "%02x", (unsigned)byte);
    picture_text(scene->picture, NO_ID, rect_cut_top(&box, 29 * scene->unit),
                 scene_text_style(scene, FONT_MONO_BOLD, 22, scene->theme->text, ALIGN_CENTER),
                 buffer_text(&text));
    buffer_cut(&text, 0);
    add_bits(&text, byte, 8);
    picture_text_cut(scene->picture, NO_ID, box,
                     scene_text_style(scene, FONT_MONO, 20, scene->theme->text, ALIGN_CENTER),
                     buffer_text(&text));
    buffer_free(&text);
}

static void draw_bytes(const Card *card, Rect *rest) {
    float unit = card->scene.unit;
    float pitch = (rest->w + 6 * unit) / BYTES_IN_ROW;
    Rect row = {0};
    for (size_t i = 0; i < card->bytes; i++) {
        if (i % bytes_in_row(card) == 0)
            row = rect_cut_top(rest, (BYTE_HEIGHT + SPACE) * unit);
        draw_byte(card, i, (Rect){row.x, row.y, pitch - 6 * unit, BYTE_HEIGHT * unit});
        row.x += pitch;
    }
}

static void draw_facts(const Card *card, Rect *rest) {
    const Scene *scene = &card->scene;
    Color ink = scene->theme->roles[field_role(card->at.field)].ink;
    TextStyle digits = scene_text_style(scene, FONT_MONO_BOLD, FACT_SIZE, ink, ALIGN_LEFT);
    TextStyle meaning =
        scene_text_style(scene, FONT_SANS, FACT_SIZE, scene->theme->text, ALIGN_LEFT);
    for (size_t i = 0; i < card->facts.count; i++) {
        Rect line = rect_cut_top(rest, LINE_HEIGHT * scene->unit);
        Rect left = rect_cut_left(&line, (card->digits_width + COLUMN_GAP) * scene->unit);
        picture_text(scene->picture, NO_ID, left, digits, card->facts.items[i].digits);
        picture_text(scene->picture, NO_ID, line, meaning, card->facts.items[i].meaning);
    }
}

/* Below the field if there is room, or else above it, or else beside it. */
static Rect place_card(Rect card, Rect field, Rect area, float gap) {
    card.x = rect_center(field).x - card.w / 2;
    if (rect_bottom(field) + gap + card.h <= rect_bottom(area)) {
        card.y = rect_bottom(field) + gap;
    } else if (field.y - gap - card.h >= area.y) {
        card.y = field.y - gap - card.h;
    } else {
        bool right = rect_right(area) - rect_right(field) > field.x - area.x;
        card.x = right ? rect_right(field) + gap : field.x - gap - card.w;
        card.y = rect_center(field).y - card.h / 2;
    }
    card.x = clamp(card.x, area.x, rect_right(area) - card.w);
    card.y = clamp(card.y, area.y, rect_bottom(area) - card.h);
    return card;
}

void explain_field(const Scene *scene, const Hotspot *hotspot) {
    FieldAt at = {hotspot->ref, hotspot->offset, hotspot->length, hotspot->field};
    Card card = {.scene = *scene,
                 .at = at,
                 .facts = field_facts(scene, at),
                 .bytes = at.length < MOST_BYTES ? at.length : MOST_BYTES,
                 .about = field_message(scene, at.field, ".about")};
    fit_facts(&card);
    /* What stands here for an address is not Redis's bytes, so its bits would mislead. */
    if (field_form(scene, at) == FORM_POINTER || field_form(scene, at) == FORM_DICT_TYPE)
        card.bytes = 0;
    Rect area = scene->area;
    card.scene = scene_scaled(scene, fminf(1, fminf(area.w / (card.width * scene->unit),
                                                    0.97F * area.h / card_height(&card))));

    float unit = card.scene.unit;
    Rect rect = place_card((Rect){0, 0, card.width * unit, card_height(&card)}, hotspot->rect, area,
                           8 * unit);
    Picture *picture = scene->picture;
    uint8_t layer = picture->layer;
    picture->layer = 1;
    picture_box(picture, NO_ID, rect,
                (BoxStyle){scene->theme->panel, scene->theme->roles[field_role(at.field)].ink,
                           12 * unit, fmaxf(1, 1.6F * unit), false});
    Rect rest = rect_inset(rect, PADDING * unit, PADDING * unit);
    draw_heading(&card, rect_cut_top(&rest, LINE_HEIGHT * unit));
    rect_cut_top(&rest, SPACE * unit);
    draw_bytes(&card, &rest);
    draw_facts(&card, &rest);
    rect_cut_top(&rest, SPACE * unit);
    rest.h += 1; /* against rounding, which would cost the last line */
    paragraph_draw(picture, NO_ID, rest, about_style(&card), card.about);
    picture->layer = layer;
}
