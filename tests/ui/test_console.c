/* Typing: editing, history, completion, input methods, paste, HELP, UNDO and long commands. */
#include "tests/support/test.h"
#include "tests/support/ui_driver.h"

static void a_reply_shows_at_once_and_typing_never_waits(void **state) {
    Driver *d = *state;
    enter(d, "RPUSH l a b c");
    assert_true(shows(d, "(integer) 3"));
    assert_true(ui_rest(d->ui) == 0);
    enter(d, "LLEN nothing");
    assert_true(shows(d, "(integer) 0"));
    assert_true(shows(d, "list · quicklist"));
}

static void the_line_is_edited_by_characters_and_words(void **state) {
    Driver *d = *state;
    type_text(d, "ECHO 压缩列表 junk");
    press(d, 'w', HELD_CTRL);
    press(d, KEY_BACKSPACE, 0);
    press(d, KEY_LEFT, 0);
    press(d, KEY_BACKSPACE, 0);
    press(d, KEY_HOME, 0);
    press(d, KEY_RIGHT, HELD_CTRL);
    press(d, KEY_RIGHT, 0);
    press(d, KEY_DELETE, 0);
    enter(d, "x");
    assert_true(shows(d, "redis> ECHO x缩表"));
}

static void a_click_places_the_caret(void **state) {
    Driver *d = *state;
    type_text(d, "ECHO ac");
    click(d, ACT_CARET, 6);
    enter(d, "b");
    assert_true(shows(d, "\"abc\""));
}

static void drag_between(Driver *d, Point from, Point to) {
    ui_input(d->ui, &(Input){.type = INPUT_PRESS, .point = from, .clicks = 1});
    ui_input(d->ui, &(Input){.type = INPUT_MOVE, .point = to});
    ui_input(d->ui, &(Input){.type = INPUT_RELEASE, .point = to});
}

static void assert_copies(Driver *d, uint32_t key, const char *text) {
    press(d, key, HELD_CTRL);
    assert_string_equal(buffer_text(&d->clipboard), text);
}

static void the_line_is_selected_by_shift_or_by_dragging(void **state) {
    Driver *d = *state;
    type_text(d, "ECHO one 跳表");
    press(d, KEY_LEFT, HELD_SHIFT | HELD_CTRL);
    assert_copies(d, 'x', "跳表");
    drag_between(d, place_of_control(d, ACT_CARET, 8), place_of_control(d, ACT_CARET, 5));
    assert_copies(d, 'c', "one");
    type_text(d, "two");
    press(d, KEY_END, HELD_SHIFT);
    press(d, KEY_BACKSPACE, 0);
    enter(d, "!");
    assert_true(shows(d, "\"two!\""));
}

static void replies_are_selected_and_copied_unbroken(void **state) {
    Driver *d = *state;
    enter(d, "ECHO \"a\"*200");
    enter(d, "ECHO word");
    Point reply = place_of_text(d, "\"word\""), first_row = place_of_text(d, "\"aaaa");
    drag_between(d, (Point){1900, reply.y}, (Point){2, first_row.y});
    Buffer expected = {0};
    buffer_add_char(&expected, '"');
    for (int i = 0; i < 200; i++)
        buffer_add_char(&expected, 'a');
    buffer_add_text(&expected, "\"\nredis> ECHO word\n\"word\"");
    assert_copies(d, 'c', expected.data);
    buffer_free(&expected);
    ui_input(d->ui, &(Input){.type = INPUT_PRESS, .point = reply, .clicks = 2});
    assert_copies(d, 'c', "word");
}

static void a_click_on_a_command_goes_to_it_but_a_drag_does_not(void **state) {
    Driver *d = *state;
    enter(d, "ECHO first");
    enter(d, "ECHO second");
    Point command = place_of_text(d, "redis> ECHO first");
    drag_between(d, command, (Point){command.x + 40, command.y});
    assert_true(shows(d, "redis> ECHO second"));
    click_at(d, command);
    assert_false(shows(d, "redis> ECHO second"));
}

static void history_keeps_the_draft_and_outlasts_the_window(void **state) {
    Driver *d = *state;
    enter(d, "ECHO first");
    enter(d, "ECHO second");
    driver_restart(d, (UiOptions){0});
    type_text(d, "draft");
    press(d, KEY_UP, 0);
    press(d, KEY_UP, 0);
    assert_true(shows(d, "ECHO first"));
    press(d, KEY_DOWN, 0);
    press(d, KEY_DOWN, 0);
    assert_true(shows(d, "draft"));
}

static void tab_completes_commands_and_keys_and_hints_follow(void **state) {
    Driver *d = *state;
    enter(d, "MSET fruit:apple 1 fruit:apricot 2");
    type_text(d, "strl");
    press(d, KEY_TAB, 0);
    assert_true(shows(d, "STRLEN "));
    type_text(d, "f");
    press(d, KEY_TAB, 0);
    assert_true(shows(d, "STRLEN fruit:ap"));
    type_text(d, "r");
    press(d, KEY_TAB, 0);
    assert_true(shows(d, "STRLEN fruit:apricot "));
    press(d, KEY_ESCAPE, 0);
    type_text(d, "LREM l ");
    assert_true(shows(d, "count "));
}

