#include "lab/types/set_type.h"

#include "lab/types/conversion.h"
#include "structures/intset/intset.h"

Ref set_type_new_for(Heap *heap, Bytes member) {
    int64_t number = 0;
    return bytes_to_int64(member, &number) ? collection_new_compact(heap, TYPE_SET)
                                           : collection_new_large(heap, TYPE_SET);
}

/* Whether an intset could hold `member` at all. */
static bool is_integer(Heap *heap, Ref intset, Bytes member, int64_t *number) {
    if (bytes_to_int64(member, number))
        return true;
    HEAP_STEP(heap, "set.not_integer", intset, ARG_DATA("member", member));
    return false;
}

bool set_type_contains(Heap *heap, Ref object, Bytes member) {
    Ref structure = object_ptr(heap, object);
    if (!collection_is_compact(heap, object))
        return dict_find(heap, structure, member) != REF_NULL;
    int64_t number = 0;
    return is_integer(heap, structure, member, &number) && intset_contains(heap, structure, number);
}

bool set_type_append(Heap *heap, Ref object, const Member *member) {
    Ref dict = object_ptr(heap, object);
    DictPlace place = dict_place(heap, dict, member->text);
    if (place.found != REF_NULL)
        return false;
    dict_insert(heap, dict, place, member_store(heap, member), REF_NULL);
    return true;
}

bool set_type_add(Heap *heap, Ref object, const Member *member) {
    if (!collection_is_compact(heap, object))
        return set_type_append(heap, object, member);

    int64_t number = 0;
    if (!bytes_to_int64(member->text, &number)) {
        collection_convert(heap, object, (Overflow){PAST_INTEGERS, 0, 0, member->text});
        return set_type_append(heap, object, member);
    }
    if (!intset_add(heap, object_ptr(heap, object), number))
        return false;
    uint64_t length = collection_length(heap, object);
    uint64_t limit = heap->host.limits.intset_entries;
    if (length > limit)
        collection_convert(heap, object, (Overflow){PAST_ENTRIES, limit, length, member->text});
    return true;
}

bool set_type_remove(Heap *heap, Ref object, Bytes member) {
    Ref structure = object_ptr(heap, object);
    if (collection_is_compact(heap, object)) {
        int64_t number = 0;
        return is_integer(heap, structure, member, &number) &&
               intset_remove(heap, structure, number);
    }
    if (!dict_delete(heap, structure, member))
        return false;
    dict_shrink_if_needed(heap, structure);
    return true;
}
