/* The pictures of lists and skiplists, judged on their display lists. */
#include "tests/support/test.h"

#include "lab/draw/fonts.h"
#include "lab/show/show.h"
#include "scenes/stage/stage.h"
#include "tests/support/audit.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Fonts *fonts;
    Messages *messages[LANGUAGE_COUNT];
    Picture picture;
    Show *show;
} Bench;

typedef struct {
    float width, height, unit;
} Stage;

static const Stage FULL = {1760, 700, 1};

static int set_up(void **state) {
    Bench *bench = *state = checked_calloc(1, sizeof *bench);
    Buffer error = {0};
    bench->fonts = fonts_open(&error);
    buffer_free(&error);
    for (Language language = LANGUAGE_EN; language < LANGUAGE_COUNT; language++)
        bench->messages[language] = messages_load(language);
    return bench->fonts == NULL;
}

static int tear_down(void **state) {
    Bench *bench = *state;
    show_free(bench->show);
    picture_free(&bench->picture);
    for (Language language = LANGUAGE_EN; language < LANGUAGE_COUNT; language++)
        messages_free(bench->messages[language]);
    fonts_close(bench->fonts);
    free(bench);
    return 0;
}

/* With `path` NULL, an empty lab. */
static void open_show(Bench *bench, const char *path) {
    const ShowOptions options = {0};
    Buffer error = {0};
    show_free(bench->show);
    bench->show = path != NULL ? show_open(path, NULL, &options, &error, &error)
                               : show_new(NULL, &options, &error, &error);
    assert_non_null(bench->show);
    buffer_free(&error);
}

static Extent draw(Bench *bench, const Step *step, Stage stage, Language language, View view) {
    const Look look = {theme_dark(), bench->messages[language], stage.unit};
    picture_reset(&bench->picture, stage.width, stage.height, fonts_measure(bench->fonts));
    return stage_draw(&bench->picture, (Rect){0, 0, stage.width, stage.height}, &look, step, &view);
}

/* Runs a line, and returns its last step of that name. */
static const Step *run(Bench *bench, const char *line, const char *name) {
    const Turn *turn = show_type(bench->show, line);
    for (size_t beat = turn->last_beat + 1; beat-- > turn->first_beat;)
        if (name == NULL || step_is(show_step(bench->show, beat, 0), name))
            return show_step(bench->show, beat, 0);
    fail_msg("%s has no step %s", line, name);
    return NULL;
}

static const Item *text_item(const Bench *bench, const char *text) {
    const Item *item = picture_find_text(&bench->picture, text);
    if (item == NULL)
        fail_msg("the picture lacks %s", text);
    return item;
}

static void every_step_is_legible_on_every_stage(void **state) {
    static const char *const SOURCES[] = {
        "tests/chains/quicklist.redis", "tests/chains/linked.redis", "tests/chains/skiplist.redis"};
    static const Stage STAGES[] = {{560, 270, 0.667F}, {1760, 700, 1}, {960, 1400, 1}};
    static const View VIEWS[] = {{.kind = VIEW_ACTION},
                                 {.kind = VIEW_VALUE},
                                 {.kind = VIEW_VALUE, .scrolled = true, .scroll = 120}};
    Bench *bench = *state;
    Buffer fault = {0};
    for (size_t i = 0; i < COUNT_OF(SOURCES); i++) {
        open_show(bench, SOURCES[i]);
        for (size_t beat = show_first_beat(bench->show); beat < show_end_beat(bench->show); beat++)
            for (size_t s = 0; s < COUNT_OF(STAGES); s++) {
                const Step *step = show_step(bench->show, beat, 0);
                const size_t view = step_is_of(step, "dict.") ? 1 : (beat + s) % COUNT_OF(VIEWS);
                draw(bench, step, STAGES[s], (Language)(beat % LANGUAGE_COUNT), VIEWS[view]);
                if (!picture_audit(&bench->picture, &fault))
                    fail_msg("%s, step %zu (%s), stage %zu: %s", SOURCES[i], beat + 1, step->name,
                             s, buffer_text(&fault));
            }
    }
    buffer_free(&fault);
}

