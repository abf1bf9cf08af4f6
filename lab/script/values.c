#include "lab/script/values.h"

#include "lab/engine/reply.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void push_tagged(lua_State *lua, const char *field, Bytes text) {
    lua_createtable(lua, 0, 1);
    lua_pushlstring(lua, (const char *)text.data, text.length);
    lua_setfield(lua, -2, field);
}

int push_member(lua_State *lua, const char *field) {
    lua_pushstring(lua, field);
    lua_rawget(lua, -2);
    return lua_type(lua, -1);
}

/* ---- From a reply. It is the engine's own, so it is well formed. ---- */

typedef struct {
    char type;
    Bytes text;     /* of a status, an error or a string */
    int64_t number; /* an integer, or a length, which is -1 for nil */
} Token;

static Token next_token(Bytes *resp) {
    const uint8_t *line = resp->data + 1;
    const uint8_t *end = memchr(line, '\r', resp->length - 1);
    Token token = {(char)resp->data[0], {line, (size_t)(end - line)}, 0};
    if (token.type != '+' && token.type != '-')
        bytes_to_int64(token.text, &token.number);
    if (token.type == '$' && token.number >= 0) {
        token.text = (Bytes){end + 2, (size_t)token.number};
        end = token.text.data + token.text.length;
    }
    size_t used = (size_t)(end + 2 - resp->data);
    *resp = (Bytes){resp->data + used, resp->length - used};
    return token;
}

static void push_next(lua_State *lua, Bytes *resp) {
    luaL_checkstack(lua, 3, "reply too deep");
    Token token = next_token(resp);
    if (token.type == '+' || token.type == '-') {
        push_tagged(lua, token.type == '+' ? "ok" : "err", token.text);
    } else if (token.type == ':') {
        lua_pushnumber(lua, (lua_Number)token.number);
    } else if (token.number < 0) {
        lua_pushboolean(lua, false);
    } else if (token.type == '$') {
        lua_pushlstring(lua, (const char *)token.text.data, token.text.length);
    } else {
        run_charge(lua, (uint64_t)token.number);
        lua_createtable(lua, (int)token.number, 0);
        for (int i = 1; i <= token.number; i++) {
            push_next(lua, resp);
            lua_rawseti(lua, -2, i);
        }
    }
}

static int compare_texts(const void *a, const void *b) {
    return bytes_compare(*(const Bytes *)a, *(const Bytes *)b);
}

static void push_sorted(lua_State *lua, Bytes resp) {
    size_t count = (size_t)next_token(&resp).number;
    run_charge(lua, count);
    Bytes *texts = lua_newuserdata(lua, count * sizeof *texts);
    for (size_t i = 0; i < count; i++)
        texts[i] = next_token(&resp).text;
    qsort(texts, count, sizeof *texts, compare_texts);
    lua_createtable(lua, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushlstring(lua, (const char *)texts[i].data, texts[i].length);
        lua_rawseti(lua, -2, (int)i + 1);
    }
    lua_remove(lua, -2);
}

void push_reply(lua_State *lua, Bytes resp, bool sorted) {
    run_charge_bytes(lua, resp.length);
    if (sorted && resp.data[0] == '*')
        push_sorted(lua, resp);
    else
        push_next(lua, &resp);
}

/* ---- To a reply ---- */

enum {
    DEEPEST = 100,
    /* What a value takes when printed, besides its text, for each array around it. A table can
     * hold another twice, so a small value can make a huge reply. */
    BYTES_PER_LEVEL = 16
};

typedef struct {
    lua_State *lua;
    Call *call;
    uint64_t bytes;
    unsigned depth;
} Writer;

static void write_value(Writer *writer);

static void count_bytes(Writer *writer, size_t length) {
    writer->bytes += length + (uint64_t)writer->depth * BYTES_PER_LEVEL;
    run_expect_bytes(writer->lua, writer->bytes);
}

static bool is_line_break(char c) {
    return c == '\r' || c == '\n';
}

