#include "lab/script/searching.h"

#include "lab/script/pattern.h"

#include <ctype.h>
#include <string.h>

static void open_on(Matcher *matcher, lua_State *lua, int index) {
    size_t length = 0;
    const char *subject = luaL_checklstring(lua, index, &length);
    matcher_open(matcher, lua, subject, length);
}

/* With no captures, pushes the match itself if `or_match`. Returns how many it pushed. */
static int push_captures(const Matcher *matcher, const char *start, const char *end,
                         bool or_match) {
    int count = matcher->capture_count == 0 && or_match ? 1 : matcher->capture_count;
    luaL_checkstack(matcher->lua, count, "too many captures");
    for (int i = 0; i < count; i++)
        matcher_push(matcher, i, start, end);
    return count;
}

/* The first match from `*start` on: returns its end and sets `*start`, or returns NULL. */
static const char *search(Matcher *matcher, const char **start, const char *pattern,
                          bool anchored) {
    for (;; ++*start) {
        const char *end = matcher_try(matcher, *start, pattern);
        if (end != NULL || anchored || *start == matcher->subject_end)
            return end;
    }
}

/* ---- find and match ---- */

static const char *search_plain(const Matcher *matcher, const char **start, const char *text,
                                size_t length) {
    for (; (size_t)(matcher->subject_end - *start) >= length; ++*start) {
        size_t same = 0;
        while (same < length && (*start)[same] == text[same])
            same++;
        run_charge(matcher->lua, 1 + same / 4);
        if (same == length)
            return *start + length;
    }
    return NULL;
}

/* The third argument counts from 1, or from the end if it is negative. */
static const char *starting_point(const Matcher *matcher) {
    lua_Integer length = matcher->subject_end - matcher->subject;
    lua_Integer position = luaL_optinteger(matcher->lua, 3, 1);
    if (position < 0)
        position += length + 1;
    return matcher->subject + (position < 1 ? 0 : position > length ? length : position - 1);
}

static int find_or_match(lua_State *lua, bool finding) {
    Matcher matcher;
    open_on(&matcher, lua, 1);
    size_t length = 0;
    const char *pattern = luaL_checklstring(lua, 2, &length);
    const char *start = starting_point(&matcher);
    run_charge_bytes(lua, length);
    bool plain = finding && (lua_toboolean(lua, 4) || strpbrk(pattern, "^$*+?.([%-") == NULL);
    bool anchored = *pattern == '^';
    const char *end = plain ? search_plain(&matcher, &start, pattern, length)
                            : search(&matcher, &start, pattern + anchored, anchored);
    if (end == NULL) {
        lua_pushnil(lua);
        return 1;
    }
    if (!finding)
        return push_captures(&matcher, start, end, true);
    lua_pushinteger(lua, start - matcher.subject + 1);
    lua_pushinteger(lua, end - matcher.subject);
    return 2 + push_captures(&matcher, start, end, false);
}

static int find(lua_State *lua) {
    return find_or_match(lua, true);
}

static int match(lua_State *lua) {
    return find_or_match(lua, false);
}

/* ---- gmatch ---- */

enum { SUBJECT = 1, PATTERN, OFFSET };

static int next_match(lua_State *lua) {
    Matcher matcher;
    open_on(&matcher, lua, lua_upvalueindex(SUBJECT));
    lua_Integer offset = lua_tointeger(lua, lua_upvalueindex(OFFSET));
    if (offset > matcher.subject_end - matcher.subject)
        return 0;
    const char *start = matcher.subject + offset;
    const char *end = search(&matcher, &start, lua_tostring(lua, lua_upvalueindex(PATTERN)), false);
    if (end == NULL)
        return 0;
    lua_pushinteger(lua, end - matcher.subject + (end == start));
    lua_replace(lua, lua_upvalueindex(OFFSET));
    return push_captures(&matcher, start, end, true);
}

static int gmatch(lua_State *lua) {
    luaL_checkstring(lua, SUBJECT);
    luaL_checkstring(lua, PATTERN);
    lua_settop(lua, PATTERN);
    lua_pushinteger(lua, 0);
    lua_pushcclosure(lua, next_match, OFFSET);
    return 1;
}

/* ---- gsub ---- */

enum { REPLACEMENT = 3, MOST_REPLACEMENTS };

static void add_template(const Matcher *matcher, luaL_Buffer *out, const char *start,
                         const char *end) {
    size_t length = 0;
    const char *text = lua_tolstring(matcher->lua, REPLACEMENT, &length);
    run_charge(matcher->lua, length);
    for (size_t i = 0; i < length; i++) {
        bool escaped = text[i] == '%';
        i += escaped;
        if (!escaped || !isdigit((unsigned char)text[i])) {
            luaL_addchar(out, text[i]);
            continue;
        }
        if (text[i] == '0')
            lua_pushlstring(matcher->lua, start, (size_t)(end - start));
        else
            matcher_push(matcher, text[i] - '1', start, end);
        luaL_addvalue(out);
    }
}

/* What a function returns, or a table holds, for the match. False keeps the match. */
static void add_computed(const Matcher *matcher, luaL_Buffer *out, const char *start,
                         const char *end) {
    lua_State *lua = matcher->lua;
    if (lua_isfunction(lua, REPLACEMENT)) {
        lua_pushvalue(lua, REPLACEMENT);
        lua_call(lua, push_captures(matcher, start, end, true), 1);
    } else {
        matcher_push(matcher, 0, start, end);
        lua_gettable(lua, REPLACEMENT);
    }
    if (!lua_toboolean(lua, -1)) {
        lua_pop(lua, 1);
        lua_pushlstring(lua, start, (size_t)(end - start));
    }
    if (!lua_isstring(lua, -1))
        luaL_error(lua, "invalid replacement value (a %s)", luaL_typename(lua, -1));
    luaL_addvalue(out);
}

static int gsub(lua_State *lua) {
    Matcher matcher;
    open_on(&matcher, lua, SUBJECT);
    const char *pattern = luaL_checkstring(lua, PATTERN);
    lua_Integer most = luaL_optinteger(lua, MOST_REPLACEMENTS, PTRDIFF_MAX);
    bool computed = lua_isfunction(lua, REPLACEMENT) || lua_istable(lua, REPLACEMENT);
    luaL_argcheck(lua, computed || lua_isstring(lua, REPLACEMENT), REPLACEMENT,
                  "string/function/table expected");
    bool anchored = *pattern == '^';

    luaL_Buffer out;
    luaL_buffinit(lua, &out);
    const char *copied = matcher.subject;
    lua_Integer count = 0;
    for (const char *start = copied; count < most;) {
        const char *end = search(&matcher, &start, pattern + anchored, anchored);
        if (end == NULL)
            break;
        luaL_addlstring(&out, copied, (size_t)(start - copied));
        (computed ? add_computed : add_template)(&matcher, &out, start, end);
        copied = end;
        count++;
        if (anchored || start == matcher.subject_end)
            break;
        start = end == start ? end + 1 : end;
    }
    luaL_addlstring(&out, copied, (size_t)(matcher.subject_end - copied));
    luaL_pushresult(&out);
    lua_pushinteger(lua, count);
    return 2;
}

const luaL_Reg SEARCH_FUNCTIONS[] = {{"find", find},    {"match", match}, {"gmatch", gmatch},
                                     {"gfind", gmatch}, {"gsub", gsub},   {NULL, NULL}};
