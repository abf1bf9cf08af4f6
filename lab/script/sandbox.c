#include "lab/script/sandbox.h"

#include "lab/script/searching.h"
#include "structures/support/checked.h"

#include <lualib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A replacement has the function that it replaces as its upvalue. Calling that in the same frame
 * keeps Lua's own error texts. */
static int call_original(lua_State *lua) {
    return lua_tocfunction(lua, lua_upvalueindex(1))(lua);
}

/* ---- Loading source ---- */

typedef struct {
    Bytes source;
    int pieces_read;
} Reader;

/* Lua knows bytecode by its first byte, so a space goes first. */
static const char *read_piece(lua_State *lua, void *user, size_t *size) {
    (void)lua;
    Reader *reader = user;
    Bytes pieces[] = {bytes_of(" "), reader->source};
    Bytes piece = reader->pieces_read < 2 ? pieces[reader->pieces_read++] : (Bytes){NULL, 0};
    *size = piece.length;
    return (const char *)piece.data;
}

int sandbox_load(lua_State *lua, Bytes source, const char *name) {
    run_charge(lua, source.length);
    return lua_load(lua, read_piece, &(Reader){source, 0}, name);
}

static int compile(lua_State *lua, int index, const char *name) {
    Bytes source;
    source.data = (const uint8_t *)lua_tolstring(lua, index, &source.length);
    if (sandbox_load(lua, source, name) == 0)
        return 1;
    lua_pushnil(lua);
    lua_insert(lua, -2);
    return 2;
}

static int load_string(lua_State *lua) {
    return compile(lua, 1, luaL_optstring(lua, 2, luaL_checkstring(lua, 1)));
}

static int load_pieces(lua_State *lua) {
    luaL_checktype(lua, 1, LUA_TFUNCTION);
    const char *name = luaL_optstring(lua, 2, "=(load)");
    luaL_Buffer source;
    luaL_buffinit(lua, &source);
    for (;; luaL_addvalue(&source)) {
        run_charge(lua, 1);
        lua_pushvalue(lua, 1);
        lua_call(lua, 0, 1);
        if (!lua_isstring(lua, -1) || lua_objlen(lua, -1) == 0)
            break;
    }
    lua_pop(lua, 1);
    luaL_pushresult(&source);
    return compile(lua, -1, name);
}

/* ---- Errors ---- */

/* A handler would run inside the hook that raises the stop, where Lua counts nothing. */
static int handle_unless_stopped(lua_State *lua) {
    if (run_is_stopped(run_of(lua)))
        return 1;
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    lua_call(lua, 1, 1);
    return 1;
}

static int guarded_xpcall(lua_State *lua) {
    luaL_checkany(lua, 2);
    lua_settop(lua, 2);
    lua_pushcclosure(lua, handle_unless_stopped, 1);
    return call_original(lua);
}

/* 7.0 raises its errors as tables, and has pcall give the text that older scripts expect. */
static int unwrapping_pcall(lua_State *lua) {
    int results = call_original(lua);
    if (lua_toboolean(lua, 1) || !lua_istable(lua, -1))
        return results;
    lua_getfield(lua, -1, "err");
    lua_remove(lua, lua_isstring(lua, -1) ? -2 : -1);
    return results;
}

/* ---- Calls whose work no instruction counts ---- */

/* A coroutine counts from zero, so the last instructions of each are never reported. */
enum { COROUTINE_INSTRUCTIONS = 100 };

static int new_coroutine(lua_State *lua) {
    run_charge(lua, COROUTINE_INSTRUCTIONS);
    return call_original(lua);
}

static int collect_garbage(lua_State *lua) {
    const char *option = luaL_optstring(lua, 1, "collect");
    if (strcmp(option, "collect") == 0 || strcmp(option, "step") == 0)
        run_charge_bytes(lua, run_of(lua)->bytes * 8);
    return call_original(lua);
}

/* Lua's string functions build their results a byte at a time. */
enum { BUILT_BYTES_PER_INSTRUCTION = 4 };

