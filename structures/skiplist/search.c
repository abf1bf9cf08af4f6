#include "structures/skiplist/search.h"

#include <stdio.h>

static int compare(const Heap *heap, Ref node, double score, Bytes member) {
    const double own = skiplist_score(heap, node);
    if (own != score)
        return own < score ? -1 : 1;
    char digits[INT64_DIGITS];
    return bytes_compare(skiplist_member_bytes(heap, node, digits), member);
}

bool skip_node_holds(const Heap *heap, Ref node, double score, Bytes member) {
    return node != REF_NULL && skiplist_member(heap, node) != REF_NULL &&
           compare(heap, node, score, member) == 0;
}

/* Negative before the range, zero inside it, positive after it. */
static int place_in_range(const Heap *heap, Ref node, const SortedRange *range) {
    char digits[INT64_DIGITS];
    const double score = skiplist_score(heap, node);
    const Bytes member = skiplist_member_bytes(heap, node, digits);
    return range_is_below(range, score, member) ? -1 : range_is_above(range, score, member);
}

static bool passes(const Heap *heap, const SkipGoal *goal, SkipPlace place) {
    switch (goal->passing) {
    case PASS_LESSER:
        return compare(heap, place.node, goal->score, goal->member) < 0;
    case PASS_UP_TO:
        return compare(heap, place.node, goal->score, goal->member) <= 0;
    case PASS_RANKS:
        return place.rank <= goal->rank;
    case PASS_BELOW_RANGE:
        return place_in_range(heap, place.node, goal->range) < 0;
    case PASS_THROUGH_RANGE:
        return place_in_range(heap, place.node, goal->range) <= 0;
    }
    return false;
}

static SkipPlace follow(const Heap *heap, SkipPlace place, uint32_t level) {
    const SkipLevel *link = &skip_node(heap, place.node)->levels[level];
    return (SkipPlace){link->forward, place.rank + link->span};
}

/* ---- Telling ---- */

const char *skip_score_text(double score, char digits[SCORE_DIGITS]) {
    snprintf(digits, SCORE_DIGITS, "%.15g", score);
    return digits;
}

/* What is sought, as two arguments: a word for its kind, and its value. */
typedef struct {
    Arg by, value;
    char digits[SCORE_DIGITS];
} Sought;

static void describe(const SkipGoal *goal, Sought *sought) {
    RangeBound bound = {.score = goal->score};
    bool by_member = false;
    if (goal->range != NULL) {
        bound = goal->passing == PASS_BELOW_RANGE ? goal->range->min : goal->range->max;
        by_member = goal->range->kind == RANGE_BY_MEMBER;
    }
    if (goal->passing == PASS_RANKS) {
        sought->by = ARG_TERM("by", "skiplist.by_rank");
        sought->value = ARG_INT("sought", goal->rank);
    } else if (by_member) {
        sought->by = ARG_TERM("by", "skiplist.by_member");
        sought->value = bound.score == 0 ? ARG_DATA("sought", bound.member)
                                         : ARG_TEXT("sought", bound.score < 0 ? "-" : "+");
    } else {
        sought->by = ARG_TERM("by", "skiplist.by_score");
        sought->value = ARG_TEXT("sought", skip_score_text(bound.score, sought->digits));
    }
}

/* A search for one particular node stops as soon as it stands on it. */
static bool has_arrived(const Heap *heap, const SkipGoal *goal, SkipPlace place) {
    if (goal->passing == PASS_RANKS)
        return place.rank == goal->rank;
    return goal->passing == PASS_UP_TO &&
           skip_node_holds(heap, place.node, goal->score, goal->member);
}

static Arg name_of(const Heap *heap, const char *name, Ref node, char digits[INT64_DIGITS]) {
    if (node == REF_NULL || skiplist_member(heap, node) == REF_NULL)
        return ARG_TERM(name, node == REF_NULL ? "skiplist.null" : "skiplist.the_header");
    return ARG_DATA(name, skiplist_member_bytes(heap, node, digits));
}

