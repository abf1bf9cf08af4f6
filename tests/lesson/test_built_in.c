/* Every built-in lesson is true, is the same in both languages, and has the length of a lesson. */
#include "tests/support/test.h"

#include "assets/assets.h"
#include "lab/show/compose.h"
#include "lab/words/scan.h"
#include "tests/support/shell.h"

#include <string.h>

static void assert_same_text(const char *a, const char *b) {
    assert_string_equal(a ? a : "(none)", b ? b : "(none)");
}

static void assert_same_exercise(const Part *en, const Part *zh) {
    if (en->question) {
        assert_int_equal(en->question->choice_count, zh->question->choice_count);
        assert_int_equal(en->question->right, zh->question->right);
        assert_same_text(en->question->before_step, zh->question->before_step);
        for (size_t i = 0; i < MAX_CHOICES; i++)
            assert_same_text(en->question->claims[i], zh->question->claims[i]);
    } else if (en->challenge) {
        assert_same_text(en->challenge->goal, zh->challenge->goal);
        assert_same_text(en->challenge->solution, zh->challenge->solution);
        assert_true(en->challenge->hint && zh->challenge->hint);
    } else if (en->plot) {
        assert_same_text(en->plot->setup, zh->plot->setup);
        assert_same_text(en->plot->measure, zh->plot->measure);
        assert_int_equal(en->plot->counter, zh->plot->counter);
        assert_memory_equal(en->plot->sizes, zh->plot->sizes, sizeof en->plot->sizes);
    }
}

static void assert_same_part(const Part *en, const Part *zh) {
    assert_true(en->kind == zh->kind && en->hidden == zh->hidden && en->lanes == zh->lanes);
    if (en->kind == PART_COMMAND) {
        assert_same_text(en->text, zh->text);
        assert_same_text(en->written, zh->written);
        assert_true(en->hidden || en->written);
    } else if (en->kind == PART_VIEW) {
        assert_true(en->view->kind == zh->view->kind && bytes_equal(en->view->key, zh->view->key));
    } else {
        assert_string_not_equal(en->text, zh->text);
        assert_same_exercise(en, zh);
    }
}

static void the_languages_have_the_same_parts(void **state) {
    (void)state;
    size_t files = 0;
    for (size_t i = 0; i < asset_count; i++)
        files += scan_starts(bytes_of(assets[i].path), "lessons/");
    assert_int_equal(lesson_count(), 13);
    assert_int_equal(files, lesson_count() * LANGUAGE_COUNT);
    for (size_t i = 0; i < lesson_count(); i++) {
        Source *en = lesson_open(i, LANGUAGE_EN), *zh = lesson_open(i, LANGUAGE_ZH);
        assert_true(en->summary[0] && zh->summary[0]);
        assert_memory_equal(en->versions, zh->versions, sizeof en->versions);
        if (en->count != zh->count)
            fail_msg("%s has %zu parts in English and %zu in Chinese", en->name, en->count,
                     zh->count);
        for (size_t part = 0; part < en->count; part++)
            assert_same_part(&en->parts[part], &zh->parts[part]);
        source_free(en);
        source_free(zh);
    }
}

static float seconds_of(const Show *show, const Messages *messages) {
    float seconds = 0;
    for (size_t beat = show_first_beat(show); beat < show_end_beat(show); beat++) {
        const Pace pace = beat_pace(show, beat, messages);
        seconds += pace.typing + pace.motion + pace.hold;
    }
    return seconds;
}

static size_t count_beats(const Show *show, BeatKind kind) {
    size_t count = 0;
    for (size_t beat = show_first_beat(show); beat < show_end_beat(show); beat++)
        count += show_beat(show, beat)->kind == kind;
    return count;
}

static void each_takes_three_to_six_minutes_and_has_exercises(void **state) {
    (void)state;
    Messages *messages[] = {messages_load(LANGUAGE_EN), messages_load(LANGUAGE_ZH)};
    Buffer faults = {0};
    for (size_t i = 0; i < lesson_count(); i++) {
        Show *show = show_open(lesson_name(i), NULL, &(ShowOptions){0}, &faults, &faults);
        assert_true(count_beats(show, BEAT_QUESTION) >= 2 &&
                    count_beats(show, BEAT_CHALLENGE) >= 1);
        for (Language language = 0; language < LANGUAGE_COUNT; language++) {
            const float seconds = seconds_of(show, messages[language]);
            if (seconds < 180 || seconds > 360)
                buffer_printf(&faults, "%s takes %.0f s in %s. ", lesson_name(i), (double)seconds,
                              language_code(language));
        }
        show_free(show);
    }
    assert_string_equal(buffer_text(&faults), "");
    messages_free(messages[LANGUAGE_EN]);
    messages_free(messages[LANGUAGE_ZH]);
}

/* One language is enough, since the other has the same commands and claims. */
static void check_passes_on_all(void **state) {
    assert_string_equal(shell_run(*state, "ziplab check $(ziplab lessons | cut -d ' ' -f 1)"), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_languages_have_the_same_parts),
        cmocka_unit_test(each_takes_three_to_six_minutes_and_has_exercises),
        cmocka_unit_test_setup_teardown(check_passes_on_all, shell_set_up, shell_tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
