/* The heap's own state, shared by heap.c (the memory) and report.c (the listener). */
#pragma once

#include "structures/heap/heap.h"
#include "structures/support/buffer.h"
#include "structures/support/pool.h"

/* The `flags` of a HeapBlock. */
enum {
    FLAG_FIXTURE = 1,
    FLAG_KNOWN = 2,   /* the listener holds a block of this number */
    FLAG_DIRTY = 4,   /* changed while muted, and listed in `dirty` */
    FLAG_REPLACED = 8 /* freed while muted: what the listener holds is another block */
};

struct HeapStore {
    Pool pool;
    size_t count, capacity; /* of `blocks`; number 0 is REF_NULL's */

    /* Free numbers wait in a queue, linked through `size`. */
    uint32_t oldest_free, newest_free, free_count;
    bool keep_numbers;

    Listener listener;
    uint32_t *dirty;
    size_t dirty_count, dirty_capacity;
    Focus focus;
    Buffer focus_key;
    bool owes_step;
};

/* Tells the listener of one of the five memory events, or notes the block if muted. It fills in
 * the event's kind and sizes. Call it only when the heap is watched. */
void heap_report(Heap *heap, Event event);