static int repeat_string(lua_State *lua) {
    size_t length = 0;
    const char *piece = luaL_checklstring(lua, 1, &length);
    lua_Number times = luaL_checknumber(lua, 2);
    if (length == 0 || !(times >= 1)) {
        lua_pushliteral(lua, "");
        return 1;
    }
    uint64_t bytes = length * (uint64_t)fmin(times, (double)SCRIPT_MOST_BYTES);
    run_expect_bytes(lua, 2 * bytes);
    run_charge(lua, bytes / BUILT_BYTES_PER_INSTRUCTION);
    /* Lua's own way needs three times the result's size. */
    char *text = lua_newuserdata(lua, bytes);
    memcpy(text, piece, length);
    for (size_t done = length; done < bytes; done *= 2)
        memcpy(text + done, text, done < bytes - done ? done : bytes - done);
    lua_pushlstring(lua, text, bytes);
    return 1;
}

static int rebuild_string(lua_State *lua) {
    size_t length = 0;
    luaL_checklstring(lua, 1, &length);
    run_charge(lua, length / BUILT_BYTES_PER_INSTRUCTION);
    return call_original(lua);
}

static int walk_table(lua_State *lua) {
    luaL_checktype(lua, 1, LUA_TTABLE);
    run_charge(lua, lua_objlen(lua, 1));
    return call_original(lua);
}

/* Inserting or removing at a position shifts all that comes after it. */
static int shift_table(lua_State *lua, int arguments_with_position) {
    luaL_checktype(lua, 1, LUA_TTABLE);
    if (lua_gettop(lua) == arguments_with_position && !lua_isnil(lua, 2)) {
        lua_Integer shifted = (lua_Integer)lua_objlen(lua, 1) - luaL_checkint(lua, 2);
        run_charge(lua, shifted > 0 ? (uint64_t)shifted : 0);
    }
    return call_original(lua);
}

static int insert_in_table(lua_State *lua) {
    return shift_table(lua, 3);
}

static int remove_from_table(lua_State *lua) {
    lua_settop(lua, 2);
    return shift_table(lua, 2);
}

static int compare_counted(lua_State *lua) {
    run_charge(lua, 2);
    if (lua_isnil(lua, lua_upvalueindex(1))) {
        if (lua_type(lua, 1) == LUA_TSTRING)
            run_charge_bytes(lua, lua_objlen(lua, 1));
        lua_pushboolean(lua, lua_lessthan(lua, 1, 2));
        return 1;
    }
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    lua_call(lua, 2, 1);
    return 1;
}

static int sort_table(lua_State *lua) {
    lua_settop(lua, 2);
    if (lua_isnil(lua, 2) || lua_iscfunction(lua, 2))
        lua_pushcclosure(lua, compare_counted, 1);
    return call_original(lua);
}

/* ---- The same output on every run ---- */

static int print_nothing(lua_State *lua) {
    (void)lua;
    return 0;
}

/* Lua shows a table or a function by its address. Here they are numbered as they are first shown.
 */
static int show_value(lua_State *lua) {
    luaL_checkany(lua, 1);
    lua_settop(lua, 1);
    if (lua_type(lua, 1) <= LUA_TSTRING || luaL_getmetafield(lua, 1, "__tostring"))
        return call_original(lua);
    lua_pushvalue(lua, 1);
    lua_rawget(lua, LUA_REGISTRYINDEX);
    if (lua_isnil(lua, -1)) {
        char name[sizeof "0x" + 2 * sizeof(unsigned)];
        lua_pushvalue(lua, 1);
        snprintf(name, sizeof name, "0x%08x", (unsigned)luaL_ref(lua, LUA_REGISTRYINDEX));
        lua_pushfstring(lua, "%s: %s", luaL_typename(lua, 1), name);
        lua_pushvalue(lua, 1);
        lua_pushvalue(lua, -2);
        lua_rawset(lua, LUA_REGISTRYINDEX);
    }
    return 1;
}

/* Redis's generator is that of lrand48. */
static int random_number(lua_State *lua) {
    lua_Number fraction = (lua_Number)(nrand48(run_of(lua)->random) % INT32_MAX) / INT32_MAX;
    int count = lua_gettop(lua);
    if (count > 2)
        return luaL_error(lua, "wrong number of arguments");
    if (count > 0) {
        lua_Number low = count == 2 ? luaL_checkint(lua, 1) : 1;
        lua_Number high = luaL_checkint(lua, count);
        luaL_argcheck(lua, low <= high, count, "interval is empty");
        fraction = low + floor(fraction * (high - low + 1));
    }
    lua_pushnumber(lua, fraction);
    return 1;
}

static int seed_random(lua_State *lua) {
    run_seed_random(run_of(lua), (uint32_t)luaL_checkint(lua, 1));
    return 0;
}

