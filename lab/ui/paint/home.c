/* The start screen: the lessons, and some commands to try. */
#include "lab/ui/paint/painter.h"

#include "lab/ui/home.h"
#include "scenes/picture/paragraph.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { GAP = 14, WIDEST = 1760, CARD_WIDTH = 330, CARD_HEIGHT = 190, TRY_HEIGHT = 84 };

static void heading(Painter *p, Rect *area, const char *key) {
    put_text(p, take_top(p, area, 44),
             lettering(p, FONT_SANS_BOLD, 18, p->theme->muted, ALIGN_LEFT), word(p, key));
}

static void card_box(Painter *p, Rect rect, bool marked) {
    picture_box(p->picture, NO_ID, rect,
                (BoxStyle){p->theme->panel, marked ? p->theme->accent : p->theme->line,
                           10 * p->unit, fmaxf((marked ? 3.0F : 1.0F) * p->unit, 1), false});
}

static void paint_card(Painter *p, Rect rect, size_t index) {
    const LessonCard *card = &p->ui->cards[index];
    Language language = ui_language(p->ui);
    card_box(p, rect, index + 1 == p->ui->home_card);
    control(p, rect, ACT_LESSON, (int64_t)index);
    float height = rect.h / p->unit; /* a low card has room for its title alone */
    rect = inset(p, rect, 16, height > 130 ? 16 : height > 76 ? 8 : height / 2 - 16);
    char number[INT64_DIGITS];
    snprintf(number, sizeof number, "%zu", index + 1);
    Rect margin = take_left(p, &rect, index < 9 ? 26 : 38);
    put_text(p, take_top(p, &margin, 30),
             lettering(p, FONT_MONO_BOLD, 20, p->theme->accent, ALIGN_LEFT), number);

    const char *title = card->title.in[language], *summary = card->summary.in[language];
    TextStyle style = lettering(p, FONT_SANS_BOLD, 22, p->theme->text, ALIGN_LEFT);
    rect_cut_top(&rect, paragraph_draw(p->picture, NO_ID, rect, style, title) + 6 * p->unit);
    style = lettering(p, FONT_SANS, 20, p->theme->muted, ALIGN_LEFT);
    style.size = paragraph_fit(p->picture, style, summary, rect, 17 * p->unit);
    if (rect.h > style.size * LINE_PITCH)
        paragraph_draw(p->picture, NO_ID, rect, style, summary);
}

static Rect cell(const Painter *p, Rect area, size_t columns, float height, size_t index) {
    float gap = GAP * p->unit, width = (area.w + gap) / (float)columns;
    size_t row = index / columns;
    return (Rect){area.x + width * (float)(index % columns), area.y + (height + gap) * (float)row,
                  width - gap, height};
}

/* After the lessons comes a place that says how to open one's own notes. */
static void paint_lessons(Painter *p, Rect area) {
    size_t count = p->ui->card_count, columns = (size_t)clamp(area.w / p->unit / CARD_WIDTH, 2, 5);
    size_t rows = count / columns + 1;
    float height =
        fminf((area.h + GAP * p->unit) / (float)rows - GAP * p->unit, CARD_HEIGHT * p->unit);
    for (size_t i = 0; i < count; i++)
        paint_card(p, cell(p, area, columns, height, i), i);
    Rect drop = rect_union(cell(p, area, columns, height, count),
                           cell(p, area, columns, height, rows * columns - 1));
    picture_box(p->picture, NO_ID, drop,
                (BoxStyle){.stroke = p->theme->faint, 10 * p->unit, 1.5F * p->unit, true});
    drop = inset(p, drop, 16, 4);
    TextStyle style = lettering(p, FONT_SANS, 19, p->theme->muted, ALIGN_CENTER);
    const char *text = word(p, "ui.drop");
    rect_cut_top(&drop, fmaxf(drop.h - paragraph_height(p->picture, style, text, drop.w), 0) / 2);
    paragraph_draw(p->picture, NO_ID, drop, style, text);
}

static void paint_suggestion(Painter *p, Rect rect, size_t number) {
    char key[40];
    card_box(p, rect, false);
    control(p, rect, ACT_TRY, (int64_t)number);
    rect = inset(p, rect, 16, 10);
    snprintf(key, sizeof key, "ui.try.%zu", number);
    put_text(p, rect_cut_top(&rect, rect.h / 2),
             lettering(p, FONT_SANS, 19, p->theme->text, ALIGN_LEFT), word(p, key));
    const char *commands = home_commands(p->ui, number), *last = strrchr(commands, '\n');
    put_text(p, rect, lettering(p, FONT_MONO, 18, tone_color(p, TONE_GOOD), ALIGN_LEFT),
             last ? last + 1 : commands);
}

void paint_home(Painter *p) {
    const Ui *ui = p->ui;
    Rect area = ui->layout.home;
    area = inset(p, area, fmaxf(48, (area.w / p->unit - WIDEST) / 2), 0);
    float spare = clamp(area.h / p->unit - 700, 0, 100);
    take_top(p, &area, 8 + spare * 0.2F);
    take_bottom(p, &area, 16 + spare * 0.14F);

    Rect welcome = take_top(p, &area, 56 + spare * 0.1F);
    if (ui->last_journal)
        button_at_right(
            p, &welcome,
            (Button){word(p, "ui.recover"), ICON_NONE, BUTTON_OUTLINED, {ACT_RECOVER, 0}});
    put_text(p, welcome,
             lettering(p, FONT_SANS_BOLD, 30 + spare * 0.06F, p->theme->text, ALIGN_LEFT),
             word(p, "ui.welcome"));
    if (area.h > 500 * p->unit) {
        Rect tries = take_bottom(p, &area, TRY_HEIGHT + 44);
        size_t count = (size_t)clamp(tries.w / p->unit / CARD_WIDTH, 2, SUGGESTION_COUNT);
        heading(p, &tries, "ui.try");
        for (size_t i = 0; i < count; i++)
            paint_suggestion(p, cell(p, tries, count, tries.h, i), i + 1);
        take_bottom(p, &area, 12);
    }
    heading(p, &area, "ui.lessons_heading");
    paint_lessons(p, area);
}