static void enter_belongs_to_the_input_method_while_it_composes(void **state) {
    Driver *d = *state;
    type_text(d, "ECHO ");
    ui_draw(d->ui);
    float before = ui_status(d->ui).caret.x;
    ui_input(d->ui, &(Input){.type = INPUT_COMPOSITION, .text = "tiao biao"});
    press(d, KEY_ENTER, 0);
    assert_true(shows(d, "tiao biao"));
    assert_false(shows(d, "(error)"));
    assert_true(ui_status(d->ui).caret.x > before);
    enter(d, "跳表");
    assert_true(shows(d, "redis> ECHO 跳表"));
    assert_false(shows(d, "tiao"));
}

static void pasted_notes_are_cleaned_up_and_run(void **state) {
    Driver *d = *state;
    paste_text(d, "127.0.0.1:6379> SET a “x y” # a remark\r\nOK\r\n127.0.0.1:6379> STRLEN a\r\n");
    press(d, KEY_END, HELD_CTRL);
    assert_true(shows(d, "(integer) 3"));
}

static void one_pasted_line_waits_for_enter(void **state) {
    Driver *d = *state;
    paste_text(d, "redis> SET tag\n");
    type_text(d, " ");
    paste_text(d, "#");
    assert_false(shows(d, "OK"));
    press(d, KEY_ENTER, 0);
    press(d, 'c', HELD_CTRL | HELD_SHIFT);
    assert_string_equal(buffer_text(&d->clipboard), "redis> SET tag \"#\"\nOK\n");
}

static void help_follows_the_language(void **state) {
    Driver *d = *state;
    enter(d, "help");
    assert_true(shows(d, "UNDO takes the last command back"));
    press(d, KEY_F2, 0);
    assert_true(shows(d, "UNDO 撤销上一条命令"));
}

static void undo_takes_back_one_command_at_a_time(void **state) {
    Driver *d = *state;
    enter(d, "SET n 40");
    enter(d, "INCR n");
    enter(d, "undo");
    enter(d, "INCRBY n 2");
    assert_true(shows(d, "(integer) 42"));
    press(d, 'z', HELD_CTRL);
    press(d, 'z', HELD_CTRL);
    assert_true(shows(d, "None yet"));
    assert_false(shows(d, "no command of yours"));
    press(d, 'z', HELD_CTRL);
    assert_true(shows(d, "no command of yours"));
}

static void earlier_output_can_be_scrolled_to(void **state) {
    Driver *d = *state;
    enter(d, "ECHO early");
    enter(d, "RPUSH l m{1..20}");
    enter(d, "LRANGE l 0 -1");
    assert_false(shows(d, "\"early\""));
    for (int page = 0; page < 20; page++)
        press(d, KEY_PAGE_UP, HELD_SHIFT);
    assert_true(shows(d, "\"early\""));
}

static void a_cancelled_command_leaves_the_data_as_it_was(void **state) {
    Driver *d = *state;
    enter(d, "SET kept 1");
    d->cancel_after = d->work_reports + 2;
    enter(d, "DEBUG POPULATE 1000000");
    assert_true(shows(d, "Cancelled"));
    enter(d, "DBSIZE");
    assert_true(shows(d, "(integer) 1"));
    assert_true(shows(d, "KEYS · 1"));
}

static void the_prompt_tells_the_database_and_a_transaction(void **state) {
    Driver *d = *state;
    enter(d, "SELECT 3");
    enter(d, "MULTI");
    assert_true(shows(d, "redis[3](TX)> "));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        DRIVEN_TEST(a_reply_shows_at_once_and_typing_never_waits),
        DRIVEN_TEST(the_line_is_edited_by_characters_and_words),
        DRIVEN_TEST(a_click_places_the_caret),
        DRIVEN_TEST(the_line_is_selected_by_shift_or_by_dragging),
        DRIVEN_TEST(replies_are_selected_and_copied_unbroken),
        DRIVEN_TEST(a_click_on_a_command_goes_to_it_but_a_drag_does_not),
        DRIVEN_TEST(history_keeps_the_draft_and_outlasts_the_window),
        DRIVEN_TEST(tab_completes_commands_and_keys_and_hints_follow),
        DRIVEN_TEST(enter_belongs_to_the_input_method_while_it_composes),
        DRIVEN_TEST(pasted_notes_are_cleaned_up_and_run),
        DRIVEN_TEST(one_pasted_line_waits_for_enter),
        DRIVEN_TEST(help_follows_the_language),
        DRIVEN_TEST(undo_takes_back_one_command_at_a_time),
        DRIVEN_TEST(earlier_output_can_be_scrolled_to),
        DRIVEN_TEST(a_cancelled_command_leaves_the_data_as_it_was),
        DRIVEN_TEST(the_prompt_tells_the_database_and_a_transaction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
