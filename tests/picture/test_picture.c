/* Line breaking, motion and colours. */
#include "scenes/picture/paragraph.h"
#include "scenes/picture/tween.h"
#include "scenes/text/text.h"
#include "tests/support/audit.h"
#include "tests/support/test.h"

#include <math.h>
#include <string.h>

static const TextStyle STYLE = {FONT_SANS, 10, {255, 255, 255, 255}, ALIGN_LEFT};

/* A letter is half its size wide, and a Chinese character all of it. */
static float cell_width(void *user, Font font, float size, const char *text, size_t length) {
    (void)user;
    (void)font;
    float width = 0;
    for (size_t at = 0; at < length;)
        width += is_wide_character(utf8_next(text, length, &at)) ? size : size / 2;
    return width;
}

static Picture blank(void) {
    Picture picture = {0};
    picture_reset(&picture, 400, 400, (Measure){cell_width, NULL});
    return picture;
}

static void assert_breaks(const char *text, Rect box, const char *expected) {
    Picture picture = blank();
    Buffer lines = {0};
    paragraph_draw(&picture, NO_ID, box, STYLE, text);
    for (size_t i = 0; i < picture.count; i++)
        buffer_printf(&lines, "%s%s", i > 0 ? "|" : "",
                      picture_text_of(&picture, &picture.items[i]));
    assert_string_equal(buffer_text(&lines), expected);
    buffer_free(&lines);
    picture_free(&picture);
}

static void lines_break_by_the_rules_of_each_language(void **state) {
    (void)state;
    const Rect box = {0, 0, 40, 200};
    assert_breaks("one two three\nfour", box, "one two|three|four");
    assert_breaks("abcdefghijk", box, "abcdefgh|ijk");
    assert_breaks("压缩列表很紧凑", box, "压缩列表|很紧凑");
    assert_breaks("压缩列表，很小。", box, "压缩列|表，很|小。");
    assert_breaks("跳表（有序）", (Rect){0, 0, 30, 200}, "跳表|（有|序）");
    assert_breaks("渐进式rehash", box, "渐进式|rehash");
    assert_breaks("one two three four", (Rect){0, 0, 40, 14}, "one two…");
}

static void balanced_lines_are_about_equal(void **state) {
    (void)state;
    Picture picture = blank();
    assert_in_range(paragraph_balance(&picture, STYLE, "一二三四五六七八九十百千", 110), 60, 70);
    assert_int_equal(paragraph_balance(&picture, STYLE, "一二三四", 110), 110);
    assert_int_equal(paragraph_clause_break(&picture, STYLE, "一，二三四，五六七八九十。", 110),
                     strlen("一，二三四，"));
    assert_int_equal(paragraph_clause_break(&picture, STYLE, "It takes 1,024 bytes in all", 110),
                     0);
    picture_free(&picture);
}

static void text_that_does_not_fit_is_cut_at_a_character(void **state) {
    (void)state;
    Picture picture = blank();
    picture_text_cut(&picture, NO_ID, (Rect){0, 0, 34, 20}, STYLE, "整数集合");
    picture_text_cut(&picture, NO_ID, (Rect){0, 0, 40, 20}, STYLE, "整数集合");
    picture_text_cut(&picture, NO_ID, (Rect){0, 0, 2, 20}, STYLE, "整数集合");
    assert_int_equal(picture.count, 2);
    assert_string_equal(picture_text_of(&picture, &picture.items[0]), "整数…");
    assert_string_equal(picture_text_of(&picture, &picture.items[1]), "整数集合");
    picture_free(&picture);
}

static void things_glide_and_fade(void **state) {
    (void)state;
    Picture from = blank(), to = blank(), out = {0};
    const Rect line = {0, 100, 200, 20};
    picture_fill(&from, item_id("box", 1, 0), (Rect){0, 0, 10, 10}, STYLE.color, 0);
    picture_fill(&to, item_id("box", 1, 0), (Rect){100, 0, 30, 10}, STYLE.color, 0);
    picture_text(&from, NO_ID, line, STYLE, "stays");
    picture_text(&to, NO_ID, line, STYLE, "stays");
    picture_text(&from, NO_ID, line, STYLE, "goes");
    picture_text(&to, NO_ID, line, STYLE, "comes");

    tween(&from, &to, 0, &out);
    assert_true(pictures_equal(&out, &from));
    tween(&from, &to, 1, &out);
    assert_true(pictures_equal(&out, &to));
    tween(&from, &to, 0.5F, &out);
    assert_float_equal(out.items[0].rect.x, 50, 0.01);
    assert_float_equal(out.items[0].rect.w, 20, 0.01);
    for (int tenth = 1; tenth < 10; tenth++) {
        tween(&from, &to, (float)tenth / 10, &out);
        assert_int_equal(picture_find_text(&out, "stays")->fill.a, 255);
        assert_true(picture_find_text(&out, "goes") == NULL ||
                    picture_find_text(&out, "comes") == NULL);
    }
    picture_free(&from);
    picture_free(&to);
    picture_free(&out);
}

static void new_things_wait_for_those_that_travel_far(void **state) {
    (void)state;
    for (int far = 0; far < 2; far++) {
        Picture from = blank(), to = blank(), out = {0};
        const ItemId id = item_id("traveller", 0, 0);
        picture_text(&from, id, (Rect){0, 0, 200, 20}, STYLE, "travels");
        picture_text(&to, id, (Rect){0, STYLE.size * (far ? 3.0F : 1.0F), 200, 20}, STYLE,
                     "travels");
        picture_text(&to, NO_ID, (Rect){0, 0, 200, 20}, STYLE, "comes");
        tween(&from, &to, 0.5F, &out);
        assert_int_equal(picture_find_text(&out, "comes") == NULL, far);
        picture_free(&from);
        picture_free(&to);
        picture_free(&out);
    }
}

static double luminance(Color color) {
    const double channels[] = {color.r / 255.0, color.g / 255.0, color.b / 255.0};
    const double weights[] = {0.2126, 0.7152, 0.0722};
    double sum = 0;
    for (size_t i = 0; i < 3; i++)
        sum += weights[i] * (channels[i] <= 0.04045 ? channels[i] / 12.92
                                                    : pow((channels[i] + 0.055) / 1.055, 2.4));
    return sum;
}

/* The ratio that WCAG 2 asks of ordinary text. */
static void assert_readable(Color ink, Color ground) {
    const double a = luminance(ink) + 0.05, b = luminance(ground) + 0.05;
    assert_true(fmax(a, b) / fmin(a, b) >= 4.5);
}

static void text_stands_out_in_both_themes(void **state) {
    (void)state;
    const Theme *themes[] = {theme_dark(), theme_light()};
    for (size_t i = 0; i < COUNT_OF(themes); i++) {
        assert_readable(themes[i]->muted, themes[i]->panel);
        for (Role role = ROLE_HEADER; role < ROLE_COUNT; role++) {
            assert_readable(themes[i]->roles[role].ink, themes[i]->background);
            assert_readable(themes[i]->text, themes[i]->roles[role].strong);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_break_by_the_rules_of_each_language),
        cmocka_unit_test(balanced_lines_are_about_equal),
        cmocka_unit_test(text_that_does_not_fit_is_cut_at_a_character),
        cmocka_unit_test(things_glide_and_fade),
        cmocka_unit_test(new_things_wait_for_those_that_travel_far),
        cmocka_unit_test(text_stands_out_in_both_themes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
