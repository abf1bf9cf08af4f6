/* Values that are stored as one block of bytes. Each is checked in full before it is trusted. */
#include "lab/rdb/values.h"
#include "lab/types/collection.h"
#include "lab/types/conversion.h"
#include "lab/types/numbers.h"
#include "structures/intset/intset.h"
#include "structures/packed/packed.h"
#include "structures/support/checked.h"

#include <stdlib.h>

Ref rdb_read_packed(RdbReader *reader, Packing packing) {
    const size_t start = reader->at;
    Buffer scratch = {0};
    const PackedView view = {packing, rdb_string(reader, &scratch)};
    const PackedFault fault = packed_check(view);
    if (fault.cause != NULL)
        rdb_fail(reader, start, "at byte %zu of a %s, %s", fault.offset,
                 packing == PACKING_ZIPLIST ? "ziplist" : "listpack", fault.cause);
    const Ref packed = reader->failed ? REF_NULL : packed_copy(reader->call->heap, view);
    buffer_free(&scratch);
    return packed;
}

/* ---- Pairs: a hash's fields and values, or a sorted set's members and scores ---- */

static int by_text(const void *a, const void *b) {
    char digits[2][INT64_DIGITS];
    return bytes_compare(packed_value_text(*(const PackedValue *)a, digits[0]),
                         packed_value_text(*(const PackedValue *)b, digits[1]));
}

static bool has_repeated_name(PackedView view, size_t pairs) {
    PackedValue *names = checked_calloc(pairs, sizeof *names);
    for (size_t i = 0, at = view_first(view); i < pairs;
         i++, at = view_next(view, view_next(view, at)))
        names[i] = view_entry(view, at).value;
    qsort(names, pairs, sizeof *names, by_text);
    bool repeated = false;
    for (size_t i = 1; i < pairs && !repeated; i++)
        repeated = by_text(&names[i - 1], &names[i]) == 0;
    free(names);
    return repeated;
}

static const char *score_fault(const Traits *traits, PackedView view) {
    PackedValue last_member = {0};
    double last = 0;
    for (size_t at = view_first(view); at != PACKED_NONE;
         at = view_next(view, view_next(view, at))) {
        const PackedValue member = view_entry(view, at).value;
        char digits[INT64_DIGITS];
        double score;
        if (!parse_double(traits,
                          packed_value_text(view_entry(view, view_next(view, at)).value, digits),
                          &score))
            return "a score is no number";
        if (at != view_first(view) &&
            (score < last || (score == last && by_text(&member, &last_member) < 0)))
            return "the members of a sorted set are out of order";
        last = score;
        last_member = member;
    }
    return NULL;
}

static const char *pairs_fault(const Traits *traits, PackedView view, ObjectType type) {
    const size_t count = view_count(view);
    if (count % 2 != 0)
        return "a list of pairs has an odd number of entries";
    if (has_repeated_name(view, count / 2))
        return type == TYPE_HASH ? "a hash has the same field twice"
                                 : "a sorted set has the same member twice";
    return type == TYPE_ZSET ? score_fault(traits, view) : NULL;
}

/* A zipmap's length: one byte, or fe and four more. */
static uint64_t read_zipmap_length(RdbReader *zipmap, uint64_t first) {
    return first == 0xfe ? rdb_fixed(zipmap, 4) : first;
}

/* Redis 2.4's hash: a count, then for each field its length and bytes, the value's length, a count
 * of unused bytes, the value and those bytes; and ff. */
static Ref read_zipmap(RdbReader *reader, uint64_t *longest) {
    const size_t start = reader->at;
    Buffer scratch = {0};
    RdbReader zipmap = {.bytes = rdb_string(reader, &scratch)};
    Heap *heap = reader->call->heap;
    const Ref packed = packed_new(heap);
    rdb_fixed(&zipmap, 1);
    for (uint64_t first; (first = rdb_fixed(&zipmap, 1)) != 0xff && !zipmap.failed;) {
        const Bytes field = rdb_raw(&zipmap, read_zipmap_length(&zipmap, first));
        const uint64_t length = read_zipmap_length(&zipmap, rdb_fixed(&zipmap, 1));
        const uint64_t unused = rdb_fixed(&zipmap, 1);
        const Bytes value = rdb_raw(&zipmap, length);
        rdb_raw(&zipmap, unused);
        packed_push(heap, packed, PACKED_TAIL, field);
        packed_push(heap, packed, PACKED_TAIL, value);
        *longest = field.length > *longest ? field.length : *longest;
        *longest = value.length > *longest ? value.length : *longest;
    }
    if (zipmap.failed)
        rdb_fail(reader, start, "at byte %zu of a zipmap, %.100s", zipmap.fault_offset,
                 zipmap.cause);
    buffer_free(&scratch);
    return packed;
}

static Ref read_intset(RdbReader *reader) {
    const size_t start = reader->at;
    Buffer scratch = {0};
    const Bytes bytes = rdb_string(reader, &scratch);
    size_t offset = 0;
    const char *cause = intset_validate(bytes, &offset);
    if (cause != NULL)
        rdb_fail(reader, start, "at byte %zu of an intset, %s", offset, cause);
    const Ref intset = reader->failed ? REF_NULL : intset_from_bytes(reader->call->heap, bytes);
    buffer_free(&scratch);
    return intset;
}

Ref rdb_read_compact(RdbReader *reader, RdbCode code) {
    enum { LARGE_FORM_PER_ELEMENT = 64 }; /* the least that an element takes once converted */
    Heap *heap = reader->call->heap;
    const Limits *limits = &heap->host.limits;
    const size_t start = reader->at;
    const ObjectType type = code == RDB_SET_INTSET                                  ? TYPE_SET
                            : code == RDB_ZSET_ZIPLIST || code == RDB_ZSET_LISTPACK ? TYPE_ZSET
                                                                                    : TYPE_HASH;
    const bool listpack = code == RDB_HASH_LISTPACK || code == RDB_ZSET_LISTPACK;
    uint64_t longest = 0; /* Redis looks at lengths only where it rebuilds a zipmap */
    const Ref block = type == TYPE_SET ? read_intset(reader)
                      : code == RDB_HASH_ZIPMAP
                          ? read_zipmap(reader, &longest)
                          : rdb_read_packed(reader, listpack ? PACKING_LISTPACK : PACKING_ZIPLIST);
    if (!reader->failed && type != TYPE_SET) {
        const char *cause = pairs_fault(heap->host.traits, packed_view(heap, block), type);
        if (cause != NULL)
            rdb_fail(reader, start, "%s", cause);
    }
    if (reader->failed) {
        if (block != REF_NULL)
            heap_free(heap, block);
        return REF_NULL;
    }

    const Ref object =
        collection_adopt(heap, type, type == TYPE_SET ? block : packed_make_native(heap, block));
    const uint64_t count = collection_length(heap, object);
    const uint64_t limit = type == TYPE_SET    ? limits->intset_entries
                           : type == TYPE_ZSET ? limits->zset_entries
                                               : limits->hash_entries;
    if ((count > limit || longest > limits->hash_value) &&
        rdb_may_spend(reader, count * LARGE_FORM_PER_ELEMENT))
        collection_convert(heap, object,
                           (Overflow){.kind = PAST_ENTRIES, .limit = limit, .actual = count});
    return object;
}
