/* Moving in time, and choosing what to look at. */
#include "lab/ui/state.h"
#include "tests/support/test.h"
#include "tests/support/ui_driver.h"

#include <math.h>

static void type_cascade(Driver *d) {
    enter(d, "RPUSH l \"a\"*250 \"b\"*250 \"c\"*250");
    enter(d, "LPUSH l \"X\"*300");
    enter(d, "SADD ids 1 70000");
}

static size_t beat(const Driver *d) {
    return ui_place(d->ui)->beat;
}

static void going_back_shows_exactly_the_earlier_picture(void **state) {
    Driver *d = *state;
    type_cascade(d);
    press(d, KEY_HOME, HELD_CTRL);
    uint64_t prints[100];
    size_t count = show_end_beat(ui_show(d->ui));
    assert_in_range(count, 10, COUNT_OF(prints));
    for (size_t i = 0; i < count; i++) {
        pass_time(d, 1.5F);
        prints[i] = picture_print(d);
        assert_true(i == 0 || prints[i] != prints[i - 1]);
        press(d, KEY_PAGE_DOWN, 0);
    }
    for (size_t i = count; i > 0; i--) {
        pass_time(d, 1.5F);
        assert_int_equal(picture_print(d), prints[i - 1]);
        press(d, KEY_PAGE_UP, 0);
    }
}

static void a_step_by_hand_rests_in_time_even_at_the_lowest_speed(void **state) {
    Driver *d = *state;
    type_cascade(d);
    click(d, ACT_MENU, MENU_SPEED);
    click(d, ACT_SPEED, 0);
    assert_true(shows(d, "0.25×"));
    press(d, KEY_PAGE_UP, 0);
    assert_true(ui_rest(d->ui) == 0);
    pass_time(d, 1.5F);
    assert_true(isinf(ui_rest(d->ui)));
}

static void it_plays_to_the_end_and_then_draws_nothing(void **state) {
    Driver *d = *state;
    type_cascade(d);
    press(d, KEY_HOME, HELD_CTRL);
    type_text(d, " ");
    pass_time(d, 600);
    assert_int_equal(beat(d), show_end_beat(ui_show(d->ui)) - 1);
    ui_draw(d->ui);
    ui_advance(d->ui, 10);
    assert_false(ui_changed(d->ui));
    assert_true(isinf(ui_rest(d->ui)));
}

static void jumps_go_by_command_and_the_bar_scrubs(void **state) {
    Driver *d = *state;
    type_cascade(d);
    const Show *show = ui_show(d->ui);
    press(d, KEY_HOME, HELD_CTRL);
    press(d, KEY_PAGE_DOWN, HELD_CTRL);
    assert_int_equal(beat(d), show_turn(show, 1)->first_beat);
    press(d, KEY_PAGE_DOWN, 0);
    press(d, KEY_PAGE_UP, HELD_CTRL);
    assert_int_equal(beat(d), show_turn(show, 1)->first_beat);
    assert_false(shows(d, "SADD ids"));

    Point middle = place_of_control(d, ACT_SCRUBBER, 0);
    ui_input(d->ui, &(Input){.type = INPUT_PRESS, .point = middle});
    assert_in_range(beat(d), show_end_beat(show) / 2 - 1, show_end_beat(show) / 2);
    point_at(d, (Point){5000, 0});
    assert_int_equal(beat(d), show_end_beat(show) - 1);
}

static void the_language_changes_in_mid_step_without_ending_it(void **state) {
    Driver *d = *state;
    type_cascade(d);
    ui_draw(d->ui);
    press(d, KEY_PAGE_UP, 0);
    ui_advance(d->ui, 0.1F);
    float progress = d->ui->motion.progress;
    press(d, KEY_F2, 0);
    assert_true(shows(d, "本条命令"));
    assert_true(progress < 1 && d->ui->motion.progress == progress);
}

