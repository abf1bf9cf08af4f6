/* History: taking commands back, folding long ones, and forgetting old ones. */
#include "lab/input/written.h"
#include "lab/timeline/timeline.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>

static Timeline *timeline_of(Release release) {
    return timeline_new(
        (EngineOptions){.traits = traits_of(release), .max_memory = DEFAULT_MAX_MEMORY});
}

static const Command *run(Timeline *timeline, const char *line) {
    return timeline_run(timeline, bytes_of(line));
}

static size_t count_steps(const Timeline *timeline, const Command *command, const char *name) {
    size_t count = 0;
    for (size_t i = 0; i < command->step_count; i++)
        count += step_is(timeline_step(timeline, command->first_step + i), name);
    return count;
}

/* The recordings compare layouts and memory as they go, so any trace of an undone command shows. */
static void undo_leaves_no_trace(void **state) {
    (void)state;
    static const char *const NAMES[] = {"conversion", "keyspace", "random-list", "random-dict"};
    static const char *const DETOURS[] = {"FLUSHALL",
                                          "LAB TICK 50",
                                          "DEBUG POPULATE 40",
                                          "SELECT 3",
                                          "CONFIG SET hash-max-ziplist-entries 0",
                                          "MULTI"};
    uint64_t seed = 11;
    for (Release release = REDIS_3_0; release < RELEASE_COUNT; release++) {
        char path[80];
        snprintf(path, sizeof path, "tests/recordings/%s/%s.redis", traits_of(release)->name,
                 NAMES[release]);
        Buffer error = {0};
        Source *source = source_open(path, LANGUAGE_EN, NULL, &error, &error);
        assert_non_null(source);
        Timeline *timeline = timeline_of(REDIS_5_0);
        for (const Part *part = source->parts; part < source->parts + source->count; part++) {
            if (part->kind != PART_COMMAND)
                continue;
            run(timeline, part->text);
            run(timeline, DETOURS[random_below(&seed, COUNT_OF(DETOURS))]);
            assert_true(timeline_undo(timeline) && timeline_undo(timeline));
            assert_true(written_reply_holds(part->text, part->written,
                                            bytes_of(run(timeline, part->text)->reply)));
        }
        timeline_free(timeline);
        source_free(source);
        buffer_free(&error);
    }
}

static void undo_steps_back_into_a_transaction(void **state) {
    (void)state;
    Timeline *timeline = timeline_of(REDIS_5_0);
    assert_false(timeline_undo(timeline));
    run(timeline, "MULTI");
    run(timeline, "INCR n");
    run(timeline, "INCRBY n 10");
    run(timeline, "EXEC");
    assert_true(timeline_undo(timeline) && timeline_undo(timeline));
    assert_string_equal(run(timeline, "EXEC")->reply, "1) (integer) 1");
    timeline_free(timeline);
}

static void a_long_command_is_folded_and_keeps_its_counters(void **state) {
    (void)state;
    Timeline *timeline = timeline_of(REDIS_5_0);
    run(timeline, "SADD few {1..20}");
    assert_int_equal(count_steps(timeline, run(timeline, "SADD few 70000"), "intset.widen"), 20);

    run(timeline, "SADD many {1..400}");
    const Command *command = run(timeline, "SADD many 70000");
    assert_in_range(count_steps(timeline, command, "intset.widen"), 3, 10);
    const Step *last = timeline_step(timeline, SIZE_MAX);
    assert_int_equal(last->counters.of[COUNTER_ELEMENTS_WIDENED], 400);
    assert_true(last->skipped > 380);
    timeline_free(timeline);
}

static void a_very_long_command_is_summed_up(void **state) {
    (void)state;
    Timeline *timeline = timeline_of(REDIS_5_0);
    const Command *command = run(timeline, "SADD s m{1..40000}");
    const Step *last = timeline_step(timeline, SIZE_MAX);
    assert_string_equal(last->name, "timeline.summed_up");
    assert_true(command->step_count < 200);
    assert_int_equal(moment_used(last->after), heap_used(engine_heap(timeline_engine(timeline))));
    assert_true(timeline_undo(timeline));
    assert_string_equal(run(timeline, "LAB MEMORY")->reply, "(integer) 0");
    timeline_free(timeline);
}

static void the_oldest_steps_go_first(void **state) {
    (void)state;
    Timeline *timeline = timeline_of(REDIS_5_0);
    timeline_set_history_limit(timeline, 200000);
    for (int i = 0; i < 400; i++)
        run(timeline, "RPUSH l item");
    assert_int_equal(timeline_end_command(timeline), 400);
    assert_in_range(timeline_first_command(timeline), 200, 399);
    assert_null(timeline_command(timeline, 0));
    assert_int_equal(timeline_step(timeline, 0)->command, timeline_first_command(timeline));

    while (timeline_undo(timeline))
        continue;
    char expected[32];
    snprintf(expected, sizeof expected, "(integer) %zu", timeline_end_command(timeline));
    assert_string_equal(run(timeline, "LLEN l")->reply, expected);
    timeline_free(timeline);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(undo_leaves_no_trace),
        cmocka_unit_test(undo_steps_back_into_a_transaction),
        cmocka_unit_test(a_long_command_is_folded_and_keeps_its_counters),
        cmocka_unit_test(a_very_long_command_is_summed_up),
        cmocka_unit_test(the_oldest_steps_go_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
