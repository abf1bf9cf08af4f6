/* What no real server can be asked: time, limits, the lab's commands, and unknown names. */
#include "lab/engine/table.h"
#include "tests/collections/console.h"
#include "tests/support/shell.h"

#include <stdio.h>
#include <stdlib.h>

static void assert_reply(Console *console, const char *line, const char *expected) {
    if (strcmp(type_line(console, line), expected) != 0)
        fail_msg("%s\ngave %.300s\nnot %s", line, buffer_text(&console->reply), expected);
}

static uint64_t used(Console *console) {
    return heap_used(engine_heap(console->engine));
}

static void transcripts_of_real_servers_hold(void **state) {
    shell_run(*state, "ziplab check \"$ROOT\"/tests/engine/transcripts/*.redis");
}

/* ---- Time ---- */

static void keys_expire_as_ticks_pass(void **state) {
    (void)state;
    Console console = console_open(REDIS_5_0, 0);
    type_line(&console, "SET soon v PX 250");
    type_line(&console, "SET late v EX 1000000");
    type_line(&console, "LAB TICK 2");
    assert_reply(&console, "PTTL soon", "(integer) 50");
    type_line(&console, "LAB TICK");
    assert_reply(&console, "DBSIZE", "(integer) 1");
    type_line(&console, "LAB TICK 9999996");
    assert_reply(&console, "PTTL late", "(integer) 100");
    assert_reply(&console, "OBJECT IDLETIME late", "(integer) 999999");
    type_line(&console, "LAB TICK 100000000000");
    assert_reply(&console, "DBSIZE", "(integer) 0");
    assert_reply(&console, "TIME", "1) \"10000999999\"\n2) \"900000\"");

    type_line(&console, "DEBUG SET-ACTIVE-EXPIRE 0");
    type_line(&console, "SET lazy v EX 1");
    type_line(&console, "LAB TICK 20");
    assert_reply(&console, "DBSIZE", "(integer) 1");
    assert_reply(&console, "KEYS *", "(empty array)");
    assert_reply(&console, "DBSIZE", "(integer) 1");
    assert_reply(&console, "GET lazy", "(nil)");
    assert_reply(&console, "LAB VERSION 3.0", "OK");
    type_line(&console, "DEBUG SET-ACTIVE-EXPIRE 0");
    type_line(&console, "SET lazy v EX 1");
    type_line(&console, "LAB TICK 20");
    assert_reply(&console, "KEYS *", "(empty array)");
    assert_reply(&console, "DBSIZE", "(integer) 0");
    console_close(&console);
}

static void a_tick_moves_a_hundred_chains(void **state) {
    (void)state;
    Console console = console_open(REDIS_5_0, 0);
    type_line(&console, "DEBUG POPULATE 1024");
    type_line(&console, "SET one more");
    assert_reply_has(&console, "LAB LAYOUT", "ht1 size=2048");
    char *before = checked_strdup(type_line(&console, "LAB LAYOUT"));

    type_line(&console, "LAB FORK ON");
    type_line(&console, "LAB TICK 5");
    type_line(&console, "LAB FORK OFF");
    type_line(&console, "CONFIG SET activerehashing no");
    type_line(&console, "LAB TICK 5");
    assert_reply(&console, "LAB LAYOUT", before);

    type_line(&console, "CONFIG SET activerehashing yes");
    type_line(&console, "LAB TICK");
    int chains[2] = {0};
    const char *layouts[2] = {before, type_line(&console, "LAB LAYOUT")};
    for (int i = 0; i < 2; i++)
        for (const char *at = layouts[i]; strncmp(at, "ht1", 3) != 0; at = strchr(at, '\n') + 1)
            chains[i] += *at == '[';
    assert_int_equal(chains[0] - chains[1], 100);

    type_line(&console, "DEL key:{0..1020}");
    type_line(&console, "LAB TICK 50");
    assert_reply_has(&console, "LAB LAYOUT", "rehashidx=-1\nht0 size=4 used=4");
    free(before);
    console_close(&console);
}

/* ---- Limits ---- */

static void a_command_past_the_limit_changes_nothing(void **state) {
    (void)state;
    static const char *const LINES[] = {
        "SET big \"x\"*1100000",
        "APPEND s \"x\"*400000",
        "SETRANGE s 900000 x",
        "SETBIT new 4294967295 1",
        "BITFIELD s SET u8 #900000 1",
        "DEBUG POPULATE 100000",
        "DEBUG POPULATE 9223372036854775807",
        "DEBUG POPULATE 3 p 500000",
        "MSET m{1..40000}",
        "SADD set m{1..30000}",
        "RPUSH list \"x\"*1100000",
    };
    for (Release release = REDIS_5_0; release < RELEASE_COUNT; release++) {
        Console console = console_open(release, 1 << 20);
        type_line(&console, "SET s \"x\"*300000");
        uint64_t before = used(&console);
        for (size_t i = 0; i < COUNT_OF(LINES); i++) {
            assert_reply_has(&console, LINES[i], "(error) OOM");
            assert_contains(buffer_text(&console.reply), "1 MiB");
            assert_int_equal(used(&console), before);
        }
        assert_reply(&console, "DEL s", "(integer) 1");
        console_close(&console);
    }
}

