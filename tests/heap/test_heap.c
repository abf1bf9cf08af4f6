/* The heap, and the model that its events build. */
#include "scenes/model/model.h"
#include "structures/heap/heap.h"
#include "structures/heap/size_class.h"
#include "structures/support/buffer.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

static void size_classes_are_jemallocs(void **state) {
    (void)state;
    static const struct {
        uint64_t asked, modern, distro, old;
    } CASES[] = {{1, 8, 8, 8},
                 {9, 16, 16, 16},
                 {24, 24, 32, 32},
                 {56, 56, 64, 64},
                 {65, 80, 80, 80},
                 {129, 160, 160, 160},
                 {1334, 1536, 1536, 1536},
                 {4097, 5120, 5120, 8192},
                 {4169728, 4 << 20, 4 << 20, 4169728},
                 {(4 << 20) + 1, 5 << 20, 5 << 20, 8 << 20}};
    const Host modern = {.traits = traits_of(REDIS_5_0)}, old = {.traits = traits_of(REDIS_3_0)};
    const Host distro = {.traits = traits_of(REDIS_7_0), .allocator = ALLOCATOR_DISTRO};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        assert_int_equal(size_class(&modern, CASES[i].asked), CASES[i].modern);
        assert_int_equal(size_class(&distro, CASES[i].asked), CASES[i].distro);
        assert_int_equal(size_class(&old, CASES[i].asked), CASES[i].old);
    }
}

static void only_canonical_integers_are_integers(void **state) {
    (void)state;
    static const char *const YES[] = {"0", "-1", "9223372036854775807", "-9223372036854775808"};
    static const char *const NO[] = {"",
                                     "-",
                                     "-0",
                                     "060",
                                     "+5",
                                     " 1",
                                     "1.0",
                                     "9223372036854775808",
                                     "-9223372036854775809",
                                     "18446744073709551617"};
    int64_t value;
    char digits[INT64_DIGITS];
    for (size_t i = 0; i < COUNT_OF(YES); i++) {
        assert_true(bytes_to_int64(bytes_of(YES[i]), &value));
        assert_true(bytes_equal(bytes_from_int64(value, digits), bytes_of(YES[i])));
    }
    for (size_t i = 0; i < COUNT_OF(NO); i++)
        assert_false(bytes_to_int64(bytes_of(NO[i]), &value));
}

static void apply(void *model, const Event *event) {
    model_apply(model, event);
}

static void labels_follow_their_bytes(void **state) {
    (void)state;
    Heap *heap = heap_new(traits_default());
    Model *model = model_new();
    heap_listen(heap, (Listener){apply, model});
    const Ref block = heap_alloc(heap, BLOCK_ZIPLIST, 4);
    heap_write(heap, block, 0, label(FIELD_ZL_PREVLEN), "\x01", 1);
    heap_write(heap, block, 1, label(FIELD_ZL_ENCODING), "\x02", 1);
    heap_write(heap, block, 2, label(FIELD_ZL_DATA), "ab", 2);
    const Spans before = moment_spans(model_commit(model), block);

    heap_realloc(heap, block, 8);
    heap_move(heap, block, 1, 5, 3);
    heap_write(heap, block, 0, label(FIELD_ZL_PREVLEN), "\xfe\0\1\0\0", 5);
    const Spans after = moment_spans(model_commit(model), block);
    assert_int_equal(after.count, 3);
    for (size_t i = 0; i < after.count; i++)
        assert_int_equal(after.items[i].id, before.items[i].id);
    assert_int_equal(after.items[2].offset, 6);
    assert_int_equal(after.items[2].entry, 1);
    assert_int_equal(before.items[2].offset, 2);
    assert_int_equal(heap->counters.of[COUNTER_BYTES_MOVED], 3);
    model_free(model);
    heap_destroy(heap);
}

/* ---- Random changes, with every moment compared against a plain copy ---- */

enum { SLOTS = 6, MOMENTS = 150 };

typedef struct {
    Moment moment;
    Ref refs[SLOTS];
    Buffer bytes[SLOTS];
    uint64_t used;
} Snapshot;

