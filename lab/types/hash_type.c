#include "lab/types/hash_type.h"

#include "lab/types/conversion.h"
#include "structures/packed/packed.h"

static size_t find_field(Heap *heap, Ref packed, Bytes field) {
    return packed_find(heap, packed, packed_first(heap, packed), field, 1);
}

bool hash_type_get(Heap *heap, Ref object, Bytes field, Member *value) {
    Ref structure = object_ptr(heap, object);
    if (!collection_is_compact(heap, object)) {
        Ref entry = dict_find(heap, structure, field);
        if (entry != REF_NULL)
            member_from_stored(value, heap, dict_entry(heap, entry).value);
        return entry != REF_NULL;
    }
    size_t at = find_field(heap, structure, field);
    if (at == PACKED_NONE)
        return false;
    at = packed_next(heap, structure, at);
    member_from_packed(value, heap, structure, at);
    packed_look(heap, structure, at, 1);
    HEAP_STEP(heap, "hash.value", structure, ARG_DATA("field", field),
              ARG_DATA("value", value->text));
    return true;
}

void hash_type_check_lengths(Heap *heap, Ref object, const Bytes *strings, size_t count) {
    uint64_t limit = heap->host.limits.hash_value;
    for (size_t i = 0; i < count && collection_is_compact(heap, object); i++)
        if (strings[i].length > limit)
            collection_convert(heap, object,
                               (Overflow){PAST_VALUE, limit, strings[i].length, strings[i]});
}

bool hash_type_append(Heap *heap, Ref object, const Member *field, const Member *value) {
    Ref structure = object_ptr(heap, object);
    if (collection_is_compact(heap, object)) {
        packed_push(heap, structure, PACKED_TAIL, field->text);
        packed_push(heap, structure, PACKED_TAIL, value->text);
        return true;
    }
    DictPlace place = dict_place(heap, structure, field->text);
    if (place.found != REF_NULL)
        return false;
    Ref key = member_store(heap, field);
    dict_insert(heap, structure, place, key, member_store(heap, value));
    return true;
}

static bool set_in_packed(Heap *heap, Ref object, const Member *field, const Member *value) {
    Ref packed = object_ptr(heap, object);
    size_t at = find_field(heap, packed, field->text);
    if (at == PACKED_NONE)
        hash_type_append(heap, object, field, value);
    else
        packed_replace(heap, packed, packed_next(heap, packed, at), value->text);

    uint64_t length = collection_length(heap, object);
    uint64_t limit = heap->host.limits.hash_entries;
    if (length > limit)
        collection_convert(heap, object, (Overflow){PAST_ENTRIES, limit, length, field->text});
    return at == PACKED_NONE;
}

/* Either order of find and add takes two rehash steps in one case, and one in the other. */
static bool set_in_dict(Heap *heap, Ref object, const Member *field, const Member *value) {
    if (!heap->host.traits->hash_set_finds_first && hash_type_append(heap, object, field, value))
        return true;
    Ref dict = object_ptr(heap, object);
    Ref entry = dict_find(heap, dict, field->text);
    if (entry == REF_NULL)
        return hash_type_append(heap, object, field, value);

    string_release(heap, dict_set_value(heap, dict, entry, member_store(heap, value)));
    HEAP_STEP(heap, "hash.replace", dict, ARG_DATA("key", field->text),
              ARG_DATA("value", value->text));
    return false;
}

bool hash_type_set(Heap *heap, Ref object, const Member *field, const Member *value) {
    if (heap->host.traits->hash_set_checks_size)
        hash_type_check_lengths(heap, object, (Bytes[]){field->text, value->text}, 2);
    return collection_is_compact(heap, object) ? set_in_packed(heap, object, field, value)
                                               : set_in_dict(heap, object, field, value);
}

bool hash_type_delete(Heap *heap, Ref object, Bytes field) {
    Ref structure = object_ptr(heap, object);
    if (collection_is_compact(heap, object)) {
        size_t at = find_field(heap, structure, field);
        if (at != PACKED_NONE)
            collection_delete_pair(heap, structure, at);
        return at != PACKED_NONE;
    }
    if (!dict_delete(heap, structure, field))
        return false;
    dict_shrink_if_needed(heap, structure);
    return true;
}
