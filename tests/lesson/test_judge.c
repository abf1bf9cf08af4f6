#include "tests/support/test.h"

#include "lab/condition/condition.h"
#include "lab/condition/measure.h"
#include "lab/judge/judge.h"
#include "lab/words/scan.h"

static int open_lab(void **state) {
    const ShowOptions options = {{traits_of(REDIS_5_0), traits_of(REDIS_7_0), traits_of(REDIS_3_0)},
                                 .version_count = 3};
    Buffer complaints = {0};
    *state = show_new(NULL, &options, &complaints, &complaints);
    return 0;
}

static int close_lab(void **state) {
    show_free(*state);
    return 0;
}

/* With `line` NULL, the state alone is judged. */
static void holds(Show *show, const char *line, const char *condition) {
    Buffer found = {0};
    assert_true(condition_each(condition, NULL, NULL, &found));
    if (!judge_turn(condition, show, line ? show_type(show, line) : NULL, &found))
        fail_msg("%s: found %s", condition, buffer_text(&found));
}

static void fails(const Show *show, const Turn *turn, const char *condition, const char *real) {
    Buffer found = {0};
    assert_false(judge_turn(condition, show, turn, &found));
    assert_string_equal(buffer_text(&found), real);
    buffer_free(&found);
}

static void the_work_of_a_command(void **state) {
    holds(*state, "RPUSH l \"a\"*250 \"b\"*250 \"c\"*250 \"d\"*250 \"e\"*250",
          "command = rpush and reply = 5 and growth = 1,432 and bytes = 1276 and nodes = 1");
    holds(*state, "LPUSH l \"X\"*300",
          "prevlens-widened = 5 and steps ziplist.widen = 5 and step ziplist.widen size = 257 and "
          "on 7.0 prevlens-widened = 0 and old length = 5 and length = 6 and total-memory = 1944");
    holds(*state, NULL, "prevlens-widened = 0 and growth = 0 and length of l = 6 and keys = 1");
    holds(*state, "ECHO \"a b\"", "reply = \"a b\" and steps ziplist.widen = 0");
}

static void every_kind_of_value(void **state) {
    holds(*state, "SET s hello",
          "type = string and encoding = embstr and header = sdshdr8 and "
          "capacity = 5 and old type = none and memory = 64");
    holds(*state, "APPEND s !", "capacity = 12 and on 3.0 capacity = 12 and length = 6");
    holds(*state, "APPEND s !", "length > before and capacity = before and encoding = before");
    holds(*state, "SET n 123", "encoding = int and length = 3 and header = none");
    holds(*state, "SADD i 1 70000", "width = 4 and length = 2 and bytes = 16 and buckets = none");
    holds(*state, "HMSET h a 1 b 2",
          "length = 2 and on 7.0 encoding = listpack and on 7.0 length = 2");
    holds(*state, "SADD w a b c d e", "length = 5 and buckets = 8 and rehashidx = 0");
    holds(*state, "ZADD z 1 \"m\"*65", "encoding = skiplist and length = 1 and levels >= 1");
    holds(*state, "RPUSH l \"x\"*65", "on 3.0 encoding = linkedlist and on 3.0 length = 1");
    holds(*state, "LAB TICK 5", "keyspace-buckets = 8 and keyspace-rehashidx = -1 and keys = 7");
}

static void a_failure_gives_the_real_value_and_changes_nothing(void **state) {
    Show *show = *state;
    const Turn *turn = show_type(show, "SADD s a b c d e");
    fails(show, turn, "length = 5 and length of s > 5", "length of s = 5");
    fails(show, turn, "keys <= before", "keys = 1");
    fails(show, turn, "length < 5", "length = 5");
    fails(show, turn, "encoding != hashtable", "encoding = hashtable");
    fails(show, turn, "width <= 8", "width = none");
    fails(show, turn, "on 6.2 keys = 1", "on 6.2 keys = none");
    holds(show, NULL, "rehashidx of s = 0 and length of s <= 5 and length of s >= 5");
    show_type(show, "DEL s");
    assert_true(judge_turn("length = 5", show, show_turn(show, show_first_turn(show)), NULL));
}

static void explains(const Show *show, const Turn *turn, Language language, const char *condition,
                     const char *words) {
    Messages *messages = messages_load(language);
    Buffer said = {0};
    judge_explain(condition, show, turn, messages, &said);
    assert_string_equal(buffer_text(&said), words);
    buffer_free(&said);
    messages_free(messages);
}

static void a_miss_is_explained_in_words(void **state) {
    Show *show = *state;
    show_type(show, "SADD s a b");
    const Turn *turn = show_type(show, "SADD s c");
    explains(show, turn, LANGUAGE_EN, "length = 3", "");
    explains(show, turn, LANGUAGE_EN, "length < before",
             "the length is 3; it must be less than 2.");
    explains(show, turn, LANGUAGE_EN, "on 3.0 old length of s >= 4",
             "on Redis 3.0 before the command the length of s was 2; it must be at least 4.");
    explains(show, turn, LANGUAGE_EN, "steps skiplist.rescore > 1000",
             "the number of scores changed in place is 0; it must be more than 1,000.");
    explains(show, turn, LANGUAGE_ZH, "prevlens-widened >= 3",
             "变宽的 prevlen 个数是 0，而目标是至少 3。");
}

static void every_measure_has_words(void **state) {
    (void)state;
    Messages *messages = messages_load(LANGUAGE_EN);
    size_t named = 0;
    for (size_t i = 0; i < messages_count(messages); i++) {
        Bytes key = bytes_of(messages_key(messages, i));
        named += scan_take(&key, "goal.measure.") && gauge_named(key);
    }
    assert_int_equal(named, gauge_count());
    messages_free(messages);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(the_work_of_a_command, open_lab, close_lab),
        cmocka_unit_test_setup_teardown(every_kind_of_value, open_lab, close_lab),
        cmocka_unit_test_setup_teardown(a_failure_gives_the_real_value_and_changes_nothing,
                                        open_lab, close_lab),
        cmocka_unit_test_setup_teardown(a_miss_is_explained_in_words, open_lab, close_lab),
        cmocka_unit_test(every_measure_has_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
