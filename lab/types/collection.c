#include "lab/types/collection.h"

#include "lab/types/hash_type.h"
#include "lab/types/set_type.h"
#include "lab/types/zset_type.h"
#include "structures/format/listpack.h"
#include "structures/format/ziplist.h"
#include "structures/intset/intset.h"
#include "structures/packed/packed.h"
#include "structures/skiplist/skiplist.h"

/* ---- Making and freeing ---- */

Ref collection_adopt(Heap *heap, ObjectType type, Ref compact) {
    BlockKind kind = heap_kind(heap, compact);
    Encoding encoding = kind == BLOCK_INTSET    ? ENCODING_INTSET
                        : kind == BLOCK_ZIPLIST ? ENCODING_ZIPLIST
                                                : ENCODING_LISTPACK;
    return object_new(heap, type, encoding, compact);
}

Ref collection_new_compact(Heap *heap, ObjectType type) {
    heap_hush(heap);
    Ref compact = type == TYPE_SET ? intset_new(heap) : packed_new(heap);
    heap_unhush(heap);
    return collection_adopt(heap, type, compact);
}

Ref collection_new_structure(Heap *heap, ObjectType type) {
    if (type != TYPE_ZSET)
        return dict_new(heap, type == TYPE_HASH ? DICT_HASH : DICT_SET);
    Ref zset = heap_alloc(heap, BLOCK_ZSET, sizeof(Zset));
    heap_write_ref(heap, zset, offsetof(Zset, dict), label(FIELD_ZSET_DICT),
                   dict_new(heap, DICT_ZSET));
    heap_write_ref(heap, zset, offsetof(Zset, skiplist), label(FIELD_ZSET_SKIPLIST),
                   skiplist_new(heap));
    return zset;
}

Ref collection_new_large(Heap *heap, ObjectType type) {
    return object_new(heap, type, type == TYPE_ZSET ? ENCODING_SKIPLIST : ENCODING_HASHTABLE,
                      collection_new_structure(heap, type));
}

static Ref copy_compact(Heap *heap, Ref compact) {
    if (heap_kind(heap, compact) != BLOCK_INTSET)
        return packed_copy(heap, packed_view(heap, compact));
    return intset_from_bytes(heap, (Bytes){heap_at(heap, compact), heap_size(heap, compact)});
}

Ref collection_copy(Heap *heap, Ref object) {
    ObjectType type = object_type(heap, object);
    if (collection_is_compact(heap, object))
        return collection_adopt(heap, type, copy_compact(heap, object_ptr(heap, object)));

    heap_hush(heap);
    Ref copy = collection_new_large(heap, type);
    dict_expand(heap, collection_dict(heap, copy), collection_length(heap, object));
    Walk walk = collection_walk_backward(heap, object);
    for (Element element; collection_next(heap, &walk, &element);) {
        if (type == TYPE_HASH)
            hash_type_append(heap, copy, &element.member, &element.value);
        else if (type == TYPE_SET)
            set_type_append(heap, copy, &element.member);
        else
            zset_type_link(heap, object_ptr(heap, copy), &element.member, element.score);
    }
    heap_unhush(heap);
    return copy;
}

void collection_free(Heap *heap, Ref object) {
    if (!collection_is_compact(heap, object))
        dict_free(heap, collection_dict(heap, object));
    if (object_encoding(heap, object) == ENCODING_SKIPLIST)
        skiplist_free(heap, collection_skiplist(heap, object));
    if (object_encoding(heap, object) != ENCODING_HASHTABLE)
        heap_free(heap, object_ptr(heap, object));
}

/* ---- Reading ---- */

bool collection_is_compact(const Heap *heap, Ref object) {
    Encoding encoding = object_encoding(heap, object);
    return encoding != ENCODING_HASHTABLE && encoding != ENCODING_SKIPLIST;
}

static const Zset *zset_of(const Heap *heap, Ref object) {
    return heap_at(heap, object_ptr(heap, object));
}

