/* A show's own state, shared by the files that build it. */
#pragma once

#include "lab/show/show.h"

/* The sources of a show and of its replays. */
typedef struct {
    Source *of[LANGUAGE_COUNT];
    size_t users;
} Sources;

typedef struct {
    Beat beat;
    uint32_t lines; /* how many of the show's lines have run by then */
} BeatRecord;

typedef struct {
    uint32_t part;
    uint64_t values[MAX_LANES][sizeof((Plot *)NULL)->sizes / sizeof(uint32_t)];
} PlotResult;

struct Show {
    ShowOptions options; /* with the versions decided, and no `rdb_path` */
    char *rdb_path;
    Sources *sources;
    Timeline *lanes[MAX_LANES];
    bool cancelled;

    BeatRecord *beats; /* from `first_beat` on */
    size_t first_beat, beat_count, beat_capacity;
    Turn *turns; /* from `first_turn` on */
    size_t first_turn, turn_count, turn_capacity;
    ShowLine *lines;
    size_t line_count, line_capacity;
    size_t source_lines; /* how many of the lines came from `rdb_path` and the source */
    bool source_undone;  /* some of those were taken back */
    uint32_t chapter, view;

    PlotResult *plots;
    size_t plot_count, plot_capacity;
};

EngineOptions show_engine_options(const Show *show, size_t lane);
const BeatRecord *show_beat_record(const Show *show, size_t index);
/* Reports progress. False once the work is cancelled. */
bool show_continues(Show *show, uint64_t done, uint64_t total);
/* Adds a beat on the picture as it stands. */
void show_add_beat(Show *show, BeatKind kind, uint32_t part);
/* Runs the command of a part, or a typed one. `question` is the part to ask during it, or
 * NO_INDEX. NULL if cancelled. */
Turn *show_run_turn(Show *show, const char *line, uint32_t part, uint32_t question);
/* Runs many lines at full speed: as one turn, or with no beat at all if `hidden`. */
bool show_run_bulk(Show *show, const char *const *lines, size_t count, bool hidden);

/* Runs all of the show's source. False if cancelled. */
bool show_stage_source(Show *show);
