#include "lab/ui/ui.h"

#include "lab/ui/home.h"
#include "lab/ui/journal.h"
#include "lab/ui/layout.h"
#include "lab/ui/lesson.h"
#include "lab/ui/motion.h"
#include "lab/ui/notice.h"
#include "lab/ui/paint/panels.h"
#include "lab/ui/perform.h"
#include "lab/ui/places.h"
#include "lab/ui/player.h"
#include "lab/ui/saving.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>

#define JOB_POLL_SECONDS 0.2F

Ui *ui_new(const UiOptions *options) {
    Ui *ui = checked_calloc(1, sizeof(Ui));
    ui->options = *options;
    ui->settings = settings_default(options->language);
    settings_load(options->config_folder, &ui->settings);
    if (options->language_given)
        ui->settings.language = options->language;
    if (options->theme)
        ui->settings.theme = options->theme;
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        ui->languages[i] = messages_load((Language)i);
    ui->messages = ui->languages[ui->settings.language];
    history_load(options->state_folder, &ui->editor);
    ui->last_journal = journal_latest(options->state_folder);
    ui->size = (Point){1920, 1080};
    ui->density = ui->typed = ui->motion.progress = 1;
    ui->player.speed = options->speed > 0 ? options->speed : 1;
    ui->presenting = options->presenting;
    ui->attempt.part = NO_INDEX;
    return ui;
}

/* After anything that may have changed the panels' sizes. */
static void lay_out(Ui *ui) {
    Layout layout = layout_of(ui);
    Rect old = ui->layout.stage, now = layout.stage;
    if (layout.unit != ui->layout.unit || old.w != now.w || old.h != now.h)
        motion_restyle(ui);
    if (layout.unit != ui->layout.unit || layout.console.w != ui->layout.console.w)
        ui->selection = (Selection){0};
    ui->layout = layout;
}

bool ui_start(Ui *ui, Buffer *warnings, Buffer *error) {
    const char *source = ui->options.source, *rdb_path = ui->options.show.rdb_path;
    ShowOptions options = place_options(ui);
    options.rdb_path = source ? NULL : rdb_path;
    Show *lab = show_new(NULL, &options, warnings, error);
    if (!lab)
        return false;
    place_set(ui, PLACE_LAB, lab);
    options.rdb_path = rdb_path;
    if (source && !place_open_source(ui, source, &options, warnings, error))
        return false;
    ui->at_home = !source && !rdb_path;
    Buffer notes = {0};
    buffer_add_text(&notes, buffer_text(warnings));
    notify_lines(ui, TONE_WARNING, &notes);
    buffer_free(&notes);
    if (ui->options.port)
        notify(ui, TONE_PLAIN, "ui.serving", ARGS(ARG_INT("port", ui->options.port)));
    motion_start(ui, 0, false);
    lay_out(ui);
    return true;
}

void ui_free(Ui *ui) {
    jobs_free(ui);
    for (size_t i = 0; i < PLACE_COUNT; i++)
        place_close(&ui->places[i]);
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        messages_free(ui->languages[i]);
    lesson_drop_attempt(ui);
    home_free(ui);
    motion_free(&ui->motion);
    editor_free(&ui->editor);
    saying_free(&ui->toast);
    buffer_free(&ui->viewport.key);
    buffer_free(&ui->completion.words);
    picture_free(&ui->panels);
    picture_free(&ui->frame);
    picture_free(&ui->busy);
    free(ui->watch.path);
    free(ui->answers);
    free(ui->last_journal);
    free(ui);
}

void ui_input(Ui *ui, const Input *input) {
    if (input->type == INPUT_RESIZE) {
        ui->size = (Point){fmaxf(input->point.x, 1), fmaxf(input->point.y, 1)};
        ui->density = input->amount > 0 ? input->amount : 1;
        motion_restyle(ui);
    } else if (input->type == INPUT_DROP) {
        place_open_file(ui, input->text);
    } else if (input->type <= INPUT_COMPOSITION) {
        keyboard_input(ui, input);
    } else {
        pointer_input(ui, input);
    }
    if (ui_show(ui))
        lay_out(ui);
}

void ui_advance(Ui *ui, float seconds) {
    player_advance(ui, seconds);
    player_notice_clients(ui);
    toast_advance(ui, seconds);
    place_watch(ui, seconds);
    jobs_poll(ui);
    lay_out(ui);
}

float ui_rest(const Ui *ui) {
    if (!motion_at_rest(ui))
        return 0;
    float rest = ui->player.playing ? fmaxf(ui->player.hold / ui->player.speed, 0) : INFINITY;
    if (ui->toast_seconds > 0)
        rest = fminf(rest, ui->toast_seconds);
    if (ui->watch.path)
        rest = fminf(rest, WATCH_SECONDS);
    return ui->picture_job || ui->recording_job ? fminf(rest, JOB_POLL_SECONDS) : rest;
}

bool ui_changed(const Ui *ui) {
    return ui->changed;
}

static void begin_picture(const Ui *ui, Picture *picture) {
    picture_reset(picture, ui->size.x, ui->size.y, ui->options.measure);
}

const Picture *ui_draw(Ui *ui) {
    if (!ui->changed)
        return &ui->frame;
    lay_out(ui);
    if (ui->at_home)
        home_load(ui);
    if (ui->panels_stale) {
        begin_picture(ui, &ui->panels);
        paint_panels(&ui->panels, ui);
    }
    begin_picture(ui, &ui->frame);
    picture_fill(&ui->frame, NO_ID, ui->layout.window, ui->settings.theme->background, 0);
    if (!ui->at_home && !ui->console_tall && !ui->blanked)
        picture_append(&ui->frame, motion_picture(ui));
    picture_append(&ui->frame, &ui->panels);
    paint_pointing(&ui->frame, ui);
    ui->changed = ui->panels_stale = false;
    return &ui->frame;
}

const Picture *ui_draw_busy(Ui *ui, uint64_t done, uint64_t total) {
    begin_picture(ui, &ui->busy);
    picture_fill(&ui->busy, NO_ID, (Rect){0, 0, ui->size.x, ui->size.y},
                 ui->settings.theme->background, 0);
    picture_append(&ui->busy, &ui->frame);
    paint_busy(&ui->busy, ui, done, total);
    return &ui->busy;
}

bool ui_cancels(const Ui *ui, const Input *input) {
    if (input->type == INPUT_KEY)
        return input->key == KEY_ESCAPE || (input->key == 'c' && input->held == HELD_CTRL);
    const Hotspot *hotspot =
        input->type == INPUT_PRESS ? picture_hit(&ui->busy, input->point) : NULL;
    return hotspot && hotspot->type == HOT_CONTROL && hotspot->control == ACT_ESCAPE;
}

UiStatus ui_status(const Ui *ui) {
    const Show *lesson = ui->places[PLACE_SOURCE].show;
    UiStatus status = {.title = lesson ? show_source(lesson, ui_language(ui))->title : NULL,
                       .pointer = pointer_shape(ui),
                       .full_screen = ui->full_screen || ui->presenting,
                       .presenting = ui->presenting,
                       .quit = ui->quit};
    for (size_t i = 0; i < ui->panels.count; i++)
        if (ui->panels.items[i].id == caret_id())
            status.caret = ui->panels.items[i].rect;
    return status;
}

Show *ui_served_show(const Ui *ui) {
    return ui_show(ui);
}
