/* A list value in any of its encodings: a quicklist; or, before quicklists, a ziplist that turns
 * into a linked list. `object` is always the value's redisObject. */
#pragma once

#include "structures/format/list.h"
#include "structures/heap/heap.h"

/* The settings that bear on lists. */
typedef struct {
    int64_t fill;         /* list-max-ziplist-size, for quicklists */
    uint64_t max_entries; /* list-max-ziplist-entries, before quicklists */
    uint64_t max_value;   /* list-max-ziplist-value, likewise */
} ListLimits;

/* An empty list's object. Takes no step. */
Ref list_type_new(Heap *heap, const ListLimits *limits);
/* Frees the structure that the object points to, with all its elements, but not the object. */
void list_type_free(Heap *heap, Ref object);

uint64_t list_type_length(const Heap *heap, Ref object);
/* Converts first, if the element would take a ziplist past a limit. */
void list_type_push(Heap *heap, const ListLimits *limits, Ref object, ListEnd end, Bytes value);
/* Visits the elements from the head until `visit` returns false. Takes no step. */
void list_type_each(const Heap *heap, Ref object, bool (*visit)(void *user, Bytes value),
                    void *user);

/* ---- Loading ---- */

/* The list of a file that stores it as one valid ziplist, which this takes over. Without quicklists
 * it stays as it is, unless it has too many entries; otherwise its entries are pushed one by one.
 */
Ref list_type_from_ziplist(Heap *heap, const ListLimits *limits, Ref ziplist);
/* Appends a stored quicklist node: a valid ziplist or listpack, which this takes over. It becomes a
 * node as it is, or is repacked if this version packs the other way. Without quicklists its entries
 * are pushed. An empty one is dropped. */
void list_type_adopt_node(Heap *heap, const ListLimits *limits, Ref object, Ref packed);
