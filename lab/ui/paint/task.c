/* A challenge, beside the console: its goal, how the attempt stands, and the ways out. */
#include "lab/ui/paint/painter.h"

#include "lab/ui/lesson.h"
#include "scenes/picture/paragraph.h"

#include <math.h>

static void paint_ways(Painter *p, Rect *row, const Challenge *challenge) {
    const Attempt *attempt = &p->ui->attempt;
    if (attempt->solved) {
        button_at_right(p, row,
                        (Button){word(p, lesson_has_more(p->ui) ? "ui.go_on" : "ui.finish"),
                                 ICON_NONE,
                                 BUTTON_PRIMARY,
                                 {ACT_RETURN, 1}});
        return;
    }
    button_at_right(p, row, (Button){word(p, "ui.skip"), ICON_NONE, BUTTON_QUIET, {ACT_RETURN, 1}});
    if (challenge->solution)
        button_at_right(
            p, row, (Button){word(p, "ui.solution"), ICON_NONE, BUTTON_OUTLINED, {ACT_SOLVE, 0}});
    if (challenge->hint)
        button_at_right(p, row,
                        (Button){word(p, "ui.hint"),
                                 ICON_NONE,
                                 attempt->hinted ? BUTTON_ON : BUTTON_OUTLINED,
                                 {ACT_HINT, 0}});
}

void paint_task(Painter *p) {
    const Ui *ui = p->ui;
    const Attempt *attempt = &ui->attempt;
    const Part *part = lesson_challenge(ui);
    RoleColors colors = p->theme->roles[attempt->solved ? ROLE_DATA : ROLE_HEADER];
    Rect area = ui->layout.task;
    picture_fill(p->picture, NO_ID, area, p->theme->panel, 0);
    rule(p, area);
    area = inset(p, area, 12, 12);
    picture_box(p->picture, NO_ID, area,
                (BoxStyle){colors.fill, colors.ink, 10 * p->unit, 1.5F * p->unit, false});
    area = inset(p, area, 18, 8);

    Rect row = take_top(p, &area, 46);
    paint_ways(p, &row, part->challenge);
    if (attempt->solved)
        paint_icon(p, ICON_TICK, rect_center(take_left(p, &row, 28)), colors.ink);
    const char *title = !attempt->solved        ? "ui.challenge"
                        : attempt->demonstrated ? "ui.demonstrated"
                                                : "ui.solved";
    put_text(p, row, lettering(p, FONT_SANS_BOLD, 22, colors.ink, ALIGN_LEFT), word(p, title));

    const char *missed = attempt->missed.in[ui_language(ui)];
    if (missed) {
        TextStyle style = lettering(p, FONT_SANS, 19, tone_color(p, TONE_WARNING), ALIGN_LEFT);
        const char *text = say(p, "ui.not_yet", ARGS(ARG_TEXT("found", missed)));
        float height = paragraph_height(p->picture, style, text, area.w);
        paragraph_draw(p->picture, NO_ID, rect_cut_bottom(&area, fminf(height, area.h / 2)), style,
                       text);
    }
    bool hinted = attempt->hinted && !attempt->solved && part->challenge->hint;
    const char *text = hinted ? part->challenge->hint : part->text;
    TextStyle style = lettering(p, FONT_SANS, 22, p->theme->text, ALIGN_LEFT);
    take_top(p, &area, 4);
    style.size = paragraph_fit(p->picture, style, text, area, 17 * p->unit);
    paragraph_draw(p->picture, NO_ID, area, style, text);
}
