/* What no reply shows: the layouts, allocations and reallocs that were observed in real servers. */
#include "structures/support/checked.h"
#include "structures/traits.h"
#include "tests/support/shell.h"
#include "tests/support/test.h"

#include <stdlib.h>

static void layouts_and_memory_are_those_of_real_servers(void **state) {
    for (Release release = 0; release < RELEASE_COUNT; release++)
        shell_run(*state, "ziplab check \"$ROOT\"/tests/state/transcripts/%s.redis",
                  traits_of(release)->name);
}

/* The calls of realloc in each version's ziplist.c, listpack.c and intset.c. */
static const struct {
    const char *before, *command;
    long reallocs[RELEASE_COUNT];
} COUNTED[] = {
    {"RPUSH l \"a\"*250 \"a\"*250 \"a\"*250 \"a\"*250", "LPUSH l \"b\"*300", {4, 4, 2, 1}},
    {"RPUSH l a b c", "LSET l 1 x", {2, 2, 0, 0}},
    {"RPUSH l \"a\"*5000 \"b\"*5000", "LTRIM l 0 0", {1, 1, 1, 1}},
    {"RPUSH l \"a\"*5000 \"b\"*5000", "LTRIM l 1 1", {1, 0, 0, 0}},
    {"HMSET h a 1 b 2", "HDEL h a", {2, 2, 2, 1}},
    {"ZADD z 1 a 2 b", "ZADD z 3 a", {4, 4, 4, 2}},
    {"SADD s 1 2 3", "SADD s 70000", {1, 1, 1, 1}},
};

static long traced_reallocs(Shell *shell, Release release, const char *before,
                            const char *command) {
    return strtol(shell_run(shell,
                            "printf '%%s\\n' 'CONFIG SET list-max-ziplist-value 9000' '%s' '%s' |"
                            "ziplab trace --redis %s - | awk '/\"event\":\"command\"/ {n = 0}"
                            "/\"event\":\"realloc\"/ && !/in_slack/ {n++} END {print n}'",
                            before, command, traits_of(release)->name),
                  NULL, 10);
}

static void a_trace_has_as_many_reallocs_as_redis(void **state) {
    for (size_t i = 0; i < COUNT_OF(COUNTED); i++) {
        for (Release release = 0; release < RELEASE_COUNT; release++) {
            long traced = traced_reallocs(*state, release, COUNTED[i].before, COUNTED[i].command);
            if (traced != COUNTED[i].reallocs[release])
                fail_msg("%s on %s: %ld reallocs", COUNTED[i].command, traits_of(release)->name,
                         traced);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layouts_and_memory_are_those_of_real_servers),
        cmocka_unit_test(a_trace_has_as_many_reallocs_as_redis),
    };
    return cmocka_run_group_tests(tests, shell_set_up, shell_tear_down);
}
