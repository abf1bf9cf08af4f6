/* Markdown becomes parts, and a faulty lesson is refused with its line. */
#include "tests/support/test.h"

#include "lab/input/outlet.h"
#include "tests/support/shell.h"

#include <string.h>

static Source *read_lesson(const char *text) {
    Buffer complaints = {0};
    Source *source = source_parse("l.md", bytes_of(text), NULL, &complaints, &complaints);
    assert_string_equal(buffer_text(&complaints), "");
    return source;
}

static const Part *expect_part(const Source *source, size_t index, PartKind kind, uint32_t line,
                               const char *text) {
    assert_true(index < source->count);
    const Part *part = &source->parts[index];
    assert_int_equal(part->kind, kind);
    assert_int_equal(part->line, line);
    if (text)
        assert_string_equal(part->text, text);
    return part;
}

static void headings_paragraphs_and_blocks(void **state) {
    (void)state;
    Source *source = read_lesson("---\nsummary: \"A: b\"\ncompare: 5.0, 7.0\ntags: x\n---\n"
                                 "# Title\n\n## One\n\n"
                                 "*Some* `code` &amp; a [link](x)\nwrapped. ![image](y)\n\n"
                                 "- 压缩\n  列表\n\n| a |\n| --- |\n| b |\n\n"
                                 "```redis hidden\nSET a 1\n```\n<!-- ziplab: hidden -->\n"
                                 "```\nSET b 2\n```\n```\nredis> GET a\n\"1\"\n```\n");
    assert_string_equal(source->title, "Title");
    assert_string_equal(source->summary, "A: b");
    assert_int_equal(source->version_count, 2);
    assert_ptr_equal(source->versions[1], traits_of(REDIS_7_0));
    assert_int_equal(source->count, 6);
    expect_part(source, 0, PART_CHAPTER, 8, "One");
    expect_part(source, 1, PART_NARRATION, 10, "Some code & a link wrapped.");
    expect_part(source, 2, PART_NARRATION, 13, "压缩列表");
    assert_true(expect_part(source, 3, PART_COMMAND, 21, "SET a 1")->hidden);
    assert_true(expect_part(source, 4, PART_COMMAND, 25, "SET b 2")->hidden);
    assert_false(expect_part(source, 5, PART_COMMAND, 28, "GET a")->hidden);
    source_free(source);
}

static void a_long_paragraph_is_split_between_sentences(void **state) {
    (void)state;
    Buffer text = {0};
    for (int i = 0; i < 20; i++)
        buffer_add_text(&text, "这句话正好有十个字。");
    buffer_add_text(&text, "\n\n    PING\n");
    Source *source = read_lesson(text.data);
    assert_int_equal(source->count, 3);
    assert_int_equal(strlen(source->parts[0].text), NARRATION_WIDTH / 20 * 30);
    assert_int_equal(strlen(source->parts[0].text) + strlen(source->parts[1].text), 600);
    source_free(source);
    buffer_free(&text);
}

static void views_keep_the_versions_and_versions_the_view(void **state) {
    (void)state;
    Source *source = read_lesson("---\ncompare: 3.0,5.0,7.0\n---\n"
                                 "<!-- ziplab: view memory \"a b\"\ndb: 3 -->\n"
                                 "<!-- ziplab: version 7.0, 3.0 -->\n<!-- not ours -->\n"
                                 "<!-- ziplab: view keyspace -->\n<!-- ziplab: version all -->\n"
                                 "```\nPING\n```\n");
    assert_int_equal(expect_part(source, 0, PART_VIEW, 4, NULL)->lanes, 0);
    const Part *part = expect_part(source, 1, PART_VIEW, 6, NULL);
    assert_int_equal(part->lanes, 5);
    assert_int_equal(part->view->kind, VIEW_KEY_MEMORY);
    assert_int_equal(part->view->db, 3);
    assert_true(part->view->has_key && bytes_equal(part->view->key, bytes_of("a b")));
    part = expect_part(source, 2, PART_VIEW, 8, NULL);
    assert_true(part->lanes == 5 && part->view->kind == VIEW_KEYSPACE && !part->view->has_key);
    assert_int_equal(expect_part(source, 3, PART_VIEW, 9, NULL)->lanes, 0);
    source_free(source);
}

