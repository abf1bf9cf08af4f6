#include "lab/timeline/timeline.h"
#include "scenes/memory/memo.h"
#include "tests/support/test.h"

#include <string.h>

static Timeline *open_lab(Release release) {
    return timeline_new((EngineOptions){traits_of(release), DEFAULT_MAX_MEMORY, false});
}

static const Step *run(Timeline *timeline, const char *line) {
    const Command *command = timeline_run(timeline, bytes_of(line));
    assert_null(strstr(command->reply, "(error)"));
    return timeline_step(timeline, timeline_end_step(timeline) - 1);
}

static uint64_t used_by(Timeline *timeline) {
    return heap_used(engine_heap(timeline_engine(timeline)));
}

static KeyEntry key_called(const Step *step, const char *name) {
    return keys_find(step->after, &step->host, 0, bytes_of(name));
}

static Bill bill_for(const Step *step, const char *name) {
    Focus focus = {.has_key = true, .key = bytes_of(name)};
    return memo_bill(step, focus, key_called(step, name))->bill;
}

static uint64_t sum_of_groups(const Census *census) {
    double sum = 0;
    for (size_t i = 0; i < census->group_count; i++)
        sum += split_total(census->groups[i].total);
    return whole(sum);
}

static void assert_split(Split split, uint64_t payload, uint64_t metadata, uint64_t slack) {
    assert_int_equal(whole(split.payload), payload);
    assert_int_equal(whole(split.metadata), metadata);
    assert_int_equal(whole(split.slack), slack);
}

static void keys_fall_under_patterns(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"user:7", "user:*"},
        {"user:7:name", "user:*:name"},
        {"user:alice", "user:*"},
        {"1101000051", "*"},
        {"key12", "key*"},
        {"greeting", "greeting"},
        {"cart:9f-3a:x", "cart:*:x"},
        {"5d41402abc4b", "*"},
        {"", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Name pattern = pattern_of(bytes_of(cases[i][0]));
        assert_true(bytes_equal(name_bytes(&pattern), bytes_of(cases[i][1])));
    }
}

static void a_photo_id_is_an_entry_a_key_and_an_object(void **state) {
    (void)state;
    Timeline *timeline = open_lab(REDIS_5_0);
    Bill bill = bill_for(run(timeline, "SET 1101000051 3301000051"), "1101000051");
    assert_split(bill.uses[USE_KEY_ENTRY], 0, 24, 0);
    assert_split(bill.uses[USE_KEY], 10, 2, 4);
    assert_split(bill.uses[USE_OBJECT], 8, 8, 0);
    assert_split(bill.total, 18, 34, 4);

    run(timeline, "FLUSHALL");
    run(timeline, "LAB ALLOCATOR distro");
    bill = bill_for(run(timeline, "SET 1101000051 3301000051"), "1101000051");
    assert_split(bill.uses[USE_KEY_ENTRY], 0, 24, 8);
    timeline_free(timeline);
}

static void spare_room_is_slack_and_prevlens_are_metadata(void **state) {
    (void)state;
    Timeline *timeline = open_lab(REDIS_5_0);
    run(timeline, "SET s Redis");
    assert_split(bill_for(run(timeline, "APPEND s !"), "s").uses[USE_VALUE], 6, 4, 6);
    assert_split(bill_for(run(timeline, "HSET h name Ada"), "h").uses[USE_PACKED], 7, 15, 2);
    timeline_free(timeline);
}

static void a_key_too_long_for_a_step_is_still_billed(void **state) {
    (void)state;
    Timeline *timeline = open_lab(REDIS_5_0);
    run(timeline, "SET \"k\"*5000 1");
    const Step *step = run(timeline, "MEMORY USAGE \"k\"*5000");
    KeyEntry key = keys_find(step->after, &step->host, 0, step->focus.key);
    assert_split(memo_bill(step, step->focus, key)->bill.uses[USE_KEY], 5000, 6, 114);
    timeline_free(timeline);
}

static void every_byte_belongs_to_one_group(void **state) {
    (void)state;
    static const char *const lines[] = {
        "MSET shared 7 int 123456 embstr hello raw \"x\"*100",
        "APPEND embstr !",
        "SETEX brief 100 v",
        "HMSET small:1 a 1 b two",
        "HMSET large:1 long \"x\"*200 f{1..20}",
        "SADD ints {1..9}",
        "SADD words w{1..17}",
        "ZADD few 1 a 2.5 b",
        "ZADD many 1 \"m\"*70 2 b 3 12345",
        "RPUSH list \"e\"*3000 \"f\"*3000 \"g\"*3000 7",
        "SUNIONSTORE copy words",
        "SELECT 3",
        "SET elsewhere 1",
    };
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Timeline *timeline = open_lab(release);
        for (size_t i = 0; i < COUNT_OF(lines); i++) {
            const Census *census = memo_census(run(timeline, lines[i]));
            assert_false(census->estimated);
            assert_int_equal(census->used, used_by(timeline));
            assert_int_equal(sum_of_groups(census), census->used);
        }
        timeline_free(timeline);
    }
}

