/* The corners of the list commands, where the versions differ or the recordings do not reach. */
#include "tests/support/test.h"

#include "lab/engine/engine.h"

#include <string.h>

typedef struct {
    Release since, until;
    const char *line, *reply;
} Exchange;

#define ALL REDIS_3_0, REDIS_7_0
#define ONLY(release) release, release
#define SINCE(release) release, REDIS_7_0
#define BEFORE_6_2 REDIS_3_0, REDIS_5_0
#define WRONG_TYPE "(error) WRONGTYPE Operation against a key holding the wrong kind of value"
#define SYNTAX "(error) ERR syntax error"

static void play(const Exchange *script, size_t count) {
    for (Release release = REDIS_3_0; release < RELEASE_COUNT; release++) {
        Engine *engine = engine_new(
            (EngineOptions){.traits = traits_of(release), .max_memory = DEFAULT_MAX_MEMORY});
        Client *client = client_new(engine);
        Buffer reply = {0};
        for (const Exchange *turn = script; turn < script + count; turn++) {
            if (release < turn->since || release > turn->until)
                continue;
            buffer_cut(&reply, 0);
            engine_run_line(engine, client, bytes_of(turn->line), &reply);
            if (strcmp(buffer_text(&reply), turn->reply) != 0)
                fail_msg("%s: %s gave %s", traits_of(release)->name, turn->line,
                         buffer_text(&reply));
        }
        buffer_free(&reply);
        client_free(client);
        engine_free(engine);
    }
}

static void indexes_at_the_extremes(void **state) {
    (void)state;
    static const Exchange SCRIPT[] = {
        {ALL, "LINDEX l x", "(nil)"},
        {ALL, "LSET l x v", "(error) ERR no such key"},
        {ALL, "RPUSH l a b c", "(integer) 3"},
        {ALL, "LINDEX l x", "(error) ERR value is not an integer or out of range"},
        {ALL, "LINDEX l -3", "\"a\""},
        {SINCE(REDIS_5_0), "LINDEX l -9223372036854775808", "(nil)"},
        {ONLY(REDIS_3_0), "LINDEX l 4294967297", "\"b\""},
        {ALL, "LSET l 3 v", "(error) ERR index out of range"},
        {ALL, "LRANGE l -9223372036854775808 0", "1) \"a\""},
        {ALL, "LRANGE l 2 9223372036854775807", "1) \"c\""},
        {ALL, "LRANGE l -100 -4", "(empty array)"},
        {ALL, "LREM l -9223372036854775808 b", "(integer) 1"},
        {ALL, "LTRIM l 2 5", "OK"},
        {ALL, "EXISTS l", "(integer) 0"},
    };
    play(SCRIPT, COUNT_OF(SCRIPT));
}

static void popping_several(void **state) {
    (void)state;
    static const Exchange SCRIPT[] = {
        {ALL, "RPUSH l a b c d e", "(integer) 5"},
        {BEFORE_6_2, "LPOP l 2", "(error) ERR wrong number of arguments for 'lpop' command"},
        {SINCE(REDIS_6_2), "LPOP l 0", "(empty array)"},
        {SINCE(REDIS_6_2), "LPOP l -1", "(error) ERR value is out of range, must be positive"},
        {SINCE(REDIS_6_2), "RPOP l 2", "1) \"e\"\n2) \"d\""},
        {ONLY(REDIS_7_0), "LMPOP 0 l LEFT", "(error) ERR numkeys should be greater than 0"},
        {ONLY(REDIS_7_0), "LMPOP 9223372036854775807 l LEFT", SYNTAX},
        {ONLY(REDIS_7_0), "LMPOP 1 l LEFT COUNT 1 COUNT 1", SYNTAX},
        {ONLY(REDIS_7_0), "LMPOP 2 none l LEFT COUNT 2", "1) \"l\"\n2) 1) \"a\"\n   2) \"b\""},
        {ONLY(REDIS_7_0), "LPOP l 9", "1) \"c\""},
        {ONLY(REDIS_7_0), "EXISTS l", "(integer) 0"},
    };
    play(SCRIPT, COUNT_OF(SCRIPT));
}

