#include "lab/timeline/scribe.h"

#include "structures/support/buffer.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

enum {
    WHOLE_COMMAND_STEPS = 120, /* up to this many, nothing is folded */
    STEPS_OF_ONE_NAME = 6,     /* beyond it, this many of each name are kept */
    MOST_STEPS = 400,
    /* A command is muted after this much work: an event counts 1, and so do this many bytes. */
    WORK_LIMIT = 200000,
    BYTES_OF_ONE_EVENT = 512,
    EVENTS_PER_REPORT = 1 << 14
};

struct Scribe {
    Heap *heap;
    Model *model;
    Progress progress;
    uint64_t described; /* events since the heap was muted */
    bool active;
    const Step *previous;
    Buffer line, key;

    Step draft; /* the step that the events are adding to */
    Touch touches[STEP_TOUCH_LIMIT];
    KeptStep *kept;
    size_t count, capacity;
    bool folding;
    uint64_t heard, skipped, work;
    KeptStep
        last_skipped; /* if the latest step was skipped; it is kept after all if none follows */
};

static void add_touch(Scribe *scribe, const Event *event) {
    if (scribe->draft.touch_count == STEP_TOUCH_LIMIT) {
        scribe->draft.touch_count--;
        memmove(scribe->touches, scribe->touches + 1, scribe->draft.touch_count * sizeof(Touch));
    }
    const bool sizing = event->type == EVENT_ALLOC || event->type == EVENT_REALLOC;
    scribe->touches[scribe->draft.touch_count++] =
        (Touch){.type = event->type,
                .block = event->block,
                .offset = event->offset,
                .length = sizing ? event->size : event->length,
                .from = event->from,
                .lead = event->lead,
                .label = event->label};
}

static void set_focus(Scribe *scribe, Focus focus) {
    buffer_cut(&scribe->key, 0);
    buffer_add(&scribe->key, focus.key.data,
               focus.key.length < STEP_KEY_LIMIT ? focus.key.length : STEP_KEY_LIMIT);
    focus.key = buffer_bytes(&scribe->key);
    scribe->draft.focus = focus;
}

static size_t count_named(const Scribe *scribe, size_t end, const char *name) {
    size_t count = 0;
    for (size_t i = 0; i < end; i++)
        count += step_is(scribe->kept[i].step, name);
    return count;
}

/* Drops all but the first few steps of each name. */
static void start_folding(Scribe *scribe) {
    size_t count = 0;
    for (size_t i = 0; i < scribe->count; i++) {
        Step *step = scribe->kept[i].step;
        if (count_named(scribe, count, step->name) < STEPS_OF_ONE_NAME) {
            step->skipped = scribe->skipped;
            scribe->skipped = 0;
            scribe->kept[count++] = scribe->kept[i];
        } else {
            scribe->skipped++;
            free(step);
        }
    }
    scribe->count = count;
    scribe->folding = true;
}

static void keep(Scribe *scribe, KeptStep kept) {
    kept.step->before = model_latest(scribe->model);
    kept.step->after = model_commit(scribe->model);
    kept.step->skipped = scribe->skipped;
    scribe->skipped = 0;
    scribe->kept = checked_grow(scribe->kept, &scribe->capacity, scribe->count + 1, sizeof kept);
    scribe->kept[scribe->count++] = kept;
}

static void end_step(Scribe *scribe, const Event *event) {
    Step step = scribe->draft;
    step.name = event->name;
    step.args = event->args;
    step.subject = event->subject;
    step.companion = event->companion;
    step.host = *event->host;
    step.counters = *event->counters;
    if (!step.focus.has_key && step.subject == REF_NULL && scribe->previous != NULL) {
        step.focus = scribe->previous->focus;
        step.focus.object = REF_NULL;
        step.subject = scribe->previous->subject;
    }
    KeptStep kept;
    kept.step = step_copy(&step, &kept.bytes);
    scribe->draft.touch_count = 0;

    free(scribe->last_skipped.step);
    scribe->last_skipped = (KeptStep){0};
    if (++scribe->heard == WHOLE_COMMAND_STEPS + 1)
        start_folding(scribe);
    if (scribe->folding && (scribe->count >= MOST_STEPS ||
                            count_named(scribe, scribe->count, step.name) >= STEPS_OF_ONE_NAME)) {
        scribe->last_skipped = kept;
        scribe->skipped++;
    } else {
        keep(scribe, kept);
    }
}

