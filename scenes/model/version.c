#include "scenes/model/version.h"

#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

enum { PAGE_SIZE_BYTES = 4096 };

/* A page that was never written is NULL. Its bytes beyond the block's end are zeros. */
typedef struct {
    uint32_t users;
    uint8_t bytes[PAGE_SIZE_BYTES];
} Page;

static const uint8_t ZEROS[PAGE_SIZE_BYTES];

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* 0 for a small block. */
static size_t page_count(uint32_t size) {
    return size > PAGE_SIZE_BYTES ? ((size_t)size + PAGE_SIZE_BYTES - 1) / PAGE_SIZE_BYTES : 0;
}

static Page **pages_of(const Version *version) {
    return (Page **)version->content;
}

static size_t record_bytes(uint32_t size) {
    return sizeof(Version) + (page_count(size) > 0 ? page_count(size) * sizeof(Page *) : size);
}

static void release(Page *page) {
    if (page != NULL && --page->users == 0)
        free(page);
}

Version *version_new(Pool *pool, uint32_t size) {
    Version *version = (Version *)pool_take(pool, record_bytes(size));
    version->size = size;
    return version;
}

Version *version_copy(Pool *pool, const Version *version, uint32_t size) {
    Version *copy = version_new(pool, size);
    *copy = *version;
    copy->size = size;
    if (copy->labels != NULL)
        copy->labels->users++;

    const size_t common = smaller(size, version->size);
    const bool paged = page_count(size) > 0 && page_count(version->size) > 0;
    const size_t shared = !paged                  ? 0
                          : size >= version->size ? page_count(version->size)
                                                  : common / PAGE_SIZE_BYTES;
    for (size_t i = 0; i < shared; i++) {
        Page *page = pages_of(copy)[i] = pages_of(version)[i];
        if (page != NULL)
            page->users++;
    }
    const size_t done = smaller(shared * PAGE_SIZE_BYTES, common);
    uint8_t rest[PAGE_SIZE_BYTES];
    version_read(version, done, rest, common - done);
    version_write(copy, done, rest, common - done);
    return copy;
}

void version_free(Pool *pool, Version *version) {
    for (size_t i = 0; i < page_count(version->size); i++)
        release(pages_of(version)[i]);
    labels_release(version->labels);
    pool_give(pool, (uint8_t *)version, record_bytes(version->size));
}

size_t version_own_bytes(const Version *version) {
    size_t bytes = record_bytes(version->size);
    for (size_t i = 0; i < page_count(version->size); i++)
        if (pages_of(version)[i] != NULL && pages_of(version)[i]->users == 1)
            bytes += sizeof(Page);
    if (version->labels != NULL && version->labels->users == 1)
        bytes += labels_bytes(version->labels);
    return bytes;
}

void version_read(const Version *version, size_t offset, void *out, size_t length) {
    uint8_t *cursor = out;
    size_t left = offset < version->size ? smaller(length, version->size - offset) : 0;
    if (left < length)
        memset(cursor + left, 0, length - left);
    if (left > 0 && page_count(version->size) == 0) {
        memcpy(cursor, (const uint8_t *)version->content + offset, left);
        return;
    }
    while (left > 0) {
        const Page *page = pages_of(version)[offset / PAGE_SIZE_BYTES];
        const size_t within = offset % PAGE_SIZE_BYTES;
        const size_t piece = smaller(left, PAGE_SIZE_BYTES - within);
        memcpy(cursor, (page != NULL ? page->bytes : ZEROS) + within, piece);
        cursor += piece;
        offset += piece;
        left -= piece;
    }
}

static void write_page(Page **slot, size_t within, const uint8_t *bytes, size_t length) {
    Page *page = *slot;
    if (page == NULL || page->users > 1) {
        const uint8_t *old = page != NULL ? page->bytes : ZEROS;
        if (memcmp(old + within, bytes, length) == 0)
            return;
        *slot = checked_malloc(sizeof(Page));
        (*slot)->users = 1;
        memcpy((*slot)->bytes, old, PAGE_SIZE_BYTES);
        release(page);
    }
    memcpy((*slot)->bytes + within, bytes, length);
}

void version_write(Version *version, size_t offset, const void *bytes, size_t length) {
    const uint8_t *cursor = bytes;
    if (length > 0 && page_count(version->size) == 0) {
        memcpy((uint8_t *)version->content + offset, cursor, length);
        return;
    }
    while (length > 0) {
        const size_t within = offset % PAGE_SIZE_BYTES;
        const size_t piece = smaller(length, PAGE_SIZE_BYTES - within);
        write_page(&pages_of(version)[offset / PAGE_SIZE_BYTES], within, cursor, piece);
        cursor += piece;
        offset += piece;
        length -= piece;
    }
}
