/* Reading and writing the fields of a dict, its buckets and its entries. */
#include "structures/dict/internal.h"
#include "structures/object/object.h"

DictHeader dict_header(const Heap *heap, Ref dict) {
    return dict_decode((Bytes){heap_at(heap, dict), heap_size(heap, dict)});
}

uint64_t dict_count(const Heap *heap, Ref dict) {
    DictHeader header = dict_header(heap, dict);
    return header.ht[0].used + header.ht[1].used;
}

uint64_t dict_slots(const Heap *heap, Ref dict) {
    DictHeader header = dict_header(heap, dict);
    return header.ht[0].size + header.ht[1].size;
}

bool dict_is_rehashing(const Heap *heap, Ref dict) {
    return dict_header(heap, dict).rehashidx >= 0;
}

Ref dict_bucket(const Heap *heap, DictTable table, uint64_t index) {
    return ((const Ref *)heap_at(heap, table.buckets))[index];
}

Bytes dict_key_bytes(const Heap *heap, Ref entry, char digits[INT64_DIGITS]) {
    return string_bytes(heap, dict_entry(heap, entry).key, digits);
}

uint64_t dict_chain_length(const Heap *heap, Ref entry) {
    uint64_t length = 0;
    for (; entry != REF_NULL; entry = dict_entry(heap, entry).next)
        length++;
    return length;
}

/* log2 of a power of two; -1 for 0. */
static int64_t exponent_of(uint64_t size) {
    int64_t exponent = -1;
    for (; size != 0; size >>= 1)
        exponent++;
    return exponent;
}

void dict_write_table(Heap *heap, Ref dict, int which, DictTable table) {
    const DictLayout *layout = layout_in(heap);
    uint64_t number = (uint64_t)which;
    heap_write_ref(heap, dict, layout->table[which], label_at(FIELD_DICT_TABLE, number),
                   table.buckets);
    if (heap->host.traits->dict_is_compact) {
        heap_write_int(heap, dict, layout->size[which], label_at(FIELD_DICT_SIZE_EXP, number), 1,
                       (uint64_t)exponent_of(table.size));
    } else {
        heap_write_int(heap, dict, layout->size[which], label_at(FIELD_DICT_SIZE, number), 8,
                       table.size);
        heap_write_int(heap, dict, layout->sizemask[which], label_at(FIELD_DICT_SIZEMASK, number),
                       8, table.size == 0 ? 0 : table.size - 1);
    }
    dict_write_used(heap, dict, which, table.used);
}

void dict_write_used(Heap *heap, Ref dict, int which, uint64_t used) {
    heap_write_int(heap, dict, layout_in(heap)->used[which],
                   label_at(FIELD_DICT_USED, (uint64_t)which), 8, used);
}

void dict_write_rehashidx(Heap *heap, Ref dict, int64_t index) {
    heap_write_int(heap, dict, layout_in(heap)->rehashidx, label(FIELD_DICT_REHASHIDX), 8,
                   (uint64_t)index);
}

void dict_write_bucket(Heap *heap, DictTable table, uint64_t index, Ref entry) {
    heap_write_ref(heap, table.buckets, index * sizeof(Ref), label_at(FIELD_BUCKET, index), entry);
}

void dict_write_next(Heap *heap, Ref entry, Ref next) {
    heap_write_ref(heap, entry, offsetof(DictEntry, next), label(FIELD_ENTRY_NEXT), next);
}
