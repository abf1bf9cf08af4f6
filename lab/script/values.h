/* Replies as Lua values, and Lua values as replies, by Redis's rules. */
#pragma once

#include "lab/script/run.h"

/* Pushes the value of a whole RESP2 reply. With `sorted`, an array of strings is put in order. */
void push_reply(lua_State *lua, Bytes resp, bool sorted);
/* Pushes {field = text}, as for "ok" and "err". */
void push_tagged(lua_State *lua, const char *field, Bytes text);
/* Pushes the member of the table at the top, with no metamethod, and returns its type. */
int push_member(lua_State *lua, const char *field);

/* Pops a value, and adds it to the reply of the run's call. May raise a Lua error. */
void reply_with_value(lua_State *lua);
