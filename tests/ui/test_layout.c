/* No text of the panels overlaps other text, leaves its box or is missing, from 1280x720 up. */
#include "lab/ui/beats.h"
#include "lab/ui/state.h"
#include "lab/ui/still.h"
#include "tests/support/audit.h"
#include "tests/support/test.h"
#include "tests/support/ui_driver.h"

static const Point SIZES[] = {{1280, 720}, {1366, 768}, {1920, 1080}, {1280, 1600}, {3840, 2160}};

static void assert_sound(const Picture *picture, const char *what) {
    Buffer fault = {0};
    if (!picture_audit(picture, &fault))
        fail_msg("%s, at %gx%g: %s", what, picture->width, picture->height, buffer_text(&fault));
    buffer_free(&fault);
}

/* At each size, in each language, at the least, the normal and the greatest zoom. */
static void audit(Driver *d, const char *what) {
    static const int32_t ZOOMS[] = {MIN_UI_ZOOM, MAX_UI_ZOOM, 100};
    for (size_t i = 0; i < COUNT_OF(SIZES) * COUNT_OF(ZOOMS) * LANGUAGE_COUNT; i++) {
        Point size = SIZES[i / LANGUAGE_COUNT % COUNT_OF(SIZES)];
        d->ui->messages = d->ui->languages[i % LANGUAGE_COUNT];
        d->ui->settings.zoom = ZOOMS[i / LANGUAGE_COUNT / COUNT_OF(SIZES)];
        resize(d, size.x, size.y);
        ui_draw(d->ui);
        assert_sound(&d->ui->panels, what);
    }
}

static void assert_nothing_cut(Driver *d) {
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        d->ui->messages = d->ui->languages[i];
        resize(d, 1280, 720);
        const Item *cut = picture_find_text(ui_draw(d->ui), "…");
        if (cut)
            fail_msg("cut short: %s", picture_text_of(&d->ui->frame, cut));
    }
}

static void the_start_screen_and_the_sheet_of_keys(void **state) {
    Driver *d = *state;
    audit(d, "the start screen");
    assert_nothing_cut(d);
    press(d, KEY_F1, 0);
    audit(d, "the keys");
    assert_nothing_cut(d);
}

static void a_lab_with_awkward_keys_and_every_menu(void **state) {
    Driver *d = *state;
    enter(d, "MSET \"k\"*300 1 \"\" 2 一个很长很长很长很长很长的键名 3 \"\\x00\\xff\" 4 k{1..20}");
    enter(d, "SELECT 15");
    enter(d, "SET big \"v\"*200000");
    enter(d, "GET big");
    audit(d, "a long reply");
    for (MenuKind menu = MENU_MAIN; menu <= MENU_DATABASE; menu++) {
        d->ui->menu = menu;
        audit(d, "a menu");
    }
    enter(d, "SELECT 0");
    type_text(d, "Z");
    press(d, KEY_TAB, 0);
    audit(d, "completion");
    for (int i = 0; i < 60; i++)
        type_text(d, "很长的 line ");
    press(d, KEY_LEFT, HELD_CTRL);
    audit(d, "a long line");
    press(d, KEY_ESCAPE, 0);
    enter(d, "HELP @sorted_set");
    audit(d, "HELP");
    assert_sound(ui_draw_busy(d->ui, 123456, 1000000), "progress");
}

static void a_lesson_with_its_questions_and_its_challenge(void **state) {
    Driver *d = *state;
    driver_restart(d, (UiOptions){.source = "listpack"});
    while (ui_beat(d->ui)->kind != BEAT_CHALLENGE) {
        assert_true(ui_place(d->ui)->beat < last_beat(ui_show(d->ui)));
        if (ui_beat(d->ui)->kind == BEAT_QUESTION)
            audit(d, "a question");
        press(d, KEY_PAGE_DOWN, 0);
    }
    enter(d, "PING");
    audit(d, "an attempt");
    press(d, 'g', HELD_CTRL);
    audit(d, "a solution");
}

static void the_window_as_a_frame_of_a_recording(void **state) {
    Driver *d = *state;
    driver_restart(d, (UiOptions){.source = "cascade"});
    const Show *show = ui_show(d->ui);
    const Turn *turn = show_turn(show, 0);
    Look look = {theme_light(), d->ui->messages, 1};
    Picture picture = {0};
    for (size_t i = 0; i < COUNT_OF(SIZES); i++) {
        picture_reset(&picture, SIZES[i].x, SIZES[i].y, fonts_measure(d->fonts));
        ui_paint_window(&picture, &look, show, turn->last_beat,
                        (FrameOptions){.captions = true, .typed = 1});
        assert_sound(&picture, "a recorded frame");
        assert_non_null(picture_find_text(&picture, show_command(show, turn, 0)->reply));
    }
    picture_free(&picture);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        DRIVEN_TEST(the_start_screen_and_the_sheet_of_keys),
        DRIVEN_TEST(a_lab_with_awkward_keys_and_every_menu),
        DRIVEN_TEST(a_lesson_with_its_questions_and_its_challenge),
        DRIVEN_TEST(the_window_as_a_frame_of_a_recording),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
