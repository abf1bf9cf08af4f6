#include "structures/quicklist/node.h"

#include "structures/packed/packed.h"

/* Merging saves one ziplist's header and end mark. Redis 7 kept the figure for listpacks. */
enum { MERGE_SAVING = 11 };

static const Quicklist *header(const Heap *heap, Ref list) {
    return heap_at(heap, list);
}

uint32_t node_count(const Heap *heap, Ref node) {
    const uint8_t *bytes = heap_at(heap, node);
    return (uint32_t)load_le(bytes + quick_node_layout(heap->host.traits).count_at, 2);
}

uint64_t node_size(const Heap *heap, Ref node) {
    const QuickNodeLayout layout = quick_node_layout(heap->host.traits);
    const uint8_t *bytes = heap_at(heap, node);
    return load_le(bytes + layout.size_at, layout.size_width);
}

NodePlace node_at_end(const Heap *heap, Ref list, ListEnd end) {
    return links_end(heap, list, header(heap, list)->len, end);
}

/* ---- Limits ---- */

/* What Redis guesses that an entry takes besides its data. It never asks whether the value is an
 * integer, and judges the prevlen by the entry's own length. */
static uint64_t guessed_overhead(const Traits *traits, size_t length) {
    if (traits->quicklist_plain_nodes)
        return 8;
    const uint64_t prevlen = length < 254 ? 1 : 5;
    const uint64_t encoding = length < 64 ? 1 : length < 16384 ? 2 : 5;
    return prevlen + encoding;
}

static uint64_t guessed_size(const Heap *heap, Ref node, size_t length) {
    return node_size(heap, node) + length + guessed_overhead(heap->host.traits, length);
}

static bool within_limits(int fill, uint64_t count, uint64_t size) {
    if (size > quicklist_byte_limit(fill))
        return false;
    return quicklist_limits_bytes(fill) || (int64_t)count <= fill;
}

bool node_has_room(const Heap *heap, Ref list, Ref node, size_t length) {
    return node != REF_NULL && within_limits(header(heap, list)->fill, node_count(heap, node) + 1,
                                             guessed_size(heap, node, length));
}

bool nodes_can_merge(const Heap *heap, Ref list, Ref first, Ref second) {
    return first != REF_NULL && second != REF_NULL &&
           within_limits(header(heap, list)->fill,
                         node_count(heap, first) + node_count(heap, second),
                         node_size(heap, first) + node_size(heap, second) - MERGE_SAVING);
}

void node_tell_full(Heap *heap, Ref list, NodePlace place, Bytes value) {
    const int fill = header(heap, list)->fill;
    const uint64_t guess = guessed_size(heap, place.node, value.length);
    const char *name = "quicklist.full_count";
    if (guess > quicklist_byte_limit(fill))
        name = quicklist_limits_bytes(fill) ? "quicklist.full_size" : "quicklist.full_safety";
    HEAP_STEP(heap, name, list, ARG_PLACE(place), ARG_DATA("incoming", value),
              ARG_INT("fill", fill), ARG_INT("count", node_count(heap, place.node)),
              ARG_INT("size", node_size(heap, place.node)), ARG_INT("length", value.length),
              ARG_INT("overhead", guessed_overhead(heap->host.traits, value.length)),
              ARG_INT("guess", guess), ARG_INT("limit", quicklist_byte_limit(fill)));
}

/* ---- Changing ---- */

static void set_count(Heap *heap, Ref list, uint64_t count) {
    heap_write_int(heap, list, offsetof(Quicklist, count), label(FIELD_QUICKLIST_COUNT),
                   sizeof count, count);
}

static void set_len(Heap *heap, Ref list, uint64_t len) {
    heap_write_int(heap, list, offsetof(Quicklist, len), label(FIELD_LIST_LEN), sizeof len, len);
}

void node_recount(Heap *heap, Ref list, Ref node) {
    const QuickNodeLayout layout = quick_node_layout(heap->host.traits);
    const Ref packed = quicklist_packed(heap, node);
    const uint64_t count = packed_count(heap, packed), old_count = node_count(heap, node);
    heap_write_int(heap, node, layout.size_at, label(FIELD_NODE_SIZE), layout.size_width,
                   heap_size(heap, packed));
    if (count == old_count)
        return;
    heap_write_int(heap, node, layout.count_at, label(FIELD_NODE_COUNT), 2, count);
    set_count(heap, list, header(heap, list)->count + count - old_count);
}

NodePlace node_add(Heap *heap, Ref list, NodePlace anchor, ListEnd side, Ref packed) {
    const QuickNodeLayout layout = quick_node_layout(heap->host.traits);
    const Ref node = heap_alloc(heap, BLOCK_QUICKLIST_NODE, layout.node_size);
    heap_write_ref(heap, node, offsetof(QuickNode, packed), label(FIELD_NODE_PACKED), packed);
    heap_write_int(heap, node, layout.flags_at, label(FIELD_NODE_FLAGS), 2, QUICK_NODE_FLAGS);
    node_recount(heap, list, node);
    set_len(heap, list, header(heap, list)->len + 1);
    return links_insert(heap, list, anchor, side, node);
}

NodePlace node_open(Heap *heap, Ref list, NodePlace anchor, ListEnd side, Bytes value) {
    const Ref packed = packed_new(heap);
    const NodePlace place = node_add(heap, list, anchor, side, packed);
    HEAP_STEP(heap, anchor.node == REF_NULL ? "quicklist.first_node" : "quicklist.new_node", list,
              ARG_PLACE(place), ARG_INT("node_size", heap_size(heap, place.node)),
              ARG_INT("size", heap_size(heap, packed)), ARG_DATA("incoming", value),
              ARG_PACKING(heap));
    return place;
}

void node_push(Heap *heap, Ref list, Ref node, ListEnd end, Bytes value) {
    packed_push(heap, quicklist_packed(heap, node), end == LIST_HEAD ? PACKED_HEAD : PACKED_TAIL,
                value);
    node_recount(heap, list, node);
}

void node_remove(Heap *heap, Ref list, Ref node) {
    links_remove(heap, list, node);
    set_count(heap, list, header(heap, list)->count - node_count(heap, node));
    set_len(heap, list, header(heap, list)->len - 1);
    heap_free(heap, node);
}
