/* A show's turns and beats: adding them, taking them back, and reading them. */
#include "lab/rdb/rdb.h"
#include "lab/show/internal.h"
#include "structures/support/checked.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool show_continues(Show *show, uint64_t done, uint64_t total) {
    const Progress progress = show->options.progress;
    if (!show->cancelled && progress.report != NULL && !progress.report(progress.user, done, total))
        show->cancelled = true;
    return !show->cancelled;
}

static void add_line(Show *show, const char *text, bool is_rdb, size_t turn) {
    show->lines =
        checked_grow(show->lines, &show->line_capacity, show->line_count + 1, sizeof(ShowLine));
    show->lines[show->line_count++] = (ShowLine){checked_strdup(text), is_rdb, (uint32_t)turn};
}

static void cut_lines(Show *show, size_t count) {
    while (show->line_count > count)
        free(show->lines[--show->line_count].text);
    if (show->source_lines > count)
        show->source_undone = true;
}

/* ---- Beats ---- */

static Beat *push_beat(Show *show, BeatKind kind, uint32_t part, size_t lines) {
    if (show->beat_count == 1 && show->beats[0].beat.kind == BEAT_EMPTY)
        show->beat_count = 0;
    show->beats =
        checked_grow(show->beats, &show->beat_capacity, show->beat_count + 1, sizeof(BeatRecord));
    BeatRecord *record = &show->beats[show->beat_count++];
    *record = (BeatRecord){.beat = {.kind = kind,
                                    .part = part,
                                    .chapter = show->chapter,
                                    .view = show->view,
                                    .turn = (uint32_t)(show_end_turn(show) - 1)},
                           .lines = (uint32_t)lines};
    for (size_t lane = 0; lane < show_lane_count(show); lane++)
        record->beat.steps[lane] = (uint32_t)(timeline_end_step(show->lanes[lane]) - 1);
    return &record->beat;
}

void show_add_beat(Show *show, BeatKind kind, uint32_t part) {
    push_beat(show, kind, part, show->line_count);
}

uint8_t show_lanes_of(const Show *show, uint32_t view) {
    const Part *part = show_part(show, view, LANGUAGE_EN);
    const uint8_t all = (uint8_t)((1U << show_lane_count(show)) - 1);
    return part != NULL && (part->lanes & all) != 0 ? part->lanes & all : all;
}

static bool is_on_stage(const Show *show, size_t lane) {
    return show_lanes_of(show, show->view) >> lane & 1;
}

/* Adds a beat at which each lane has taken `taken` steps of the turn's command, or all it has.
 * A lane that is off the stage takes them all at once. */
static void add_turn_beat(Show *show, const Turn *turn, BeatKind kind, uint32_t part, size_t taken,
                          size_t lines) {
    Beat *beat = push_beat(show, kind, part, lines);
    for (size_t lane = 0; lane < show_lane_count(show); lane++) {
        const Command *command = show_command(show, turn, lane);
        const bool midway = taken < command->step_count && (taken == 0 || is_on_stage(show, lane));
        const size_t steps = midway ? taken : command->step_count;
        beat->steps[lane] = (uint32_t)(command->first_step + steps - 1);
    }
}

/* How many of the command's steps come before the question. */
static size_t steps_before(const Show *show, const Turn *turn, uint32_t question) {
    const char *name = show_part(show, question, LANGUAGE_EN)->question->before_step;
    for (size_t lane = 0; name != NULL && lane < show_lane_count(show); lane++) {
        const Command *command = show_command(show, turn, lane);
        for (size_t i = 0; is_on_stage(show, lane) && i < command->step_count; i++)
            if (step_is(timeline_step(show->lanes[lane], command->first_step + i), name))
                return i;
    }
    return 0;
}

static bool is_forgotten(const Show *show, const Beat *beat) {
    for (size_t lane = 0; lane < show_lane_count(show); lane++)
        if (beat->steps[lane] < timeline_first_step(show->lanes[lane]))
            return true;
    return false;
}

/* Drops the beats and turns whose steps a timeline has forgotten. */
static void forget(Show *show) {
    size_t beats = 0, turns = 0;
    while (beats + 1 < show->beat_count && is_forgotten(show, &show->beats[beats].beat))
        beats++;
    if (beats == 0)
        return;
    show->first_beat += beats;
    show->beat_count -= beats;
    memmove(show->beats, show->beats + beats, show->beat_count * sizeof(BeatRecord));
    while (turns + 1 < show->turn_count && show->turns[turns].last_beat < show->first_beat)
        turns++;
    show->first_turn += turns;
    show->turn_count -= turns;
    if (turns > 0)
        memmove(show->turns, show->turns + turns, show->turn_count * sizeof(Turn));
}

