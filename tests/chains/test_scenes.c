/* The pictures of lists and skiplists, judged on their display lists. */
#include "tests/support/test.h"

#include "tests/support/easel.h"

#include <string.h>

static void every_step_is_legible_on_every_stage(void **state) {
    static const char *const SOURCES[] = {
        "tests/chains/quicklist.redis", "tests/chains/linked.redis", "tests/chains/skiplist.redis"};
    static const Stage STAGES[] = {{560, 270, 0.667F}, {1760, 700, 1}, {960, 1400, 1}};
    static const View VIEWS[] = {{.kind = VIEW_ACTION},
                                 {.kind = VIEW_VALUE},
                                 {.kind = VIEW_VALUE, .scrolled = true, .scroll = 120}};
    Easel *easel = *state;
    Buffer fault = {0};
    for (size_t i = 0; i < COUNT_OF(SOURCES); i++) {
        easel_open(easel, SOURCES[i]);
        for (size_t beat = show_first_beat(easel->show); beat < show_end_beat(easel->show); beat++)
            for (size_t s = 0; s < COUNT_OF(STAGES); s++) {
                const Step *step = show_step(easel->show, beat, 0);
                const size_t view = step_is_of(step, "dict.") ? 1 : (beat + s) % COUNT_OF(VIEWS);
                easel_draw(easel, step, STAGES[s], (Language)(beat % LANGUAGE_COUNT), VIEWS[view]);
                if (!picture_audit(&easel->picture, &fault))
                    fail_msg("%s, step %zu (%s), stage %zu: %s", SOURCES[i], beat + 1, step->name,
                             s, buffer_text(&fault));
            }
    }
    buffer_free(&fault);
}

static void a_split_moves_the_same_entries_to_a_new_node(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    easel_run(easel, "CONFIG SET list-max-ziplist-size 3", NULL);
    easel_draw(easel, easel_run(easel, "RPUSH l ash beech cedar", NULL), FULL_STAGE, LANGUAGE_EN,
               (View){.kind = VIEW_VALUE});
    const Item before = *easel_text(easel, "\"cedar\"");
    assert_true(before.bounds.x == easel_text(easel, "\"ash\"")->bounds.x);

    easel_draw(easel, easel_run(easel, "LINSERT l AFTER ash x", "quicklist.split"), FULL_STAGE,
               LANGUAGE_EN, (View){0});
    assert_int_equal(easel_text(easel, "\"cedar\"")->id, before.id);
    assert_true(easel_text(easel, "\"cedar\"")->rect.x >
                rect_right(easel_text(easel, "\"ash\"")->bounds));
}

static void a_long_chain_shows_the_node_in_action(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    easel_run(easel, "CONFIG SET list-max-ziplist-size 2", NULL);
    easel_run(easel, "RPUSH l m{0..1999}", NULL);
    const Step *step = easel_run(easel, "LINDEX l 1001", "quicklist.seek");
    const Extent extent = easel_draw(easel, step, FULL_STAGE, LANGUAGE_EN, (View){0});
    assert_int_equal(extent.total, 1000);
    assert_in_range(500, extent.first, extent.first + extent.shown - 1);
    const float column = rect_center(easel_text(easel, "node 500")->rect).x;
    assert_float_equal(rect_center(easel_text(easel, "\"m1001\"")->rect).x, column, 0.5);

    easel_draw(easel, step, FULL_STAGE, LANGUAGE_EN, (View){.scrolled = true, .scroll = 40});
    easel_text(easel, "\"m80\"");
}

static bool has_text_under(const Easel *easel, const Item *above, const char *text) {
    for (const Item *item = easel->picture.items;
         item < easel->picture.items + easel->picture.count; item++)
        if (item->type == ITEM_TEXT && strcmp(picture_text_of(&easel->picture, item), text) == 0 &&
            item->rect.y > above->rect.y && item->rect.x < rect_center(above->rect).x &&
            rect_right(item->rect) > rect_center(above->rect).x)
            return true;
    return false;
}

/* Between two steps some spans are out of date, and the picture must not be misled by them. */
static void ranks_are_right_while_spans_are_not(void **state) {
    Easel *easel = *state;
    easel_open(easel, NULL);
    easel_run(easel, "EVAL \"for i=1,900 do redis.call('zadd','z',i*2,'m'..i) end\" 0", NULL);
    easel_draw(easel, easel_run(easel, "ZADD z 1001 new", "skiplist.link"), FULL_STAGE, LANGUAGE_EN,
               (View){0});
    assert_true(has_text_under(easel, easel_text(easel, "\"new\""), "501"));
    assert_true(has_text_under(easel, easel_text(easel, "\"m501\""), "502"));

    easel_draw(easel, easel_run(easel, "ZREM z m700", "skiplist.unlink"), FULL_STAGE, LANGUAGE_EN,
               (View){0});
    assert_true(has_text_under(easel, easel_text(easel, "\"m701\""), "701"));

    easel_draw(easel, easel_run(easel, "ZRANK z m777", "skiplist.rank"), FULL_STAGE, LANGUAGE_EN,
               (View){0});
    easel_text(easel, " = 777");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_step_is_legible_on_every_stage),
        cmocka_unit_test(a_split_moves_the_same_entries_to_a_new_node),
        cmocka_unit_test(a_long_chain_shows_the_node_in_action),
        cmocka_unit_test(ranks_are_right_while_spans_are_not),
    };
    return cmocka_run_group_tests(tests, easel_set_up, easel_tear_down);
}
