#include "lab/script/redis_table.h"

#include "lab/script/cache.h"
#include "lab/script/lending.h"
#include "lab/script/values.h"
#include "structures/support/checked.h"

#include <math.h>
#include <string.h>

enum { NUMBER_DIGITS = 32, COMMAND_MOST_BYTES = 64 << 20 };

/* ---- Errors ---- */

static bool since(lua_State *lua, Release release) {
    return call_since(&run_of(lua)->call, release);
}

/* Pushes {err = ...}. 7.0 puts an error code before the text; older versions, the caller's place.
 */
static void push_error(lua_State *lua, const char *text) {
    lua_Debug caller;
    if (since(lua, REDIS_7_0))
        text = lua_pushfstring(lua, "ERR %s", text);
    else if (lua_getstack(lua, 1, &caller) && lua_getinfo(lua, "Sl", &caller))
        text = lua_pushfstring(lua, "%s: %d: %s", caller.source, caller.currentline, text);
    push_tagged(lua, "err", bytes_of(text));
}

/* Raises the {err = ...} at the top: whole in 7.0, and before that as its text. */
static int raise_table(lua_State *lua) {
    if (!since(lua, REDIS_7_0))
        push_member(lua, "err");
    return lua_error(lua);
}

/* 7.0 raises a table, 5.0 and 6.2 the text, and 3.0 only returns the table. */
static int raise_text(lua_State *lua, const char *text) {
    if (since(lua, REDIS_5_0) && !since(lua, REDIS_7_0))
        lua_pushstring(lua, text);
    else
        push_error(lua, text);
    return since(lua, REDIS_5_0) ? lua_error(lua) : 1;
}

/* ---- redis.call ---- */

static Bytes print_number(lua_Number number, char digits[NUMBER_DIGITS]) {
    if (number != 0 && fabs(number) < 0x1p53 && number == trunc(number))
        return bytes_from_int64((int64_t)number, digits);
    snprintf(digits, NUMBER_DIGITS, "%.17g", number);
    return bytes_of(digits);
}

/* Fills `argv` from the stack. Returns what is wrong with it, or NULL. */
static const char *read_arguments(lua_State *lua, Bytes *argv, int count) {
    bool modern = since(lua, REDIS_7_0);
    if (count == 0)
        return modern ? "Please specify at least one argument for this redis lib call"
                      : "Please specify at least one argument for redis.call()";
    Buffer *numbers = &run_of(lua)->numbers;
    buffer_cut(numbers, 0);
    char *digits = buffer_extend(numbers, (size_t)count * NUMBER_DIGITS);
    uint64_t bytes = 0;
    for (int i = 0; i < count; i++, digits += NUMBER_DIGITS) {
        int type = lua_type(lua, i + 1);
        if (type == LUA_TNUMBER)
            argv[i] = print_number(lua_tonumber(lua, i + 1), digits);
        else if (type == LUA_TSTRING)
            argv[i].data = (const uint8_t *)lua_tolstring(lua, i + 1, &argv[i].length);
        else
            return modern ? "Lua redis lib command arguments must be strings or integers"
                          : "Lua redis() command arguments must be strings or integers";
        bytes += argv[i].length;
    }
    if (bytes > COMMAND_MOST_BYTES)
        return "the command is past ziplab's limit of 64 MiB";
    run_charge_bytes(lua, bytes);
    return NULL;
}

/* Why a script may not run this command now, or NULL. */
static const char *find_objection(const ScriptRun *run, const CommandSpec *command, size_t argc) {
    bool modern = call_since(&run->call, REDIS_7_0);
    if (command == NULL)
        return modern ? "Unknown Redis command called from script"
                      : "Unknown Redis command called from Lua script";
    if (!command_accepts(command, argc))
        return modern ? "Wrong number of args calling Redis command from script"
                      : "Wrong number of args calling Redis command From Lua script";
    if (command->flags & COMMAND_NO_SCRIPT)
        return modern ? "This Redis command is not allowed from script"
                      : "This Redis command is not allowed from scripts";
    if (!(command->flags & COMMAND_WRITES))
        return NULL;
    if (run->read_only)
        return "Write commands are not allowed from read-only scripts.";
    /* 3.0 sends replicas the script and not its effects, so they must come to the same result. */
    if (run->has_seen_random && !call_since(&run->call, REDIS_5_0))
        return "Write commands not allowed after non deterministic commands";
    return NULL;
}

static int call_command(lua_State *lua, bool raises) {
    ScriptRun *run = run_of(lua);
    int count = lua_gettop(lua);
    buffer_cut(&run->argv, 0);
    Bytes *argv = (void *)buffer_extend(&run->argv, (size_t)count * sizeof *argv);
    const char *error = read_arguments(lua, argv, count);
    if (error != NULL) {
        push_error(lua, error);
        return raises && since(lua, REDIS_5_0) ? raise_table(lua) : 1;
    }
    const CommandSpec *command = call_find_command(&run->call, argv[0]);
    error = find_objection(run, command, (size_t)count);
    if (error != NULL) {
        call_with_lent_arguments(&run->call, NULL, argv, (size_t)count, NULL);
        push_error(lua, error);
        return raises ? raise_table(lua) : 1;
    }

    run->calls++;
    run->has_written |= (command->flags & COMMAND_WRITES) != 0;
    run->has_seen_random |= (command->flags & COMMAND_RANDOM) != 0;
    buffer_cut(&run->reply, 0);
    call_with_lent_arguments(&run->call, command, argv, (size_t)count, &run->reply);
    lua_settop(lua, 0);
    push_reply(lua, buffer_bytes(&run->reply),
               (command->flags & COMMAND_UNORDERED) && !since(lua, REDIS_5_0));
    return raises && run->reply.data[0] == '-' ? raise_table(lua) : 1;
}

