/* One step of the animation, as kept after its events have passed. */
#pragma once

#include "scenes/model/model.h"

/* One thing that a step did to a block. A step keeps its last STEP_TOUCH_LIMIT. */
typedef struct {
    EventType type; /* alloc, realloc, free, write, move or look */
    uint32_t block;
    uint32_t offset, length; /* for a move, where the bytes went; the whole of a new size */
    uint32_t from;           /* for a move, where they were */
    uint32_t lead;           /* for a move, as in heap_move_with_lead */
    Label label;             /* for a write */
} Touch;

enum { STEP_TOUCH_LIMIT = 48, STEP_TEXT_LIMIT = 160, STEP_KEY_LIMIT = 4096 };

typedef struct {
    const char *name;
    Args args; /* of ARG_DATA, the first STEP_TEXT_LIMIT bytes; `number` has the whole length */
    Ref subject, companion;
    Focus focus; /* of its key, the first STEP_KEY_LIMIT bytes */
    Moment before, after;
    Moment command_start; /* before the first step of this step's command */
    const Touch *touches;
    size_t touch_count;
    Host host;
    Counters counters; /* of the command, up to and including this step */
    uint64_t skipped;  /* steps that were folded into this one, being more of the same */
    size_t command;    /* which command of the timeline */
} Step;

/* A copy in one allocation, which owns all that it points to. `*bytes` gets its size. */
Step *step_copy(const Step *step, size_t *bytes);

bool step_is(const Step *step, const char *name);
/* Whether the name starts with `prefix`, as in "dict.". */
bool step_is_of(const Step *step, const char *prefix);
/* NULL if the step has no such argument. */
const Arg *step_arg(const Step *step, const char *name);
int64_t step_int(const Step *step, const char *name, int64_t otherwise);
/* The last touch of that type on the block of `ref`, or NULL. */
const Touch *step_touch(const Step *step, EventType type, Ref ref);
/* Whether a touch of that type covers any of these bytes, counted from the block's start. */
bool step_touched(const Step *step, EventType type, Ref ref, size_t offset, size_t length);
