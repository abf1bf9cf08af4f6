/* 10,000 random keys, clicks and resizes. The sanitizers report any crash or leak. */
#include "lab/ui/state.h"
#include "tests/support/test.h"
#include "tests/support/ui_driver.h"

#include <math.h>

enum { INPUTS = 10000, INPUTS_A_WINDOW = 1000 };

static const char *const LINES[] = {"SET k v",
                                    "APPEND k \"x\"*60",
                                    "RPUSH l a \"b\"*260",
                                    "SADD s 1 2 70000",
                                    "SADD s x{1..9}",
                                    "HSET h f \"v\"*70",
                                    "ZADD z 1 \"m\"*70",
                                    "DEL k l",
                                    "EXPIRE h 1",
                                    "SELECT 2",
                                    "FLUSHALL",
                                    "UNDO",
                                    "HELP SET",
                                    "LAB VERSION 3.0",
                                    "MULTI",
                                    "EXEC",
                                    "SET \"open",
                                    "SET 键 \"\\xff\""};
static const char *const TEXTS[] = {" ", "1", "2", "b", ".", "s", "\"", "跳表", "\xff\n", "H"};
static const char LETTERS[] = "abcegjkotuvwz=-0";

static const char *pick(uint64_t *seed, const char *const *texts, size_t count) {
    return texts[random_below(seed, count)];
}

static void press_any(Driver *d, uint64_t *seed) {
    static const uint8_t HELD[] = {0,         0,        0,          HELD_CTRL,
                                   HELD_CTRL, HELD_ALT, HELD_SHIFT, HELD_CTRL | HELD_SHIFT};
    uint32_t key = random_below(seed, 4) == 0
                       ? (uint32_t)LETTERS[random_below(seed, sizeof LETTERS - 1)]
                       : KEY_ENTER + (uint32_t)random_below(seed, KEY_F12 - KEY_ENTER + 1);
    press(d, key, HELD[random_below(seed, COUNT_OF(HELD))]);
}

/* Half of the time on something that answers to the pointer. */
static Point any_point(Driver *d, uint64_t *seed) {
    const Picture *picture = &d->ui->frame;
    if (picture->hotspot_count > 0 && random_below(seed, 2))
        return rect_center(picture->hotspots[random_below(seed, picture->hotspot_count)].rect);
    return (Point){(float)random_below(seed, (uint64_t)d->ui->size.x + 40) - 20,
                   (float)random_below(seed, (uint64_t)d->ui->size.y + 40) - 20};
}

static void send_any(Driver *d, uint64_t *seed) {
    uint64_t roll = random_below(seed, 100);
    if (roll < 40) {
        press_any(d, seed);
    } else if (roll < 47) {
        press(d, 'u', HELD_CTRL);
        enter(d, pick(seed, LINES, COUNT_OF(LINES)));
    } else if (roll < 54) {
        type_text(d, pick(seed, TEXTS, COUNT_OF(TEXTS)));
    } else if (roll < 55) {
        ui_input(d->ui, &(Input){.type = INPUT_COMPOSITION, .text = "pin yin"});
    } else if (roll < 70) {
        click_at(d, any_point(d, seed));
    } else if (roll < 90) {
        ui_input(d->ui, &(Input){.type = (InputType)(INPUT_MOVE + random_below(seed, 5)),
                                 .point = any_point(d, seed),
                                 .clicks = (uint8_t)random_below(seed, 3),
                                 .amount = (float)random_below(seed, 9) - 4});
    } else if (roll < 93) {
        resize(d, (float)random_below(seed, 2600), (float)random_below(seed, 1600));
    } else {
        ui_advance(d->ui, (float)random_below(seed, 2000) / 1000);
    }
}

static void assert_drawable(const Picture *picture) {
    assert_true(picture->count > 0);
    for (const Item *item = picture->items; item < picture->items + picture->count; item++)
        assert_true(isfinite(item->rect.x + item->rect.y + item->rect.w + item->rect.h));
}

static void any_input_leaves_a_window_that_works(void **state) {
    static const char *const SOURCES[] = {NULL, "intset", NULL, "cascade", "tests/notes/blog.md"};
    Driver *d = *state;
    uint64_t seed = 1;
    buffer_add_text(&d->clipboard, "redis> INCR n\n(integer) 1\nredis> GET n\n");
    for (size_t i = 0; i < INPUTS; i++) {
        if (i % INPUTS_A_WINDOW == 0) {
            driver_restart(d,
                           (UiOptions){.source = SOURCES[i / INPUTS_A_WINDOW % COUNT_OF(SOURCES)]});
            d->ui->options.output_folder = NULL; /* recordings would take minutes */
        }
        d->cancel_after = d->work_reports + 20; /* and so would the lesson with a million keys */
        send_any(d, &seed);
        if (i % 4 == 0)
            assert_drawable(ui_draw(d->ui));
        assert_in_range(ui_place(d->ui)->beat, show_first_beat(ui_show(d->ui)),
                        show_end_beat(ui_show(d->ui)) - 1);
        d->cancel_after = 0;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {DRIVEN_TEST(any_input_leaves_a_window_that_works)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
