/* Plays a source into a show: each part becomes beats, or changes what later beats show. */
#include "lab/input/written.h"
#include "lab/show/internal.h"
#include "structures/support/checked.h"

#include <stdlib.h>

/* Of a longer run of commands than this, only the ends are animated. */
enum { LONGEST_RUN = 50000, ANIMATED_AT_EACH_END = 200 };

typedef struct {
    Show *show;
    const Source *source;
    uint32_t question;      /* waiting for its command */
    uint8_t *written_holds; /* for each part, once a written reply has differed */
} Staging;

static void compare_reply(Staging *staging, Turn *turn) {
    const Show *show = staging->show;
    const Part *part = &staging->source->parts[turn->part];
    /* Versions side by side differ by design, so a reply that holds on any of them is right. */
    for (size_t lane = 0; lane < show_lane_count(show); lane++) {
        const Command *command = show_command(show, turn, lane);
        if (command->reply_cut ||
            written_reply_holds(part->text, part->written, bytes_of(command->reply)))
            return;
    }
    if (staging->written_holds == NULL)
        staging->written_holds =
            written_reply_versions(staging->source, show->rdb_path, show->options.max_memory);
    turn->differs = true;
    turn->written_holds = staging->written_holds[turn->part];
}

static void run_each(Staging *staging, size_t first, size_t end) {
    for (size_t i = first; i < end && show_continues(staging->show, i, staging->source->count);
         i++) {
        Turn *turn = show_run_turn(staging->show, staging->source->parts[i].text, (uint32_t)i,
                                   staging->question);
        staging->question = NO_INDEX;
        if (turn != NULL)
            compare_reply(staging, turn);
    }
}

static void run_at_once(const Staging *staging, size_t first, size_t end, bool hidden) {
    const char **lines = checked_calloc(end - first, sizeof *lines);
    for (size_t i = first; i < end; i++)
        lines[i - first] = staging->source->parts[i].text;
    show_run_bulk(staging->show, lines, end - first, hidden);
    free(lines);
}

/* Runs the commands from `first` on that are all hidden or all shown. Returns where they end. */
static size_t run_commands(Staging *staging, size_t first) {
    const Part *parts = staging->source->parts;
    size_t end = first;
    while (end < staging->source->count && parts[end].kind == PART_COMMAND &&
           parts[end].hidden == parts[first].hidden)
        end++;
    if (parts[first].hidden) {
        run_at_once(staging, first, end, true);
    } else if (end - first > LONGEST_RUN) {
        run_each(staging, first, first + ANIMATED_AT_EACH_END);
        run_at_once(staging, first + ANIMATED_AT_EACH_END, end - ANIMATED_AT_EACH_END, false);
        run_each(staging, end - ANIMATED_AT_EACH_END, end);
    } else {
        run_each(staging, first, end);
    }
    return end;
}

static void run_with_size(Engine *engine, Client *client, const char *lines, uint32_t size) {
    Buffer line = {0}, reply = {0};
    for (const char *at = lines; at != NULL && *at != '\0'; at++) {
        if (at[0] == '$' && at[1] == 'N') {
            buffer_printf(&line, "%u", (unsigned)size);
            at++;
        } else if (*at != '\n') {
            buffer_add_char(&line, *at);
        }
        if ((*at == '\n' || at[1] == '\0') && line.length > 0) {
            engine_run_line(engine, client, buffer_bytes(&line), &reply);
            buffer_cut(&line, 0);
            buffer_cut(&reply, 0);
        }
    }
    buffer_free(&line);
    buffer_free(&reply);
}

static void measure_plot(Show *show, const Plot *plot, uint32_t part) {
    show->plots =
        checked_grow(show->plots, &show->plot_capacity, show->plot_count + 1, sizeof(PlotResult));
    PlotResult *result = &show->plots[show->plot_count++];
    *result = (PlotResult){.part = part};
    for (size_t lane = 0; lane < show_lane_count(show); lane++) {
        for (size_t i = 0; i < plot->size_count && show_continues(show, i, plot->size_count); i++) {
            Engine *engine = engine_new(show_engine_options(show, lane));
            Client *client = client_new(engine);
            run_with_size(engine, client, plot->setup, plot->sizes[i]);
            run_with_size(engine, client, plot->measure, plot->sizes[i]);
            result->values[lane][i] = engine_heap(engine)->counters.of[plot->counter];
            client_free(client);
            engine_free(engine);
        }
    }
}

/* Returns the next part to stage. */
static size_t stage_part(Staging *staging, uint32_t index) {
    Show *show = staging->show;
    const Part *part = &staging->source->parts[index];
    switch (part->kind) {
    case PART_COMMAND:
        return run_commands(staging, index);
    case PART_CHAPTER:
        show->chapter = index;
        break;
    case PART_VIEW:
        show->view = index;
        break;
    case PART_QUESTION:
        staging->question = index;
        break;
    case PART_NARRATION:
        show_add_beat(show, BEAT_NARRATION, index);
        break;
    case PART_CHALLENGE:
        show_add_beat(show, BEAT_CHALLENGE, index);
        break;
    case PART_PLOT:
        measure_plot(show, part->plot, index);
        show_add_beat(show, BEAT_PLOT, index);
        break;
    }
    return index + 1;
}

bool show_stage_source(Show *show) {
    Staging staging = {show, show_source(show, LANGUAGE_EN), NO_INDEX, NULL};
    for (size_t next = 0;
         staging.source != NULL && next < staging.source->count && !show->cancelled;)
        next = stage_part(&staging, (uint32_t)next);
    free(staging.written_holds);
    return !show->cancelled;
}