/* An "ok" or an "err", if the table at the top has that string. */
static bool write_line(Writer *writer, const char *field, char type) {
    lua_State *lua = writer->lua;
    bool found = push_member(lua, field) == LUA_TSTRING;
    if (found) {
        count_bytes(writer, lua_objlen(lua, -1));
        const char *text = lua_tostring(lua, -1);
        size_t length = strlen(text);
        while (type == '-' && call_since(writer->call, REDIS_6_2) && length > 0 &&
               is_line_break(text[length - 1]))
            length--;
        Buffer *reply = writer->call->reply;
        buffer_add_char(reply, type);
        for (size_t i = 0; i < length; i++)
            buffer_add(reply, is_line_break(text[i]) ? " " : text + i, 1);
        buffer_add_text(reply, "\r\n");
    }
    lua_pop(lua, 1);
    return found;
}

static bool write_double(const Writer *writer) {
    bool found = push_member(writer->lua, "double") == LUA_TNUMBER;
    if (found)
        reply_double(writer->call, lua_tonumber(writer->lua, -1));
    lua_pop(writer->lua, 1);
    return found;
}

/* One of RESP3's kinds of text, which RESP2 gives as plain strings. */
static bool write_text(Writer *writer, const char *field) {
    if (push_member(writer->lua, field) == LUA_TSTRING) {
        write_value(writer);
        return true;
    }
    lua_pop(writer->lua, 1);
    return false;
}

static bool write_verbatim(Writer *writer) {
    bool found =
        push_member(writer->lua, "verbatim_string") == LUA_TTABLE && write_text(writer, "string");
    lua_pop(writer->lua, 1);
    return found;
}

/* A "map" or a "set", which RESP2 gives as flat arrays. */
static bool write_keyed(Writer *writer, const char *field, bool with_values) {
    lua_State *lua = writer->lua;
    bool found = push_member(lua, field) == LUA_TTABLE;
    if (found) {
        size_t mark = reply_mark(writer->call);
        uint64_t count = 0;
        for (lua_pushnil(lua); lua_next(lua, -2); count += with_values ? 2 : 1) {
            lua_pushvalue(lua, -2);
            write_value(writer);
            if (with_values)
                write_value(writer);
            else
                lua_pop(lua, 1);
        }
        reply_close_array(writer->call, mark, count);
    }
    lua_pop(lua, 1);
    return found;
}

/* The elements up to the first nil. */
static void write_array(Writer *writer) {
    lua_State *lua = writer->lua;
    int count = 0;
    for (bool more = true; more; count += more) {
        lua_rawgeti(lua, -1, count + 1);
        more = !lua_isnil(lua, -1);
        lua_pop(lua, 1);
    }
    reply_array(writer->call, (uint64_t)count);
    for (int i = 1; i <= count; i++) {
        lua_rawgeti(lua, -1, i);
        write_value(writer);
    }
}

static void write_table(Writer *writer) {
    if (++writer->depth > DEEPEST || !lua_checkstack(writer->lua, 4))
        luaL_error(writer->lua, "reached lua stack limit");
    bool written = write_line(writer, "err", '-') || write_line(writer, "ok", '+');
    if (!written && call_since(writer->call, REDIS_6_2))
        written = write_double(writer) || write_keyed(writer, "map", true) ||
                  write_keyed(writer, "set", false);
    if (!written && call_since(writer->call, REDIS_7_0))
        written = write_text(writer, "big_number") || write_verbatim(writer);
    if (!written)
        write_array(writer);
    writer->depth--;
}

/* As x86-64 converts: towards zero, and to the least integer where there is no answer. */
static int64_t truncate_number(lua_Number number) {
    return fabs(number) < 0x1p63 ? (int64_t)number : INT64_MIN;
}

static void write_value(Writer *writer) {
    lua_State *lua = writer->lua;
    int type = lua_type(lua, -1);
    count_bytes(writer, type == LUA_TSTRING ? lua_objlen(lua, -1) : 0);
    if (type == LUA_TSTRING)
        reply_bulk(writer->call,
                   (Bytes){(const uint8_t *)lua_tostring(lua, -1), lua_objlen(lua, -1)});
    else if (type == LUA_TNUMBER)
        reply_int(writer->call, truncate_number(lua_tonumber(lua, -1)));
    else if (type == LUA_TTABLE)
        write_table(writer);
    else if (type == LUA_TBOOLEAN && lua_toboolean(lua, -1))
        reply_int(writer->call, 1);
    else
        reply_nil(writer->call);
    lua_pop(lua, 1);
}

void reply_with_value(lua_State *lua) {
    write_value(&(Writer){.lua = lua, .call = &run_of(lua)->call});
}
