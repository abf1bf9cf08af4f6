/* A growing run of bytes. `Buffer b = {0}` is empty. It is always terminated, so it is text too. */
#pragma once

#include "structures/support/bytes.h"

typedef struct {
    char *data;
    size_t length;
    size_t capacity;
} Buffer;

void buffer_free(Buffer *buffer);
/* Shortens to `length` bytes, keeping the memory. */
void buffer_cut(Buffer *buffer, size_t length);
/* Lengthens by `length` bytes and returns them, for the caller to fill. */
char *buffer_extend(Buffer *buffer, size_t length);
void buffer_add(Buffer *buffer, const void *data, size_t length);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_add_char(Buffer *buffer, char c);
void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Never NULL. */
const char *buffer_text(const Buffer *buffer);
Bytes buffer_bytes(const Buffer *buffer);
/* Hands the text to the caller, who frees it, and leaves the buffer empty. */
char *buffer_take(Buffer *buffer);