static void tell_search(Heap *heap, Ref list, const SkipGoal *goal, const SkipPath *path) {
    Sought sought;
    describe(goal, &sought);
    SkipPlace place = {skip_list(heap, list)->header, 0};
    for (uint32_t level = skip_list(heap, list)->level; level-- > 0;) {
        uint64_t hops = 0;
        for (; place.node != path->last[level].node; hops++)
            place = follow(heap, place, level);
        const Ref next = follow(heap, place, level).node;
        const bool arrived = has_arrived(heap, goal, place);
        if (hops == 0 && (next == REF_NULL || arrived))
            continue;

        const char *name = hops == 0          ? "skiplist.stay"
                           : arrived          ? "skiplist.arrive"
                           : next == REF_NULL ? "skiplist.run_out"
                                              : "skiplist.run";
        char digits[2][INT64_DIGITS];
        HEAP_STEP(heap, name, list, ARG_INT("goal", path->last[0].rank),
                  ARG_INT("level", level + 1), ARG_INT("hops", hops), ARG_INT("rank", place.rank),
                  name_of(heap, "here", place.node, digits[0]),
                  name_of(heap, "next", next, digits[1]), sought.by, sought.value,
                  ARG_TERM("then", level > 0 ? "skiplist.then_down" : "skiplist.then_stop"));
    }
}

/* ---- Searching ---- */

void skiplist_search(Heap *heap, Ref list, SkipGoal goal, SkipPath *path) {
    SkipPlace place = {skip_list(heap, list)->header, 0};
    uint32_t level = skip_list(heap, list)->level;
    do {
        level--;
        for (SkipPlace next = follow(heap, place, level);
             next.node != REF_NULL && passes(heap, &goal, next); next = follow(heap, place, level))
            place = next;
        path->last[level] = place;
    } while (level > 0);
    if (heap_wants_steps(heap))
        tell_search(heap, list, &goal, path);
}

uint64_t skiplist_rank(Heap *heap, Ref list, double score, Bytes member) {
    SkipPath path;
    skiplist_search(heap, list, (SkipGoal){PASS_UP_TO, .score = score, .member = member}, &path);
    const SkipPlace found = path.last[0];
    if (!skip_node_holds(heap, found.node, score, member))
        return 0;
    HEAP_STEP(heap, "skiplist.rank", list, ARG_INT("goal", found.rank), ARG_DATA("member", member),
              ARG_INT("index", found.rank - 1));
    return found.rank;
}

Ref skiplist_at_rank(Heap *heap, Ref list, uint64_t rank) {
    if (rank == 0 || rank > skiplist_length(heap, list))
        return REF_NULL;
    SkipPath path;
    skiplist_search(heap, list, (SkipGoal){PASS_RANKS, .rank = rank}, &path);
    return path.last[0].node;
}

/* A look at the two ends often shows that no search is needed. */
static bool may_overlap(const Heap *heap, Ref list, const SortedRange *range) {
    return skiplist_length(heap, list) > 0 && !range_is_empty(range) &&
           place_in_range(heap, skiplist_last(heap, list), range) >= 0 &&
           place_in_range(heap, skiplist_first(heap, list), range) <= 0;
}

static SkipPlace edge_of_range(Heap *heap, Ref list, const SortedRange *range, Passing passing) {
    SkipPlace edge = {0};
    if (may_overlap(heap, list, range)) {
        SkipPath path;
        skiplist_search(heap, list, (SkipGoal){passing, .range = range}, &path);
        edge = passing == PASS_BELOW_RANGE ? follow(heap, path.last[0], 0) : path.last[0];
    }
    if (edge.node == REF_NULL || edge.rank == 0 || place_in_range(heap, edge.node, range) != 0) {
        HEAP_STEP(heap, "skiplist.none_in_range", list, ARG_NONE);
        return (SkipPlace){0};
    }
    return edge;
}

SkipPlace skiplist_first_in(Heap *heap, Ref list, const SortedRange *range) {
    return edge_of_range(heap, list, range, PASS_BELOW_RANGE);
}

SkipPlace skiplist_last_in(Heap *heap, Ref list, const SortedRange *range) {
    return edge_of_range(heap, list, range, PASS_THROUGH_RANGE);
}

uint64_t skiplist_count_run(const Heap *heap, Ref node, const SortedRange *range) {
    uint64_t count = 0;
    for (; node != REF_NULL && place_in_range(heap, node, range) <= 0; count++)
        node = skiplist_next(heap, node);
    return count;
}

void skiplist_tell_walk(Heap *heap, Ref list, Ref from, uint64_t count, bool backward) {
    if (from == REF_NULL || count == 0)
        return;
    char digits[INT64_DIGITS];
    HEAP_STEP(heap, backward ? "skiplist.walk_back" : "skiplist.walk", list, ARG_INT("node", from),
              ARG_INT("count", count), name_of(heap, "member", from, digits));
}
