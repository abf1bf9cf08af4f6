/* What the files of dict/ share. Nothing outside includes this. */
#pragma once

#include "structures/dict/dict.h"

static inline const DictLayout *layout_in(const Heap *heap) {
    return dict_layout(heap->host.traits->dict_is_compact);
}

/* Writes all fields of ht[which]. */
void dict_write_table(Heap *heap, Ref dict, int which, DictTable table);
void dict_write_used(Heap *heap, Ref dict, int which, uint64_t used);
void dict_write_rehashidx(Heap *heap, Ref dict, int64_t index);
void dict_write_bucket(Heap *heap, DictTable table, uint64_t index, Ref entry);
void dict_write_next(Heap *heap, Ref entry, Ref next);
uint64_t dict_chain_length(const Heap *heap, Ref entry);

/* Takes one rehash step, if a rehash is under way and not paused. Returns the header after it. */
DictHeader dict_rehash_step(Heap *heap, Ref dict);
/* Gives a dict its first table, or starts to grow a full one. Returns the header after it. */
DictHeader dict_make_room(Heap *heap, Ref dict, DictHeader header);
