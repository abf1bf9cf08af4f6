/* The program as its users run it. */
#include "tests/support/test.h"

#include "tests/support/shell.h"

#include <string.h>

static void write_text(void **state, const char *name, const char *text) {
    shell_write_file(*state, name, bytes_of(text));
}

static void run_prints_a_transcript_that_checks(void **state) {
    write_text(state, "-a 文件", "rpush l \"a\"*2 m{1..2}\nLRANGE l 0 -1\nGET l\nSET k \"x\n");
    assert_string_equal(
        shell_run(*state, "ziplab run -- '-a 文件' | tee out.redis"),
        "redis> rpush l \"a\"*2 m{1..2}\n(integer) 3\n"
        "redis> LRANGE l 0 -1\n1) \"aa\"\n2) \"m1\"\n3) \"m2\"\n"
        "redis> GET l\n(error) WRONGTYPE Operation against a key holding the wrong kind of value\n"
        "redis> SET k \"x\n(error) ERR Invalid argument(s): the quote at column 7 is never "
        "closed\n");
    assert_string_equal(shell_run(*state, "ziplab check out.redis"), "");
}

static void options_reach_the_engine(void **state) {
    write_text(state, "h", "HSET h f v\nOBJECT ENCODING h\n");
    assert_contains(shell_run(*state, "ziplab --redis=7.0 run - < h"), "\"listpack\"");
    assert_contains(shell_run(*state, "ziplab run h --compare 5.0,7.0"),
                    "(integer) 1\nredis> OBJECT ENCODING h\n"
                    "# Redis 5.0\n\"ziplist\"\n# Redis 7.0\n\"listpack\"\n");
    assert_contains(shell_run(*state, "echo 'SET k \"a\"*5000' | ziplab run - --max-memory 4kb"),
                    "(error) OOM");
    write_text(state, "v.md", "---\nredis: 7.0\n---\n```\nHSET h f v\nOBJECT ENCODING h\n```\n");
    assert_contains(shell_run(*state, "ziplab run v.md"), "\"listpack\"");
    assert_contains(shell_run(*state, "ziplab run v.md --redis 6.2"), "\"ziplist\"");
    assert_contains(shell_run(*state, "ziplab record v.md --redis 6.2 -o v.svg"),
                    "v.md is written for Redis 7.0, so");
}

static void notes_give_the_clean_replies(void **state) {
    shell_run(*state, "ziplab check $ROOT/tests/notes/* && for f in $ROOT/tests/notes/*; do ziplab "
                      "run $f > out && "
                      "diff -i out $ROOT/tests/notes/clean.redis || exit 1; done");
    assert_contains(shell_run(*state, "ziplab run $ROOT/tests/notes/blog-gbk-crlf.md 2>&1 >out"),
                    "assumed the encoding GB18030");
    assert_string_equal(
        shell_run(*state, "ziplab check --encoding gbk $ROOT/tests/notes/blog-gbk-crlf.md"), "");
}

static void check_names_each_difference_and_its_version(void **state) {
    write_text(state, "b.txt",
               "redis> HSET h f v\n\nredis> OBJECT ENCODING h\n\"listpack\"\n"
               "redis> HGETALL h\n1) \"f\"\nredis> INFO\nanything\n");
    assert_string_equal(shell_exits(*state, 1, "ziplab check $ROOT/tests/notes/clean.redis b.txt"),
                        "b.txt:3: OBJECT ENCODING h\n  written: \"listpack\"\n"
                        "  actual:  \"ziplist\"\n"
                        "  the written reply is right for Redis 7.0; this ran as 5.0\n"
                        "b.txt:5: HGETALL h\n  written: 1) \"f\"\n"
                        "  actual:  1) \"f\"\n           2) \"v\"\n");
    assert_contains(shell_exits(*state, 2, "ziplab check missing.txt b.txt"), "b.txt:3");
}

static void check_proves_exercises(void **state) {
    write_text(state, "l.md",
               "<!-- ziplab: question\nclaim: width = ?\nbefore: no.step -->\nHow wide?\n\n"
               "- [x] 2\n- [ ] 4\n\nWhy.\n```\nSADD s 70000\n```\n"
               "<!-- ziplab: challenge\ngoal: width of s = 8 -->\nWiden.\n```\nSADD s 5\n```\n"
               "<!-- ziplab: challenge\ngoal: keys >= 1 -->\nAdd.\n```\nSET a 1\n```\n");
    const char *output = shell_exits(*state, 1, "ziplab check l.md");
    assert_contains(output, "l.md:1: the next command has no step \"no.step\"");
    assert_contains(output, "l.md:1: the answer is wrong: \"2\"\n  written: width = 2\n"
                            "  actual:  width = 4\n");
    assert_contains(output, "l.md:1: a choice that is not marked is right: \"4\"");
    assert_contains(output, "l.md:13: the solution misses the goal");
    assert_contains(output, "l.md:19: the goal is met before anything is typed");
}

