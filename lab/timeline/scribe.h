/* Listens to a heap, builds the model from its events, and keeps the steps of one command.
 *
 * A command of few steps keeps them all. A longer one keeps the first few of each name and its
 * last step. A very long one is muted, and ends in a step that sums it up. */
#pragma once

#include "lab/engine/engine.h"
#include "scenes/model/step.h"

typedef struct Scribe Scribe;

typedef struct {
    Step *step;
    size_t bytes;
} KeptStep;

Scribe *scribe_new(Heap *heap, Model *model);
void scribe_free(Scribe *scribe);
/* It is told while the model catches up with muted work. That goes on even if it says to stop. */
void scribe_set_progress(Scribe *scribe, Progress progress);

/* Starts on command number `command`. Steps that name no key show what `previous` showed. */
void scribe_begin(Scribe *scribe, size_t command, const Step *previous);
/* Hands over the command's steps, of which there is at least one. The array is good until the
 * next call. Outside these two calls, the scribe keeps no steps. */
const KeptStep *scribe_end(Scribe *scribe, size_t *count);
/* The line that the engine reported for the command. */
Bytes scribe_line(const Scribe *scribe);
