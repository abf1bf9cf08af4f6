/* The quicklist: a doubly linked list whose nodes are ziplists (listpacks from Redis 7). */
#pragma once

#include "structures/format/quicklist.h"
#include "structures/heap/heap.h"

/* Neither takes a step. `fill` is the setting list-max-ziplist-size. */
Ref quicklist_new(Heap *heap, int64_t fill);
void quicklist_free(Heap *heap, Ref list);

uint64_t quicklist_count(const Heap *heap, Ref list);
void quicklist_push(Heap *heap, Ref list, ListEnd end, Bytes value);
/* Makes a whole ziplist or listpack the last node, whatever its size. */
void quicklist_adopt(Heap *heap, Ref list, Ref packed);
