/* One element of a list value, in any encoding. */
#pragma once

#include "lab/types/list_type.h"
#include "structures/quicklist/quicklist.h"

/* Any change to the list but list_cursor_delete makes it stale. */
typedef struct {
    Ref list;         /* the ziplist, the linked list or the quicklist */
    QuickPlace place; /* a ziplist uses only `at`, and a linked list only `in` */
    uint64_t index;
} ListCursor;

/* ---- With no steps ---- */

ListCursor list_cursor_at_end(const Heap *heap, Ref object, ListEnd end);
/* False once it has gone past either end. */
bool list_cursor_is_valid(const ListCursor *cursor);
void list_cursor_move(const Heap *heap, ListCursor *cursor, ListEnd towards);
void list_cursor_read(const Heap *heap, const ListCursor *cursor, Member *member);

/* ---- Told as steps ---- */

/* The element at `index`, which must exist. A negative index counts from the tail. */
ListCursor list_cursor_seek(Heap *heap, Ref object, int64_t index);
/* Moves on until it stands on `value`, comparing at most `most` elements, the present one first. */
bool list_cursor_find(Heap *heap, ListCursor *cursor, ListEnd towards, Bytes value, uint64_t most);
/* Tells that a command read the elements between two cursors, and those two. */
void list_cursor_tell_read(Heap *heap, const ListCursor *first, const ListCursor *last);

/* Neither converts: see list_type_admit_value. `value` is a command's argument. */
void list_cursor_insert(Heap *heap, const ListCursor *cursor, ListEnd side, Bytes value);
void list_cursor_replace(Heap *heap, const ListCursor *cursor, Bytes value);
/* Leaves the cursor on the element that stood beside the deleted one. */
void list_cursor_delete(Heap *heap, ListCursor *cursor, ListEnd towards);
