/* The conversion of a hash, a set or a sorted set out of its compact encoding. */
#pragma once

#include "structures/heap/heap.h"

typedef enum { PAST_ENTRIES, PAST_VALUE, PAST_INTEGERS } LimitKind;

/* The limit that was crossed, for the captions. */
typedef struct {
    LimitKind kind;
    uint64_t limit;
    uint64_t actual; /* the count, or the length, that went past it */
    Bytes member;    /* the one that is too long, or no integer */
} Overflow;

/* Whether a compact value could pass a limit by taking these strings: members, or pairs. */
bool collection_may_convert(const Heap *heap, Ref object, const Bytes *strings, size_t count);
/* Converts a compact value, telling it element by element. No member may be in it twice. */
void collection_convert(Heap *heap, Ref object, Overflow why);
