#include "lab/engine/reply.h"

#include "lab/engine/arguments.h"
#include "lab/engine/internal.h"
#include "structures/object/object.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { HEADER_ROOM = INT64_DIGITS + 3, LONGEST_ERROR = 1024 };

/* A line of a type's mark and a number, as ":42\r\n". Returns its length. */
static size_t print_header(char line[HEADER_ROOM], char mark, int64_t number) {
    char digits[INT64_DIGITS];
    Bytes text = bytes_from_int64(number, digits);
    line[0] = mark;
    memcpy(line + 1, text.data, text.length);
    line[text.length + 1] = '\r';
    line[text.length + 2] = '\n';
    return text.length + 3;
}

static void add_header(Call *call, char mark, int64_t number) {
    char line[HEADER_ROOM];
    buffer_add(call->reply, line, print_header(line, mark, number));
}

void reply_ok(Call *call) {
    buffer_add(call->reply, "+OK\r\n", 5);
}

void reply_status(Call *call, const char *status) {
    buffer_printf(call->reply, "+%s\r\n", status);
}

void reply_int(Call *call, int64_t number) {
    add_header(call, ':', number);
}

void reply_count(Call *call, uint64_t count) {
    add_header(call, ':', (int64_t)count);
}

void reply_bulk(Call *call, Bytes bytes) {
    if (call->reply->length + bytes.length > REPLY_LIMIT) {
        call->engine->running.is_reply_cut = true;
        return;
    }
    add_header(call, '$', (int64_t)bytes.length);
    buffer_add(call->reply, bytes.data, bytes.length);
    buffer_add(call->reply, "\r\n", 2);
}

void reply_text(Call *call, const char *text) {
    reply_bulk(call, bytes_of(text));
}

void reply_pair(Call *call, const char *name, const char *value) {
    reply_text(call, name);
    reply_text(call, value);
}

void reply_bulk_int(Call *call, int64_t number) {
    char digits[INT64_DIGITS];
    reply_bulk(call, bytes_from_int64(number, digits));
}

void reply_double(Call *call, double number) {
    char digits[DOUBLE_DIGITS];
    reply_bulk(call, format_double(number, digits));
}

void reply_string(Call *call, Ref string) {
    char digits[INT64_DIGITS];
    if (string == REF_NULL)
        reply_nil(call);
    else
        reply_bulk(call, string_bytes(call->heap, string, digits));
}

void reply_nil(Call *call) {
    add_header(call, '$', -1);
}

void reply_nil_array(Call *call) {
    add_header(call, '*', -1);
}

void reply_array(Call *call, uint64_t count) {
    add_header(call, '*', (int64_t)count);
}

size_t reply_mark(const Call *call) {
    return call->reply->length;
}

void reply_close_array(Call *call, size_t mark, uint64_t count) {
    char line[HEADER_ROOM];
    size_t length = print_header(line, '*', (int64_t)count);
    size_t elements = call->reply->length - mark;
    buffer_extend(call->reply, length);
    memmove(call->reply->data + mark + length, call->reply->data + mark, elements);
    memcpy(call->reply->data + mark, line, length);
}

/* ---- Errors ---- */

void reply_error(Call *call, const char *format, ...) {
    char text[LONGEST_ERROR];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *at = text; (at = strpbrk(at, "\r\n")) != NULL;)
        *at = ' ';
    buffer_printf(call->reply, "-%s\r\n", text);
}

void reply_syntax_error(Call *call) {
    reply_error(call, "ERR syntax error");
}

void reply_wrong_type(Call *call) {
    reply_error(call, "WRONGTYPE Operation against a key holding the wrong kind of value");
}

void reply_wrong_arity(Call *call) {
    reply_error(call, "ERR wrong number of arguments for '%s' command", call->command->name);
}

void reply_too_long(Call *call) {
    call->engine->running.is_reply_cut = false;
    reply_error(call, "ERR a reply is limited to %d MiB", REPLY_LIMIT >> 20);
}

/* Before 5.0, each command had words of its own. */
static bool reply_old_subcommand_error(Call *call) {
    Bytes name = call->argv[0];
    if (bytes_is_word(name, "object"))
        reply_error(call, "ERR Syntax error. Try OBJECT (refcount|encoding|idletime)");
    else if (bytes_is_word(name, "config"))
        reply_error(call, "ERR CONFIG subcommand must be one of GET, SET, RESETSTAT, REWRITE");
    else if (bytes_is_word(name, "client"))
        reply_error(call, "ERR Syntax error, try CLIENT (LIST | KILL ip:port | GETNAME | SETNAME "
                          "connection-name)");
    else if (bytes_is_word(name, "debug"))
        reply_error(call, "ERR Unknown DEBUG subcommand or wrong number of arguments for '%.*s'",
                    QUOTED(call->argv[1]));
    else if (bytes_is_word(name, "script"))
        reply_error(call, "ERR Unknown SCRIPT subcommand or wrong # of args.");
    else if (bytes_is_word(name, "command"))
        reply_error(call, "ERR Unknown subcommand or wrong number of arguments.");
    else
        return false;
    return true;
}

void reply_unknown_subcommand(Call *call) {
    if (!call_since(call, REDIS_5_0) && reply_old_subcommand_error(call))
        return;
    const char *words = "Unknown subcommand or wrong number of arguments for";
    if (call_since(call, REDIS_7_0))
        words = bytes_is_word(call->argv[0], "debug")
                    ? "unknown subcommand or wrong number of arguments for"
                    : "unknown subcommand";
    bool lacks_stop = !call_since(call, REDIS_6_2) && (bytes_is_word(call->argv[0], "memory") ||
                                                       bytes_is_word(call->argv[0], "client"));
    Buffer title = {0};
    command_add_title(call->command->name, &title);
    reply_error(call, "ERR %s '%.*s'. Try %.*s HELP%s", words, QUOTED(call->argv[1]),
                (int)call->argv[0].length, buffer_text(&title), lacks_stop ? "" : ".");
    buffer_free(&title);
}
