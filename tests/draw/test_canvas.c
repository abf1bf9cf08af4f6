#include "lab/draw/canvas.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 203, HEIGHT = 131 };

static const Color white = {255, 255, 255, 255}, red = {255, 0, 0, 255};

typedef struct {
    Fonts *fonts;
    Canvas *canvas;
    Picture picture;
} Easel;

static int set_up(void **state) {
    Easel *easel = *state = checked_calloc(1, sizeof *easel);
    Buffer error = {0};
    easel->fonts = fonts_open(&error);
    easel->canvas = canvas_new(easel->fonts, WIDTH, HEIGHT);
    buffer_free(&error);
    return easel->fonts ? 0 : -1;
}

static int tear_down(void **state) {
    Easel *easel = *state;
    picture_free(&easel->picture);
    canvas_free(easel->canvas);
    fonts_close(easel->fonts);
    free(easel);
    return 0;
}

static Picture *blank(Easel *easel) {
    picture_reset(&easel->picture, WIDTH, HEIGHT, fonts_measure(easel->fonts));
    return &easel->picture;
}

static uint32_t pixel(const Easel *easel, size_t x, size_t y) {
    return canvas_pixels(easel->canvas)[y * WIDTH + x];
}

/* Draws the picture, and returns how many pixels' worth it covers. */
static float inked_area(Easel *easel) {
    canvas_draw(easel->canvas, &easel->picture);
    float area = 0;
    for (size_t i = 0; i < (size_t)WIDTH * HEIGHT; i++)
        area += (float)(canvas_pixels(easel->canvas)[i] >> 24) / 255;
    return area;
}

static void shapes_cover_their_true_area(void **state) {
    Easel *easel = *state;
    const float pi = 3.14159F;
    picture_fill(blank(easel), NO_ID, (Rect){10, 10, 100, 100}, white, 50);
    assert_float_equal(inked_area(easel), pi * 50 * 50, 8);
    picture_box(blank(easel), NO_ID, (Rect){10, 10, 100, 60},
                (BoxStyle){.stroke = white, .width = 1.5F});
    assert_float_equal(inked_area(easel), 100 * 60 - 97 * 57, 4);
    picture_triangle(blank(easel), NO_ID, (Point){10, 10}, (Point){110, 30}, (Point){30, 90}, red);
    assert_float_equal(inked_area(easel), 3800, 8);
    picture_line(blank(easel), NO_ID, (Point){10, 10}, (Point){130, 100},
                 (LineStyle){white, 4, false, false});
    assert_float_equal(inked_area(easel), 150 * 4 + pi * 4, 8);
    /* Ten dashes, each of two widths and two round ends. */
    picture_line(blank(easel), NO_ID, (Point){10, 50.5F}, (Point){170, 50.5F},
                 (LineStyle){white, 3, true, false});
    assert_float_equal(inked_area(easel), 10 * (6 * 3 + pi * 1.5F * 1.5F), 8);
    picture_fill(blank(easel), NO_ID, (Rect){10.1F, 10, 0.25F, 100}, white, 0);
    assert_float_equal(inked_area(easel), 25, 1);
}

static void colours_blend_and_are_premultiplied(void **state) {
    Easel *easel = *state;
    picture_fill(blank(easel), NO_ID, (Rect){0, 0, 50, 50}, (Color){0, 0, 200, 255}, 0);
    picture_fill(&easel->picture, NO_ID, (Rect){25, 0, 50, 50}, (Color){100, 0, 0, 64}, 0);
    canvas_draw(easel->canvas, &easel->picture);
    assert_int_equal(pixel(easel, 24, 10), 0xff0000c8);
    assert_int_equal(pixel(easel, 25, 10), 0xff190096);
    assert_int_equal(pixel(easel, 74, 10), 0x40190000);
    assert_int_equal(pixel(easel, 75, 10), 0);
}

static void a_faint_arrow_has_no_darker_joints(void **state) {
    Easel *easel = *state;
    picture_curve(blank(easel), NO_ID, (Point[]){{10, 100}, {60, -40}, {120, 180}, {190, 30}},
                  (LineStyle){{255, 255, 255, 64}, 6, false, true});
    assert_true(inked_area(easel) > 250);
    for (size_t i = 0; i < (size_t)WIDTH * HEIGHT; i++)
        assert_in_range(canvas_pixels(easel->canvas)[i] >> 24, 0, 64);
}

