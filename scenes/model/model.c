#include "scenes/model/model.h"

#include "scenes/model/version.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

/* The versions of one block number, oldest first. Most numbers have one, which needs no array.
 * An array has room for the next power of two. */
typedef struct {
    union {
        Version *one;
        Version **many;
    };
    uint32_t count;
} History;

typedef struct {
    uint32_t *changed; /* the numbers that got a version at this tick */
    size_t changed_count;
    size_t superseded_bytes; /* of the versions that those replaced */
    uint64_t used, stamp;
    Ref root;
} Tick;

struct Model {
    Pool pool;
    History *blocks;
    size_t block_count, block_capacity;
    Tick *ticks; /* from `first` to `latest` */
    size_t tick_capacity;
    uint32_t first, latest;
    Tick open; /* what becomes tick `latest + 1` */
    size_t open_capacity;
    size_t history_bytes;
    uint64_t stamps;
    uint32_t next_span_id;
    void *memo;
};

/* ---- Histories ---- */

static Version **versions_of(History *history) {
    return history->count > 1 ? history->many : &history->one;
}

static void push_version(History *history, Version *version) {
    const uint32_t count = history->count;
    if (count == 1) {
        Version *only = history->one;
        history->many = checked_malloc(2 * sizeof(Version *));
        history->many[0] = only;
    } else if (count > 1 && (count & (count - 1)) == 0) {
        history->many = checked_realloc(history->many, 2 * (size_t)count * sizeof(Version *));
    }
    history->count++;
    versions_of(history)[count] = version;
}

/* Frees all versions but those from `first` to before `end`. */
static void keep_versions(Model *model, History *history, uint32_t first, uint32_t end) {
    Version **versions = versions_of(history);
    for (uint32_t i = 0; i < first; i++)
        version_free(&model->pool, versions[i]);
    for (uint32_t i = end; i < history->count; i++)
        version_free(&model->pool, versions[i]);
    if (end - first > 1) {
        if (first > 0)
            memmove(versions, versions + first, (end - first) * sizeof(Version *));
    } else {
        Version *only = end > first ? versions[first] : NULL;
        if (history->count > 1)
            free(history->many);
        history->one = only;
    }
    history->count = end - first;
}

