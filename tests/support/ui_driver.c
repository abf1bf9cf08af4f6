#include "tests/support/ui_driver.h"

#include "lab/ui/files.h"
#include "tests/support/audit.h"
#include "tests/support/test.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static char *paste(void *user) {
    return checked_strdup(buffer_text(&((Driver *)user)->clipboard));
}

static void copy(void *user, const char *text) {
    Driver *driver = user;
    buffer_cut(&driver->clipboard, 0);
    buffer_add_text(&driver->clipboard, text);
}

static bool keep_working(void *user, uint64_t done, uint64_t total) {
    Driver *driver = user;
    if (++driver->work_reports != driver->cancel_after)
        return true;
    assert_true(ui_draw_busy(driver->ui, done, total)->count > 0);
    return !ui_cancels(driver->ui, &(Input){.type = INPUT_KEY, .key = KEY_ESCAPE});
}

void driver_restart(Driver *driver, UiOptions options) {
    if (driver->ui)
        ui_free(driver->ui);
    options.config_folder = options.state_folder = options.output_folder = driver->folder;
    options.fonts = driver->fonts;
    options.measure = fonts_measure(driver->fonts);
    options.desktop = (Desktop){paste, copy, keep_working, driver};
    driver->ui = ui_new(&options);
    Buffer warnings = {0}, error = {0};
    if (!ui_start(driver->ui, &warnings, &error))
        fail_msg("%s", buffer_text(&error));
    buffer_free(&warnings);
    buffer_free(&error);
}

int driver_set_up(void **state) {
    Driver *driver = *state = checked_calloc(1, sizeof(Driver));
    Buffer error = {0};
    driver->fonts = fonts_open(&error);
    assert_non_null(driver->fonts);
    snprintf(driver->folder, sizeof driver->folder, "/tmp/ziplab-ui-XXXXXX");
    assert_non_null(mkdtemp(driver->folder));
    driver_restart(driver, (UiOptions){0});
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

int driver_tear_down(void **state) {
    Driver *driver = *state;
    ui_free(driver->ui);
    fonts_close(driver->fonts);
    nftw(driver->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    buffer_free(&driver->clipboard);
    buffer_free(&driver->path);
    free(driver);
    return 0;
}

const char *driver_file(Driver *driver, const char *name, const char *content) {
    buffer_cut(&driver->path, 0);
    buffer_printf(&driver->path, "%s/%s", driver->folder, name);
    if (content)
        assert_true(file_replace(driver->path.data, bytes_of(content)));
    return driver->path.data;
}

void press(Driver *driver, uint32_t key, uint8_t held) {
    ui_input(driver->ui, &(Input){.type = INPUT_KEY, .key = key, .held = held});
}

void type_text(Driver *driver, const char *text) {
    ui_input(driver->ui, &(Input){.type = INPUT_TEXT, .text = text});
}

void enter(Driver *driver, const char *line) {
    type_text(driver, line);
    press(driver, KEY_ENTER, 0);
}

void paste_text(Driver *driver, const char *text) {
    copy(driver, text);
    press(driver, 'v', HELD_CTRL);
}

void drop_file(Driver *driver, const char *path) {
    ui_input(driver->ui, &(Input){.type = INPUT_DROP, .text = path});
}

void resize(Driver *driver, float width, float height) {
    ui_input(driver->ui, &(Input){.type = INPUT_RESIZE, .point = {width, height}, .amount = 1});
}

void point_at(Driver *driver, Point point) {
    ui_draw(driver->ui);
    ui_input(driver->ui, &(Input){.type = INPUT_MOVE, .point = point});
}

void click_at(Driver *driver, Point point) {
    ui_input(driver->ui, &(Input){.type = INPUT_PRESS, .point = point, .clicks = 1});
    ui_input(driver->ui, &(Input){.type = INPUT_RELEASE, .point = point});
    ui_input(driver->ui, &(Input){.type = INPUT_LEAVE});
}

Point place_of_control(Driver *driver, Action action, int64_t value) {
    const Picture *picture = ui_draw(driver->ui);
    for (size_t i = picture->hotspot_count; i > 0; i--) {
        const Hotspot *hotspot = &picture->hotspots[i - 1];
        if (hotspot->type == HOT_CONTROL && hotspot->control == action && hotspot->value == value)
            return rect_center(hotspot->rect);
    }
    fail_msg("no control for action %d with value %d", (int)action, (int)value);
    return (Point){0};
}

Point place_of_text(Driver *driver, const char *text) {
    const Item *item = picture_find_text(ui_draw(driver->ui), text);
    if (item)
        return rect_center(item->rect);
    fail_msg("the picture does not show %s", text);
    return (Point){0};
}

void click(Driver *driver, Action action, int64_t value) {
    click_at(driver, place_of_control(driver, action, value));
}

void pass_time(Driver *driver, float seconds) {
    while (seconds > 0) {
        float slice = fminf(seconds, fmaxf(ui_rest(driver->ui), 0.05F));
        ui_advance(driver->ui, slice);
        seconds -= slice;
    }
}

bool shows(Driver *driver, const char *text) {
    return picture_find_text(ui_draw(driver->ui), text) != NULL;
}

uint64_t picture_print(Driver *driver) {
    const Picture *picture = ui_draw(driver->ui);
    uint64_t print = 0;
    for (const Item *item = picture->items; item < picture->items + picture->count; item++)
        print = print * 1000003 + item_fingerprint(item, picture_text_of(picture, item));
    return print;
}
