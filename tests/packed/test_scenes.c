/* What the scenes of bytes say, read from their display lists. */
#include "tests/support/test.h"

#include <string.h>

#include "lab/timeline/timeline.h"
#include "scenes/bytes/fields.h"
#include "scenes/model/keys.h"
#include "scenes/stage/scenes.h"
#include "structures/format/quicklist.h"
#include "tests/support/audit.h"

typedef struct {
    Timeline *timeline;
    Messages *messages;
    Picture picture;
    Scene scene;
    Extent extent;
} Lab;

static float letter_widths(void *user, Font font, float size, const char *text, size_t length) {
    (void)user;
    size_t letters = 0;
    for (size_t i = 0; i < length; i++)
        letters += (text[i] & 0xc0) != 0x80;
    return (float)letters * size * (font >= FONT_MONO ? 0.6F : 0.5F);
}

static void open_lab(Lab *lab, Release release) {
    *lab = (Lab){.timeline =
                     timeline_new((EngineOptions){traits_of(release), DEFAULT_MAX_MEMORY, false}),
                 .messages = messages_load(LANGUAGE_EN)};
}

static void close_lab(Lab *lab) {
    timeline_free(lab->timeline);
    messages_free(lab->messages);
    picture_free(&lab->picture);
}

static void clear(Lab *lab) {
    picture_reset(&lab->picture, 1920, 1080, (Measure){letter_widths, NULL});
}

static void draw_step(Lab *lab, const Step *step, Extent (*draw)(const Scene *)) {
    clear(lab);
    lab->scene = (Scene){.picture = &lab->picture,
                         .theme = theme_dark(),
                         .messages = lab->messages,
                         .step = step,
                         .now = step->after,
                         .traits = step->host.traits,
                         .focus = step->focus,
                         .subject = step->subject,
                         .area = {50, 100, 1700, 600},
                         .unit = 1};
    lab->extent = draw(&lab->scene);
}

static const Command *run(Lab *lab, const char *line) {
    return timeline_run(lab->timeline, bytes_of(line));
}

/* Draws the last command's step of that name, after passing over `skip` of them. */
static void show(Lab *lab, const char *name, size_t skip) {
    const Command *command =
        timeline_command(lab->timeline, timeline_end_command(lab->timeline) - 1);
    for (size_t i = 0; i < command->step_count; i++) {
        const Step *step = timeline_step(lab->timeline, command->first_step + i);
        if (step_is(step, name) && skip-- == 0) {
            bool is_string = step_is_of(step, "sds.") || step_is_of(step, "object.");
            draw_step(lab, step, is_string ? string_scene : packed_scene);
            return;
        }
    }
    fail_msg("no step %s", name);
}

static size_t count_texts(const Lab *lab, const char *part) {
    size_t count = 0;
    for (size_t i = 0; i < lab->picture.count; i++)
        count += strstr(picture_text_of(&lab->picture, &lab->picture.items[i]), part) != NULL;
    return count;
}

static void assert_says(const Lab *lab, const char *part) {
    if (count_texts(lab, part) == 0)
        fail_msg("%s does not show: %s", lab->scene.step->name, part);
}

static void a_cascade_shows_the_one_stale_prevlen(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_5_0);
    run(&lab, "RPUSH l \"a\"*250 \"b\"*250 \"c\"*250 \"d\"*250");
    run(&lab, "LPUSH l \"X\"*300");
    show(&lab, "ziplist.open", 0);
    assert_says(&lab, "307 B");
    assert_says(&lab, "zllen");
    show(&lab, "ziplist.widen", 1);
    assert_int_equal(count_texts(&lab, "≠"), 1);
    assert_says(&lab, "≠257");
    /* The new bytes of a prevlen appear in its box; only whole entries slide in. */
    assert_false(picture_find_text(&lab.picture, "entry 2")->enters);
    assert_int_equal(count_texts(&lab, "253 → 257 B"), 2);
    assert_says(&lab, "303 B · new");
    assert_says(&lab, "758 B, 4 to the right");
    show(&lab, "ziplist.widen", 3);
    assert_int_equal(count_texts(&lab, "≠"), 0);
    close_lab(&lab);
}

