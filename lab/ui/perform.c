#include "lab/ui/perform.h"

#include "lab/ui/console.h"
#include "lab/ui/home.h"
#include "lab/ui/journal.h"
#include "lab/ui/key_list.h"
#include "lab/ui/layout.h"
#include "lab/ui/lesson.h"
#include "lab/ui/motion.h"
#include "lab/ui/notice.h"
#include "lab/ui/places.h"
#include "lab/ui/player.h"
#include "lab/ui/saving.h"
#include "lab/ui/scrollback.h"
#include "lab/ui/selection.h"
#include "lab/ui/viewport.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define ZOOM_STEP 1.25F
enum { UI_ZOOM_STEP = 10 };

void setting_changed(Ui *ui, Setting which) {
    if (!settings_save(ui->options.config_folder, &ui->settings, which))
        toast(
            ui, TONE_WARNING, "ui.not_saved",
            ARGS(ARG_TEXT("path", ui->options.config_folder), ARG_TEXT("cause", strerror(errno))));
    motion_restyle(ui);
}

/* Whatever hides the stage gives way. False if there is nothing to show on it. */
static bool uncover_stage(Ui *ui) {
    if (ui->at_home && ui_beat(ui)->kind == BEAT_EMPTY)
        return false;
    ui->at_home = ui->helping = ui->console_tall = ui->blanked = false;
    return true;
}

static void move_in_time(Ui *ui, Request request) {
    if (request.action == ACT_SPEED)
        ui->player.speed = SPEEDS[request.value];
    else if (request.action == ACT_SPEED_BY)
        player_change_speed(ui, request.value);
    else if (!uncover_stage(ui))
        return;
    else if (request.action == ACT_PLAY)
        player_toggle(ui);
    else if (request.action == ACT_GO)
        player_go(ui, (size_t)request.value);
    else if (request.action == ACT_STEP && ui->presenting)
        lesson_click(ui, request.value);
    else
        player_jump(ui, request.action, request.value);
}

static void change_view(Ui *ui, Action action, int64_t value) {
    if (!uncover_stage(ui))
        return;
    if (action == ACT_VIEW)
        viewport_choose(ui, (ViewKind)value);
    else if (action == ACT_VIEW_BY)
        viewport_choose_next(ui, value);
    else if (action == ACT_PICK_KEY)
        key_list_pick(ui, (Ref)value);
    else if (action == ACT_PICK_BY)
        key_list_pick_next(ui, value);
    else if (action == ACT_DATABASE)
        ui->key_scroll = (KeyScroll){.has_database = true, .database = (uint8_t)value};
    else if (value == 0)
        viewport_fit(ui);
    else
        viewport_zoom(ui, value > 0 ? ZOOM_STEP : 1 / ZOOM_STEP, rect_center(ui->layout.stage));
}

static void paste(Ui *ui) {
    const Desktop *desktop = &ui->options.desktop;
    char *text = desktop->paste ? desktop->paste(desktop->user) : NULL;
    if (text && *text)
        console_paste(ui, text);
    free(text);
}

static void zoom_ui(Ui *ui, int64_t direction) {
    float zoom = direction == 0 ? 100 : (float)(ui->settings.zoom + direction * UI_ZOOM_STEP);
    ui->settings.zoom = (int32_t)clamp(zoom, MIN_UI_ZOOM, MAX_UI_ZOOM);
    toast(ui, TONE_PLAIN, "ui.zoom", ARGS(ARG_INT("percent", ui->settings.zoom)));
    setting_changed(ui, SETTING_ZOOM);
}

static void present(Ui *ui, bool presenting) {
    ui->presenting = presenting;
    ui->blanked = ui->helping = ui->console_tall = ui->player.playing = false;
    ui->toast_seconds = 0;
    motion_start(ui, 0, false);
    if (presenting)
        toast(ui, TONE_PLAIN, "ui.presenting", NO_ARGS);
}

/* Undoes one thing, the one most in the way. */
static void escape(Ui *ui) {
    if (ui->helping)
        ui->helping = false;
    else if (ui->presenting)
        present(ui, false);
    else if (!selection_is_empty(ui))
        ui->selection = (Selection){0};
    else if (ui->editor.line.length > 0)
        editor_key(&ui->editor, 'c', HELD_CTRL);
    else if (ui->console_tall || ui->at_home)
        ui->console_tall = ui->at_home = false;
    else if (!viewport_is_plain(ui))
        viewport_reset(ui);
    else if (ui->at == PLACE_BRANCH)
        place_return(ui);
    else
        ui->full_screen = false;
}

