/* What hashes, sets and sorted sets have in common. Each starts in a compact encoding, and past a
 * limit (`host.limits`) is converted to one built on a dict.
 * `object` is always the value's redisObject. */
#pragma once

#include "lab/types/member.h"
#include "structures/dict/dict.h"
#include "structures/object/object.h"

/* ---- Making and freeing. These take no steps. ---- */

/* An empty value of `type`: a hash, a set or a sorted set. */
Ref collection_new_compact(Heap *heap, ObjectType type);
/* The same in the large encoding. Its dict has no buckets: dict_expand can presize it. */
Ref collection_new_large(Heap *heap, ObjectType type);
/* The value held in `compact`, a valid intset, ziplist or listpack, which this takes over. */
Ref collection_adopt(Heap *heap, ObjectType type, Ref compact);
/* The large encoding's structure alone, for object_set. */
Ref collection_new_structure(Heap *heap, ObjectType type);
/* A copy, built as COPY builds it. */
Ref collection_copy(Heap *heap, Ref object);
/* Frees the structure that the object points to, with all its elements, but not the object. */
void collection_free(Heap *heap, Ref object);

/* ---- Reading. These take no steps. ---- */

bool collection_is_compact(const Heap *heap, Ref object);
/* The dict of a value in its large encoding. */
Ref collection_dict(const Heap *heap, Ref object);
/* The skiplist of a large sorted set. */
Ref collection_skiplist(const Heap *heap, Ref object);
uint64_t collection_length(const Heap *heap, Ref object);

typedef struct {
    Member member; /* of a hash: the field */
    Member value;  /* of a hash */
    double score;  /* of a sorted set; and 1 in a set, as ZUNION counts it */
} Element;

typedef struct {
    Ref object;
    bool backward;
    uint64_t at; /* an index, an offset or a node, by the encoding */
    DictIterator entries;
} Walk;

/* Goes through the elements as Redis does: a sorted set by score, a dict by bucket. Nothing may
 * change the value, or take a rehash step in it, meanwhile. */
Walk collection_walk(const Heap *heap, Ref object);
/* From the highest score of a sorted set. Other types are walked forwards even so. */
Walk collection_walk_backward(const Heap *heap, Ref object);
bool collection_next(const Heap *heap, Walk *walk, Element *element);

/* ---- Told as steps ---- */

/* Deletes the two entries from `at` of a compact hash or sorted set. Returns the entry after. */
size_t collection_delete_pair(Heap *heap, Ref packed, size_t at);
/* Any element of a value that is not empty. */
void collection_random(Heap *heap, Ref object, Element *element);
/* Tells, in one step, that a command reads every element. */
void collection_tell_walk(Heap *heap, Ref object);
/* Tells where the length is read from. */
void collection_tell_length(Heap *heap, Ref object);
