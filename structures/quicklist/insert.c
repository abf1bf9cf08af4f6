/* Inserting beside an entry: the one change that splits and merges nodes. */
#include "structures/packed/packed.h"
#include "structures/quicklist/node.h"

/* Merges the node with the next one if they fit together. Returns the node that then holds the
 * entries of `first`. */
static NodePlace merge_with_next(Heap *heap, Ref list, NodePlace first) {
    if (first.node == REF_NULL)
        return first;
    const NodePlace second = links_beside(heap, first, LIST_TAIL);
    if (!nodes_can_merge(heap, list, first.node, second.node))
        return first;
    HEAP_STEP(heap, "quicklist.can_merge", list, ARG_PLACE(first),
              ARG_INT("through", second.number),
              ARG_INT("count", node_count(heap, first.node) + node_count(heap, second.node)));

    const Ref packed = quicklist_packed(heap, first.node);
    heap_hush(heap);
    const bool first_kept =
        packed_merge(heap, packed, quicklist_packed(heap, second.node)) == packed;
    heap_unhush(heap);
    const NodePlace merged = {first_kept ? first.node : second.node, first.number};
    node_remove(heap, list, first_kept ? second.node : first.node);
    node_recount(heap, list, merged.node);
    HEAP_STEP(heap, "quicklist.merge", list, ARG_PLACE(merged), ARG_PACKING(heap),
              ARG_INT("count", node_count(heap, merged.node)),
              ARG_INT("size", node_size(heap, merged.node)));
    return merged;
}

/* Tries the two nodes on each side with each other, then the centre with each of its neighbours. */
static void merge_around(Heap *heap, Ref list, NodePlace centre) {
    NodePlace previous = links_beside(heap, centre, LIST_HEAD);
    if (previous.node != REF_NULL) {
        const NodePlace earlier = links_beside(heap, previous, LIST_HEAD);
        if (nodes_can_merge(heap, list, earlier.node, previous.node)) {
            previous = merge_with_next(heap, list, earlier);
            centre.number--;
        }
    }
    merge_with_next(heap, list, links_beside(heap, centre, LIST_TAIL));
    if (nodes_can_merge(heap, list, previous.node, centre.node))
        centre = merge_with_next(heap, list, previous);
    merge_with_next(heap, list, centre);
}

/* Of the entries of a node, keeps those before `cut`, or those from `cut` on. */
static void keep_part(Heap *heap, Ref list, Ref node, uint32_t cut, ListEnd part) {
    const Ref packed = quicklist_packed(heap, node);
    const uint32_t dropped = part == LIST_HEAD ? node_count(heap, node) - cut : cut;
    if (dropped > 0)
        packed_delete_range(heap, packed, part == LIST_HEAD ? cut : 0, dropped);
    node_recount(heap, list, node);
}

/* Moves the entries on one side of `place` to a new node. As in Redis, that is done by copying the
 * whole ziplist and cutting down both. */
static NodePlace split(Heap *heap, Ref list, QuickPlace place, ListEnd side, Bytes value) {
    const Ref node = place.in.node;
    const uint32_t cut = place.entry + (side == LIST_TAIL);
    heap_hush(heap);
    const Ref copy = packed_copy(heap, packed_view(heap, quicklist_packed(heap, node)));
    const NodePlace added = node_add(heap, list, place.in, side, copy);
    keep_part(heap, list, node, cut, list_other_end(side));
    keep_part(heap, list, added.node, cut, side);
    heap_unhush(heap);

    const uint32_t moved = node_count(heap, added.node);
    HEAP_STEP(heap, moved > 0 ? "quicklist.split" : "quicklist.split_at_edge", list,
              ARG_PLACE(added), ARG_INT("old", place.in.number), ARG_INT("moved", moved),
              ARG_INT("kept", node_count(heap, node)), ARG_DATA("incoming", value),
              ARG_PACKING(heap));
    return added;
}

/* Whether Redis sees that the new entry would stand between two nodes, and so splits neither.
 * Before Redis 7 it sees that only in front of a node that is not the first. */
static bool spares_node(const Heap *heap, QuickPlace place, ListEnd side) {
    const bool at_edge = quicklist_beside(heap, place, side).in.node != place.in.node;
    return at_edge && (heap->host.traits->quicklist_spares_edges ||
                       (side == LIST_HEAD && place.in.number > 0));
}

static void insert_into_full(Heap *heap, Ref list, QuickPlace place, ListEnd side, Bytes value) {
    node_tell_full(heap, list, place.in, value);
    const bool splits = !spares_node(heap, place, side);
    NodePlace target = links_beside(heap, place.in, side);
    if (splits)
        target = split(heap, list, place, side, value);
    else if (node_has_room(heap, list, target.node, value.length))
        HEAP_STEP(heap, "quicklist.spill", list, ARG_PLACE(target), ARG_DATA("incoming", value));
    else
        target = node_open(heap, list, place.in, side, value);

    node_push(heap, list, target.node, list_other_end(side), value);
    quicklist_tell_totals(heap, list, target);
    if (splits)
        merge_around(heap, list, links_beside(heap, target, list_other_end(side)));
}

void quicklist_insert(Heap *heap, Ref list, QuickPlace place, ListEnd side, Bytes value) {
    if (!node_has_room(heap, list, place.in.node, value.length)) {
        insert_into_full(heap, list, place, side, value);
        return;
    }
    const Ref packed = quicklist_packed(heap, place.in.node);
    packed_insert(heap, packed, side == LIST_HEAD ? place.at : packed_next(heap, packed, place.at),
                  value);
    node_recount(heap, list, place.in.node);
    quicklist_tell_totals(heap, list, place.in);
}
