/* The five calls that change memory. */
#include "structures/heap/size_class.h"
#include "structures/heap/store.h"
#include "structures/support/checked.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* A number serves again only after this many others were freed, so that a viewer never takes a
 * new block for one that has just gone. */
enum { NUMBERS_KEPT_WAITING = 1024 };

Heap *heap_new(const Traits *traits) {
    Heap *heap = checked_calloc(1, sizeof *heap);
    heap->host.traits = traits;
    for (size_t i = 0; i < sizeof heap->host.seed; i++)
        heap->host.seed[i] = (uint8_t)i;
    heap->store = checked_calloc(1, sizeof *heap->store);
    heap->blocks = checked_grow(NULL, &heap->store->capacity, 1, sizeof *heap->blocks);
    heap->blocks[heap->store->count++] = (HeapBlock){0};
    return heap;
}

void heap_destroy(Heap *heap) {
    if (heap == NULL)
        return;
    HeapStore *store = heap->store;
    for (size_t i = 0; i < store->count; i++)
        if (heap->blocks[i].kind != BLOCK_NONE)
            pool_give(&store->pool, heap->blocks[i].data, heap->blocks[i].size);
    pool_free(&store->pool);
    buffer_free(&store->focus_key);
    free(store->dirty);
    free(store);
    free(heap->blocks);
    free(heap);
}

uint64_t heap_allocated(const Heap *heap, Ref ref) {
    return size_class(&heap->host, heap_size(heap, ref));
}

uint64_t heap_size_class(const Heap *heap, uint64_t size) {
    return size_class(&heap->host, size);
}

uint64_t heap_used(const Heap *heap) {
    return heap->used;
}