static void nothing_is_drawn_outside_the_clip(void **state) {
    Easel *easel = *state;
    blank(easel)->clip = (Rect){21, 33, 37, 19};
    picture_fill(&easel->picture, NO_ID, (Rect){0, 0, WIDTH, HEIGHT}, red, 9);
    picture_text(&easel->picture, NO_ID, (Rect){0, 20, WIDTH, 50},
                 (TextStyle){FONT_MONO_BOLD, 40, white, ALIGN_LEFT}, "########");
    assert_float_equal(inked_area(easel), 37 * 19, 0);
}

static void text_stands_on_its_baseline_and_keeps_its_shape_in_motion(void **state) {
    Easel *easel = *state;
    TextStyle style = {FONT_SANS, 50, white, ALIGN_LEFT};
    picture_text(blank(easel), NO_ID, (Rect){10, 20, 190, 60}, style, "EEE");
    float area = inked_area(easel);
    assert_true(pixel(easel, 25, 20 + 47) >> 24 > 200);
    assert_int_equal(pixel(easel, 25, 20 + 48), 0);
    picture_text(blank(easel), NO_ID, (Rect){13.3F, 27.6F, 190, 60}, style, "EEE");
    assert_float_equal(inked_area(easel), area, 0);
    /* Too large to be shrunk from the master. */
    style.size = 100;
    picture_text(blank(easel), NO_ID, (Rect){0, 0, 200, 120}, style, "EEE");
    assert_float_equal(inked_area(easel), 4 * area, area / 10);
}

static void chinese_has_glyphs_of_its_own_and_a_bold(void **state) {
    Easel *easel = *state;
    const struct {
        Font font;
        const char *text;
    } samples[] = {{FONT_MONO, "一"}, {FONT_SANS, "缩"}, {FONT_SANS_BOLD, "缩"}};
    float areas[COUNT_OF(samples)];
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        picture_text(blank(easel), NO_ID, (Rect){10, 10, 100, 60},
                     (TextStyle){samples[i].font, 40, white, ALIGN_LEFT}, samples[i].text);
        areas[i] = inked_area(easel);
    }
    assert_true(areas[0] > 0 && areas[1] > 2 * areas[0] && areas[2] > 1.1F * areas[1]);
}

static void widths_are_proportional_and_add_up(void **state) {
    Measure measure = fonts_measure(((Easel *)*state)->fonts);
    float letter = measure.width(measure.user, FONT_MONO, 10, "i", 1);
    assert_float_equal(letter, 6, 0.1F);
    assert_float_equal(measure.width(measure.user, FONT_MONO, 30, "->!=", 4), 12 * letter, 0.01F);
    assert_float_equal(measure.width(measure.user, FONT_SANS, 20, "跳表", 6), 40, 0.01F);
    assert_true(measure.width(measure.user, FONT_SANS, 20, "\xff\xf4\x8f\xbf\xbf", 5) > 0);
}

static float random_length(uint64_t *seed, uint64_t bound) {
    return (float)random_below(seed, bound * 16) / 16;
}

static void add_random_item(Picture *picture, uint64_t seed) {
    Point at[4];
    for (size_t i = 0; i < COUNT_OF(at); i++)
        at[i] =
            (Point){random_length(&seed, WIDTH + 60) - 30, random_length(&seed, HEIGHT + 60) - 30};
    Color color = {(uint8_t)seed, (uint8_t)(seed >> 20), (uint8_t)(seed >> 30),
                   random_below(&seed, 2) ? 255 : (uint8_t)(seed >> 40)};
    Rect rect = {at[0].x, at[0].y, at[1].x, at[1].y / 2};
    float width = random_length(&seed, 5);
    bool dashed = random_below(&seed, 3) == 0;
    picture->clip = random_below(&seed, 4) ? (Rect){0, 0, WIDTH, HEIGHT}
                                           : (Rect){at[2].x / 2, at[2].y / 2, at[3].x, at[3].y};
    switch (random_below(&seed, 5)) {
    case 0:
        picture_curve(picture, NO_ID, at, (LineStyle){color, width, dashed, width > 2});
        break;
    case 1:
        picture_triangle(picture, NO_ID, at[0], at[1], at[2], color);
        break;
    case 2:
        picture_text(picture, NO_ID, rect, (TextStyle){FONT_SANS, 8 + 8 * width, color, ALIGN_LEFT},
                     "fjord 桶");
        break;
    default:
        picture_box(picture, NO_ID, rect, (BoxStyle){color, red, at[2].x / 8, width, dashed});
    }
}

