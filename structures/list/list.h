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

#include "structures/format/list.h"
#include "structures/heap/heap.h"

/* Neither takes a step. */
Ref list_new(Heap *heap);
void list_free(Heap *heap, Ref list);

uint64_t list_length(const Heap *heap, Ref list);
Ref list_value(const Heap *heap, Ref node);
/* Walks to the node at `index`: from the head, or from the tail if it is negative. REF_NULL if
 * there is none. */
Ref list_find_index(Heap *heap, Ref list, int64_t index);

/* Adds a node beside `anchor`, on the side of `side`; with REF_NULL, at that end of the list. */
Ref list_insert(Heap *heap, Ref list, Ref anchor, ListEnd side, Ref value);
void list_replace(Heap *heap, Ref list, Ref node, Ref value);
void list_delete(Heap *heap, Ref list, Ref node);
