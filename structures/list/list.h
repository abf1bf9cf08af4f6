/* The doubly linked list, which holds a long list before Redis 3.2.
 *
 *   list  | head 8 | tail 8 | dup 8 | free 8 | match 8 | len 8 |
 *   node  | prev 8 | next 8 | value 8 |
 *
 * After pushing "a" and "b" at the tail:
 *
 *   NULL <- node <-> node -> NULL      head is the first node, tail the second, len is 2
 *            |        |
 *           "a"      "b"
 *
 * No change moves any other element, but each element costs a node and a string object.
 * A node owns one reference to its value. */
#pragma once

#include "structures/list/links.h"

/* ---- With no steps ---- */

Ref list_new(Heap *heap);
void list_free(Heap *heap, Ref list);
uint64_t list_length(const Heap *heap, Ref list);
NodePlace list_end(const Heap *heap, Ref list, ListEnd end);
Ref list_value(const Heap *heap, Ref node);

/* ---- Told as steps ---- */

/* Walks to the node `number`, which must exist, from that end. */
NodePlace list_seek(Heap *heap, Ref list, uint64_t number, ListEnd from);
/* Adds a node for `value` beside `anchor`, which has no node only if the list is empty. */
NodePlace list_insert(Heap *heap, Ref list, NodePlace anchor, ListEnd side, Ref value);
void list_replace(Heap *heap, Ref list, NodePlace place, Ref value);
void list_delete(Heap *heap, Ref list, NodePlace place);
/* Deletes `count` nodes from one end, in one step. The list must have that many. */
void list_trim(Heap *heap, Ref list, ListEnd end, uint64_t count);