static void a_key_is_picked_and_its_fields_are_explained(void **state) {
    Driver *d = *state;
    type_cascade(d);
    press(d, KEY_END, HELD_CTRL);
    pass_time(d, 2);
    assert_false(shows(d, "zltail"));
    click_at(d, place_of_text(d, "list · quicklist"));
    pass_time(d, 2);
    assert_false(shows(d, "70000\""));
    assert_true(shows(d, "quicklist"));
    press(d, KEY_UP, HELD_CTRL);
    pass_time(d, 2);

    const Picture *picture = ui_draw(d->ui);
    size_t items = picture->count, field = 0;
    while (field < picture->hotspot_count && picture->hotspots[field].type != HOT_FIELD)
        field++;
    assert_true(field < picture->hotspot_count);
    point_at(d, rect_center(picture->hotspots[field].rect));
    assert_true(ui_draw(d->ui)->count > items);
}

static void the_wheel_scrolls_a_large_structure_and_a_click_opens_another(void **state) {
    Driver *d = *state;
    enter(d, "SADD s m{1..2000}");
    click(d, ACT_VIEW, VIEW_VALUE);
    press(d, KEY_END, HELD_CTRL);
    pass_time(d, 2);
    point_at(d, (Point){1000, 500});
    int64_t first = d->ui->motion.extent.first;
    ui_input(d->ui, &(Input){.type = INPUT_WHEEL, .amount = first > 0 ? 1 : -1});
    pass_time(d, 2);
    assert_true(shows(d, "ht[0]"));
    assert_int_not_equal(d->ui->motion.extent.first, first);
    click_at(d, place_of_text(d, "redisObject"));
    pass_time(d, 2);
    assert_true(shows(d, "refcount"));
}

static void zoom_and_pan_are_undone_by_escape(void **state) {
    Driver *d = *state;
    type_cascade(d);
    press(d, KEY_END, HELD_CTRL);
    pass_time(d, 2);
    uint64_t plain = picture_print(d);
    press(d, '=', HELD_ALT);
    uint64_t zoomed = picture_print(d);
    assert_int_not_equal(zoomed, plain);
    ui_input(d->ui, &(Input){.type = INPUT_PRESS, .point = {1000, 600}});
    point_at(d, (Point){1100, 560});
    ui_input(d->ui, &(Input){.type = INPUT_RELEASE, .point = {1100, 560}});
    ui_input(d->ui, &(Input){.type = INPUT_LEAVE});
    assert_int_not_equal(picture_print(d), zoomed);
    press(d, KEY_ESCAPE, 0);
    pass_time(d, 2);
    assert_int_equal(picture_print(d), plain);
}

static void lists_of_keys_are_in_counting_order_and_scroll(void **state) {
    Driver *d = *state;
    enter(d, "DEBUG POPULATE 30");
    press(d, KEY_END, HELD_CTRL);
    point_at(d, (Point){100, 200});
    ui_input(d->ui, &(Input){.type = INPUT_WHEEL, .amount = -8});
    assert_true(place_of_text(d, "key:9").y < place_of_text(d, "key:10").y);

    enter(d, "DEBUG POPULATE 3000");
    enter(d, "STRLEN key:2999");
    assert_true(shows(d, "KEYS · 3,000"));
    uint64_t top = picture_print(d);
    click(d, ACT_KEY_SCROLLBAR, 0);
    assert_int_not_equal(picture_print(d), top);
}

static void tick_and_fork_are_commands(void **state) {
    Driver *d = *state;
    enter(d, "SET brief 1 PX 500");
    click(d, ACT_FORK, 0);
    assert_true(shows(d, "LAB FORK ON"));
    press(d, KEY_F8, 0);
    assert_true(shows(d, "LAB FORK OFF"));
    click(d, ACT_TICK, 10);
    press(d, KEY_END, HELD_CTRL);
    assert_true(shows(d, "None yet"));
}