/* ---- Opening ---- */

/* With NULL, removes it. */
static void replace(lua_State *lua, const char *library, const char *name, lua_CFunction by) {
    lua_getglobal(lua, library);
    if (by == NULL) {
        lua_pushnil(lua);
    } else {
        lua_getfield(lua, -1, name);
        lua_pushcclosure(lua, by, 1);
    }
    lua_setfield(lua, -2, name);
    lua_pop(lua, 1);
}

void sandbox_open(lua_State *lua) {
    static const lua_CFunction LIBRARIES[] = {luaopen_base, luaopen_table, luaopen_string,
                                              luaopen_math};
    /* newproxy goes because a finalizer runs where Lua counts nothing. */
    static const struct {
        const char *library, *name;
        lua_CFunction by;
    } REPLACED[] = {
        {"_G", "dofile", NULL},
        {"_G", "loadfile", NULL},
        {"_G", "newproxy", NULL},
        {"_G", "load", load_pieces},
        {"_G", "loadstring", load_string},
        {"_G", "xpcall", guarded_xpcall},
        {"_G", "collectgarbage", collect_garbage},
        {"_G", "print", print_nothing},
        {"_G", "tostring", show_value},
        {"coroutine", "create", new_coroutine},
        {"coroutine", "wrap", new_coroutine},
        {"string", "dump", NULL},
        {"string", "rep", repeat_string},
        {"string", "lower", rebuild_string},
        {"string", "upper", rebuild_string},
        {"string", "reverse", rebuild_string},
        {"table", "concat", walk_table},
        {"table", "maxn", walk_table},
        {"table", "foreach", walk_table},
        {"table", "foreachi", walk_table},
        {"table", "insert", insert_in_table},
        {"table", "remove", remove_from_table},
        {"table", "sort", sort_table},
        {"math", "random", random_number},
        {"math", "randomseed", seed_random},
    };
    for (size_t i = 0; i < COUNT_OF(LIBRARIES); i++) {
        lua_pushcfunction(lua, LIBRARIES[i]);
        lua_call(lua, 0, 0);
    }
    for (size_t i = 0; i < COUNT_OF(REPLACED); i++)
        replace(lua, REPLACED[i].library, REPLACED[i].name, REPLACED[i].by);
    for (const luaL_Reg *function = SEARCH_FUNCTIONS; function->name != NULL; function++)
        replace(lua, "string", function->name, function->func);
    if (call_since(&run_of(lua)->call, REDIS_7_0))
        replace(lua, "_G", "pcall", unwrapping_pcall);
}

/* ---- Guarding the globals ---- */

static int read_missing_global(lua_State *lua) {
    static const char *const LACKING[] = {"cjson", "cmsgpack", "struct", "bit"};
    const char *name = lua_isstring(lua, 2) ? lua_tostring(lua, 2) : luaL_typename(lua, 2);
    for (size_t i = 0; i < COUNT_OF(LACKING); i++)
        if (strcmp(name, LACKING[i]) == 0)
            return luaL_error(lua, "Redis has the Lua library '%s', but ziplab does not", name);
    return luaL_error(lua, "Script attempted to access %s global variable '%s'",
                      call_since(&run_of(lua)->call, REDIS_5_0) ? "nonexistent" : "unexisting",
                      name);
}

static int create_global(lua_State *lua) {
    if (call_since(&run_of(lua)->call, REDIS_6_2))
        return luaL_error(lua, "Attempt to modify a readonly table");
    return luaL_error(lua, "Script attempted to create global variable '%s'",
                      lua_isstring(lua, 2) ? lua_tostring(lua, 2) : luaL_typename(lua, 2));
}

void sandbox_seal(lua_State *lua) {
    static const luaL_Reg GUARDS[] = {
        {"__index", read_missing_global}, {"__newindex", create_global}, {NULL, NULL}};
    lua_newtable(lua);
    luaL_register(lua, NULL, GUARDS);
    lua_setmetatable(lua, LUA_GLOBALSINDEX);
}

int sandbox_guard_line(lua_State *lua, lua_CFunction function) {
    enum { CREATE_LINE = 8, READ_LINE = 15 };
    if (call_since(&run_of(lua)->call, REDIS_6_2))
        return 0;
    return function == create_global         ? CREATE_LINE
           : function == read_missing_global ? READ_LINE
                                             : 0;
}
