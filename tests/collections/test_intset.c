#include "structures/format/spans.h"
#include "structures/intset/intset.h"
#include "structures/support/buffer.h"
#include "tests/support/test.h"

#include <string.h>

static Bytes bytes_in(const Heap *heap, Ref intset) {
    return (Bytes){heap_at(heap, intset), heap_size(heap, intset)};
}

static void assert_bytes(const Heap *heap, Ref intset, const char *expected, size_t length) {
    assert_int_equal(heap_size(heap, intset), length);
    assert_memory_equal(heap_at(heap, intset), expected, length);
}

static void the_example_in_the_header(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_default());
    Ref intset = intset_new(heap);
    intset_add(heap, intset, 5);
    intset_add(heap, intset, 1);
    assert_bytes(heap, intset, "\2\0\0\0\2\0\0\0\1\0\5\0", 12);
    intset_add(heap, intset, 70000);
    assert_bytes(heap, intset, "\4\0\0\0\3\0\0\0\1\0\0\0\5\0\0\0\x70\x11\1\0", 20);
    intset_remove(heap, intset, 70000);
    assert_bytes(heap, intset, "\4\0\0\0\2\0\0\0\1\0\0\0\5\0\0\0", 16);
    heap_destroy(heap);
}

/* Notes each step as its name, and the element that it is about. */
static void note_step(void *user, const Event *event) {
    if (event->type != EVENT_STEP)
        return;
    buffer_add_text(user, event->name + strlen("intset."));
    for (size_t i = 0; i < event->args.count; i++)
        if (strcmp(event->args.items[i].name, "element") == 0)
            buffer_printf(user, "(%lld)", (long long)event->args.items[i].number);
    buffer_add_char(user, ' ');
}

static void assert_told(Buffer *steps, const char *expected) {
    assert_string_equal(buffer_text(steps), expected);
    buffer_cut(steps, 0);
}

static void searches_and_upgrades_are_told(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_default());
    Ref intset = intset_new(heap);
    for (int64_t value = 10; value <= 50; value += 10)
        intset_add(heap, intset, value);
    Buffer steps = {0};
    heap_listen(heap, (Listener){note_step, &steps});

    assert_true(intset_contains(heap, intset, 50));
    assert_told(&steps, "probe_right(30) probe_right(40) found(50) ");
    assert_false(intset_contains(heap, intset, 1 << 20));
    assert_told(&steps, "too_wide ");
    assert_false(intset_remove(heap, intset, 5));
    assert_told(&steps, "below_first(10) ");
    assert_true(intset_add(heap, intset, 15));
    assert_told(&steps, "probe_left(30) probe_right(10) probe_left(20) absent make_room insert ");

    assert_true(intset_add(heap, intset, -40000));
    assert_told(&steps, "upgrade widen(50) widen(40) widen(30) widen(20) widen(15) widen(10) "
                        "insert_wide ");
    assert_int_equal(heap->counters.of[COUNTER_ELEMENTS_WIDENED], 6);
    assert_true(intset_remove(heap, intset, -40000));
    assert_told(&steps, "probe_left(20) probe_left(10) found(-40000) remove no_downgrade ");

    heap_hush(heap);
    intset_add(heap, intset, INT64_MAX);
    heap_unhush(heap);
    assert_told(&steps, "widen(50) widen(40) widen(30) widen(20) widen(15) widen(10) ");
    buffer_free(&steps);
    heap_destroy(heap);
}

static void check_span(void *user, Field field, uint32_t offset, uint32_t length) {
    uint32_t *end = user;
    assert_int_equal(offset, *end);
    assert_int_equal(field == FIELD_INTSET_ELEMENT, offset >= INTSET_HEADER_SIZE);
    *end += length;
}

/* In order, with the edges of every width. */
static const struct {
    int64_t value;
    uint32_t width;
} POOL[] = {{INT64_MIN, 8}, {INT32_MIN - 1LL, 8},
            {INT32_MIN, 4}, {-32769, 4},
            {-32768, 2},    {-256, 2},
            {-1, 2},        {0, 2},
            {1, 2},         {2, 2},
            {128, 2},       {255, 2},
            {32767, 2},     {32768, 4},
            {INT32_MAX, 4}, {INT32_MAX + 1LL, 8},
            {INT64_MAX, 8}};

static void assert_holds(const Heap *heap, Ref intset, const bool *present, uint32_t width) {
    uint32_t index = 0;
    for (size_t i = 0; i < COUNT_OF(POOL); i++)
        if (present[i])
            assert_int_equal(intset_get(heap, intset, index++), POOL[i].value);
    assert_int_equal(intset_length(heap, intset), index);
    assert_int_equal(heap_size(heap, intset), 8 + index * width);
    size_t offset = 0;
    assert_null(intset_validate(bytes_in(heap, intset), &offset));
    uint32_t end = 0;
    intset_spans(bytes_in(heap, intset), check_span, &end);
    assert_int_equal(end, heap_size(heap, intset));
}

static void random_operations_agree_with_a_model(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_default());
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        Ref intset = intset_new(heap);
        bool present[COUNT_OF(POOL)] = {false};
        uint32_t width = 2;
        for (uint32_t turn = 0; turn < 90; turn++) {
            size_t i = random_below(&seed, COUNT_OF(POOL));
            if (POOL[i].width > 2 + turn / 10)
                continue;
            assert_int_equal(intset_contains(heap, intset, POOL[i].value), present[i]);
            bool adding = random_below(&seed, 3) > 0;
            assert_int_equal((adding ? intset_add : intset_remove)(heap, intset, POOL[i].value),
                             present[i] != adding);
            present[i] = adding;
            if (adding && POOL[i].width > width)
                width = POOL[i].width;
            assert_holds(heap, intset, present, width);
        }
        heap_free(heap, intset);
    }
    heap_destroy(heap);
}

static void damaged_bytes_are_refused_with_their_place(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        size_t length, offset;
        const char *cause;
    } CASES[] = {
        {"\2\0\0\0\0\0\0", 7, 0, "header"},
        {"\3\0\0\0\0\0\0\0", 8, 0, "encoding"},
        {"\2\0\0\0\2\0\0\0\1\0", 10, 4, "length"},
        {"\x08\0\0\0\0\0\0\x20", 8, 4, "length"}, /* 2^29 elements of 8 bytes overflow 32 bits */
        {"\2\0\0\0\2\0\0\0\1\0\1\0", 12, 10, "ascend"},
        {"\2\0\0\0\2\0\0\0\1\0\xff\xff", 12, 10, "ascend"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        size_t offset = 99;
        const char *cause =
            intset_validate((Bytes){(const uint8_t *)CASES[i].bytes, CASES[i].length}, &offset);
        assert_true(cause != NULL && strstr(cause, CASES[i].cause) != NULL);
        assert_int_equal(offset, CASES[i].offset);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_in_the_header),
        cmocka_unit_test(searches_and_upgrades_are_told),
        cmocka_unit_test(random_operations_agree_with_a_model),
        cmocka_unit_test(damaged_bytes_are_refused_with_their_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
