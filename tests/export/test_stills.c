#include "lab/export/format.h"
#include "lab/export/job.h"
#include "tests/support/image.h"
#include "tests/support/test.h"

#include <poll.h>
#include <string.h>

#define RECORD "ziplab record $ROOT/tests/export/sample.md --size 640x360 "

static void a_pattern_is_filled_and_other_percent_signs_stay(void **state) {
    (void)state;
    Buffer path = {0};
    path_fill_pattern("100% %s%n/%d-%03d.png", 7, &path);
    assert_string_equal(buffer_text(&path), "100% %s%n/7-007.png");
    assert_false(path_has_pattern("100%.png"));
    assert_int_equal(format_of("a.b/Clip.MP4"), FORMAT_MP4);
    assert_int_equal(format_of("a.png/clip"), FORMAT_UNKNOWN);
    buffer_free(&path);
}

static void a_png_has_the_size_and_the_theme(void **state) {
    shell_run(*state, RECORD "--theme light -o './-一 个.png' && cp ./-* light.png");
    Image image = image_read(*state, "-i light.png");
    assert_int_equal(image.length, 640 * 360 * 4);
    assert_memory_equal(image.data, &theme_light()->background, 4);
    buffer_free(&image);
}

static void every_step_gets_a_file_and_the_last_is_the_default(void **state) {
    shell_run(*state, RECORD "-o step-%%03d.svg && " RECORD "-o last.svg && " RECORD
                             "--step 2 -o second.svg");
    shell_run(*state, "cmp last.svg $(ls step-* | tail -1) && cmp second.svg step-002.svg && "
                      "! cmp -s step-001.svg step-002.svg");
    assert_string_equal(shell_run(*state, RECORD "--steps 2-3 -o part%%d.svg && ls part*"),
                        "part2.svg\npart3.svg\n");
}

static void motion_starts_from_the_step_before(void **state) {
    shell_run(*state, RECORD "--step 3 --at 0 -o start.svg && " RECORD
                             "--step 2 -o before.svg && " RECORD "--step 3 --at 0.4 -o middle.svg");
    shell_run(*state, "cmp start.svg before.svg && ! cmp -s middle.svg before.svg");
}

static void an_svg_shows_what_the_png_shows(void **state) {
    shell_run(*state,
              RECORD "--lang zh --step 3 -o a.svg && " RECORD "--lang zh --step 3 -o a.png");
    shell_run(*state, "rsvg-convert a.svg > from-svg.png && ! grep -q '<image' a.svg");
    /* Scaled down, so that only what is missing or out of place counts. */
    const char *png = "-i a.png -vf scale=160:90", *svg = "-i from-svg.png -vf scale=160:90";
    assert_true(image_compare(*state, png, svg, 40) < 0.002);
}

static void keys_stay_text_in_svg(void **state) {
    const char *text = shell_run(*state, RECORD "-o key.svg && rsvg-convert key.svg >key.png && "
                                                "cat key.svg");
    assert_contains(text, "&lt;/script&gt;&lt;!--&lt;b&gt;&amp;amp;--&gt;");
    assert_null(strstr(text, "<b>"));
}

static void a_transparent_still_is_the_same_over_the_background(void **state) {
    shell_run(*state, RECORD "--no-captions --transparent -o clear.png && " RECORD
                             "--no-captions -o solid.png");
    Image clear = image_read(*state, "-i clear.png"), solid = image_read(*state, "-i solid.png");
    assert_int_equal(clear.data[3], 0);
    for (size_t at = 0; at < clear.length; at += 4) {
        uint8_t *pixel = (uint8_t *)clear.data + at;
        for (size_t i = 0; i < 4; i++) {
            int over = i < 3 ? pixel[i] : 255, under = (uint8_t)solid.data[i];
            pixel[i] = (uint8_t)((over * pixel[3] + under * (255 - pixel[3])) / 255);
        }
    }
    assert_true(image_difference(clear, solid, 3) == 0);
    buffer_free(&clear);
    buffer_free(&solid);
}

static JobState wait_for(RecordJob *job) {
    while (job_poll(job) == JOB_RUNNING)
        poll(NULL, 0, 10);
    return job_poll(job);
}

static void jobs_work_on_what_was_there_at_their_start(void **state) {
    Shell *shell = *state;
    Buffer path = {0};
    buffer_printf(&path, "%s/job.svg", shell->folder);
    Show *show = show_new(NULL, &(ShowOptions){0}, &path, &path);
    show_type(show, "SET early 1");
    RecordOptions options = record_defaults();
    options.path = buffer_text(&path);
    RecordJob *job = job_record(show, &options);
    show_type(show, "SET late 2");
    show_free(show);
    assert_int_equal(wait_for(job), JOB_DONE);
    assert_contains(shell_run(shell, "cat job.svg"), "SET early 1");
    job_free(job);

    buffer_add_text(&path, "/under-a-file.svg");
    job = job_save_picture(NULL, &(Picture){0}, buffer_text(&path));
    assert_int_equal(wait_for(job), JOB_FAILED);
    assert_contains(job_error(job), "under-a-file.svg: Not a directory");
    job_free(job);
    buffer_free(&path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pattern_is_filled_and_other_percent_signs_stay),
        cmocka_unit_test(a_png_has_the_size_and_the_theme),
        cmocka_unit_test(every_step_gets_a_file_and_the_last_is_the_default),
        cmocka_unit_test(motion_starts_from_the_step_before),
        cmocka_unit_test(an_svg_shows_what_the_png_shows),
        cmocka_unit_test(keys_stay_text_in_svg),
        cmocka_unit_test(a_transparent_still_is_the_same_over_the_background),
        cmocka_unit_test(jobs_work_on_what_was_there_at_their_start),
    };
    return cmocka_run_group_tests(tests, shell_set_up, shell_tear_down);
}
