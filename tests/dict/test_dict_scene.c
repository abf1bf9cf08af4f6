#include "lab/timeline/timeline.h"
#include "scenes/model/dicts.h"
#include "scenes/model/keys.h"
#include "scenes/stage/scenes.h"
#include "tests/support/audit.h"
#include "tests/support/test.h"

#include <stdlib.h>

typedef struct {
    Timeline *timeline;
    Messages *messages;
    Picture picture;
} Lab;

static int open_lab(void **state) {
    Lab *lab = checked_calloc(1, sizeof *lab);
    lab->timeline = timeline_new((EngineOptions){traits_default(), DEFAULT_MAX_MEMORY, false});
    lab->messages = messages_load(LANGUAGE_EN);
    *state = lab;
    return 0;
}

static int close_lab(void **state) {
    Lab *lab = *state;
    timeline_free(lab->timeline);
    messages_free(lab->messages);
    picture_free(&lab->picture);
    free(lab);
    return 0;
}

/* Runs a line, and returns its last step of that name. */
static const Step *step_of(Lab *lab, const char *line, const char *name) {
    const Command *command = timeline_run(lab->timeline, bytes_of(line));
    const Step *found = NULL;
    for (size_t i = 0; i < command->step_count; i++)
        if (step_is_of(timeline_step(lab->timeline, command->first_step + i), name))
            found = timeline_step(lab->timeline, command->first_step + i);
    assert_non_null(found);
    return found;
}

static float monospaced(void *user, Font font, float size, const char *text, size_t length) {
    (void)user;
    (void)font;
    size_t characters = 0;
    for (size_t i = 0; i < length; i++)
        characters += (text[i] & 0xc0) != 0x80;
    return 0.6F * size * (float)characters;
}

static Extent draw(Lab *lab, const Step *step, Ref dict) {
    picture_reset(&lab->picture, 1920, 1080, (Measure){monospaced, NULL});
    return dict_scene(&(Scene){.picture = &lab->picture,
                               .theme = theme_dark(),
                               .messages = lab->messages,
                               .step = step,
                               .now = step->after,
                               .traits = step->host.traits,
                               .focus = step->focus,
                               .subject = dict,
                               .area = {60, 160, 1800, 700},
                               .unit = 1});
}

/* The first hotspot for that field, of the block at that offset. */
static Rect place_of(const Lab *lab, Field field, Ref block, size_t offset) {
    for (size_t i = 0; i < lab->picture.hotspot_count; i++) {
        const Hotspot *hotspot = &lab->picture.hotspots[i];
        if (hotspot->field == field && hotspot->ref == block && hotspot->offset == offset)
            return hotspot->rect;
    }
    fail_msg("%s is not on show", field_name(field));
    return (Rect){0};
}

/* The step's entry stands level with its bucket, to the right of it. */
static void assert_entry_at_bucket(const Lab *lab, const Step *step) {
    DictTable table = moment_dict(step->after, step->subject).ht[step_int(step, "table", 0)];
    size_t bucket = (size_t)step_int(step, "bucket", 0);
    Rect head = place_of(lab, FIELD_BUCKET, table.buckets, bucket * sizeof(Ref));
    Rect entry = place_of(lab, FIELD_ENTRY_KEY, (Ref)step_int(step, "entry", 0), 0);
    assert_float_equal(rect_center(entry).y, rect_center(head).y, 0.5);
    assert_true(entry.x > rect_right(head));
}

static void a_migrating_entry_flies_to_its_new_bucket(void **state) {
    Lab *lab = *state;
    step_of(lab, "SADD s a b c d e", "dict.grow");
    const Step *step = step_of(lab, "SISMEMBER s a", "dict.migrate");
    draw(lab, step, step->subject);
    assert_entry_at_bucket(lab, step);
    assert_non_null(picture_find_text(&lab->picture, "rehashidx"));

    char flying = (char)step_arg(step, "key")->text.data[0];
    size_t labels = 0;
    for (size_t i = 0; i < lab->picture.count; i++) {
        const Item *item = &lab->picture.items[i];
        const char *text = item->type == ITEM_TEXT ? picture_text_of(&lab->picture, item) : "";
        if (text[0] == '"') {
            assert_int_equal(item->arc > 0, text[1] == flying);
            labels++;
        }
    }
    assert_int_equal(labels, 5);
}

static void a_large_table_costs_no_more_items_than_a_small_one(void **state) {
    Lab *lab = *state;
    step_of(lab, "DEBUG POPULATE 16", "");
    const Step *step = step_of(lab, "LAB TICK", "");
    Ref keys = moment_database(step->after, 0).keys;
    assert_int_equal(draw(lab, step, keys).shown, 16);
    size_t small = lab->picture.count;

    step_of(lab, "DEBUG POPULATE 20000", "");
    step = step_of(lab, "SET fresh 1", "dict.insert");
    Extent extent = draw(lab, step, keys);
    assert_int_equal(extent.total, 32768);
    assert_entry_at_bucket(lab, step);
    assert_true(lab->picture.count <= small * 3 / 2);
}

static void the_end_of_a_long_chain_is_brought_into_sight(void **state) {
    Lab *lab = *state;
    step_of(lab, "LAB FORK ON", "");
    step_of(lab, "SADD s member:{1..24}", "");
    const Step *step = step_of(lab, "SISMEMBER s member:1", "dict.found");
    assert_true(step_int(step, "compared", 0) > 3);
    draw(lab, step, step->subject);
    assert_entry_at_bucket(lab, step);
}

static void the_expiry_table_shows_the_time_left(void **state) {
    Lab *lab = *state;
    step_of(lab, "SET k v EX 10", "");
    const Step *step = step_of(lab, "LAB TICK 5", "");
    draw(lab, step, moment_database(step->after, 0).expires);
    assert_non_null(picture_find_text(&lab->picture, "9.5 s"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_migrating_entry_flies_to_its_new_bucket, open_lab,
                                        close_lab),
        cmocka_unit_test_setup_teardown(a_large_table_costs_no_more_items_than_a_small_one,
                                        open_lab, close_lab),
        cmocka_unit_test_setup_teardown(the_end_of_a_long_chain_is_brought_into_sight, open_lab,
                                        close_lab),
        cmocka_unit_test_setup_teardown(the_expiry_table_shows_the_time_left, open_lab, close_lab),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
