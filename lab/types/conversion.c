#include "lab/types/conversion.h"

#include "lab/types/value.h"
#include "lab/types/zset_type.h"
#include "structures/intset/intset.h"
#include "structures/packed/packed.h"
#include "structures/skiplist/skiplist.h"

typedef struct {
    Heap *heap;
    ObjectType type;
    Ref compact;
    Ref structure; /* the new one: a dict, or a BLOCK_ZSET */
    Ref dict;
    Ref shown; /* the dict, or the skiplist */
    uint64_t count;
} Conversion;

bool collection_may_convert(const Heap *heap, Ref object, const Bytes *strings, size_t count) {
    const Limits *limits = &heap->host.limits;
    ObjectType type = object_type(heap, object);
    uint64_t longest = type == TYPE_HASH ? limits->hash_value : limits->zset_value;
    int64_t number = 0;
    for (size_t i = 0; i < count; i++)
        if (type == TYPE_SET ? !bytes_to_int64(strings[i], &number) : strings[i].length > longest)
            return true;
    uint64_t length = collection_length(heap, object);
    if (type == TYPE_SET)
        return length + count > limits->intset_entries;
    return length + count / 2 > (type == TYPE_HASH ? limits->hash_entries : limits->zset_entries);
}

static const char *setting_name(const Heap *heap, ObjectType type, LimitKind kind) {
    static const char *const NAMES[2][2][2] = {
        {{"hash-max-ziplist-entries", "hash-max-ziplist-value"},
         {"zset-max-ziplist-entries", "zset-max-ziplist-value"}},
        {{"hash-max-listpack-entries", "hash-max-listpack-value"},
         {"zset-max-listpack-entries", "zset-max-listpack-value"}}};
    if (type == TYPE_SET)
        return "set-max-intset-entries";
    return NAMES[heap->host.traits->packing == PACKING_LISTPACK][type == TYPE_ZSET]
                [kind == PAST_VALUE];
}

static void tell_limit(const Conversion *conversion, Overflow why) {
    Heap *heap = conversion->heap;
    const char *step = why.kind == PAST_INTEGERS       ? "convert.not_integer"
                       : why.kind == PAST_VALUE        ? "convert.too_long"
                       : conversion->type == TYPE_SET  ? "convert.too_many_integers"
                       : conversion->type == TYPE_HASH ? "convert.too_many_fields"
                                                       : "convert.too_many_members";
    HEAP_STEP(heap, step, conversion->compact,
              ARG_TEXT("setting", setting_name(heap, conversion->type, why.kind)),
              ARG_INT("limit", why.limit), ARG_INT("actual", why.actual),
              ARG_DATA("member", why.member),
              ARG_TEXT("from", block_kind_name(heap_kind(heap, conversion->compact))));
}

static void create_target(Conversion *conversion) {
    Heap *heap = conversion->heap;
    Ref structure = collection_new_structure(heap, conversion->type);
    conversion->structure = conversion->dict = conversion->shown = structure;
    const char *step = "convert.empty_dict";
    if (conversion->type == TYPE_ZSET) {
        const Zset *zset = heap_at(heap, structure);
        conversion->dict = zset->dict;
        conversion->shown = zset->skiplist;
        step = "convert.empty_skiplist";
    } else if (conversion->type == TYPE_SET || heap->host.traits->hash_convert_presizes) {
        heap_hush(heap);
        dict_expand(heap, structure, conversion->count);
        heap_unhush(heap);
        step = "convert.presized_dict";
    }
    HEAP_STEP(heap, step, conversion->shown, ARG_INT("count", conversion->count),
              ARG_INT("slots", dict_slots(heap, conversion->dict)));
}

static void look_at_source(const Conversion *conversion, uint64_t at) {
    Heap *heap = conversion->heap;
    if (conversion->type == TYPE_SET) {
        uint32_t width = intset_decode_width(heap_at(heap, conversion->compact));
        heap_look(heap, conversion->compact, intset_offset(width, at), width);
    } else {
        packed_look(heap, conversion->compact, at, 2);
    }
}

static void add_to_target(const Conversion *conversion, const Element *element) {
    Heap *heap = conversion->heap;
    if (conversion->type == TYPE_ZSET) {
        zset_type_link(heap, conversion->structure, &element->member, element->score);
        return;
    }
    DictPlace place = dict_place(heap, conversion->dict, element->member.text);
    Ref key = member_store(heap, &element->member);
    Ref value = conversion->type == TYPE_HASH ? member_store(heap, &element->value) : REF_NULL;
    dict_insert(heap, conversion->dict, place, key, value);
}

static void copy_elements(const Conversion *conversion, Ref object) {
    Heap *heap = conversion->heap;
    const char *step = conversion->type == TYPE_HASH  ? "convert.field"
                       : conversion->type == TYPE_SET ? "convert.integer"
                                                      : "convert.member";
    Walk walk = collection_walk(heap, object);
    Element element;
    for (uint64_t done = 1, at = walk.at; collection_next(heap, &walk, &element);
         done++, at = walk.at) {
        /* The add may first tell of a rehash step, and the source should stand still for that. */
        if (heap_wants_steps(heap))
            look_at_source(conversion, at);
        heap_hush(heap);
        add_to_target(conversion, &element);
        heap_unhush(heap);
        if (!heap_wants_steps(heap))
            continue;
        look_at_source(conversion, at);
        heap_step(heap, step, conversion->shown,
                  ARGS(ARG_DATA("key", element.member.text), ARG_INT("done", done),
                       ARG_INT("count", conversion->count)));
    }
}

void collection_convert(Heap *heap, Ref object, Overflow why) {
    Conversion conversion = {.heap = heap,
                             .type = object_type(heap, object),
                             .compact = object_ptr(heap, object),
                             .count = collection_length(heap, object)};
    Encoding from = object_encoding(heap, object);
    Encoding to = conversion.type == TYPE_ZSET ? ENCODING_SKIPLIST : ENCODING_HASHTABLE;
    uint64_t before = value_allocated(heap, object);

    tell_limit(&conversion, why);
    heap_show_beside(heap, conversion.compact);
    create_target(&conversion);
    copy_elements(&conversion, object);
    heap_show_beside(heap, REF_NULL);

    heap_free(heap, conversion.compact);
    object_set(heap, object, to, conversion.structure);
    HEAP_STEP(heap, "convert.done", conversion.structure, ARG_TEXT("from", encoding_name(from)),
              ARG_TEXT("to", encoding_name(to)), ARG_INT("before", before),
              ARG_INT("after", value_allocated(heap, object)));
}
