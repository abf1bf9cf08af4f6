#include "lab/types/list_cursor.h"

#include "structures/list/list.h"
#include "structures/object/object.h"
#include "structures/packed/packed.h"

static bool is_linked(const Heap *heap, const ListCursor *cursor) {
    return heap_kind(heap, cursor->list) == BLOCK_LIST;
}

static bool is_quick(const Heap *heap, const ListCursor *cursor) {
    return heap_kind(heap, cursor->list) == BLOCK_QUICKLIST;
}

/* The ziplist or listpack that holds the element. */
static Ref packed_of(const Heap *heap, const ListCursor *cursor) {
    return is_quick(heap, cursor) ? quicklist_packed(heap, cursor->place.in.node) : cursor->list;
}

/* ---- Reading ---- */

ListCursor list_cursor_at_end(const Heap *heap, Ref object, ListEnd end) {
    ListCursor cursor = {.list = object_ptr(heap, object)};
    cursor.index = end == LIST_HEAD ? 0 : list_type_length(heap, object) - 1;
    if (is_quick(heap, &cursor))
        cursor.place = quicklist_end(heap, cursor.list, end);
    else if (is_linked(heap, &cursor))
        cursor.place.in = list_end(heap, cursor.list, end);
    else
        cursor.place.at =
            end == LIST_HEAD ? packed_first(heap, cursor.list) : packed_last(heap, cursor.list);
    return cursor;
}

bool list_cursor_is_valid(const ListCursor *cursor) {
    return cursor->place.in.node != REF_NULL || cursor->place.at != PACKED_NONE;
}

void list_cursor_move(const Heap *heap, ListCursor *cursor, ListEnd towards) {
    QuickPlace *place = &cursor->place;
    if (is_quick(heap, cursor))
        *place = quicklist_beside(heap, *place, towards);
    else if (is_linked(heap, cursor))
        place->in = links_beside(heap, place->in, towards);
    else
        place->at = towards == LIST_TAIL ? packed_next(heap, cursor->list, place->at)
                                         : packed_previous(heap, cursor->list, place->at);
    cursor->index = towards == LIST_TAIL ? cursor->index + 1 : cursor->index - 1;
}

void list_cursor_read(const Heap *heap, const ListCursor *cursor, Member *member) {
    if (is_linked(heap, cursor))
        member_from_stored(member, heap, list_value(heap, cursor->place.in.node));
    else
        member_from_packed(member, heap, packed_of(heap, cursor), cursor->place.at);
}

ListCursor list_cursor_seek(Heap *heap, Ref object, int64_t index) {
    ListCursor cursor = {.list = object_ptr(heap, object), .index = (uint64_t)index};
    if (index < 0)
        cursor.index += list_type_length(heap, object);
    if (is_quick(heap, &cursor))
        cursor.place = quicklist_seek(heap, cursor.list, index);
    else if (is_linked(heap, &cursor))
        cursor.place.in =
            list_seek(heap, cursor.list, cursor.index, index < 0 ? LIST_TAIL : LIST_HEAD);
    else
        cursor.place.at = packed_seek(heap, cursor.list, index);
    return cursor;
}

/* Whether one view of bytes can show both elements. */
static bool share_bytes(const Heap *heap, const ListCursor *a, const ListCursor *b) {
    return !is_linked(heap, a) && a->place.in.node == b->place.in.node;
}

static uint64_t elements_between(const ListCursor *a, const ListCursor *b) {
    return (a->index < b->index ? b->index - a->index : a->index - b->index) + 1;
}

static void tell_search(Heap *heap, const ListCursor *first, const ListCursor *last, Bytes value,
                        bool found) {
    const bool in_bytes = share_bytes(heap, first, last);
    if (in_bytes && first->index < last->index &&
        (found || packed_next(heap, packed_of(heap, last), last->place.at) == PACKED_NONE)) {
        /* The ziplist can tell this walk itself, entry by entry. */
        packed_find(heap, packed_of(heap, first), first->place.at, value, 0);
        return;
    }
    if (in_bytes && found)
        packed_look(heap, packed_of(heap, last), last->place.at, 1);
    HEAP_STEP(heap, found ? "list.found" : "list.missing",
              in_bytes ? packed_of(heap, last) : last->list, ARG_PLACE(last->place.in),
              ARG_INT(found ? "entry" : "last_entry", last->place.entry),
              ARG_INT("walked_from", first->place.in.number), ARG_DATA("value", value),
              ARG_INT("index", last->index), ARG_INT("compared", elements_between(first, last)));
}