static void change(Heap *heap, Ref *ref, uint64_t *seed) {
    const size_t size = 1 + random_below(seed, random_below(seed, 2) ? 100 : 14000);
    if (*ref == REF_NULL) {
        *ref = heap_alloc(heap, BLOCK_SDS, size);
        return;
    }
    const size_t length = 1 + random_below(seed, heap_size(heap, *ref));
    const size_t places = heap_size(heap, *ref) - length + 1, at = random_below(seed, places);
    const uint64_t kind = random_below(seed, 10);
    if (kind == 0) {
        heap_free(heap, *ref);
        *ref = REF_NULL;
    } else if (kind < 4) {
        heap_realloc(heap, *ref, size);
    } else if (kind < 6) {
        heap_move(heap, *ref, at, random_below(seed, places), length);
    } else {
        uint8_t *bytes = memset(checked_malloc(length), (int)random_below(seed, 256), length);
        heap_write(heap, *ref, at, label(FIELD_SDS_BUF), bytes, length);
        free(bytes);
    }
}

static void assert_remembered(const Snapshot *snapshot) {
    assert_int_equal(moment_used(snapshot->moment), snapshot->used);
    for (size_t slot = 0; slot < SLOTS; slot++) {
        const Buffer *expected = &snapshot->bytes[slot];
        assert_int_equal(moment_block(snapshot->moment, snapshot->refs[slot]).size,
                         expected->length);
        uint8_t *bytes = checked_malloc(expected->length + 1);
        moment_read(snapshot->moment, snapshot->refs[slot], 0, bytes, expected->length + 1);
        assert_memory_equal(bytes, buffer_text(expected), expected->length + 1);
        free(bytes);
    }
}

static void ignore_block(void *user, Moment now, Ref block) {
    (void)user;
    (void)now;
    (void)block;
}

static void the_past_never_changes(void **state) {
    (void)state;
    uint64_t seed = 7;
    Heap *heap = heap_new(traits_default());
    Model *model = model_new();
    heap_listen(heap, (Listener){apply, model});
    Snapshot *snapshots = checked_calloc(MOMENTS, sizeof *snapshots);
    Ref refs[SLOTS] = {0};
    for (Snapshot *snapshot = snapshots; snapshot < snapshots + MOMENTS; snapshot++) {
        if (random_below(&seed, 4) == 0)
            heap_mute(heap);
        for (uint64_t left = 1 + random_below(&seed, 80); left > 0; left--)
            change(heap, &refs[random_below(&seed, SLOTS)], &seed);
        heap_unmute(heap);
        *snapshot = (Snapshot){.moment = model_commit(model), .used = heap_used(heap)};
        for (size_t slot = 0; slot < SLOTS; slot++)
            if ((snapshot->refs[slot] = refs[slot]) != REF_NULL)
                buffer_add(&snapshot->bytes[slot], heap_at(heap, refs[slot]),
                           heap_size(heap, refs[slot]));
    }
    for (size_t i = 0; i < MOMENTS; i++)
        assert_remembered(&snapshots[i]);

    model_forget_before(model, snapshots[50].moment.tick);
    model_rewind(model, snapshots[100].moment.tick, ignore_block, NULL);
    for (size_t i = 50; i <= 100; i++)
        assert_remembered(&snapshots[i]);
    assert_true(model_history_bytes(model) > 0);
    model_forget_before(model, model_latest(model).tick);
    assert_int_equal(model_history_bytes(model), 0);
    assert_remembered(&snapshots[100]);

    for (size_t i = 0; i < (size_t)MOMENTS * SLOTS; i++)
        buffer_free(&snapshots[i / SLOTS].bytes[i % SLOTS]);
    free(snapshots);
    model_free(model);
    heap_destroy(heap);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(size_classes_are_jemallocs),
        cmocka_unit_test(only_canonical_integers_are_integers),
        cmocka_unit_test(labels_follow_their_bytes),
        cmocka_unit_test(the_past_never_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
