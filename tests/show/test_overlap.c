/* Lays out every step of every recording and lesson, and judges the display lists.
 * With ZIPLAB_AUDIT set to a source, it judges that one alone, in more sizes and both languages. */
#include "lab/draw/fonts.h"
#include "lab/show/compose.h"
#include "tests/support/audit.h"
#include "tests/support/recordings.h"
#include "tests/support/test.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { FAULTS_SHOWN_PER_SOURCE = 6 };

typedef struct {
    float width, height;
} Size;

/* The first two are for every source; the rest are for lessons too. */
static const Size SIZES[] = {{1280, 720}, {1920, 1080}, {1080, 1920}, {3840, 2160}};

typedef struct {
    Fonts *fonts;
    Messages *messages[LANGUAGE_COUNT];
    Picture picture;
    size_t frames, faults;
} Auditor;

static int set_up(void **state) {
    Auditor *auditor = *state = checked_calloc(1, sizeof *auditor);
    Buffer error = {0};
    auditor->fonts = fonts_open(&error);
    buffer_free(&error);
    for (Language language = LANGUAGE_EN; language < LANGUAGE_COUNT; language++)
        auditor->messages[language] = messages_load(language);
    return auditor->fonts == NULL;
}

static int tear_down(void **state) {
    Auditor *auditor = *state;
    fonts_close(auditor->fonts);
    for (Language language = LANGUAGE_EN; language < LANGUAGE_COUNT; language++)
        messages_free(auditor->messages[language]);
    picture_free(&auditor->picture);
    free(auditor);
    return 0;
}

/* At 1080p the bytes of a field are at least 20 pixels high, and captions 28. */
static bool is_large_enough(const Picture *picture, Buffer *fault) {
    const ItemId captions[] = {item_part(item_id("caption", 0, 0), 0),
                               item_part(item_id("caption", 1, 0), 0)};
    for (size_t i = 0; i < picture->count; i++) {
        const Item *item = &picture->items[i];
        const char *text = picture_text_of(picture, item);
        const bool is_byte = item->text_length == 2 && item->font >= FONT_MONO &&
                             isxdigit((uint8_t)text[0]) && text[1] >= 'a' && text[1] <= 'f';
        const bool is_caption = item->id == captions[0] || item->id == captions[1];
        if ((is_byte && item->size < 20) || (is_caption && item->size < 28)) {
            buffer_printf(fault, "\"%s\" is only %.0f pixels high", text, item->size);
            return false;
        }
    }
    return true;
}

static bool audit_frame(Auditor *auditor, const Show *show, size_t beat, Size size,
                        Language language, Buffer *fault) {
    const Look look = {theme_dark(), auditor->messages[language],
                       frame_unit(size.width, size.height)};
    picture_reset(&auditor->picture, size.width, size.height, fonts_measure(auditor->fonts));
    compose_frame(&auditor->picture, &look, show, beat, NULL,
                  (FrameOptions){.captions = true, .typed = 1});
    auditor->frames++;
    return picture_audit(&auditor->picture, fault) &&
           (size.height != 1080 || is_large_enough(&auditor->picture, fault));
}

/* Unless `thorough`, the two languages take turns. */
static void audit_source(Auditor *auditor, const char *name, ShowOptions options, bool thorough) {
    Buffer fault = {0};
    Show *show = show_open(name, NULL, &options, &fault, &fault);
    if (show == NULL)
        fail_msg("%s", buffer_text(&fault));
    size_t faults = 0;
    for (size_t beat = show_first_beat(show); beat < show_end_beat(show); beat++) {
        bool sound = true;
        for (size_t i = 0; sound && i < (thorough ? 2 * COUNT_OF(SIZES) : 2); i++) {
            const Size size = SIZES[thorough ? i / 2 : i];
            const Language language = (Language)((beat + i) % LANGUAGE_COUNT);
            buffer_cut(&fault, 0);
            sound = audit_frame(auditor, show, beat, size, language, &fault);
            if (!sound && faults++ < FAULTS_SHOWN_PER_SOURCE)
                print_error("%s --step %zu --size %.0fx%.0f --lang %s (%s): %s\n", name, beat + 1,
                            size.width, size.height, language_code(language),
                            show_step(show, beat, 0)->name, buffer_text(&fault));
        }
    }
    auditor->faults += faults;
    show_free(show);
    buffer_free(&fault);
}

static void assert_no_faults(Auditor *auditor) {
    const size_t frames = auditor->frames, faults = auditor->faults;
    auditor->frames = auditor->faults = 0;
    print_message("%zu frames\n", frames);
    assert_true(frames > 0);
    assert_int_equal(faults, 0);
}

static void audit_recording(const char *path, void *auditor) {
    audit_source(auditor, path, (ShowOptions){0}, false);
}

static void recordings_are_legible(void **state) {
    each_recording(audit_recording, *state);
    assert_no_faults(*state);
}

static void lessons_are_legible(void **state) {
    for (size_t i = 0; i < lesson_count(); i++)
        audit_source(*state, lesson_name(i), (ShowOptions){0}, true);
    assert_no_faults(*state);
}

static void comparisons_are_legible(void **state) {
    static const char *const SOURCES[] = {
        "tests/recordings/5.0/cascade.redis", "tests/recordings/5.0/conversion.redis",
        "tests/recordings/5.0/strings.redis", "tests/recordings/5.0/zset.redis"};
    const ShowOptions options = {.versions = {traits_of(REDIS_3_0), traits_of(REDIS_7_0)},
                                 .version_count = 2};
    for (size_t i = 0; i < COUNT_OF(SOURCES); i++)
        audit_source(*state, SOURCES[i], options, false);
    assert_no_faults(*state);
}

static void chosen_source_is_legible(void **state) {
    audit_source(*state, getenv("ZIPLAB_AUDIT"), (ShowOptions){0}, true);
    assert_no_faults(*state);
}

static void the_audit_finds_each_kind_of_fault(void **state) {
    static const struct {
        Rect box;
        const char *text, *fault;
    } CASES[] = {{{20, 5, 200, 30}, "second", "overlaps"},
                 {{0, 50, 20, 30}, "far too long", "leaves its box"},
                 {{280, 50, 200, 30}, "at the edge", "is clipped"},
                 {{0, 50, 200, 30}, "⟦name⟧", "lacks a message"}};
    Auditor *auditor = *state;
    const TextStyle style = {.font = FONT_SANS, .size = 20};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Buffer fault = {0};
        picture_reset(&auditor->picture, 300, 100, fonts_measure(auditor->fonts));
        picture_text(&auditor->picture, NO_ID, (Rect){0, 0, 200, 30}, style, "first");
        assert_true(picture_audit(&auditor->picture, &fault));
        picture_text(&auditor->picture, NO_ID, CASES[i].box, style, CASES[i].text);
        assert_false(picture_audit(&auditor->picture, &fault));
        assert_non_null(strstr(buffer_text(&fault), CASES[i].fault));
        buffer_free(&fault);
    }
}

int main(void) {
    const struct CMUnitTest chosen[] = {cmocka_unit_test(chosen_source_is_legible)};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_audit_finds_each_kind_of_fault),
        cmocka_unit_test(recordings_are_legible),
        cmocka_unit_test(lessons_are_legible),
        cmocka_unit_test(comparisons_are_legible),
    };
    if (getenv("ZIPLAB_AUDIT") != NULL)
        return cmocka_run_group_tests(chosen, set_up, tear_down);
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
