#include "tests/support/test.h"

#include "structures/packed/packed.h"
#include "structures/quicklist/node.h"
#include "structures/support/buffer.h"

typedef struct {
    Heap *heap;
    Ref list;
} Fixture;

/* Pushes each letter at the tail. */
static Fixture make(Release release, int64_t fill, const char *letters) {
    Fixture f = {.heap = heap_new(traits_of(release))};
    f.list = quicklist_new(f.heap, fill);
    for (const char *c = letters; *c != '\0'; c++)
        quicklist_push(f.heap, f.list, LIST_TAIL, (Bytes){(const uint8_t *)c, 1});
    return f;
}

static void finish(Fixture f) {
    quicklist_free(f.heap, f.list);
    assert_int_equal(heap_used(f.heap), 0);
    heap_destroy(f.heap);
}

/* The first byte of each entry, with a bar between nodes. */
static void assert_shape(Fixture f, const char *expected) {
    Buffer shape = {0};
    char digits[INT64_DIGITS];
    for (QuickPlace place = quicklist_end(f.heap, f.list, LIST_HEAD); place.in.node != REF_NULL;
         place = quicklist_beside(f.heap, place, LIST_TAIL)) {
        if (place.entry == 0 && place.in.number > 0)
            buffer_add_char(&shape, '|');
        const Ref packed = quicklist_packed(f.heap, place.in.node);
        buffer_add(&shape, packed_text(f.heap, packed, place.at, digits).data, 1);
    }
    assert_string_equal(buffer_text(&shape), expected);
    buffer_free(&shape);
}

static void insert(Fixture f, int64_t index, ListEnd side, const char *value) {
    quicklist_insert(f.heap, f.list, quicklist_seek(f.heap, f.list, index), side, bytes_of(value));
}

static void delete_at(Fixture f, int64_t index) {
    quicklist_delete(f.heap, f.list, quicklist_seek(f.heap, f.list, index), LIST_TAIL);
}

static void the_worked_example(void **state) {
    (void)state;
    const Fixture f = make(REDIS_5_0, 3, "abcd");
    assert_shape(f, "abc|d");
    insert(f, 0, LIST_TAIL, "x");
    assert_shape(f, "a|xbc|d");
    assert_int_equal(quicklist_count(f.heap, f.list), 5);
    assert_int_equal(quicklist_nodes(f.heap, f.list), 3);
    finish(f);
}

static void blocks_have_each_versions_sizes(void **state) {
    (void)state;
    const uint32_t node_sizes[] = {[REDIS_5_0] = 32, [REDIS_6_2] = 32, [REDIS_7_0] = 40};
    for (Release release = REDIS_5_0; release < RELEASE_COUNT; release++) {
        const Fixture f = make(release, -2, "a");
        assert_int_equal(heap_size(f.heap, f.list), 40);
        assert_int_equal(heap_size(f.heap, node_at_end(f.heap, f.list, LIST_HEAD).node),
                         node_sizes[release]);
        finish(f);
    }
}

static void deleting_never_merges_but_a_split_does(void **state) {
    (void)state;
    const Fixture f = make(REDIS_5_0, 3, "abcdefghi");
    delete_at(f, 0);
    delete_at(f, 0);
    delete_at(f, -1);
    delete_at(f, -1);
    assert_shape(f, "c|def|g");
    insert(f, 2, LIST_TAIL, "x");
    assert_shape(f, "cde|xfg");
    finish(f);
}

/* Before Redis 7 an entry after the last of a full node splits it, and the merges that follow can
 * reach two nodes further. Redis 7 hands it to the next node. */
static void the_edge_of_a_full_node(void **state) {
    (void)state;
    const char *const shapes[] = {
        [REDIS_5_0] = "ab|cde|xfg", [REDIS_6_2] = "ab|cde|xfg", [REDIS_7_0] = "a|b|cde|xfg"};
    for (Release release = REDIS_5_0; release < RELEASE_COUNT; release++) {
        const Fixture f = make(release, 3, "a..b..cdefg");
        delete_at(f, 1);
        delete_at(f, 1);
        delete_at(f, 2);
        delete_at(f, 2);
        assert_shape(f, "a|b|cde|fg");
        insert(f, 4, LIST_TAIL, "x");
        assert_shape(f, shapes[release]);
        finish(f);
    }
}

/* Whether a second entry of `length` bytes shares a node with "a". */
static bool shares_node(Release release, int64_t fill, size_t length) {
    static const uint8_t zeros[8192];
    const Fixture f = make(release, fill, "a");
    quicklist_push(f.heap, f.list, LIST_TAIL, (Bytes){zeros, length});
    const bool shares = quicklist_nodes(f.heap, f.list) == 1;
    finish(f);
    return shares;
}

static void size_limits_go_by_each_versions_guess(void **state) {
    (void)state;
    /* A ziplist of 14 bytes, and a guess of 5 + 2; a listpack of 10, and a guess of 8. */
    assert_true(shares_node(REDIS_5_0, -1, 4096 - 14 - 7));
    assert_false(shares_node(REDIS_5_0, -1, 4096 - 14 - 6));
    assert_true(shares_node(REDIS_7_0, -1, 4096 - 10 - 8));
    assert_false(shares_node(REDIS_7_0, -1, 4096 - 10 - 7));
    assert_true(shares_node(REDIS_6_2, 100, 8192 - 14 - 7));
    assert_false(shares_node(REDIS_6_2, 100, 8192 - 14 - 6));
}

static void extreme_fills(void **state) {
    (void)state;
    assert_false(shares_node(REDIS_6_2, 0, 1));
    assert_true(shares_node(REDIS_6_2, -100, 8192));
    assert_true(shares_node(REDIS_5_0, 32767, 1));
    assert_false(shares_node(REDIS_5_0, 32768, 1));
    assert_true(shares_node(REDIS_6_2, 32768, 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_worked_example),
        cmocka_unit_test(blocks_have_each_versions_sizes),
        cmocka_unit_test(deleting_never_merges_but_a_split_does),
        cmocka_unit_test(the_edge_of_a_full_node),
        cmocka_unit_test(size_limits_go_by_each_versions_guess),
        cmocka_unit_test(extreme_fills),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
