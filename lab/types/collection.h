/* What hashes, sets and sorted sets have in common. Each starts in a compact encoding, and past a
 * limit is converted to one built on a dict. `object` is always the value's redisObject. */
#pragma once

#include "lab/types/member.h"
#include "structures/dict/dict.h"
#include "structures/format/object.h"

/* The most that a compact encoding may hold. */
typedef struct {
    uint64_t entries;
    uint64_t value; /* the bytes of one string; of no use to sets */
} CompactLimits;

/* ---- Making and freeing. These take no steps. ---- */

/* An empty value of `type`: a hash, a set or a sorted set. */
Ref collection_new_compact(Heap *heap, ObjectType type);
/* The same in the large encoding. Its dict has no buckets: dict_expand can presize it. */
Ref collection_new_large(Heap *heap, ObjectType type);
/* The value held in `compact`, a valid intset, ziplist or listpack, which this takes over. */
Ref collection_adopt(Heap *heap, ObjectType type, Ref compact);
/* A copy, built as COPY builds it. */
Ref collection_copy(Heap *heap, Ref object);
/* Frees the structure that the object points to, with all its elements, but not the object. */
void collection_free(Heap *heap, Ref object);

/* ---- Reading. These take no steps. ---- */

bool collection_is_compact(const Heap *heap, Ref object);
/* The dict of a value in its large encoding. */
Ref collection_dict(const Heap *heap, Ref object);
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

/* The element in an entry of the value's dict. */
void collection_read_entry(const Heap *heap, Ref object, Ref entry, Element *element);
/* The element at `index` of a compact value. */
void collection_read_index(const Heap *heap, Ref object, uint64_t index, Element *element);

/* ---- Told as steps ---- */

/* Any element of a value that is not empty. */
void collection_random(Heap *heap, Ref object, Element *element);
/* Tells, in one step, that a command reads every element. */
void collection_tell_walk(Heap *heap, Ref object);