static void filling_up_never_passes_the_limit(void **state) {
    (void)state;
    static const char *const STARTS[] = {"SET k",      "SETEX k",   "HSET h f", "SADD s ",
                                         "ZADD z 1 m", "RPUSH l e", "APPEND a "};
    static const char *const ENDS[] = {" v", " 9 v", " v", "", "", "", ""};
    const uint64_t limit = 60000;
    for (size_t i = 0; i < COUNT_OF(STARTS) * RELEASE_COUNT; i++) {
        Console console = console_open((Release)(i % RELEASE_COUNT), limit);
        char line[64];
        int count = 0;
        do {
            snprintf(line, sizeof line, "%s%d%s", STARTS[i / RELEASE_COUNT], 1000000000 + count++,
                     ENDS[i / RELEASE_COUNT]);
            assert_in_range(used(&console), 0, limit);
        } while (strncmp(type_line(&console, line), "(error)", 7) != 0);
        assert_contains(buffer_text(&console.reply), "OOM");
        assert_in_range(count, 200, limit);
        console_close(&console);
    }
}

static void a_reply_past_the_limit_is_not_built(void **state) {
    (void)state;
    Console console = console_open(REDIS_5_0, 0);
    Buffer line = {0};
    buffer_add_text(&line, "MGET");
    for (int i = 0; i < 1000; i++)
        buffer_add_text(&line, " k");
    type_line(&console, "SET k \"x\"*1000000");
    assert_reply_has(&console, buffer_text(&line), "a reply is limited to 576 MiB");
    buffer_free(&line);
    console_close(&console);
}

static bool refuse_at_once(void *user, uint64_t done, uint64_t total) {
    *(uint64_t *)user = done < total ? done : 0;
    return false;
}

static void long_work_can_be_cancelled(void **state) {
    (void)state;
    Console console = console_open(REDIS_5_0, 0);
    uint64_t done = 0;
    engine_set_progress(console.engine, (Progress){refuse_at_once, &done});
    assert_reply(&console, "DEBUG POPULATE 100000", "(error) ERR cancelled");
    assert_in_range(done, 1, 2000);
    assert_reply(&console, "GET key:0", "\"value:0\"");
    type_line(&console, "FLUSHALL");
    assert_int_equal(used(&console), 0);
    console_close(&console);
}

/* ---- Transactions across clients ---- */

static void watch_sees_changes_and_only_those(void **state) {
    (void)state;
    static const struct {
        const char *line;
        bool changes;
    } CASES[] = {
        {"SADD k a", false},
        {"SREM k z", false},
        {"SCARD k", false},
        {"SET other 1", false},
        {"LPUSH k x", false},
        {"SADD k b", true},
        {"DEL k", true},
        {"EXPIRE k 5", true},
        {"FLUSHALL", true},
        {"RENAME k j", true},
        {"SWAPDB 0 1", true},
        {"LAB TICK 99", true},
        {"EVAL \"return redis.call('sadd','k','c')\" 0", true},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Console watcher = console_open(REDIS_7_0, 0);
        Console other = {watcher.engine, client_new(watcher.engine), {0}};
        type_line(&watcher, "SADD k a");
        type_line(&watcher, "EXPIRE k 9");
        type_line(&watcher, "WATCH k");
        type_line(&other, CASES[i].line);
        type_line(&watcher, "MULTI");
        type_line(&watcher, "PING");
        assert_reply(&watcher, "EXEC", CASES[i].changes ? "(nil)" : "1) PONG");
        console_close(&watcher);
        client_free(other.client);
        buffer_free(&other.reply);
    }
}

/* ---- Names ---- */

