/* Lists in every encoding, against a plain array. */
#include "tests/support/test.h"

#include "lab/types/list_cursor.h"
#include "structures/list/list.h"
#include "structures/object/object.h"
#include "structures/packed/packed.h"
#include "structures/quicklist/node.h"

#include <string.h>

enum { MOST = 60, ROUNDS = 700, KINDS = 12, LONGEST = 1500 };

/* The model holds the kind of each element, from which its bytes follow. */
typedef struct {
    Heap *heap;
    Ref object;
    uint8_t kinds[MOST + 1];
    size_t length;
    uint64_t seed;
    bool long_values;
    char text[LONGEST];
} World;

static Bytes value_of(World *w, uint8_t kind) {
    static const char *const SHORT[] = {"",    "a",    "7",    "-300", "123456789012",
                                        "007", "word", "20000"};
    static const size_t LENGTHS[KINDS - COUNT_OF(SHORT)] = {64, 250, 260, LONGEST};
    if (kind < COUNT_OF(SHORT))
        return bytes_of(SHORT[kind]);
    memset(w->text, 'a' + kind, sizeof w->text);
    return (Bytes){(const uint8_t *)w->text, LENGTHS[kind - COUNT_OF(SHORT)]};
}

static void model_insert(World *w, size_t index, uint8_t kind) {
    memmove(w->kinds + index + 1, w->kinds + index, w->length++ - index);
    w->kinds[index] = kind;
}

static void model_delete(World *w, size_t index, size_t count) {
    w->length -= count;
    memmove(w->kinds + index, w->kinds + index + count, w->length - index);
}

static void check_element(World *w, const ListCursor *cursor, size_t index) {
    Member member;
    assert_true(list_cursor_is_valid(cursor));
    assert_int_equal(cursor->index, index);
    list_cursor_read(w->heap, cursor, &member);
    assert_true(bytes_equal(member.text, value_of(w, w->kinds[index])));
}

static void check_nodes(const Heap *heap, Ref list) {
    uint64_t nodes = 0;
    for (NodePlace in = node_at_end(heap, list, LIST_HEAD); in.node != REF_NULL;
         in = links_beside(heap, in, LIST_TAIL), nodes++) {
        const Ref packed = quicklist_packed(heap, in.node);
        assert_null(packed_check(packed_view(heap, packed)).cause);
        assert_int_equal(node_size(heap, in.node), heap_size(heap, packed));
        assert_int_equal(node_count(heap, in.node), packed_count(heap, packed));
        const int64_t fill = heap->host.limits.list_fill;
        assert_in_range(node_count(heap, in.node), 1, fill > 0 ? fill : MOST);
    }
    assert_int_equal(nodes, quicklist_nodes(heap, list));
}

static void check(World *w) {
    assert_int_equal(list_type_length(w->heap, w->object), w->length);
    for (ListEnd end = LIST_HEAD; end <= LIST_TAIL; end++) {
        ListCursor cursor = list_cursor_at_end(w->heap, w->object, end);
        for (size_t i = 0; i < w->length; i++) {
            check_element(w, &cursor, end == LIST_HEAD ? i : w->length - 1 - i);
            list_cursor_move(w->heap, &cursor, list_other_end(end));
        }
        assert_false(list_cursor_is_valid(&cursor));
    }
    if (w->heap->host.traits->has_quicklist)
        check_nodes(w->heap, object_ptr(w->heap, w->object));
}

/* After a deletion the cursor must be just what a fresh seek would give. */
static void delete_and_go_on(World *w, ListCursor cursor, ListEnd towards) {
    const size_t index = cursor.index;
    list_cursor_delete(w->heap, &cursor, towards);
    model_delete(w, index, 1);
    if (index == (towards == LIST_TAIL ? w->length : 0)) {
        assert_false(list_cursor_is_valid(&cursor));
        return;
    }
    check_element(w, &cursor, towards == LIST_TAIL ? index : index - 1);
    const ListCursor fresh = list_cursor_seek(w->heap, w->object, (int64_t)cursor.index);
    assert_int_equal(cursor.place.in.number, fresh.place.in.number);
    assert_int_equal(cursor.place.entry, fresh.place.entry);
}

static void find_from(World *w, ListCursor cursor, ListEnd towards, uint8_t kind) {
    size_t expected = cursor.index;
    while (expected < w->length && w->kinds[expected] != kind)
        expected = towards == LIST_TAIL ? expected + 1 : expected - 1;
    assert_int_equal(list_cursor_find(w->heap, &cursor, towards, value_of(w, kind), UINT64_MAX),
                     expected < w->length);
    if (expected < w->length)
        check_element(w, &cursor, expected);
}

static void change_somewhere(World *w, ListEnd side, uint8_t kind) {
    list_type_admit_value(w->heap, w->object, value_of(w, kind));
    const size_t index = random_below(&w->seed, w->length);
    const int64_t signed_index =
        (int64_t)index - (random_below(&w->seed, 2) ? (int64_t)w->length : 0);
    const ListCursor cursor = list_cursor_seek(w->heap, w->object, signed_index);
    check_element(w, &cursor, index);
    const uint64_t choice = random_below(&w->seed, 7);
    if (choice < 3 && w->length < MOST) {
        list_cursor_insert(w->heap, &cursor, side, value_of(w, kind));
        model_insert(w, index + (side == LIST_TAIL), kind);
    } else if (choice < 5) {
        delete_and_go_on(w, cursor, side);
    } else if (choice == 5) {
        list_cursor_replace(w->heap, &cursor, value_of(w, kind));
        w->kinds[index] = kind;
    } else {
        find_from(w, cursor, side, kind);
    }
}

