/* One case for each way in which people write commands down. */
#include "tests/support/test.h"

#include "lab/input/source.h"
#include "lab/input/written.h"

#include <string.h>

/* Each command as "command=>written reply|", or else the error. */
static void describe(const char *name, Bytes text, const char *encoding, Buffer *found,
                     Buffer *warnings) {
    Source *source = source_parse(name, text, encoding, warnings, found);
    for (size_t i = 0; source && i < source->count; i++) {
        const Part *part = &source->parts[i];
        if (part->kind == PART_COMMAND)
            buffer_printf(found, "%s%s%s|", part->text, part->written ? "=>" : "",
                          part->written ? part->written : "");
    }
    source_free(source);
}

/* `warning` is a part of the one line that is expected, or NULL for none. */
static void expect_of(const char *name, Bytes text, const char *encoding, const char *expected,
                      const char *warning) {
    Buffer found = {0}, warnings = {0};
    describe(name, text, encoding, &found, &warnings);
    assert_string_equal(buffer_text(&found), expected);
    if (warning) {
        assert_non_null(strstr(buffer_text(&warnings), warning));
        assert_ptr_equal(strchr(warnings.data, '\n'), warnings.data + warnings.length - 1);
    } else {
        assert_string_equal(buffer_text(&warnings), "");
    }
    buffer_free(&found);
    buffer_free(&warnings);
}

static void plain(const char *text, const char *expected) {
    expect_of("n.txt", bytes_of(text), NULL, expected, NULL);
}

static void markdown(const char *text, const char *expected) {
    expect_of("n.md", bytes_of(text), NULL, expected, NULL);
}

static void guessed(const char *text, const char *expected, const char *warning) {
    expect_of("n.txt", bytes_of(text), NULL, expected, warning);
}

static void any_prompt(void **state) {
    (void)state;
    static const char *const prompts[] = {"redis> ",
                                          "redis>",
                                          "Redis > ",
                                          "127.0.0.1:6379[15]> ",
                                          "10.0.0.7:7001(TX)> ",
                                          "[::1]:6379> ",
                                          "::1:6379> ",
                                          "redis /tmp/r.sock> ",
                                          "cache-1.example.com:6379>",
                                          "localhost:6379[2]>",
                                          "local:0>",
                                          "本地:0>",
                                          "my test box:0>",
                                          "master 10.0.0.1:6379> ",
                                          "[主] 127.0.0.1:6379> ",
                                          "客户端A：127.0.0.1:6379> ",
                                          "Client 2 127.0.0.1:6379> ",
                                          "Client A> ",
                                          "not connected> ",
                                          "db1> ",
                                          "node#1:7000> ",
                                          "> ",
                                          ">",
                                          "redis＞",
                                          "127.0.0.1：6379＞　",
                                          "redis>> ",
                                          "\033[32mredis>\033[0m ",
                                          "    redis> ",
                                          "\tredis>\t",
                                          "- redis> "};
    for (size_t i = 0; i < COUNT_OF(prompts); i++) {
        Buffer text = {0};
        buffer_printf(&text, "%sSET a b\nOK\n%sgett a\n(error) x\n", prompts[i], prompts[i]);
        plain(buffer_text(&text), "SET a b=>OK|gett a=>(error) x|");
        buffer_free(&text);
    }
}

static void what_is_no_prompt(void **state) {
    (void)state;
    plain("SET a b>c\nSET h <b>x</b>\nGET a:1>2\nEVAL \"return 1 > 0\" 0\n",
          "SET a b>c|SET h <b>x</b>|GET a:1>2|EVAL \"return 1 > 0\" 0|");
    plain("redis> LRANGE l 0 -1\n1) \"redis> GET a\"\n\"redis> GET b\"\n(x) redis> GET c\n",
          "LRANGE l 0 -1=>1) \"redis> GET a\"\n\"redis> GET b\"\n(x) redis> GET c|");
    plain("p->get = 1;\nif (n > keys) {\nmysql> select 1;\n$ echo redis > get\n>>> r.get('a')\n"
          "C:\\Redis>type x\n> Set up a string first.\nThe prompt redis> shows the host.\n"
          "size > keys in all\n# redis> GET no\n\nredis> GET a\n",
          "GET a|");
}