Ref collection_dict(const Heap *heap, Ref object) {
    return object_type(heap, object) == TYPE_ZSET ? zset_of(heap, object)->dict
                                                  : object_ptr(heap, object);
}

Ref collection_skiplist(const Heap *heap, Ref object) {
    return zset_of(heap, object)->skiplist;
}

uint64_t collection_length(const Heap *heap, Ref object) {
    Ref structure = object_ptr(heap, object);
    switch (object_encoding(heap, object)) {
    case ENCODING_INTSET:
        return intset_length(heap, structure);
    case ENCODING_HASHTABLE:
        return dict_count(heap, structure);
    case ENCODING_SKIPLIST:
        return skiplist_length(heap, collection_skiplist(heap, object));
    default:
        return packed_count(heap, structure) / 2;
    }
}

static void read_integer(const Heap *heap, Ref intset, uint64_t index, Element *element) {
    member_from_integer(&element->member, intset_get(heap, intset, (uint32_t)index));
    element->score = 1;
}

/* Returns the offset of the pair's second entry. */
static size_t read_pair(const Heap *heap, Ref object, size_t at, Element *element) {
    Ref packed = object_ptr(heap, object);
    size_t second = packed_next(heap, packed, at);
    member_from_packed(&element->member, heap, packed, at);
    if (object_type(heap, object) == TYPE_HASH)
        member_from_packed(&element->value, heap, packed, second);
    else
        element->score = zset_type_packed_score(heap, packed, second);
    return second;
}

static void read_entry(const Heap *heap, Ref object, Ref at, Element *element) {
    DictEntry entry = dict_entry(heap, at);
    ObjectType type = object_type(heap, object);
    member_from_stored(&element->member, heap, entry.key);
    element->score = type == TYPE_ZSET ? skiplist_score(heap, ref_start(entry.value)) : 1;
    if (type == TYPE_HASH)
        member_from_stored(&element->value, heap, entry.value);
}

Walk collection_walk(const Heap *heap, Ref object) {
    Walk walk = {.object = object};
    Encoding encoding = object_encoding(heap, object);
    if (encoding == ENCODING_HASHTABLE)
        walk.entries = dict_iterate(object_ptr(heap, object));
    else if (encoding == ENCODING_SKIPLIST)
        walk.at = skiplist_first(heap, collection_skiplist(heap, object));
    else if (encoding != ENCODING_INTSET)
        walk.at = packed_first(heap, object_ptr(heap, object));
    return walk;
}

Walk collection_walk_backward(const Heap *heap, Ref object) {
    if (object_type(heap, object) != TYPE_ZSET)
        return collection_walk(heap, object);
    uint64_t last = collection_is_compact(heap, object)
                        ? packed_index(heap, object_ptr(heap, object), -2)
                        : skiplist_last(heap, collection_skiplist(heap, object));
    return (Walk){.object = object, .backward = true, .at = last};
}

static bool next_pair(const Heap *heap, Walk *walk, Element *element) {
    if (walk->at == PACKED_NONE)
        return false;
    Ref packed = object_ptr(heap, walk->object);
    size_t second = read_pair(heap, walk->object, walk->at, element);
    if (walk->backward) {
        size_t before = packed_previous(heap, packed, walk->at);
        walk->at = before == PACKED_NONE ? PACKED_NONE : packed_previous(heap, packed, before);
    } else {
        walk->at = packed_next(heap, packed, second);
    }
    return true;
}

static bool next_node(const Heap *heap, Walk *walk, Element *element) {
    if (walk->at == REF_NULL)
        return false;
    member_from_stored(&element->member, heap, skiplist_member(heap, walk->at));
    element->score = skiplist_score(heap, walk->at);
    walk->at = walk->backward ? skiplist_previous(heap, walk->at) : skiplist_next(heap, walk->at);
    return true;
}

