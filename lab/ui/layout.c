#include "lab/ui/layout.h"

#include "lab/ui/lesson.h"

#include <math.h>

enum { SIDE_WIDTH = 290, TOP_HEIGHT = 60, TRANSPORT_HEIGHT = 68, CAPTION_HEIGHT = 124 };
/* Zooming stops where the panels would have less room than this. */
enum { LEAST_WIDTH = 1280, LEAST_HEIGHT = 760, LEAST_STAGE = 330, LEAST_TASK = 180 };

/* Everything grows with the window, but does not get too small for the screen. */
static float unit_of(const Ui *ui) {
    float unit = fmaxf(fminf(ui->size.x / 1920, ui->size.y / 1080), ui->density * 2 / 3);
    unit *= (float)ui->settings.zoom / 100;
    return fminf(unit, fminf(ui->size.x / LEAST_WIDTH, ui->size.y / LEAST_HEIGHT));
}

bool console_is_bare(const Ui *ui) {
    bool unused = ui_place(ui)->note_count == 0 && ui_beat(ui)->kind == BEAT_EMPTY;
    return ui->at_home && !ui->console_tall && (unused || ui->at != PLACE_LAB);
}

static float console_height(const Ui *ui, float unit, bool has_task) {
    float room = ui->size.y / unit - TOP_HEIGHT - TRANSPORT_HEIGHT - CAPTION_HEIGHT - LEAST_STAGE;
    float rows = fminf(console_is_bare(ui) ? 2 : (float)ui->settings.console_rows,
                       floorf((room - 2 * CONSOLE_PADDING) / CONSOLE_PITCH));
    return roundf(fmaxf(rows * CONSOLE_PITCH + 2 * CONSOLE_PADDING, has_task ? LEAST_TASK : 0) *
                  unit);
}

static Layout presenter_layout(const Ui *ui) {
    Rect window = {0, 0, ui->size.x, ui->size.y};
    return (Layout){.unit = frame_unit(window.w, window.h), .window = window, .stage = window};
}

Layout layout_of(const Ui *ui) {
    if (ui->presenting && !ui->at_home)
        return presenter_layout(ui);
    float unit = unit_of(ui);
    bool has_task = lesson_challenge(ui) != NULL;
    Layout layout = {.unit = unit, .window = {0, 0, ui->size.x, ui->size.y}};
    Rect rest = layout.window;
    layout.console = rect_cut_bottom(&rest, console_height(ui, unit, has_task));
    if (has_task)
        layout.task = rect_cut_right(&layout.console, roundf(rest.w * 0.44F));
    layout.top = rect_cut_top(&rest, roundf(TOP_HEIGHT * unit));
    layout.brand = rect_cut_left(&layout.top, roundf(SIDE_WIDTH * unit));
    layout.home = rest;
    layout.transport = rect_cut_bottom(&rest, roundf(TRANSPORT_HEIGHT * unit));
    layout.side = layout.key_list = rect_cut_left(&rest, layout.brand.w);
    rect_cut_top(&layout.key_list, SIDE_HEADING * unit);
    rect_cut_bottom(&layout.key_list, SIDE_FOOT * unit);
    rest = rect_inset(rest, roundf(STAGE_MARGIN * unit), 0);
    rect_cut_bottom(&rest, roundf(4 * unit));
    layout.caption = rect_cut_bottom(&rest, roundf(CAPTION_HEIGHT * unit));
    rect_cut_top(&rest, roundf(14 * unit));
    layout.stage = rest;
    if (ui->console_tall) {
        float top = rect_bottom(layout.top);
        layout.console = (Rect){0, top, ui->size.x, ui->size.y - top};
        layout.task = (Rect){0};
    }
    return layout;
}

size_t console_rows(const Ui *ui) {
    float height = ui->layout.console.h / ui->layout.unit - 2 * CONSOLE_PADDING;
    return (size_t)fmaxf(height / CONSOLE_PITCH + 0.1F, 2);
}

Rect scrollback_area(const Ui *ui) {
    float unit = ui->layout.unit;
    Rect area = rect_inset(ui->layout.console, MARGIN * unit, CONSOLE_PADDING * unit);
    rect_cut_bottom(&area, CONSOLE_PITCH * unit);
    return area;
}

float console_text_width(const Ui *ui, const char *text, size_t length) {
    Measure measure = ui->options.measure;
    float size = fmaxf(floorf(CONSOLE_TEXT * ui->layout.unit), 1);
    return measure.width(measure.user, FONT_MONO, size, text, length);
}

size_t console_columns(const Ui *ui) {
    float letter = console_text_width(ui, "MMMMMMMMMM", 10) / 10;
    return (size_t)fmaxf(scrollback_area(ui).w / fmaxf(letter, 1), 8);
}
