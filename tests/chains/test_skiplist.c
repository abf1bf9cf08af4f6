/* The skiplist against a sorted array. */
#include "tests/support/test.h"

#include "structures/object/object.h"
#include "structures/skiplist/search.h"

#include <math.h>
#include <string.h>

enum { MEMBERS = 90, SCORES = 25, ROUNDS = 1200 };

/* Member n is the digits of 100 + n, so that members sort as their numbers do. */
typedef struct {
    double score;
    int64_t member;
} Pair;

typedef struct {
    Heap *heap;
    Ref list;
    Pair pairs[MEMBERS];
    size_t length;
    uint64_t seed;
    uint64_t left; /* how many members a range has handed back */
    char digits[3][INT64_DIGITS];
} World;

static Bytes text_of(World *w, int64_t member, size_t slot) {
    return bytes_from_int64(100 + member, w->digits[slot]);
}

static void model_insert(World *w, Pair pair) {
    size_t at = w->length++;
    for (; at > 0 &&
           (w->pairs[at - 1].score > pair.score ||
            (w->pairs[at - 1].score == pair.score && w->pairs[at - 1].member > pair.member));
         at--)
        w->pairs[at] = w->pairs[at - 1];
    w->pairs[at] = pair;
}

static void model_delete(World *w, size_t at, size_t count) {
    w->length -= count;
    memmove(w->pairs + at, w->pairs + at + count, (w->length - at) * sizeof(Pair));
}

/* Each pointer leads to the next node that is tall enough, and its span is the distance. */
static void check_levels(const World *w, const Ref *nodes) {
    const uint32_t levels = skip_list(w->heap, w->list)->level;
    uint32_t tallest = 1;
    for (size_t rank = 0; rank <= w->length; rank++) {
        const uint32_t height =
            rank == 0 ? levels : skip_node_height(heap_size(w->heap, nodes[rank]));
        tallest = rank > 0 && height > tallest ? height : tallest;
        size_t next = rank + 1;
        for (uint32_t level = 0; level < height; level++) {
            while (next <= w->length && skip_node_height(heap_size(w->heap, nodes[next])) <= level)
                next++;
            const SkipLevel link = skip_node(w->heap, nodes[rank])->levels[level];
            assert_int_equal(link.forward, next <= w->length ? nodes[next] : REF_NULL);
            assert_int_equal(link.span, (next <= w->length ? next : w->length) - rank);
        }
    }
    assert_int_equal(levels, tallest);
}

static void check(World *w) {
    Ref nodes[MEMBERS + 1] = {skip_list(w->heap, w->list)->header};
    assert_int_equal(skiplist_length(w->heap, w->list), w->length);
    for (size_t i = 0; i < w->length; i++) {
        const Ref node = nodes[i + 1] = skiplist_next(w->heap, nodes[i]);
        assert_true(
            skip_node_holds(w->heap, node, w->pairs[i].score, text_of(w, w->pairs[i].member, 0)));
        assert_int_equal(skiplist_previous(w->heap, node), i > 0 ? nodes[i] : REF_NULL);
    }
    assert_int_equal(skiplist_last(w->heap, w->list), w->length > 0 ? nodes[w->length] : REF_NULL);
    check_levels(w, nodes);
}

static void change_member(World *w, Pair pair) {
    const Bytes text = text_of(w, pair.member, 0);
    size_t at = 0;
    while (at < w->length && w->pairs[at].member != pair.member)
        at++;
    if (at == w->length) {
        assert_int_equal(skiplist_rank(w->heap, w->list, pair.score, text), 0);
        assert_false(skiplist_delete(w->heap, w->list, pair.score, text));
        skiplist_insert(w->heap, w->list, pair.score, member_new(w->heap, text));
        model_insert(w, pair);
        return;
    }
    const double old = w->pairs[at].score;
    assert_int_equal(skiplist_rank(w->heap, w->list, old, text), at + 1);
    const Ref node = skiplist_at_rank(w->heap, w->list, at + 1);
    assert_true(skip_node_holds(w->heap, node, old, text));
    model_delete(w, at, 1);
    if (random_below(&w->seed, 3) == 0) {
        assert_true(skiplist_delete(w->heap, w->list, old, text));
        return;
    }
    const Ref moved = skiplist_update_score(w->heap, w->list, node, pair.score);
    assert_true(skip_node_holds(w->heap, moved, pair.score, text));
    model_insert(w, pair);
}

static void count_leaving(void *user, Ref member) {
    assert_int_not_equal(member, REF_NULL);
    ((World *)user)->left++;
}

/* The value that a range goes by: the score, or where all scores are equal the member. */
static void use_range(World *w, RangeKind kind) {
    const int64_t low = (int64_t)random_below(&w->seed, kind == RANGE_BY_SCORE ? SCORES : MEMBERS);
    const int64_t high = low + (int64_t)random_below(&w->seed, 5) - 1;
    SortedRange range = {
        kind, {.open = random_below(&w->seed, 2)}, {.open = random_below(&w->seed, 2)}};
    if (kind == RANGE_BY_SCORE) {
        range.min.score = (double)low;
        range.max.score = (double)high;
    } else {
        range.min.member = text_of(w, low, 1);
        range.max.member = text_of(w, high < 0 ? low : high, 2);
    }
    size_t first = 0, count = 0;
    const int64_t top = kind == RANGE_BY_MEMBER && high < 0 ? low : high;
    for (size_t i = 0; i < w->length; i++) {
        const int64_t value =
            kind == RANGE_BY_SCORE ? (int64_t)w->pairs[i].score : w->pairs[i].member;
        first += value < low + range.min.open;
        count += value >= low + range.min.open && value <= top - range.max.open;
    }
    assert_int_equal(skiplist_first_in(w->heap, w->list, &range).rank, count > 0 ? first + 1 : 0);
    assert_int_equal(skiplist_last_in(w->heap, w->list, &range).rank,
                     count > 0 ? first + count : 0);
    if (random_below(&w->seed, 4) > 0)
        return;
    const SkipRemoval removal = {count_leaving, w};
    w->left = 0;
    assert_int_equal(
        random_below(&w->seed, 2)
            ? skiplist_delete_range(w->heap, w->list, &range, removal)
            : skiplist_delete_ranks(w->heap, w->list, first + 1, first + count, removal),
        count);
    assert_int_equal(w->left, count);
    model_delete(w, first, count);
}

