/* Making, reading and changing a skiplist. Every change starts with the search of search.c. */
#include "structures/object/object.h"
#include "structures/skiplist/search.h"

/* ---- Fields ---- */

static void set_forward(Heap *heap, Ref node, uint32_t level, Ref target) {
    heap_write_ref(heap, node, skip_level_offset(level) + offsetof(SkipLevel, forward),
                   label_at(FIELD_SKIP_FORWARD, level), target);
}

static void set_span(Heap *heap, Ref node, uint32_t level, uint64_t span) {
    heap_write_int(heap, node, skip_level_offset(level) + offsetof(SkipLevel, span),
                   label_at(FIELD_SKIP_SPAN, level), sizeof span, span);
}

static void set_score(Heap *heap, Ref node, double score) {
    heap_write(heap, node, offsetof(SkipNode, score), label(FIELD_SKIP_SCORE), &score,
               sizeof score);
}

/* The list's `tail` serves as the backward pointer of the place past the end. */
static void set_backward(Heap *heap, Ref list, Ref node, Ref target) {
    if (node != REF_NULL)
        heap_write_ref(heap, node, offsetof(SkipNode, backward), label(FIELD_SKIP_BACKWARD),
                       target);
    else
        heap_write_ref(heap, list, offsetof(Skiplist, tail), label(FIELD_SKIP_TAIL), target);
}

static void set_length(Heap *heap, Ref list, uint64_t length) {
    heap_write_int(heap, list, offsetof(Skiplist, length), label(FIELD_SKIP_LENGTH), sizeof length,
                   length);
}

static void set_level(Heap *heap, Ref list, uint32_t level) {
    heap_write_int(heap, list, offsetof(Skiplist, level), label(FIELD_SKIP_LEVEL), sizeof level,
                   level);
}

static SkipLevel link_of(const Heap *heap, Ref node, uint32_t level) {
    return skip_node(heap, node)->levels[level];
}

/* ---- Making and reading ---- */

Ref skiplist_new(Heap *heap) {
    const Ref list = heap_alloc(heap, BLOCK_SKIPLIST, sizeof(Skiplist));
    const Ref header = heap_alloc(heap, BLOCK_SKIPLIST_NODE,
                                  skip_level_offset(heap->host.traits->skiplist_levels));
    heap_write_ref(heap, list, offsetof(Skiplist, header), label(FIELD_SKIP_HEADER), header);
    set_level(heap, list, 1);
    return list;
}

void skiplist_free(Heap *heap, Ref list) {
    Ref node = skiplist_first(heap, list);
    heap_free(heap, skip_list(heap, list)->header);
    while (node != REF_NULL) {
        const Ref next = skiplist_next(heap, node);
        string_release(heap, skiplist_member(heap, node));
        heap_free(heap, node);
        node = next;
    }
    heap_free(heap, list);
}

uint64_t skiplist_length(const Heap *heap, Ref list) {
    return skip_list(heap, list)->length;
}

Ref skiplist_first(const Heap *heap, Ref list) {
    return skiplist_next(heap, skip_list(heap, list)->header);
}

Ref skiplist_last(const Heap *heap, Ref list) {
    return skip_list(heap, list)->tail;
}

Ref skiplist_next(const Heap *heap, Ref node) {
    return link_of(heap, node, 0).forward;
}

Ref skiplist_previous(const Heap *heap, Ref node) {
    return skip_node(heap, node)->backward;
}

double skiplist_score(const Heap *heap, Ref node) {
    return skip_node(heap, node)->score;
}

Ref skiplist_member(const Heap *heap, Ref node) {
    return skip_node(heap, node)->member;
}

Bytes skiplist_member_bytes(const Heap *heap, Ref node, char digits[INT64_DIGITS]) {
    return string_bytes(heap, skiplist_member(heap, node), digits);
}

/* ---- Inserting ---- */

/* One level, and one more for each toss of a coin that wins one time in four. */
static uint32_t toss_height(Heap *heap) {
    uint32_t height = 1;
    while (height < heap->host.traits->skiplist_levels && heap_random(heap) % 4 == 0)
        height++;
    return height;
}

/* Levels that no node used so far start at the header, and span the whole list. */
static void raise_level(Heap *heap, Ref list, SkipPath *path, uint32_t height) {
    const Skiplist old = *skip_list(heap, list);
    for (uint32_t level = old.level; level < height; level++) {
        path->last[level] = (SkipPlace){old.header, 0};
        set_span(heap, old.header, level, old.length);
    }
    if (height > old.level)
        set_level(heap, list, height);
}

