/* The sum that MEMORY USAGE gives. It is not what the allocator holds: it takes most structs at
 * their nominal size, and scales up from a sample of the elements. */
#include "lab/types/collection.h"
#include "lab/types/value.h"
#include "structures/format/quicklist.h"
#include "structures/format/skiplist.h"
#include "structures/sds/sds.h"

typedef struct {
    uint64_t bytes, count;
} Sample;

/* The arithmetic is in doubles and cut at the end, as Redis's is. */
static uint64_t scale_up(uint64_t fixed, Sample sample, uint64_t count) {
    if (sample.count == 0)
        return fixed;
    return (uint64_t)((double)fixed + (double)sample.bytes / (double)sample.count * (double)count);
}

static uint64_t block_usage(const Heap *heap, Ref block, UsageRounding rounded_from) {
    bool is_rounded = heap->host.traits->usage_rounding >= rounded_from;
    return is_rounded ? heap_allocated(heap, block) : heap_size(heap, block);
}

static uint64_t sds_usage(const Heap *heap, Ref sds) {
    return block_usage(heap, sds, USAGE_ROUNDS_SDS);
}

static uint64_t string_usage(const Heap *heap, Ref object) {
    Encoding encoding = object_encoding(heap, object);
    if (encoding == ENCODING_INT)
        return OBJECT_SIZE;
    Ref sds = object_ptr(heap, object);
    if (encoding == ENCODING_RAW)
        return OBJECT_SIZE + sds_usage(heap, sds);
    if (heap->host.traits->usage_rounding == USAGE_ROUNDS_ALL)
        return heap_allocated(heap, object);
    /* Two bytes for the header and the terminator, which take four. */
    return OBJECT_SIZE + sds_bytes(heap, sds).length + 2;
}

static uint64_t quicklist_usage(const Heap *heap, Ref list, uint64_t samples) {
    const Quicklist *quicklist = heap_at(heap, list);
    Sample sample = {0};
    for (Ref at = quicklist->ends.head; at != REF_NULL && sample.count < samples; sample.count++) {
        const QuickNode *node = heap_at(heap, at);
        sample.bytes += heap_size(heap, at) + block_usage(heap, node->packed, USAGE_ROUNDS_ALL);
        at = node->links.next;
    }
    return scale_up(OBJECT_SIZE + heap_size(heap, list), sample, quicklist->len);
}

static uint64_t table_usage(const Heap *heap, Ref dict) {
    return heap_size(heap, dict) + dict_slots(heap, dict) * sizeof(Ref);
}

static uint64_t dict_usage(const Heap *heap, Ref dict, bool has_values, uint64_t samples) {
    DictIterator iterator = dict_iterate(dict);
    Sample sample = {0};
    for (Ref at; sample.count < samples && (at = dict_next(heap, &iterator)) != REF_NULL;) {
        DictEntry entry = dict_entry(heap, at);
        sample.bytes += sizeof entry + sds_usage(heap, entry.key);
        sample.bytes += has_values ? sds_usage(heap, entry.value) : 0;
        sample.count++;
    }
    return scale_up(OBJECT_SIZE + table_usage(heap, dict), sample, dict_count(heap, dict));
}

static uint64_t zset_usage(const Heap *heap, Ref pair, uint64_t samples) {
    const Zset *zset = heap_at(heap, pair);
    const Skiplist *skiplist = heap_at(heap, zset->skiplist);
    const SkipNode *node = heap_at(heap, skiplist->header);
    Sample sample = {0};
    for (Ref at; sample.count < samples && (at = node->levels[0].forward) != REF_NULL;) {
        node = heap_at(heap, at);
        sample.bytes +=
            sizeof(DictEntry) + heap_allocated(heap, at) + sds_usage(heap, node->member);
        sample.count++;
    }
    uint64_t fixed = OBJECT_SIZE + sizeof *zset + sizeof *skiplist + table_usage(heap, zset->dict) +
                     heap_allocated(heap, skiplist->header);
    return scale_up(fixed, sample, skiplist->length);
}

static uint64_t object_usage(const Heap *heap, Ref object, uint64_t samples) {
    ObjectType type = object_type(heap, object);
    if (type == TYPE_STRING)
        return string_usage(heap, object);
    Ref structure = object_ptr(heap, object);
    switch (object_encoding(heap, object)) {
    case ENCODING_QUICKLIST:
        return quicklist_usage(heap, structure, samples);
    case ENCODING_HASHTABLE:
        return dict_usage(heap, structure, type == TYPE_HASH, samples);
    case ENCODING_SKIPLIST:
        return zset_usage(heap, structure, samples);
    default:
        return OBJECT_SIZE + block_usage(heap, structure, USAGE_ROUNDS_ALL);
    }
}

uint64_t value_usage(const Heap *heap, Ref entry, uint64_t samples) {
    DictEntry fields = dict_entry(heap, entry);
    return sizeof fields + sds_usage(heap, fields.key) + object_usage(heap, fields.value, samples);
}
