/* The part of Lua's library that a script gets: base, table, string and math, with no way to a
 * file, a process, a module or bytecode, and no call that escapes the limits of run.h. */
#pragma once

#include "lab/script/run.h"

void sandbox_open(lua_State *lua);
/* From now on no global can be made, and reading a missing one is an error. */
void sandbox_seal(lua_State *lua);
/* As luaL_loadbuffer, but bytecode is read as source, and so fails to compile. */
int sandbox_load(lua_State *lua, Bytes source, const char *name);

/* Before 6.2, Redis guards the globals in Lua, and its errors name a line of that guard. Returns
 * that line if `function` stands for it here, and otherwise 0. */
int sandbox_guard_line(lua_State *lua, lua_CFunction function);