static void a_split_moves_the_same_entries_to_a_new_node(void **state) {
    Bench *bench = *state;
    open_show(bench, NULL);
    run(bench, "CONFIG SET list-max-ziplist-size 3", NULL);
    draw(bench, run(bench, "RPUSH l ash beech cedar", NULL), FULL, LANGUAGE_EN,
         (View){.kind = VIEW_VALUE});
    const Item before = *text_item(bench, "\"cedar\"");
    assert_true(before.bounds.x == text_item(bench, "\"ash\"")->bounds.x);

    draw(bench, run(bench, "LINSERT l AFTER ash x", "quicklist.split"), FULL, LANGUAGE_EN,
         (View){0});
    assert_int_equal(text_item(bench, "\"cedar\"")->id, before.id);
    assert_true(text_item(bench, "\"cedar\"")->rect.x >
                rect_right(text_item(bench, "\"ash\"")->bounds));
}

static void a_long_chain_shows_the_node_in_action(void **state) {
    Bench *bench = *state;
    open_show(bench, NULL);
    run(bench, "CONFIG SET list-max-ziplist-size 2", NULL);
    run(bench, "RPUSH l m{0..1999}", NULL);
    const Step *step = run(bench, "LINDEX l 1001", "quicklist.seek");
    const Extent extent = draw(bench, step, FULL, LANGUAGE_EN, (View){0});
    assert_int_equal(extent.total, 1000);
    assert_in_range(500, extent.first, extent.first + extent.shown - 1);
    const float column = rect_center(text_item(bench, "node 500")->rect).x;
    assert_float_equal(rect_center(text_item(bench, "\"m1001\"")->rect).x, column, 0.5);

    draw(bench, step, FULL, LANGUAGE_EN, (View){.scrolled = true, .scroll = 40});
    text_item(bench, "\"m80\"");
}

static bool has_text_under(const Bench *bench, const Item *above, const char *text) {
    for (const Item *item = bench->picture.items;
         item < bench->picture.items + bench->picture.count; item++)
        if (item->type == ITEM_TEXT && strcmp(picture_text_of(&bench->picture, item), text) == 0 &&
            item->rect.y > above->rect.y && item->rect.x < rect_center(above->rect).x &&
            rect_right(item->rect) > rect_center(above->rect).x)
            return true;
    return false;
}

/* Between two steps some spans are out of date, and the picture must not be misled by them. */
static void ranks_are_right_while_spans_are_not(void **state) {
    Bench *bench = *state;
    open_show(bench, NULL);
    run(bench, "EVAL \"for i=1,900 do redis.call('zadd','z',i*2,'m'..i) end\" 0", NULL);
    draw(bench, run(bench, "ZADD z 1001 new", "skiplist.link"), FULL, LANGUAGE_EN, (View){0});
    assert_true(has_text_under(bench, text_item(bench, "\"new\""), "501"));
    assert_true(has_text_under(bench, text_item(bench, "\"m501\""), "502"));

    draw(bench, run(bench, "ZREM z m700", "skiplist.unlink"), FULL, LANGUAGE_EN, (View){0});
    assert_true(has_text_under(bench, text_item(bench, "\"m701\""), "701"));

    draw(bench, run(bench, "ZRANK z m777", "skiplist.rank"), FULL, LANGUAGE_EN, (View){0});
    text_item(bench, " = 777");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_step_is_legible_on_every_stage),
        cmocka_unit_test(a_split_moves_the_same_entries_to_a_new_node),
        cmocka_unit_test(a_long_chain_shows_the_node_in_action),
        cmocka_unit_test(ranks_are_right_while_spans_are_not),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
