/* The nodes of a quicklist: their totals, their limits, adding and freeing them. */
#pragma once

#include "structures/quicklist/quicklist.h"

uint32_t node_count(const Heap *heap, Ref node);
uint64_t node_size(const Heap *heap, Ref node);
NodePlace node_at_end(const Heap *heap, Ref list, ListEnd end);

/* Both are false for REF_NULL. Both judge by an estimate, as Redis does, not by the real bytes. */
bool node_has_room(const Heap *heap, Ref list, Ref node, size_t length);
bool nodes_can_merge(const Heap *heap, Ref list, Ref first, Ref second);
/* The step that says which limit keeps `value` out of the node. */
void node_tell_full(Heap *heap, Ref list, NodePlace place, Bytes value);

/* Links a node for `packed` beside `anchor`. Makes no step. */
NodePlace node_add(Heap *heap, Ref list, NodePlace anchor, ListEnd side, Ref packed);
/* The same for an empty ziplist, which `value` is about to enter, told as a step. */
NodePlace node_open(Heap *heap, Ref list, NodePlace anchor, ListEnd side, Bytes value);
/* Brings the totals of the node and of the list up to date with the node's ziplist. */
void node_recount(Heap *heap, Ref list, Ref node);
/* Pushes into the node's ziplist, whatever the limits, and recounts. */
void node_push(Heap *heap, Ref list, Ref node, ListEnd end, Bytes value);
/* Unlinks and frees the node, but not its ziplist. Makes no step. */
void node_remove(Heap *heap, Ref list, Ref node);

/* The argument of a step that names what this version's nodes hold. */
#define ARG_PACKING(heap)                                                                          \
    ARG_TERM("packing", (heap)->host.traits->packing == PACKING_ZIPLIST ? "quicklist.ziplist"      \
                                                                        : "quicklist.listpack")
