/* The quicklist: a doubly linked list whose nodes each hold a ziplist (from Redis 7, a listpack).
 *
 *   quicklist  | head 8 | tail 8 | count 8 | len 8 | fill 2 | compress 2 | padding 4 |
 *   node       | prev 8 | next 8 | ziplist 8 | sz 4 | count 2 | flags 2 |    from Redis 7, sz has 8
 *
 * A linked list spends two pointers and an object on every element, and one long ziplist moves all
 * its bytes on every change. A quicklist pays for pointers once for each node, and `fill` bounds
 * what a change can move. With a fill of 3, after pushing a, b, c and d at the tail:
 *
 *   [a b c] <-> [d]                count 4, len 2
 *
 * Inserting x after a finds the first node full. It is split after a, and x joins the second half.
 * Then neighbours that fit together are merged, which here none do:
 *
 *   [a] <-> [x b c] <-> [d]        count 5, len 3
 *
 * Nodes merge at no other time: deleting frees a node only when it is empty. Nodes are never
 * compressed here, and Redis 7's plain nodes, for elements of 1 GiB, lie past the lab's limits. */
#pragma once

#include "structures/format/quicklist.h"
#include "structures/list/links.h"

/* One entry. Any change but quicklist_delete's own makes it stale. */
typedef struct {
    NodePlace in;   /* in.node is REF_NULL past either end */
    size_t at;      /* its offset in the node's ziplist */
    uint32_t entry; /* how many entries of the node stand before it */
} QuickPlace;

/* ---- With no steps ---- */

/* `fill` is the setting list-max-ziplist-size. */
Ref quicklist_new(Heap *heap, int64_t fill);
void quicklist_free(Heap *heap, Ref list);
/* A copy with the same fill and the same nodes. */
Ref quicklist_copy(Heap *heap, Ref list);
/* Makes a whole ziplist or listpack of 1 to 65,535 entries the last node, whatever its size. */
void quicklist_adopt(Heap *heap, Ref list, Ref packed);

uint64_t quicklist_count(const Heap *heap, Ref list);
uint64_t quicklist_nodes(const Heap *heap, Ref list);
Ref quicklist_packed(const Heap *heap, Ref node);
QuickPlace quicklist_end(const Heap *heap, Ref list, ListEnd end);
QuickPlace quicklist_beside(const Heap *heap, QuickPlace place, ListEnd side);
/* Whether a push of `length` bytes would go into the node that is at that end now. */
bool quicklist_has_room(const Heap *heap, Ref list, ListEnd end, size_t length);

/* ---- Told as steps ---- */

/* The entry at `index`, which must exist. A negative index counts from the tail. */
QuickPlace quicklist_seek(Heap *heap, Ref list, int64_t index);

/* Its last writes, to the node's totals, are left for the next step: see quicklist_tell_totals. */
void quicklist_push(Heap *heap, Ref list, ListEnd end, Bytes value);
void quicklist_tell_totals(Heap *heap, Ref list, NodePlace place);

void quicklist_insert(Heap *heap, Ref list, QuickPlace place, ListEnd side, Bytes value);
/* Never splits the node, however large it becomes. */
void quicklist_replace(Heap *heap, Ref list, QuickPlace place, Bytes value);
/* Returns the entry that stood beside the deleted one, on that side. */
QuickPlace quicklist_delete(Heap *heap, Ref list, QuickPlace place, ListEnd side);
/* Deletes `count` entries from one end. The list must have that many. */
void quicklist_trim(Heap *heap, Ref list, ListEnd end, uint64_t count);
