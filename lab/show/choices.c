/* The choices of a question, as a row of cards; in a tall area, as a column. */
#include "lab/show/panels.h"
#include "scenes/picture/paragraph.h"

#include <math.h>

#define BADGE 44.0F
#define PADDING 16.0F
#define GAP 18.0F

typedef enum { CARD_OPEN, CARD_PICKED, CARD_RIGHT, CARD_WRONG, CARD_PASSED } CardState;

static CardState state_of(const Question *question, size_t index, bool revealed,
                          const Viewing *viewing) {
    const bool picked = viewing != NULL && viewing->answered && viewing->choice == index;
    if (!revealed)
        return picked ? CARD_PICKED : CARD_OPEN;
    return index == question->right ? CARD_RIGHT : picked ? CARD_WRONG : CARD_PASSED;
}

/* A tick or a cross, so that colour is not the only signal. */
static void draw_mark(Picture *picture, ItemId id, Rect badge, Color color, bool tick) {
    static const Point STROKES[2][4] = {
        {{0.3F, 0.3F}, {0.7F, 0.7F}, {0.7F, 0.3F}, {0.3F, 0.7F}},
        {{0.26F, 0.53F}, {0.43F, 0.7F}, {0.43F, 0.7F}, {0.75F, 0.33F}}};
    for (size_t i = 0; i < 4; i += 2) {
        const Point a = STROKES[tick][i], b = STROKES[tick][i + 1];
        picture_line(picture, item_part(id, i),
                     (Point){badge.x + a.x * badge.w, badge.y + a.y * badge.h},
                     (Point){badge.x + b.x * badge.w, badge.y + b.y * badge.h},
                     (LineStyle){.color = color, .width = badge.w / 10});
    }
}

static void draw_card(Picture *picture, Rect card, const Look *look, TextStyle style,
                      const char *text, size_t index, CardState state) {
    const Theme *theme = look->theme;
    const float unit = look->unit;
    const ItemId id = item_id("choice", index, 0);
    const bool plain = state == CARD_OPEN || state == CARD_PASSED;
    const RoleColors *role = &theme->roles[state == CARD_RIGHT    ? ROLE_DATA
                                           : state == CARD_WRONG  ? ROLE_WRONG
                                           : state == CARD_PASSED ? ROLE_SPARE
                                                                  : ROLE_ENCODING];
    picture_box(picture, id, card,
                (BoxStyle){plain ? theme->panel : role->fill, plain ? theme->line : role->ink,
                           12 * unit, (plain ? 1.5F : 3) * unit, state == CARD_WRONG});
    picture_hotspot(picture, (Hotspot){.type = HOT_CONTROL,
                                       .rect = card,
                                       .control = CONTROL_CHOICE,
                                       .value = (int64_t)index});

    Rect inside = rect_inset(card, PADDING * unit, 0);
    const Rect badge =
        rect_inset(rect_cut_left(&inside, BADGE * unit), 0, (card.h - BADGE * unit) / 2);
    picture_fill(picture, item_part(id, 1), badge, plain ? role->strong : role->ink, badge.w / 2);
    if (state == CARD_RIGHT || state == CARD_WRONG)
        draw_mark(picture, item_part(id, 2), badge, theme->background, state == CARD_RIGHT);
    else
        picture_text(picture, item_part(id, 3), badge,
                     (TextStyle){FONT_SANS_BOLD, 24 * unit, plain ? theme->text : theme->background,
                                 ALIGN_CENTER},
                     (const char[]){(char)('A' + index), '\0'});

    rect_cut_left(&inside, PADDING * unit);
    style.color = state == CARD_PASSED ? theme->muted : theme->text;
    const float height = fminf(card.h, paragraph_height(picture, style, text, inside.w));
    paragraph_draw(picture, item_part(id, 4), rect_inset(inside, 0, (card.h - height) / 2), style,
                   text);
}

void draw_choices(Picture *picture, Rect *area, const Look *look, const Question *question,
                  bool revealed, const Viewing *viewing) {
    const float unit = look->unit, gap = GAP * unit;
    const size_t count = question->choice_count;
    const size_t columns = area->h > area->w || count == 0 ? 1 : count;
    const size_t rows = (count + columns - 1) / columns;
    const float width = (area->w + gap) / (float)columns - gap;
    const float text_width = width - (BADGE + 3 * PADDING) * unit;

    TextStyle style = {FONT_SANS, 29 * unit, look->theme->text, ALIGN_LEFT};
    for (size_t i = 0; i < count; i++)
        style.size = paragraph_fit(picture, style, question->choices[i],
                                   (Rect){.w = text_width, .h = 104 * unit}, 20 * unit);
    float height = BADGE * unit;
    for (size_t i = 0; i < count; i++)
        height = fmaxf(height, paragraph_height(picture, style, question->choices[i], text_width));
    height = fminf(height, 140 * unit) + 2 * 14 * unit;

    const Rect room = rect_cut_bottom(area, (float)rows * (height + gap));
    for (size_t i = 0; i < count; i++) {
        const size_t row = i / columns;
        const Rect card = {room.x + (float)(i % columns) * (width + gap),
                           room.y + gap + (float)row * (height + gap), width, height};
        draw_card(picture, card, look, style, question->choices[i], i,
                  state_of(question, i, revealed, viewing));
    }
}