/* How many versions there were up to and including `tick`. */
static uint32_t count_until(History *history, uint32_t tick) {
    Version *const *versions = versions_of(history);
    uint32_t low = 0, high = history->count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (versions[middle]->tick <= tick)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* NULL if the block is not alive then. */
static Version *version_at(Moment moment, Ref ref) {
    if (moment.model == NULL || ref_block(ref) >= moment.model->block_count)
        return NULL;
    History *history = &moment.model->blocks[ref_block(ref)];
    const uint32_t count = count_until(history, moment.tick);
    Version *version = count > 0 ? versions_of(history)[count - 1] : NULL;
    return version != NULL && version->kind != BLOCK_NONE ? version : NULL;
}

static void decode_labels(Model *model, Version *version) {
    if (!version->described)
        return;
    uint8_t *bytes = checked_malloc(version->size);
    version_read(version, 0, bytes, version->size);
    version->labels = labels_decode((BlockKind)version->kind, (Bytes){bytes, version->size},
                                    &model->next_span_id);
    version->described = false;
    free(bytes);
}

/* ---- Reading ---- */

static Tick *tick_of(const Model *model, uint32_t tick) {
    const uint32_t kept = tick < model->first ? model->first : tick;
    return &model->ticks[(kept > model->latest ? model->latest : kept) - model->first];
}

BlockInfo moment_block(Moment moment, Ref ref) {
    const Version *version = version_at(moment, ref);
    if (version == NULL)
        return (BlockInfo){0};
    return (BlockInfo){(BlockKind)version->kind, version->size, version->allocated,
                       version->fixture};
}

void moment_read(Moment moment, Ref ref, size_t offset, void *out, size_t length) {
    const Version *version = version_at(moment, ref);
    if (version != NULL)
        version_read(version, ref_offset(ref) + offset, out, length);
    else if (length > 0)
        memset(out, 0, length);
}

uint64_t moment_int(Moment moment, Ref ref, size_t offset, size_t width) {
    uint8_t bytes[sizeof(uint64_t)] = {0};
    moment_read(moment, ref, offset, bytes, sizeof bytes);
    return load_le(bytes, width < sizeof bytes ? width : sizeof bytes);
}

Ref moment_ref(Moment moment, Ref ref, size_t offset) {
    return moment_int(moment, ref, offset, sizeof(Ref));
}

Spans moment_spans(Moment moment, Ref ref) {
    Version *version = version_at(moment, ref);
    if (version == NULL)
        return (Spans){NULL, 0};
    decode_labels(moment.model, version);
    return labels_spans(version->labels);
}

Ref moment_root(Moment moment) {
    return tick_of(moment.model, moment.tick)->root;
}

uint64_t moment_used(Moment moment) {
    return tick_of(moment.model, moment.tick)->used;
}

uint64_t moment_stamp(Moment moment) {
    return tick_of(moment.model, moment.tick)->stamp;
}

void *model_memo(Model *model, size_t size) {
    if (model->memo == NULL)
        model->memo = checked_calloc(1, size);
    return model->memo;
}

/* ---- Building ---- */

Model *model_new(void) {
    Model *model = checked_calloc(1, sizeof *model);
    model->ticks = checked_grow(NULL, &model->tick_capacity, 1, sizeof(Tick));
    model->ticks[0] = (Tick){0};
    model->next_span_id = 1;
    return model;
}

void model_free(Model *model) {
    if (model == NULL)
        return;
    for (size_t i = 0; i < model->block_count; i++)
        keep_versions(model, &model->blocks[i], 0, 0);
    for (size_t i = 0; i <= model->latest - model->first; i++)
        free(model->ticks[i].changed);
    free(model->open.changed);
    pool_free(&model->pool);
    free(model->ticks);
    free(model->memo);
    free(model->blocks);
    free(model);
}

static uint64_t cost_of(const Version *version) {
    return version == NULL || version->fixture ? 0 : version->allocated;
}

/* Makes `version` the block's state in the open tick. */
static void set_version(Model *model, uint32_t number, Version *version) {
    model->blocks =
        checked_grow(model->blocks, &model->block_capacity, (size_t)number + 1, sizeof(History));
    while (model->block_count <= number)
        model->blocks[model->block_count++] = (History){0};

    History *history = &model->blocks[number];
    Version *last = history->count > 0 ? versions_of(history)[history->count - 1] : NULL;
    Tick *open = &model->open;
    open->used += cost_of(version) - cost_of(last);
    version->tick = model->latest + 1;
    if (last != NULL && last->tick == version->tick) {
        version_free(&model->pool, last);
        versions_of(history)[history->count - 1] = version;
        return;
    }
    push_version(history, version);
    open->changed = checked_grow(open->changed, &model->open_capacity, open->changed_count + 1,
                                 sizeof *open->changed);
    open->changed[open->changed_count++] = number;
}

static void apply_alloc(Model *model, const Event *event) {
    Version *version = version_new(&model->pool, event->size);
    version->kind = (uint8_t)event->kind;
    version->allocated = (uint32_t)event->allocated;
    version->fixture = event->fixture;
    set_version(model, event->block, version);
    if (event->kind == BLOCK_DATABASES)
        model->open.root = ref_make(event->block, 0);
}

static void apply_realloc(Model *model, const Version *old, const Event *event) {
    Version *version = version_copy(&model->pool, old, event->size);
    version->allocated = (uint32_t)event->allocated;
    version->labels = labels_cut(version->labels, event->size);
    set_version(model, event->block, version);
}

static void apply_write(Model *model, Version *version, const Event *event) {
    version_write(version, event->offset, event->bytes.data, event->bytes.length);
    if (!labels_are_kept((BlockKind)version->kind))
        return;
    if (event->label.field != FIELD_NONE) {
        const Span span = {event->offset, (uint32_t)event->bytes.length, event->label.field, 0, 0};
        version->labels = labels_write(version->labels, span, &model->next_span_id);
    } else {
        labels_release(version->labels);
        version->labels = NULL;
        version->described = true;
    }
}

static void apply_move(Version *version, const Event *event) {
    uint8_t *bytes = checked_malloc(event->length);
    version_read(version, event->from, bytes, event->length);
    version_write(version, event->offset, bytes, event->length);
    free(bytes);
    if (labels_are_kept((BlockKind)version->kind))
        version->labels =
            labels_move(version->labels, event->from, event->offset, event->length, event->lead);
}

void model_apply(Model *model, const Event *event) {
    if (event->type == EVENT_ALLOC) {
        apply_alloc(model, event);
        return;
    }
    if (!event_changes_memory(event->type))
        return;
    Version *version = version_at((Moment){model, model->latest + 1}, event->block);
    if (version == NULL)
        return;
    if (event->type == EVENT_FREE) {
        set_version(model, event->block, version_new(&model->pool, 0));
        if (ref_block(model->open.root) == event->block)
            model->open.root = REF_NULL;
        return;
    }

    /* Only before the first change can the bytes be trusted to parse. */
    decode_labels(model, version);
    if (event->type == EVENT_REALLOC) {
        if (event->size != version->size)
            apply_realloc(model, version, event);
        return;
    }
    if (version->tick <= model->latest) {
        version = version_copy(&model->pool, version, version->size);
        set_version(model, event->block, version);
    }
    if (event->type == EVENT_WRITE)
        apply_write(model, version, event);
    else
        apply_move(version, event);
}

static void reopen(Model *model) {
    const Tick *latest = tick_of(model, model->latest);
    model->open = (Tick){.used = latest->used, .root = latest->root};
    model->open_capacity = 0;
}

Moment model_commit(Model *model) {
    Tick tick = model->open;
    if (tick.changed_count == 0)
        return model_latest(model);
    tick.stamp = ++model->stamps;
    tick.superseded_bytes = sizeof tick;
    for (size_t i = 0; i < tick.changed_count; i++) {
        const History *history = &model->blocks[tick.changed[i]];
        if (history->count > 1)
            tick.superseded_bytes += version_own_bytes(history->many[history->count - 2]) +
                                     4 * sizeof(Version *); /* its slot, and malloc's share */
    }
    model->history_bytes += tick.superseded_bytes;
    model->latest++;
    model->ticks = checked_grow(model->ticks, &model->tick_capacity,
                                (size_t)(model->latest - model->first) + 1, sizeof tick);
    *tick_of(model, model->latest) = tick;
    reopen(model);
    return model_latest(model);
}

Moment model_latest(Model *model) {
    return (Moment){model, model->latest};
}

/* ---- Forgetting ---- */

size_t model_history_bytes(const Model *model) {
    return model->history_bytes;
}

void model_forget_before(Model *model, uint32_t tick) {
    if (tick <= model->first || tick > model->latest)
        return;
    for (uint32_t passed = model->first + 1; passed <= tick; passed++) {
        Tick *record = tick_of(model, passed);
        for (size_t i = 0; i < record->changed_count; i++) {
            History *history = &model->blocks[record->changed[i]];
            const uint32_t count = count_until(history, tick);
            if (count == 0)
                continue;
            const bool alive = versions_of(history)[count - 1]->kind != BLOCK_NONE;
            keep_versions(model, history, alive ? count - 1 : count, history->count);
        }
        model->history_bytes -= record->superseded_bytes;
        free(record->changed);
        *record = (Tick){.used = record->used, .stamp = record->stamp, .root = record->root};
    }
    memmove(model->ticks, tick_of(model, tick), (model->latest - tick + 1) * sizeof(Tick));
    model->first = tick;
}

void model_rewind(Model *model, uint32_t tick, void (*changed)(void *user, Moment now, Ref block),
                  void *user) {
    model_commit(model);
    while (model->latest > tick && model->latest > model->first) {
        const Tick record = *tick_of(model, model->latest);
        for (size_t i = 0; i < record.changed_count; i++) {
            History *history = &model->blocks[record.changed[i]];
            const uint32_t count = count_until(history, tick);
            if (count == history->count)
                continue;
            keep_versions(model, history, 0, count);
            changed(user, (Moment){model, tick}, ref_make(record.changed[i], 0));
        }
        model->history_bytes -= record.superseded_bytes;
        free(record.changed);
        model->latest--;
    }
    reopen(model);
}