static void another_version_replays_what_was_typed(void **state) {
    Driver *d = *state;
    enter(d, "HSET h f v");
    enter(d, "OBJECT ENCODING h");
    assert_true(shows(d, "\"ziplist\""));
    click(d, ACT_MENU, MENU_VERSION);
    click(d, ACT_VERSION, REDIS_7_0);
    assert_true(shows(d, "\"listpack\""));
    click(d, ACT_MENU, MENU_VERSION);
    click(d, ACT_COMPARE, REDIS_3_0);
    assert_true(shows(d, "[3.0] \"ziplist\""));
    assert_true(shows(d, "[7.0] \"listpack\""));
}

static void side_by_side_a_click_opens_the_block_of_its_own_version(void **state) {
    Driver *d = *state;
    enter(d, "HSET h a b");
    click(d, ACT_MENU, MENU_VERSION);
    click(d, ACT_COMPARE, REDIS_7_0);
    press(d, KEY_END, HELD_CTRL);
    pass_time(d, 2);
    click_at(d, place_of_text(d, "redisObject"));
    pass_time(d, 2);
    uint64_t opened = picture_print(d);
    click(d, ACT_VIEW, VIEW_OBJECT);
    pass_time(d, 2);
    assert_true(shows(d, "refcount"));
    assert_int_equal(picture_print(d), opened);
}

static void a_typed_version_goes_before_the_menus(void **state) {
    Driver *d = *state;
    click(d, ACT_MENU, MENU_VERSION);
    click(d, ACT_VERSION, REDIS_7_0);
    enter(d, "LAB VERSION 3.0");
    assert_string_equal(ui_latest_host(d->ui, 0)->traits->name, "3.0");
}

static void clients_commands_are_played(void **state) {
    Driver *d = *state;
    Show *show = ui_served_show(d->ui);
    timeline_run(show_timeline(show, 0), bytes_of("SET from-client 1"));
    show_adopt(show);
    ui_advance(d->ui, 0);
    assert_true(shows(d, "redis> SET from-client 1"));
    pass_time(d, 100);
    assert_true(shows(d, "string · int"));
}

static void a_flood_takes_one_row_of_the_console(void **state) {
    Driver *d = *state;
    enter(d, "ECHO before");
    Show *show = ui_served_show(d->ui);
    for (int slice = 1; slice <= 20; slice++) {
        timeline_begin_bulk(show_timeline(show, 0));
        timeline_end_bulk(show_timeline(show, 0), "",
                          slice % 3 ? "server.flood" : "server.background",
                          ARGS(ARG_INT("count", slice * 100), ARG_INT("bytes", 0)));
        show_adopt(show);
    }
    press(d, KEY_END, HELD_CTRL);
    assert_true(shows(d, "(2,000 commands from clients)"));
    assert_true(shows(d, "redis> ECHO before"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        DRIVEN_TEST(going_back_shows_exactly_the_earlier_picture),
        DRIVEN_TEST(a_step_by_hand_rests_in_time_even_at_the_lowest_speed),
        DRIVEN_TEST(it_plays_to_the_end_and_then_draws_nothing),
        DRIVEN_TEST(jumps_go_by_command_and_the_bar_scrubs),
        DRIVEN_TEST(the_language_changes_in_mid_step_without_ending_it),
        DRIVEN_TEST(a_key_is_picked_and_its_fields_are_explained),
        DRIVEN_TEST(the_wheel_scrolls_a_large_structure_and_a_click_opens_another),
        DRIVEN_TEST(zoom_and_pan_are_undone_by_escape),
        DRIVEN_TEST(lists_of_keys_are_in_counting_order_and_scroll),
        DRIVEN_TEST(tick_and_fork_are_commands),
        DRIVEN_TEST(another_version_replays_what_was_typed),
        DRIVEN_TEST(side_by_side_a_click_opens_the_block_of_its_own_version),
        DRIVEN_TEST(a_typed_version_goes_before_the_menus),
        DRIVEN_TEST(a_flood_takes_one_row_of_the_console),
        DRIVEN_TEST(clients_commands_are_played),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