static void unknown_names_are_explained(void **state) {
    (void)state;
    Console console = console_open(REDIS_5_0, 0);
    assert_reply_has(&console, "HSETT h f v", "unknown command `HSETT`");
    assert_reply_has(&console, "HSETT h f v", "did you mean HSET?");
    assert_reply_has(&console, "undo", "the window's console");
    assert_reply_has(&console, "gte k", "did you mean GET?");
    assert_reply_has(&console, "ZRANGEBYSCOR z", "did you mean ZRANGEBYSCORE?");
    assert_reply_has(&console, "xadd s * a b", "XADD is a real Redis command");
    assert_reply_has(&console, "DEBUG sleep 1", "DEBUG SLEEP is a real Redis command");
    assert_reply(&console, "GETDEL k",
                 "(error) ERR unknown command `GETDEL`, with args beginning with: `k`, ");
    assert_reply_has(&console, "CONFIG SET list-compress-depth 1", "compression");
    assert_reply_has(&console, "CONFIG SET dir /", "Unsupported");
    console_close(&console);
}

static void the_lab_is_set_up_only_while_empty(void **state) {
    (void)state;
    Console console = console_open(REDIS_5_0, 0);
    type_line(&console, "CONFIG SET hash-max-ziplist-entries 3");
    type_line(&console, "SELECT 3");
    type_line(&console, "SET k v");
    type_line(&console, "SELECT 0");
    assert_reply_has(&console, "LAB VERSION 7.0", "no keys");
    assert_reply_has(&console, "LAB ALLOCATOR distro", "no keys");
    assert_reply_has(&console, "LAB SEED \"0\"*32", "no keys");
    type_line(&console, "SELECT 3");
    type_line(&console, "DEL k");
    assert_reply_has(&console, "LAB VERSION 4.0", "3.0, 5.0, 6.2 and 7.0");
    assert_reply(&console, "LAB VERSION 3.0", "OK");
    assert_int_equal(used(&console), 0);
    assert_reply_has(&console, "LAB SEED \"0\"*32", "8 hex digits");
    assert_reply_has(&console, "CONFIG GET hash-max-ziplist-entries", "512");
    console_close(&console);
}

/* ---- Any arguments ---- */

static void add_random_line(const CommandSpec *row, uint64_t *seed, Buffer *line) {
    static const char *const WORDS[] = {
        "s",
        "n",
        "l",
        "h",
        "set",
        "z",
        "none",
        "0",
        "1",
        "-1",
        "2",
        "100",
        "\"\"",
        "*",
        "x",
        "1.5",
        "9223372036854775807",
        "-9223372036854775808",
        "count",
        "match",
        "ex",
        "get",
        "by",
        "store",
        "limit",
        "db",
        "u8",
        "i64",
        "incrby",
        "\"y\"*70",
        "\"\\x00\"",
    };
    command_add_title(row->name, line);
    uint64_t count = (uint64_t)abs(row->arity) - 1 - command_is_child(row);
    for (count += row->arity < 0 ? random_below(seed, 5) : 0; count > 0; count--)
        buffer_printf(line, " %s",
                      WORDS[random_below(seed, random_below(seed, 2) ? 12 : COUNT_OF(WORDS))]);
}

static void every_command_answers_any_arguments_and_leaks_nothing(void **state) {
    (void)state;
    static const char *const DATA[] = {"SET s text",      "SET n 12345",    "RPUSH l 1 2 x",
                                       "HMSET h a 1 b 2", "SADD set 1 2 3", "ZADD z 1 a 2 b",
                                       "EXPIRE s 100"};
    uint64_t seed = 1;
    Buffer line = {0};
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Console console = console_open(release, 1 << 20);
        CommandWalk walk = {0};
        for (const CommandSpec *row; (row = commands_next(&walk, release)) != NULL;) {
            for (int round = 0; round < 40; round++) {
                for (size_t i = 0; i < COUNT_OF(DATA) && round % 8 == 0; i++)
                    type_line(&console, DATA[i]);
                buffer_cut(&line, 0);
                add_random_line(row, &seed, &line);
                type_line(&console, buffer_text(&line));
                client_reset(console.client, 0);
            }
            assert_reply(&console, "FLUSHALL", "OK");
            assert_int_equal(used(&console), 0);
        }
        console_close(&console);
    }
    buffer_free(&line);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(transcripts_of_real_servers_hold, shell_set_up,
                                        shell_tear_down),
        cmocka_unit_test(keys_expire_as_ticks_pass),
        cmocka_unit_test(a_tick_moves_a_hundred_chains),
        cmocka_unit_test(a_command_past_the_limit_changes_nothing),
        cmocka_unit_test(filling_up_never_passes_the_limit),
        cmocka_unit_test(a_reply_past_the_limit_is_not_built),
        cmocka_unit_test(long_work_can_be_cancelled),
        cmocka_unit_test(watch_sees_changes_and_only_those),
        cmocka_unit_test(unknown_names_are_explained),
        cmocka_unit_test(the_lab_is_set_up_only_while_empty),
        cmocka_unit_test(every_command_answers_any_arguments_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