/* ---- Turns ---- */

/* For the command that each lane ran last. `lines` had run before it. */
static Turn *add_turn(Show *show, uint32_t part, uint32_t question, size_t lines) {
    show->turns =
        checked_grow(show->turns, &show->turn_capacity, show->turn_count + 1, sizeof(Turn));
    Turn *turn = &show->turns[show->turn_count++];
    *turn = (Turn){.part = part};
    size_t most = 0;
    for (size_t lane = 0; lane < show_lane_count(show); lane++) {
        turn->commands[lane] = (uint32_t)(timeline_end_command(show->lanes[lane]) - 1);
        const size_t steps = show_command(show, turn, lane)->step_count;
        most = steps > most && is_on_stage(show, lane) ? steps : most;
    }

    const size_t asked = question != NO_INDEX ? steps_before(show, turn, question) : SIZE_MAX;
    for (size_t taken = 0; taken < most; taken++) {
        if (taken == asked) {
            const size_t run = taken > 0 ? show->line_count : lines;
            add_turn_beat(show, turn, BEAT_QUESTION, question, taken, run);
            add_turn_beat(show, turn, BEAT_ANSWER, question, taken, run);
        }
        add_turn_beat(show, turn, BEAT_STEP, part, taken + 1, show->line_count);
    }
    turn->last_beat = (uint32_t)(show_end_beat(show) - 1);
    turn->first_beat = (uint32_t)(show_end_beat(show) - most - (asked < most ? 2 : 0));
    forget(show);
    return &show->turns[show->turn_count - 1];
}

/* Takes back what the first `lanes` lanes ran last, which became no turn. */
static void abandon(Show *show, size_t lanes) {
    for (size_t lane = 0; lane < lanes; lane++)
        timeline_undo(show->lanes[lane]);
    forget(show);
}

Turn *show_run_turn(Show *show, const char *line, uint32_t part, uint32_t question) {
    for (size_t lane = 0; lane < show_lane_count(show); lane++) {
        timeline_run(show->lanes[lane], bytes_of(line));
        if (show->cancelled) {
            abandon(show, lane + 1);
            return NULL;
        }
    }
    add_line(show, line, false, show_end_turn(show));
    return add_turn(show, part, question, show->line_count - 1);
}

const Turn *show_type(Show *show, const char *line) {
    show->cancelled = false;
    show->view = NO_INDEX;
    return show_run_turn(show, line, NO_INDEX, NO_INDEX);
}

bool show_run_bulk(Show *show, const char *const *lines, size_t count, bool hidden) {
    enum { LINES_PER_REPORT = 1024 };
    char summary[48];
    snprintf(summary, sizeof summary, "(%zu commands)", count);
    Buffer reply = {0};
    for (size_t lane = 0; lane < show_lane_count(show) && !show->cancelled; lane++) {
        Timeline *timeline = show->lanes[lane];
        timeline_begin_bulk(timeline);
        for (size_t i = 0; i < count && !show->cancelled; i++) {
            buffer_cut(&reply, 0);
            engine_run_line(timeline_engine(timeline), timeline_client(timeline),
                            bytes_of(lines[i]), &reply);
            if (i % LINES_PER_REPORT == LINES_PER_REPORT - 1)
                show_continues(show, i, count);
        }
        timeline_end_bulk(timeline, summary, hidden ? "show.setup" : "show.many",
                          ARGS(ARG_INT("count", count)));
    }
    buffer_free(&reply);
    if (show->cancelled)
        return false;

    for (size_t i = 0; i < count; i++)
        add_line(show, lines[i], false, hidden ? NO_INDEX : show_end_turn(show));
    if (!hidden)
        add_turn(show, NO_INDEX, NO_INDEX, show->line_count - count);
    return true;
}

