/* The dict and memory scenes can be chosen as a view of any step, and can get any part of a stage.
 * This draws them for awkward data in areas of many shapes. */
#include "lab/draw/fonts.h"
#include "lab/timeline/timeline.h"
#include "scenes/stage/stage.h"
#include "tests/support/audit.h"
#include "tests/support/test.h"

static const char *const LINES[] = {
    "MSET \"\" empty 一个很长很长很长很长的中文键名 \"值\"*40 \"\\xff\\n\" 7",
    "PSETEX brief 50 v",
    "SETEX \"long\"*40 2000000000 v",
    "HMSET near:1 a \"x\"*70 b 2 c 3 d 4 e 5",
    "HGET near:1 a",
    "HSCAN near:1 0",
    "ZADD z 1e300 \"m\"*70 -0.1 b",
    "MEMORY USAGE z",
    "LAB FORK ON",
    "SADD chains member:{1..23}",
    "SREM chains member:1 absent",
    "LAB FORK OFF",
    "LAB MEMORY near:* nothing",
    "DEBUG POPULATE 1020",
    "MSET a 1 b 2",
    "SCAN 0 COUNT 2",
    "EXISTS key:5",
    "LAB MEMORY",
};

typedef struct {
    Fonts *fonts;
    Messages *messages[LANGUAGE_COUNT];
    Picture picture;
    uint64_t seed;
} Easel;

static void audit_view(Easel *easel, const Step *step, ViewKind kind) {
    const float units[] = {2.0F / 3, 1, 2};
    float unit = units[random_below(&easel->seed, COUNT_OF(units))];
    Rect area = {20, 20, (float)(840 + random_below(&easel->seed, 1000)) * unit,
                 (float)(300 + random_below(&easel->seed, 1000)) * unit};
    Look look = {theme_dark(), easel->messages[random_below(&easel->seed, LANGUAGE_COUNT)], unit};
    View view = {.kind = kind,
                 .scrolled = random_below(&easel->seed, 4) == 0,
                 .scroll = (int64_t)random_below(&easel->seed, 3000)};
    picture_reset(&easel->picture, area.w + 40, area.h + 40, fonts_measure(easel->fonts));
    stage_draw(&easel->picture, area, &look, step, &view);
    Buffer fault = {0};
    if (!picture_audit(&easel->picture, &fault))
        fail_msg("%s, view %d, %.0fx%.0f at %.2f: %s", step->name, kind, area.w, area.h, unit,
                 buffer_text(&fault));
    buffer_free(&fault);
}

static void audit_command(Easel *easel, Timeline *timeline, const char *line) {
    const ViewKind kinds[] = {VIEW_KEYSPACE, VIEW_EXPIRES, VIEW_KEY_MEMORY, VIEW_ALL_MEMORY};
    const Command *command = timeline_run(timeline, bytes_of(line));
    for (size_t i = 0; i < command->step_count; i++) {
        const Step *step = timeline_step(timeline, command->first_step + i);
        if (step_is_of(step, "dict.") || step_is_of(step, "memory."))
            audit_view(easel, step, VIEW_ACTION);
        for (size_t k = 0; k < COUNT_OF(kinds); k++)
            audit_view(easel, step, kinds[k]);
    }
}

static void no_text_overlaps_in_an_area_of_any_shape(void **state) {
    (void)state;
    Buffer error = {0};
    Easel easel = {.fonts = fonts_open(&error),
                   .messages = {messages_load(LANGUAGE_EN), messages_load(LANGUAGE_ZH)},
                   .seed = 1};
    assert_non_null(easel.fonts);
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Timeline *timeline =
            timeline_new((EngineOptions){traits_of(release), DEFAULT_MAX_MEMORY, false});
        for (size_t i = 0; i < COUNT_OF(LINES); i++)
            audit_command(&easel, timeline, LINES[i]);
        timeline_free(timeline);
    }
    picture_free(&easel.picture);
    messages_free(easel.messages[LANGUAGE_EN]);
    messages_free(easel.messages[LANGUAGE_ZH]);
    fonts_close(easel.fonts);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_text_overlaps_in_an_area_of_any_shape)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
