#include "tests/support/test.h"

#include "lab/input/source.h"
#include "lab/input/transcript.h"
#include "lab/words/split.h"

#include <string.h>

/* `expected` has a | after each word. */
static void expect_words(const char *line, const char *expected) {
    Words words = {0};
    Buffer found = {0};
    assert_true(split_line(bytes_of(line), &words, &found));
    for (size_t i = 0; i < words.count; i++)
        buffer_printf(&found, "%s|", (const char *)words.items[i].data);
    assert_string_equal(buffer_text(&found), expected);
    words_free(&words);
    buffer_free(&found);
}

static void expect_refusal(const char *line, const char *cause) {
    Words words = {0};
    Buffer error = {0};
    assert_false(split_line(bytes_of(line), &words, &error));
    assert_non_null(strstr(buffer_text(&error), cause));
    assert_true(words.storage.capacity < 1024);
    words_free(&words);
    buffer_free(&error);
}

static void quotes_work_as_in_redis_cli(void **state) {
    (void)state;
    expect_words("", "");
    expect_words("  SET\ta  b ", "SET|a|b|");
    expect_words("\"a b\" '' \"\"", "a b|||");
    expect_words("\"\\x41\\n\\\"\\\\\\q\\xZ1\"", "A\n\"\\qxZ1|");
    expect_words("'a\\n\\'b\"'", "a\\n'b\"|");
    expect_words("a\\n key:\"x y\"", "a\\n|key:x y|");
    expect_refusal("SET 键 \"abc", "column 7 is never closed");
    expect_refusal("SET k it's", "column 9 is never closed");
    expect_refusal("SET k \"a\"b", "closing quote, at column 10");
    expect_refusal("SET k \"a\"*", "closing quote");
    expect_refusal("SET k \"a\"*3x", "closing quote");
}

static void shorthands_expand(void **state) {
    (void)state;
    expect_words("\"ab\"*3 'x'*1 \"y\"*0 \"\"*9 k\"-\"*2", "ababab|x|||k--|");
    expect_words("a*3 \"a*3\"", "a*3|a*3|");
    expect_words("m{1..3} {2..1}x {-1..0}", "m1|m2|m3|2x|1x|-1|0|");
    expect_words("{08..10} {tag}:{1..2}", "08|09|10|{tag}:1|{tag}:2|");
    expect_words("\"m{1..3}\" {1..} {a..c} {1.2}", "m{1..3}|{1..}|{a..c}|{1.2}|");
    expect_words("{9223372036854775806..9223372036854775807}",
                 "9223372036854775806|9223372036854775807|");
}

static void limits_hold_before_anything_is_expanded(void **state) {
    (void)state;
    expect_refusal("SET k \"a\"*67108861", "64 MiB");
    expect_refusal("SET k \"a\"*40000000 \"b\"*40000000", "64 MiB");
    expect_refusal("SET k \"ab\"*99999999999999999999999999", "64 MiB");
    expect_refusal("SADD k {1..1048575}", "1,048,576 arguments");
    expect_refusal("SADD k {-9223372036854775808..9223372036854775807}", "1,048,576 arguments");

    Words words = {0};
    Buffer error = {0};
    assert_true(split_line(bytes_of("SET k \"a\"*67108860"), &words, &error));
    assert_int_equal(words.items[2].length, COMMAND_MAX_BYTES - 4);
    assert_true(split_line(bytes_of("SADD k {1..1048574}"), &words, &error));
    assert_int_equal(words.count, COMMAND_MAX_ARGUMENTS);
    words_free(&words);
}

static void add_awkward_word(uint64_t *seed, Buffer *word) {
    static const char *const pieces[] = {
        "a", "#",  "//", " ",    "\"",    "'",      "\\",     "“",  "”", "\u00a0", "\n",
        ">", "*2", "–1", "\xff", "\033[", "{1..2}", "&quot;", "你", "`", "\r",     "\x01"};
    for (uint64_t count = random_below(seed, 4); count > 0; count--)
        buffer_add_text(word, pieces[random_below(seed, COUNT_OF(pieces))]);
}

/* Typed bare where that splits rightly, since that is what a file could misread. */
static void type_command(Bytes argument, Buffer *line) {
    Words words = {0};
    Buffer error = {0};
    buffer_printf(line, "ECHO %.*s", (int)argument.length, (const char *)argument.data);
    if (!split_line(buffer_bytes(line), &words, &error) || words.count != 2 ||
        !bytes_equal(words.items[1], argument)) {
        buffer_cut(line, 0);
        join_words((Bytes[]){bytes_of("ECHO"), argument}, 2, line);
    }
    words_free(&words);
    buffer_free(&error);
}

static void a_saved_command_reads_back_the_same(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 800; round++) {
        Buffer word = {0}, line = {0}, file = {0}, complaints = {0};
        add_awkward_word(&seed, &word);
        type_command(buffer_bytes(&word), &line);
        transcript_add(&file, buffer_bytes(&line), bytes_of("OK"));
        Source *source = source_parse("saved", buffer_bytes(&file), NULL, &complaints, &complaints);
        assert_string_equal(buffer_text(&complaints), "");
        Words words = {0};
        assert_true(split_line(bytes_of(source->parts[0].text), &words, &complaints));
        if (words.count != 2 || !bytes_equal(words.items[1], buffer_bytes(&word)))
            fail_msg("%s came back as %s", buffer_text(&line), source->parts[0].text);
        words_free(&words);
        source_free(source);
        buffer_free(&word);
        buffer_free(&line);
        buffer_free(&file);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quotes_work_as_in_redis_cli),
        cmocka_unit_test(shorthands_expand),
        cmocka_unit_test(limits_hold_before_anything_is_expanded),
        cmocka_unit_test(a_saved_command_reads_back_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
