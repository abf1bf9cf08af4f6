#include "lab/export/markup.h"

#include "lab/draw/surface.h"
#include "scenes/text/text.h"

#include <stdlib.h>
#include <string.h>

void markup_add_text(Buffer *out, const char *text) {
    size_t length = strlen(text);
    for (size_t at = 0; at < length;) {
        uint32_t character = utf8_next(text, length, &at);
        if (character == '&')
            buffer_add_text(out, "&amp;");
        else if (character == '<')
            buffer_add_text(out, "&lt;");
        else if (character == '>')
            buffer_add_text(out, "&gt;");
        else if (character == 0xfffe || character == 0xffff)
            utf8_add(out, REPLACEMENT_CHARACTER);
        else
            utf8_add(out, character < ' ' ? ' ' : character);
    }
}

void markup_add_json(Buffer *out, const char *text) {
    size_t length = strlen(text);
    buffer_add_char(out, '"');
    for (size_t at = 0; at < length;) {
        uint32_t character = utf8_next(text, length, &at);
        if (character == '"' || character == '\\')
            buffer_printf(out, "\\%c", (char)character);
        else if (character < ' ' || character == '<' || character == '>' || character == '&')
            buffer_printf(out, "\\u%04x", (unsigned)character);
        else
            utf8_add(out, character);
    }
    buffer_add_char(out, '"');
}

void markup_add_number(Buffer *out, float number) {
    int hundredths = nearest_pixel(number * 100);
    int size = abs(hundredths);
    buffer_printf(out, "%s%d", hundredths < 0 ? "-" : "", size / 100);
    if (size % 10 != 0)
        buffer_printf(out, ".%02d", size % 100);
    else if (size % 100 != 0)
        buffer_printf(out, ".%d", size % 100 / 10);
}
