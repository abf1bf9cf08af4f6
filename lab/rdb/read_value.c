/* Values that are stored element by element, built up in the order that Redis builds them. */
#include "lab/engine/arguments.h"
#include "lab/rdb/values.h"
#include "lab/types/conversion.h"
#include "lab/types/hash_type.h"
#include "lab/types/list_type.h"
#include "lab/types/set_type.h"
#include "lab/types/value.h"
#include "lab/types/zset_type.h"

#include <math.h>
#include <string.h>

typedef struct {
    RdbReader *reader;
    Heap *heap;
    Buffer scratch[2];
} Loader;

uint32_t rdb_type_since(uint64_t type) {
    static const uint8_t SINCE[] = {
        [RDB_STRING] = 1,           [RDB_LIST] = 1,           [RDB_SET] = 1,
        [RDB_ZSET_TEXT_SCORES] = 1, [RDB_HASH] = 1,           [RDB_ZSET] = 8,
        [RDB_HASH_ZIPMAP] = 2,      [RDB_LIST_ZIPLIST] = 2,   [RDB_SET_INTSET] = 2,
        [RDB_ZSET_ZIPLIST] = 2,     [RDB_HASH_ZIPLIST] = 4,   [RDB_QUICKLIST_OF_ZIPLISTS] = 7,
        [RDB_HASH_LISTPACK] = 10,   [RDB_ZSET_LISTPACK] = 10, [RDB_QUICKLIST_OF_LISTPACKS] = 10};
    return type < sizeof SINCE ? SINCE[type] : 0;
}

/* An integer too wide to be stored as one is read as text and encoded later, as arguments are. */
static Member read_member(Loader *loader, size_t slot) {
    const Bytes text = rdb_string(loader->reader, &loader->scratch[slot]);
    const bool was_text = text.data != buffer_bytes(&loader->scratch[slot]).data;
    return member_of(text, was_text ? MEMBER_ARGUMENT : MEMBER_DECODED);
}

static Ref read_string(Loader *loader) {
    const Member member = read_member(loader, 0);
    int64_t number;
    if (member.origin == MEMBER_DECODED && bytes_to_int64(member.text, &number))
        return object_new_int(loader->heap, number);
    return object_new_string(loader->heap, member.text);
}

static void presize(Loader *loader, Ref object, uint64_t count) {
    if (rdb_may_spend(loader->reader, 2 * count * sizeof(Ref)))
        dict_expand(loader->heap, collection_dict(loader->heap, object), count);
}

static Ref read_list(Loader *loader) {
    uint64_t left = rdb_count(loader->reader);
    const Ref object = list_type_new(loader->heap);
    list_type_admit_count(loader->heap, object, left);
    for (; left > 0 && !loader->reader->failed; left--) {
        const Member member = read_member(loader, 0);
        list_type_push_member(loader->heap, object, LIST_TAIL, &member);
    }
    return object;
}

static Ref read_quicklist(Loader *loader, Packing packing) {
    RdbReader *reader = loader->reader;
    const Ref object = list_type_new(loader->heap);
    for (uint64_t left = rdb_count(reader); left > 0 && !reader->failed; left--) {
        const uint64_t holds = packing == PACKING_LISTPACK ? rdb_length(reader) : RDB_NODE_PACKED;
        if (holds == RDB_NODE_PLAIN) {
            list_type_push(loader->heap, object, LIST_TAIL, read_member(loader, 0).text);
            continue;
        }
        if (holds != RDB_NODE_PACKED)
            rdb_fail(reader, reader->at - 1, "a quicklist node is neither plain nor packed");
        const Ref packed = rdb_read_packed(reader, packing);
        if (packed != REF_NULL)
            list_type_adopt_node(loader->heap, object, packed);
    }
    return object;
}

static Ref read_set(Loader *loader) {
    Heap *heap = loader->heap;
    const uint64_t count = rdb_count(loader->reader);
    const bool large = count > heap->host.limits.intset_entries;
    const Ref object =
        large ? collection_new_large(heap, TYPE_SET) : collection_new_compact(heap, TYPE_SET);
    if (large && count > DICT_MIN_BUCKETS)
        presize(loader, object, count);
    for (uint64_t i = 0; i < count && !loader->reader->failed; i++) {
        const size_t start = loader->reader->at;
        const Member member = read_member(loader, 0);
        int64_t number;
        if (collection_is_compact(heap, object) && !bytes_to_int64(member.text, &number)) {
            collection_convert(heap, object,
                               (Overflow){.kind = PAST_INTEGERS, .member = member.text});
            presize(loader, object, count);
        }
        if (!set_type_add(heap, object, &member))
            rdb_fail(loader->reader, start, "a set has the same member twice");
    }
    return object;
}

