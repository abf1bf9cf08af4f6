#include "lab/rdb/codes.h"
#include "lab/rdb/rdb.h"
#include "tests/support/shell.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LITERAL(text) ((Bytes){(const uint8_t *)(text), sizeof(text) - 1})

typedef struct {
    Engine *engine;
    Client *client;
    Buffer reply, warnings, error;
} Lab;

static Lab lab_new(Release release) {
    Engine *engine =
        engine_new((EngineOptions){.traits = traits_of(release), .max_memory = 8 << 20});
    return (Lab){.engine = engine, .client = client_new(engine)};
}

static void lab_free(Lab *lab) {
    client_free(lab->client);
    engine_free(lab->engine);
    buffer_free(&lab->reply);
    buffer_free(&lab->warnings);
    buffer_free(&lab->error);
}

static const char *run(Lab *lab, const char *line) {
    buffer_cut(&lab->reply, 0);
    engine_run_line(lab->engine, lab->client, bytes_of(line), &lab->reply);
    return buffer_text(&lab->reply);
}

static bool load(Lab *lab, Bytes file) {
    buffer_cut(&lab->error, 0);
    buffer_cut(&lab->warnings, 0);
    return rdb_load_bytes(lab->engine, "x.rdb", file, NULL, &lab->warnings, &lab->error);
}

/* A file with no checksum, holding each type in its compact and its large form. */
static Buffer sample_file(Release release) {
    static const char *const COMMANDS[] = {
        "SET a \"ab\"*40",        "RPUSH b 1 two 3",  "RPUSH c \"x\"*70 y",
        "SADD d 1 70000",         "SADD e one 2",     "HMSET f a 1 b two",
        "HMSET g a \"y\"*70 b 2", "ZADD h 1 a 2.5 b", "ZADD i 1 \"z\"*70 inf b"};
    Lab lab = lab_new(release);
    Buffer file = {0};
    buffer_add_text(&file, "REDIS0004");
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        const char key[] = {(char)('a' + i), '\0'};
        run(&lab, COMMANDS[i]);
        buffer_cut(&lab.reply, 0);
        engine_execute(lab.engine, lab.client, (Bytes[]){bytes_of("DUMP"), bytes_of(key)}, 2,
                       &lab.reply);
        const char *payload = strchr(lab.reply.data, '\n') + 1;
        buffer_add(&file, (char[]){payload[0], 1, key[0]}, 3);
        buffer_add(&file, payload + 1, strtoul(lab.reply.data + 1, NULL, 10) - 11);
    }
    buffer_add_char(&file, (char)RDB_END);
    lab_free(&lab);
    return file;
}

static void the_checksum_has_its_published_value(void **state) {
    (void)state;
    assert_int_equal(rdb_checksum(bytes_of("123456789")), 0xe9c6d914c4b8d9caU);
}

static void every_version_loads_what_any_other_wrote(void **state) {
    (void)state;
    for (Release writer = REDIS_3_0; writer < RELEASE_COUNT; writer++) {
        Buffer file = sample_file(writer);
        for (Release reader = REDIS_3_0; reader < RELEASE_COUNT; reader++) {
            Lab lab = lab_new(reader);
            assert_true(load(&lab, buffer_bytes(&file)));
            assert_string_equal(run(&lab, "DBSIZE"), "(integer) 9");
            assert_string_equal(run(&lab, "LRANGE b 0 -1"), "1) \"1\"\n2) \"two\"\n3) \"3\"");
            assert_string_equal(run(&lab, "ZSCORE i b"), "\"inf\"");
            assert_string_equal(run(&lab, "OBJECT ENCODING f"),
                                reader == REDIS_7_0 ? "\"listpack\"" : "\"ziplist\"");
            assert_string_equal(run(&lab, "OBJECT ENCODING g"), "\"hashtable\"");
            lab_free(&lab);
        }
        buffer_free(&file);
    }
}

static void a_cut_or_damaged_file_changes_nothing(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (Release release = REDIS_3_0; release < RELEASE_COUNT; release++) {
        Buffer file = sample_file(release);
        Lab lab = lab_new(release);
        run(&lab, "SET a kept");
        const uint64_t used = heap_used(engine_heap(lab.engine));
        for (size_t length = 0; length < file.length; length++) {
            assert_false(load(&lab, (Bytes){(uint8_t *)file.data, length}));
            assert_contains(buffer_text(&lab.error), "x.rdb: at offset ");
            assert_int_equal(heap_used(engine_heap(lab.engine)), used);
        }
        assert_string_equal(run(&lab, "GET a"), "\"kept\"");

        /* With no checksum some damage goes unseen, but what loads is then well-formed. */
        for (int round = 0; round < 600; round++) {
            char *byte = &file.data[random_below(&seed, file.length)];
            const char was = *byte;
            *byte = (char)random_below(&seed, 256);
            run(&lab, "FLUSHALL");
            if (load(&lab, buffer_bytes(&file))) {
                run(&lab, "LINSERT b BEFORE two \"w\"*300");
                run(&lab, "HSET f c \"w\"*300");
                run(&lab, "ZADD h 2 \"w\"*300");
                run(&lab, "FLUSHALL");
            }
            assert_int_equal(heap_used(engine_heap(lab.engine)), 0);
            *byte = was;
        }
        lab_free(&lab);
        buffer_free(&file);
    }
}

