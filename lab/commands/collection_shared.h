/* What the commands of hashes, sets and sorted sets share. */
#pragma once

#include "lab/engine/call.h"
#include "lab/types/algebra.h"

/* The member and, with `paired`, its value or score. */
void reply_element(Call *call, ObjectType type, const Element *element, bool paired);
/* An array of the next `count` elements of a walk. */
void reply_walk(Call *call, Walk walk, uint64_t count, bool paired);
/* Whether the reply that began at `mark` may go on by `bytes`. If not, the error replaces it. */
bool reply_has_room(Call *call, size_t mark, uint64_t bytes);

/* A conversion takes memory out of all proportion to the arguments that cause it. If those from
 * argv[first] on could convert `object`, and that would not fit, replies with the OOM error. */
bool reserve_conversion(Call *call, Ref object, size_t first);

/* HLEN, SCARD and ZCARD. */
void run_length(Call *call, ObjectType type);
/* HDEL, SREM and ZREM. */
void run_remove(Call *call, ObjectType type, bool (*remove)(Heap *heap, Ref object, Bytes member));
/* Deletes the key if its value has no element left, and says whether it did. */
bool delete_if_emptied(Call *call, Bytes key, Ref object);

/* ---- Results of operations on several keys ---- */

/* Reads the `numkeys` of the commands that came with 7.0. */
bool arg_key_count(Call *call, size_t index, int64_t *count);

/* A value being built: in the data if it is to be stored, and otherwise out of sight. */
typedef struct {
    Call *call;
    Heap *heap;
    Ref object;
    bool failed; /* the memory limit was reached, and the error is the reply */
} Outcome;

/* A stored one is meant for the key argv[1]. */
Outcome outcome_begin(Call *call, bool stored, Ref (*create)(Heap *heap, ObjectType type),
                      ObjectType type);
/* Asks before each member is added. Returns it as this outcome's heap can store it, in `*copy`. */
bool outcome_admits(Outcome *outcome, const Member *member, Member *copy);
/* Stores it and replies with its length, or else replies with its elements and drops it. */
void outcome_finish(Outcome *outcome, bool paired);

/* Counts an intersection, up to `limit` unless that is 0, and replies with the count. */
void reply_intersection_size(Call *call, Algebra algebra, uint64_t limit);
/* Tells what an operation read, and how many members it found. */
void tell_algebra(Call *call, const char *step, const Algebra *algebra, uint64_t count);
