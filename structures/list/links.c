#include "structures/list/links.h"

NodePlace links_end(const Heap *heap, Ref list, uint64_t length, ListEnd end) {
    const Ends *ends = heap_at(heap, list);
    return end == LIST_HEAD ? (NodePlace){ends->head, 0} : (NodePlace){ends->tail, length - 1};
}

NodePlace links_beside(const Heap *heap, NodePlace place, ListEnd side) {
    const Links *links = heap_at(heap, place.node);
    return side == LIST_HEAD ? (NodePlace){links->prev, place.number - 1}
                             : (NodePlace){links->next, place.number + 1};
}

/* Makes `second` follow `first`. Where one is REF_NULL, the other becomes that end of the list. */
static void join(Heap *heap, Ref list, Ref first, Ref second) {
    if (first != REF_NULL)
        heap_write_ref(heap, first, offsetof(Links, next), label(FIELD_NODE_NEXT), second);
    else
        heap_write_ref(heap, list, offsetof(Ends, head), label(FIELD_LIST_HEAD), second);
    if (second != REF_NULL)
        heap_write_ref(heap, second, offsetof(Links, prev), label(FIELD_NODE_PREV), first);
    else
        heap_write_ref(heap, list, offsetof(Ends, tail), label(FIELD_LIST_TAIL), first);
}

NodePlace links_insert(Heap *heap, Ref list, NodePlace anchor, ListEnd side, Ref node) {
    Ref before = REF_NULL, after = REF_NULL;
    uint64_t number = 0;
    if (anchor.node != REF_NULL) {
        const Ref other = links_beside(heap, anchor, side).node;
        before = side == LIST_TAIL ? anchor.node : other;
        after = side == LIST_TAIL ? other : anchor.node;
        number = anchor.number + (side == LIST_TAIL);
    }
    join(heap, list, before, node);
    join(heap, list, node, after);
    return (NodePlace){node, number};
}

void links_remove(Heap *heap, Ref list, Ref node) {
    const Links *links = heap_at(heap, node);
    join(heap, list, links->prev, links->next);
}

NodePlace links_survivor(const Heap *heap, NodePlace place) {
    const Ref next = links_beside(heap, place, LIST_TAIL).node;
    return next != REF_NULL ? (NodePlace){next, place.number}
                            : links_beside(heap, place, LIST_HEAD);
}