static void redrawing_what_changed_equals_drawing_afresh(void **state) {
    Easel *easel = *state;
    uint64_t seed = 1, items[12] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
    uint32_t *copy = checked_calloc((size_t)WIDTH * HEIGHT, sizeof *copy);
    canvas_draw(easel->canvas, blank(easel));
    for (int round = 0; round < 150; round++) {
        items[random_below(&seed, COUNT_OF(items))] = seed;
        blank(easel);
        for (size_t i = 0; i < COUNT_OF(items); i++)
            add_random_item(&easel->picture, items[i]);
        /* The copy learns only of the damage, so it also shows that none goes untold. */
        Damage damage = canvas_draw(easel->canvas, &easel->picture);
        for (const PixelRect *rect = damage.rects; rect < damage.rects + damage.count; rect++)
            for (ptrdiff_t y = rect->y; y < rect->y + rect->h; y++)
                memcpy(copy + y * WIDTH + rect->x,
                       canvas_pixels(easel->canvas) + y * WIDTH + rect->x,
                       (size_t)rect->w * sizeof *copy);
        Canvas *fresh = canvas_new(easel->fonts, WIDTH, HEIGHT);
        canvas_draw(fresh, &easel->picture);
        assert_true(memcmp(copy, canvas_pixels(fresh), sizeof *copy * WIDTH * HEIGHT) == 0);
        canvas_free(fresh);
    }
    free(copy);
}

static void only_the_cells_of_a_change_are_damaged(void **state) {
    Easel *easel = *state;
    picture_fill(blank(easel), NO_ID, (Rect){0, 0, WIDTH, HEIGHT}, white, 0);
    canvas_draw(easel->canvas, &easel->picture);
    assert_int_equal(canvas_draw(easel->canvas, &easel->picture).count, 0);
    picture_fill(&easel->picture, NO_ID, (Rect){70, 70, 10, 10}, red, 0);
    Damage damage = canvas_draw(easel->canvas, &easel->picture);
    assert_int_equal(damage.count, 1);
    assert_in_range(damage.rects[0].w * damage.rects[0].h, 100, 64 * 64);
}

static void absurd_geometry_is_harmless(void **state) {
    Easel *easel = *state;
    const float values[] = {NAN, INFINITY, -INFINITY, 1e30F, -1e9F, 1e6F, 0};
    for (size_t i = 0; i < COUNT_OF(values); i++)
        for (ItemType type = ITEM_BOX; type <= ITEM_TRIANGLE; type++) {
            float v = values[i];
            Item item = {type,
                         NO_ID,
                         {5, 5, v, 20},
                         {{5, 5}, {v, 9}, {9, v}, {50, 50}},
                         red,
                         red,
                         v,
                         2,
                         .dashed = true,
                         .arrow = true,
                         .size = v,
                         .clip = {0, 0, 100, 100}};
            picture_add(blank(easel), &item, "text");
            item.width = v;
            picture_add(&easel->picture, &item, "text");
            assert_true(inked_area(easel) <= 100 * 100);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shapes_cover_their_true_area),
        cmocka_unit_test(colours_blend_and_are_premultiplied),
        cmocka_unit_test(a_faint_arrow_has_no_darker_joints),
        cmocka_unit_test(nothing_is_drawn_outside_the_clip),
        cmocka_unit_test(text_stands_on_its_baseline_and_keeps_its_shape_in_motion),
        cmocka_unit_test(chinese_has_glyphs_of_its_own_and_a_bold),
        cmocka_unit_test(widths_are_proportional_and_add_up),
        cmocka_unit_test(redrawing_what_changed_equals_drawing_afresh),
        cmocka_unit_test(only_the_cells_of_a_change_are_damaged),
        cmocka_unit_test(absurd_geometry_is_harmless),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
