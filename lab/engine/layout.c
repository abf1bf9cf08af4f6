#include "lab/engine/layout.h"

#include "lab/engine/printing.h"
#include "structures/dict/dict.h"
#include "structures/format/quicklist.h"
#include "structures/format/skiplist.h"
#include "structures/object/object.h"
#include "structures/sds/sds.h"

#include <inttypes.h>

enum { SHORTEST_RUN = 8 };

static void add_hex_line(const char *word, Bytes bytes, Buffer *out) {
    static const char DIGITS[] = "0123456789abcdef";
    buffer_add_text(out, word);
    for (size_t at = 0; at < bytes.length;) {
        uint8_t byte = bytes.data[at];
        size_t run = 1;
        while (at + run < bytes.length && bytes.data[at + run] == byte)
            run++;
        buffer_add(out, (char[]){' ', DIGITS[byte >> 4], DIGITS[byte & 15]}, 3);
        if (run >= SHORTEST_RUN)
            buffer_printf(out, "*%zu", run);
        at += run >= SHORTEST_RUN ? run : 1;
    }
    buffer_add_char(out, '\n');
}

static void add_block(const Heap *heap, Ref block, Buffer *out) {
    Bytes bytes = {heap_at(heap, block), heap_size(heap, block)};
    add_hex_line(block_kind_name(heap_kind(heap, block)), bytes, out);
}

static void add_sds(const Heap *heap, Ref sds, Buffer *out) {
    Bytes content = sds_bytes(heap, sds);
    size_t header = sds_header_size(sds_header(heap, sds).type);
    add_hex_line("sds", (Bytes){content.data - header, header + content.length + 1}, out);
}

static void add_string(const Heap *heap, Ref string, Buffer *out) {
    char digits[INT64_DIGITS];
    buffer_add_char(out, ' ');
    print_quoted(string_bytes(heap, string, digits), out);
}

static void add_table(const Heap *heap, DictTable table, int which, Buffer *out) {
    buffer_printf(out, "ht%d size=%" PRIu64 " used=%" PRIu64 "\n", which, table.size, table.used);
    for (uint64_t bucket = 0; bucket < table.size; bucket++) {
        Ref entry = dict_bucket(heap, table, bucket);
        if (entry == REF_NULL)
            continue;
        buffer_printf(out, "[%" PRIu64 "]", bucket);
        for (; entry != REF_NULL; entry = dict_entry(heap, entry).next)
            add_string(heap, dict_entry(heap, entry).key, out);
        buffer_add_char(out, '\n');
    }
}

void layout_of_dict(const Heap *heap, Ref dict, Buffer *out) {
    DictHeader header = dict == REF_NULL ? (DictHeader){.rehashidx = -1} : dict_header(heap, dict);
    buffer_printf(out, "dict rehashidx=%" PRId64 "\n", header.rehashidx);
    add_table(heap, header.ht[0], 0, out);
    add_table(heap, header.ht[1], 1, out);
}

static void add_quicklist(const Heap *heap, const Ends *ends, Buffer *out) {
    for (Ref at = ends->head; at != REF_NULL;) {
        const QuickNode *node = heap_at(heap, at);
        add_block(heap, node->packed, out);
        at = node->links.next;
    }
}

static void add_linked_list(const Heap *heap, const Ends *ends, Buffer *out) {
    buffer_add_text(out, "nodes");
    for (Ref at = ends->head; at != REF_NULL;) {
        const ListNode *node = heap_at(heap, at);
        add_string(heap, node->value, out);
        at = node->links.next;
    }
    buffer_add_char(out, '\n');
}

static void add_zset(const Heap *heap, const Zset *zset, Buffer *out) {
    const Skiplist *skiplist = heap_at(heap, zset->skiplist);
    const SkipNode *node = heap_at(heap, skiplist->header);
    buffer_add_text(out, "order");
    while (node->levels[0].forward != REF_NULL) {
        node = heap_at(heap, node->levels[0].forward);
        add_string(heap, node->member, out);
    }
    buffer_add_char(out, '\n');
    layout_of_dict(heap, zset->dict, out);
}

void layout_of_value(const Heap *heap, Ref object, Buffer *out) {
    Encoding encoding = object_encoding(heap, object);
    buffer_printf(out, "%s %s\n", type_name(object_type(heap, object)), encoding_name(encoding));
    switch (encoding) {
    case ENCODING_INT:
        buffer_printf(out, "%s %" PRId64 "\n", ref_is_shared(object) ? "shared" : "value",
                      object_int(heap, object));
        break;
    case ENCODING_RAW:
    case ENCODING_EMBSTR:
        add_sds(heap, object_ptr(heap, object), out);
        break;
    case ENCODING_ZIPLIST:
    case ENCODING_LISTPACK:
    case ENCODING_INTSET:
        add_block(heap, object_ptr(heap, object), out);
        break;
    case ENCODING_QUICKLIST:
        add_quicklist(heap, heap_at(heap, object_ptr(heap, object)), out);
        break;
    case ENCODING_LINKEDLIST:
        add_linked_list(heap, heap_at(heap, object_ptr(heap, object)), out);
        break;
    case ENCODING_HASHTABLE:
        layout_of_dict(heap, object_ptr(heap, object), out);
        break;
    case ENCODING_SKIPLIST:
        add_zset(heap, heap_at(heap, object_ptr(heap, object)), out);
        break;
    }
}
