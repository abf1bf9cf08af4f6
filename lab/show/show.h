/* A show: what the window plays and a recording records. It is a row of beats over one timeline
 * for each version on stage (a lane). An empty lab, a transcript and a lesson are all shows. */
#pragma once

#include "lab/input/source.h"
#include "lab/timeline/timeline.h"

typedef struct Show Show;

typedef enum {
    BEAT_EMPTY,     /* the only beat of a show in which nothing has happened yet */
    BEAT_STEP,      /* a step of a command */
    BEAT_NARRATION, /* a paragraph, over the picture as it stands */
    BEAT_QUESTION,
    BEAT_ANSWER,
    BEAT_CHALLENGE,
    BEAT_PLOT
} BeatKind;

#define NO_INDEX UINT32_MAX

typedef struct {
    BeatKind kind;
    uint32_t steps[MAX_LANES]; /* where each lane's timeline stands */
    uint32_t part;             /* of the source, or NO_INDEX for what was typed */
    uint32_t chapter, view;    /* the PART_CHAPTER and PART_VIEW in force, or NO_INDEX */
    uint32_t turn;             /* the latest turn that has begun, or NO_INDEX */
} Beat;

/* One command that is not hidden, run on every lane. */
typedef struct {
    uint32_t commands[MAX_LANES]; /* in each lane's timeline */
    uint32_t first_beat, last_beat;
    uint32_t part;         /* of the source, or NO_INDEX for what was typed */
    bool differs;          /* the part's written reply is not the real one */
    uint8_t written_holds; /* then, a bit for each Release in which it would be */
} Turn;

typedef struct {
    const Traits *versions[MAX_LANES];
    size_t version_count; /* 0: as the source asks, or the RDB file, or else the default */
    bool pinned;          /* LAB VERSION changes nothing; always so with several lanes */
    uint64_t max_memory;  /* 0 for the default */
    const char *rdb_path; /* loaded first, or NULL */
    Progress progress;    /* hears of long work, and can cancel it */
} ShowOptions;

/* Runs all of a source and takes it over. `sources` has one for each language, of which all but
 * one may be NULL; with `sources` NULL the lab is empty. NULL with a message in `error` if the
 * RDB file is refused or the work is cancelled. */
Show *show_new(Source *sources[LANGUAGE_COUNT], const ShowOptions *options, Buffer *warnings,
               Buffer *error);
/* source_open, in every language for a built-in lesson, and then show_new. */
Show *show_open(const char *name, const char *encoding, const ShowOptions *options,
                Buffer *warnings, Buffer *error);
/* A new show with no source, in which the commands up to that beat have been run: for breaking
 * off from a lesson, or taking its challenge. NULL if cancelled. */
Show *show_branch(const Show *show, size_t beat);
/* The same source and typed commands, on other versions. NULL if cancelled. */
Show *show_replay(const Show *show, const Traits *const *versions, size_t count);
void show_free(Show *show);

/* Runs a line on every lane, after all that has run so far. NULL if it was cancelled, and so
 * taken back. */
const Turn *show_type(Show *show, const char *line);
/* Loads an RDB file on every lane. On failure the data stays as it was. */
const Turn *show_load_rdb(Show *show, const char *path, Buffer *warnings, Buffer *error);
/* Adds a turn for what was last run straight on the lanes' timelines, as for a client. */
const Turn *show_adopt(Show *show);
/* Takes the last turn back, with any beats after it. */
bool show_undo(Show *show);

size_t show_lane_count(const Show *show);
/* A bit for each lane that is on the stage under a beat's `view`. */
uint8_t show_lanes_of(const Show *show, uint32_t view);
Timeline *show_timeline(const Show *show, size_t lane);
/* NULL for a lab with no source. */
const Source *show_source(const Show *show, Language language);
/* NULL for NO_INDEX. */
const Part *show_part(const Show *show, uint32_t part, Language language);

/* Beats from `first` to before `end` can be shown; there is always one. */
size_t show_first_beat(const Show *show);
size_t show_end_beat(const Show *show);
/* An index out of range gives the nearest beat. */
const Beat *show_beat(const Show *show, size_t index);
const Step *show_step(const Show *show, size_t beat, size_t lane);

size_t show_first_turn(const Show *show);
size_t show_end_turn(const Show *show);
/* NULL if out of range, or NO_INDEX. */
const Turn *show_turn(const Show *show, size_t index);
/* NULL if forgotten. */
const Command *show_command(const Show *show, const Turn *turn, size_t lane);

/* All that the show has run, hidden and forgotten commands too: what a replay runs again. A
 * client's commands are among them, but not its floods. */
typedef struct {
    char *text;
    bool is_rdb;   /* then `text` is the file's path */
    uint32_t turn; /* NO_INDEX if hidden */
} ShowLine;

size_t show_line_count(const Show *show);
const ShowLine *show_line(const Show *show, size_t index);

/* What a PART_PLOT measured on a lane's version: one value for each of its sizes. */
const uint64_t *show_plot(const Show *show, uint32_t part, size_t lane);
