/* Transcripts of real servers; and what they cannot show: steps, chance, and the lab's limits. */
#include "tests/collections/console.h"
#include "tests/support/shell.h"

#include <stdio.h>
#include <stdlib.h>

static void transcripts_of_real_servers_hold(void **state) {
    for (Release release = 0; release < RELEASE_COUNT; release++)
        shell_run(*state, "ziplab check \"$ROOT\"/tests/collections/transcripts/%s.redis",
                  traits_of(release)->name);
}

/* ---- Conversions ---- */

typedef struct {
    Buffer told;
    int64_t before, after;
} Story;

static void note_conversion(void *user, const Event *event) {
    static const char PREFIX[] = "convert.";
    Story *story = user;
    if (event->type != EVENT_STEP || strncmp(event->name, PREFIX, strlen(PREFIX)) != 0)
        return;
    buffer_printf(&story->told, " %s%s", event->name + strlen(PREFIX), event->companion ? "+" : "");
    for (size_t i = 0; i < event->args.count; i++) {
        Arg arg = event->args.items[i];
        if (strcmp(arg.name, "setting") == 0 || strcmp(arg.name, "key") == 0)
            buffer_printf(&story->told, "(%.*s)", (int)arg.text.length, arg.text.data);
        else if (strcmp(arg.name, "before") == 0)
            story->before = arg.number;
        else if (strcmp(arg.name, "after") == 0)
            story->after = arg.number;
    }
}

