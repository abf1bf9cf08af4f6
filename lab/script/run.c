#include "lab/script/run.h"

#include "lab/engine/reply.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <time.h>

enum {
    HOOK_PERIOD = 100,
    BYTES_PER_INSTRUCTION = 64,
    /* One instruction can compare two huge strings, and no count shows that. */
    MOST_SECONDS = 30,
    /* Below this size no instruction is slow enough for the clock to be read at every hook. */
    SMALL_BYTES = 256 << 10,
    SMALL_CLOCK_PERIOD = 1 << 16
};

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

ScriptRun *run_of(lua_State *lua) {
    void *run = NULL;
    lua_getallocf(lua, &run);
    return run;
}

void run_seed_random(ScriptRun *run, uint32_t seed) {
    run->random[0] = 0x330e;
    run->random[1] = (unsigned short)seed;
    run->random[2] = (unsigned short)(seed >> 16);
}

/* ---- Stopping ---- */

/* A call whose error reply stops the run. */
static Call stopper_of(ScriptRun *run) {
    Call stopper = run->call;
    stopper.reply = &run->stop;
    return stopper;
}

static void stop_at_limit(ScriptRun *run, uint64_t limit, const char *unit) {
    Call stopper = stopper_of(run);
    if (!run_is_stopped(run))
        reply_error(&stopper, "ERR the script was stopped at ziplab's limit of %u %s",
                    (unsigned)limit, unit);
}

static bool has_room(ScriptRun *run, uint64_t bytes) {
    if (bytes <= SCRIPT_MOST_BYTES - run->bytes)
        return true;
    stop_at_limit(run, SCRIPT_MOST_BYTES >> 20, "MiB of memory");
    return false;
}

static void on_count(lua_State *lua, lua_Debug *where);

void run_charge(lua_State *lua, uint64_t instructions) {
    ScriptRun *run = run_of(lua);
    run->instructions += instructions;
    if (run->instructions > SCRIPT_MOST_INSTRUCTIONS)
        stop_at_limit(run, SCRIPT_MOST_INSTRUCTIONS / 1000000, "million Lua instructions");
    if (!run_is_stopped(run))
        return;
    lua_sethook(lua, on_count, LUA_MASKCOUNT, 1);
    lua_pushnil(lua);
    lua_error(lua);
}

void run_charge_bytes(lua_State *lua, uint64_t bytes) {
    run_charge(lua, bytes / BYTES_PER_INSTRUCTION);
}

/* Lua lets garbage grow as large as the live data, which would halve the limit. */
static void collect_garbage(lua_State *lua, ScriptRun *run) {
    run_charge_bytes(lua, run->bytes);
    lua_gc(lua, LUA_GCCOLLECT, 0);
    run->collect_at = (run->bytes + SCRIPT_MOST_BYTES) / 2;
}

void run_expect_bytes(lua_State *lua, uint64_t bytes) {
    ScriptRun *run = run_of(lua);
    if (bytes > SCRIPT_MOST_BYTES - run->bytes)
        collect_garbage(lua, run);
    has_room(run, bytes);
    run_charge(lua, 0);
}

/* ---- Watching ---- */

static void *allocate(void *user, void *block, size_t old_size, size_t size) {
    ScriptRun *run = user;
    if (size > old_size) {
        if (!has_room(run, size - old_size))
            return NULL;
        run->instructions += (size - old_size) / BYTES_PER_INSTRUCTION;
        /* Nothing may be collected from in here, so the next instruction does it. */
        if (run->bytes - old_size + size > run->collect_at)
            lua_sethook(run->lua, on_count, LUA_MASKCOUNT, 1);
    }
    run->bytes = run->bytes - old_size + size;
    if (size > 0)
        return checked_realloc(block, size);
    free(block);
    return NULL;
}

static void check_clock(ScriptRun *run) {
    if (run->bytes < SMALL_BYTES && run->instructions % SMALL_CLOCK_PERIOD >= HOOK_PERIOD)
        return;
    /* The wall clock is the quicker to read, but a busy machine must not stop a script. */
    if (seconds_on(CLOCK_MONOTONIC) - run->started > MOST_SECONDS &&
        seconds_on(CLOCK_THREAD_CPUTIME_ID) - run->started_cpu > MOST_SECONDS)
        stop_at_limit(run, MOST_SECONDS, "seconds of processor time");
}

static void on_count(lua_State *lua, lua_Debug *where) {
    (void)where;
    ScriptRun *run = run_of(lua);
    Call stopper = stopper_of(run);
    if (!run_is_stopped(run) && call_continues(&stopper, run->instructions, 0))
        check_clock(run);
    run_charge(lua, (uint64_t)lua_gethookcount(lua));
    lua_sethook(lua, on_count, LUA_MASKCOUNT, HOOK_PERIOD);
    if (run->bytes > run->collect_at)
        collect_garbage(lua, run);
}

void run_open(ScriptRun *run, const Call *call) {
    *run = (ScriptRun){.call = *call,
                       .collect_at = SCRIPT_MOST_BYTES / 2,
                       .started = seconds_on(CLOCK_MONOTONIC),
                       .started_cpu = seconds_on(CLOCK_THREAD_CPUTIME_ID)};
    run->lua = lua_newstate(allocate, run);
    /* A coroutine inherits the hook. */
    lua_sethook(run->lua, on_count, LUA_MASKCOUNT, HOOK_PERIOD);
}

void run_close(ScriptRun *run) {
    lua_close(run->lua);
    buffer_free(&run->stop);
    buffer_free(&run->argv);
    buffer_free(&run->numbers);
    buffer_free(&run->reply);
}