static void play_round(World *w) {
    const ListEnd end = random_below(&w->seed, 2) ? LIST_HEAD : LIST_TAIL;
    const uint8_t kind = (uint8_t)random_below(&w->seed, w->long_values ? KINDS : KINDS - 3);
    const uint64_t choice = random_below(&w->seed, 40);
    if (w->length == 0 || (choice < 10 && w->length < MOST)) {
        list_type_push(w->heap, w->object, end, value_of(w, kind));
        model_insert(w, end == LIST_HEAD ? 0 : w->length, kind);
    } else if (choice == 10) {
        const size_t count = random_below(&w->seed, w->length + 1);
        list_type_trim(w->heap, w->object, end, count);
        model_delete(w, end == LIST_HEAD ? 0 : w->length - count, count);
    } else {
        change_somewhere(w, end, kind);
    }
}

static void discard(Heap *heap, Ref object) {
    list_type_free(heap, object);
    heap_free(heap, object);
}

static void random_changes_agree_with_an_array(void **state) {
    (void)state;
    const int64_t fills[] = {1, 3, 6, -1};
    for (Release release = REDIS_3_0; release < RELEASE_COUNT; release++)
        for (size_t i = 0; i < COUNT_OF(fills); i++) {
            World w = {.heap = heap_new(traits_of(release)), .seed = i, .long_values = i % 2};
            w.heap->host.limits.list_fill = fills[i];
            w.object = list_type_new(w.heap);
            for (size_t round = 0; round < ROUNDS; round++) {
                play_round(&w);
                check(&w);
            }
            const Ref original = w.object;
            w.object = list_type_copy(w.heap, original);
            discard(w.heap, original);
            check(&w);
            discard(w.heap, w.object);
            assert_int_equal(heap_used(w.heap), 0);
            heap_destroy(w.heap);
        }
}

static void the_linked_lists_worked_example(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_of(REDIS_3_0));
    const Ref list = list_new(heap);
    const NodePlace a = list_insert(heap, list, list_end(heap, list, LIST_TAIL), LIST_TAIL,
                                    object_new_string(heap, bytes_of("a")));
    const NodePlace b =
        list_insert(heap, list, a, LIST_TAIL, object_new_string(heap, bytes_of("b")));
    const List *fields = heap_at(heap, list);
    assert_int_equal(heap_size(heap, list), 48);
    assert_int_equal(heap_size(heap, a.node), 24);
    assert_true(fields->ends.head == a.node && fields->ends.tail == b.node && fields->len == 2);
    assert_memory_equal(heap_at(heap, a.node), (&(Links){REF_NULL, b.node}), sizeof(Links));
    assert_memory_equal(heap_at(heap, b.node), (&(Links){a.node, REF_NULL}), sizeof(Links));
    heap_destroy(heap);
}

static Ref five_entries(Heap *heap, Packing packing) {
    const Ref packed = packed_new_as(heap, packing);
    for (int i = 0; i < 5; i++)
        packed_push(heap, packed, PACKED_TAIL, bytes_of("entry"));
    return packed;
}

static void a_loaded_ziplist_obeys_the_limits(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_of(REDIS_3_0));
    heap->host.limits.list_entries = 5;
    const Ref ziplist = five_entries(heap, PACKING_ZIPLIST);
    assert_int_equal(object_ptr(heap, list_type_from_ziplist(heap, ziplist)), ziplist);
    heap->host.limits.list_entries = 4;
    Ref object = list_type_from_ziplist(heap, five_entries(heap, PACKING_ZIPLIST));
    assert_int_equal(object_encoding(heap, object), ENCODING_LINKEDLIST);

    heap->host.traits = traits_of(REDIS_7_0);
    heap->host.limits.list_fill = 2;
    object = list_type_from_ziplist(heap, five_entries(heap, PACKING_ZIPLIST));
    assert_int_equal(quicklist_nodes(heap, object_ptr(heap, object)), 3);
    heap_destroy(heap);
}

static void a_loaded_node_stays_whole(void **state) {
    (void)state;
    for (Release release = REDIS_3_0; release < RELEASE_COUNT; release++) {
        Heap *heap = heap_new(traits_of(release));
        heap->host.limits.list_fill = 2;
        const Ref object = list_type_new(heap), list = object_ptr(heap, object);
        list_type_adopt_node(heap, object, five_entries(heap, PACKING_ZIPLIST));
        list_type_adopt_node(heap, object, packed_new(heap));
        list_type_adopt_node(heap, object, five_entries(heap, PACKING_LISTPACK));
        assert_int_equal(list_type_length(heap, object), 10);
        for (ListEnd end = LIST_HEAD; heap->host.traits->has_quicklist && end <= LIST_TAIL; end++) {
            const Ref packed = quicklist_packed(heap, node_at_end(heap, list, end).node);
            assert_int_equal(packed_count(heap, packed), 5);
            assert_int_equal(packed_view(heap, packed).packing, heap->host.traits->packing);
        }
        discard(heap, object);
        assert_int_equal(heap_used(heap), 0);
        heap_destroy(heap);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_changes_agree_with_an_array),
        cmocka_unit_test(the_linked_lists_worked_example),
        cmocka_unit_test(a_loaded_ziplist_obeys_the_limits),
        cmocka_unit_test(a_loaded_node_stays_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