/* A plus marks the steps that show the old structure beside the new. */
static void conversions_name_the_limit_and_every_element(void **state) {
    (void)state;
    static const struct {
        Release release;
        const char *fill, *cross, *told;
    } CASES[] = {
        {REDIS_5_0, "HSET k a 1 b 2", "HSET k c 3",
         " too_many_fields(hash-max-ziplist-entries) empty_dict+ field+(a) field+(b) field+(c) "
         "done"},
        {REDIS_7_0, "HSET k a 1", "HSET k b \"v\"*65",
         " too_long(hash-max-listpack-value) presized_dict+ field+(a) done"},
        {REDIS_6_2, "SADD k 2 1", "SADD k x",
         " not_integer(set-max-intset-entries) presized_dict+ integer+(1) integer+(2) done"},
        {REDIS_3_0, "ZADD k 1 a 3 c", "ZADD k 2 b",
         " too_many_members(zset-max-ziplist-entries) empty_skiplist+ member+(a) member+(b) "
         "member+(c) done"},
        {REDIS_5_0, "ZADD k 1 a 3 c", "ZADD k 2 b",
         " too_many_members(zset-max-ziplist-entries) empty_skiplist+ member+(a) member+(c) done"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Console console = console_open(CASES[i].release, DEFAULT_MAX_MEMORY);
        type_line(&console, "CONFIG SET hash-max-ziplist-entries 2");
        type_line(&console, "CONFIG SET zset-max-ziplist-entries 2");
        type_line(&console, CASES[i].fill);
        Story story = {0};
        heap_listen(engine_heap(console.engine), (Listener){note_conversion, &story});
        type_line(&console, CASES[i].cross);
        assert_string_equal(buffer_text(&story.told), CASES[i].told);
        assert_true(story.before > 0 && story.after > 2 * story.before);
        console_close(&console);
        buffer_free(&story.told);
    }
}

/* ---- Chance ---- */

enum { MEMBERS = 30 };

/* Counts the members 0 to 29 in a reply, and returns how many it has. */
static int tally(const char *reply, int counts[MEMBERS]) {
    int total = 0;
    for (const char *quote = strchr(reply, '"'); quote != NULL; total++) {
        char *end = NULL;
        long member = strtol(quote + 1, &end, 10);
        assert_in_range(member, 0, MEMBERS - 1);
        counts[member]++;
        quote = strchr(end + 1, '"');
    }
    return total;
}

static Console console_with_members(Release release, bool large) {
    Console console = console_open(release, DEFAULT_MAX_MEMORY);
    if (large) {
        type_line(&console, "CONFIG SET hash-max-ziplist-entries 0");
        type_line(&console, "CONFIG SET zset-max-ziplist-entries 0");
        type_line(&console, "CONFIG SET set-max-intset-entries 0");
    }
    type_line(&console, "EVAL \"for i = 0, 29 do redis.call('SADD', 's', i) "
                        "redis.call('HSET', 'h', i, 'v') redis.call('ZADD', 'z', 1, i) end\" 0");
    return console;
}

static void assert_picks(Console *console, const char *command, int count) {
    char line[64];
    snprintf(line, sizeof line, "%s %d", command, count);
    int ever[MEMBERS] = {0};
    for (int picked = 0; picked < 30 * MEMBERS;) {
        int now[MEMBERS] = {0};
        int total = tally(type_line(console, line), now);
        assert_int_equal(total, count > MEMBERS ? MEMBERS : abs(count));
        for (int i = 0; i < MEMBERS; i++) {
            assert_true(count < 0 || now[i] <= 1);
            ever[i] += now[i];
        }
        picked += total;
    }
    for (int i = 0; i < MEMBERS; i++)
        assert_true(ever[i] > 0);
}

static void random_picks_are_distinct_and_reach_every_member(void **state) {
    (void)state;
    static const int COUNTS[] = {1, 5, 20, 40, -40};
    for (int i = 0; i < 2 * RELEASE_COUNT; i++) {
        Release release = (Release)(i / 2);
        Console console = console_with_members(release, i % 2);
        for (size_t j = 0; j < COUNT_OF(COUNTS); j++) {
            assert_picks(&console, "SRANDMEMBER s", COUNTS[j]);
            if (release >= REDIS_6_2) {
                assert_picks(&console, "HRANDFIELD h", COUNTS[j]);
                assert_picks(&console, "ZRANDMEMBER z", COUNTS[j]);
            }
        }
        assert_reply_has(&console, "SRANDMEMBER s -9223372036854775807", "(error)");
        console_close(&console);
    }
}

static void pops_give_every_member_once(void **state) {
    (void)state;
    for (int large = 0; large < 2; large++) {
        Console console = console_with_members(REDIS_5_0, large);
        type_line(&console, "CONFIG SET set-max-intset-entries 512");
        int counts[MEMBERS] = {0};
        assert_int_equal(tally(type_line(&console, "SPOP s"), counts), 1);
        assert_int_equal(tally(type_line(&console, "SPOP s 5"), counts), 5);
        assert_reply_has(&console, "OBJECT ENCODING s", large ? "hashtable" : "intset");
        assert_int_equal(tally(type_line(&console, "SPOP s 20"), counts), 20);
        assert_reply_has(&console, "OBJECT ENCODING s", "intset");
        assert_int_equal(tally(type_line(&console, "SPOP s 9"), counts), 4);
        for (int i = 0; i < MEMBERS; i++)
            assert_int_equal(counts[i], 1);
        assert_string_equal(type_line(&console, "EXISTS s"), "(integer) 0");
        console_close(&console);
    }
}

/* ---- Memory ---- */

static void a_store_past_the_limit_changes_nothing(void **state) {
    (void)state;
    static const char *const STORES[] = {"SUNIONSTORE kept s", "SINTERSTORE kept s s",
                                         "ZUNIONSTORE kept 1 s", "ZDIFFSTORE kept 2 s none"};
    Console console = console_open(REDIS_7_0, 400000);
    type_line(&console, "SET kept value");
    for (int i = 0; i < 50; i++) {
        char line[64];
        snprintf(line, sizeof line, "SADD s a%d:{1..100}", i);
        assert_string_equal(type_line(&console, line), "(integer) 100");
    }
    uint64_t used = heap_used(engine_heap(console.engine));
    for (size_t i = 0; i < COUNT_OF(STORES); i++) {
        assert_reply_has(&console, STORES[i], "OOM");
        assert_int_equal(heap_used(engine_heap(console.engine)), used);
    }
    assert_string_equal(type_line(&console, "GET kept"), "\"value\"");
    assert_reply_has(&console, "SUNION s s", "5000) ");
    console_close(&console);
}

static void a_conversion_past_the_limit_is_refused(void **state) {
    (void)state;
    Console console = console_open(REDIS_5_0, 12000);
    for (int i = 1; i <= 120; i++) {
        char line[128];
        snprintf(line, sizeof line,
                 "EVAL \"redis.call('SADD', 's', %d) redis.call('HSET', 'h', %d, 1)\" 0", i, i);
        assert_string_equal(type_line(&console, line), "(nil)");
        snprintf(line, sizeof line, "ZADD z 1 %d", i);
        assert_string_equal(type_line(&console, line), "(integer) 1");
    }
    type_line(&console, "SADD other x");
    uint64_t used = heap_used(engine_heap(console.engine));
    assert_reply_has(&console, "SADD s x", "OOM");
    assert_reply_has(&console, "SMOVE other s x", "OOM");
    assert_reply_has(&console, "HSET h f \"v\"*65", "OOM");
    assert_reply_has(&console, "ZADD z 1 \"m\"*65", "OOM");
    assert_int_equal(heap_used(engine_heap(console.engine)), used);
    console_close(&console);
}

/* In 3.0 the results share their members with the sources, so this checks the reference counts. */
static void everything_is_freed(void **state) {
    (void)state;
    static const char *const LINES[] = {"SADD s m{1..200} 20000 7",
                                        "ZUNIONSTORE z 1 s",
                                        "SUNIONSTORE t s",
                                        "ZINTERSTORE y 2 z t",
                                        "DEL s",
                                        "ZINCRBY z 5 m1",
                                        "ZREM z m2 20000",
                                        "ZREMRANGEBYRANK y 0 150",
                                        "ZUNIONSTORE y 1 y",
                                        "HMSET h f{1..1100}",
                                        "HSET h f1 30000",
                                        "HDEL h f3",
                                        "SDIFFSTORE t t t"};
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Console console = console_open(release, DEFAULT_MAX_MEMORY);
        for (size_t i = 0; i < COUNT_OF(LINES); i++)
            assert_null(strstr(type_line(&console, LINES[i]), "error"));
        type_line(&console, "FLUSHALL");
        assert_int_equal(heap_used(engine_heap(console.engine)), 0);
        console_close(&console);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(transcripts_of_real_servers_hold, shell_set_up,
                                        shell_tear_down),
        cmocka_unit_test(conversions_name_the_limit_and_every_element),
        cmocka_unit_test(random_picks_are_distinct_and_reach_every_member),
        cmocka_unit_test(pops_give_every_member_once),
        cmocka_unit_test(a_store_past_the_limit_changes_nothing),
        cmocka_unit_test(a_conversion_past_the_limit_is_refused),
        cmocka_unit_test(everything_is_freed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
