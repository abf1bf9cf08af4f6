/* One string of a hash, a set or a sorted set, on its way into or out of a structure. */
#pragma once

#include "structures/heap/heap.h"

/* Where members are objects, their size depends on how Redis came by them. */
typedef enum {
    MEMBER_ARGUMENT, /* a command's argument, encoded afterwards: an integer keeps its old block */
    MEMBER_DECODED,  /* read from a compact encoding or a file: an integer takes a bare object */
    MEMBER_VERBATIM  /* kept as text even if it is an integer */
} MemberOrigin;

/* `text` may point into `digits`, so one that was filled in by a call is not to be copied. It is
 * good until the structure that it came from changes. */
typedef struct {
    Bytes text;
    MemberOrigin origin;
    Ref stored; /* the sds or object that it was read from, if any */
    char digits[INT64_DIGITS];
} Member;

static inline Member member_of(Bytes text, MemberOrigin origin) {
    return (Member){.text = text, .origin = origin};
}

void member_from_integer(Member *member, int64_t value);
void member_from_packed(Member *member, const Heap *heap, Ref packed, size_t at);
void member_from_stored(Member *member, const Heap *heap, Ref stored);

/* What a dict or a skiplist keeps of it: an sds, or one reference to an object. Takes no step. */
Ref member_store(Heap *heap, const Member *member);
