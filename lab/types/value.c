#include "lab/types/value.h"

#include "lab/types/collection.h"
#include "lab/types/list_type.h"
#include "structures/format/quicklist.h"
#include "structures/format/skiplist.h"
#include "structures/sds/sds.h"

void value_free(Heap *heap, Ref object) {
    ObjectType type = object_type(heap, object);
    if (type == TYPE_STRING) {
        string_release(heap, object);
        return;
    }
    if (object_drop_owner(heap, object))
        return;
    if (type == TYPE_LIST)
        list_type_free(heap, object);
    else
        collection_free(heap, object);
    heap_free(heap, object);
}

static Ref copy_string(Heap *heap, Ref object) {
    Encoding encoding = object_encoding(heap, object);
    if (encoding == ENCODING_INT) {
        /* Even a shared integer gets an object of its own. */
        Ref copy = object_new(heap, TYPE_STRING, ENCODING_INT, REF_NULL);
        object_set_int(heap, copy, object_int(heap, object));
        return copy;
    }
    Bytes text = sds_bytes(heap, object_ptr(heap, object));
    return encoding == ENCODING_RAW ? object_new_raw(heap, text) : object_new_text(heap, text);
}

Ref value_copy(Heap *heap, Ref object) {
    ObjectType type = object_type(heap, object);
    heap_hush(heap);
    Ref copy = type == TYPE_STRING ? copy_string(heap, object)
               : type == TYPE_LIST ? list_type_copy(heap, object)
                                   : collection_copy(heap, object);
    heap_unhush(heap);
    return copy;
}

uint64_t value_length(const Heap *heap, Ref object) {
    char digits[INT64_DIGITS];
    ObjectType type = object_type(heap, object);
    if (type == TYPE_STRING)
        return string_bytes(heap, object, digits).length;
    return type == TYPE_LIST ? list_type_length(heap, object) : collection_length(heap, object);
}

/* ---- Every block of a value ---- */

typedef struct {
    const Heap *heap;
    BlockVisit visit;
    void *user;
} Visitor;

static void visit_string(const Visitor *to, Ref string) {
    if (string == REF_NULL)
        return;
    to->visit(to->user, string);
    if (!ref_is_sds(string) && object_encoding(to->heap, string) == ENCODING_RAW)
        to->visit(to->user, object_ptr(to->heap, string));
}

static void visit_dict(const Visitor *to, Ref dict) {
    DictHeader header = dict_header(to->heap, dict);
    to->visit(to->user, dict);
    for (int which = 0; which < 2; which++)
        if (header.ht[which].buckets != REF_NULL)
            to->visit(to->user, header.ht[which].buckets);
    DictIterator iterator = dict_iterate(dict);
    for (Ref entry; (entry = dict_next(to->heap, &iterator)) != REF_NULL;) {
        to->visit(to->user, entry);
        Ref key = dict_entry(to->heap, entry).key;
        if (header.role != DICT_ZSET || ref_is_shared(key))
            visit_string(to, key);
        if (header.role == DICT_HASH)
            visit_string(to, dict_entry(to->heap, entry).value);
    }
}

static void visit_zset(const Visitor *to, Ref pair) {
    const Zset *zset = heap_at(to->heap, pair);
    to->visit(to->user, pair);
    to->visit(to->user, zset->skiplist);
    visit_dict(to, zset->dict);
    const Skiplist *skiplist = heap_at(to->heap, zset->skiplist);
    for (Ref at = skiplist->header; at != REF_NULL;) {
        const SkipNode *node = heap_at(to->heap, at);
        to->visit(to->user, at);
        visit_string(to, node->member);
        at = node->levels[0].forward;
    }
}

static void visit_nodes(const Visitor *to, Ref list, bool is_quicklist) {
    to->visit(to->user, list);
    for (Ref at = ((const Ends *)heap_at(to->heap, list))->head; at != REF_NULL;) {
        const void *node = heap_at(to->heap, at);
        to->visit(to->user, at);
        if (is_quicklist)
            to->visit(to->user, ((const QuickNode *)node)->packed);
        else
            visit_string(to, ((const ListNode *)node)->value);
        at = ((const Links *)node)->next;
    }
}

void value_each_block(const Heap *heap, Ref object, BlockVisit visit, void *user) {
    const Visitor to = {heap, visit, user};
    if (object_type(heap, object) == TYPE_STRING) {
        visit_string(&to, object);
        return;
    }
    Encoding encoding = object_encoding(heap, object);
    Ref structure = object_ptr(heap, object);
    visit(user, object);
    if (encoding == ENCODING_HASHTABLE)
        visit_dict(&to, structure);
    else if (encoding == ENCODING_SKIPLIST)
        visit_zset(&to, structure);
    else if (encoding == ENCODING_QUICKLIST || encoding == ENCODING_LINKEDLIST)
        visit_nodes(&to, structure, encoding == ENCODING_QUICKLIST);
    else
        visit(user, structure);
}

typedef struct {
    const Heap *heap;
    uint64_t bytes;
} Total;

static void add_block(void *user, Ref block) {
    Total *total = user;
    if (!ref_is_shared(block))
        total->bytes += heap_allocated(total->heap, block);
}

uint64_t value_allocated(const Heap *heap, Ref object) {
    Total total = {heap, 0};
    value_each_block(heap, object, add_block, &total);
    return total.bytes;
}
