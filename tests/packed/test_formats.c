/* The bytes of every encoding, and the refusal of damaged blocks. */
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

#include "structures/format/listpack.h"
#include "structures/packed/packed.h"
#include "structures/support/buffer.h"
#include "structures/support/checked.h"

static void assert_hex(const uint8_t *bytes, size_t length, const char *expected) {
    Buffer hex = {0};
    for (size_t i = 0; i < length; i++)
        buffer_printf(&hex, i ? " %02x" : "%02x", bytes[i]);
    assert_string_equal(buffer_text(&hex), expected);
    buffer_free(&hex);
}

static Ref example(Heap *heap, Packing packing) {
    Ref list = packed_new_as(heap, packing);
    packed_push(heap, list, PACKED_TAIL, bytes_of("5"));
    packed_push(heap, list, PACKED_HEAD, bytes_of("hi"));
    packed_push(heap, list, PACKED_TAIL, bytes_of("300"));
    return list;
}

static void the_worked_examples_hold(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_default());
    Bytes ziplist = packed_view(heap, example(heap, PACKING_ZIPLIST)).bytes;
    assert_hex(ziplist.data, ziplist.length,
               "15 00 00 00 10 00 00 00 03 00 00 02 68 69 04 f6 02 c0 2c 01 ff");
    Bytes listpack = packed_view(heap, example(heap, PACKING_LISTPACK)).bytes;
    assert_hex(listpack.data, listpack.length, "10 00 00 00 03 00 82 68 69 03 05 01 c1 2c 02 ff");
    heap_destroy(heap);
}

/* Stores `text` alone, and checks that it reads back and how its entry starts. */
static void assert_stored(Packing packing, Bytes text, const char *start) {
    Heap *heap = heap_new(traits_default());
    Ref list = packed_new_as(heap, packing);

    size_t at = packed_push(heap, list, PACKED_TAIL, text);
    char digits[INT64_DIGITS];
    assert_null(packed_check(packed_view(heap, list)).cause);
    assert_true(bytes_equal(packed_text(heap, list, at, digits), text));
    assert_int_equal(packed_last(heap, list), at);
    assert_hex(packed_view(heap, list).bytes.data + at, (strlen(start) + 1) / 3, start);
    heap_destroy(heap);
}

static void integers_take_the_smallest_encoding(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"0", "00 f1 ff", "00 01 ff"},
        {"12", "00 fd ff", "0c 01 ff"},
        {"13", "00 fe 0d ff", "0d 01 ff"},
        {"-1", "00 fe ff ff", "df ff 02 ff"},
        {"127", "00 fe 7f ff", "7f 01 ff"},
        {"128", "00 c0 80 00 ff", "c0 80 02 ff"},
        {"-4096", "00 c0 00 f0 ff", "d0 00 02 ff"},
        {"4096", "00 c0 00 10 ff", "f1 00 10 03 ff"},
        {"32768", "00 f0 00 80 00 ff", "f2 00 80 00 04 ff"},
        {"-8388608", "00 f0 00 00 80 ff", "f2 00 00 80 04 ff"},
        {"8388608", "00 d0 00 00 80 00 ff", "f3 00 00 80 00 05 ff"},
        {"2147483648", "00 e0 00 00 00 80 00 00 00 00 ff", "f4 00 00 00 80 00 00 00 00 09 ff"},
        {"060", "00 03 30 36 30 ff", "83 30 36 30 04 ff"},
        {"", "00 00 ff", "80 01 ff"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_stored(PACKING_ZIPLIST, bytes_of(cases[i][0]), cases[i][1]);
        assert_stored(PACKING_LISTPACK, bytes_of(cases[i][0]), cases[i][2]);
    }
}

static void strings_take_the_smallest_encoding(void **state) {
    (void)state;
    static const struct {
        size_t length;
        const char *ziplist, *listpack;
    } cases[] = {
        {63, "00 3f 61", "bf 61"},
        {64, "00 40 40 61", "e0 40 61"},
        {4095, "00 4f ff 61", "ef ff 61"},
        {4096, "00 50 00 61", "f0 00 10 00 00 61"},
        {16383, "00 7f ff 61", "f0 ff 3f 00 00 61"},
        {16384, "00 80 00 00 40 00 61", "f0 00 40 00 00 61"},
    };
    uint8_t text[16384];
    memset(text, 'a', sizeof text);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_stored(PACKING_ZIPLIST, (Bytes){text, cases[i].length}, cases[i].ziplist);
        assert_stored(PACKING_LISTPACK, (Bytes){text, cases[i].length}, cases[i].listpack);
    }
}

