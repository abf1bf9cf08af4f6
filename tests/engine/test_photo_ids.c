/* A million photo ids cost what they cost in real Redis, to the byte. They are loaded into the
 * optimised program, since the sanitizers would take minutes. PHOTO_IDS_ALL=1 runs every row. */
#include "tests/support/shell.h"
#include "tests/support/test.h"

#include <stdlib.h>

typedef struct {
    const char *version, *set_up, *form;
    long long bytes;
    bool is_always_run;
} Row;

/* Each awk statement prints the command for id `i`, from 0 to 999,999. */
#define STRINGS "printf \"SET 1101%06d 3302%06d\\n\", i, i"
#define HASHES "printf \"HSET 1101%03d %03d 3302%06d\\n\", i / 1000, i % 1000, i"
#define SORTED_SETS "printf \"ZADD 1101%03d 3302%06d %03d\\n\", i / 1000, i, i % 1000"
#define RAISED "CONFIG SET hash-max-ziplist-entries 1000"

static const Row ROWS[] = {
    {"3.0", "PING", STRINGS, 120388608, false},
    {"5.0", "PING", STRINGS, 64388608, true},
    {"6.2", "PING", STRINGS, 64388608, false},
    {"7.0", "PING", STRINGS, 64388608, false},
    {"7.0", "LAB ALLOCATOR distro", STRINGS, 72388608, false},
    {"3.0", RAISED, HASHES, 16456192, false},
    {"5.0", RAISED, HASHES, 14400192, true},
    {"6.2", RAISED, HASHES, 14400192, false},
    {"7.0", RAISED, HASHES, 14400192, false},
    {"3.0", "PING", HASHES, 75144192, false},
    {"5.0", "PING", HASHES, 56352192, true},
    {"6.2", "PING", HASHES, 56352192, false},
    {"7.0", "PING", HASHES, 56312192, false},
    {"5.0", "CONFIG SET zset-max-ziplist-entries 1000", SORTED_SETS, 14400192, false},
};

static void the_totals_are_those_of_real_redis(void **state) {
    bool runs_all = getenv("PHOTO_IDS_ALL") != NULL;
    for (const Row *row = ROWS; row < ROWS + COUNT_OF(ROWS); row++) {
        if (!row->is_always_run && !runs_all)
            continue;
        const char *total = shell_run(*state,
                                      "awk 'BEGIN { print \"%s\"; for (i = 0; i < 1000000; i++) %s;"
                                      " print \"LAB MEMORY\" }' | \"$ROOT\"/build/ziplab run "
                                      "--redis %s - | tail -n 1 | tr -dc 0-9",
                                      row->set_up, row->form, row->version);
        assert_int_equal(strtoll(total, NULL, 10), row->bytes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(the_totals_are_those_of_real_redis, shell_set_up,
                                        shell_tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
