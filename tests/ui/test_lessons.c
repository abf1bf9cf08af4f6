/* Lessons in the window: the start screen, questions, challenges, breaking off, presenting. */
#include "lab/ui/beats.h"
#include "lab/ui/files.h"
#include "lab/ui/home.h"
#include "lab/ui/lesson.h"
#include "tests/support/test.h"
#include "tests/support/ui_driver.h"

#include <stdlib.h>

static void open_at(Driver *d, BeatKind kind) {
    driver_restart(d, (UiOptions){.source = "cascade"});
    while (ui_beat(d->ui)->kind != kind) {
        assert_true(ui_place(d->ui)->beat < last_beat(ui_show(d->ui)));
        press(d, KEY_PAGE_DOWN, 0);
    }
    pass_time(d, 2);
}

static void the_start_screen_opens_lessons_and_runs_suggestions(void **state) {
    Driver *d = *state;
    for (size_t i = 0; i < lesson_count(); i++)
        place_of_control(d, ACT_LESSON, (int64_t)i);
    for (int64_t number = 1; number <= SUGGESTION_COUNT; number++) {
        click(d, ACT_TRY, number);
        press(d, KEY_END, HELD_CTRL);
        assert_true(shows(d, "(integer)"));
        assert_false(shows(d, "(error)"));
        press(d, 'o', HELD_CTRL);
    }
    click(d, ACT_LESSON, 0);
    assert_non_null(ui_status(d->ui).title);
    press(d, 'w', HELD_CTRL | HELD_SHIFT);
    assert_true(shows(d, "KEYS · 5"));
}

static void playing_waits_at_a_question_for_the_prediction(void **state) {
    Driver *d = *state;
    driver_restart(d, (UiOptions){.source = "cascade"});
    assert_int_equal(ui_place(d->ui)->beat, 0);
    type_text(d, " ");
    pass_time(d, 3600);
    assert_int_equal(ui_beat(d->ui)->kind, BEAT_QUESTION);
    click(d, ACT_CHOOSE, 1);
    assert_int_equal(ui_beat(d->ui)->kind, BEAT_ANSWER);
    size_t choice = 0;
    assert_true(lesson_prediction(d->ui, ui_place(d->ui)->beat, &choice));
    assert_int_equal(choice, 1);

    press(d, KEY_PAGE_UP, 0);
    enter(d, "a");
    assert_true(lesson_prediction(d->ui, ui_place(d->ui)->beat, &choice));
    assert_int_equal(choice, 0);
}

static void breaking_off_leaves_the_lesson_as_it_was(void **state) {
    Driver *d = *state;
    open_at(d, BEAT_QUESTION);
    uint64_t before = picture_print(d);
    enter(d, "FLUSHALL");
    press(d, KEY_END, HELD_CTRL);
    assert_true(shows(d, "None yet"));
    click(d, ACT_RETURN, 0);
    pass_time(d, 2);
    assert_int_equal(picture_print(d), before);
}

static void a_challenge_is_judged_after_each_command(void **state) {
    Driver *d = *state;
    open_at(d, BEAT_CHALLENGE);
    size_t beat = ui_place(d->ui)->beat;
    char *solution = checked_strdup(lesson_challenge(d->ui)->challenge->solution);
    enter(d, "PING");
    assert_true(shows(d, "Not yet: the "));
    press(d, KEY_F2, 0);
    assert_true(shows(d, "而目标是"));
    press(d, KEY_F2, 0);
    char *hint = checked_copy(lesson_challenge(d->ui)->challenge->hint, 12);
    assert_false(shows(d, hint));
    click(d, ACT_HINT, 0);
    assert_true(shows(d, hint));
    free(hint);
    for (char *rest = solution, *line; (line = next_line(&rest));)
        enter(d, line);
    assert_true(shows(d, "Solved!"));
    press(d, KEY_ENTER, 0);
    assert_int_equal(d->ui->at, PLACE_SOURCE);
    assert_true(ui_place(d->ui)->beat == beat + 1 || d->ui->at_home);
    free(solution);
}

static void a_clicker_alone_runs_a_whole_lesson(void **state) {
    Driver *d = *state;
    driver_restart(d, (UiOptions){.source = "cascade"});
    press(d, KEY_F5, 0);
    assert_true(ui_status(d->ui).full_screen);
    assert_false(shows(d, "THIS COMMAND"));
    size_t predictions = 0, solutions = 0, choice;
    for (int clicks = 0; clicks < 200; clicks++) {
        if (lesson_question(d->ui))
            type_text(d, ".");
        predictions += ui_beat(d->ui)->kind == BEAT_ANSWER &&
                       lesson_prediction(d->ui, ui_place(d->ui)->beat, &choice);
        solutions += d->ui->attempt.solved;
        press(d, KEY_PAGE_DOWN, 0);
    }
    assert_true(predictions >= 2 && solutions >= 1);
    assert_false(lesson_has_more(d->ui));
    press(d, KEY_ESCAPE, 0);
    assert_false(ui_status(d->ui).full_screen);
}

static void chapters_are_jumped_to(void **state) {
    Driver *d = *state;
    driver_restart(d, (UiOptions){.source = "cascade"});
    press(d, KEY_PAGE_DOWN, HELD_ALT);
    size_t second = ui_place(d->ui)->beat;
    assert_int_not_equal(ui_beat(d->ui)->chapter, show_beat(ui_show(d->ui), second - 1)->chapter);
    press(d, KEY_END, HELD_CTRL);
    click(d, ACT_MENU, MENU_CHAPTER);
    click(d, ACT_GO, (int64_t)second);
    assert_int_equal(ui_place(d->ui)->beat, second);
}

static void the_keys_are_those_of_the_version_on_the_stage(void **state) {
    Driver *d = *state;
    drop_file(d, driver_file(d, "one.md",
                             "---\ncompare: 5.0, 7.0\n---\n\n<!-- ziplab: version 7.0 -->\n\n"
                             "```\nredis> HSET h f v\n```\n"));
    press(d, KEY_END, HELD_CTRL);
    assert_int_equal(show_lane_count(ui_show(d->ui)), 2);
    assert_true(shows(d, "hash · listpack"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        DRIVEN_TEST(the_start_screen_opens_lessons_and_runs_suggestions),
        DRIVEN_TEST(playing_waits_at_a_question_for_the_prediction),
        DRIVEN_TEST(breaking_off_leaves_the_lesson_as_it_was),
        DRIVEN_TEST(a_challenge_is_judged_after_each_command),
        DRIVEN_TEST(a_clicker_alone_runs_a_whole_lesson),
        DRIVEN_TEST(the_keys_are_those_of_the_version_on_the_stage),
        DRIVEN_TEST(chapters_are_jumped_to),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
