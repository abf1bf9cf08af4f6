/* A list value in any of its encodings: a quicklist; or, before quicklists, a ziplist that turns
 * into a linked list. `object` is always the value's redisObject. list_cursor.h has the work on
 * single elements. */
#pragma once

#include "lab/types/member.h"
#include "structures/format/list.h"

/* ---- With no steps ---- */

/* An empty list's object. */
Ref list_type_new(Heap *heap);
/* The same, with `fill` in place of the setting list-max-ziplist-size. */
Ref list_type_new_with_fill(Heap *heap, int64_t fill);
/* Frees the structure that the object points to, with all its elements, but not the object. */
void list_type_free(Heap *heap, Ref object);
/* A new object for a copy of the list. */
Ref list_type_copy(Heap *heap, Ref object);
uint64_t list_type_length(const Heap *heap, Ref object);
/* Visits the elements from the head until `visit` returns false. */
void list_type_each(const Heap *heap, Ref object, bool (*visit)(void *user, Bytes value),
                    void *user);

/* ---- Told as steps. A push converts first, if it would take a ziplist past a limit. ---- */

/* For a value that is no argument of a command, such as one from a file. */
void list_type_push(Heap *heap, Ref object, ListEnd end, Bytes value);
/* `member` must not point into the list. */
void list_type_push_member(Heap *heap, Ref object, ListEnd end, const Member *member);
/* Pushes a command's arguments in order. A few are told one by one, and many in batches. */
void list_type_push_all(Heap *heap, Ref object, ListEnd end, const Bytes *values, size_t count);
/* Deletes `count` elements from one end. The list must have that many. */
void list_type_trim(Heap *heap, Ref object, ListEnd end, uint64_t count);

/* Converts a ziplist that may not hold a value as long as this. */
void list_type_admit_value(Heap *heap, Ref object, Bytes value);
/* Converts a ziplist that may not hold `count` entries. */
void list_type_admit_count(Heap *heap, Ref object, uint64_t count);

/* ---- Loading ---- */

/* The list of a file that stores it as one valid ziplist, which this takes over. Without quicklists
 * it stays as it is, unless it has too many entries; otherwise its entries are pushed singly. */
Ref list_type_from_ziplist(Heap *heap, Ref ziplist);
/* Appends a stored quicklist node: a valid ziplist or listpack, which this takes over. It becomes a
 * node as it is, or is repacked if this version packs the other way. Without quicklists its entries
 * are pushed. An empty one is dropped. */
void list_type_adopt_node(Heap *heap, Ref object, Ref packed);
