#include "scenes/picture/theme.h"
#include "tests/support/image.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

#define RECORD "ziplab record $ROOT/tests/export/sample.md --size 320x180 --fps 10 --speed 4 "
#define PROBE "ffprobe -v error -of default=nw=1 "

static int record_clips(void **state) {
    if (shell_set_up(state) != 0)
        return -1;
    shell_run(*state, RECORD "-o clip.mp4 --subtitles srt");
    shell_run(*state, RECORD "-o clip.gif --subtitles vtt");
    shell_run(*state, RECORD "-o last.png");
    return 0;
}

static double number_from(Shell *shell, const char *command) {
    return strtod(shell_run(shell, "%s", command), NULL);
}

static double duration_of(Shell *shell, const char *file) {
    return strtod(shell_run(shell, PROBE "-show_entries format=duration -of csv=p=0 %s", file),
                  NULL);
}

static void an_mp4_is_ready_for_browsers(void **state) {
    const char *facts = shell_run(*state, PROBE "-select_streams v -show_streams clip.mp4");
    const char *expected[] = {"codec_name=h264\n",     "pix_fmt=yuv420p\n",
                              "color_range=tv\n",      "color_space=bt709\n",
                              "color_primaries=bt709", "color_transfer=bt709",
                              "r_frame_rate=10/1\n",   "avg_frame_rate=10/1\n"};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        assert_contains(facts, expected[i]);
    assert_string_equal(shell_run(*state, "grep -ao 'moov\\|mdat' clip.mp4 | head -1"), "moov\n");
}

static void a_video_ends_on_the_last_picture_in_its_colours(void **state) {
    Image frame = image_read(*state, "-i clip.mp4 -vf reverse");
    Image still = image_read(*state, "-i last.png");
    assert_true(image_difference(frame, still, 3) < 0.25);
    assert_true(image_difference(frame, still, 60) < 0.002);
    buffer_free(&frame);
    buffer_free(&still);
}

static void chapters_are_marked(void **state) {
    assert_string_equal(
        shell_run(*state, PROBE "-show_entries chapter_tags=title:format_tags=title clip.mp4"),
        "TAG:title=Widening\nTAG:title=键 --> </script>\nTAG:title=A sample; with </title> & =#\n");
    double second = number_from(*state, PROBE
                                "-show_entries chapter=start_time -of csv=p=0 clip.mp4 | tail -1");
    shell_run(*state, RECORD "--chapter wide -o first.webm");
    assert_float_equal(duration_of(*state, "first.webm"), second, 0.001);
    assert_contains(shell_run(*state, PROBE "-show_streams first.webm"), "codec_name=vp9\n");
}

static void subtitles_last_as_long_as_the_video_and_keys_stay_text(void **state) {
    const char *const files[] = {"clip.srt", "clip.vtt"};
    double duration = duration_of(*state, "clip.mp4");
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char *rest = NULL;
        double start = strtod(shell_run(*state,
                                        PROBE "-show_entries packet=pts_time,duration_time "
                                              "-of csv=p=0 %s | grep . | tail -1",
                                        files[i]),
                              &rest);
        assert_float_equal(start + strtod(rest + 1, NULL), duration, 0.001);
        const char *shown =
            shell_run(*state, "ffmpeg -v error -i %s -f ass - | sed 's/\u2060//g'", files[i]);
        assert_contains(shown, ",A small set of integers.");
        assert_contains(shown, ",Keys like <i>&amp; --> </i> stay text.");
        assert_contains(shown, "\"</script><!--<b>");
    }
}

static void subtitles_come_in_chinese_too(void **state) {
    assert_contains(shell_run(*state, RECORD "--lang zh --chapter 2 -o zh.vtt && cat zh.vtt"),
                    "。\n");
}

static void a_gif_has_exact_flat_colours_and_the_length_of_the_video(void **state) {
    Image frame = image_read(*state, "-i clip.gif -vf reverse");
    Image still = image_read(*state, "-i last.png");
    assert_memory_equal(frame.data, &theme_dark()->background, 4);
    assert_true(image_difference(frame, still, 0) < 0.15);
    assert_true(image_difference(frame, still, 24) == 0);
    buffer_free(&frame);
    buffer_free(&still);
    double hundredths = number_from(
        *state, "identify -format '%T\\n' clip.gif | awk '{ n += $1 } END { print n }'");
    assert_float_equal(hundredths / 100, duration_of(*state, "clip.mp4"), 0.001);
}

static void a_gif_stores_only_what_changed(void **state) {
    const char *sizes =
        "identify -format '%w %h\\n' clip.gif | awk '$1 * $2 < 320 * 180 / 4' | wc -l";
    assert_true(number_from(*state, sizes) >= 3);
}

static void the_same_input_gives_the_same_file_under_any_name(void **state) {
    shell_run(*state, RECORD "-o '-i 连锁:%%d $(x).mp4' && cmp ./-i*.mp4 clip.mp4");
    shell_run(*state, RECORD "-o again.gif && cmp again.gif clip.gif");
}

static void a_terminal_gets_a_progress_bar(void **state) {
    if (*shell_run(*state, "script -qec true /dev/null || echo failed") != '\0')
        skip(); /* no pseudo-terminals, as in a bare chroot */
    assert_contains(shell_run(*state,
                              "script -qec '\"$ZIPLAB\" record $ROOT/tests/export/sample.md "
                              "--size 160x90 --fps 2 -o bar.gif' /dev/null"),
                    "\rrecording [");
    assert_string_equal(shell_run(*state, RECORD "--step 1 -o quiet.gif"), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_mp4_is_ready_for_browsers),
        cmocka_unit_test(a_video_ends_on_the_last_picture_in_its_colours),
        cmocka_unit_test(chapters_are_marked),
        cmocka_unit_test(subtitles_last_as_long_as_the_video_and_keys_stay_text),
        cmocka_unit_test(subtitles_come_in_chinese_too),
        cmocka_unit_test(a_gif_has_exact_flat_colours_and_the_length_of_the_video),
        cmocka_unit_test(a_gif_stores_only_what_changed),
        cmocka_unit_test(the_same_input_gives_the_same_file_under_any_name),
        cmocka_unit_test(a_terminal_gets_a_progress_bar),
    };
    return cmocka_run_group_tests(tests, record_clips, shell_tear_down);
}
