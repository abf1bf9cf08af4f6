/* Reading and writing the single fields of a ziplist in the heap. */
#pragma once

#include "structures/format/ziplist.h"
#include "structures/packed/entries.h"

static inline PackedView ziplist_view(const Heap *heap, Ref list) {
    return (PackedView){PACKING_ZIPLIST, {heap_at(heap, list), heap_size(heap, list)}};
}

static inline PackedEntry ziplist_entry(const Heap *heap, Ref list, size_t at) {
    return ziplist_decode((const uint8_t *)heap_at(heap, list) + at);
}

/* The offset of zlend. */
static inline size_t ziplist_end(const Heap *heap, Ref list) {
    return heap_size(heap, list) - 1;
}

static inline size_t ziplist_tail(const Heap *heap, Ref list) {
    return load_le((const uint8_t *)heap_at(heap, list) + ZIPLIST_TAIL_AT, 4);
}

static inline void ziplist_write_tail(Heap *heap, Ref list, size_t at) {
    heap_write_int(heap, list, ZIPLIST_TAIL_AT, label(FIELD_ZL_TAIL), 4, at);
}

/* Writes zlbytes and zlend to suit the size of the block. */
static inline void ziplist_write_ends(Heap *heap, Ref list) {
    heap_write_int(heap, list, ZIPLIST_BYTES_AT, label(FIELD_ZL_BYTES), 4, heap_size(heap, list));
    heap_write_int(heap, list, ziplist_end(heap, list), label(FIELD_ZL_END), 1, PACKED_END_MARK);
}

static inline void ziplist_resize(Heap *heap, Ref list, size_t size) {
    heap_realloc(heap, list, size);
    ziplist_write_ends(heap, list);
}

/* `width` may be wide for a size that a narrow prevlen could say. */
static inline void ziplist_write_prevlen(Heap *heap, Ref list, Place place, size_t width,
                                         size_t size) {
    uint64_t field = width == PREVLEN_WIDE ? (uint64_t)size << 8 | PREVLEN_WIDE_MARK : size;
    heap_write_int(heap, list, place.at, label_at(FIELD_ZL_PREVLEN, place.index), width, field);
}