static double read_score(RdbReader *reader, bool binary) {
    double score = NAN;
    if (binary) {
        const uint64_t bits = rdb_fixed(reader, sizeof bits);
        memcpy(&score, &bits, sizeof score);
        return score;
    }
    const uint64_t length = rdb_fixed(reader, 1);
    if (length >= RDB_SCORE_NAN)
        return length == RDB_SCORE_NAN ? NAN : length == RDB_SCORE_INFINITY ? INFINITY : -INFINITY;
    return parse_double(reader->call->traits, rdb_raw(reader, length), &score) ? score : NAN;
}

static Ref read_zset(Loader *loader, bool binary_scores) {
    RdbReader *reader = loader->reader;
    uint64_t left = rdb_count(reader);
    const Ref object = collection_new_large(loader->heap, TYPE_ZSET);
    if (left > DICT_MIN_BUCKETS && loader->heap->host.traits->loads_into_sized_dicts)
        presize(loader, object, left);
    for (; left > 0 && !reader->failed; left--) {
        const size_t start = reader->at;
        const Member member = read_member(loader, 0);
        const double score = read_score(reader, binary_scores);
        if (isnan(score))
            rdb_fail(reader, start, "a score is no number");
        else if (!zset_type_append(loader->heap, object, &member, score))
            rdb_fail(reader, start, "a sorted set has the same member twice");
    }
    zset_type_pack_if_small(loader->heap, object);
    return object;
}

static Ref read_hash(Loader *loader) {
    Heap *heap = loader->heap;
    uint64_t left = rdb_count(loader->reader);
    const uint64_t limit = heap->host.limits.hash_entries;
    const Ref object = collection_new_compact(heap, TYPE_HASH);
    if (left > limit)
        collection_convert(heap, object,
                           (Overflow){.kind = PAST_ENTRIES, .limit = limit, .actual = left});
    bool sized = !heap->host.traits->loads_into_sized_dicts;
    for (; left > 0 && !loader->reader->failed; left--) {
        if (!sized && !collection_is_compact(heap, object) && left > DICT_MIN_BUCKETS)
            presize(loader, object, left);
        sized = sized || !collection_is_compact(heap, object);
        const size_t start = loader->reader->at;
        const Member field = read_member(loader, 0);
        const Member value = read_member(loader, 1);
        const Bytes pair[] = {field.text, value.text};
        /* Redis 3.0 converts only once the pair that is too long is in the ziplist. */
        if (call_since(loader->reader->call, REDIS_5_0))
            hash_type_check_lengths(heap, object, pair, 2);
        if (!(collection_is_compact(heap, object) ? hash_type_set
                                                  : hash_type_append)(heap, object, &field, &value))
            rdb_fail(loader->reader, start, "a hash has the same field twice");
        hash_type_check_lengths(heap, object, pair, 2);
    }
    return object;
}

static Ref read_any(Loader *loader, RdbCode type) {
    switch (type) {
    case RDB_STRING:
        return read_string(loader);
    case RDB_LIST:
        return read_list(loader);
    case RDB_SET:
        return read_set(loader);
    case RDB_ZSET:
    case RDB_ZSET_TEXT_SCORES:
        return read_zset(loader, type == RDB_ZSET);
    case RDB_HASH:
        return read_hash(loader);
    case RDB_QUICKLIST_OF_ZIPLISTS:
        return read_quicklist(loader, PACKING_ZIPLIST);
    case RDB_QUICKLIST_OF_LISTPACKS:
        return read_quicklist(loader, PACKING_LISTPACK);
    case RDB_LIST_ZIPLIST: {
        const Ref ziplist = rdb_read_packed(loader->reader, PACKING_ZIPLIST);
        return ziplist != REF_NULL ? list_type_from_ziplist(loader->heap, ziplist) : REF_NULL;
    }
    default:
        return rdb_read_compact(loader->reader, type);
    }
}

Ref rdb_read_value(RdbReader *reader, RdbCode type) {
    Loader loader = {.reader = reader, .heap = reader->call->heap};
    heap_hush(loader.heap);
    Ref object = read_any(&loader, type);
    if (object != REF_NULL && (!rdb_may_spend(reader, 0) ||
                               (type != RDB_STRING && value_length(loader.heap, object) == 0))) {
        value_free(loader.heap, object);
        object = REF_NULL;
    }
    heap_unhush(loader.heap);
    buffer_free(&loader.scratch[0]);
    buffer_free(&loader.scratch[1]);
    return object;
}
