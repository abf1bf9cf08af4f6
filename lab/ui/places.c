#include "lab/ui/places.h"

#include "lab/ui/beats.h"
#include "lab/ui/files.h"
#include "lab/ui/journal.h"
#include "lab/ui/lesson.h"
#include "lab/ui/motion.h"
#include "lab/ui/notice.h"
#include "lab/ui/player.h"
#include "lab/ui/viewport.h"
#include "structures/support/checked.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

ShowOptions place_options(Ui *ui) {
    ShowOptions options = ui->options.show;
    options.rdb_path = NULL;
    options.progress = (Progress){ui->options.desktop.keep_working, ui->options.desktop.user};
    return options;
}

bool place_keeps_working(const Ui *ui, uint64_t done, uint64_t total) {
    const Desktop *desktop = &ui->options.desktop;
    return !desktop->keep_working || desktop->keep_working(desktop->user, done, total);
}

void place_close(Place *place) {
    if (place->show)
        show_free(place->show);
    notes_free(place);
    free(place->journal.path);
    *place = (Place){0};
}

void place_set(Ui *ui, PlaceKind kind, Show *show) {
    place_close(&ui->places[kind]);
    ui->places[kind] =
        (Place){.show = show, .beat = show_first_beat(show), .known_turns = show_end_turn(show)};
}

void place_enter(Ui *ui, PlaceKind kind) {
    ui->at = kind;
    ui->at_home = ui->player.playing = ui->console_tall = false;
    ui_reset_console(ui);
    ui->menu = MENU_NONE;
    if (kind != PLACE_BRANCH) {
        place_close(&ui->places[PLACE_BRANCH]);
        lesson_drop_attempt(ui);
    }
    viewport_reset(ui);
}

/* Puts another show in a place, keeping its notes and its journal. */
static void exchange_show(Place *place, Show *show, size_t beat) {
    show_free(place->show);
    place->show = show;
    place->beat = beat < show_first_beat(show) ? show_first_beat(show)
                  : beat > last_beat(show)     ? last_beat(show)
                                               : beat;
    place->known_turns = show_end_turn(show);
    notes_after_undo(place);
}

static void watch_file(Ui *ui, const char *path, uint64_t stamp) {
    free(ui->watch.path);
    ui->watch = (Watch){path ? checked_strdup(path) : NULL, stamp, stamp, 0};
}

static void enter_source(Ui *ui, Show *show, const ShowOptions *options) {
    ui->source_options = *options;
    place_set(ui, PLACE_SOURCE, show);
    place_enter(ui, PLACE_SOURCE);
    lesson_forget_predictions(ui);
    watch_file(ui, NULL, 0);
}

bool place_open_source(Ui *ui, const char *name, const ShowOptions *options, Buffer *warnings,
                       Buffer *error) {
    uint64_t stamp = file_stamp(name);
    Show *show = show_open(name, ui->options.encoding, options, warnings, error);
    if (!show)
        return false;
    enter_source(ui, show, options);
    if (stamp && !show_source(show, LANGUAGE_EN)->built_in)
        watch_file(ui, name, stamp);
    return true;
}

/* Frees both. */
static void tell_outcome(Ui *ui, Buffer *warnings, Buffer *error) {
    notify_lines(ui, TONE_WARNING, warnings);
    notify_lines(ui, TONE_ERROR, error);
    buffer_free(warnings);
    buffer_free(error);
}

bool place_open_lesson(Ui *ui, size_t index) {
    Source *sources[LANGUAGE_COUNT];
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        sources[i] = lesson_open(index, (Language)i);
    ShowOptions options = place_options(ui);
    options.pinned = false;
    options.version_count = 0; /* its words are about the versions that it names */
    Buffer warnings = {0}, error = {0};
    Show *show = show_new(sources, &options, &warnings, &error);
    if (show)
        enter_source(ui, show, &options);
    tell_outcome(ui, &warnings, &error);
    return show != NULL;
}

static bool is_rdb(const char *path) {
    Buffer start = {0};
    bool found = file_stamp(path) && file_read(path, 6, &start) && start.length == 6 &&
                 memcmp(start.data, "REDIS", 5) == 0 && isdigit((unsigned char)start.data[5]);
    buffer_free(&start);
    return found;
}

/* Into the user's own lab. An empty one takes the version that wrote the file. */
static void load_rdb(Ui *ui, const char *path, Buffer *warnings, Buffer *error) {
    Place *lab = &ui->places[PLACE_LAB];
    if (show_end_turn(lab->show) > 0 || ui->lab_version_chosen) {
        if (!show_load_rdb(lab->show, path, warnings, error))
            return;
        lab->known_turns = show_end_turn(lab->show);
    } else {
        ShowOptions options = place_options(ui);
        options.rdb_path = path;
        Show *show = show_new(NULL, &options, warnings, error);
        if (!show)
            return;
        exchange_show(lab, show, 0);
    }
    place_close_source(ui);
    ui->at_home = false;
    player_go(ui, last_beat(lab->show));
}

void place_open_file(Ui *ui, const char *path) {
    Buffer warnings = {0}, error = {0};
    ShowOptions options = place_options(ui);
    if (is_rdb(path))
        load_rdb(ui, path, &warnings, &error);
    else
        place_open_source(ui, path, &options, &warnings, &error);
    tell_outcome(ui, &warnings, &error);
}