static void a_cascade_from_the_back_blames_only_its_first_prevlen(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_6_2);
    run(&lab, "RPUSH l \"a\"*250 \"b\"*250 \"c\"*250 \"d\"*250 e");
    run(&lab, "LPUSH l \"X\"*300");
    for (size_t i = 1; i <= 4; i++) {
        show(&lab, "ziplist.widen", i);
        assert_int_equal(count_texts(&lab, "≠"), i < 4);
        assert_int_equal(count_texts(&lab, "gap"), i < 4);
    }
    close_lab(&lab);
}

static void half_a_pair_does_not_confuse_members_and_scores(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_5_0);
    run(&lab, "ZADD z 200 b 300 c");
    run(&lab, "ZADD z 100 a");
    show(&lab, "ziplist.write", 0);
    assert_int_equal(count_texts(&lab, "member"), 3);
    assert_int_equal(count_texts(&lab, "score"), 2);
    close_lab(&lab);
}

static void a_large_block_shows_the_action_and_no_more_than_a_small_one(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_7_0);
    run(&lab, "CONFIG SET hash-max-listpack-entries 10000");
    run(&lab, "HSET small f{1..20}");
    run(&lab, "HGET small f19");
    show(&lab, "packed.found", 0);
    size_t items = lab.picture.count;
    run(&lab, "HSET large f{1..3000}");
    run(&lab, "HGET large f2001");
    show(&lab, "packed.found", 0);
    assert_says(&lab, "\"f2001\"");
    assert_int_equal(lab.extent.total, 3000);
    assert_in_range(lab.picture.count, 1, items * 5 / 4);

    lab.scene.scrolled = true;
    lab.scene.scroll = 2999;
    Extent end = packed_scene(&lab.scene);
    assert_int_equal(end.first + end.shown, 3000);
    assert_true(end.shown > 5);
    close_lab(&lab);
}

static void the_view_stays_on_a_change_through_steps_that_touch_nothing(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_6_2);
    run(&lab, "RPUSH l e{1..200}");
    static const char *const lines[] = {"RPUSH l here", "LSET l 120 here",
                                        "LINSERT l BEFORE e60 here"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        run(&lab, lines[i]);
        Step idle = *timeline_step(lab.timeline, timeline_end_step(lab.timeline) - 1);
        idle.args = NO_ARGS;
        idle.touch_count = 0;
        Ref quicklist = moment_object(idle.after, idle.focus.object).ptr;
        Ref node = moment_ref(idle.after, quicklist, offsetof(Ends, head));
        idle.subject = moment_ref(idle.after, node, offsetof(QuickNode, packed));
        draw_step(&lab, &idle, packed_scene);
        assert_says(&lab, "\"here\"");
    }
    close_lab(&lab);
}

static void a_conversion_keeps_its_place_while_the_dict_rehashes(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_5_0);
    run(&lab, "HSET h f{1..1024}");
    const Command *command = run(&lab, "HSET h one more");
    size_t index = command->first_step;
    while (!step_is(timeline_step(lab.timeline, index), "dict.migrate"))
        assert_true(++index < timeline_end_step(lab.timeline));
    Step step = *timeline_step(lab.timeline, index);
    step.touch_count = 0;
    draw_step(&lab, &step, dict_scene);
    lab.scene.subject = step.companion;
    assert_in_range(packed_scene(&lab.scene).first, 0, 10);
    close_lab(&lab);
}

static void an_upgrade_shows_both_widths(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_5_0);
    run(&lab, "SADD s 1 2 3");
    run(&lab, "SADD s 70000");
    show(&lab, "intset.widen", 0);
    assert_int_equal(count_texts(&lab, "["), 3);
    assert_int_equal(count_texts(&lab, "old copy"), 1);
    assert_int_equal(count_texts(&lab, "int32"), 1);
    close_lab(&lab);
}

static void a_string_shows_its_spare_room(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_5_0);
    run(&lab, "SET s \"a\"*50");
    run(&lab, "APPEND s xyz");
    show(&lab, "sds.append", 0);
    assert_says(&lab, "string·raw");
    assert_says(&lab, "\"xyz\"");
    assert_says(&lab, "spare · 53 B");
    assert_says(&lab, "110 B used · 112 B allocated");
    close_lab(&lab);
}

