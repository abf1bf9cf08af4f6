/* What the stage makes of a step: what grows, what moves, and what is pointed at. */
#include "tests/support/test.h"

#include "lab/show/compose.h"
#include "tests/support/easel.h"

#include <string.h>

static void draw(Easel *easel, const char *line, const char *name) {
    easel_draw(easel, easel_run(easel, line, name), FULL_STAGE, LANGUAGE_EN, (View){0});
}

/* Scenes draw from the top down, so this is the lowest. */
static const Item *last_text(const Easel *easel, const char *text) {
    for (size_t i = easel->picture.count; i-- > 0;)
        if (strcmp(picture_text_of(&easel->picture, &easel->picture.items[i]), text) == 0)
            return &easel->picture.items[i];
    fail_msg("the picture lacks %s", text);
    return NULL;
}

static void a_small_block_fills_the_stage(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    draw(easel, "SADD s 171", NULL);
    assert_true(last_text(easel, "ab")->size >= 40);
}

static void an_upgrade_stays_on_one_line(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    const Turn *turn = show_type(easel->show, "SADD s 1 2 3 70000");
    size_t widenings = 0;
    for (size_t beat = turn->first_beat; beat <= turn->last_beat; beat++) {
        const Step *step = show_step(easel->show, beat, 0);
        if (!step_is(step, "intset.widen"))
            continue;
        easel_draw(easel, step, FULL_STAGE, LANGUAGE_EN, (View){0});
        assert_float_equal(last_text(easel, "gap")->rect.y, last_text(easel, "length")->rect.y,
                           0.5);
        widenings++;
    }
    assert_int_equal(widenings, 3);
}

static void a_search_in_vain_hops_to_the_end_mark(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    easel_run(easel, "HSET h name Ada", NULL);
    draw(easel, "HGET h age", "packed.missing");
    easel_text(easel, "+11");
    assert_null(picture_find_text(&easel->picture, "start"));
}

static void a_converted_element_flies_from_its_bytes(void **state) {
    static const char *const CASES[][3] = {
        {"HSET h name Ada", "HSET h bio \"x\"*65", "convert.field"},
        {"ZADD z 1 Ada", "ZADD z 2 \"x\"*65", "convert.member"}};
    Easel *easel = *state;
    easel_open(easel, NULL);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        easel_run(easel, CASES[i][0], NULL);
        draw(easel, CASES[i][1], CASES[i][2]);
        const Item *copy = last_text(easel, "\"Ada\"");
        const float bytes = last_text(easel, "zlend")->rect.y;
        assert_true(copy->enters);
        assert_true(copy->rect.y > bytes && copy->rect.y + copy->enter_by.y < bytes);
    }
}

static void an_old_and_a_new_string_are_told_apart(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    easel_run(easel, "SET s hello", NULL);
    draw(easel, "APPEND s \" world\"", "object.unshare");
    assert_true(last_text(easel, "old")->rect.y < last_text(easel, "new")->rect.y);
    /* To one scale, five bytes are as wide in one strip as in the other. */
    assert_float_equal(easel_text(easel, "content")->bounds.w,
                       last_text(easel, "content · 5 B")->bounds.w, 1);
}

static void a_missing_key_shows_its_bucket(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    easel_run(easel, "SET a b", NULL);
    draw(easel, "GET nosuch", NULL);
    easel_text(easel, "hash(\"nosuch\")");
}

static void a_quicklist_stands_upright_in_a_tall_stage(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    easel_run(easel, "CONFIG SET list-max-ziplist-size 2", NULL);
    const Step *step = easel_run(easel, "RPUSH l a b c d e f", NULL);
    easel_draw(easel, step, TALL_STAGE, LANGUAGE_EN, (View){.kind = VIEW_VALUE});
    const Item *first = easel_text(easel, "node 0"), *last = easel_text(easel, "node 2");
    assert_float_equal(first->bounds.x, last->bounds.x, 0.5);
    assert_true(last->rect.y - first->rect.y > TALL_STAGE.height / 3);
}

static void a_cascade_ends_on_its_cost(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    easel_run(easel, "RPUSH l \"a\"*250 \"b\"*250 \"c\"*250 \"d\"*250", NULL);
    draw(easel, "LPUSH l \"X\"*300", NULL);
    easel_text(easel, "count 5, sz 1342");
    Buffer what = {0}, why = {0};
    compose_words(easel->show, show_end_beat(easel->show) - 1, easel->messages[LANGUAGE_EN], &what,
                  &why);
    assert_non_null(strstr(buffer_text(&why), "4 prevlens, with 4 reallocs and 2,531 bytes"));
    buffer_free(&what);
    buffer_free(&why);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_block_fills_the_stage),
        cmocka_unit_test(an_upgrade_stays_on_one_line),
        cmocka_unit_test(a_search_in_vain_hops_to_the_end_mark),
        cmocka_unit_test(a_converted_element_flies_from_its_bytes),
        cmocka_unit_test(an_old_and_a_new_string_are_told_apart),
        cmocka_unit_test(a_missing_key_shows_its_bucket),
        cmocka_unit_test(a_quicklist_stands_upright_in_a_tall_stage),
        cmocka_unit_test(a_cascade_ends_on_its_cost),
    };
    return cmocka_run_group_tests(tests, easel_set_up, easel_tear_down);
}
