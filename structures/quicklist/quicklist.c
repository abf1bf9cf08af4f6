/* Making, reading, pushing and deleting. Inserting in the middle is in insert.c. */
#include "structures/packed/packed.h"
#include "structures/quicklist/node.h"

Ref quicklist_new(Heap *heap, int64_t fill) {
    /* Redis 5 caps the fill at 32,768, which its 16 signed bits then read as negative. */
    const int64_t most = heap->host.traits->quicklist_bookmarks ? INT16_MAX : INT16_MAX + 1;
    const int64_t kept = fill < -5 ? -5 : fill > most ? most : fill;
    const Ref list = heap_alloc(heap, BLOCK_QUICKLIST, sizeof(Quicklist));
    heap_write_int(heap, list, offsetof(Quicklist, fill), label(FIELD_QUICKLIST_FILL), 2,
                   (uint64_t)kept);
    return list;
}

void quicklist_free(Heap *heap, Ref list) {
    NodePlace place = node_at_end(heap, list, LIST_HEAD);
    while (place.node != REF_NULL) {
        const Ref node = place.node;
        place = links_beside(heap, place, LIST_TAIL);
        heap_free(heap, quicklist_packed(heap, node));
        heap_free(heap, node);
    }
    heap_free(heap, list);
}

void quicklist_adopt(Heap *heap, Ref list, Ref packed) {
    node_add(heap, list, node_at_end(heap, list, LIST_TAIL), LIST_TAIL, packed);
}

Ref quicklist_copy(Heap *heap, Ref list) {
    const Ref copy = quicklist_new(heap, ((const Quicklist *)heap_at(heap, list))->fill);
    for (NodePlace place = node_at_end(heap, list, LIST_HEAD); place.node != REF_NULL;
         place = links_beside(heap, place, LIST_TAIL))
        quicklist_adopt(heap, copy,
                        packed_copy(heap, packed_view(heap, quicklist_packed(heap, place.node))));
    return copy;
}

/* ---- Reading ---- */

uint64_t quicklist_count(const Heap *heap, Ref list) {
    return ((const Quicklist *)heap_at(heap, list))->count;
}

uint64_t quicklist_nodes(const Heap *heap, Ref list) {
    return ((const Quicklist *)heap_at(heap, list))->len;
}

Ref quicklist_packed(const Heap *heap, Ref node) {
    return ((const QuickNode *)heap_at(heap, node))->packed;
}

static QuickPlace edge_of_node(const Heap *heap, NodePlace in, ListEnd end) {
    if (in.node == REF_NULL)
        return (QuickPlace){.in = in};
    const Ref packed = quicklist_packed(heap, in.node);
    if (end == LIST_HEAD)
        return (QuickPlace){in, packed_first(heap, packed), 0};
    return (QuickPlace){in, packed_last(heap, packed), node_count(heap, in.node) - 1};
}

QuickPlace quicklist_end(const Heap *heap, Ref list, ListEnd end) {
    return edge_of_node(heap, node_at_end(heap, list, end), end);
}

QuickPlace quicklist_beside(const Heap *heap, QuickPlace place, ListEnd side) {
    const Ref packed = quicklist_packed(heap, place.in.node);
    const size_t at = side == LIST_TAIL ? packed_next(heap, packed, place.at)
                                        : packed_previous(heap, packed, place.at);
    if (at != PACKED_NONE)
        return (QuickPlace){place.in, at, side == LIST_TAIL ? place.entry + 1 : place.entry - 1};
    return edge_of_node(heap, links_beside(heap, place.in, side), list_other_end(side));
}

QuickPlace quicklist_seek(Heap *heap, Ref list, int64_t index) {
    const uint64_t count = quicklist_count(heap, list);
    ListEnd from = index < 0 ? LIST_TAIL : LIST_HEAD;
    uint64_t distance = (uint64_t)(index < 0 ? -(index + 1) : index);
    if (heap->host.traits->quicklist_seeks_nearer && distance > (count - 1) / 2) {
        from = list_other_end(from);
        distance = count - 1 - distance;
    }

    NodePlace in = node_at_end(heap, list, from);
    const uint64_t start = in.number;
    uint64_t passed = 0, hops = 0;
    for (; passed + node_count(heap, in.node) <= distance; hops++) {
        passed += node_count(heap, in.node);
        in = links_beside(heap, in, list_other_end(from));
    }
    const uint32_t entries = node_count(heap, in.node);
    const uint32_t depth = (uint32_t)(distance - passed);
    const uint32_t entry = from == LIST_HEAD ? depth : entries - 1 - depth;
    if (hops > 0)
        HEAP_STEP(heap, "quicklist.seek", list, ARG_PLACE(in), ARG_INT("entry", entry),
                  ARG_INT("index", index), ARG_INT("walked_from", start), ARG_INT("hops", hops),
                  ARG_INT("passed", passed), ARG_TERM("end", links_end_term(from)));

    /* Inside the node, the sign of the index chooses the direction in every version. */
    const int64_t inside = index < 0 ? (int64_t)entry - entries : entry;
    return (QuickPlace){in, packed_seek(heap, quicklist_packed(heap, in.node), inside), entry};
}

