/* The real window, under an Xvfb of its own. The same keys also go to a lab/ui in this process,
 * and the test waits until the screen has exactly its pixels: so no step depends on timing. */
#include "lab/draw/canvas.h"
#include "lab/ui/files.h"
#include "tests/support/shell.h"
#include "tests/support/test.h"
#include "tests/support/ui_driver.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { WIDTH = 1280, HEIGHT = 720, LOOK_MS = 100, PATIENCE_MS = 120000 };

typedef struct {
    Driver *twin;
    pid_t display, program;
} Desk;

static pid_t start(const char *const *argv) {
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        execvp(argv[0], (char *const *)argv);
        _exit(127);
    }
    return child;
}

static int exit_status(pid_t child) {
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/* Xvfb picks a free display, tells its number on a pipe, and keeps its pixels in a file. */
static void start_display(Desk *desk) {
    int ends[2];
    char descriptor[16], name[16] = ":";
    assert_int_equal(pipe(ends), 0);
    snprintf(descriptor, sizeof descriptor, "%d", ends[1]);
    desk->display = start((const char *[]){"Xvfb", "-displayfd", descriptor, "-screen", "0",
                                           "1280x720x24", "-fbdir", desk->twin->folder, "-nocursor",
                                           "-noreset", "-nolisten", "tcp", NULL});
    close(ends[1]);
    FILE *told = fdopen(ends[0], "r");
    assert_non_null(fgets(name + 1, sizeof name - 1, told));
    fclose(told);
    name[strcspn(name, "\n")] = '\0';
    setenv("DISPLAY", name, 1);
}

static int set_up(void **state) {
    Desk *desk = *state = checked_calloc(1, sizeof(Desk));
    void *twin = NULL;
    driver_set_up(&twin);
    desk->twin = twin;
    resize(desk->twin, WIDTH, HEIGHT);
    setenv("XDG_CONFIG_HOME", driver_file(desk->twin, "config", NULL), 1);
    setenv("XDG_STATE_HOME", driver_file(desk->twin, "state", NULL), 1);
    setenv("SDL_VIDEODRIVER", "x11", 1);
    setenv("XMODIFIERS", "@im=none", 1);
    setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", 1);
    /* SDL unloads X11's libraries, whose own memory then looks leaked. tests/ui looks for leaks. */
    setenv("ASAN_OPTIONS", "detect_leaks=0", 1);
    return 0;
}

static int tear_down(void **state) {
    Desk *desk = *state;
    if (desk->program > 0 && kill(desk->program, SIGKILL) == 0)
        waitpid(desk->program, NULL, 0);
    if (desk->display > 0 && kill(desk->display, SIGTERM) == 0)
        waitpid(desk->display, NULL, 0);
    void *twin = desk->twin;
    driver_tear_down(&twin);
    free(desk);
    return 0;
}

/* The pixels are the end of the file, which is in XWD format. */
static bool screen_equals(Desk *desk, const uint32_t *expected) {
    enum { COUNT = WIDTH * HEIGHT };
    uint32_t *pixels = checked_calloc(COUNT, sizeof *pixels);
    FILE *file = fopen(driver_file(desk->twin, "Xvfb_screen0", NULL), "rb");
    assert_non_null(file);
    assert_int_equal(fseek(file, -(long)(COUNT * sizeof *pixels), SEEK_END), 0);
    assert_int_equal(fread(pixels, sizeof *pixels, COUNT, file), COUNT);
    fclose(file);
    size_t same = 0;
    while (same < COUNT && ((pixels[same] ^ expected[same]) & 0xffffff) == 0)
        same++;
    free(pixels);
    return same == COUNT;
}

static void await_twin(Desk *desk, const char *after) {
    pass_time(desk->twin, 2);
    Canvas *canvas = canvas_new(desk->twin->fonts, WIDTH, HEIGHT);
    canvas_draw(canvas, ui_draw(desk->twin->ui));
    for (int waited = 0; !screen_equals(desk, canvas_pixels(canvas)); waited += LOOK_MS) {
        if (waited > PATIENCE_MS || waitpid(desk->program, NULL, WNOHANG) != 0)
            fail_msg("the window does not show what it should after %s", after);
        nanosleep(&(struct timespec){.tv_nsec = LOOK_MS * 1000000L}, NULL);
    }
    canvas_free(canvas);
}

static void xdotool(const char *verb, const char *what) {
    assert_int_equal(exit_status(start((const char *[]){"xdotool", verb, what, NULL})), 0);
}

static void press_both(Desk *desk, const char *name, uint32_t key, uint8_t held) {
    xdotool("key", name);
    press(desk->twin, key, held);
    await_twin(desk, name);
}

static void enter_both(Desk *desk, const char *line) {
    xdotool("type", line);
    xdotool("key", "Return");
    enter(desk->twin, line);
}

static void it_takes_typed_commands_and_steps_both_ways(void **state) {
    Desk *desk = *state;
    start_display(desk);
    desk->program =
        start((const char *[]){"build/checked/ziplab", "--lang", "en", "--size", "1280x720", NULL});
    await_twin(desk, "starting");

    enter_both(desk, "RPUSH l \"a\"*250 \"b\"*250");
    enter_both(desk, "LPUSH l \"X\"*300");
    press_both(desk, "ctrl+End", KEY_END, HELD_CTRL);
    assert_true(shows(desk->twin, "(integer) 3"));
    uint64_t last = picture_print(desk->twin);
    press_both(desk, "Prior", KEY_PAGE_UP, 0);
    assert_int_not_equal(picture_print(desk->twin), last);
    press_both(desk, "Next", KEY_PAGE_DOWN, 0);
    assert_int_equal(picture_print(desk->twin), last);
    press_both(desk, "ctrl+Home", KEY_HOME, HELD_CTRL);
    press_both(desk, "F2", KEY_F2, 0);
    press_both(desk, "alt+equal", '=', HELD_ALT);

    xdotool("key", "ctrl+q");
    assert_int_equal(exit_status(desk->program), 0);
    desk->program = 0;
    assert_int_not_equal(file_stamp(driver_file(desk->twin, "config/ziplab/settings", NULL)), 0);
    assert_int_not_equal(file_stamp(driver_file(desk->twin, "state/ziplab/history", NULL)), 0);
}

static void with_no_window_manager_it_still_fills_the_screen(void **state) {
    Desk *desk = *state;
    start_display(desk);
    desk->program =
        start((const char *[]){"build/checked/ziplab", "--lang", "en", "--size", "800x500", NULL});
    const char *shown[] = {"timeout", "120",    "xdotool",     "search", "--sync", "--onlyvisible",
                           "--name",  "ziplab", "windowfocus", "--sync", NULL};
    assert_int_equal(exit_status(start(shown)), 0);
    press_both(desk, "F11", KEY_F11, 0);
}

static void with_no_display_it_says_what_to_do(void **state) {
    const char *unset = "unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER XDG_RUNTIME_DIR";
    assert_contains(shell_exits(*state, 2, "%s; ziplab cascade", unset), "ziplab record");
    assert_contains(shell_exits(*state, 2, "%s; ziplab mistyped", unset), "mistyped");
}

static void with_no_font_it_says_what_to_install(void **state) {
    shell_write_file(*state, "fonts.conf", bytes_of("<fontconfig></fontconfig>"));
    assert_contains(shell_exits(*state, 2, "export FONTCONFIG_FILE=$PWD/fonts.conf; ziplab"),
                    "install");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(it_takes_typed_commands_and_steps_both_ways, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(with_no_window_manager_it_still_fills_the_screen, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(with_no_display_it_says_what_to_do, shell_set_up,
                                        shell_tear_down),
        cmocka_unit_test_setup_teardown(with_no_font_it_says_what_to_install, shell_set_up,
                                        shell_tear_down)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
