/* The recorded web page, in headless Chromium. */
#include "lab/export/items_json.h"
#include "scenes/picture/tween.h"
#include "tests/support/image.h"
#include "tests/support/test.h"

#define RECORD "ziplab record $ROOT/tests/export/sample.md --size 640x360 "
/* Its sandbox cannot start as root or in most containers, and the page is our own. */
#define CHROMIUM                                                                                   \
    "timeout 120 chromium --headless --no-sandbox --disable-gpu --disable-background-networking "  \
    "--user-data-dir=profile --hide-scrollbars --window-size=640,600 2>chromium.log "

/* Few ids and few places, so that two pictures share some. */
static void draw_random_items(Picture *picture, uint64_t *seed) {
    picture_reset(picture, 640, 360, (Measure){0});
    for (int i = 0; i < 24; i++) {
        float x = 100.0F * (float)random_below(seed, 2), y = 50.0F * (float)random_below(seed, 2);
        uint8_t shade = (uint8_t)(127 * random_below(seed, 3));
        Item item = {.type = (ItemType)random_below(seed, 4), .clip = {0, 0, 640 - x, 360}};
        item.id = random_below(seed, 4) ? item_id("sample", random_below(seed, 4), 0) : NO_ID;
        item.fill = (Color){shade, 9, 200, shade};
        item.stroke = (Color){7, shade, 9, 255};
        item.width = item.radius = item.size = 10 + x / 8;
        if (item.type == ITEM_BOX || item.type == ITEM_TEXT)
            item.rect = item.bounds = (Rect){x, y, 30 + (float)shade, 20};
        else
            for (size_t k = 0; k < COUNT_OF(item.points); k++)
                item.points[k] = (Point){x + y * (float)k, y};
        item.layer = random_below(seed, 8) == 0;
        item.arc = 40.0F * (float)random_below(seed, 2);
        item.enters = random_below(seed, 3) == 0;
        item.enter_by = (Point){30, -20};
        picture_add(picture, &item, random_below(seed, 2) ? "one" : "two");
    }
}

static void add_tween_samples(Buffer *out) {
    Picture pictures[3] = {{0}};
    WrittenItems written = {0};
    uint64_t seed = 5;
    buffer_add_text(out, "<script id=samples type=application/json>"
                         "{\"width\":640,\"height\":360,\"beats\":[");
    for (int percent = 1; percent < 100; percent += 2) {
        draw_random_items(&pictures[0], &seed);
        draw_random_items(&pictures[1], &seed);
        tween(&pictures[0], &pictures[1], (float)percent / 100, &pictures[2]);
        buffer_printf(out, "%s{\"t\":0.%02d,\"pictures\":", percent > 1 ? "," : "", percent);
        for (size_t i = 0; i < COUNT_OF(pictures); i++) {
            buffer_add_char(out, i == 0 ? '[' : ',');
            items_add_json(out, &pictures[i], &written);
            picture_free(&pictures[i]);
        }
        buffer_add_text(out, "]}");
    }
    buffer_add_text(out, "]}</script>");
    written_items_free(&written);
}

static void it_steps_asks_and_moves_as_the_window_does(void **state) {
    Buffer samples = {0};
    add_tween_samples(&samples);
    shell_write_file(*state, "samples", buffer_bytes(&samples));
    buffer_free(&samples);
    shell_run(*state, RECORD "-o page.html && cp $ROOT/tests/export/drive_page.js . && "
                             "echo '<script src=drive_page.js></script>' | "
                             "cat page.html samples - >driven.html");
    assert_contains(shell_run(*state, CHROMIUM "--dump-dom file://$PWD/driven.html | head -30"),
                    "<html lang=\"en\">checked</html>");
}

static void it_shows_what_the_png_shows(void **state) {
    shell_run(*state, RECORD "--lang zh -o zh.html && " RECORD
                             "--lang zh --no-captions --step 3 -o zh.png");
    shell_run(*state, "echo '<style>#screen { flex: none; width: 640px; height: 360px }</style>' "
                      ">>zh.html && " CHROMIUM "--screenshot=shot.png \"file://$PWD/zh.html#3\"");
    assert_true(image_compare(*state, "-i zh.png -vf scale=160:90",
                              "-i shot.png -vf crop=640:360:0:0,scale=160:90", 40) < 0.002);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_steps_asks_and_moves_as_the_window_does),
        cmocka_unit_test(it_shows_what_the_png_shows),
    };
    return cmocka_run_group_tests(tests, shell_set_up, shell_tear_down);
}