static void positions(void **state) {
    (void)state;
    static const Exchange SCRIPT[] = {
        {SINCE(REDIS_6_2), "RPUSH l a b a a b a", "(integer) 6"},
        {SINCE(REDIS_6_2), "LPOS l a RANK 2", "(integer) 2"},
        {SINCE(REDIS_6_2), "LPOS l a RANK -2 COUNT 2", "1) (integer) 3\n2) (integer) 2"},
        {SINCE(REDIS_6_2), "LPOS l a COUNT 0 MAXLEN 3", "1) (integer) 0\n2) (integer) 2"},
        {SINCE(REDIS_6_2), "LPOS l b RANK -1 MAXLEN 1", "(nil)"},
        {SINCE(REDIS_6_2), "LPOS none a COUNT 1", "(empty array)"},
        {SINCE(REDIS_6_2), "LPOS l a COUNT x", "(error) ERR COUNT can't be negative"},
        {SINCE(REDIS_6_2), "LPOS l a RANK", SYNTAX},
    };
    play(SCRIPT, COUNT_OF(SCRIPT));
}

static void moving_and_not_waiting(void **state) {
    (void)state;
    static const Exchange SCRIPT[] = {
        {ALL, "SET s v", "OK"},
        {ALL, "RPUSH l \"x\"*70", "(integer) 1"},
        {ALL, "LSET l 0 only", "OK"},
        {ALL, "RPOPLPUSH l s", WRONG_TYPE},
        {ALL, "RPOPLPUSH l l", "\"only\""},
        {ALL, "BRPOPLPUSH l m 0", "\"only\""},
        {ALL, "EXISTS l", "(integer) 0"},
        {ALL, "BRPOPLPUSH l m 0", "(nil)"},
        {ALL, "BLPOP l s m 0", WRONG_TYPE},
        {ALL, "BLPOP m -1", "(error) ERR timeout is negative"},
        {BEFORE_6_2, "BLPOP l 0.5", "(error) ERR timeout is not an integer or out of range"},
        {SINCE(REDIS_6_2), "BLPOP l 0.5", "(nil)"},
        {ALL, "BRPOP l m 0", "1) \"m\"\n2) \"only\""},
    };
    play(SCRIPT, COUNT_OF(SCRIPT));
}

static void conversion_to_a_linked_list(void **state) {
    (void)state;
    static const Exchange SCRIPT[] = {
        {ONLY(REDIS_3_0), "RPUSH a n{1..512}", "(integer) 512"},
        {ONLY(REDIS_3_0), "OBJECT ENCODING a", "\"ziplist\""},
        {ONLY(REDIS_3_0), "LINSERT a BEFORE n9 x", "(integer) 513"},
        {ONLY(REDIS_3_0), "LTRIM a 0 0", "OK"},
        {ONLY(REDIS_3_0), "OBJECT ENCODING a", "\"linkedlist\""},
        {ONLY(REDIS_3_0), "CONFIG SET list-max-ziplist-value 3", "OK"},
        {ONLY(REDIS_3_0), "RPUSH b abc 123456", "(integer) 2"},
        {ONLY(REDIS_3_0), "OBJECT ENCODING b", "\"ziplist\""},
        {ONLY(REDIS_3_0), "LINSERT b AFTER none abcd", "(integer) -1"},
        {ONLY(REDIS_3_0), "OBJECT ENCODING b", "\"linkedlist\""},
    };
    play(SCRIPT, COUNT_OF(SCRIPT));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(indexes_at_the_extremes),
        cmocka_unit_test(popping_several),
        cmocka_unit_test(positions),
        cmocka_unit_test(moving_and_not_waiting),
        cmocka_unit_test(conversion_to_a_linked_list),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