static void use_lab(Ui *ui, Action action, int64_t value) {
    switch (action) {
    case ACT_VERSION:
        place_switch_version(ui, (Release)value);
        break;
    case ACT_COMPARE:
        place_compare_version(ui, (Release)value);
        break;
    case ACT_TICK:
        console_run_lines(ui, value == 1 ? "LAB TICK" : "LAB TICK 10");
        break;
    case ACT_FORK:
        console_run_lines(
            ui, (ui->at == PLACE_SOURCE ? &ui_step(ui)->host : ui_latest_host(ui, 0))->saving
                    ? "LAB FORK OFF"
                    : "LAB FORK ON");
        break;
    case ACT_UNDO:
        console_undo(ui, NULL);
        break;
    case ACT_PASTE:
        paste(ui);
        break;
    case ACT_COPY:
        console_copy(ui);
        if (value && ui->editor.marking)
            editor_insert(&ui->editor, "");
        break;
    case ACT_SCROLL_CONSOLE:
        scrollback_scroll(ui, -value * ((int64_t)console_rows(ui) - 1));
        break;
    default:
        ui->console_tall = !ui->console_tall;
        ui_reset_console(ui);
    }
}

static void use_lessons(Ui *ui, Action action, int64_t value) {
    switch (action) {
    case ACT_LESSON:
        home_open_lesson(ui, (size_t)value);
        break;
    case ACT_TRY:
        console_run_lines(ui, home_commands(ui, (size_t)value));
        break;
    case ACT_RECOVER:
        journal_recover(ui);
        break;
    case ACT_RETURN:
        (value ? lesson_go_on : place_return)(ui);
        break;
    case ACT_CLOSE:
        place_close_source(ui);
        break;
    case ACT_HINT:
        ui->attempt.hinted = !ui->attempt.hinted;
        break;
    default:
        lesson_demonstrate(ui);
    }
}

static void change_window(Ui *ui, Action action, int64_t value) {
    Settings *settings = &ui->settings;
    switch (action) {
    case ACT_HOME:
        ui->at_home = !ui->at_home;
        ui->player.playing = ui->console_tall = ui->helping = false;
        ui->home_card = 0;
        break;
    case ACT_HELP:
        ui->helping = !ui->helping;
        ui->player.playing = false;
        break;
    case ACT_LANGUAGE:
        settings->language = (Language)((settings->language + 1) % LANGUAGE_COUNT);
        ui->messages = ui->languages[settings->language];
        ui->selection = (Selection){0};
        setting_changed(ui, SETTING_LANGUAGE);
        break;
    case ACT_THEME:
        settings->theme = settings->theme == theme_dark() ? theme_light() : theme_dark();
        setting_changed(ui, SETTING_THEME);
        break;
    case ACT_UI_ZOOM:
        zoom_ui(ui, value);
        break;
    case ACT_PRESENT:
        present(ui, !ui->presenting);
        break;
    case ACT_FULL_SCREEN:
        ui->full_screen = !ui->full_screen;
        break;
    case ACT_ESCAPE:
        escape(ui);
        break;
    default:
        ui->quit = true;
    }
}

static bool is_between(Action action, Action first, Action last) {
    return action >= first && action <= last;
}

void perform(Ui *ui, Request request) {
    Action action = request.action;
    bool opens_menu = action == ACT_MENU && (MenuKind)request.value != ui->menu && !ui->presenting;
    ui->menu = opens_menu ? (MenuKind)request.value : MENU_NONE;
    ui->menu_row = 0;
    ui_touch(ui);
    if (action == ACT_CHOOSE)
        lesson_predict(ui, (size_t)request.value);
    else if (is_between(action, ACT_STEP, ACT_SPEED_BY))
        move_in_time(ui, request);
    else if (is_between(action, ACT_VIEW, ACT_ZOOM))
        change_view(ui, action, request.value);
    else if (is_between(action, ACT_VERSION, ACT_TALL_CONSOLE))
        use_lab(ui, action, request.value);
    else if (is_between(action, ACT_LESSON, ACT_SOLVE))
        use_lessons(ui, action, request.value);
    else if (action == ACT_SAVE_TRANSCRIPT)
        save_transcript(ui);
    else if (action == ACT_SAVE_PICTURE)
        save_picture(ui);
    else if (action == ACT_RECORD)
        save_recording(ui);
    else if (is_between(action, ACT_HOME, ACT_QUIT))
        change_window(ui, action, request.value);
}
