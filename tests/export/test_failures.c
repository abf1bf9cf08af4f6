/* Whatever goes wrong, there is a message, the earlier file is untouched, and nothing is left. */
#include "tests/support/shell.h"
#include "tests/support/test.h"

#include <signal.h>

#define RECORD "\"$ZIPLAB\" record $ROOT/tests/export/sample.md --size 320x180 --fps 5 "

static void assert_fails(Shell *shell, int status, const char *command, const char *file,
                         const char *message) {
    shell_run(shell, "mkdir out && echo earlier > out/%s", file);
    assert_contains(shell_exits(shell, status, "%s -o out/%s", command, file), message);
    assert_string_equal(shell_run(shell, "cat out/%s && rm out/%s && rmdir out", file, file),
                        "earlier\n");
}

static void put_ffmpeg_on_path(Shell *shell, const char *script) {
    shell_write_file(shell, "ffmpeg", bytes_of(script));
    shell_run(shell, "chmod +x ffmpeg");
}

static void limits_and_bad_options_are_named(void **state) {
    const struct {
        const char *command, *file, *message;
    } cases[] = {
        {RECORD "--size 7682x4320", "a.png", "7680x4320"},
        {RECORD "--fps 121", "a.mp4", "120"},
        {"ziplab record cascade --speed 0.01", "a.gif", "limit of 2 hours"},
        {RECORD "--size 321x180", "a.mp4", "even"},
        {RECORD "--step 999", "a.svg", "no step 999"},
        {RECORD "--chapter 3", "a.html", "  1  Widening\n"},
        {RECORD "--transparent", "a.mp4", "--transparent"},
        {RECORD, "a.avi", ".webm"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_fails(*state, 2, cases[i].command, cases[i].file, cases[i].message);
}

/* A limit on the size of files stands in for the disk. */
static void a_full_disk(void **state) {
    const char *const files[] = {"a.png", "a.svg", "a.gif", "a.html", "a.mp4"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_fails(*state, 1, "ulimit -f 2; " RECORD "--steps 2-4", files[i], "File too large");
}

static void no_such_folder(void **state) {
    assert_contains(shell_exits(*state, 1, RECORD "-o nowhere/a.gif"),
                    "cannot write nowhere/a.gif: No such file");
}

static void no_ffmpeg(void **state) {
    assert_fails(*state, 1, "PATH=/nowhere " RECORD, "a.webm",
                 "apt install ffmpeg, or brew install ffmpeg), or record to .gif");
}

static void no_fonts(void **state) {
    shell_write_file(*state, "fonts.conf",
                     bytes_of("<fontconfig><dir>/nowhere</dir>"
                              "<cachedir>/nowhere</cachedir></fontconfig>"));
    assert_fails(*state, 1, "FONTCONFIG_FILE=$PWD/fonts.conf " RECORD, "a.png", "fonts-inter");
}

static void the_encoder_fails(void **state) {
    const char *command = "PATH=$PWD:$PATH " RECORD "--steps 1-2 --subtitles srt";
    put_ffmpeg_on_path(*state, "#!/bin/sh\necho 'Unknown encoder' >&2; exit 8\n");
    assert_fails(*state, 1, command, "a.mp4", "ffmpeg failed with exit status 8: Unknown encoder");
    put_ffmpeg_on_path(*state, "#!/bin/sh\ncat <&3 >/dev/null; cat >/dev/null\n");
    assert_fails(*state, 1, command, "a.mp4", "wrote nothing");
}

/* This encoder presses Ctrl-C, and then hangs without reading. */
static void ctrl_c(void **state) {
    signal(SIGINT, SIG_DFL); /* a shell's background jobs ignore it */
    put_ffmpeg_on_path(*state, "#!/bin/sh\nkill -INT $PPID; exec sleep 100\n");
    assert_fails(*state, 1, "PATH=$PWD:$PATH " RECORD, "a.mp4",
                 "interrupted; out/a.mp4 was not written");
}

static void a_link_is_followed_and_a_mode_is_kept(void **state) {
    assert_string_equal(shell_run(*state,
                                  "echo > real && chmod 640 real && ln -s real link.svg && " RECORD
                                  "-o link.svg && test -L link.svg && "
                                  "ls -l real | cut -c1-10 && head -c5 real"),
                        "-rw-r-----\n<?xml");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(limits_and_bad_options_are_named),
        cmocka_unit_test(a_full_disk),
        cmocka_unit_test(no_such_folder),
        cmocka_unit_test(no_ffmpeg),
        cmocka_unit_test(no_fonts),
        cmocka_unit_test(the_encoder_fails),
        cmocka_unit_test(ctrl_c),
        cmocka_unit_test(a_link_is_followed_and_a_mode_is_kept),
    };
    return cmocka_run_group_tests(tests, shell_set_up, shell_tear_down);
}