static void replies_run_to_a_blank_line(void **state) {
    (void)state;
    plain("SET no 1\nredis> TYPE s\nset\nSET x 1\nSome prose.\n\nSET y 1\nredis> GET a\n\n\"b\"\n",
          "TYPE s=>set\nSET x 1\nSome prose.|GET a|");
    plain("$ redis-cli\nredis> \nredis> PING\nPONG\n(1.02s)\n[root@vm ~]# ls\na.txt\n"
          "redis> GET a\n-> Redirected to slot [1] located at 10.0.0.1:7000\n12\n"
          "me@pc:~/x$ ls\nredis> exit\nredis> quit\n$ ls\n",
          "PING=>PONG|GET a=>12|");
}

static void no_prompt(void **state) {
    (void)state;
    plain("$ redis-cli -p 7000\nset a b\n\n  GeT a\nhsett h f v\n", "set a b|GeT a|hsett h f v|");
    plain("FOO bar", "FOO bar|");
    plain("Set a hello!", "Set a hello!|");
    plain("SET a b # redis> GET a", "SET a b|");
    markdown("# Commands\nSET a b\nGET a\n", "SET a b|GET a|");
}

static void line_numbers(void **state) {
    (void)state;
    static const char *const formats[] = {"%d. ", "%d ",   "%6d\t", "%02d  ", "%d: ", "%d | ",
                                          "%d、", "[%d] ", "%d.",   "%d:",    "%d"};
    static const char *const lines[] = {"127.0.0.1:6379> SET a 1", "OK", "127.0.0.1:6379> KEYS *",
                                        "1) \"a\"", "2) \"b\""};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        Buffer text = {0};
        for (size_t line = 0; line < COUNT_OF(lines); line++) {
            buffer_printf(&text, formats[i], (int)line + 7);
            buffer_printf(&text, "%s\n", lines[line]);
        }
        plain(buffer_text(&text), "SET a 1=>OK|KEYS *=>1) \"a\"\n2) \"b\"|");
        buffer_free(&text);
    }
    plain("1. SET a b\n2.\n3. GET a\n", "SET a b|GET a|");
    plain("1. redis> KEYS *\n   1) \"a\"\n2. redis> GET a\n", "KEYS *=>1) \"a\"|GET a|");
    markdown("```\n 1 SET a b\n 2 GET a\n```\n", "SET a b|GET a|");
    markdown("1\t# Notes\n2\t```\n3\tSET a b\n4\t```\n5\tSET no 1\n", "SET a b|");
}

static void comments(void **state) {
    (void)state;
    plain(
        "SET a b # c\nSET a b ## c\nSET a b //\nSET a b #说明\nSET a b //说明\nSET a \"b\"#说明\n",
        "SET a b|SET a b|SET a b|SET a b|SET a b|SET a \"b\"|");
    plain("SET #fff //host/path\nSET \"# a\" '// b'\nSET a#说明 b# ///\n",
          "SET #fff //host/path|SET \"# a\" '// b'|SET a#说明 b# ///|");
    plain("sort l BY w* get # GET o* # why\nGET # k\n", "sort l BY w* get # GET o*|GET|");
    plain("redis> KEYS * // all\n1) \"# a\"  # first\n# between\n2) \"b\"\nredis> # nothing\n",
          "KEYS *=>1) \"# a\"\n2) \"b\"|");
}

