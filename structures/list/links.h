/* The pointer work that a linked list and a quicklist share: both start with `head` and `tail`, and
 * their nodes with `prev` and `next`. None of it makes a step. */
#pragma once

#include "structures/format/list.h"
#include "structures/heap/heap.h"

/* A node, and how many nodes stand before it. Redis keeps no such number: it is for the story. */
typedef struct {
    Ref node; /* REF_NULL past either end */
    uint64_t number;
} NodePlace;

/* The node at one end of a list of `length` nodes. */
NodePlace links_end(const Heap *heap, Ref list, uint64_t length, ListEnd end);
NodePlace links_beside(const Heap *heap, NodePlace place, ListEnd side);

/* Links `node` beside `anchor`, which has no node only if the list is empty. Returns its place. */
NodePlace links_insert(Heap *heap, Ref list, NodePlace anchor, ListEnd side, Ref node);
/* Makes the node's neighbours point at each other. The node itself is not changed. */
void links_remove(Heap *heap, Ref list, Ref node);
/* A neighbour of the node, with the number that it will have once the node is removed. */
NodePlace links_survivor(const Heap *heap, NodePlace place);

/* The message that names an end, for ARG_TERM. */
static inline const char *links_end_term(ListEnd end) {
    return end == LIST_HEAD ? "list.head" : "list.tail";
}

/* The arguments of a step that tell a scene where to look. */
#define ARG_PLACE(place) ARG_INT("node", (place).node), ARG_INT("number", (place).number)
/* And those that tell it of `count` nodes that were freed, which stood before node `number`. */
#define ARG_GONE(number, count) ARG_INT("gone_at", number), ARG_INT("gone", count)
