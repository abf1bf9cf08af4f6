/* The traced heap: the only place where a structure's bytes live, and the only way to change them.
 *
 * A structure reads through const pointers and changes memory through five calls: alloc, realloc,
 * free, write and move. Each does the work and tells one optional listener. Blocks have the sizes
 * and layouts of Redis on x86-64, and all data is in them: restoring blocks restores the data. */
#pragma once

#include "structures/heap/event.h"

typedef struct {
    uint8_t *data;
    uint32_t size;
    uint8_t kind;
    uint8_t flags;
} HeapBlock;

typedef struct HeapStore HeapStore;

/* Structures use `host`. The other members are here so that the calls below can be inline. */
typedef struct {
    Host host;
    Counters counters;
    uint64_t used;
    HeapBlock *blocks;
    bool watched;    /* someone listens, now or after heap_unmute */
    bool narrating;  /* someone listens now */
    uint32_t hushed; /* how many calls of heap_hush are open */
    Ref companion;
    struct LentArguments *lent; /* while a script's command runs: see object/lent.h */
    HeapStore *store;
} Heap;

Heap *heap_new(const Traits *traits);
void heap_destroy(Heap *heap);

/* ---- Reading. A pointer is good until its block is reallocated or freed. ---- */

static inline const void *heap_at(const Heap *heap, Ref ref) {
    return heap->blocks[ref_block(ref)].data + ref_offset(ref);
}

static inline BlockKind heap_kind(const Heap *heap, Ref ref) {
    return (BlockKind)heap->blocks[ref_block(ref)].kind;
}

/* The size that was asked for. */
static inline uint32_t heap_size(const Heap *heap, Ref ref) {
    return heap->blocks[ref_block(ref)].size;
}

/* The size that the allocator gave. */
uint64_t heap_allocated(const Heap *heap, Ref ref);
/* The size that the allocator would give. */
uint64_t heap_size_class(const Heap *heap, uint64_t size);
/* What the allocator holds for all blocks but fixtures. */
uint64_t heap_used(const Heap *heap);
/* The next of a sequence that follows from `host.random`. */
uint64_t heap_random(Heap *heap);

/* ---- Changing. An offset counts from where `ref` points. ---- */

/* A block of zeros. */
Ref heap_alloc(Heap *heap, BlockKind kind, size_t size);
/* A block that an empty server already has, which heap_used leaves out. */
Ref heap_alloc_fixture(Heap *heap, BlockKind kind, size_t size);
/* The block keeps its number, so refs to it stay good. New bytes are zeros. */
void heap_realloc(Heap *heap, Ref ref, size_t size);
/* Lengthens a block within what the allocator gave. That is no realloc, and is not counted. */
void heap_grow_into_slack(Heap *heap, Ref ref, size_t size);
void heap_free(Heap *heap, Ref ref);

void heap_write(Heap *heap, Ref ref, size_t offset, Label what, const void *bytes, size_t length);
/* An integer of `width` bytes, little-endian. */
void heap_write_int(Heap *heap, Ref ref, size_t offset, Label what, size_t width, uint64_t value);
void heap_write_ref(Heap *heap, Ref ref, size_t offset, Label what, Ref target);
/* As memmove. The labels go with the bytes, and the place that they leave has none. */
void heap_move(Heap *heap, Ref ref, size_t from, size_t to, size_t length);
/* The same for a move that starts early: its first `lead` bytes are copied only to be overwritten,
 * so their labels stay where they are. */
void heap_move_with_lead(Heap *heap, Ref ref, size_t from, size_t to, size_t length, size_t lead);

/* ---- Narrating ---- */

/* Points at bytes that the coming step reads. */
void heap_look(Heap *heap, Ref ref, size_t offset, size_t length);
/* Names the key that the coming steps are about. */
void heap_focus(Heap *heap, Focus focus);
/* Starts a command: reports its line, and sets the counters to zero. */
void heap_begin_command(Heap *heap, Bytes line);

/* Ends one step: one thing that a teacher would say. Its caption is the message `step.NAME`.
 * The arguments (ARG_INT and its kin) are not evaluated when no one listens. */
#define HEAP_STEP(heap, name, subject, ...)                                                        \
    do {                                                                                           \
        if (heap_wants_steps(heap))                                                                \
            heap_step(heap, name, subject, ARGS(__VA_ARGS__));                                     \
    } while (0)

/* A step that is counted even when no one listens, and reported even when hushed. */
#define HEAP_COUNTED_STEP(heap, counter, name, subject, ...)                                       \
    do {                                                                                           \
        (heap)->counters.of[counter]++;                                                            \
        if ((heap)->narrating)                                                                     \
            heap_step(heap, name, subject, ARGS(__VA_ARGS__));                                     \
    } while (0)

static inline bool heap_wants_steps(const Heap *heap) {
    return heap->narrating && heap->hushed == 0;
}

void heap_step(Heap *heap, const char *name, Ref subject, Args args);
/* Whether the command has had no step yet, or has changed memory since its last one. */
bool heap_owes_step(const Heap *heap);

/* Between these two, writes are reported but steps are not: the caller will tell it all in one
 * step of its own. They nest. */
static inline void heap_hush(Heap *heap) {
    heap->hushed++;
}

static inline void heap_unhush(Heap *heap) {
    heap->hushed--;
}

/* Keeps a second structure on the stage, until this is called with REF_NULL. */
static inline void heap_show_beside(Heap *heap, Ref companion) {
    heap->companion = companion;
}

/* ---- Listening ---- */

/* Sets the listener, and describes to it the blocks that exist already. */
void heap_listen(Heap *heap, Listener listener);
/* For bulk work: reports nothing, and only notes which blocks change. A listener may call it. */
void heap_mute(Heap *heap);
/* Describes each block that changed, by its size and one unlabelled write; and the focus. */
void heap_unmute(Heap *heap);
bool heap_is_muted(const Heap *heap);
/* From now on no number serves a second block. Otherwise numbers long free are used again. */
void heap_keep_numbers(Heap *heap);

/* ---- Taking back. Nothing is reported: the listener is where the old blocks come from. ---- */

/* Makes block `number` a block of this kind and size, and returns its bytes for the caller to
 * fill. With BLOCK_NONE, frees it. */
uint8_t *heap_restore_block(Heap *heap, uint32_t number, BlockKind kind, uint32_t size,
                            bool fixture);
/* Call once after the blocks and `host` are restored. */
void heap_finish_restore(Heap *heap);
