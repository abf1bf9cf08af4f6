/* Finding commands and chapters along a show's beats, in time that does not grow with them. */
#pragma once

#include "lab/show/show.h"

typedef enum { BY_COMMAND, BY_CHAPTER } Grouping;

/* The beats of one command with the words that follow it, or of one chapter. */
typedef struct {
    size_t first, end;
} BeatRun;

BeatRun beat_run(const Show *show, size_t beat, Grouping grouping);
size_t last_beat(const Show *show);
/* The heading of the beat's chapter, or NULL. */
const char *chapter_at(const Show *show, size_t beat, Language language);
/* The latest command that has begun at that beat, or NULL. */
const Command *command_at(const Show *show, size_t beat);