/* Writes the same value under the default limits and under doubled ones. */
static void check_compact_cost(Release release, const char *line, ExcessKind kind) {
    static const char *const settings[] = {
        "CONFIG SET hash-max-ziplist-entries 1024", "CONFIG SET hash-max-ziplist-value 128",
        "CONFIG SET zset-max-ziplist-value 128", "CONFIG SET set-max-intset-entries 1024"};
    Timeline *timeline = open_lab(release);
    Excess excess = bill_for(run(timeline, line), "k").excess;
    assert_int_equal(excess.kind, kind);
    run(timeline, "DEL k");
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        run(timeline, settings[i]);
    if (!traits_of(release)->has_quicklist)
        run(timeline, "CONFIG SET list-max-ziplist-value 128");
    const Step *step = run(timeline, line);
    assert_int_equal(bill_for(step, "k").encoding, excess.encoding);
    assert_int_equal(key_cost(step->after, &step->host, key_called(step, "k"), COST_SAMPLE).bytes,
                     excess.compact);
    timeline_free(timeline);
}

static void the_compact_cost_is_what_redis_would_allocate(void **state) {
    (void)state;
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        check_compact_cost(release, "HMSET k a \"x\"*65 b 300 c 060", EXCESS_LENGTH);
        check_compact_cost(release, "ZADD k 0.1 \"x\"*128 70000 b", EXCESS_LENGTH);
    }
    check_compact_cost(REDIS_7_0, "HMSET k f{1..1026}", EXCESS_ENTRIES);
    check_compact_cost(REDIS_5_0, "SADD k 70000 {1..512}", EXCESS_ENTRIES);
    check_compact_cost(REDIS_3_0, "RPUSH k a \"x\"*65 12", EXCESS_LENGTH);
}

static void only_values_near_a_limit_are_pointed_out(void **state) {
    (void)state;
    Timeline *timeline = open_lab(REDIS_5_0);
    run(timeline, "HSET far a \"x\"*129");
    run(timeline, "SADD words a b");
    run(timeline, "HSET shrunk a \"x\"*129 b 1");
    const Census *census = memo_census(run(timeline, "HDEL shrunk a"));
    assert_int_equal(census->near_limit.count, 1);
    assert_true(bytes_equal(name_bytes(&census->near_limit.lines[0].name), bytes_of("shrunk")));
    assert_int_equal(census->near_limit.lines[0].excess.kind, EXCESS_PAST);
    assert_true(bytes_equal(name_bytes(&census->largest.lines[0].name), bytes_of("far")));

    census = memo_census(run(timeline, "CONFIG SET hash-max-ziplist-value 100"));
    assert_int_equal(census->near_limit.count, 2);
    timeline_free(timeline);
}

static void chosen_patterns_stand_in_their_order(void **state) {
    (void)state;
    Timeline *timeline = open_lab(REDIS_5_0);
    run(timeline, "MSET a:1 x a:2 y other z");
    run(timeline, "HSET b f{1..6}");
    const Census *census = memo_census(run(timeline, "LAB MEMORY a:* b"));
    assert_int_equal(census->group_count, 3);
    assert_int_equal(whole(census->groups[0].records), 2);
    assert_int_equal(whole(census->groups[1].records), 3);
    assert_true(census->groups[2].is_rest);
    assert_int_equal(sum_of_groups(census), census->used);
    timeline_free(timeline);
}

static void a_large_heap_is_sampled_unless_it_is_asked_about(void **state) {
    (void)state;
    Timeline *timeline = open_lab(REDIS_5_0);
    const Census *census = memo_census(run(timeline, "DEBUG POPULATE 30000"));
    assert_true(census->estimated);
    assert_true(census->surveyed < census->keys);
    assert_int_equal(sum_of_groups(census), used_by(timeline));

    census = memo_census(run(timeline, "LAB MEMORY"));
    assert_false(census->estimated);
    assert_int_equal(census->surveyed, 30000);
    assert_int_equal(sum_of_groups(census), used_by(timeline));
    timeline_free(timeline);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_fall_under_patterns),
        cmocka_unit_test(a_photo_id_is_an_entry_a_key_and_an_object),
        cmocka_unit_test(spare_room_is_slack_and_prevlens_are_metadata),
        cmocka_unit_test(a_key_too_long_for_a_step_is_still_billed),
        cmocka_unit_test(every_byte_belongs_to_one_group),
        cmocka_unit_test(the_compact_cost_is_what_redis_would_allocate),
        cmocka_unit_test(only_values_near_a_limit_are_pointed_out),
        cmocka_unit_test(chosen_patterns_stand_in_their_order),
        cmocka_unit_test(a_large_heap_is_sampled_unless_it_is_asked_about),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
