#include "lab/script/script.h"

#include "lab/engine/reply.h"
#include "lab/script/cache.h"
#include "lab/script/redis_table.h"
#include "lab/script/sandbox.h"
#include "lab/script/values.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Script script;
    Digest digest;
    bool executes;
} Job;

/* ---- The first line of a 7.0 script, as in "#!lua flags=no-writes" ---- */

static bool read_flags(Call *call, char *flags, Script *script) {
    static const char *const KNOWN[] = {"no-writes", "allow-oom", "allow-stale", "no-cluster",
                                        "allow-cross-slot-keys"};
    char *rest = NULL;
    for (char *flag = strtok_r(flags, ",", &rest); flag; flag = strtok_r(NULL, ",", &rest)) {
        size_t i = 0;
        while (i < COUNT_OF(KNOWN) && strcmp(flag, KNOWN[i]) != 0)
            i++;
        if (i == COUNT_OF(KNOWN)) {
            reply_error(call, "ERR Unexpected flag in script shebang: %s", flag);
            return false;
        }
        script->read_only |= i == 0;
    }
    return true;
}

static bool read_shebang_words(Call *call, char *line, Script *script) {
    static const char SPACES[] = " \t\r";
    static const char FLAGS[] = "flags=";
    char *rest = NULL;
    char *word = strtok_r(line, SPACES, &rest);
    if (strcmp(word, "#!lua") != 0) {
        reply_error(call, "ERR Unexpected engine in script shebang: %s", word);
        return false;
    }
    while ((word = strtok_r(NULL, SPACES, &rest)) != NULL) {
        if (strncmp(word, FLAGS, strlen(FLAGS)) != 0) {
            reply_error(call, "ERR Unknown lua shebang option: %s", word);
            return false;
        }
        if (!read_flags(call, word + strlen(FLAGS), script))
            return false;
    }
    return true;
}

/* Sets `*body` to the source after any such line. */
static bool read_shebang(Call *call, Script *script, Bytes *body) {
    *body = script->source;
    if (!call_since(call, REDIS_7_0) || body->length < 2 || memcmp(body->data, "#!", 2) != 0)
        return true;
    const uint8_t *end = memchr(body->data, '\n', body->length);
    if (end == NULL) {
        reply_error(call, "ERR Invalid script shebang");
        return false;
    }
    size_t length = (size_t)(end - body->data);
    char *line = checked_copy(body->data, length);
    bool valid = read_shebang_words(call, line, script);
    free(line);
    *body = (Bytes){end, body->length - length};
    return valid;
}

/* ---- Errors ---- */

/* Before 6.2 the line break that ends these errors reaches the client as a space. */
static const char *error_ending(const Call *call) {
    return call_since(call, REDIS_6_2) ? "" : " ";
}

/* The Lua code in which an error arose. C functions are passed over for their caller. */
static bool find_place(lua_State *lua, lua_Debug *place) {
    for (int level = 1; lua_getstack(lua, level, place); level++) {
        lua_getinfo(lua, "Slf", place);
        lua_CFunction function = lua_tocfunction(lua, -1);
        lua_pop(lua, 1);
        if (function == NULL)
            return true;
        place->source = "@enable_strict_lua";
        place->currentline = sandbox_guard_line(lua, function);
        if (place->currentline != 0)
            return true;
    }
    return false;
}

/* "CODE text script: SHA, on @user_script:1." */
static void describe_with_code(lua_State *lua, const char *digest, const lua_Debug *place) {
    if (lua_isboolean(lua, 1))
        lua_pushstring(lua, lua_toboolean(lua, 1) ? "ERR true" : "ERR false");
    else if (!lua_istable(lua, 1))
        lua_pushfstring(lua, "ERR %s",
                        lua_isstring(lua, 1) ? lua_tostring(lua, 1) : luaL_typename(lua, 1));
    else if (push_member(lua, "err") != LUA_TSTRING)
        lua_pushliteral(lua, "ERR unknown error");
    if (place != NULL)
        lua_pushfstring(lua, "%s script: %s, on %s:%d.", lua_tostring(lua, -1), digest,
                        place->source, place->currentline);
}

/* "ERR Error running script (call to f_SHA): @user_script:1: text" */
static void describe_plainly(lua_State *lua, const char *digest, const lua_Debug *place) {
    const Call *call = &run_of(lua)->call;
    const char *text = lua_tostring(lua, 1);
    if (text == NULL) {
        /* Redis's own handler, which is written in Lua, fails on what is no string. */
        int line = call_since(call, REDIS_6_2) ? 9 : 8;
        text = lua_pushfstring(lua,
                               "@err_handler_def:%d: err_handler_def:%d: "
                               "attempt to concatenate local 'err' (a %s value)",
                               line, line, luaL_typename(lua, 1));
    } else if (place != NULL) {
        text = lua_pushfstring(lua, "%s:%d: %s", place->source, place->currentline, text);
    }
    lua_pushfstring(lua, "ERR Error running script (call to f_%s): %s%s", digest, text,
                    error_ending(call));
}