const Turn *show_load_rdb(Show *show, const char *path, Buffer *warnings, Buffer *error) {
    const char *slash = strrchr(path, '/');
    Buffer line = {0}, repeated = {0};
    buffer_printf(&line, "(%s)", slash != NULL ? slash + 1 : path);
    show->cancelled = false;
    show->view = NO_INDEX;
    bool loaded = true;
    size_t lane = 0;
    for (; loaded && lane < show_lane_count(show); lane++) {
        Timeline *timeline = show->lanes[lane];
        RdbSummary summary = {0};
        timeline_begin_bulk(timeline);
        loaded = rdb_load(timeline_engine(timeline), path, &summary,
                          lane == 0 ? warnings : &repeated, error);
        timeline_end_bulk(
            timeline, buffer_text(&line), "memory.all.loaded",
            ARGS(ARG_INT("keys", summary.keys), ARG_INT("format", summary.format),
                 ARG_INT("bytes", heap_used(engine_heap(timeline_engine(timeline))))));
    }
    buffer_free(&line);
    buffer_free(&repeated);
    if (!loaded) {
        abandon(show, lane);
        return NULL;
    }
    add_line(show, path, true, show_end_turn(show));
    return add_turn(show, NO_INDEX, NO_INDEX, show->line_count - 1);
}

const Turn *show_adopt(Show *show) {
    const size_t lines = show->line_count;
    const Command *command =
        timeline_command(show->lanes[0], timeline_end_command(show->lanes[0]) - 1);
    if (!command->bulk)
        add_line(show, command->line, false, show_end_turn(show));
    show->view = NO_INDEX;
    return add_turn(show, NO_INDEX, NO_INDEX, lines);
}

bool show_undo(Show *show) {
    const Turn *turn = show_turn(show, show_end_turn(show) - 1);
    if (turn == NULL)
        return false;
    for (size_t lane = 0; lane < show_lane_count(show); lane++) {
        const Command *command = show_command(show, turn, lane);
        if (command == NULL || command->first_step == timeline_first_step(show->lanes[lane]))
            return false;
    }
    for (size_t lane = 0; lane < show_lane_count(show); lane++)
        while (timeline_end_command(show->lanes[lane]) > turn->commands[lane])
            timeline_undo(show->lanes[lane]);

    size_t lines = show->beats[turn->last_beat - show->first_beat].lines;
    show->turn_count--;
    while (lines > 0 && show->lines[lines - 1].turn == show_end_turn(show))
        lines--;
    cut_lines(show, lines);
    show->beat_count =
        turn->first_beat > show->first_beat ? turn->first_beat - show->first_beat : 0;
    if (show->beat_count == 0)
        show_add_beat(show, BEAT_EMPTY, NO_INDEX);
    return true;
}

/* ---- Reading ---- */

size_t show_lane_count(const Show *show) {
    return show->options.version_count;
}

Timeline *show_timeline(const Show *show, size_t lane) {
    return show->lanes[lane];
}

const Source *show_source(const Show *show, Language language) {
    for (size_t i = 0; show->sources != NULL && i < LANGUAGE_COUNT; i++) {
        const Source *source = show->sources->of[(language + i) % LANGUAGE_COUNT];
        if (source != NULL)
            return source;
    }
    return NULL;
}

const Part *show_part(const Show *show, uint32_t part, Language language) {
    const Source *source = show_source(show, language);
    return source != NULL && part < source->count ? &source->parts[part] : NULL;
}

size_t show_first_beat(const Show *show) {
    return show->first_beat;
}

size_t show_end_beat(const Show *show) {
    return show->first_beat + show->beat_count;
}

const BeatRecord *show_beat_record(const Show *show, size_t index) {
    const size_t at = index < show->first_beat ? 0 : index - show->first_beat;
    return &show->beats[at < show->beat_count ? at : show->beat_count - 1];
}

const Beat *show_beat(const Show *show, size_t index) {
    return &show_beat_record(show, index)->beat;
}

const Step *show_step(const Show *show, size_t beat, size_t lane) {
    return timeline_step(show->lanes[lane], show_beat(show, beat)->steps[lane]);
}

size_t show_first_turn(const Show *show) {
    return show->first_turn;
}

size_t show_end_turn(const Show *show) {
    return show->first_turn + show->turn_count;
}

const Turn *show_turn(const Show *show, size_t index) {
    return index >= show->first_turn && index < show_end_turn(show)
               ? &show->turns[index - show->first_turn]
               : NULL;
}

const Command *show_command(const Show *show, const Turn *turn, size_t lane) {
    return turn != NULL ? timeline_command(show->lanes[lane], turn->commands[lane]) : NULL;
}

size_t show_line_count(const Show *show) {
    return show->line_count;
}

const ShowLine *show_line(const Show *show, size_t index) {
    return &show->lines[index];
}

const uint64_t *show_plot(const Show *show, uint32_t part, size_t lane) {
    for (size_t i = 0; i < show->plot_count; i++)
        if (show->plots[i].part == part)
            return show->plots[i].values[lane];
    return NULL;
}
