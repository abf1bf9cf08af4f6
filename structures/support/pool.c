#include "structures/support/pool.h"

#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(memory, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(memory, size) ((void)0)
#endif

/* Each slab is twice the one before, between these sizes. */
enum { SMALLEST_SLAB = 64 << 10, LARGEST_SLAB = 16 << 20 };

static size_t cell_size(size_t size) {
    return size == 0 ? POOL_CELL_STEP
                     : (size + POOL_CELL_STEP - 1) / POOL_CELL_STEP * POOL_CELL_STEP;
}

/* A chain is linked through the first bytes of its members. */
static void push(void **chain, void *member) {
    memcpy(member, chain, sizeof *chain);
    *chain = member;
}

static void *pop(void **chain) {
    void *member = *chain;
    memcpy(chain, member, sizeof *chain);
    return member;
}

static uint8_t *cut_cell(Pool *pool, size_t size) {
    if (pool->uncut_size < size) {
        if (pool->slab_size < LARGEST_SLAB)
            pool->slab_size = pool->slab_size > 0 ? 2 * pool->slab_size : SMALLEST_SLAB;
        uint8_t *slab = checked_calloc(1, pool->slab_size);
        push(&pool->slabs, slab);
        pool->uncut = slab + POOL_CELL_STEP;
        pool->uncut_size = pool->slab_size - POOL_CELL_STEP;
    }
    pool->uncut += size;
    pool->uncut_size -= size;
    return pool->uncut - size;
}

uint8_t *pool_take(Pool *pool, size_t size) {
    if (size > POOL_LARGEST_CELL)
        return checked_calloc(1, size);
    const size_t cell = cell_size(size);
    void **spare = &pool->spare[cell / POOL_CELL_STEP];
    if (*spare == NULL)
        return cut_cell(pool, cell);
    ASAN_UNPOISON_MEMORY_REGION(*spare, cell);
    return memset(pop(spare), 0, cell);
}

void pool_give(Pool *pool, uint8_t *memory, size_t size) {
    if (size > POOL_LARGEST_CELL) {
        free(memory);
        return;
    }
    push(&pool->spare[cell_size(size) / POOL_CELL_STEP], memory);
    ASAN_POISON_MEMORY_REGION(memory, cell_size(size));
}

uint8_t *pool_resize(Pool *pool, uint8_t *memory, size_t size, size_t new_size) {
    if (size > POOL_LARGEST_CELL && new_size > POOL_LARGEST_CELL) {
        uint8_t *resized = checked_realloc(memory, new_size);
        if (new_size > size)
            memset(resized + size, 0, new_size - size);
        return resized;
    }
    uint8_t *moved = pool_take(pool, new_size);
    memcpy(moved, memory, size < new_size ? size : new_size);
    pool_give(pool, memory, size);
    return moved;
}

void pool_free(Pool *pool) {
    while (pool->slabs != NULL)
        free(pop(&pool->slabs));
    *pool = (Pool){0};
}