static int redis_call(lua_State *lua) {
    return call_command(lua, true);
}

static int redis_pcall(lua_State *lua) {
    return call_command(lua, false);
}

/* ---- The rest ---- */

static bool has_one_string(lua_State *lua) {
    if (lua_gettop(lua) == 1 && lua_type(lua, 1) == LUA_TSTRING)
        return true;
    push_error(lua, "wrong number or type of arguments");
    return false;
}

static int status_reply(lua_State *lua) {
    if (has_one_string(lua))
        push_tagged(lua, "ok", bytes_of(lua_tostring(lua, 1)));
    return 1;
}

/* 7.0 takes the first word for the error's code, and supplies one where there is but one word. */
static int error_reply(lua_State *lua) {
    if (!has_one_string(lua))
        return 1;
    const char *text = lua_tostring(lua, 1);
    if (since(lua, REDIS_7_0) && text[0] == '-')
        text++;
    if (since(lua, REDIS_7_0) && strchr(text, ' ') == NULL)
        push_error(lua, text);
    else
        push_tagged(lua, "err", bytes_of(text));
    return 1;
}

static int sha1hex(lua_State *lua) {
    if (lua_gettop(lua) != 1)
        return raise_text(lua, "wrong number of arguments");
    Bytes text;
    text.data = (const uint8_t *)lua_tolstring(lua, 1, &text.length);
    run_charge(lua, text.length);
    lua_pushstring(lua, digest_of(text).hex);
    return 1;
}

/* The lab keeps no log. */
static int log_nothing(lua_State *lua) {
    enum { MOST_URGENT = 3 };
    if (lua_gettop(lua) < 2)
        return raise_text(lua, "redis.log() requires two arguments or more.");
    if (!lua_isnumber(lua, 1))
        return raise_text(lua, "First argument must be a number (log level).");
    if (!(lua_tonumber(lua, 1) > -1 && lua_tonumber(lua, 1) < MOST_URGENT + 1))
        return raise_text(lua, "Invalid debug level.");
    return 0;
}

static int replicate_commands(lua_State *lua) {
    lua_pushboolean(lua, since(lua, REDIS_7_0) || !run_of(lua)->has_written);
    return 1;
}

/* The lab has no replica and no debugger, so what concerns them changes nothing. */
static int do_nothing(lua_State *lua) {
    (void)lua;
    return 0;
}

static int set_protocol(lua_State *lua) {
    if (lua_gettop(lua) != 1)
        return raise_text(lua, "redis.setresp() requires one argument.");
    if (lua_tonumber(lua, 1) == 3)
        return raise_text(lua, "ziplab speaks only RESP2.");
    return lua_tonumber(lua, 1) == 2 ? 0 : raise_text(lua, "RESP version must be 2 or 3.");
}

void redis_table_open(lua_State *lua) {
    static const struct {
        const char *name;
        Release since;
        int number; /* if it is no function */
        lua_CFunction function;
    } MEMBERS[] = {
        {"call", REDIS_3_0, 0, redis_call},
        {"pcall", REDIS_3_0, 0, redis_pcall},
        {"status_reply", REDIS_3_0, 0, status_reply},
        {"error_reply", REDIS_3_0, 0, error_reply},
        {"sha1hex", REDIS_3_0, 0, sha1hex},
        {"log", REDIS_3_0, 0, log_nothing},
        {"LOG_DEBUG", REDIS_3_0, 0, NULL},
        {"LOG_VERBOSE", REDIS_3_0, 1, NULL},
        {"LOG_NOTICE", REDIS_3_0, 2, NULL},
        {"LOG_WARNING", REDIS_3_0, 3, NULL},
        {"replicate_commands", REDIS_5_0, 0, replicate_commands},
        {"set_repl", REDIS_5_0, 0, do_nothing},
        {"REPL_NONE", REDIS_5_0, 0, NULL},
        {"REPL_AOF", REDIS_5_0, 1, NULL},
        {"REPL_SLAVE", REDIS_5_0, 2, NULL},
        {"REPL_REPLICA", REDIS_5_0, 2, NULL},
        {"REPL_ALL", REDIS_5_0, 3, NULL},
        {"breakpoint", REDIS_5_0, 0, do_nothing},
        {"debug", REDIS_5_0, 0, do_nothing},
        {"setresp", REDIS_6_2, 0, set_protocol},
        {"REDIS_VERSION_NUM", REDIS_7_0, 0x07000f, NULL},
    };
    lua_createtable(lua, 0, COUNT_OF(MEMBERS));
    for (size_t i = 0; i < COUNT_OF(MEMBERS); i++) {
        if (!since(lua, MEMBERS[i].since))
            continue;
        if (MEMBERS[i].function != NULL)
            lua_pushcfunction(lua, MEMBERS[i].function);
        else
            lua_pushinteger(lua, MEMBERS[i].number);
        lua_setfield(lua, -2, MEMBERS[i].name);
    }
    if (since(lua, REDIS_7_0)) {
        lua_pushstring(lua, run_of(lua)->call.traits->full_name);
        lua_setfield(lua, -2, "REDIS_VERSION");
    }
    lua_setglobal(lua, "redis");
}