static void random_changes_agree_with_an_array(void **state) {
    (void)state;
    for (Release release = REDIS_3_0; release < RELEASE_COUNT; release++)
        for (RangeKind kind = RANGE_BY_SCORE; kind <= RANGE_BY_MEMBER; kind++) {
            World w = {.heap = heap_new(traits_of(release)), .seed = release};
            w.list = skiplist_new(w.heap);
            for (size_t round = 0; round < ROUNDS; round++) {
                const uint64_t score = kind == RANGE_BY_SCORE ? random_below(&w.seed, SCORES) : 0;
                if (random_below(&w.seed, 5) == 0)
                    use_range(&w, kind);
                else
                    change_member(&w,
                                  (Pair){(double)score, (int64_t)random_below(&w.seed, MEMBERS)});
                check(&w);
            }
            skiplist_free(w.heap, w.list);
            assert_int_equal(heap_used(w.heap), 0);
            heap_destroy(w.heap);
        }
}

static Ref add(Heap *heap, Ref list, double score, const char *member) {
    return skiplist_insert(heap, list, score, member_new(heap, bytes_of(member)));
}

/* Adds the member again and again, until the coins give it this height. */
static Ref add_with_height(Heap *heap, Ref list, const char *member, uint32_t height) {
    for (;;) {
        const Ref node = add(heap, list, 0, member);
        if (skip_node_height(heap_size(heap, node)) == height)
            return node;
        skiplist_delete(heap, list, 0, bytes_of(member));
    }
}

static void the_worked_example(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_default());
    const Ref list = skiplist_new(heap), header = skip_list(heap, list)->header;
    add_with_height(heap, list, "a", 1);
    add_with_height(heap, list, "b", 1);
    const Ref c = add_with_height(heap, list, "c", 2), d = add_with_height(heap, list, "d", 1);
    assert_memory_equal(&skip_node(heap, header)->levels[1], (&(SkipLevel){c, 3}),
                        sizeof(SkipLevel));
    assert_memory_equal(skip_node(heap, c)->levels, ((SkipLevel[]){{d, 1}, {REF_NULL, 1}}),
                        2 * sizeof(SkipLevel));
    assert_int_equal(skiplist_rank(heap, list, 0, bytes_of("d")), 4);
    assert_int_equal(heap_size(heap, list), 32);
    assert_int_equal(heap_size(heap, header), 24 + 64 * 16);
    heap_destroy(heap);
}

static void a_quarter_of_the_nodes_reach_each_next_level(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_default());
    const Ref list = skiplist_new(heap);
    size_t taller_than[3] = {0};
    for (int i = 0; i < 8000; i++) {
        const uint32_t height = skip_node_height(heap_size(heap, add(heap, list, i, "m")));
        for (uint32_t level = 1; level < COUNT_OF(taller_than); level++)
            taller_than[level] += height > level;
    }
    assert_in_range(taller_than[1], 1850, 2150);
    assert_in_range(taller_than[2], 420, 580);
    heap_destroy(heap);
}

static void only_later_versions_keep_a_node_whose_order_holds(void **state) {
    (void)state;
    for (Release release = REDIS_3_0; release < RELEASE_COUNT; release++) {
        Heap *heap = heap_new(traits_of(release));
        const Ref list = skiplist_new(heap), a = add(heap, list, 1, "a");
        add(heap, list, 3, "b");
        const Ref second = skiplist_update_score(heap, list, a, 2);
        assert_int_equal(second == a, release != REDIS_3_0);
        assert_int_not_equal(skiplist_update_score(heap, list, second, 3), second);
        heap_destroy(heap);
    }
}

static void the_ends_of_a_range_by_member(void **state) {
    (void)state;
    const RangeBound lowest = {.score = -INFINITY}, highest = {.score = INFINITY};
    const RangeBound empty = {.member = bytes_of("")};
    assert_false(range_is_empty(&(SortedRange){RANGE_BY_MEMBER, lowest, highest}));
    assert_false(range_is_empty(&(SortedRange){RANGE_BY_MEMBER, lowest, empty}));
    assert_true(range_is_empty(&(SortedRange){RANGE_BY_MEMBER, lowest, lowest}));
    assert_true(range_is_empty(&(SortedRange){RANGE_BY_MEMBER, highest, highest}));
    assert_true(range_is_empty(&(SortedRange){RANGE_BY_MEMBER, empty, lowest}));
    const SortedRange all = {RANGE_BY_MEMBER, lowest, highest};
    assert_false(range_is_below(&all, 0, bytes_of("")) ||
                 range_is_above(&all, 0, bytes_of("\xff")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_changes_agree_with_an_array),
        cmocka_unit_test(the_worked_example),
        cmocka_unit_test(a_quarter_of_the_nodes_reach_each_next_level),
        cmocka_unit_test(only_later_versions_keep_a_node_whose_order_holds),
        cmocka_unit_test(the_ends_of_a_range_by_member),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
