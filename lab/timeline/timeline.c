#include "lab/timeline/timeline.h"

#include "lab/engine/printing.h"
#include "lab/timeline/scribe.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

enum { REPLY_LIMIT = 256 << 10 };
#define DEFAULT_HISTORY_LIMIT ((size_t)256 << 20)

/* A command, and what it takes to go back to before it. */
typedef struct {
    Command command;
    uint32_t tick;
    bool typed;          /* by the console's client */
    bool in_transaction; /* that client was in one when the command began */
    size_t bytes;
    uint8_t state[]; /* the engine's */
} Record;

struct Timeline {
    Engine *engine;
    Client *client;
    Model *model;
    Scribe *scribe;
    KeptStep *steps; /* from `first_step` on */
    size_t first_step, step_count, step_capacity;
    Record **records; /* from `first_command` on */
    size_t first_command, record_count, record_capacity;
    Record *running;
    size_t bytes, limit; /* of history; the model counts its own */
};

static void add_step(Timeline *timeline, KeptStep kept) {
    timeline->steps = checked_grow(timeline->steps, &timeline->step_capacity,
                                   timeline->step_count + 1, sizeof kept);
    timeline->steps[timeline->step_count++] = kept;
    timeline->bytes += kept.bytes + sizeof kept;
}

static void free_step(Timeline *timeline, KeptStep kept) {
    timeline->bytes -= kept.bytes + sizeof kept;
    free(kept.step);
}

static void free_record(Timeline *timeline, Record *record) {
    timeline->bytes -= record->bytes;
    free(record->command.line);
    free(record->command.reply);
    free(record);
}

Timeline *timeline_new(EngineOptions options) {
    Timeline *timeline = checked_calloc(1, sizeof *timeline);
    timeline->engine = engine_new(options);
    timeline->client = client_new(timeline->engine);
    timeline->model = model_new();
    timeline->scribe = scribe_new(engine_heap(timeline->engine), timeline->model);
    timeline->limit = DEFAULT_HISTORY_LIMIT;

    const Moment start = model_commit(timeline->model);
    KeptStep empty;
    empty.step = step_copy(&(Step){.name = "timeline.empty",
                                   .before = start,
                                   .after = start,
                                   .command_start = start,
                                   .host = engine_heap(timeline->engine)->host,
                                   .command = SIZE_MAX},
                           &empty.bytes);
    add_step(timeline, empty);
    return timeline;
}

void timeline_free(Timeline *timeline) {
    if (timeline == NULL)
        return;
    for (size_t i = 0; i < timeline->step_count; i++)
        free_step(timeline, timeline->steps[i]);
    for (size_t i = 0; i < timeline->record_count; i++)
        free_record(timeline, timeline->records[i]);
    free(timeline->steps);
    free(timeline->records);
    scribe_free(timeline->scribe);
    model_free(timeline->model);
    client_free(timeline->client);
    engine_free(timeline->engine);
    free(timeline);
}

Engine *timeline_engine(Timeline *timeline) {
    return timeline->engine;
}

Client *timeline_client(Timeline *timeline) {
    return timeline->client;
}

void timeline_set_progress(Timeline *timeline, Progress progress) {
    engine_set_progress(timeline->engine, progress);
    scribe_set_progress(timeline->scribe, progress);
}

/* ---- Forgetting ---- */

static size_t history_bytes(const Timeline *timeline) {
    return timeline->bytes + model_history_bytes(timeline->model);
}

static void forget_oldest(Timeline *timeline, size_t commands) {
    const size_t steps = timeline->records[commands]->command.first_step - timeline->first_step;
    for (size_t i = 0; i < commands; i++)
        free_record(timeline, timeline->records[i]);
    for (size_t i = 0; i < steps; i++)
        free_step(timeline, timeline->steps[i]);
    timeline->first_command += commands;
    timeline->record_count -= commands;
    memmove(timeline->records, timeline->records + commands,
            timeline->record_count * sizeof(Record *));
    timeline->first_step += steps;
    timeline->step_count -= steps;
    memmove(timeline->steps, timeline->steps + steps, timeline->step_count * sizeof(KeptStep));
    model_forget_before(timeline->model, timeline->records[0]->tick);
}

/* Whole commands go, a share at a time so that it happens seldom. The latest always stays. */
static void keep_within_limit(Timeline *timeline) {
    while (history_bytes(timeline) > timeline->limit && timeline->record_count > 1)
        forget_oldest(timeline, timeline->record_count / 32 + 1);
}

void timeline_set_history_limit(Timeline *timeline, size_t bytes) {
    timeline->limit = bytes;
    keep_within_limit(timeline);
}

/* ---- Running ---- */

static void begin(Timeline *timeline, const Client *client) {
    Record *record = checked_calloc(1, sizeof *record + engine_state_size());
    record->command.db = client_database(client);
    record->tick = model_commit(timeline->model).tick;
    record->typed = client == timeline->client;
    record->in_transaction = client_in_transaction(client);
    engine_save_state(timeline->engine, record->state);
    timeline->running = record;
    scribe_begin(timeline->scribe, timeline_end_command(timeline),
                 timeline->steps[timeline->step_count - 1].step);
}

