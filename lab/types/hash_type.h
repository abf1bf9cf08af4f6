/* A hash: fields and values by turns in a ziplist or listpack, or else a dict.
 * collection.h makes, measures, walks and frees it. */
#pragma once

#include "lab/types/collection.h"

bool hash_type_get(Heap *heap, Ref object, Bytes field, Member *value);
/* Converts a compact hash if one of these strings is too long for it. Commands ask before they set
 * the first field. */
void hash_type_check_lengths(Heap *heap, Ref object, const Bytes *strings, size_t count);
/* Converts afterwards if there are too many fields. Returns whether the field is new. */
bool hash_type_set(Heap *heap, Ref object, const Member *field, const Member *value);
bool hash_type_delete(Heap *heap, Ref object, Bytes field);

/* Adds a field as a loader does, heeding no limit: one push on a compact hash, which is not
 * searched, or one add to the dict. Returns false if the dict has the field already. */
bool hash_type_append(Heap *heap, Ref object, const Member *field, const Member *value);
