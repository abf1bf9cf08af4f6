/* A set: an intset while it holds a few integers, or else a dict with no values.
 * collection.h makes, measures, walks and frees it. */
#pragma once

#include "lab/types/collection.h"

/* An empty set in the encoding that suits its first member. Takes no step. */
Ref set_type_new_for(Heap *heap, Bytes member);

bool set_type_contains(Heap *heap, Ref object, Bytes member);
/* Converts if it has to. Returns whether the member is new. */
bool set_type_add(Heap *heap, Ref object, const Member *member);
bool set_type_remove(Heap *heap, Ref object, Bytes member);

/* Adds a member to a set that is a dict. Returns false if it is there already. */
bool set_type_append(Heap *heap, Ref object, const Member *member);
