/* Memory for very many blocks. Small ones are cut from slabs, because malloc's own
 * overhead would outweigh a million 16-byte blocks. `Pool p = {0}` is empty. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { POOL_CELL_STEP = 8, POOL_LARGEST_CELL = 64 };

typedef struct {
    void *spare[POOL_LARGEST_CELL / POOL_CELL_STEP + 1]; /* a chain of freed cells for each size */
    void *slabs;                                         /* a chain of all slabs */
    uint8_t *uncut;
    size_t uncut_size, slab_size;
} Pool;

/* Zeros, aligned for any field of Redis's. */
uint8_t *pool_take(Pool *pool, size_t size);
/* `size` is what the memory was last taken or resized with. */
void pool_give(Pool *pool, uint8_t *memory, size_t size);
/* Bytes beyond the old size are zeros. */
uint8_t *pool_resize(Pool *pool, uint8_t *memory, size_t size, size_t new_size);
/* Call after all is given back. */
void pool_free(Pool *pool);
