/* One engine and its history: the commands that it ran, and their steps.
 * Commands and steps keep their numbers when the oldest are forgotten. */
#pragma once

#include "lab/engine/engine.h"
#include "scenes/model/step.h"

typedef struct Timeline Timeline;

typedef struct {
    char *line, *reply;
    bool reply_cut; /* a very long reply is cut short */
    size_t first_step, step_count;
    bool bulk;  /* run by timeline_begin_bulk: one step, and `line` only describes it */
    uint8_t db; /* selected when it began */
} Command;

Timeline *timeline_new(EngineOptions options);
void timeline_free(Timeline *timeline);
Engine *timeline_engine(Timeline *timeline);
/* The console's connection. */
Client *timeline_client(Timeline *timeline);
/* Hears of long work, the engine's and the timeline's own. */
void timeline_set_progress(Timeline *timeline, Progress progress);
/* How many bytes of history are kept; 256 MiB at first. */
void timeline_set_history_limit(Timeline *timeline, size_t bytes);

/* Runs a typed line. Many steps of one name are folded, and a very long command is summed up. */
const Command *timeline_run(Timeline *timeline, Bytes line);
/* The same for a client's request; adds the RESP2 reply to `resp`. */
const Command *timeline_serve(Timeline *timeline, Client *client, const Bytes *argv, size_t argc,
                              Buffer *resp);

/* Between these two, use the engine directly: it runs at full speed, and all that it did becomes
 * one command, with one step of that name. */
void timeline_begin_bulk(Timeline *timeline);
const Command *timeline_end_bulk(Timeline *timeline, const char *line, const char *step_name,
                                 Args args);

/* Takes the last command back, in the engine too. False if there is none, or it is forgotten. */
bool timeline_undo(Timeline *timeline);

/* Step 0 is the empty lab, and belongs to no command. Steps from `first` to before `end` exist. */
size_t timeline_first_step(const Timeline *timeline);
size_t timeline_end_step(const Timeline *timeline);
/* An index out of range gives the nearest step, so this is never NULL. */
const Step *timeline_step(const Timeline *timeline, size_t index);

size_t timeline_first_command(const Timeline *timeline);
size_t timeline_end_command(const Timeline *timeline);
/* NULL if out of range, as the `command` of step 0 is. */
const Command *timeline_command(const Timeline *timeline, size_t index);