/* Cuts one pointer in two on each of the node's levels. The spans share what the old one had. */
static void link_node(Heap *heap, Ref list, const SkipPath *path, Ref node, uint32_t height) {
    const SkipPlace previous = path->last[0];
    for (uint32_t level = 0; level < height; level++) {
        const SkipPlace left = path->last[level];
        const SkipLevel old = link_of(heap, left.node, level);
        const uint64_t between = previous.rank - left.rank;
        set_forward(heap, node, level, old.forward);
        set_span(heap, node, level, old.span - between);
        set_forward(heap, left.node, level, node);
        set_span(heap, left.node, level, between + 1);
    }
    set_backward(heap, list, node, previous.rank > 0 ? previous.node : REF_NULL);
    set_backward(heap, list, skiplist_next(heap, node), node);
    set_length(heap, list, skiplist_length(heap, list) + 1);
}

/* Corrects the pointers that pass over a node of this height, which has come or gone. */
static void adjust_spans(Heap *heap, Ref list, const SkipPath *path, uint32_t height, bool came) {
    const uint32_t levels = skip_list(heap, list)->level;
    for (uint32_t level = height; level < levels; level++) {
        const uint64_t span = link_of(heap, path->last[level].node, level).span;
        set_span(heap, path->last[level].node, level, came ? span + 1 : span - 1);
    }
    if (height < levels)
        HEAP_STEP(heap, came ? "skiplist.lengthen" : "skiplist.shorten", list,
                  ARG_INT("goal", path->last[0].rank), ARG_INT("height", height),
                  ARG_INT("above", levels - height));
}

Ref skiplist_insert(Heap *heap, Ref list, double score, Ref member) {
    char digits[INT64_DIGITS];
    const Bytes text = string_bytes(heap, member, digits);
    SkipPath path;
    skiplist_search(heap, list, (SkipGoal){PASS_LESSER, .score = score, .member = text}, &path);
    const uint64_t goal = path.last[0].rank;

    const uint32_t height = toss_height(heap);
    const Ref node = heap_alloc(heap, BLOCK_SKIPLIST_NODE, skip_level_offset(height));
    heap_write_ref(heap, node, offsetof(SkipNode, member), label(FIELD_SKIP_MEMBER), member);
    set_score(heap, node, score);
    HEAP_STEP(heap, height == 1 ? "skiplist.toss_low" : "skiplist.toss", list,
              ARG_INT("goal", goal), ARG_INT("node", node), ARG_INT("height", height),
              ARG_INT("wins", height - 1), ARG_DATA("member", text),
              ARG_INT("size", skip_level_offset(height)));

    raise_level(heap, list, &path, height);
    link_node(heap, list, &path, node, height);
    HEAP_STEP(heap, "skiplist.link", list, ARG_INT("goal", goal), ARG_INT("height", height),
              ARG_DATA("member", text), ARG_INT("rank", goal + 1));
    adjust_spans(heap, list, &path, height, true);
    return node;
}

/* ---- Deleting ---- */

/* Takes out and frees the node that follows the path. Returns its member, which is not freed. */
static Ref remove_next(Heap *heap, Ref list, const SkipPath *path) {
    const Ref node = skiplist_next(heap, path->last[0].node);
    const Ref member = skiplist_member(heap, node);
    const uint32_t height = skip_node_height(heap_size(heap, node));
    for (uint32_t level = 0; level < height; level++) {
        const Ref left = path->last[level].node;
        const SkipLevel own = link_of(heap, node, level);
        set_span(heap, left, level, link_of(heap, left, level).span + own.span - 1);
        set_forward(heap, left, level, own.forward);
    }
    set_backward(heap, list, skiplist_next(heap, node), skiplist_previous(heap, node));
    set_length(heap, list, skiplist_length(heap, list) - 1);

    char digits[INT64_DIGITS];
    HEAP_STEP(heap, "skiplist.unlink", list, ARG_INT("goal", path->last[0].rank),
              ARG_INT("node", node), ARG_INT("height", height),
              ARG_DATA("member", string_bytes(heap, member, digits)));
    adjust_spans(heap, list, path, height, false);

    const Skiplist now = *skip_list(heap, list);
    uint32_t levels = now.level;
    while (levels > 1 && link_of(heap, now.header, levels - 1).forward == REF_NULL)
        levels--;
    if (levels < now.level)
        set_level(heap, list, levels);
    heap_free(heap, node);
    return member;
}

