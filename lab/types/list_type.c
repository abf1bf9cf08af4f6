#include "lab/types/list_cursor.h"
#include "structures/list/list.h"
#include "structures/object/object.h"
#include "structures/packed/packed.h"

/* A command that pushes more than this is told in batches. */
enum { PUSHES_TOLD_SINGLY = 8 };

static bool is_ziplist(const Heap *heap, Ref object) {
    return object_encoding(heap, object) == ENCODING_ZIPLIST;
}

static bool is_quicklist(const Heap *heap, Ref object) {
    return object_encoding(heap, object) == ENCODING_QUICKLIST;
}

Ref list_type_new_with_fill(Heap *heap, int64_t fill) {
    if (heap->host.traits->has_quicklist)
        return object_new(heap, TYPE_LIST, ENCODING_QUICKLIST, quicklist_new(heap, fill));
    return object_new(heap, TYPE_LIST, ENCODING_ZIPLIST, packed_new(heap));
}

Ref list_type_new(Heap *heap) {
    return list_type_new_with_fill(heap, heap->host.limits.list_fill);
}

void list_type_free(Heap *heap, Ref object) {
    const Ref list = object_ptr(heap, object);
    if (is_quicklist(heap, object))
        quicklist_free(heap, list);
    else if (is_ziplist(heap, object))
        heap_free(heap, list);
    else
        list_free(heap, list);
}

uint64_t list_type_length(const Heap *heap, Ref object) {
    const Ref list = object_ptr(heap, object);
    if (is_quicklist(heap, object))
        return quicklist_count(heap, list);
    return is_ziplist(heap, object) ? packed_count(heap, list) : list_length(heap, list);
}

void list_type_each(const Heap *heap, Ref object, bool (*visit)(void *user, Bytes value),
                    void *user) {
    for (ListCursor cursor = list_cursor_at_end(heap, object, LIST_HEAD);
         list_cursor_is_valid(&cursor); list_cursor_move(heap, &cursor, LIST_TAIL)) {
        Member member;
        list_cursor_read(heap, &cursor, &member);
        if (!visit(user, member.text))
            return;
    }
}

static NodePlace link_member(Heap *heap, Ref list, ListEnd end, const Member *member) {
    const Ref value = member_store(heap, member);
    return list_insert(heap, list, list_end(heap, list, end), end, value);
}

/* Links the elements of `object` into a new linked list, telling each if a ziplist is converted. */
static Ref linked_copy(Heap *heap, Ref object) {
    const Ref list = list_new(heap);
    for (ListCursor cursor = list_cursor_at_end(heap, object, LIST_HEAD);
         list_cursor_is_valid(&cursor); list_cursor_move(heap, &cursor, LIST_TAIL)) {
        Member member;
        list_cursor_read(heap, &cursor, &member);
        heap_hush(heap);
        const NodePlace place = link_member(heap, list, LIST_TAIL, &member);
        heap_unhush(heap);
        if (!is_ziplist(heap, object))
            continue;
        packed_look(heap, cursor.list, cursor.place.at, 1);
        HEAP_STEP(heap, "list.convert_entry", list, ARG_PLACE(place),
                  ARG_DATA("value", member.text));
    }
    return list;
}

Ref list_type_copy(Heap *heap, Ref object) {
    const Ref list = object_ptr(heap, object);
    Ref copy;
    if (is_quicklist(heap, object))
        copy = quicklist_copy(heap, list);
    else if (is_ziplist(heap, object))
        copy = packed_copy(heap, packed_view(heap, list));
    else
        copy = linked_copy(heap, object);
    return object_new(heap, TYPE_LIST, object_encoding(heap, object), copy);
}

/* ---- From a ziplist to a linked list ---- */

static void convert(Heap *heap, Ref object) {
    const Ref ziplist = object_ptr(heap, object);
    const uint64_t before = heap_allocated(heap, ziplist), used = heap_used(heap);
    heap_show_beside(heap, ziplist);
    const Ref list = linked_copy(heap, object);
    heap_show_beside(heap, REF_NULL);

    const uint64_t after = heap_used(heap) - used;
    heap_free(heap, ziplist);
    object_set(heap, object, ENCODING_LINKEDLIST, list);
    HEAP_STEP(heap, "list.converted", list, ARG_INT("before", before), ARG_INT("after", after),
              ARG_INT("count", list_length(heap, list)));
}

/* Redis has made an integer of whatever reads as one, and measures only strings. */
static bool is_too_long(const Heap *heap, Bytes value) {
    int64_t number;
    return value.length > heap->host.limits.list_value && !bytes_to_int64(value, &number);
}

void list_type_admit_value(Heap *heap, Ref object, Bytes value) {
    if (!is_ziplist(heap, object) || !is_too_long(heap, value))
        return;
    HEAP_STEP(heap, "list.past_value", object_ptr(heap, object), ARG_DATA("value", value),
              ARG_INT("length", value.length), ARG_INT("limit", heap->host.limits.list_value));
    convert(heap, object);
}

void list_type_admit_count(Heap *heap, Ref object, uint64_t count) {
    if (!is_ziplist(heap, object) || count <= heap->host.limits.list_entries)
        return;
    HEAP_STEP(heap, "list.past_entries", object_ptr(heap, object), ARG_INT("count", count),
              ARG_INT("limit", heap->host.limits.list_entries));
    convert(heap, object);
}

