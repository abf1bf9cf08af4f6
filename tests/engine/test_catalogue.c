/* Completion, hints and HELP; and that the manual lists every command. */
#include "lab/engine/catalogue.h"
#include "lab/engine/table.h"
#include "tests/support/shell.h"
#include "tests/support/test.h"

#include <string.h>

static void assert_completes(Release release, const char *line, const char *expected) {
    Buffer words = {0};
    catalogue_complete(traits_of(release), line, &words);
    assert_string_equal(buffer_text(&words), expected);
    buffer_free(&words);
}

static void completion_follows_the_version(void **state) {
    (void)state;
    assert_completes(REDIS_3_0, "getd", "");
    assert_completes(REDIS_6_2, "getd", "GETDEL\n");
    assert_completes(REDIS_5_0, "incrb", "INCRBY\nINCRBYFLOAT\n");
    assert_completes(REDIS_5_0, "object e", "ENCODING\n");
    assert_completes(REDIS_5_0, "lab fork ", "OFF\nON\n");
    assert_completes(REDIS_5_0, "set k \"a b\" n", "NX\n");
    assert_completes(REDIS_5_0, "config set hash-max-z",
                     "hash-max-ziplist-entries\nhash-max-ziplist-value\n");
    assert_completes(REDIS_7_0, "config get list-m", "list-max-listpack-size\n");
}

static void assert_hint(const char *line, const char *expected) {
    Buffer hint = {0};
    catalogue_hint(traits_default(), line, &hint);
    assert_string_equal(buffer_text(&hint), expected);
    buffer_free(&hint);
}

static void hints_name_what_is_still_to_come(void **state) {
    (void)state;
    assert_hint("setrange", "key offset value");
    assert_hint("SETRANGE \"a b\" ", "offset value");
    assert_hint("setrange k 0 v", "");
    assert_hint("memory usage k ", "[SAMPLES count]");
    assert_hint("nothing ", "");
    assert_hint("ZADD z ch", "[NX|XX] [INCR] score member [score member ...]");
    assert_hint("ZADD z 1 a 2 b", "[score member ...]");
    assert_hint("SET k v px 100", "[NX|XX]");
    assert_hint("BITCOUNT k 0 1", "");
}

static void real_commands_are_known_by_name(void **state) {
    (void)state;
    assert_true(catalogue_is_command(bytes_of("XAdd")));
    assert_false(catalogue_is_command(bytes_of("debug|sleep")));
    assert_false(catalogue_is_command(bytes_of("sudo")));
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        CommandWalk walk = {0};
        for (const CommandSpec *row; (row = commands_next(&walk, release)) != NULL;)
            assert_true(command_is_child(row) || catalogue_is_command(bytes_of(row->name)));
    }
}

static void every_command_has_help_in_both_languages(void **state) {
    (void)state;
    for (Language language = 0; language < LANGUAGE_COUNT; language++) {
        Messages *messages = messages_load(language);
        Buffer overview = {0};
        catalogue_help(traits_default(), messages, bytes_of(""), &overview);
        CommandWalk walk = {0};
        for (const CommandSpec *row; (row = commands_next(&walk, REDIS_7_0)) != NULL;) {
            Buffer title = {0};
            Buffer text = {0};
            command_add_title(row->name, &title);
            catalogue_help(traits_of(REDIS_7_0), messages, buffer_bytes(&title), &text);
            assert_contains(buffer_text(&text), row->hint);
            assert_null(strstr(buffer_text(&text), "⟦"));
            assert_contains(buffer_text(&overview), strcmp(walk.group, "lab") ? walk.group : "LAB");
            buffer_free(&title);
            buffer_free(&text);
        }
        buffer_free(&overview);
        messages_free(messages);
    }
}

static void the_manual_lists_every_command(void **state) {
    const char *manual = shell_run(*state, "cat \"$ROOT\"/docs/commands.md");
    CommandWalk walk = {0};
    for (const CommandSpec *row; (row = commands_next(&walk, REDIS_7_0)) != NULL;) {
        Buffer title = {0};
        buffer_add_char(&title, '`');
        command_add_title(row->name, &title);
        buffer_add_char(&title, '`');
        if (row->run != call_subcommand && strstr(row->name, "|help") == NULL &&
            strstr(manual, buffer_text(&title)) == NULL)
            fail_msg("docs/commands.md lacks %s", buffer_text(&title));
        buffer_free(&title);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(completion_follows_the_version),
        cmocka_unit_test(hints_name_what_is_still_to_come),
        cmocka_unit_test(real_commands_are_known_by_name),
        cmocka_unit_test(every_command_has_help_in_both_languages),
        cmocka_unit_test_setup_teardown(the_manual_lists_every_command, shell_set_up,
                                        shell_tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