static void tell_freed(Heap *heap, Ref list, const SkipPath *path, uint64_t count) {
    HEAP_STEP(heap, "skiplist.free", list, ARG_INT("goal", path->last[0].rank),
              ARG_INT("count", count), ARG_INT("length", skiplist_length(heap, list)),
              ARG_INT("levels", skip_list(heap, list)->level));
}

bool skiplist_delete(Heap *heap, Ref list, double score, Bytes member) {
    SkipPath path;
    skiplist_search(heap, list, (SkipGoal){PASS_LESSER, .score = score, .member = member}, &path);
    if (!skip_node_holds(heap, skiplist_next(heap, path.last[0].node), score, member))
        return false;
    string_release(heap, remove_next(heap, list, &path));
    tell_freed(heap, list, &path, 1);
    return true;
}

/* One path serves for a whole run, since each node in turn comes to follow it. */
static uint64_t remove_run(Heap *heap, Ref list, const SkipPath *path, uint64_t count,
                           SkipRemoval removal) {
    if (count == 0) {
        HEAP_STEP(heap, "skiplist.none_in_range", list, ARG_NONE);
        return 0;
    }
    HEAP_STEP(heap, "skiplist.doom", list, ARG_INT("goal", path->last[0].rank),
              ARG_INT("count", count));
    heap_hush(heap);
    for (uint64_t i = 0; i < count; i++) {
        const Ref node = skiplist_next(heap, path->last[0].node);
        removal.leaving(removal.user, skiplist_member(heap, node));
        string_release(heap, remove_next(heap, list, path));
    }
    heap_unhush(heap);
    tell_freed(heap, list, path, count);
    return count;
}

uint64_t skiplist_delete_range(Heap *heap, Ref list, const SortedRange *range,
                               SkipRemoval removal) {
    SkipPath path;
    skiplist_search(heap, list, (SkipGoal){PASS_BELOW_RANGE, .range = range}, &path);
    const uint64_t count = skiplist_count_run(heap, skiplist_next(heap, path.last[0].node), range);
    return remove_run(heap, list, &path, count, removal);
}

uint64_t skiplist_delete_ranks(Heap *heap, Ref list, uint64_t first, uint64_t last,
                               SkipRemoval removal) {
    const uint64_t length = skiplist_length(heap, list);
    const uint64_t kept = first > 0 ? first - 1 : 0, end = last < length ? last : length;
    SkipPath path;
    skiplist_search(heap, list, (SkipGoal){PASS_RANKS, .rank = kept}, &path);
    return remove_run(heap, list, &path, end > kept ? end - kept : 0, removal);
}

/* ---- Changing a score ---- */

/* A tie with a neighbour counts as a move: Redis does not go on to compare the members. */
static bool keeps_order(const Heap *heap, Ref node, double score) {
    const Ref previous = skiplist_previous(heap, node), next = skiplist_next(heap, node);
    return (previous == REF_NULL || skiplist_score(heap, previous) < score) &&
           (next == REF_NULL || skiplist_score(heap, next) > score);
}

Ref skiplist_update_score(Heap *heap, Ref list, Ref node, double score) {
    char digits[INT64_DIGITS], score_digits[SCORE_DIGITS];
    const Bytes text = skiplist_member_bytes(heap, node, digits);
    SkipPath path;
    skiplist_search(heap, list,
                    (SkipGoal){PASS_LESSER, .score = skiplist_score(heap, node), .member = text},
                    &path);

    const bool can_stay = heap->host.traits->skiplist_updates_in_place;
    const bool stays = can_stay && keeps_order(heap, node, score);
    if (stays)
        set_score(heap, node, score);
    HEAP_STEP(heap,
              stays      ? "skiplist.rescore"
              : can_stay ? "skiplist.must_move"
                         : "skiplist.always_moves",
              list, ARG_INT("goal", path.last[0].rank), ARG_DATA("member", text),
              ARG_TEXT("score", skip_score_text(score, score_digits)));
    return stays ? node : skiplist_insert(heap, list, score, remove_next(heap, list, &path));
}