bool collection_next(const Heap *heap, Walk *walk, Element *element) {
    Ref structure = object_ptr(heap, walk->object);
    switch (object_encoding(heap, walk->object)) {
    case ENCODING_INTSET:
        if (walk->at >= intset_length(heap, structure))
            return false;
        read_integer(heap, structure, walk->at++, element);
        return true;
    case ENCODING_HASHTABLE: {
        Ref entry = dict_next(heap, &walk->entries);
        if (entry == REF_NULL)
            return false;
        read_entry(heap, walk->object, entry, element);
        return true;
    }
    case ENCODING_SKIPLIST:
        return next_node(heap, walk, element);
    default:
        return next_pair(heap, walk, element);
    }
}

/* ---- Told as steps ---- */

size_t collection_delete_pair(Heap *heap, Ref packed, size_t at) {
    if (heap_kind(heap, packed) == BLOCK_LISTPACK)
        return packed_delete(heap, packed, at, 2);
    /* Redis deletes from a ziplist twice, which can leave other prevlens than one delete would. */
    packed_delete(heap, packed, at, 1);
    return packed_delete(heap, packed, at, 1);
}

void collection_random(Heap *heap, Ref object, Element *element) {
    if (!collection_is_compact(heap, object)) {
        read_entry(heap, object, dict_fair_random(heap, collection_dict(heap, object)), element);
        return;
    }
    Ref compact = object_ptr(heap, object);
    uint64_t index = heap_random(heap) % collection_length(heap, object);
    bool is_intset = heap_kind(heap, compact) == BLOCK_INTSET;
    if (is_intset) {
        read_integer(heap, compact, index, element);
    } else {
        size_t at = packed_index(heap, compact, (int64_t)index * 2);
        read_pair(heap, object, at, element);
        packed_look(heap, compact, at, 2);
    }
    HEAP_STEP(heap, is_intset ? "set.random" : "collection.random_pair", compact,
              ARG_INT(is_intset ? "index" : "pair", index),
              ARG_DATA("member", element->member.text));
}

void collection_tell_walk(Heap *heap, Ref object) {
    if (!heap_wants_steps(heap))
        return;
    Ref structure = object_ptr(heap, object);
    uint64_t count = collection_length(heap, object);
    Encoding encoding = object_encoding(heap, object);
    if (encoding == ENCODING_SKIPLIST) {
        Ref list = collection_skiplist(heap, object);
        skiplist_tell_walk(heap, list, skiplist_first(heap, list), count, false);
    } else if (encoding == ENCODING_HASHTABLE) {
        heap_step(heap, "collection.walk_buckets", structure,
                  ARGS(ARG_INT("count", count), ARG_INT("slots", dict_slots(heap, structure))));
    } else if (encoding == ENCODING_INTSET) {
        heap_look(heap, structure, INTSET_HEADER_SIZE,
                  heap_size(heap, structure) - INTSET_HEADER_SIZE);
        heap_step(heap, "set.walk", structure, ARGS(ARG_INT("count", count)));
    } else {
        packed_look(heap, structure, packed_first(heap, structure), count * 2);
        heap_step(heap, "collection.walk_pairs", structure, ARGS(ARG_INT("count", count)));
    }
}

void collection_tell_length(Heap *heap, Ref object) {
    Ref subject = object_ptr(heap, object);
    Encoding encoding = object_encoding(heap, object);
    const char *step = "collection.length";
    if (encoding == ENCODING_SKIPLIST) {
        subject = collection_skiplist(heap, object);
        heap_look(heap, subject, offsetof(Skiplist, length), sizeof(uint64_t));
    } else if (encoding == ENCODING_INTSET) {
        heap_look(heap, subject, INTSET_LENGTH_AT, INTSET_HEADER_FIELD);
    } else if (encoding == ENCODING_HASHTABLE) {
        step = "collection.length_of_dict";
    } else {
        step = "collection.length_of_pairs";
        heap_look(heap, subject,
                  encoding == ENCODING_ZIPLIST ? ZIPLIST_COUNT_AT : LISTPACK_COUNT_AT,
                  sizeof(uint16_t));
    }
    HEAP_STEP(heap, step, subject, ARG_INT("count", collection_length(heap, object)),
              ARG_INT("entries", collection_length(heap, object) * 2));
}