/* SplitMix64. */
uint64_t heap_random(Heap *heap) {
    uint64_t bits = heap->host.random += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

/* ---- Numbers ---- */

static uint32_t new_number(Heap *heap) {
    HeapStore *store = heap->store;
    if (store->count == store->capacity)
        heap->blocks =
            checked_grow(heap->blocks, &store->capacity, store->count + 1, sizeof *heap->blocks);
    heap->blocks[store->count] = (HeapBlock){0};
    return (uint32_t)store->count++;
}

static uint32_t take_number(Heap *heap) {
    HeapStore *store = heap->store;
    if (store->keep_numbers || store->free_count <= NUMBERS_KEPT_WAITING)
        return new_number(heap);
    const uint32_t number = store->oldest_free;
    store->oldest_free = heap->blocks[number].size;
    store->free_count--;
    return number;
}

static void queue_number(Heap *heap, uint32_t number) {
    HeapStore *store = heap->store;
    if (store->free_count++ == 0)
        store->oldest_free = number;
    else
        heap->blocks[store->newest_free].size = number;
    store->newest_free = number;
}

void heap_keep_numbers(Heap *heap) {
    heap->store->keep_numbers = true;
}

/* ---- Blocks ---- */

/* What the block adds to heap_used. */
static uint64_t cost(const Heap *heap, const HeapBlock *block) {
    return block->flags & FLAG_FIXTURE ? 0 : size_class(&heap->host, block->size);
}

static HeapBlock *live_block(const Heap *heap, Ref ref) {
    assert(ref_block(ref) < heap->store->count && heap_kind(heap, ref) != BLOCK_NONE);
    return &heap->blocks[ref_block(ref)];
}

static void occupy(Heap *heap, HeapBlock *block, BlockKind kind, size_t size, bool fixture) {
    assert(size <= UINT32_MAX);
    block->data = pool_take(&heap->store->pool, size);
    block->size = (uint32_t)size;
    block->kind = (uint8_t)kind;
    block->flags = (uint8_t)((block->flags & ~FLAG_FIXTURE) | (fixture ? FLAG_FIXTURE : 0));
    heap->used += cost(heap, block);
}

static void vacate(Heap *heap, HeapBlock *block) {
    heap->used -= cost(heap, block);
    pool_give(&heap->store->pool, block->data, block->size);
    *block = (HeapBlock){.flags = block->flags};
}

static Ref allocate(Heap *heap, BlockKind kind, size_t size, bool fixture) {
    const uint32_t number = take_number(heap);
    occupy(heap, &heap->blocks[number], kind, size, fixture);
    heap->counters.of[COUNTER_ALLOCS] += !fixture;
    if (heap->watched)
        heap_report(heap, (Event){.type = EVENT_ALLOC, .block = number});
    return ref_make(number, 0);
}

Ref heap_alloc(Heap *heap, BlockKind kind, size_t size) {
    return allocate(heap, kind, size, false);
}

Ref heap_alloc_fixture(Heap *heap, BlockKind kind, size_t size) {
    return allocate(heap, kind, size, true);
}

static void resize(Heap *heap, Ref ref, size_t size, bool in_slack) {
    assert(size <= UINT32_MAX);
    HeapBlock *block = live_block(heap, ref);
    heap->used -= cost(heap, block);
    block->data = pool_resize(&heap->store->pool, block->data, block->size, size);
    block->size = (uint32_t)size;
    heap->used += cost(heap, block);
    heap->counters.of[COUNTER_REALLOCS] += !in_slack;
    if (heap->watched)
        heap_report(heap,
                    (Event){.type = EVENT_REALLOC, .block = ref_block(ref), .in_slack = in_slack});
}

void heap_realloc(Heap *heap, Ref ref, size_t size) {
    resize(heap, ref, size, false);
}

void heap_grow_into_slack(Heap *heap, Ref ref, size_t size) {
    assert(size <= heap_allocated(heap, ref));
    resize(heap, ref, size, true);
}

void heap_free(Heap *heap, Ref ref) {
    vacate(heap, live_block(heap, ref));
    queue_number(heap, ref_block(ref));
    heap->counters.of[COUNTER_FREES]++;
    if (heap->watched)
        heap_report(heap, (Event){.type = EVENT_FREE, .block = ref_block(ref)});
}

/* ---- Bytes ---- */

static uint8_t *bytes_at(const Heap *heap, Ref ref, size_t offset, size_t length) {
    const HeapBlock *block = live_block(heap, ref);
    assert(ref_offset(ref) + offset + length <= block->size);
    (void)length;
    return block->data + (ref_offset(ref) + offset);
}

static void wrote(Heap *heap, Ref ref, size_t offset, Label what, Bytes bytes) {
    heap->counters.of[COUNTER_WRITES]++;
    if (heap->watched)
        heap_report(heap, (Event){.type = EVENT_WRITE,
                                  .block = ref_block(ref),
                                  .offset = (uint32_t)(ref_offset(ref) + offset),
                                  .length = (uint32_t)bytes.length,
                                  .bytes = bytes,
                                  .label = what});
}

void heap_write(Heap *heap, Ref ref, size_t offset, Label what, const void *bytes, size_t length) {
    if (length == 0)
        return;
    uint8_t *place = bytes_at(heap, ref, offset, length);
    memmove(place, bytes, length);
    wrote(heap, ref, offset, what, (Bytes){place, length});
}

void heap_write_int(Heap *heap, Ref ref, size_t offset, Label what, size_t width, uint64_t value) {
    uint8_t *place = bytes_at(heap, ref, offset, width);
    store_le(place, width, value);
    wrote(heap, ref, offset, what, (Bytes){place, width});
}

void heap_write_ref(Heap *heap, Ref ref, size_t offset, Label what, Ref target) {
    uint8_t *place = bytes_at(heap, ref, offset, sizeof target);
    memcpy(place, &target, sizeof target);
    wrote(heap, ref, offset, what, (Bytes){place, sizeof target});
}

void heap_move(Heap *heap, Ref ref, size_t from, size_t to, size_t length) {
    heap_move_with_lead(heap, ref, from, to, length, 0);
}

void heap_move_with_lead(Heap *heap, Ref ref, size_t from, size_t to, size_t length, size_t lead) {
    if (length == 0)
        return;
    memmove(bytes_at(heap, ref, to, length), bytes_at(heap, ref, from, length), length);
    heap->counters.of[COUNTER_BYTES_MOVED] += length;
    if (heap->watched)
        heap_report(heap, (Event){.type = EVENT_MOVE,
                                  .block = ref_block(ref),
                                  .from = (uint32_t)(ref_offset(ref) + from),
                                  .offset = (uint32_t)(ref_offset(ref) + to),
                                  .length = (uint32_t)length,
                                  .lead = (uint32_t)lead});
}

/* ---- Taking back ---- */

uint8_t *heap_restore_block(Heap *heap, uint32_t number, BlockKind kind, uint32_t size,
                            bool fixture) {
    assert(number > 0 && number < heap->store->count);
    HeapBlock *block = &heap->blocks[number];
    if (block->kind != BLOCK_NONE)
        vacate(heap, block);
    block->flags = kind != BLOCK_NONE ? FLAG_KNOWN : 0;
    if (kind != BLOCK_NONE)
        occupy(heap, block, kind, size, fixture);
    return block->data;
}

void heap_finish_restore(Heap *heap) {
    heap->used = 0;
    heap->store->free_count = 0;
    for (uint32_t number = 1; number < heap->store->count; number++) {
        if (heap->blocks[number].kind == BLOCK_NONE)
            queue_number(heap, number);
        else
            heap->used += cost(heap, &heap->blocks[number]);
    }
}
