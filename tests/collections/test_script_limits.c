/* What a script cannot do. What it can is in the transcripts beside this file. */
#include "tests/collections/console.h"

/* Spends 199 of the 200 million instructions at once: source is charged by its length, even if its
 * first byte is an error. */
#define NEARLY_SPENT "local junk = (')'):rep(1e5) for i = 1, 1990 do loadstring(junk) end "

static void assert_script_gives(Console *console, const char *script, const char *part) {
    Buffer line = {0};
    buffer_printf(&line, "EVAL \"%s\" 0", script);
    assert_reply_has(console, buffer_text(&line), part);
    buffer_free(&line);
}

static void instructions_are_limited_however_they_are_spent(void **state) {
    (void)state;
    static const char *const ENDLESS[] = {
        NEARLY_SPENT "while true do end",
        NEARLY_SPENT "while true do pcall(function() while true do end end) end",
        NEARLY_SPENT "local function spin() while true do end end xpcall(spin, spin) return 1",
        NEARLY_SPENT "xpcall(error, function() while true do end end) return 1",
        NEARLY_SPENT "coroutine.resume(coroutine.create(function() while true do end end)) "
                     "redis.call('SET', 'after', 1)",
        NEARLY_SPENT "return pcall(string.find, ('a'):rep(40), ('a*'):rep(40) .. 'b')",
        NEARLY_SPENT "return ('a'):rep(1e5):find(('a'):rep(5e4) .. 'b', 1, true)",
        NEARLY_SPENT "return ('('):rep(1e5):gsub('%b()', '')",
        NEARLY_SPENT "local t = {} for i = 1, 1e5 do t[i] = -i end table.sort(t)",
        NEARLY_SPENT "return load(math.random)",
        "table.insert({}, -2e9, 1)",
    };
    Console console = console_open(REDIS_7_0, DEFAULT_MAX_MEMORY);
    assert_script_gives(&console, NEARLY_SPENT "for i = 1, 1e5 do end return 'within'", "within");
    for (size_t i = 0; i < COUNT_OF(ENDLESS); i++)
        assert_script_gives(&console, ENDLESS[i], "limit of 200 million Lua instructions");
    assert_string_equal(type_line(&console, "EXISTS after"), "(integer) 0");
    console_close(&console);
}

static void memory_is_limited_and_earlier_writes_stay(void **state) {
    (void)state;
    static const char *const GREEDY[] = {
        "redis.call('SET', 'before', 1) pcall(string.rep, 'x', 1e12) redis.call('SET', 'after', 1)",
        "local s = ('x'):rep(1e6) pcall(function() while true do s = s .. s .. s end end) return 1",
        "local t = {1} for i = 1, 90 do t = {t, t} end return t",
    };
    Console console = console_open(REDIS_5_0, DEFAULT_MAX_MEMORY);
    for (size_t i = 0; i < COUNT_OF(GREEDY); i++)
        assert_script_gives(&console, GREEDY[i], "limit of 256 MiB");
    assert_string_equal(type_line(&console, "KEYS *"), "1) \"before\"");
    assert_script_gives(
        &console,
        "local s = ('xyz'):rep(1e7) for i = 1, 12 do local garbage = s .. i end return #s",
        "(integer) 30000000");
    assert_script_gives(&console, "return ('abc'):rep(5)", "\"abcabcabcabcabc\"");
    assert_script_gives(&console, "return #(''):rep(2e9)", "(integer) 0");
    assert_script_gives(&console, "local t = {} t[1] = t return t", "stack limit");
    assert_script_gives(&console, "return ('a'):rep(9e3):find(('a?'):rep(9e3))", "too complex");
    assert_script_gives(&console,
                        "local s, t = ('x'):rep(1e6), {} for i = 1, 70 do t[i] = s end "
                        "return redis.call('RPUSH', unpack(t))",
                        "limit of 64 MiB");
    console_close(&console);
}

static void there_is_no_way_out(void **state) {
    (void)state;
    for (Release release = 0; release < RELEASE_COUNT; release++) {
        Console console = console_open(release, DEFAULT_MAX_MEMORY);
        assert_script_gives(&console,
                            "for name in ('io os debug package require module dofile loadfile "
                            "newproxy'):gmatch('%S+') do if rawget(_G, name) then return name end "
                            "end return string.dump or 'none'",
                            "none");
        assert_script_gives(&console, "return {select(2, loadstring('\\x1bLuaQ'))}",
                            "unexpected symbol");
        assert_script_gives(&console, "\\x1bLuaQ", "unexpected symbol");
        assert_script_gives(&console, "return cjson.encode({})", "but ziplab does not");
        assert_script_gives(&console, "rawset(_G, 'kept', 1) return kept", "(integer) 1");
        assert_script_gives(&console, "return kept", "global variable 'kept'");
        console_close(&console);
    }
}

static void no_address_shows(void **state) {
    (void)state;
    Console console = console_open(REDIS_5_0, DEFAULT_MAX_MEMORY);
    assert_script_gives(&console,
                        "local t = {} return tostring(t) .. tostring(print) .. tostring(t)",
                        "table: 0x00000001function: 0x00000002table: 0x00000001");
    console_close(&console);
}

static bool cancel(void *user, uint64_t done, uint64_t total) {
    (void)user;
    (void)done;
    (void)total;
    return false;
}

static void a_cancelled_script_ends(void **state) {
    (void)state;
    Console console = console_open(REDIS_5_0, DEFAULT_MAX_MEMORY);
    engine_set_progress(console.engine, (Progress){cancel, NULL});
    assert_script_gives(&console, "while true do pcall(function() while true do end end) end",
                        "cancel");
    console_close(&console);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(instructions_are_limited_however_they_are_spent),
        cmocka_unit_test(memory_is_limited_and_earlier_writes_stay),
        cmocka_unit_test(there_is_no_way_out),
        cmocka_unit_test(no_address_shows),
        cmocka_unit_test(a_cancelled_script_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
