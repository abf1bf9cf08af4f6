/* What the heap tells its listener, and how a listener catches up after being muted. */
#include "structures/heap/store.h"
#include "structures/support/checked.h"

#include <stdlib.h>

static void tell(const Heap *heap, const Event *event) {
    heap->store->listener.hear(heap->store->listener.user, event);
}

static void tell_of_memory(Heap *heap, Event *event) {
    HeapBlock *block = &heap->blocks[event->block];
    if (event->type == EVENT_FREE) {
        block->flags &= (uint8_t)~FLAG_KNOWN;
    } else if (event->type == EVENT_ALLOC || event->type == EVENT_REALLOC) {
        block->flags |= FLAG_KNOWN;
        event->size = block->size;
        event->allocated = heap_size_class(heap, block->size);
        event->fixture = block->flags & FLAG_FIXTURE;
    }
    event->kind = (BlockKind)block->kind;
    tell(heap, event);
}

static void note_dirty(Heap *heap, uint32_t number) {
    HeapStore *store = heap->store;
    if (heap->blocks[number].flags & FLAG_DIRTY)
        return;
    heap->blocks[number].flags |= FLAG_DIRTY;
    store->dirty = checked_grow(store->dirty, &store->dirty_capacity, store->dirty_count + 1,
                                sizeof *store->dirty);
    store->dirty[store->dirty_count++] = number;
}

void heap_report(Heap *heap, Event event) {
    heap->store->owes_step = true;
    if (heap->narrating) {
        tell_of_memory(heap, &event);
        return;
    }
    note_dirty(heap, event.block);
    if (event.type == EVENT_FREE)
        heap->blocks[event.block].flags |= FLAG_REPLACED;
}

/* ---- Narrating ---- */

void heap_look(Heap *heap, Ref ref, size_t offset, size_t length) {
    if (heap_wants_steps(heap))
        tell(heap, &(Event){.type = EVENT_LOOK,
                            .block = ref_block(ref),
                            .offset = (uint32_t)(ref_offset(ref) + offset),
                            .length = (uint32_t)length});
}

void heap_focus(Heap *heap, Focus focus) {
    if (!heap->watched)
        return;
    HeapStore *store = heap->store;
    buffer_cut(&store->focus_key, 0);
    buffer_add(&store->focus_key, focus.key.data, focus.key.length);
    store->focus = focus;
    store->focus.key = buffer_bytes(&store->focus_key);
    if (heap->narrating)
        tell(heap, &(Event){.type = EVENT_FOCUS, .focus = store->focus});
}

void heap_begin_command(Heap *heap, Bytes line) {
    heap->counters = (Counters){0};
    heap->store->owes_step = true;
    if (heap->narrating)
        tell(heap, &(Event){.type = EVENT_COMMAND, .bytes = line});
}

void heap_step(Heap *heap, const char *name, Ref subject, Args args) {
    if (!heap->narrating)
        return;
    heap->store->owes_step = false;
    tell(heap, &(Event){.type = EVENT_STEP,
                        .name = name,
                        .args = args,
                        .subject = subject,
                        .companion = heap->companion,
                        .host = &heap->host,
                        .counters = &heap->counters});
}

bool heap_owes_step(const Heap *heap) {
    return heap->store->owes_step;
}

/* ---- Listening ---- */

/* Brings the listener's copy of one block up to date. */
static void describe(Heap *heap, uint32_t number) {
    HeapBlock *block = &heap->blocks[number];
    if (block->flags & FLAG_KNOWN && block->flags & FLAG_REPLACED)
        tell_of_memory(heap, &(Event){.type = EVENT_FREE, .block = number});
    block->flags &= (uint8_t) ~(FLAG_DIRTY | FLAG_REPLACED);
    if (block->kind == BLOCK_NONE)
        return;
    const EventType sizing = block->flags & FLAG_KNOWN ? EVENT_REALLOC : EVENT_ALLOC;
    tell_of_memory(heap, &(Event){.type = sizing, .block = number});
    tell_of_memory(heap, &(Event){.type = EVENT_WRITE,
                                  .block = number,
                                  .length = block->size,
                                  .bytes = {block->data, block->size}});
}

void heap_listen(Heap *heap, Listener listener) {
    HeapStore *store = heap->store;
    store->listener = listener;
    store->dirty_count = 0;
    heap->watched = heap->narrating = listener.hear != NULL;
    for (uint32_t number = 1; heap->watched && number < store->count; number++) {
        heap->blocks[number].flags &= FLAG_FIXTURE;
        describe(heap, number);
    }
}

void heap_mute(Heap *heap) {
    heap->narrating = false;
}

void heap_unmute(Heap *heap) {
    HeapStore *store = heap->store;
    if (!heap_is_muted(heap))
        return;
    /* Going through the numbers in order is kinder to the cache, once many have changed. */
    const bool in_order = store->dirty_count > store->count / 64;
    for (size_t i = 0; i < (in_order ? store->count : store->dirty_count); i++) {
        const uint32_t number = in_order ? (uint32_t)i : store->dirty[i];
        if (heap->blocks[number].flags & FLAG_DIRTY)
            describe(heap, number);
    }
    free(store->dirty);
    store->dirty = NULL;
    store->dirty_count = store->dirty_capacity = 0;
    heap->narrating = true;
    tell(heap, &(Event){.type = EVENT_FOCUS, .focus = store->focus});
}

bool heap_is_muted(const Heap *heap) {
    return heap->watched && !heap->narrating;
}
