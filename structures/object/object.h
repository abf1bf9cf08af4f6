/* redisObject: the 16 bytes that say what a value is and how it is stored.
 *
 * A string takes the cheapest of four forms. These are Redis 5.0's bytes:
 *
 *   "7"       no allocation: the objects for 0 to 9999 exist already, and are shared
 *   "12345"   10  00 00 00  01 00 00 00  39 30 00 00 00 00 00 00              int: in `ptr` itself
 *   "hi"      80  00 00 00  01 00 00 00  [ptr] 02 02 01 68 69 00              embstr: one block
 *   45 bytes  00  00 00 00  01 00 00 00  [ptr] -> an sds in a second block    raw
 *             type and encoding, lru, refcount
 *
 * Only object_explain makes a step. */
#pragma once

#include "structures/format/object.h"
#include "structures/heap/heap.h"

/* An object for a structure that exists already, or for REF_NULL until object_set. */
Ref object_new(Heap *heap, ObjectType type, Encoding encoding, Ref structure);
/* Points the object at another structure, as at the end of a conversion. Frees nothing. */
void object_set(Heap *heap, Ref object, Encoding encoding, Ref structure);

static inline ObjectType object_type(const Heap *heap, Ref object) {
    return ref_is_shared(object) ? TYPE_STRING : robj_type(heap_at(heap, object));
}

static inline Encoding object_encoding(const Heap *heap, Ref object) {
    return ref_is_shared(object) ? ENCODING_INT : robj_encoding(heap_at(heap, object));
}

/* The structure or sds of an object that is no int. */
static inline Ref object_ptr(const Heap *heap, Ref object) {
    return ((const RedisObject *)heap_at(heap, object))->ptr;
}

/* The number in an object that is an int. */
static inline int64_t object_int(const Heap *heap, Ref object) {
    return ref_is_shared(object) ? ref_offset(object) : (int64_t)object_ptr(heap, object);
}

static inline int32_t object_refcount(const Heap *heap, Ref object) {
    return ref_is_shared(object) ? INT32_MAX
                                 : ((const RedisObject *)heap_at(heap, object))->refcount;
}

/* Notes in `lru` that the object is used now. Writes only if the clock's second has changed. */
void object_touch(Heap *heap, Ref object);
uint32_t object_lru(const Heap *heap, Ref object);
uint32_t object_idle_seconds(const Heap *heap, Ref object);

/* ---- Strings ---- */

/* Text that stays text: an embstr if it is short enough, otherwise raw. */
Ref object_new_text(Heap *heap, Bytes text);
/* With `text.data` NULL, that many zeros. */
Ref object_new_raw(Heap *heap, Bytes text);
/* A shared integer where there is one, otherwise an int. */
Ref object_new_int(Heap *heap, int64_t number);
/* The cheapest of the four forms, as a command makes of its argument. */
Ref object_new_string(Heap *heap, Bytes text);
/* One step that says which form a string has, and why. */
void object_explain(Heap *heap, Ref object);
/* Changes the number in an int that is not shared. */
void object_set_int(Heap *heap, Ref object, int64_t number);

/* ---- Either form of a string: an sds, or a string object of any encoding ---- */

/* An int is printed into `digits`. */
Bytes string_bytes(const Heap *heap, Ref string, char digits[INT64_DIGITS]);
/* Counts one more owner of an object, and returns it. An sds has one owner, and is not changed. */
Ref string_retain(Heap *heap, Ref string);
/* Counts one owner less, if others remain. Returns false, changing nothing, for the last. */
bool object_drop_owner(Heap *heap, Ref object);
/* Frees an sds; frees an object when its last owner lets go. */
void string_release(Heap *heap, Ref string);
/* A member, field or value of a large collection: an sds, or where `members_are_objects` an
 * object in its cheapest form. */
Ref member_new(Heap *heap, Bytes text);
