/* Lua 5.1's patterns. Lua's own matcher can backtrack for years inside one instruction, and can
 * overflow the C stack. This one charges the run for every step, and bounds its depth. */
#pragma once

#include "lab/script/run.h"

typedef struct {
    const char *start;
    const char *end; /* NULL while it is open */
    bool is_position;
} Capture;

typedef struct {
    lua_State *lua;
    const char *subject, *subject_end;
    int depth, capture_count;
    uint64_t steps; /* not yet charged */
    Capture captures[LUA_MAXCAPTURES];
} Matcher;

void matcher_open(Matcher *matcher, lua_State *lua, const char *subject, size_t length);
/* The end of the match that starts exactly at `at`, or NULL. `pattern` is past any anchor.
 * A malformed pattern raises a Lua error. */
const char *matcher_try(Matcher *matcher, const char *at, const char *pattern);
/* Pushes one capture of the match from `start` to `end`. With no captures, the first is the match.
 */
void matcher_push(const Matcher *matcher, int index, const char *start, const char *end);