bool list_cursor_find(Heap *heap, ListCursor *cursor, ListEnd towards, Bytes value, uint64_t most) {
    if (most == 0 || !list_cursor_is_valid(cursor))
        return false;
    const ListCursor first = *cursor;
    ListCursor last;
    bool found;
    do {
        Member member;
        list_cursor_read(heap, cursor, &member);
        last = *cursor;
        found = bytes_equal(member.text, value);
        if (!found)
            list_cursor_move(heap, cursor, towards);
    } while (!found && --most > 0 && list_cursor_is_valid(cursor));
    if (heap_wants_steps(heap))
        tell_search(heap, &first, &last, value, found);
    return found;
}

void list_cursor_tell_read(Heap *heap, const ListCursor *first, const ListCursor *last) {
    if (!heap_wants_steps(heap))
        return;
    const uint64_t count = elements_between(first, last);
    const ListCursor *low = first->index < last->index ? first : last;
    const ListCursor *high = low == first ? last : first;
    if (share_bytes(heap, first, last)) {
        packed_look(heap, packed_of(heap, low), low->place.at, count);
        HEAP_STEP(heap, "list.read_packed", packed_of(heap, low), ARG_INT("count", count),
                  ARG_INT("index", first->index));
        return;
    }
    HEAP_STEP(heap, is_quick(heap, low) ? "quicklist.read" : "list.read", low->list,
              ARG_PLACE(low->place.in), ARG_INT("entry", low->place.entry),
              ARG_INT("through", high->place.in.number),
              ARG_INT("through_entry", high->place.entry), ARG_INT("count", count),
              ARG_INT("index", first->index));
}

/* ---- Changing ---- */

static Ref store_argument(Heap *heap, Bytes value) {
    const Member member = member_of(value, MEMBER_ARGUMENT);
    return member_store(heap, &member);
}

void list_cursor_insert(Heap *heap, const ListCursor *cursor, ListEnd side, Bytes value) {
    const QuickPlace place = cursor->place;
    if (is_quick(heap, cursor))
        quicklist_insert(heap, cursor->list, place, side, value);
    else if (is_linked(heap, cursor))
        list_insert(heap, cursor->list, place.in, side, store_argument(heap, value));
    else
        packed_insert(heap, cursor->list,
                      side == LIST_HEAD ? place.at : packed_next(heap, cursor->list, place.at),
                      value);
}

void list_cursor_replace(Heap *heap, const ListCursor *cursor, Bytes value) {
    if (is_quick(heap, cursor))
        quicklist_replace(heap, cursor->list, cursor->place, value);
    else if (is_linked(heap, cursor))
        list_replace(heap, cursor->list, cursor->place.in, store_argument(heap, value));
    else
        packed_replace(heap, cursor->list, cursor->place.at, value);
}

void list_cursor_delete(Heap *heap, ListCursor *cursor, ListEnd towards) {
    const QuickPlace doomed = cursor->place;
    QuickPlace *place = &cursor->place;
    if (is_quick(heap, cursor)) {
        *place = quicklist_delete(heap, cursor->list, doomed, towards);
    } else if (is_linked(heap, cursor)) {
        place->in = links_beside(heap, doomed.in, towards);
        place->in.number -= towards == LIST_TAIL;
        list_delete(heap, cursor->list, doomed.in);
    } else {
        const size_t previous = packed_previous(heap, cursor->list, doomed.at);
        const size_t next = packed_delete(heap, cursor->list, doomed.at, 1);
        place->at = towards == LIST_TAIL ? next : previous;
    }
    cursor->index -= towards == LIST_HEAD;
}
