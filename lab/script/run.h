/* One run of one script: a Lua state of its own, and the limits that it is held to.
 *
 * Lua counts its own instructions. Work that it does not count, in a library call or in copying
 * memory, is charged to the same total. A run that is stopped stays stopped: every further
 * instruction raises the error again, so catching it gains nothing. */
#pragma once

#include "lab/engine/call.h"

#include <lauxlib.h>
#include <lua.h>

#define SCRIPT_MOST_INSTRUCTIONS ((uint64_t)200 * 1000 * 1000)
#define SCRIPT_MOST_BYTES ((uint64_t)256 << 20)

typedef struct {
    lua_State *lua;
    Call call; /* a copy, so that the script's SELECT ends with it */
    uint64_t instructions, bytes;
    uint64_t collect_at; /* the size at which garbage is next collected in full */
    double started, started_cpu;
    Buffer stop; /* once it is stopped, the error reply that says why */

    /* What the `redis` table works with. */
    unsigned short *random; /* the three words of nrand48 */
    bool read_only, has_written, has_seen_random;
    uint64_t calls;
    Buffer argv, numbers, reply;
} ScriptRun;

/* `run` must stay where it is until run_close. */
void run_open(ScriptRun *run, const Call *call);
void run_close(ScriptRun *run);
ScriptRun *run_of(lua_State *lua);
/* As srand48. */
void run_seed_random(ScriptRun *run, uint32_t seed);

static inline bool run_is_stopped(const ScriptRun *run) {
    return run->stop.length > 0;
}

/* Each raises a Lua error if the run is stopped, by now or by this. */
void run_charge(lua_State *lua, uint64_t instructions);
void run_expect_bytes(lua_State *lua, uint64_t bytes);
/* Charges for copying or scanning so many bytes. */
void run_charge_bytes(lua_State *lua, uint64_t bytes);
