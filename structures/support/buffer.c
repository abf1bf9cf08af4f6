#include "structures/support/buffer.h"

#include "structures/support/checked.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}

void buffer_cut(Buffer *buffer, size_t length) {
    if (length < buffer->length) {
        buffer->length = length;
        buffer->data[length] = '\0';
    }
}

char *buffer_extend(Buffer *buffer, size_t length) {
    const size_t start = buffer->length;
    if (start + length >= buffer->capacity)
        buffer->data = checked_grow(buffer->data, &buffer->capacity, start + length + 1, 1);
    buffer->length += length;
    buffer->data[buffer->length] = '\0';
    return buffer->data + start;
}

void buffer_add(Buffer *buffer, const void *data, size_t length) {
    char *place = buffer_extend(buffer, length);
    if (length > 0)
        memcpy(place, data, length);
}

void buffer_add_text(Buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_add_char(Buffer *buffer, char c) {
    *buffer_extend(buffer, 1) = c;
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    char small[256];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(small, sizeof small, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    if ((size_t)length < sizeof small) {
        buffer_add(buffer, small, (size_t)length);
        return;
    }
    va_start(arguments, format);
    vsnprintf(buffer_extend(buffer, (size_t)length), (size_t)length + 1, format, arguments);
    va_end(arguments);
}

const char *buffer_text(const Buffer *buffer) {
    return buffer->data != NULL ? buffer->data : "";
}

Bytes buffer_bytes(const Buffer *buffer) {
    return (Bytes){(const uint8_t *)buffer_text(buffer), buffer->length};
}

char *buffer_take(Buffer *buffer) {
    char *text = buffer->data != NULL ? buffer->data : checked_strdup("");
    *buffer = (Buffer){0};
    return text;
}