/* ---- Pushing ---- */

static void admit(Heap *heap, Ref object, Bytes value) {
    list_type_admit_value(heap, object, value);
    list_type_admit_count(heap, object, list_type_length(heap, object) + 1);
}

static void push(Heap *heap, Ref object, ListEnd end, const Member *member) {
    admit(heap, object, member->text);
    const Ref list = object_ptr(heap, object);
    if (is_quicklist(heap, object))
        quicklist_push(heap, list, end, member->text);
    else if (is_ziplist(heap, object))
        packed_push(heap, list, end == LIST_HEAD ? PACKED_HEAD : PACKED_TAIL, member->text);
    else
        link_member(heap, list, end, member);
}

static void tell_totals(Heap *heap, Ref object, ListEnd end) {
    const Ref list = object_ptr(heap, object);
    if (heap_wants_steps(heap) && is_quicklist(heap, object))
        quicklist_tell_totals(heap, list, quicklist_end(heap, list, end).in);
}

void list_type_push_member(Heap *heap, Ref object, ListEnd end, const Member *member) {
    push(heap, object, end, member);
    tell_totals(heap, object, end);
}

void list_type_push(Heap *heap, Ref object, ListEnd end, Bytes value) {
    const Member member = member_of(value, MEMBER_DECODED);
    list_type_push_member(heap, object, end, &member);
}

/* Whether pushing this needs a new node or a conversion. */
static bool ends_batch(const Heap *heap, Ref object, ListEnd end, Bytes value) {
    if (is_quicklist(heap, object))
        return !quicklist_has_room(heap, object_ptr(heap, object), end, value.length);
    return is_ziplist(heap, object) &&
           (is_too_long(heap, value) ||
            list_type_length(heap, object) >= heap->host.limits.list_entries);
}

static void tell_batch(Heap *heap, Ref object, ListEnd end, uint64_t count) {
    if (count == 0 || !heap_wants_steps(heap))
        return;
    const ListCursor edge = list_cursor_at_end(heap, object, end);
    Ref subject = edge.list;
    const char *name = "list.batch";
    if (is_quicklist(heap, object) && quicklist_nodes(heap, edge.list) > 1)
        name = "quicklist.batch";
    else if (is_quicklist(heap, object))
        subject = quicklist_packed(heap, edge.place.in.node);
    if (subject != edge.list || is_ziplist(heap, object))
        packed_look(heap, subject, edge.place.at, 1);
    HEAP_STEP(heap, name, subject, ARG_PLACE(edge.place.in), ARG_INT("count", count),
              ARG_TERM("end", links_end_term(end)),
              ARG_INT("total", list_type_length(heap, object)));
}

static void push_in_batches(Heap *heap, Ref object, ListEnd end, const Bytes *values,
                            size_t count) {
    uint64_t batch = 0;
    for (size_t i = 0; i < count; i++, batch++) {
        if (ends_batch(heap, object, end, values[i])) {
            tell_batch(heap, object, end, batch);
            batch = 0;
            admit(heap, object, values[i]);
        }
        const Member member = member_of(values[i], MEMBER_ARGUMENT);
        heap_hush(heap);
        push(heap, object, end, &member);
        heap_unhush(heap);
    }
    tell_batch(heap, object, end, batch);
}

void list_type_push_all(Heap *heap, Ref object, ListEnd end, const Bytes *values, size_t count) {
    if (count > PUSHES_TOLD_SINGLY) {
        push_in_batches(heap, object, end, values, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const Member member = member_of(values[i], MEMBER_ARGUMENT);
        push(heap, object, end, &member);
    }
    tell_totals(heap, object, end);
}

void list_type_trim(Heap *heap, Ref object, ListEnd end, uint64_t count) {
    const Ref list = object_ptr(heap, object);
    if (is_quicklist(heap, object))
        quicklist_trim(heap, list, end, count);
    else if (!is_ziplist(heap, object))
        list_trim(heap, list, end, count);
    else if (count > 0)
        packed_delete_range(heap, list, end == LIST_HEAD ? 0 : -(int64_t)count, count);
}

/* ---- Loading ---- */

/* Pushes the entries at the tail of the list, and frees `packed`. */
static void push_entries(Heap *heap, Ref object, Ref packed) {
    for (size_t at = packed_first(heap, packed); at != PACKED_NONE;
         at = packed_next(heap, packed, at)) {
        Member member;
        member_from_packed(&member, heap, packed, at);
        push(heap, object, LIST_TAIL, &member);
    }
    heap_free(heap, packed);
}

Ref list_type_from_ziplist(Heap *heap, Ref ziplist) {
    if (heap->host.traits->has_quicklist) {
        const Ref object = list_type_new(heap);
        push_entries(heap, object, ziplist);
        return object;
    }
    const Ref object = object_new(heap, TYPE_LIST, ENCODING_ZIPLIST, ziplist);
    list_type_admit_count(heap, object, packed_count(heap, ziplist));
    return object;
}

void list_type_adopt_node(Heap *heap, Ref object, Ref packed) {
    const size_t count = packed_count(heap, packed);
    if (!is_quicklist(heap, object) || count == 0 || count >= PACKED_UNCOUNTED) {
        push_entries(heap, object, packed);
        return;
    }
    quicklist_adopt(heap, object_ptr(heap, object), packed_make_native(heap, packed));
}