static void refusals_name_the_offset_and_the_cause(void **state) {
    (void)state;
    const struct {
        Bytes file;
        const char *message;
    } cases[] = {
        {LITERAL("hello, world"), "offset 0: this is no RDB file"},
        {LITERAL("REDIS0011\xff"), "offset 5: the file has RDB format version 11"},
        {LITERAL("REDIS0009\xff\1\2\3\4\5\6\7\1"), "offset 10: the checksum is wrong"},
        {LITERAL("REDIS0004\x63\1k\1v\xff"), "offset 9: 99 is no type"},
        {LITERAL("REDIS0004\1\1k\x80\x7f\xff\xff\xff\xff"),
         "offset 12: a count of 2147483647 cannot fit"},
        {LITERAL("REDIS0004\0\1k\xc3\1\x80\x10\0\0\0x\xff"),
         "offset 12: 1 compressed bytes cannot hold"},
        {LITERAL("REDIS0004\2\1k\2\1x\1x\xff"), "offset 15: a set has the same member twice"},
        {LITERAL("REDIS0004\3\1k\1\1x\xfd\xff"), "offset 13: a score is no number"},
        {LITERAL("REDIS0008\6\1k\1\xff"), "a module's value, which ziplab lacks and cannot skip"},
    };
    Lab lab = lab_new(REDIS_5_0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(load(&lab, cases[i].file));
        assert_contains(buffer_text(&lab.error), cases[i].message);
    }
    lab_free(&lab);
}

static void old_and_foreign_records_are_read(void **state) {
    (void)state;
    Lab lab = lab_new(REDIS_7_0);
    assert_true(load(&lab, LITERAL("REDIS0004"
                                   "\xfa\5ctime\xc0\x64"           /* written at 100 s */
                                   "\x09\1h\x0b\1\1f\2\3vv...\xff" /* a zipmap with unused bytes */
                                   "\x07\1m\5\2\7\5\2xy\0"         /* a module's value */
                                   "\xfd\x0a\0\0\0\0\3old\1v"      /* expired at 10 s */
                                   "\xfd\x6e\0\0\0\xf8\3\0\3new\1v\xff"))); /* expires at 110 s */
    assert_contains(buffer_text(&lab.warnings), "skipped the key \"m\": it is a module's value");
    assert_string_equal(run(&lab, "DBSIZE"), "(integer) 3");
    assert_string_equal(run(&lab, "HGET h f"), "\"vv\"");
    assert_string_equal(run(&lab, "TTL new"), "(integer) 10");
    lab_free(&lab);
}

static void restore_follows_its_options(void **state) {
    (void)state;
    Lab lab = lab_new(REDIS_5_0);
    Buffer line = {0};
    run(&lab, "RPUSH l \"a\"*100 2");
    buffer_printf(&line, "RESTORE copy 5000 %s", run(&lab, "DUMP l"));
    assert_true(line.length < 200); /* compressed */
    assert_string_equal(run(&lab, buffer_text(&line)), "OK");
    assert_string_equal(run(&lab, "PTTL copy"), "(integer) 5000");
    assert_string_equal(run(&lab, "LINDEX copy 1"), "\"2\"");
    assert_string_equal(run(&lab, buffer_text(&line)),
                        "(error) BUSYKEY Target key name already exists.");
    buffer_add_text(&line, " REPLACE");
    assert_string_equal(run(&lab, buffer_text(&line)), "OK");
    assert_string_equal(run(&lab, "RESTORE x 0 0123456789abc"),
                        "(error) ERR DUMP payload version or checksum are wrong");
    buffer_free(&line);
    lab_free(&lab);
}

static void the_version_follows_the_file(void **state) {
    const struct {
        Bytes start;
        const char *version;
    } cases[] = {{LITERAL("REDIS0006"), "3.0"},
                 {LITERAL("REDIS0007"), "5.0"},
                 {LITERAL("REDIS0009\xfa\x09redis-ver\x05"
                          "5.0.7"),
                  "5.0"},
                 {LITERAL("REDIS0009\xfa\x09redis-ver\x05"
                          "6.0.9"),
                  "6.2"},
                 {LITERAL("REDIS0010"), "7.0"}};
    const Shell *shell = *state;
    Buffer path = {0};
    buffer_printf(&path, "%s/x.rdb", shell->folder);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell_write_file(shell, "x.rdb", cases[i].start);
        assert_string_equal(rdb_traits(buffer_text(&path))->name, cases[i].version);
    }
    buffer_free(&path);
}

static void real_redis_and_ziplab_take_each_others_data(void **state) {
    if (strstr(shell_run(*state, "redis-server --version || true"), "v=7.0.") == NULL)
        skip();
    shell_run(*state, "/usr/bin/python3 \"$ROOT/tests/rdb/contents.py\" \"$ZIPLAB\"");
}

static void public_files_have_their_contents(void **state) {
    if (access("../shared/rdb", R_OK) != 0)
        skip();
    shell_run(
        *state,
        "/usr/bin/python3 \"$ROOT/tests/rdb/contents.py\" \"$ZIPLAB\" \"$ROOT/../shared/rdb\"");
    assert_contains(
        shell_exits(*state, 2,
                    "echo DBSIZE | ziplab run - --rdb \"$ROOT/../shared/rdb/set_listpack.rdb\""),
        "version 11");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_checksum_has_its_published_value),
        cmocka_unit_test(every_version_loads_what_any_other_wrote),
        cmocka_unit_test(a_cut_or_damaged_file_changes_nothing),
        cmocka_unit_test(refusals_name_the_offset_and_the_cause),
        cmocka_unit_test(old_and_foreign_records_are_read),
        cmocka_unit_test(restore_follows_its_options),
        cmocka_unit_test(the_version_follows_the_file),
        cmocka_unit_test(real_redis_and_ziplab_take_each_others_data),
        cmocka_unit_test(public_files_have_their_contents),
    };
    return cmocka_run_group_tests(tests, shell_set_up, shell_tear_down);
}
