#include "lab/engine/printing.h"

#include <inttypes.h>
#include <string.h>

/* Escaped, a reply may grow fourfold. */
enum { PRINT_LIMIT_MIB = 128 };

static bool is_plain(uint8_t byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
}

static void print_escape(uint8_t byte, Buffer *out) {
    static const char SPECIAL[] = "\"\\\n\r\t\a\b";
    static const char LETTERS[] = "\"\\nrtab";
    static const char DIGITS[] = "0123456789abcdef";
    const char *special = memchr(SPECIAL, byte, sizeof SPECIAL - 1);
    if (special != NULL)
        buffer_add(out, (char[]){'\\', LETTERS[special - SPECIAL]}, 2);
    else
        buffer_add(out, (char[]){'\\', 'x', DIGITS[byte >> 4], DIGITS[byte & 15]}, 4);
}

void print_quoted(Bytes bytes, Buffer *out) {
    buffer_add_char(out, '"');
    for (size_t at = 0; at < bytes.length;) {
        size_t start = at;
        while (at < bytes.length && is_plain(bytes.data[at]))
            at++;
        buffer_add(out, bytes.data + start, at - start);
        if (at < bytes.length)
            print_escape(bytes.data[at++], out);
    }
    buffer_add_char(out, '"');
}

/* ---- Reading the engine's own RESP, which is well-formed ---- */

static Bytes take(Bytes *rest, size_t length) {
    Bytes taken = {rest->data, length};
    rest->data += length + 2;
    rest->length -= length + 2;
    return taken;
}

/* The rest of the line after its first byte, the mark of its type. */
static Bytes take_line(Bytes *rest) {
    const uint8_t *end = memchr(rest->data, '\r', rest->length);
    Bytes line = take(rest, (size_t)(end - rest->data));
    return (Bytes){line.data + 1, line.length - 1};
}

static int64_t take_length(Bytes *rest) {
    int64_t length = -1;
    bytes_to_int64(take_line(rest), &length);
    return length;
}

static void print_value(Bytes *rest, int indent, Buffer *out);

static void print_elements(Bytes *rest, int64_t count, int indent, Buffer *out) {
    char digits[INT64_DIGITS];
    int width = (int)bytes_from_int64(count, digits).length;
    for (int64_t i = 1; i <= count; i++) {
        if (i > 1)
            buffer_printf(out, "\n%*s", indent, "");
        buffer_printf(out, "%*" PRId64 ") ", width, i);
        print_value(rest, indent + width + 2, out);
    }
}

static void print_value(Bytes *rest, int indent, Buffer *out) {
    uint8_t mark = rest->data[0];
    if (mark != '$' && mark != '*') {
        Bytes line = take_line(rest);
        buffer_add_text(out, mark == '-' ? "(error) " : mark == ':' ? "(integer) " : "");
        buffer_add(out, line.data, line.length);
        return;
    }
    int64_t length = take_length(rest);
    if (length < 0)
        buffer_add_text(out, "(nil)");
    else if (mark == '$')
        print_quoted(take(rest, (size_t)length), out);
    else if (length == 0)
        buffer_add_text(out, "(empty array)");
    else
        print_elements(rest, length, indent, out);
}

static void print_lines(Bytes text, Buffer *out) {
    while (text.length > 0 && strchr("\r\n", text.data[text.length - 1]) != NULL)
        text.length--;
    for (size_t i = 0; i < text.length; i++)
        if (text.data[i] != '\r')
            buffer_add_char(out, (char)text.data[i]);
}

void print_reply(Bytes resp, bool raw, Buffer *out) {
    if (resp.length == 0)
        return;
    if (resp.length > (size_t)PRINT_LIMIT_MIB << 20) {
        buffer_printf(out, "(error) ERR a reply of %zu bytes is not printed: the limit is %d MiB",
                      resp.length, PRINT_LIMIT_MIB);
    } else if (raw && resp.data[0] == '$' && resp.data[1] != '-') {
        size_t length = (size_t)take_length(&resp);
        print_lines(take(&resp, length), out);
    } else {
        print_value(&resp, 0, out);
    }
}