static void the_example_in_the_docs_is_a_lesson(void **state) {
    shell_run(*state, "awk '/^````/ { n++; next } n == 1' $ROOT/docs/lessons.md > l.md && "
                      "grep -q 'ziplab: challenge' l.md && ziplab check l.md");
}

static void trace_prints_events(void **state) {
    write_text(state, "t", "SADD s 1 2\nSADD s 70000\nECHO \"\\\"\t你\xff你好你好\"\n");
    const char *output = shell_run(*state, "ziplab trace t 2>/dev/null | tee out");
    assert_ptr_equal(strstr(output, "{\"event\":\"command\",\"line\":\"SADD s 1 2\"}\n"), output);
    assert_contains(output, "\"kind\":\"intset\",\"size\":8,");
    assert_contains(output, "\"offset\":16,\"hex\":\"70110100\",\"field\":\"intset.element\"}");
    assert_contains(output, "\"line\":\"ECHO \\\"\\\\\\\"\\u0009你\\ufffd你好你好\\\"\"}");
    assert_string_equal(shell_run(*state, "grep -c '\"intset.widen\"' out"), "2\n");
    assert_contains(shell_run(*state, "ziplab trace t --lang zh"), "升级");
}

static void trace_sums_up_only_set_up_and_bulk(void **state) {
    write_text(state, "t.md",
               "```hidden\nSADD s 1\n```\n```\nDEBUG POPULATE 10\nSADD m m{1..400}\n"
               "DEBUG POPULATE 400\nEVAL \"return 1\" 0\n```\n");
    assert_string_equal(
        shell_run(*state, "ziplab trace t.md | grep -o '\"line\":\"[A-Z]*\\|trace\\.[a-z_]*'"),
        "\"line\":\"SADD\ntrace.set_up\n\"line\":\"DEBUG\n\"line\":\"SADD\n"
        "\"line\":\"DEBUG\ntrace.summed_up\n\"line\":\"EVAL\n");
}

static void bad_usage_and_bad_input_exit_with_2(void **state) {
    static const char *const cases[][2] = {
        {"run", "run needs a file"},
        {"run a b", "run has no use for \"b\""},
        {"rnu a", "unknown subcommand \"rnu\""},
        {"run a --colour", "unknown option --colour"},
        {"run a --redis 4.0", "--redis takes 3.0, 5.0, 6.2 or 7.0, not \"4.0\""},
        {"run a --compare 5.0,5.0", "--compare takes two or three"},
        {"run a --lang", "--lang takes en or zh\n"},
        {"run a --max-memory 99999999999gb", "--max-memory takes"},
        {"run a --step 1", "--step is not an option of run"},
        {"record cascade", "record needs -o"},
        {"record cascade -o a.png --size 12", "--size takes"},
        {"record cascade -o a.png --step 0", "--step takes"},
        {"record cascade -o a.gif --speed nan", "--speed takes"},
        {"serve", "serve needs --port"},
        {"serve --port 65536", "--port takes"},
        {"run cascad", "nor is it a built-in lesson"},
        {"run .", "cannot read .: Is a directory"},
        {"run $ZIPLAB", "is a binary file"},
        {"trace - < /dev/null", "standard input has no command in it"},
        {"run cascade --rdb missing.rdb", "missing.rdb"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(shell_exits(*state, 2, "ziplab %s", cases[i][0]), cases[i][1]);
    assert_contains(shell_exits(*state, 1, "ziplab lessons >&-"), "cannot write the output");
}

static void help_follows_the_locale_and_names_every_option(void **state) {
    assert_contains(shell_run(*state, "ziplab --version"), "ziplab " ZIPLAB_VERSION);
    assert_contains(shell_run(*state, "export LC_ALL=zh_CN.UTF-8; ziplab run --help | tee zh"),
                    "用法");
    assert_contains(shell_run(*state, "export LC_ALL=C LANG=zh_CN; ziplab -h | tee en"), "Usage");
    shell_run(*state,
              "sed -n 's/^ *{\"\\(--[a-z-]*\\)\",.*/\\1/p' $ROOT/lab/cli/options.c > all && "
              "grep -q transparent all && for o in $(cat all); do "
              "grep -q -e \" $o \" en && grep -q -e \" $o \" zh || exit 1; done");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(run_prints_a_transcript_that_checks),
        cmocka_unit_test(options_reach_the_engine),
        cmocka_unit_test(notes_give_the_clean_replies),
        cmocka_unit_test(check_names_each_difference_and_its_version),
        cmocka_unit_test(check_proves_exercises),
        cmocka_unit_test(the_example_in_the_docs_is_a_lesson),
        cmocka_unit_test(trace_prints_events),
        cmocka_unit_test(trace_sums_up_only_set_up_and_bulk),
        cmocka_unit_test(bad_usage_and_bad_input_exit_with_2),
        cmocka_unit_test(help_follows_the_locale_and_names_every_option),
    };
    return cmocka_run_group_tests(tests, shell_set_up, shell_tear_down);
}
