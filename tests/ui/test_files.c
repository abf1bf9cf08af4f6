/* Files that are dropped, watched, saved and recovered. */
#include "lab/ui/files.h"
#include "tests/support/test.h"
#include "tests/support/ui_driver.h"

#include <math.h>
#include <string.h>
#include <time.h>

static void assert_file_holds(const char *path, const char *text) {
    Buffer content = {0};
    assert_true(file_read(path, SIZE_MAX, &content));
    if (!strstr(buffer_text(&content), text))
        fail_msg("%s lacks \"%s\":\n%s", path, text, buffer_text(&content));
    buffer_free(&content);
}

static void a_wrong_reply_stands_beside_the_real_one(void **state) {
    Driver *d = *state;
    drop_file(d, driver_file(d, "notes.txt",
                             "redis> HSET h f v\nredis> OBJECT ENCODING h\n\"listpack\"\n"));
    assert_false(shows(d, "written"));
    press(d, KEY_END, HELD_CTRL);
    assert_true(place_of_text(d, "\"ziplist\"").y == place_of_text(d, "written: \"listpack\"").y);
    click_at(d, place_of_text(d, "right for Redis 7.0"));
    assert_true(shows(d, "\"listpack\""));
    assert_false(shows(d, "written"));
}

static void a_file_reloads_when_it_is_saved(void **state) {
    Driver *d = *state;
    drop_file(d, driver_file(d, "notes.txt", "ECHO before\n"));
    assert_true(shows(d, "\"before\""));
    driver_file(d, "notes.txt", "ECHO afterwards\n");
    pass_time(d, 1);
    assert_true(shows(d, "\"afterwards\""));
    driver_file(d, "notes.txt", "\n");
    pass_time(d, 1);
    assert_true(shows(d, "\"afterwards\""));
    assert_true(shows(d, "no command"));
}

static void a_file_that_is_refused_loses_nothing(void **state) {
    Driver *d = *state;
    enter(d, "SET kept 1");
    press(d, KEY_END, HELD_CTRL);
    drop_file(d, driver_file(d, "missing.txt", NULL));
    assert_true(shows(d, "missing.txt"));
    drop_file(d, driver_file(d, "cut.rdb", "REDIS0009\xfe"));
    assert_true(shows(d, "cut.rdb"));
    assert_true(shows(d, "KEYS · 1"));
}

static void a_dropped_rdb_file_chooses_the_version_of_an_empty_lab(void **state) {
    Driver *d = *state;
    static const char RDB[] = "REDIS0006\0\5color\4blue\xff\0\0\0\0\0\0\0\0";
    const char *path = driver_file(d, "dump.rdb", NULL);
    assert_true(file_replace(path, (Bytes){(const uint8_t *)RDB, sizeof RDB - 1}));
    drop_file(d, path);
    assert_true(shows(d, "Redis 3.0"));
    enter(d, "GET color");
    assert_true(shows(d, "\"blue\""));
}

static void a_saved_transcript_replays_the_same(void **state) {
    Driver *d = *state;
    enter(d, "LAB VERSION 6.2");
    enter(d, "SET tag #");
    enter(d, "SET gone 1");
    enter(d, "UNDO");
    enter(d, "HSET h f v");
    click(d, ACT_MENU, MENU_VERSION);
    click(d, ACT_VERSION, REDIS_7_0);
    press(d, 's', HELD_CTRL);
    assert_file_holds(driver_file(d, "ziplab-001.redis", NULL),
                      "redis> LAB VERSION 7.0\nOK\nredis> SET tag \"#\"\nOK\n"
                      "redis> HSET h f v\n(integer) 1\n");
    press(d, 's', HELD_CTRL);
    assert_true(shows(d, "ziplab-002.redis"));
}

static void the_journal_is_whole_after_every_command(void **state) {
    Driver *d = *state;
    assert_false(shows(d, "last time"));
    enter(d, "RPUSH l a b");
    enter(d, "RPUSH l mistake");
    press(d, 'z', HELD_CTRL);
    enter(d, "RPUSH l c");
    Ui *crashed = d->ui; /* it gets no chance to save anything */
    d->ui = NULL;
    driver_restart(d, (UiOptions){0});
    click(d, ACT_RECOVER, 0);
    enter(d, "LRANGE l 0 -1");
    assert_true(shows(d, "3) \"c\""));
    ui_free(crashed);
}

static void settings_last_and_unknown_lines_are_kept(void **state) {
    Driver *d = *state;
    driver_file(d, "settings", "format = 7\nzoom = 9000\nsound = on\n");
    driver_restart(d, (UiOptions){0});
    press(d, KEY_F2, 0);
    press(d, KEY_F3, 0);
    assert_file_holds(driver_file(d, "settings", NULL),
                      "format = 7\nzoom = 9000\nsound = on\nlanguage = zh\ntheme = light\n");
    driver_restart(d, (UiOptions){0});
    assert_true(shows(d, "课程"));
    assert_int_equal(ui_draw(d->ui)->items[0].fill.r, theme_light()->background.r);
    driver_restart(d, (UiOptions){.language_given = true, .theme = theme_dark()});
    assert_true(shows(d, "LESSONS"));
    assert_int_equal(ui_draw(d->ui)->items[0].fill.r, theme_dark()->background.r);
}

static void await_jobs(Driver *d) {
    while (!isinf(ui_rest(d->ui))) {
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
        ui_advance(d->ui, 1);
    }
}

static void a_picture_is_saved_in_the_background(void **state) {
    Driver *d = *state;
    resize(d, 640, 400);
    press(d, KEY_F12, 0);
    await_jobs(d);
    assert_file_holds(driver_file(d, "ziplab-001.png", NULL), "\x89PNG");
}

static void the_window_works_while_it_records_and_can_stop_that(void **state) {
    Driver *d = *state;
    enter(d, "RPUSH l m{1..20}");
    press(d, KEY_F9, 0);
    enter(d, "ECHO meanwhile");
    assert_true(shows(d, "\"meanwhile\""));
    click(d, ACT_RECORD, 0);
    await_jobs(d);
    assert_false(shows(d, "Recording "));
    assert_int_equal(file_stamp(driver_file(d, "ziplab-001.mp4", NULL)), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        DRIVEN_TEST(a_wrong_reply_stands_beside_the_real_one),
        DRIVEN_TEST(a_file_reloads_when_it_is_saved),
        DRIVEN_TEST(a_file_that_is_refused_loses_nothing),
        DRIVEN_TEST(a_dropped_rdb_file_chooses_the_version_of_an_empty_lab),
        DRIVEN_TEST(a_saved_transcript_replays_the_same),
        DRIVEN_TEST(the_journal_is_whole_after_every_command),
        DRIVEN_TEST(settings_last_and_unknown_lines_are_kept),
        DRIVEN_TEST(a_picture_is_saved_in_the_background),
        DRIVEN_TEST(the_window_works_while_it_records_and_can_stop_that),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
