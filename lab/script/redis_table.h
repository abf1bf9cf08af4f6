/* The global `redis`: redis.call and its companions. */
#pragma once

#include "lab/script/run.h"

void redis_table_open(lua_State *lua);
