#include "structures/skiplist/range.h"

/* Negative, zero or positive as the element stands before, on or after the bound. */
static int compare(RangeKind kind, double score, Bytes member, const RangeBound *bound) {
    if (kind == RANGE_BY_SCORE)
        return (score > bound->score) - (score < bound->score);
    if (bound->score != 0)
        return bound->score < 0 ? 1 : -1;
    return bytes_compare(member, bound->member);
}

bool range_is_empty(const SortedRange *range) {
    const RangeBound *min = &range->min, *max = &range->max;
    if (range->kind == RANGE_BY_MEMBER && min->score != 0)
        return min->score > 0 || max->score < 0;
    const int order = compare(range->kind, min->score, min->member, max);
    return order > 0 || (order == 0 && (min->open || max->open));
}

bool range_is_below(const SortedRange *range, double score, Bytes member) {
    const int order = compare(range->kind, score, member, &range->min);
    return order < 0 || (order == 0 && range->min.open);
}

bool range_is_above(const SortedRange *range, double score, Bytes member) {
    const int order = compare(range->kind, score, member, &range->max);
    return order > 0 || (order == 0 && range->max.open);
}