static void hear(void *user, const Event *event) {
    Scribe *scribe = user;
    model_apply(scribe->model, event);
    if (!scribe->active)
        return;
    if (!scribe->heap->narrating) {
        if (++scribe->described % EVENTS_PER_REPORT == 0 && scribe->progress.report != NULL)
            scribe->progress.report(scribe->progress.user, scribe->described, 0);
        return;
    }
    if (event->type == EVENT_COMMAND)
        buffer_add(&scribe->line, event->bytes.data, event->bytes.length);
    else if (event->type == EVENT_FOCUS)
        set_focus(scribe, event->focus);
    else if (event->type == EVENT_STEP)
        end_step(scribe, event);
    else
        add_touch(scribe, event);

    /* One long write is no reason to mute: there would be as much to describe afterwards. */
    scribe->work += 1 + (event->type == EVENT_MOVE ? event->length / BYTES_OF_ONE_EVENT : 0);
    if (scribe->work > WORK_LIMIT &&
        scribe->heard >= STEPS_OF_ONE_NAME) /* one long step keeps its caption */
        heap_mute(scribe->heap);
}

Scribe *scribe_new(Heap *heap, Model *model) {
    Scribe *scribe = checked_calloc(1, sizeof *scribe);
    scribe->heap = heap;
    scribe->model = model;
    heap_listen(heap, (Listener){hear, scribe});
    return scribe;
}

void scribe_free(Scribe *scribe) {
    heap_listen(scribe->heap, (Listener){0});
    free(scribe->kept);
    buffer_free(&scribe->line);
    buffer_free(&scribe->key);
    free(scribe);
}

void scribe_set_progress(Scribe *scribe, Progress progress) {
    scribe->progress = progress;
}

void scribe_begin(Scribe *scribe, size_t command, const Step *previous) {
    buffer_cut(&scribe->line, 0);
    scribe->active = true;
    scribe->previous = previous;
    scribe->draft = (Step){.command = command,
                           .command_start = model_commit(scribe->model),
                           .touches = scribe->touches};
    scribe->count = 0;
    scribe->folding = false;
    scribe->heard = scribe->skipped = scribe->work = scribe->described = 0;
}

const KeptStep *scribe_end(Scribe *scribe, size_t *count) {
    Heap *heap = scribe->heap;
    if (heap_is_muted(heap) || scribe->heard == 0) {
        scribe->work = 0;
        heap_unmute(heap);
        scribe->draft.touch_count = 0;
        const uint64_t *counters = heap->counters.of;
        heap_step(heap, "timeline.summed_up", REF_NULL,
                  ARGS(ARG_INT("writes", counters[COUNTER_WRITES]),
                       ARG_INT("allocs", counters[COUNTER_ALLOCS]),
                       ARG_INT("reallocs", counters[COUNTER_REALLOCS]),
                       ARG_INT("moved", counters[COUNTER_BYTES_MOVED])));
        scribe->kept[scribe->count - 1].step->skipped = 0; /* how many is not known */
    }
    if (scribe->last_skipped.step != NULL) {
        scribe->skipped--;
        keep(scribe, scribe->last_skipped);
        scribe->last_skipped = (KeptStep){0};
    }
    scribe->active = false;
    *count = scribe->count;
    return scribe->kept;
}

Bytes scribe_line(const Scribe *scribe) {
    return buffer_bytes(&scribe->line);
}