/* The error handler: turns what was raised into the text of the reply. */
static int describe_error(lua_State *lua) {
    if (run_is_stopped(run_of(lua)))
        return 1;
    const char *digest = lua_tostring(lua, lua_upvalueindex(1));
    lua_Debug place;
    const lua_Debug *known = find_place(lua, &place) ? &place : NULL;
    if (call_since(&run_of(lua)->call, REDIS_7_0))
        describe_with_code(lua, digest, known);
    else
        describe_plainly(lua, digest, known);
    return 1;
}

/* ---- Running ---- */

/* Pushes the compiled chunk. Before 6.2 a script is the body of a function, which shows in the
 * text of its syntax errors; that chunk returns the function. */
static bool compile(lua_State *lua, Call *call, Bytes body) {
    if (!call_since(call, REDIS_6_2)) {
        lua_pushliteral(lua, "return function() ");
        lua_pushlstring(lua, (const char *)body.data, body.length);
        lua_pushliteral(lua, "\nend");
        lua_concat(lua, 3);
        body.data = (const uint8_t *)lua_tolstring(lua, -1, &body.length);
    }
    if (sandbox_load(lua, body, "@user_script") == 0)
        return true;
    reply_error(call, "ERR Error compiling script (new function): %s%s", lua_tostring(lua, -1),
                error_ending(call));
    return false;
}

static void set_array(lua_State *lua, const char *name, const Bytes *texts, size_t count) {
    lua_createtable(lua, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushlstring(lua, (const char *)texts[i].data, texts[i].length);
        lua_rawseti(lua, -2, (int)i + 1);
    }
    lua_setglobal(lua, name);
}

/* Runs the chunk at the top, and replies. */
static void execute(lua_State *lua, Call *call, const Job *job) {
    const Script *script = &job->script;
    sandbox_open(lua);
    redis_table_open(lua);
    set_array(lua, "KEYS", script->arguments, script->key_count);
    set_array(lua, "ARGV", script->arguments + script->key_count, script->argument_count);
    sandbox_seal(lua);
    if (!call_since(call, REDIS_6_2))
        lua_call(lua, 0, 1);

    lua_pushstring(lua, job->digest.hex);
    lua_pushcclosure(lua, describe_error, 1);
    lua_insert(lua, -2);
    if (lua_pcall(lua, 0, 1, -2) == 0)
        reply_with_value(lua);
    else if (lua_isstring(lua, -1))
        reply_error(call, "%s", lua_tostring(lua, -1));
}

/* All that touches Lua is in here, under one protected call. */
static int do_job(lua_State *lua) {
    Job *job = lua_touserdata(lua, 1);
    ScriptRun *run = run_of(lua);
    Call *call = &run->call;
    Bytes body;
    if (!read_shebang(call, &job->script, &body) || !compile(lua, call, body))
        return 0;
    cache_add(cache_of(call), job->digest, job->script.source);
    if (!job->executes) {
        reply_text(call, job->digest.hex);
        return 0;
    }
    run->read_only = job->script.read_only;
    run->random = cache_random_state(cache_of(call));
    if (!call_since(call, REDIS_7_0))
        run_seed_random(run, 0);
    execute(lua, call, job);
    return 0;
}

static void start(Call *call, Script script, bool executes) {
    Job job = {script, digest_of(script.source), executes};
    size_t mark = reply_mark(call);
    ScriptRun run;
    run_open(&run, call);
    bool failed = lua_cpcall(run.lua, do_job, &job) != 0;
    if (failed || run_is_stopped(&run))
        buffer_cut(call->reply, mark);
    if (run_is_stopped(&run))
        buffer_add(call->reply, run.stop.data, run.stop.length);
    else if (failed)
        reply_error(call, "ERR %s",
                    lua_isstring(run.lua, -1) ? lua_tostring(run.lua, -1) : "unknown error");

    if (run.calls > 0)
        HEAP_STEP(call->heap, run_is_stopped(&run) ? "script.stopped" : "script.done", REF_NULL,
                  ARG_INT("calls", run.calls));
    run_close(&run);
}

void script_load(Call *call, Bytes source) {
    start(call, (Script){.source = source}, false);
}

void script_run(Call *call, Script script) {
    start(call, script, true);
}
