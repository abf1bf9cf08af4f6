/* A range of a sorted set, by score or by member, as ZRANGEBYSCORE and ZRANGEBYLEX take one. */
#pragma once

#include "structures/support/bytes.h"

typedef enum { RANGE_BY_SCORE, RANGE_BY_MEMBER } RangeKind;

typedef struct {
    double score; /* by member: -INFINITY for `-`, INFINITY for `+`, and otherwise 0 */
    Bytes member; /* by member only */
    bool open;    /* the bound itself is left out, as with `(` */
} RangeBound;

typedef struct {
    RangeKind kind;
    RangeBound min, max;
} SortedRange;

/* Whether no element could lie in the range. */
bool range_is_empty(const SortedRange *range);
/* Whether an element comes before the range starts. */
bool range_is_below(const SortedRange *range, double score, Bytes member);
/* Whether an element comes after the range ends. */
bool range_is_above(const SortedRange *range, double score, Bytes member);
