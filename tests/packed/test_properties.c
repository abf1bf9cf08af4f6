/* Seeded random changes agree with an array of strings, and keep each format's invariants. */
#include "tests/support/test.h"

#include <string.h>

#include "structures/packed/packed.h"
#include "structures/support/checked.h"

enum { MOST_ENTRIES = 24, LONGEST = 300, CHANGES = 3000 };

typedef struct {
    uint8_t bytes[LONGEST];
    size_t length;
} Text;

typedef struct {
    Heap *heap;
    Ref list;
    Text texts[2 * MOST_ENTRIES];
    size_t count;
} Twin;

static size_t pick(Twin *twin, size_t choices) {
    return heap_random(twin->heap) % choices;
}

static Bytes bytes_in(const Text *text) {
    return (Bytes){text->bytes, text->length};
}

/* Mostly strings near the size at which a prevlen widens. */
static Text random_text(Twin *twin) {
    static const size_t lengths[] = {0,   1,   63,  64,  125, 126, 246,
                                     247, 248, 249, 250, 250, 251, 300};
    Text text = {0};
    if (pick(twin, 4) == 0) {
        char digits[INT64_DIGITS];
        int64_t value = (int64_t)heap_random(twin->heap) >> pick(twin, 64);
        Bytes printed = bytes_from_int64(value, digits);
        memcpy(text.bytes, printed.data, printed.length);
        text.length = printed.length;
    } else {
        text.length = lengths[pick(twin, COUNT_OF(lengths))];
        memset(text.bytes, 0xfc + (int)pick(twin, 4), text.length);
    }
    return text;
}

static size_t wide_prevlens(const Twin *twin, size_t first) {
    PackedView view = packed_view(twin->heap, twin->list);
    size_t wide = 0;
    size_t at = packed_index(twin->heap, twin->list, (int64_t)first);
    for (; at != PACKED_NONE; at = view_next(view, at))
        wide += view_entry(view, at).link_size == 5;
    return wide;
}

static void insert_one(Twin *twin) {
    size_t index = pick(twin, twin->count + 1);
    Text text = random_text(twin);
    size_t wide = wide_prevlens(twin, index);
    heap_begin_command(twin->heap, bytes_of("insert"));
    packed_insert(twin->heap, twin->list, packed_index(twin->heap, twin->list, (int64_t)index),
                  bytes_in(&text));
    size_t now_wide = wide_prevlens(twin, index + 1);
    assert_int_equal(twin->heap->counters.of[COUNTER_PREVLENS_WIDENED],
                     now_wide > wide ? now_wide - wide : 0);
    memmove(twin->texts + index + 1, twin->texts + index, (twin->count++ - index) * sizeof(Text));
    twin->texts[index] = text;
}

static void delete_some(Twin *twin) {
    size_t index = pick(twin, twin->count);
    size_t count = 1 + pick(twin, 3);
    if (pick(twin, 2))
        packed_delete_range(twin->heap, twin->list, (int64_t)index - (int64_t)twin->count, count);
    else
        packed_delete(twin->heap, twin->list, packed_seek(twin->heap, twin->list, (int64_t)index),
                      count);
    size_t rest = index + count < twin->count ? twin->count - index - count : 0;
    memmove(twin->texts + index, twin->texts + twin->count - rest, rest * sizeof(Text));
    twin->count = index + rest;
}

static void replace_one(Twin *twin) {
    size_t index = pick(twin, twin->count);
    twin->texts[index] = random_text(twin);
    packed_replace(twin->heap, twin->list, packed_index(twin->heap, twin->list, (int64_t)index),
                   bytes_in(&twin->texts[index]));
}

static void merge_with_another(Twin *twin) {
    Ref other = packed_new(twin->heap);
    for (size_t left = pick(twin, 8); left > 0; left--) {
        twin->texts[twin->count] = random_text(twin);
        packed_push(twin->heap, other, PACKED_TAIL, bytes_in(&twin->texts[twin->count++]));
    }
    twin->list = packed_merge(twin->heap, twin->list, other);
}

static void assert_finds(Twin *twin) {
    Text wanted = random_text(twin);
    size_t skip = pick(twin, 2);
    size_t index = 0;
    while (index < twin->count && !bytes_equal(bytes_in(&twin->texts[index]), bytes_in(&wanted)))
        index += skip + 1;
    size_t first = packed_first(twin->heap, twin->list);
    assert_int_equal(packed_find(twin->heap, twin->list, first, bytes_in(&wanted), skip),
                     packed_index(twin->heap, twin->list, (int64_t)index));
}

static void assert_same(const Twin *twin) {
    assert_null(packed_check(packed_view(twin->heap, twin->list)).cause);
    assert_int_equal(packed_count(twin->heap, twin->list), twin->count);
    assert_int_equal(heap_used(twin->heap), heap_allocated(twin->heap, twin->list));
    size_t at = packed_last(twin->heap, twin->list);
    for (size_t i = twin->count; i-- > 0; at = packed_previous(twin->heap, twin->list, at)) {
        char digits[INT64_DIGITS];
        assert_true(bytes_equal(packed_text(twin->heap, twin->list, at, digits),
                                bytes_in(&twin->texts[i])));
        assert_int_equal(packed_index(twin->heap, twin->list, (int64_t)i), at);
    }
    assert_int_equal(at, PACKED_NONE);
}

static void change(Twin *twin) {
    size_t choice = pick(twin, 20);
    if (twin->count >= MOST_ENTRIES || (twin->count > 0 && choice < 7))
        delete_some(twin);
    else if (twin->count > 0 && choice < 10)
        replace_one(twin);
    else if (choice == 10)
        merge_with_another(twin);
    else
        insert_one(twin);
}

static void ignore(void *user, const Event *event) {
    (void)user;
    (void)event;
}

static void random_changes_agree_with_an_array(void **state) {
    (void)state;
    for (Release release = REDIS_3_0; release < RELEASE_COUNT; release++) {
        Twin twin = {.heap = heap_new(traits_of(release))};
        twin.heap->host.random = 1 + release;
        twin.list = packed_new(twin.heap);
        for (int i = 0; i < CHANGES; i++) {
            if (i == CHANGES / 2)
                heap_listen(twin.heap, (Listener){ignore, NULL});
            change(&twin);
            assert_same(&twin);
            assert_finds(&twin);
        }
        heap_destroy(twin.heap);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_changes_agree_with_an_array)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