/* Takes `reply` over. */
static const Command *end(Timeline *timeline, Bytes line, Buffer *reply) {
    Record *record = timeline->running;
    Command *command = &record->command;
    command->first_step = timeline_end_step(timeline);
    const KeptStep *steps = scribe_end(timeline->scribe, &command->step_count);
    for (size_t i = 0; i < command->step_count; i++)
        add_step(timeline, steps[i]);

    if (reply->length > REPLY_LIMIT) {
        buffer_cut(reply, utf8_previous(reply->data, REPLY_LIMIT));
        buffer_add_text(reply, "…");
        command->reply_cut = true;
    }
    command->line = checked_copy(line.data, line.length);
    command->reply = checked_copy(reply->data, reply->length);
    record->bytes = sizeof *record + engine_state_size() + line.length + reply->length;
    buffer_free(reply);

    timeline->bytes += record->bytes;
    timeline->records = checked_grow(timeline->records, &timeline->record_capacity,
                                     timeline->record_count + 1, sizeof(Record *));
    timeline->records[timeline->record_count++] = record;
    keep_within_limit(timeline);
    return command;
}

const Command *timeline_run(Timeline *timeline, Bytes line) {
    Buffer reply = {0};
    begin(timeline, timeline->client);
    engine_run_line(timeline->engine, timeline->client, line, &reply);
    return end(timeline, line, &reply);
}

const Command *timeline_serve(Timeline *timeline, Client *client, const Bytes *argv, size_t argc,
                              Buffer *resp) {
    const size_t start = resp->length;
    begin(timeline, client);
    engine_execute(timeline->engine, client, argv, argc, resp);
    Buffer reply = {0};
    print_reply((Bytes){buffer_bytes(resp).data + start, resp->length - start}, false, &reply);
    return end(timeline, scribe_line(timeline->scribe), &reply);
}

void timeline_begin_bulk(Timeline *timeline) {
    begin(timeline, timeline->client);
    timeline->running->command.bulk = true;
    heap_mute(engine_heap(timeline->engine));
}

const Command *timeline_end_bulk(Timeline *timeline, const char *line, const char *step_name,
                                 Args args) {
    Heap *heap = engine_heap(timeline->engine);
    heap_unmute(heap);
    heap->counters = (Counters){0};
    heap_step(heap, step_name, REF_NULL, args);
    return end(timeline, bytes_of(line), &(Buffer){0});
}

/* ---- Taking back ---- */

static void restore_block(void *user, Moment now, Ref block) {
    const BlockInfo info = moment_block(now, block);
    uint8_t *bytes = heap_restore_block(user, ref_block(block), info.kind, info.size, info.fixture);
    if (info.kind != BLOCK_NONE)
        moment_read(now, block, 0, bytes, info.size);
}

/* Types the console's MULTI and its queued commands again. They change no data. */
static void requeue(Timeline *timeline) {
    size_t first = timeline->record_count;
    while (first > 0) {
        const Record *record = timeline->records[--first];
        if (record->typed && !record->in_transaction)
            break;
    }
    Buffer reply = {0};
    for (size_t i = first; i < timeline->record_count; i++) {
        const Record *record = timeline->records[i];
        if (record->typed && !record->command.bulk &&
            (i == first || client_in_transaction(timeline->client)))
            engine_run_line(timeline->engine, timeline->client, bytes_of(record->command.line),
                            &reply);
    }
    buffer_free(&reply);
}

bool timeline_undo(Timeline *timeline) {
    /* One step must stay to be shown. */
    if (timeline->record_count == 0 ||
        timeline->records[timeline->record_count - 1]->command.first_step == timeline->first_step)
        return false;
    Record *record = timeline->records[--timeline->record_count];
    for (size_t i = 0; i < record->command.step_count; i++)
        free_step(timeline, timeline->steps[--timeline->step_count]);

    Heap *heap = engine_heap(timeline->engine);
    model_rewind(timeline->model, record->tick, restore_block, heap);
    if (record->typed)
        client_reset(timeline->client, record->command.db);
    if (record->typed && record->in_transaction)
        requeue(timeline);
    engine_restore_state(timeline->engine, record->state);
    heap_finish_restore(heap);
    free_record(timeline, record);
    return true;
}

/* ---- Reading ---- */

size_t timeline_first_step(const Timeline *timeline) {
    return timeline->first_step;
}

size_t timeline_end_step(const Timeline *timeline) {
    return timeline->first_step + timeline->step_count;
}

const Step *timeline_step(const Timeline *timeline, size_t index) {
    const size_t at = index < timeline->first_step ? 0 : index - timeline->first_step;
    return timeline->steps[at < timeline->step_count ? at : timeline->step_count - 1].step;
}

size_t timeline_first_command(const Timeline *timeline) {
    return timeline->first_command;
}

size_t timeline_end_command(const Timeline *timeline) {
    return timeline->first_command + timeline->record_count;
}

const Command *timeline_command(const Timeline *timeline, size_t index) {
    if (index < timeline->first_command || index >= timeline_end_command(timeline))
        return NULL;
    return &timeline->records[index - timeline->first_command]->command;
}