static void markdown_blocks(void **state) {
    (void)state;
    markdown("Set a b\n\n```sql\nset a b\n# note\n\nGET a\n```\n```\nGET b\nint x;\n```\n"
             "```conf\nsave 900 1\n```\n```sh\n$ redis-server\n```\n\n    DEL a\n",
             "set a b|GET a|DEL a|");
    markdown("```\nSET no 1\nredis> GET a\n(nil)\n```\nprose\n", "GET a=>(nil)|");
    markdown("> > ```\n> >SET a b\n> > ```\n\n> ```\n> > GET a\n> \"b\"\n> ```\n",
             "SET a b|GET a=>\"b\"|");
    markdown("1. First:\n\n   ~~~\n   redis> PING\n   PONG\n   ~~~\n2. Then\n", "PING=>PONG|");
    markdown("> redis> KEYS *\n> 1) \"a\"\n> 2) \"b\"\n>\n> Get a thing\n",
             "KEYS *=>1) \"a\"\n2) \"b\"|");
    markdown("redis> RPUSH l \"a\"*2 \"b\"*2 \"\\x41\\\"\"\n(integer) 3\n# Next\nprose\n",
             "RPUSH l \"a\"*2 \"b\"*2 \"\\x41\\\"\"=>(integer) 3|");
    markdown("`redis> GET a`  \n`\"b\"`\n\n**redis> PING**<br>\nPONG\n",
             "GET a=>\"b\"|PING=>PONG|");
    markdown("<!--\nredis> GET no\n-->\n```\nredis> PING\n", "PING|");
    markdown("\u3000\u3000```\n\u3000\u3000GET a\n\u00a0```\n", "GET a|");
    plain("redis> PING\n\n> SET 命令的用法：\n", "PING|");
    plain("Get it:\n```\nGET a\n```\n", "GET a|");
    plain("> redis> GET a\n> \"b\"\n", "GET a=>\"b\"|");
}

static void escapes_and_entities(void **state) {
    (void)state;
    plain("127.0.0.1:6379\\[1\\]\\> SET my\\_key \\\"a\\\\tb\\\" \\#fff\n1\\) \\*\n",
          "SET my_key \"a\\tb\" #fff=>1) *|");
    plain("redis&gt;&nbsp;SET a &#34;&lt;b&gt; &amp;amp;&#x22;\n&#39;x&#39;\n",
          "SET a \"<b> &amp;\"=>'x'|");
    plain("redis&amp;gt; SET a &amp;quot;b&amp;quot;\n", "SET a \"b\"|");
    plain("&gt; GET a\n&quot;b&quot;\n", "GET a=>\"b\"|");
    plain("redis> SET a \"&lt;\\_\" &amp;\n\"&lt;\"\n", "SET a \"&lt;\\_\" &amp;=>\"&lt;\"|");
    markdown("redis> SET a\\_b &quot;c&quot;\n", "SET a_b \"c\"|");
    markdown("```\nredis> SET a\\_b &amp;\n```\n", "SET a\\_b &amp;|");
    markdown("<pre><code>redis&gt; <span class=\"k\">GET</span> a\n&quot;b&quot;\n</code></pre>\n",
             "GET a=>\"b\"|");
    markdown("Try:\n\n<pre>\nSET a &quot;b&quot;\n</pre>\n", "SET a \"b\"|");
    guessed("SET a &quot;b c&quot;\n", "SET a \"b c\"|", "HTML entities");
}

static void typography(void **state) {
    (void)state;
    guessed("\nSET a “b c”\nSET ‘a b’ ”c” # “x”\nSET a \"b”\nSET a “x”*3\n",
            "SET a \"b c\"|SET 'a b' \"c\"|SET a \"b\"|SET a \"x\"*3|",
            "typographic quotes as plain quotes (first on line 2)");
    guessed("SET a “say “hi” now”\nSET a “{\"k\":1}”\nSET a “it’s”\n",
            "SET a \"say “hi” now\"|SET a \"{\\\"k\\\":1}\"|SET a \"it’s\"|", "quotes");
    guessed("SET\u3000a\u00a0 \"b\u00a0c\"\nSET\u00a0a\u00a0\"b\u00a0c\"\nGET\u200b a\n",
            "SET a \"b\u00a0c\"|SET a \"b c\"|GET a|", "spaces");
    guessed("LRANGE l 0 –1\n", "LRANGE l 0 -1|", "minus");
    plain("SET a \"他说“你好”\u3000\"\nSET a 他说“你好”\nSET a it’s\nSET a “引号”在前\n",
          "SET a \"他说“你好”\u3000\"|SET a 他说“你好”|SET a it’s|SET a “引号”在前|");
}

#define RAW(literal) ((Bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