static void backlens_read_from_the_right(void **state) {
    (void)state;
    static const struct {
        size_t size;
        const char *hex;
    } cases[] = {{127, "7f"},         {128, "01 80"},           {16382, "7f fe"},
                 {16383, "00 ff ff"}, {2097151, "00 ff ff ff"}, {1 << 28, "01 80 80 80 80"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint8_t field[BACKLEN_LIMIT];
        size_t length = backlen_encode(cases[i].size, field);
        assert_hex(field, length, cases[i].hex);
        assert_int_equal(backlen_decode(field + length - 1), cases[i].size);
    }
}

static void a_fault_has_a_place_and_a_cause(void **state) {
    (void)state;
    static const struct {
        Packing packing;
        uint8_t at, byte, offset;
        const char *cause;
    } cases[] = {
        {PACKING_ZIPLIST, 0, 0x16, 0, "another size"},
        {PACKING_ZIPLIST, 4, 0x0e, 4, "zltail"},
        {PACKING_ZIPLIST, 8, 0x02, 8, "miscounts"},
        {PACKING_ZIPLIST, 11, 0x3f, 10, "past the end"},
        {PACKING_ZIPLIST, 14, 0x05, 14, "prevlen is not"},
        {PACKING_ZIPLIST, 14, 0xff, 14, "end mark"},
        {PACKING_ZIPLIST, 17, 0xc1, 16, "unknown encoding"},
        {PACKING_ZIPLIST, 20, 0x00, 20, "last byte"},
        {PACKING_LISTPACK, 4, 0x04, 4, "miscounts"},
        {PACKING_LISTPACK, 9, 0x04, 6, "backlen"},
        {PACKING_LISTPACK, 10, 0xf5, 10, "unknown encoding"},
        {PACKING_LISTPACK, 12, 0xf0, 12, "past the end"},
    };
    Heap *heap = heap_new(traits_default());
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        PackedView view = packed_view(heap, example(heap, cases[i].packing));
        uint8_t *bytes = checked_copy(view.bytes.data, view.bytes.length);
        bytes[cases[i].at] = cases[i].byte;
        view.bytes.data = bytes;
        PackedFault fault = packed_check(view);
        assert_non_null(fault.cause);
        assert_non_null(strstr(fault.cause, cases[i].cause));
        assert_int_equal(fault.offset, cases[i].offset);
        free(bytes);
    }
    heap_destroy(heap);
}

static void assert_walks_both_ways(PackedView view) {
    size_t count = 0;
    for (size_t at = view_first(view); at != PACKED_NONE; at = view_next(view, at))
        count++;
    assert_int_equal(view_count(view), count);
    for (size_t at = view_last(view); at != PACKED_NONE; at = view_previous(view, at))
        count--;
    assert_int_equal(count, 0);
}

static void whatever_passes_the_check_can_be_walked(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_default());
    for (Packing packing = PACKING_ZIPLIST; packing <= PACKING_LISTPACK; packing++) {
        Bytes good = packed_view(heap, example(heap, packing)).bytes;
        uint8_t *bytes = checked_malloc(good.length);
        for (size_t change = 0; change < good.length * 256; change++) {
            memcpy(bytes, good.data, good.length);
            bytes[change / 256] = (uint8_t)change;
            PackedView view = {packing, {bytes, good.length}};
            if (!packed_check(view).cause)
                assert_walks_both_ways(view);
        }
        for (size_t length = 0; length < good.length; length++)
            assert_non_null(packed_check((PackedView){packing, {good.data, length}}).cause);
        free(bytes);
    }
    heap_destroy(heap);
}

static void the_count_stops_at_65535(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_default());
    for (Packing packing = PACKING_ZIPLIST; packing <= PACKING_LISTPACK; packing++) {
        Ref list = packed_new_as(heap, packing);
        size_t count_at = heap_size(heap, list) - 3;
        packed_push(heap, list, PACKED_TAIL, bytes_of("1"));
        for (int doubling = 0; doubling < 16; doubling++)
            list = packed_merge(heap, list, packed_copy(heap, packed_view(heap, list)));
        packed_push(heap, list, PACKED_TAIL, bytes_of("2"));
        assert_hex(packed_view(heap, list).bytes.data + count_at, 2, "ff ff");
        assert_int_equal(packed_count(heap, list), 65537);
        assert_null(packed_check(packed_view(heap, list)).cause);
        packed_delete_range(heap, list, 0, 3);
        assert_hex(packed_view(heap, list).bytes.data + count_at, 2, "fe ff");
    }
    heap_destroy(heap);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_worked_examples_hold),
        cmocka_unit_test(integers_take_the_smallest_encoding),
        cmocka_unit_test(strings_take_the_smallest_encoding),
        cmocka_unit_test(backlens_read_from_the_right),
        cmocka_unit_test(a_fault_has_a_place_and_a_cause),
        cmocka_unit_test(whatever_passes_the_check_can_be_walked),
        cmocka_unit_test(the_count_stops_at_65535),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