/* ---- Changing ---- */

bool quicklist_has_room(const Heap *heap, Ref list, ListEnd end, size_t length) {
    return node_has_room(heap, list, node_at_end(heap, list, end).node, length);
}

void quicklist_push(Heap *heap, Ref list, ListEnd end, Bytes value) {
    NodePlace in = node_at_end(heap, list, end);
    if (!node_has_room(heap, list, in.node, value.length)) {
        if (in.node != REF_NULL)
            node_tell_full(heap, list, in, value);
        in = node_open(heap, list, in, end, value);
    }
    node_push(heap, list, in.node, end, value);
}

void quicklist_tell_totals(Heap *heap, Ref list, NodePlace place) {
    HEAP_STEP(heap, "quicklist.totals", quicklist_packed(heap, place.node), ARG_PLACE(place),
              ARG_INT("count", node_count(heap, place.node)),
              ARG_INT("size", node_size(heap, place.node)),
              ARG_INT("total", quicklist_count(heap, list)));
}

void quicklist_replace(Heap *heap, Ref list, QuickPlace place, Bytes value) {
    packed_replace(heap, quicklist_packed(heap, place.in.node), place.at, value);
    node_recount(heap, list, place.in.node);
    quicklist_tell_totals(heap, list, place.in);
}

static void free_node(Heap *heap, Ref list, Ref node) {
    heap_free(heap, quicklist_packed(heap, node));
    node_remove(heap, list, node);
}

QuickPlace quicklist_delete(Heap *heap, Ref list, QuickPlace place, ListEnd side) {
    const NodePlace in = place.in;
    QuickPlace neighbour = quicklist_beside(heap, place, side);
    if (side == LIST_TAIL && neighbour.in.node == in.node)
        neighbour = place; /* it is about to slide into the gap */

    packed_delete(heap, quicklist_packed(heap, in.node), place.at, 1);
    node_recount(heap, list, in.node);
    if (node_count(heap, in.node) > 0) {
        quicklist_tell_totals(heap, list, in);
        return neighbour;
    }

    const NodePlace survivor = links_survivor(heap, in);
    free_node(heap, list, in.node);
    HEAP_STEP(heap, "quicklist.free_node", list, ARG_PLACE(survivor), ARG_GONE(in.number, 1),
              ARG_PACKING(heap));
    if (side == LIST_TAIL)
        neighbour.in.number--;
    return neighbour;
}

void quicklist_trim(Heap *heap, Ref list, ListEnd end, uint64_t count) {
    NodePlace in = node_at_end(heap, list, end);
    uint64_t left = count, freed = 0;
    for (; left > 0 && left >= node_count(heap, in.node); freed++) {
        left -= node_count(heap, in.node);
        /* Redis does not see that a range counted from the tail starts with a whole node. */
        if (left == 0 && end == LIST_TAIL) {
            heap_hush(heap);
            packed_delete_range(heap, quicklist_packed(heap, in.node), 0,
                                node_count(heap, in.node));
            heap_unhush(heap);
        }
        free_node(heap, list, in.node);
        in = node_at_end(heap, list, end);
    }
    if (freed > 0)
        HEAP_STEP(heap, "quicklist.trim", list, ARG_PLACE(in), ARG_INT("entries", count - left),
                  ARG_GONE(end == LIST_HEAD ? 0 : quicklist_nodes(heap, list), freed),
                  ARG_TERM("end", links_end_term(end)));
    if (left == 0)
        return;
    packed_delete_range(heap, quicklist_packed(heap, in.node),
                        end == LIST_HEAD ? 0 : -(int64_t)left, left);
    node_recount(heap, list, in.node);
    quicklist_tell_totals(heap, list, in);
}
