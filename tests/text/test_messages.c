#include "scenes/text/messages.h"
#include "scenes/text/text.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <string.h>

static int set_up(void **state) {
    static Messages *both[LANGUAGE_COUNT];
    for (Language language = LANGUAGE_EN; language < LANGUAGE_COUNT; language++)
        both[language] = messages_load(language);
    *state = both;
    return 0;
}

static int tear_down(void **state) {
    Messages **both = *state;
    for (Language language = LANGUAGE_EN; language < LANGUAGE_COUNT; language++)
        messages_free(both[language]);
    return 0;
}

static bool uses_argument(const char *text, const char *name, size_t length) {
    for (const char *at = text; (at = strchr(at, '{')) != NULL; at++)
        if (strncmp(at + 1, name, length) == 0 && strcspn(at + 1, ":|}") == length)
            return true;
    return false;
}

/* Whether `other` uses every argument that `text` shows. Choosing a plural is not showing. */
static bool has_arguments_of(const char *other, const char *text) {
    for (const char *at = text; (at = strchr(at, '{')) != NULL; at += at[1] == '{' ? 2 : 1) {
        const size_t length = strcspn(at + 1, ":|}");
        if (at[1] != '{' && at[1 + length] != '|' && !uses_argument(other, at + 1, length))
            return false;
    }
    return true;
}

static void every_message_is_in_both_languages_with_the_same_arguments(void **state) {
    Messages **both = *state;
    size_t faults = 0;
    for (size_t side = 0; side < LANGUAGE_COUNT; side++) {
        const Messages *own = both[side];
        assert_true(messages_count(own) > 0);
        for (size_t i = 0; i < messages_count(own); i++) {
            const char *key = messages_key(own, i), *text = messages_find(own, key);
            const char *other = messages_find(both[1 - side], key);
            const char *fault =
                i > 0 && strcmp(key, messages_key(own, i - 1)) == 0 ? "is there twice"
                : other == NULL                  ? "is missing in the other language"
                : !has_arguments_of(other, text) ? "has other arguments in the other language"
                : !utf8_is_valid(bytes_of(text)) ? "is not UTF-8"
                                                 : NULL;
            if (fault != NULL)
                print_error("%s: %s %s\n", language_code(messages_language(own)), key, fault);
            faults += fault != NULL;
        }
    }
    assert_int_equal(faults, 0);
}

static bool has_chinese(const char *text) {
    for (size_t at = 0, length = strlen(text); at < length;)
        if (is_wide_character(utf8_next(text, length, &at)))
            return true;
    return false;
}

static void captions_and_help_are_translated(void **state) {
    const Messages *chinese = ((Messages **)*state)[LANGUAGE_ZH];
    for (size_t i = 0; i < messages_count(chinese); i++) {
        const char *key = messages_key(chinese, i), *text = messages_find(chinese, key);
        const bool is_sentence = strncmp(key, "step.", 5) == 0 || strncmp(key, "help.", 5) == 0;
        if (is_sentence && strchr(text, ' ') != NULL && !has_chinese(text))
            fail_msg("%s has no Chinese in it", key);
    }
}

static void every_kind_and_field_has_a_name(void **state) {
    const Messages *english = *(Messages **)*state;
    char key[80];
    for (BlockKind kind = BLOCK_SDS; kind < BLOCK_KIND_COUNT; kind++) {
        snprintf(key, sizeof key, "kind.%s", block_kind_name(kind));
        assert_non_null(messages_find(english, key));
    }
    for (Field field = FIELD_SDS_LEN; field < FIELD_COUNT; field++) {
        snprintf(key, sizeof key, "field.%s.about", field_name(field));
        if (messages_find(english, key) == NULL)
            fail_msg("%s is missing", key);
    }
}

static void assert_says(const Messages *messages, const char *key, Args args,
                        const char *expected) {
    Buffer out = {0};
    messages_format(messages, key, args, &out);
    assert_string_equal(buffer_text(&out), expected);
    buffer_free(&out);
}

static void arguments_are_filled_in(void **state) {
    const Messages *english = *(Messages **)*state;
    assert_says(english, "settings.rule.compact",
                ARGS(ARG_INT("first", 1), ARG_INT("second", 4096)),
                "past 1 entry, or one past 4,096 bytes");
    assert_says(english, "path.size", ARGS(ARG_INT("used", 1334), ARG_INT("given", 64388608)),
                "1,334 B used · 61.4 MiB allocated");
    assert_says(english, "show.answer", ARGS(ARG_DATA("choice", bytes_of("{a}\n\xff中"))),
                "Answer: \"{a}\\n\\xff中\"");
    assert_says(english, "show.answer", ARGS(ARG_TERM("choice", "path.db"), ARG_INT("db", -1000)),
                "Answer: db -1,000");
    assert_says(english, "show.answer", NO_ARGS, "Answer: ⟦choice⟧");
    assert_says(english, "no.such.key", NO_ARGS, "⟦no.such.key⟧");
}

static void bad_utf8_is_recognised(void **state) {
    (void)state;
    static const char *const BAD[] = {"\x80",         "\xc0\xaf",         "\xe4\xb8",
                                      "\xed\xa0\x80", "\xf4\x90\x80\x80", "a\xff"};
    for (size_t i = 0; i < COUNT_OF(BAD); i++)
        assert_false(utf8_is_valid(bytes_of(BAD[i])));
    static const uint32_t GOOD[] = {0x7f, 0x80, 0x7ff, 0x800, 0x4e2d, 0xfffd, 0x10000, 0x10ffff};
    for (size_t i = 0; i < COUNT_OF(GOOD); i++) {
        Buffer text = {0};
        utf8_add(&text, GOOD[i]);
        assert_true(utf8_is_valid(buffer_bytes(&text)));
        assert_int_equal(utf8_next(text.data, text.length, &(size_t){0}), GOOD[i]);
        assert_int_equal(utf8_previous(text.data, text.length), 0);
        buffer_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_message_is_in_both_languages_with_the_same_arguments),
        cmocka_unit_test(captions_and_help_are_translated),
        cmocka_unit_test(every_kind_and_field_has_a_name),
        cmocka_unit_test(arguments_are_filled_in),
        cmocka_unit_test(bad_utf8_is_recognised),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