static void encodings_and_line_ends(void **state) {
    (void)state;
    plain("\ufeffredis> GET a\r\r\n(nil)\r\nredis> GET b\r(nil)\r\x1a",
          "GET a=>(nil)|GET b=>(nil)|");
    expect_of("n", RAW("\xfe\xff\0G\0E\0T\0 \x4f\x60"), NULL, "GET 你|", NULL);
    expect_of("n", RAW("G\0E\0T\0 \0\x60\x4f"), NULL, "GET 你|", "UTF-16LE");
    expect_of("n", RAW("\0G\0E\0T\0 \x4f\x60"), NULL, "GET 你|", "UTF-16BE");
    guessed("GET \xc4\xe3\x94\x39\xfc\x36", "GET 你😀|", "GB18030");
    guessed("GET \xa1\xb0\xc4\xe3\xa1\xb1", "GET \"你\"|", "--encoding names another; also read");
    guessed("GET caf\xe9\n", "GET café|", "Windows-1252");
    guessed("GET 你好\xff\n", "GET 你好\xff|", "invalid bytes");
    expect_of("n", RAW("GET \xa7\x41"), "big5", "GET 你|", NULL);
    expect_of("n", RAW("PING\nGET \xc4\xe3"), "utf-8",
              "n:2: this line is not valid UTF-8; name the encoding with --encoding", NULL);
    expect_of("n", RAW("PING"), "klingon",
              "unknown encoding \"klingon\"; try utf-8, gbk, gb18030, utf-16 or big5", NULL);
}

static void what_cannot_be_played(void **state) {
    (void)state;
    static const char *const none =
        "n.txt has no command in it: expected lines such as \"redis> SET key value\"";
    plain("", none);
    plain("# only\n// comments\n\nredis>\n", none);
    plain("These are my notes.\n今天学了压缩列表\n", none);
    plain("```c\nint x;\n```\n", none);
    expect_of("n",
              RAW("\x7f"
                  "ELF\2\1\1\0\0\0\0\0\0\0\0\0"),
              NULL, "n is a binary file, not text", NULL);
    expect_of("n", RAW("REDIS0009\xfa\x09redis-ver\0"), NULL,
              "n is an RDB file, not text; load it with --rdb", NULL);
}

static void replies_are_compared_by_meaning(void **state) {
    (void)state;
    static const struct {
        const char *written, *actual;
        bool holds;
    } cases[] = {
        {NULL, "OK", true},
        {"(empty list or set)", "(empty array)", true},
        {"1) \"0\"\n2) (empty list or set)", "1) \"0\"\n2) (empty array)", true},
        {"1) 1) \"a\"\n2)\"b\"", " 1) 1) \"a\"\n    2) \"b\"", true},
        {"\"你\"", "\"\\xe4\\xbd\\xa0\"", true},
        {"[Dict]\nsize: 4", "[Dict]\n# note\n size:  4\n\nmore", true},
        {"\"a b\"", "\"a  b\"", false},
        {"\"a\\\" b\"", "\"a\\\"  b\"", false},
        {"\"1\"", "(integer) 1", false},
        {"ok", "OK", false},
        {"1) \"a\"", "1) \"a\"\n2) \"b\"", false},
        {"OK\nprose", "OK", false},
        {"value 1 2", "value 12", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (written_reply_holds("GET a", cases[i].written, bytes_of(cases[i].actual)) !=
            cases[i].holds)
            fail_msg("%s against %s", cases[i].written, cases[i].actual);
    assert_true(written_reply_holds("info memory", "used_memory:1", bytes_of("used_memory:2")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_prompt),
        cmocka_unit_test(what_is_no_prompt),
        cmocka_unit_test(replies_run_to_a_blank_line),
        cmocka_unit_test(no_prompt),
        cmocka_unit_test(line_numbers),
        cmocka_unit_test(comments),
        cmocka_unit_test(markdown_blocks),
        cmocka_unit_test(escapes_and_entities),
        cmocka_unit_test(typography),
        cmocka_unit_test(encodings_and_line_ends),
        cmocka_unit_test(what_cannot_be_played),
        cmocka_unit_test(replies_are_compared_by_meaning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