/* Checks the parts of a field of that kind in the picture, after passing over `skip` of them. */
static void assert_explains(Lab *lab, Field field, size_t skip, const char *expected) {
    const Hotspot *spot = lab->picture.hotspots;
    while (spot->type != HOT_FIELD || spot->field != field || skip-- > 0)
        assert_true(++spot < lab->picture.hotspots + lab->picture.hotspot_count);
    Facts facts = field_facts(&lab->scene, (FieldAt){spot->ref, spot->offset, spot->length, field});
    Buffer line = {0};
    for (size_t i = 0; i < facts.count; i++)
        buffer_printf(&line, "[%s] %s ", facts.items[i].digits, facts.items[i].meaning);
    assert_string_equal(buffer_text(&line), expected);
    buffer_free(&line);
}

static void fields_are_explained_down_to_their_bits(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_5_0);
    run(&lab, "RPUSH l \"a\"*300 5 -2");
    show(&lab, "ziplist.append", 2);
    assert_explains(&lab, FIELD_ZL_ENCODING, 0,
                    "[01] a string, with a 14-bit length [000001 00101100] length 300 ");
    assert_explains(&lab, FIELD_ZL_ENCODING, 1,
                    "[1111] an integer in the next 4 bits [0110] 6 − 1 = 5 ");
    assert_explains(&lab, FIELD_ZL_PREVLEN, 1,
                    "[fe] wide: 4 bytes follow [2f 01 00 00] = 303, little-endian ");
    assert_explains(&lab, FIELD_ZL_DATA, 1, "[fe] = -2, two’s complement ");
    Facts shared = field_facts(
        &lab.scene, (FieldAt){ref_make(SHARED_INTEGERS_BLOCK, 7), 0, 1, FIELD_OBJECT_TYPE});
    assert_string_equal(shared.items[0].meaning, "encoding 1: int");
    close_lab(&lab);

    open_lab(&lab, REDIS_7_0);
    run(&lab, "RPUSH l \"a\"*300");
    show(&lab, "listpack.append", 0);
    assert_explains(&lab, FIELD_LP_BACKLEN, 0,
                    "[0·0000010 1·0101110] = 302; a top bit of 1: read on leftwards ");
    close_lab(&lab);
}

static void every_field_has_a_whole_card_in_both_languages(void **state) {
    (void)state;
    Lab lab;
    open_lab(&lab, REDIS_5_0);
    run(&lab, "SET s 123456");
    show(&lab, "object.int", 0);
    for (Language language = LANGUAGE_EN; language < LANGUAGE_COUNT; language++) {
        Messages *messages = messages_load(language);
        lab.scene.messages = messages;
        for (Field field = FIELD_NONE; field < FIELD_COUNT; field++) {
            clear(&lab);
            explain_field(&lab.scene, &(Hotspot){.rect = {60, 300, 90, 60},
                                                 .ref = lab.scene.subject,
                                                 .offset = 4,
                                                 .length = 1,
                                                 .field = field});
            assert_says(&lab, field_message(&lab.scene, field, ""));
            if (count_texts(&lab, "⟦") + count_texts(&lab, "…") > 0)
                fail_msg("the card of %s is cut or incomplete", field_name(field));
            assert_true(rect_contains(lab.scene.area, rect_center(lab.picture.items[0].rect)));
        }
        messages_free(messages);
    }
    close_lab(&lab);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cascade_shows_the_one_stale_prevlen),
        cmocka_unit_test(a_cascade_from_the_back_blames_only_its_first_prevlen),
        cmocka_unit_test(half_a_pair_does_not_confuse_members_and_scores),
        cmocka_unit_test(a_large_block_shows_the_action_and_no_more_than_a_small_one),
        cmocka_unit_test(the_view_stays_on_a_change_through_steps_that_touch_nothing),
        cmocka_unit_test(a_conversion_keeps_its_place_while_the_dict_rehashes),
        cmocka_unit_test(an_upgrade_shows_both_widths),
        cmocka_unit_test(a_string_shows_its_spare_room),
        cmocka_unit_test(fields_are_explained_down_to_their_bits),
        cmocka_unit_test(every_field_has_a_whole_card_in_both_languages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