static void questions_challenges_and_plots(void **state) {
    (void)state;
    Source *source = read_lesson(
        "<!-- ziplab: question\nclaim: reply = ? and frees = 0\nbefore: dict.hash\n-->\n"
        "**Question.** **How** many?\n\n- [ ] About 1,024, or 5\n- [x] `a b` or 2\n"
        "- [ ] None <!-- 0 -->\n- [ ] Who knows\n\n> Because.\n\n```\nPING\n```\n"
        "<!-- ziplab: challenge\ngoal: keys > 1\n-->\n**挑战：** 做。\n\n**Hint**: so.\n\n"
        "```\nredis> SET a 1\nOK\nredis> SET b 2\n```\n"
        "<!-- ziplab: plot\ncounter: bytes-moved\nsizes: 1, 20\nx: n\n-->\nIt rises.\n\n"
        "```\nDEL s\nSADD s {1..$N}\nSADD s 0\n```\n");
    assert_int_equal(source->count, 4);
    const Question *question = expect_part(source, 0, PART_QUESTION, 1, "How many?")->question;
    assert_true(question->choice_count == 4 && question->right == 1);
    assert_string_equal(question->choices[2], "None");
    assert_string_equal(question->claims[0], "reply = 1,024 and frees = 0");
    assert_string_equal(question->claims[1], "reply = \"a b\" and frees = 0");
    assert_string_equal(question->claims[2], "reply = 0 and frees = 0");
    assert_null(question->claims[3]);
    assert_string_equal(question->why, "Because.");
    assert_string_equal(question->before_step, "dict.hash");

    const Challenge *challenge = expect_part(source, 2, PART_CHALLENGE, 17, "做。")->challenge;
    assert_string_equal(challenge->goal, "keys > 1");
    assert_string_equal(challenge->hint, "so.");
    assert_string_equal(challenge->solution, "SET a 1\nSET b 2");

    const Plot *plot = expect_part(source, 3, PART_PLOT, 29, "It rises.")->plot;
    assert_true(plot->counter == COUNTER_BYTES_MOVED && plot->size_count == 2 &&
                plot->sizes[1] == 20);
    assert_string_equal(plot->setup, "DEL s\nSADD s {1..$N}");
    assert_string_equal(plot->measure, "SADD s 0");
    source_free(source);
}

#define QUESTION "<!-- ziplab: question\nclaim: frees = ? -->\nHow many?\n\n"
#define GOAL(condition) "<!-- ziplab: challenge\ngoal: " condition "\n-->\n"

static void faults_are_named_with_their_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"---\ntitle: x\nredis: 4.0\n---\n", "l.md:3: \"redis:\" takes one to three"},
        {"a\n\n<!-- ziplab: veiw value -->", "l.md:3: unknown directive \"veiw\""},
        {"<!-- ziplab: view bits -->", "l.md:1: view takes action"},
        {"<!-- ziplab: view value\ndb: 16 -->", "l.md:1: \"db:\" takes"},
        {"<!-- ziplab: version 7.0 -->", "l.md:1: version takes"},
        {"<!-- ziplab: hidden\n\n", "l.md:1: this comment is never closed"},
        {"<!-- ziplab: question\nproof: x -->", "l.md:2: question has no setting \"proof\""},
        {"<!-- ziplab: question\noops\n-->", "l.md:2: expected \"setting: value\""},
        {"<!-- ziplab: question -->", "l.md:1: this question lacks its \"claim:\" line"},
        {"<!-- ziplab: question\nclaim: frees = 1 -->", "l.md:2: a claim needs a ?"},
        {QUESTION "- [ ] 1\n- [ ] 2\n\nWhy.", "l.md:8: this does not fit: a question is"},
        {QUESTION "- [x] 1\n- [x] 2\n\nWhy.", "l.md:8: this does not fit"},
        {QUESTION "- [ ] 1\n- [x] Some\n", "l.md:6: the right choice needs a value"},
        {QUESTION "- [ ] 1\n- [x] 2\n", "l.md:1: this is unfinished"},
        {QUESTION "- [ ] 1\n- [x] 2\n\nWhy.\n```hidden\nPING\n```", "l.md:1: a question is about"},
        {GOAL("speed = 1"), "l.md:2: \"speed\" is nothing that"},
        {GOAL("frees=1"), "l.md:2: \"frees=1\" is nothing that"},
        {GOAL("frees is 1"), "l.md:2: expected =, !="},
        {GOAL("frees > few"), "l.md:2: \"few\" is not a number"},
        {GOAL("frees = 1 or keys = 1"), "l.md:2: expected \"and\" before \"or\""},
        {GOAL("on 4.0 frees = 1"), "l.md:2: \"on\" takes"},
        {GOAL("frees = 1") "Do.\n\n## Next", "l.md:6: this does not fit: a challenge is"},
        {"<!-- ziplab: plot\nx: n\nsizes: 2 1 -->", "l.md:3: \"sizes:\" takes"},
        {"<!-- ziplab: plot\nx: n\nsizes: 1 2\ncounter: keys -->", "l.md:4: \"counter:\" takes"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer error = {0};
        assert_null(source_parse("l.md", bytes_of(cases[i][0]), NULL, &error, &error));
        assert_contains(buffer_text(&error), cases[i][1]);
        buffer_free(&error);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(headings_paragraphs_and_blocks),
        cmocka_unit_test(a_long_paragraph_is_split_between_sentences),
        cmocka_unit_test(views_keep_the_versions_and_versions_the_view),
        cmocka_unit_test(questions_challenges_and_plots),
        cmocka_unit_test(faults_are_named_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
