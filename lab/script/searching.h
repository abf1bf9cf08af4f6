/* string.find, match, gmatch and gsub, as in Lua 5.1, on the matcher of pattern.h. */
#pragma once

#include <lauxlib.h>

extern const luaL_Reg SEARCH_FUNCTIONS[];
