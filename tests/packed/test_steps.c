/* The reallocs, moves and steps of each version, in order. */
#include "tests/support/test.h"

#include <string.h>

#include "structures/packed/packed.h"
#include "structures/support/buffer.h"

typedef struct {
    Heap *heap;
    Ref list;
    Buffer log;
} Bench;

static void note(void *user, const Event *event) {
    Buffer *log = user;
    if (event->type == EVENT_REALLOC)
        buffer_printf(log, "%s:%u ", event->in_slack ? "slack" : "realloc", event->size);
    else if (event->type == EVENT_MOVE)
        buffer_printf(log, "move:%u>%u*%u ", event->from, event->offset, event->length);
    else if (event->type == EVENT_STEP)
        buffer_printf(log, "%s@%d ", strchr(event->name, '.') + 1,
                      (int)event->args.items[0].number);
}

static Bytes letters(size_t length) {
    static uint8_t text[300];
    memset(text, 'a', sizeof text);
    return (Bytes){text, length};
}

/* A list of strings of these lengths, up to a 0. */
static void start(Bench *bench, Release release, const size_t *lengths) {
    *bench = (Bench){.heap = heap_new(traits_of(release))};
    bench->list = packed_new(bench->heap);
    for (; *lengths; lengths++)
        packed_push(bench->heap, bench->list, PACKED_TAIL, letters(*lengths));
    heap_listen(bench->heap, (Listener){note, &bench->log});
}

static void expect(Bench *bench, const char *log) {
    assert_string_equal(buffer_text(&bench->log), log);
    assert_null(packed_check(packed_view(bench->heap, bench->list)).cause);
    buffer_cut(&bench->log, 0);
}

static void finish(Bench *bench) {
    heap_destroy(bench->heap);
    buffer_free(&bench->log);
}

static void the_old_cascade_reallocates_for_each_entry(void **state) {
    (void)state;
    for (Release release = REDIS_3_0; release <= REDIS_5_0; release++) {
        Bench bench;
        start(&bench, release, (const size_t[]){250, 250, 17, 5, 0});
        packed_push(bench.heap, bench.list, PACKED_HEAD, letters(300));
        expect(&bench, "realloc:850 move:6>313*536 open@0 write@0 widen@1 "
                       "realloc:854 move:571>575*278 widen@2 "
                       "realloc:858 move:828>832*25 widen@3 relink@4 ");
        assert_int_equal(bench.heap->counters.of[COUNTER_PREVLENS_WIDENED], 3);
        finish(&bench);
    }
}

static void the_new_cascade_measures_and_moves_from_the_back(void **state) {
    (void)state;
    Bench bench;
    start(&bench, REDIS_6_2, (const size_t[]){250, 250, 17, 5, 0});
    packed_push(bench.heap, bench.list, PACKED_HEAD, letters(300));
    expect(&bench, "realloc:850 move:6>313*536 open@0 write@0 widen@1 measure@2 "
                   "realloc:858 move:842>850*7 reserve@3 "
                   "move:824>832*18 widen@3 move:571>575*252 widen@2 ");
    finish(&bench);
}

static void a_deletion_can_cascade(void **state) {
    (void)state;
    Bench bench;
    start(&bench, REDIS_5_0, (const size_t[]){300, 1, 250, 250, 0});
    packed_delete_range(bench.heap, bench.list, 1, 1);
    expect(&bench, "drop@1 move:316>313*510 realloc:824 close@1 widen@1 "
                   "realloc:828 move:571>575*252 widen@2 ");
    finish(&bench);
}

static void only_the_next_prevlen_narrows(void **state) {
    (void)state;
    Bench bench;
    start(&bench, REDIS_5_0, (const size_t[]){300, 250, 250, 0});
    packed_delete_range(bench.heap, bench.list, 0, 1);
    expect(&bench, "drop@0 move:317>10*510 realloc:521 close@0 narrow@0 stay_wide@1 ");
    packed_insert(bench.heap, bench.list, packed_last(bench.heap, bench.list), bytes_of("7"));
    expect(&bench, "realloc:523 move:263>265*257 open@1 write@1 stay_wide@2 ");
    finish(&bench);
}

static void replacing_in_place_came_with_6_2(void **state) {
    (void)state;
    static const char *const logs[RELEASE_COUNT] = {
        [REDIS_5_0] = "drop@1 realloc:15 cut@1 realloc:20 append@1 ",
        [REDIS_6_2] = "overwrite@1 ",
        [REDIS_7_0] = "overwrite@1 "};
    for (Release release = REDIS_5_0; release < RELEASE_COUNT; release++) {
        Bench bench;
        start(&bench, release, (const size_t[]){2, 3, 0});
        packed_replace(bench.heap, bench.list, packed_last(bench.heap, bench.list),
                       bytes_of("xyz"));
        expect(&bench, logs[release]);
        finish(&bench);
    }
}

static void a_listpack_grows_into_slack_and_never_cascades(void **state) {
    (void)state;
    Bench bench;
    start(&bench, REDIS_7_0, (const size_t[]){250, 250, 0});
    packed_push(bench.heap, bench.list, PACKED_HEAD, letters(300));
    expect(&bench, "realloc:819 move:6>310*509 open@0 write@0 ");
    packed_push(bench.heap, bench.list, PACKED_TAIL, letters(3));
    expect(&bench, "slack:824 move:818>823*1 append@3 ");
    packed_delete_range(bench.heap, bench.list, -2, 2);
    expect(&bench, "drop_run@2 realloc:565 cut@2 ");
    finish(&bench);
}

static void a_walk_shows_its_first_stops_and_its_last(void **state) {
    (void)state;
    static const size_t lengths[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0};
    Bench bench;
    start(&bench, REDIS_5_0, lengths);
    packed_find(bench.heap, bench.list, packed_first(bench.heap, bench.list), letters(9), 1);
    expect(&bench, "differ@0 differ@2 differ@4 found@8 ");
    packed_find(bench.heap, bench.list, packed_index(bench.heap, bench.list, 6), letters(8), 1);
    expect(&bench, "differ@6 missing@8 ");
    packed_seek(bench.heap, bench.list, 8);
    expect(&bench, "head@0 forward@1 forward@2 far@8 ");
    finish(&bench);

    start(&bench, REDIS_7_0, lengths);
    packed_seek(bench.heap, bench.list, 8);
    expect(&bench, "last@9 back@8 ");
    finish(&bench);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_old_cascade_reallocates_for_each_entry),
        cmocka_unit_test(the_new_cascade_measures_and_moves_from_the_back),
        cmocka_unit_test(a_deletion_can_cascade),
        cmocka_unit_test(only_the_next_prevlen_narrows),
        cmocka_unit_test(replacing_in_place_came_with_6_2),
        cmocka_unit_test(a_listpack_grows_into_slack_and_never_cascades),
        cmocka_unit_test(a_walk_shows_its_first_stops_and_its_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