static size_t versions_of(const Show *show, const Traits *versions[MAX_LANES]) {
    size_t count = show_lane_count(show);
    for (size_t lane = 0; lane < count; lane++)
        versions[lane] = show_step(show, last_beat(show), lane)->host.traits;
    return count;
}

static void reload(Ui *ui) {
    Place *place = &ui->places[PLACE_SOURCE];
    Buffer warnings = {0}, error = {0};
    Show *show =
        show_open(ui->watch.path, ui->options.encoding, &ui->source_options, &warnings, &error);
    if (show) {
        exchange_show(place, show, place->beat);
        lesson_forget_predictions(ui);
        lesson_drop_attempt(ui);
        if (ui->at == PLACE_SOURCE)
            player_go(ui, place->beat);
        toast(ui, TONE_PLAIN, "ui.reloaded", ARGS(ARG_TEXT("path", ui->watch.path)));
    }
    tell_outcome(ui, &warnings, &error);
}

void place_watch(Ui *ui, float seconds) {
    Watch *watch = &ui->watch;
    watch->since_look += seconds;
    if (!watch->path || watch->since_look < WATCH_SECONDS)
        return;
    /* Editors save in several writes, so the file must look the same twice. */
    uint64_t before = watch->seen;
    watch->seen = file_stamp(watch->path);
    watch->since_look = 0;
    if (watch->seen && watch->seen == before && watch->seen != watch->loaded) {
        watch->loaded = watch->seen;
        reload(ui);
    }
}

bool place_make_own(Ui *ui) {
    if (ui->at_home && ui->at != PLACE_LAB)
        place_close_source(ui);
    ui->at_home = false;
    if (ui->at != PLACE_SOURCE)
        return true;
    const Beat *beat = ui_beat(ui);
    Show *branch = show_branch(ui_show(ui), ui_place(ui)->beat);
    if (!branch) {
        notify(ui, TONE_WARNING, "ui.cancelled", NO_ARGS);
        return false;
    }
    if (beat->kind == BEAT_CHALLENGE)
        ui->attempt.part = beat->part;
    place_set(ui, PLACE_BRANCH, branch);
    ui->places[PLACE_BRANCH].beat = last_beat(branch);
    ui->branch_turns = show_end_turn(branch);
    place_enter(ui, PLACE_BRANCH);
    return true;
}

void place_return(Ui *ui) {
    if (ui->at == PLACE_BRANCH)
        place_enter(ui, PLACE_SOURCE);
}

void place_close_source(Ui *ui) {
    place_enter(ui, PLACE_LAB);
    place_close(&ui->places[PLACE_SOURCE]);
    watch_file(ui, NULL, 0);
    ui->at_home = show_end_turn(ui_show(ui)) == 0;
}

/* The beat of `next` that tells the same part of the story: versions differ in their steps. */
static size_t matching_beat(const Show *show, size_t index, const Show *next) {
    const Beat *beat = show_beat(show, index);
    const Turn *turn = show_turn(show, beat->turn), *same = show_turn(next, beat->turn);
    if (beat->kind != BEAT_STEP)
        for (size_t i = show_first_beat(next); i < show_end_beat(next); i++)
            if (show_beat(next, i)->kind == beat->kind && show_beat(next, i)->part == beat->part)
                return i;
    if (!turn || !same)
        return index;
    return index >= turn->last_beat ? same->last_beat : same->first_beat;
}

static void replay(Ui *ui, const Traits *const *versions, size_t count) {
    Place *place = &ui->places[ui->at];
    Show *show = show_replay(place->show, versions, count);
    if (!show) {
        notify(ui, TONE_WARNING, "ui.cancelled", NO_ARGS);
        return;
    }
    exchange_show(place, show, matching_beat(place->show, place->beat, show));
    ui->lab_version_chosen |= ui->at == PLACE_LAB;
    if (ui->at == PLACE_SOURCE) {
        memcpy(ui->source_options.versions, versions, count * sizeof *versions);
        ui->source_options.version_count = count;
        ui->source_options.pinned = true;
    } else if (place->journal.path) {
        journal_rewrite(ui);
    }
    ui->player.playing = false;
    viewport_reset(ui);
}

void place_switch_version(Ui *ui, Release release) {
    const Traits *traits = traits_of(release);
    replay(ui, &traits, 1);
}

void place_compare_version(Ui *ui, Release release) {
    const Traits *now[MAX_LANES], *next[RELEASE_COUNT];
    size_t lanes = versions_of(ui_show(ui), now), count = 0;
    unsigned wanted = 0;
    for (size_t lane = 0; lane < lanes; lane++)
        wanted |= 1U << now[lane]->release;
    wanted ^= 1U << release;
    for (unsigned each = 0; each < RELEASE_COUNT; each++)
        if (wanted >> each & 1)
            next[count++] = traits_of((Release)each);
    if (count > MAX_LANES)
        toast(ui, TONE_WARNING, "ui.too_many_versions", ARGS(ARG_INT("limit", MAX_LANES)));
    else if (count > 0)
        replay(ui, next, count);
}
