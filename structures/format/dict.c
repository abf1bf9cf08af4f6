#include "structures/format/dict.h"

#include <string.h>

static const DictLayout wide_layout = {.bytes = DICT_SIZE,
                                       .table = {16, 48},
                                       .size = {24, 56},
                                       .sizemask = {32, 64},
                                       .used = {40, 72},
                                       .rehashidx = 80,
                                       .paused = 88};

static const DictLayout compact_layout = {.bytes = DICT_COMPACT_SIZE,
                                          .table = {8, 16},
                                          .used = {24, 32},
                                          .rehashidx = 40,
                                          .paused = 48,
                                          .size = {50, 51}};

const DictLayout *dict_layout(bool compact) {
    return compact ? &compact_layout : &wide_layout;
}

static uint64_t word_at(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static DictTable decode_table(const uint8_t *bytes, bool compact, int which) {
    const DictLayout *layout = dict_layout(compact);
    DictTable table = {.buckets = word_at(bytes + layout->table[which]),
                       .used = word_at(bytes + layout->used[which])};
    const uint8_t *size = bytes + layout->size[which];
    if (table.buckets != REF_NULL)
        table.size = compact ? UINT64_C(1) << (*size & 63) : word_at(size);
    return table;
}

DictHeader dict_decode(Bytes block) {
    bool compact = block.length == DICT_COMPACT_SIZE;
    const DictLayout *layout = dict_layout(compact);
    const uint8_t *bytes = block.data;
    return (DictHeader){
        .role = (DictRole)bytes[0],
        .ht = {decode_table(bytes, compact, 0), decode_table(bytes, compact, 1)},
        .rehashidx = (int64_t)word_at(bytes + layout->rehashidx),
        .paused = (uint32_t)(bytes[layout->paused] | bytes[layout->paused + 1] << 8),
    };
}

uint64_t dict_cursor_next(uint64_t cursor, uint64_t mask) {
    cursor &= mask;
    for (uint64_t bit = mask ^ (mask >> 1); bit != 0; bit >>= 1) {
        cursor ^= bit;
        if (cursor & bit)
            break;
    }
    return cursor;
}
