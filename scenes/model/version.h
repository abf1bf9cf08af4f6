/* One block as it was from one tick on. A large block is cut into pages, which its versions share:
 * a step then costs what it changed, however large the block. */
#pragma once

#include "scenes/model/labels.h"
#include "structures/support/pool.h"

typedef struct {
    uint32_t tick;
    uint32_t size, allocated;
    uint8_t kind; /* BLOCK_NONE for a block that was freed */
    bool fixture;
    bool described; /* its bytes came at once, and `labels` is yet to be decoded from them */
    Labels *labels;
    uint64_t content[]; /* the bytes of a small block; a large one's page pointers */
} Version;

/* A version of zeros. */
Version *version_new(Pool *pool, uint32_t size);
/* A copy, of this size; bytes beyond the old size are zeros. */
Version *version_copy(Pool *pool, const Version *version, uint32_t size);
void version_free(Pool *pool, Version *version);
/* The memory that no other version shares. */
size_t version_own_bytes(const Version *version);

/* Bytes beyond the size read as zeros. */
void version_read(const Version *version, size_t offset, void *out, size_t length);
/* The bytes must lie within the size. */
void version_write(Version *version, size_t offset, const void *bytes, size_t length);
