/* Making a show: empty, from a source, or from what another show has run. */
#include "lab/rdb/rdb.h"
#include "lab/show/internal.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

static bool report(void *user, uint64_t done, uint64_t total) {
    return show_continues(user, done, total);
}

/* `options` names its versions. */
static Show *empty_show(ShowOptions options, Sources *sources) {
    Show *show = checked_calloc(1, sizeof *show);
    show->options = options;
    show->options.pinned = options.pinned || options.version_count > 1;
    show->options.max_memory = options.max_memory > 0 ? options.max_memory : DEFAULT_MAX_MEMORY;
    show->options.rdb_path = NULL;
    show->sources = sources;
    if (sources != NULL)
        sources->users++;
    show->chapter = show->view = NO_INDEX;
    for (size_t lane = 0; lane < options.version_count; lane++) {
        show->lanes[lane] = timeline_new(show_engine_options(show, lane));
        timeline_set_progress(show->lanes[lane], (Progress){report, show});
    }
    show_add_beat(show, BEAT_EMPTY, NO_INDEX);
    return show;
}

EngineOptions show_engine_options(const Show *show, size_t lane) {
    return (EngineOptions){.traits = show->options.versions[lane],
                           .max_memory = show->options.max_memory,
                           .version_pinned = show->options.pinned};
}

void show_free(Show *show) {
    if (show == NULL)
        return;
    for (size_t lane = 0; lane < show_lane_count(show); lane++)
        timeline_free(show->lanes[lane]);
    if (show->sources != NULL && --show->sources->users == 0) {
        for (size_t i = 0; i < LANGUAGE_COUNT; i++)
            if (show->sources->of[i] != NULL)
                source_free(show->sources->of[i]);
        free(show->sources);
    }
    for (size_t i = 0; i < show->line_count; i++)
        free(show->lines[i].text);
    free(show->lines);
    free(show->beats);
    free(show->turns);
    free(show->plots);
    free(show->rdb_path);
    free(show);
}

static void choose_versions(ShowOptions *options, const Sources *sources) {
    for (size_t i = 0; sources != NULL && i < LANGUAGE_COUNT && options->version_count == 0; i++) {
        if (sources->of[i] != NULL) {
            options->version_count = sources->of[i]->version_count;
            memcpy(options->versions, sources->of[i]->versions, sizeof options->versions);
        }
    }
    if (options->version_count > 0)
        return;
    const Traits *of_file = options->rdb_path != NULL ? rdb_traits(options->rdb_path) : NULL;
    options->versions[options->version_count++] = of_file != NULL ? of_file : traits_default();
}

static Show *start(ShowOptions options, Sources *sources, Buffer *warnings, Buffer *error) {
    choose_versions(&options, sources);
    Show *show = empty_show(options, sources);
    if (options.rdb_path != NULL) {
        show->rdb_path = checked_strdup(options.rdb_path);
        if (show_load_rdb(show, options.rdb_path, warnings, error) == NULL) {
            show_free(show);
            return NULL;
        }
    }
    if (sources != NULL && !show_stage_source(show)) {
        buffer_add_text(error, "cancelled");
        show_free(show);
        return NULL;
    }
    show->source_lines = show->line_count;
    return show;
}

Show *show_new(Source *sources[LANGUAGE_COUNT], const ShowOptions *options, Buffer *warnings,
               Buffer *error) {
    Sources *shared = NULL;
    if (sources != NULL) {
        shared = checked_calloc(1, sizeof *shared);
        memcpy(shared->of, sources, sizeof shared->of);
    }
    return start(*options, shared, warnings, error);
}

Show *show_open(const char *name, const char *encoding, const ShowOptions *options,
                Buffer *warnings, Buffer *error) {
    Source *sources[LANGUAGE_COUNT] = {source_open(name, LANGUAGE_EN, encoding, warnings, error)};
    if (sources[LANGUAGE_EN] == NULL)
        return NULL;
    for (Language other = LANGUAGE_EN + 1; other < LANGUAGE_COUNT; other++)
        if (sources[LANGUAGE_EN]->built_in)
            sources[other] = source_open(name, other, encoding, warnings, error);
    return show_new(sources, options, warnings, error);
}

/* Runs the lines of `from`, from `first` to before `end`, as they were run there. Frees the show
 * and returns NULL if that is cancelled. */
static Show *run_again(Show *show, const Show *from, size_t first, size_t end) {
    const char **texts = checked_calloc(end - first, sizeof *texts);
    Buffer ignored = {0};
    for (size_t at = first, count; at < end && show_continues(show, at, end); at += count) {
        const ShowLine *line = &from->lines[at];
        for (count = 0; at + count < end && line[count].turn == line->turn; count++)
            texts[count] = line[count].text;
        if (line->is_rdb)
            show_load_rdb(show, line->text, &ignored, &ignored);
        else if (count > 1 || line->turn == NO_INDEX)
            show_run_bulk(show, texts, count, line->turn == NO_INDEX);
        else
            show_run_turn(show, line->text, NO_INDEX, NO_INDEX);
    }
    buffer_free(&ignored);
    free(texts);
    if (show->cancelled) {
        show_free(show);
        return NULL;
    }
    /* Hidden lines at the end have no beat of their own, yet their result must be seen. */
    if (end > first && from->lines[end - 1].turn == NO_INDEX)
        show_add_beat(show, BEAT_STEP, NO_INDEX);
    return show;
}

Show *show_branch(const Show *show, size_t beat) {
    return run_again(empty_show(show->options, NULL), show, 0, show_beat_record(show, beat)->lines);
}

static Show *replay_with(const Show *show, ShowOptions options) {
    /* Once part of the source is taken back, what is left of it runs as if typed. */
    if (show->source_undone)
        return run_again(empty_show(options, NULL), show, 0, show->line_count);

    options.rdb_path = show->rdb_path;
    Buffer ignored = {0};
    Show *replay = start(options, show->sources, &ignored, &ignored);
    buffer_free(&ignored);
    if (replay == NULL)
        return NULL;
    replay->view = NO_INDEX;
    return run_again(replay, show, show->source_lines, show->line_count);
}

Show *show_replay(const Show *show, const Traits *const *versions, size_t count) {
    ShowOptions options = show->options;
    memcpy(options.versions, versions, count * sizeof *versions);
    options.version_count = count;
    options.pinned = true; /* or a LAB VERSION among the commands would switch back */
    Show *replay = replay_with(show, options);
    if (replay != NULL && count == 1)
        engine_pin_version(timeline_engine(replay->lanes[0]), false);
    return replay;
}
