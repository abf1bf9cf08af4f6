/* Uses lab/ui as a person would: by keys and clicks, and by what the picture shows. */
#pragma once

#include "lab/draw/fonts.h"
#include "lab/ui/action.h"
#include "lab/ui/ui.h"

typedef struct {
    Ui *ui;
    Fonts *fonts;
    char folder[32]; /* for settings, journals and output; gone after the test */
    Buffer clipboard, path;
    uint64_t work_reports, cancel_after; /* long work is cancelled after so many; 0 for never */
} Driver;

/* cmocka's set-up and tear-down. The state is a Driver with an empty lab. */
int driver_set_up(void **state);
int driver_tear_down(void **state);
#define DRIVEN_TEST(test) cmocka_unit_test_setup_teardown(test, driver_set_up, driver_tear_down)

/* Closes the window and opens another, at 1920x1080, with the same folders. */
void driver_restart(Driver *driver, UiOptions options);
/* A path in the driver's folder, good until the next call; the file is written unless NULL. */
const char *driver_file(Driver *driver, const char *name, const char *content);

void press(Driver *driver, uint32_t key, uint8_t held);
void type_text(Driver *driver, const char *text);
/* Types a line and Enter. */
void enter(Driver *driver, const char *line);
void paste_text(Driver *driver, const char *text);
void drop_file(Driver *driver, const char *path);
void resize(Driver *driver, float width, float height);
void point_at(Driver *driver, Point point);
void click_at(Driver *driver, Point point);
/* The middle of the topmost control for that request, or text that holds `text`. Both must exist.
 */
Point place_of_control(Driver *driver, Action action, int64_t value);
Point place_of_text(Driver *driver, const char *text);
void click(Driver *driver, Action action, int64_t value);

/* Lets time pass, a frame at a time while things move. */
void pass_time(Driver *driver, float seconds);
/* Whether some line of text in the picture holds `text`. */
bool shows(Driver *driver, const char *text);
/* Equal for two pictures that look the same. */
uint64_t picture_print(Driver *driver);
