#include "structures/list/list.h"

#include "structures/object/object.h"

Ref list_new(Heap *heap) {
    return heap_alloc(heap, BLOCK_LIST, sizeof(List));
}

static void free_node(Heap *heap, Ref node) {
    string_release(heap, list_value(heap, node));
    heap_free(heap, node);
}

void list_free(Heap *heap, Ref list) {
    NodePlace place = list_end(heap, list, LIST_HEAD);
    while (place.node != REF_NULL) {
        const Ref node = place.node;
        place = links_beside(heap, place, LIST_TAIL);
        free_node(heap, node);
    }
    heap_free(heap, list);
}

uint64_t list_length(const Heap *heap, Ref list) {
    return ((const List *)heap_at(heap, list))->len;
}

static void set_length(Heap *heap, Ref list, uint64_t length) {
    heap_write_int(heap, list, offsetof(List, len), label(FIELD_LIST_LEN), sizeof length, length);
}

NodePlace list_end(const Heap *heap, Ref list, ListEnd end) {
    return links_end(heap, list, list_length(heap, list), end);
}

Ref list_value(const Heap *heap, Ref node) {
    return ((const ListNode *)heap_at(heap, node))->value;
}

static void set_value(Heap *heap, Ref node, Ref value) {
    heap_write_ref(heap, node, offsetof(ListNode, value), label(FIELD_NODE_VALUE), value);
}

NodePlace list_seek(Heap *heap, Ref list, uint64_t number, ListEnd from) {
    NodePlace place = list_end(heap, list, from);
    const uint64_t start = place.number;
    uint64_t hops = 0;
    for (; place.number != number; hops++)
        place = links_beside(heap, place, list_other_end(from));
    HEAP_STEP(heap, hops == 0 ? "list.at_end" : "list.walk", list, ARG_PLACE(place),
              ARG_INT("walked_from", start), ARG_INT("hops", hops),
              ARG_TERM("end", links_end_term(from)));
    return place;
}

NodePlace list_insert(Heap *heap, Ref list, NodePlace anchor, ListEnd side, Ref value) {
    const Ref node = heap_alloc(heap, BLOCK_LIST_NODE, sizeof(ListNode));
    set_value(heap, node, value);
    const NodePlace place = links_insert(heap, list, anchor, side, node);
    set_length(heap, list, list_length(heap, list) + 1);

    char digits[INT64_DIGITS];
    HEAP_STEP(heap, "list.link", list, ARG_PLACE(place), ARG_INT("size", sizeof(ListNode)),
              ARG_DATA("value", string_bytes(heap, value, digits)));
    return place;
}

void list_replace(Heap *heap, Ref list, NodePlace place, Ref value) {
    string_release(heap, list_value(heap, place.node));
    set_value(heap, place.node, value);

    char digits[INT64_DIGITS];
    HEAP_STEP(heap, "list.replace", list, ARG_PLACE(place),
              ARG_DATA("value", string_bytes(heap, value, digits)));
}

static void remove_node(Heap *heap, Ref list, Ref node) {
    links_remove(heap, list, node);
    free_node(heap, node);
    set_length(heap, list, list_length(heap, list) - 1);
}

void list_delete(Heap *heap, Ref list, NodePlace place) {
    const NodePlace survivor = links_survivor(heap, place);
    remove_node(heap, list, place.node);
    HEAP_STEP(heap, "list.unlink", list, ARG_PLACE(survivor), ARG_GONE(place.number, 1));
}

void list_trim(Heap *heap, Ref list, ListEnd end, uint64_t count) {
    if (count == 0)
        return;
    for (uint64_t i = 0; i < count; i++)
        remove_node(heap, list, list_end(heap, list, end).node);
    const NodePlace edge = list_end(heap, list, end);
    HEAP_STEP(heap, "list.trim", list, ARG_PLACE(edge), ARG_TERM("end", links_end_term(end)),
              ARG_GONE(end == LIST_HEAD ? 0 : list_length(heap, list), count));
}
