/* The model: every block as the events have built it, at every moment that is still kept.
 *
 * A block is copied when a step first changes it, so the past never changes, and reading any
 * moment costs the same. Reads are forgiving: what does not exist reads as zeros. */
#pragma once

#include "structures/heap/event.h"

typedef struct Model Model;

/* The state between two steps. Tick 0 is the empty heap. */
typedef struct {
    Model *model;
    uint32_t tick;
} Moment;

typedef struct {
    BlockKind kind; /* BLOCK_NONE if there is no such block at that moment */
    uint32_t size;
    uint64_t allocated;
    bool fixture;
} BlockInfo;

typedef struct {
    const Span *items; /* in order of offset; bytes between two spans belong to no field */
    size_t count;
} Spans;

/* ---- Reading. An offset counts from where `ref` points. ---- */

BlockInfo moment_block(Moment moment, Ref ref);
void moment_read(Moment moment, Ref ref, size_t offset, void *out, size_t length);
/* An unsigned little-endian integer of `width` bytes. */
uint64_t moment_int(Moment moment, Ref ref, size_t offset, size_t width);
Ref moment_ref(Moment moment, Ref ref, size_t offset);
/* The fields of a ziplist, listpack or intset, even in mid-change, when it would not parse.
 * Other blocks have fixed layouts, which are in structures/format/. */
Spans moment_spans(Moment moment, Ref ref);
/* The BLOCK_DATABASES block, or REF_NULL. */
Ref moment_root(Moment moment);
/* What the allocator holds for all blocks but fixtures. */
uint64_t moment_used(Moment moment);
/* Equal for two moments of a model only if their blocks are the same: a key for caches. */
uint64_t moment_stamp(Moment moment);
/* Room for such a cache, zeros at first, which lives as long as the model. Always the same size. */
void *model_memo(Model *model, size_t size);

/* ---- Building ---- */

Model *model_new(void);
void model_free(Model *model);
/* Applies one of the five memory events, and ignores others. */
void model_apply(Model *model, const Event *event);
/* Fixes what was applied since the last call, if anything, as a new moment. */
Moment model_commit(Model *model);
Moment model_latest(Model *model);

/* The bytes held only for the sake of moments before the latest. */
size_t model_history_bytes(const Model *model);
/* Gives up all moments before `tick`. */
void model_forget_before(Model *model, uint32_t tick);
/* Gives up all after `tick`, and calls `changed` once or more for each block that this alters. */
void model_rewind(Model *model, uint32_t tick, void (*changed)(void *user, Moment now, Ref block),
                  void *user);
