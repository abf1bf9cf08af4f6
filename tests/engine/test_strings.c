/* sds and string objects, on a bare heap. */
#include "structures/object/object.h"
#include "structures/sds/sds.h"
#include "structures/support/buffer.h"
#include "tests/support/test.h"

#include <string.h>

#define assert_block(heap, ref, literal)                                                           \
    assert_memory_equal(heap_at(heap, ref_start(ref)), literal, sizeof(literal) - 1)

static void the_example_in_sds_h_holds(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_of(REDIS_5_0));
    Ref sds = sds_new(heap, bytes_of("Redis"));
    assert_block(heap, sds, "\x28Redis\0");
    assert_int_equal(heap_size(heap, sds), 7);
    sds = sds_append(heap, sds, bytes_of("!"), REF_NULL);
    assert_block(heap, sds, "\x06\x0c\x01Redis!\0");
    assert_int_equal(heap_size(heap, sds), 3 + 12 + 1);
    heap_destroy(heap);
}

static void the_examples_in_object_h_hold(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_of(REDIS_5_0));
    assert_true(ref_is_shared(object_new_string(heap, bytes_of("7"))));
    assert_int_equal(heap_used(heap), 0);
    assert_block(heap, object_new_string(heap, bytes_of("12345")),
                 "\x10\0\0\0\x01\0\0\0\x39\x30\0\0\0\0\0\0");
    Ref embstr = object_new_string(heap, bytes_of("hi"));
    assert_block(heap, embstr, "\x80\0\0\0\x01\0\0\0");
    assert_memory_equal((const uint8_t *)heap_at(heap, embstr) + OBJECT_SIZE, "\x02\x02\x01hi", 6);
    assert_int_equal(object_ptr(heap, embstr), ref_make(ref_block(embstr), OBJECT_SIZE + 3));

    const uint8_t text[45] = {'x'};
    assert_int_equal(object_encoding(heap, object_new_string(heap, (Bytes){text, 44})),
                     ENCODING_EMBSTR);
    assert_block(heap, object_new_string(heap, (Bytes){text, 45}), "\0\0\0\0\x01\0\0\0");
    heap_destroy(heap);
}

static void each_length_gets_the_smallest_header(void **state) {
    (void)state;
    const Traits *traits = traits_of(REDIS_5_0);
    const uint64_t longest[] = {31, 255, 65535, UINT32_MAX};
    const size_t sizes[] = {1, 3, 5, 9, 17};
    for (SdsType type = SDS_TYPE_5; type < SDS_TYPE_64; type++) {
        assert_int_equal(sds_type_for(traits, longest[type]), type);
        assert_int_equal(sds_type_for(traits, longest[type] + 1), type + 1);
        assert_int_equal(sds_header_size(type + 1), sizes[type + 1]);
    }
    assert_int_equal(sds_header_size(sds_type_for(traits_of(REDIS_3_0), 1)), 8);
}

static void growth_doubles_and_then_adds_a_mebibyte(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_of(REDIS_5_0));
    const size_t mib = SDS_MAX_PREALLOC;
    Ref sds = sds_pad(heap, sds_new(heap, bytes_of("")), mib - 1, REF_NULL);
    assert_int_equal(sds_header(heap, sds).capacity, 2 * mib - 2);
    sds = sds_pad(heap, sds, 2 * mib - 2, REF_NULL);
    assert_int_equal(heap->counters.of[COUNTER_REALLOCS], 0);
    sds = sds_pad(heap, sds, 2 * mib - 1, REF_NULL);
    assert_int_equal(sds_header(heap, sds).capacity, 3 * mib - 1);
    assert_int_equal(heap->counters.of[COUNTER_REALLOCS], 1);
    heap_destroy(heap);
}

static void check_against(const Heap *heap, Ref object, const Buffer *model) {
    Ref sds = object_ptr(heap, object);
    SdsHeader header = sds_header(heap, sds);
    Bytes block = {heap_at(heap, ref_start(sds)), heap_size(heap, sds)};
    assert_true(bytes_equal(sds_bytes(heap, sds), buffer_bytes(model)));
    assert_int_equal(sds_bytes(heap, sds).data[model->length], 0);
    assert_in_range(header.capacity, header.length,
                    heap_allocated(heap, sds) - ref_offset(sds) - 1);
    assert_int_equal(sds_find_buf(heap->host.traits, block), ref_offset(sds));
}

static void edit_at_random(Heap *heap, Ref object, Buffer *model, uint64_t *seed) {
    uint8_t more[300];
    size_t length = (size_t)random_below(seed, random_below(seed, 2) ? 8 : sizeof more);
    for (size_t i = 0; i < length; i++)
        more[i] = (uint8_t)random_below(seed, 256);
    if (random_below(seed, 4) > 0) {
        sds_append(heap, object_ptr(heap, object), (Bytes){more, length}, object);
        buffer_add(model, more, length);
    } else {
        sds_pad(heap, object_ptr(heap, object), model->length + 30 * length, object);
        memset(buffer_extend(model, 30 * length), 0, 30 * length);
    }
}

static void random_edits_agree_with_a_buffer(void **state) {
    (void)state;
    for (uint64_t round = 0; round < 80; round++) {
        uint64_t seed = round;
        Heap *heap = heap_new(traits_of((Release)(round % RELEASE_COUNT)));
        Buffer model = {0};
        buffer_printf(&model, "%.*s", (int)random_below(&seed, 40),
                      "0123456789012345678901234567890123456789");
        Ref object = object_new_raw(heap, buffer_bytes(&model));
        for (int i = 0; i < 60; i++) {
            check_against(heap, object, &model);
            edit_at_random(heap, object, &model, &seed);
        }
        string_release(heap, object);
        assert_int_equal(heap_used(heap), 0);
        buffer_free(&model);
        heap_destroy(heap);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_in_sds_h_holds),
        cmocka_unit_test(the_examples_in_object_h_hold),
        cmocka_unit_test(each_length_gets_the_smallest_header),
        cmocka_unit_test(growth_doubles_and_then_adds_a_mebibyte),
        cmocka_unit_test(random_edits_agree_with_a_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
