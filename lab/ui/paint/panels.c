#include "lab/ui/paint/panels.h"

#include "lab/ui/motion.h"
#include "lab/ui/paint/painter.h"
#include "scenes/picture/paragraph.h"

#include <math.h>

static void paint_toast(Painter *p) {
    const Ui *ui = p->ui;
    const char *text = ui->toast.in[ui_language(ui)];
    TextStyle style = lettering(p, FONT_SANS, 21, p->theme->text, ALIGN_CENTER);
    float width = fminf(width_of(p, style, text) + 2, ui->size.x * 0.7F);
    float height = fminf(paragraph_height(p->picture, style, text, width), style.size * 6);
    Rect inner = {(ui->size.x - width) / 2, 96 * p->unit, width, height};
    p->picture->layer = LAYER_TOAST;
    floating_box(p, inset(p, inner, -22, -14),
                 ui->toast_tone == TONE_PLAIN ? p->theme->faint : tone_color(p, ui->toast_tone));
    paragraph_draw(p->picture, NO_ID, inner, style, text);
}

/* While the stage is zoomed or panned, the way back. */
static void paint_fit(Painter *p) {
    const View *view = &p->ui->viewport.view;
    if (view->zoom == 0 && view->pan.x == 0 && view->pan.y == 0)
        return;
    Rect stage = p->ui->layout.stage, row = take_bottom(p, &stage, 48);
    p->picture->layer = LAYER_POPUP;
    button_at_right(p, &row, (Button){word(p, "ui.do.fit"), ICON_NONE, BUTTON_ON, {ACT_ZOOM, 0}});
    p->picture->layer = 0;
}

static void paint_lab(Painter *p) {
    const Ui *ui = p->ui;
    Look look = ui_look(ui);
    paint_side(p);
    if (!ui->captionless)
        compose_caption(p->picture, ui->layout.caption, &look, ui_show(ui), ui_place(ui)->beat,
                        ALIGN_LEFT);
    paint_transport(p);
    paint_fit(p);
}

static void paint_window(Painter *p) {
    const Ui *ui = p->ui;
    paint_top(p);
    if (!ui->console_tall)
        (ui->at_home ? paint_home : paint_lab)(p);
    paint_console(p);
    if (!rect_is_empty(ui->layout.task))
        paint_task(p);
}

void paint_panels(Picture *picture, const Ui *ui) {
    Painter p = painter_begin(picture, ui);
    if (ui->presenting && !ui->at_home)
        paint_presenter(&p);
    else
        paint_window(&p);
    if (ui->helping)
        paint_help(&p);
    if (ui->menu != MENU_NONE)
        paint_menu(&p);
    if (ui->toast_seconds > 0)
        paint_toast(&p);
    painter_end(&p);
}

void paint_busy(Picture *picture, const Ui *ui, uint64_t done, uint64_t total) {
    Painter painter = painter_begin(picture, ui), *p = &painter;
    p->unit = fminf(ui->size.x / 1920, ui->size.y / 1080) * 1.1F;
    picture->hotspot_count = 0;
    picture->layer = LAYER_BUSY;
    picture_fill(picture, NO_ID, (Rect){0, 0, ui->size.x, ui->size.y},
                 color_fade(p->theme->background, 0.6F), 0);
    Rect card = inset(p, (Rect){ui->size.x / 2, ui->size.y * 0.42F, 0, 0}, -320, -82);
    floating_box(p, card, p->theme->accent);
    card = inset(p, card, 28, 18);
    put_text(p, take_top(p, &card, 44),
             lettering(p, FONT_SANS_BOLD, 24, p->theme->text, ALIGN_LEFT), word(p, "ui.working"));
    Rect bar = inset(p, take_top(p, &card, 30), 0, 10);
    picture_fill(picture, NO_ID, bar, p->theme->raised, bar.h / 2);
    if (total > 0) {
        bar.w *= clamp((float)done / (float)total, 0.02F, 1);
    } else { /* nobody knows how far it is: a piece wanders */
        bar.w /= 5;
        bar.x += bar.w * 2 * (1 + sinf(4 * logf((float)done + 1)));
    }
    picture_fill(picture, NO_ID, bar, p->theme->accent, bar.h / 2);
    button_at_right(p, &card,
                    (Button){word(p, "ui.cancel"), ICON_NONE, BUTTON_OUTLINED, {ACT_ESCAPE, 0}});
    if (total > 0) /* otherwise `done` counts nothing that the user knows */
        put_text(p, card, lettering(p, FONT_SANS, 20, p->theme->muted, ALIGN_LEFT),
                 say(p, "ui.progress", ARGS(ARG_INT("done", done), ARG_INT("total", total))));
    painter_end(p);
}
