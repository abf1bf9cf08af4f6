#include "lab/engine/arguments.h"
#include "lab/rdb/values.h"
#include "lab/types/collection.h"
#include "lab/types/list_type.h"
#include "structures/format/packed.h"
#include "structures/format/quicklist.h"
#include "structures/support/checked.h"

#include <lzf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_UNCOMPRESSED = 20, LEAST_SAVING = 4 };

typedef struct {
    const Heap *heap;
    bool compress;
    Buffer *out;
} Writer;

static void write_fixed(const Writer *writer, size_t width, uint64_t value) {
    store_le((uint8_t *)buffer_extend(writer->out, width), width, value);
}

static void write_length(const Writer *writer, uint64_t length) {
    if (length < RDB_LENGTH_14) {
        write_fixed(writer, 1, length);
    } else if (length < 1 << 14) {
        store_be((uint8_t *)buffer_extend(writer->out, 2), 2, RDB_LENGTH_14 << 8 | length);
    } else {
        write_fixed(writer, 1, RDB_LENGTH_32);
        store_be((uint8_t *)buffer_extend(writer->out, 4), 4, length);
    }
}

static bool write_as_integer(const Writer *writer, Bytes text) {
    int64_t number;
    if (!bytes_to_int64(text, &number) || !fits_bits(number, 32))
        return false;
    const unsigned form = fits_bits(number, 8) ? 0 : fits_bits(number, 16) ? 1 : 2;
    write_fixed(writer, 1, RDB_INT_8 + form);
    write_fixed(writer, (size_t)1 << form, (uint64_t)number);
    return true;
}

static bool write_compressed(const Writer *writer, Bytes text) {
    if (!writer->compress || text.length <= LONGEST_UNCOMPRESSED)
        return false;
    uint8_t *packed = checked_malloc(text.length);
    const unsigned length = lzf_compress(text.data, (unsigned)text.length, packed,
                                         (unsigned)text.length - LEAST_SAVING);
    if (length > 0) {
        write_fixed(writer, 1, RDB_COMPRESSED);
        write_length(writer, length);
        write_length(writer, text.length);
        buffer_add(writer->out, packed, length);
    }
    free(packed);
    return length > 0;
}

static bool write_string(void *user, Bytes text) {
    const Writer *writer = user;
    if (!write_as_integer(writer, text) && !write_compressed(writer, text)) {
        write_length(writer, text.length);
        buffer_add(writer->out, text.data, text.length);
    }
    return true;
}

static void write_block(Writer *writer, Ref block) {
    write_string(writer, (Bytes){heap_at(writer->heap, block), heap_size(writer->heap, block)});
}

static void write_quicklist(Writer *writer, Ref list) {
    const bool listpacks = writer->heap->host.traits->packing == PACKING_LISTPACK;
    const Quicklist *header = heap_at(writer->heap, list);
    write_fixed(writer, 1, listpacks ? RDB_QUICKLIST_OF_LISTPACKS : RDB_QUICKLIST_OF_ZIPLISTS);
    write_length(writer, header->len);
    for (Ref at = header->ends.head; at != REF_NULL;) {
        const QuickNode *node = heap_at(writer->heap, at);
        if (listpacks)
            write_length(writer, RDB_NODE_PACKED);
        write_block(writer, node->packed);
        at = node->links.next;
    }
}

static void write_score(const Writer *writer, double score, bool binary) {
    if (binary) {
        uint64_t bits;
        memcpy(&bits, &score, sizeof bits);
        write_fixed(writer, sizeof bits, bits);
    } else if (isinf(score)) {
        write_fixed(writer, 1, score > 0 ? RDB_SCORE_INFINITY : RDB_SCORE_MINUS_INFINITY);
    } else {
        char digits[DOUBLE_DIGITS];
        const Bytes text = format_double(score, digits);
        write_fixed(writer, 1, text.length);
        buffer_add(writer->out, text.data, text.length);
    }
}

/* Before binary scores, a sorted set was written in the order of its dict. */
static void write_zset_by_buckets(Writer *writer, Ref object) {
    const Heap *heap = writer->heap;
    DictIterator entries = dict_iterate(collection_dict(heap, object));
    char digits[INT64_DIGITS];
    for (Ref entry; (entry = dict_next(heap, &entries)) != REF_NULL;) {
        write_string(writer, dict_key_bytes(heap, entry, digits));
        write_score(writer, *(const double *)heap_at(heap, dict_entry(heap, entry).value), false);
    }
}

static void write_elements(Writer *writer, Ref object, ObjectType type) {
    const Heap *heap = writer->heap;
    const bool binary_scores = heap->host.traits->rdb_version >= RDB_FIRST_WITH_BINARY_SCORES;
    write_fixed(writer, 1,
                type == TYPE_SET    ? RDB_SET
                : type == TYPE_HASH ? RDB_HASH
                : binary_scores     ? RDB_ZSET
                                    : RDB_ZSET_TEXT_SCORES);
    write_length(writer, collection_length(heap, object));
    if (type == TYPE_ZSET && !binary_scores) {
        write_zset_by_buckets(writer, object);
        return;
    }
    /* From the highest score down, so that a loader always inserts at the head. */
    Walk walk = collection_walk_backward(heap, object);
    for (Element element; collection_next(heap, &walk, &element);) {
        write_string(writer, element.member.text);
        if (type == TYPE_HASH)
            write_string(writer, element.value.text);
        if (type == TYPE_ZSET)
            write_score(writer, element.score, true);
    }
}

static RdbCode compact_code(ObjectType type, Encoding encoding) {
    if (encoding == ENCODING_LISTPACK)
        return type == TYPE_HASH ? RDB_HASH_LISTPACK : RDB_ZSET_LISTPACK;
    if (encoding == ENCODING_INTSET)
        return RDB_SET_INTSET;
    return type == TYPE_LIST   ? RDB_LIST_ZIPLIST
           : type == TYPE_HASH ? RDB_HASH_ZIPLIST
                               : RDB_ZSET_ZIPLIST;
}

void rdb_write_value(const Heap *heap, Ref object, bool compress, Buffer *out) {
    Writer writer = {heap, compress, out};
    const ObjectType type = object_type(heap, object);
    const Encoding encoding = object_encoding(heap, object);
    if (type == TYPE_STRING) {
        char digits[INT64_DIGITS];
        write_fixed(&writer, 1, RDB_STRING);
        write_string(&writer, string_bytes(heap, object, digits));
    } else if (encoding == ENCODING_QUICKLIST) {
        write_quicklist(&writer, object_ptr(heap, object));
    } else if (encoding == ENCODING_LINKEDLIST) {
        write_fixed(&writer, 1, RDB_LIST);
        write_length(&writer, list_type_length(heap, object));
        list_type_each(heap, object, write_string, &writer);
    } else if (encoding == ENCODING_HASHTABLE || encoding == ENCODING_SKIPLIST) {
        write_elements(&writer, object, type);
    } else {
        write_fixed(&writer, 1, compact_code(type, encoding));
        write_block(&writer, object_ptr(heap, object));
    }
}
