/* The top bar: the version, what is open, the views, and the window's own controls. */
#include "lab/ui/paint/painter.h"

#include "lab/ui/beats.h"
#include "lab/ui/viewport.h"

#include <math.h>

enum { LEAST_TITLE = 190 };

static void paint_brand(Painter *p) {
    const Ui *ui = p->ui;
    Rect row = inset(p, ui->layout.brand, 10, 0);
    TextStyle name = lettering(p, FONT_SANS_BOLD, 27, p->theme->text, ALIGN_CENTER);
    Rect box = rect_cut_left(&row, width_of(p, name, "ziplab") + 28 * p->unit);
    put_text(p, box, name, "ziplab");
    control(p, inset(p, box, 0, 10), ACT_HOME, 0);

    Buffer text = {0};
    size_t lanes = show_lane_count(ui_show(ui));
    for (size_t lane = 0; lane < lanes; lane++)
        buffer_printf(&text, "%s%s",
                      lanes == 1 ? "Redis "
                      : lane > 0 ? "/"
                                 : "",
                      show_step(ui_show(ui), ui_place(ui)->beat, lane)->host.traits->name);
    Button version = {text.data, ICON_DROP, BUTTON_OUTLINED, {ACT_MENU, MENU_VERSION}};
    paint_button(p, rect_cut_right(&row, fminf(button_width(p, version), row.w)), version);
    buffer_free(&text);
}

static void paint_tools(Painter *p, Rect *row) {
    const Ui *ui = p->ui;
    const Button tools[] = {
        {NULL, ICON_MENU, BUTTON_QUIET, {ACT_MENU, MENU_MAIN}},
        {"?", ICON_NONE, BUTTON_QUIET, {ACT_HELP, 0}},
        {NULL, ICON_PRESENT, BUTTON_QUIET, {ACT_PRESENT, 0}},
        {NULL, ICON_THEME, BUTTON_QUIET, {ACT_THEME, 0}},
        {word(p, "ui.other_language"), ICON_NONE, BUTTON_QUIET, {ACT_LANGUAGE, 0}}};
    for (size_t i = 0; i < sizeof tools / sizeof *tools; i++)
        button_at_right(p, row, tools[i]);
    if (ui->recording_job) {
        int64_t percent = (int64_t)(job_fraction(ui->recording_job) * 100);
        const char *text = say(p, "ui.recording", ARGS(ARG_INT("percent", percent)));
        button_at_right(p, row, (Button){text, ICON_RECORD, BUTTON_ON, {ACT_RECORD, 0}});
    }
    take_right(p, row, 14);
}

static Button tab(const Painter *p, size_t index, size_t shown) {
    const ViewTab *view = &VIEW_TABS[index];
    return (Button){word(p, view->label),
                    ICON_NONE,
                    index == shown ? BUTTON_ON : BUTTON_QUIET,
                    {ACT_VIEW, view->kind}};
}

/* Where the tabs do not fit, they become a menu. */
static void paint_tabs(Painter *p, Rect *row) {
    size_t shown = viewport_tab(p->ui);
    float width = 0;
    for (size_t i = 0; i < VIEW_TAB_COUNT; i++)
        width += button_width(p, tab(p, i, shown));
    if (width > row->w - LEAST_TITLE * p->unit) {
        const char *text = word(p, VIEW_TABS[shown].label);
        button_at_right(p, row, (Button){text, ICON_DROP, BUTTON_ON, {ACT_MENU, MENU_VIEW}});
        return;
    }
    Rect tabs = rect_cut_right(row, width);
    picture_fill(p->picture, NO_ID, inset(p, tabs, -3, 7), p->theme->background, 10 * p->unit);
    for (size_t i = 0; i < VIEW_TAB_COUNT; i++) {
        Button button = tab(p, i, shown);
        paint_button(p, rect_cut_left(&tabs, button_width(p, button)), button);
    }
}

static void paint_title(Painter *p, Rect row) {
    const Ui *ui = p->ui;
    Language language = ui_language(ui);
    const Source *source = show_source(ui_show(ui), language);
    if (ui->at == PLACE_BRANCH) {
        bool lesson = show_source(ui->places[PLACE_SOURCE].show, language)->built_in;
        const char *text = word(p, lesson ? "ui.do.return" : "ui.return_to_file");
        button_at_left(p, &row, (Button){text, ICON_BACK, BUTTON_PRIMARY, {ACT_RETURN, 0}});
    } else if (!source) {
        button_at_left(p, &row,
                       (Button){word(p, "ui.lessons"), ICON_BACK, BUTTON_QUIET, {ACT_HOME, 0}});
    } else {
        const char *chapter = chapter_at(ui_show(ui), ui_place(ui)->beat, language);
        TextStyle style = lettering(p, FONT_SANS_BOLD, 21, p->theme->text, ALIGN_LEFT);
        button_at_left(p, &row, (Button){NULL, ICON_BACK, BUTTON_QUIET, {ACT_HOME, 0}});
        Rect box = {row.x, row.y, chapter ? row.w * 0.55F : row.w, row.h};
        rect_cut_left(&row, put_text(p, box, style, source->title).w + 8 * p->unit);
        Button chapters = {chapter, ICON_DROP, BUTTON_QUIET, {ACT_MENU, MENU_CHAPTER}};
        if (chapter && row.w > 60 * p->unit)
            paint_button(p, rect_cut_left(&row, fminf(button_width(p, chapters), row.w)), chapters);
    }
}

void paint_top(Painter *p) {
    const Ui *ui = p->ui;
    Rect bar = rect_union(ui->layout.brand, ui->layout.top);
    picture_fill(p->picture, NO_ID, bar, p->theme->panel, 0);
    rule(p, rect_cut_bottom(&bar, fmaxf(floorf(p->unit), 1)));
    paint_brand(p);
    Rect row = inset(p, ui->layout.top, 12, 0);
    take_left(p, &row, 12);
    paint_tools(p, &row);
    if (ui->at_home) {
        if (ui_beat(ui)->kind != BEAT_EMPTY)
            button_at_left(p, &row,
                           (Button){word(p, "ui.back"), ICON_BACK, BUTTON_OUTLINED, {ACT_HOME, 0}});
        return;
    }
    paint_tabs(p, &row);
    take_right(p, &row, 14);
    paint_title(p, row);
}
