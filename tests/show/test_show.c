/* Shows: versions side by side, replays, branches and cancelling. */
#include "lab/show/compose.h"
#include "tests/support/shell.h"
#include "tests/support/test.h"

static Show *show_of(const char *text, ShowOptions options) {
    Buffer error = {0};
    Source *sources[LANGUAGE_COUNT] = {source_parse("test", bytes_of(text), NULL, &error, &error)};
    Show *show = show_new(sources, &options, &error, &error);
    assert_string_equal(buffer_text(&error), "");
    buffer_free(&error);
    return show;
}

static const char *reply_to(Show *show, const char *line, size_t lane) {
    return show_command(show, show_type(show, line), lane)->reply;
}

static void versions_keep_in_step_by_command(void **state) {
    (void)state;
    Show *show =
        show_of("LAB VERSION 6.2\nRPUSH l \"a\"*250 \"b\"*250 \"c\"*250\nLPUSH l \"X\"*300\n",
                (ShowOptions){.versions = {traits_of(REDIS_5_0), traits_of(REDIS_7_0)},
                              .version_count = 2});
    for (size_t beat = 0; beat < show_end_beat(show); beat++)
        assert_int_equal(show_step(show, beat, 0)->command, show_step(show, beat, 1)->command);
    assert_int_equal(show_step(show, SIZE_MAX, 0)->counters.of[COUNTER_PREVLENS_WIDENED], 3);
    assert_int_equal(show_step(show, SIZE_MAX, 1)->counters.of[COUNTER_PREVLENS_WIDENED], 0);

    Messages *messages = messages_load(LANGUAGE_EN);
    Buffer what = {0}, why = {0};
    compose_words(show, show_end_beat(show) - 1, messages, &what, &why);
    assert_contains(buffer_text(&what), "5.0: ");
    buffer_free(&what);
    buffer_free(&why);
    messages_free(messages);
    show_free(show);
}

static void a_replay_runs_the_source_and_what_was_typed(void **state) {
    (void)state;
    Show *show = show_of("LAB VERSION 5.0\nHSET h a 1\n", (ShowOptions){0});
    show_type(show, "HSET h b 2");
    show_type(show, "DEL h");
    assert_true(show_undo(show));
    Show *replay = show_replay(show, (const Traits *[]){traits_of(REDIS_7_0)}, 1);
    show_free(show);
    assert_string_equal(reply_to(replay, "OBJECT ENCODING h", 0), "\"listpack\"");
    assert_string_equal(reply_to(replay, "HLEN h", 0), "(integer) 2");
    show_type(replay, "FLUSHALL");
    show_type(replay, "LAB VERSION 3.0");
    assert_string_equal(show_step(replay, SIZE_MAX, 0)->host.traits->name, "3.0");
    show_free(replay);
}

static void a_branch_starts_where_it_broke_off(void **state) {
    (void)state;
    Show *show = show_of("INCR n\nINCR n\nINCR n\n", (ShowOptions){0});
    Show *branch = show_branch(show, show_turn(show, 1)->last_beat);
    assert_string_equal(reply_to(branch, "INCRBY n 100", 0), "(integer) 102");
    assert_string_equal(reply_to(show, "GET n", 0), "\"3\"");
    show_free(branch);
    while (show_undo(show))
        continue;
    assert_int_equal(show_beat(show, 0)->kind, BEAT_EMPTY);
    assert_int_equal(show_line_count(show), 0);
    show_free(show);
}

static void a_wrong_reply_names_the_version_where_it_holds(void **state) {
    (void)state;
    Show *show = show_of("redis> HSET h a 1\n(integer) 1\nredis> OBJECT ENCODING h\n\"listpack\"\n",
                         (ShowOptions){0});
    assert_false(show_turn(show, 0)->differs);
    assert_true(show_turn(show, 1)->differs);
    assert_int_equal(show_turn(show, 1)->written_holds, 1 << REDIS_7_0);
    show_free(show);
}

static bool cancel_when_set(void *cancel, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    return !*(bool *)cancel;
}

static void a_cancelled_command_is_taken_back(void **state) {
    (void)state;
    bool cancel = false;
    Show *show = show_of("SET kept 1\n", (ShowOptions){.progress = {cancel_when_set, &cancel}});
    cancel = true;
    assert_null(show_type(show, "DEBUG POPULATE 1000000"));
    cancel = false;
    assert_int_equal(show_end_turn(show), 1);
    assert_string_equal(reply_to(show, "DBSIZE", 0), "(integer) 1");
    show_free(show);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(versions_keep_in_step_by_command),
        cmocka_unit_test(a_replay_runs_the_source_and_what_was_typed),
        cmocka_unit_test(a_branch_starts_where_it_broke_off),
        cmocka_unit_test(a_wrong_reply_names_the_version_where_it_holds),
        cmocka_unit_test(a_cancelled_command_is_taken_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
