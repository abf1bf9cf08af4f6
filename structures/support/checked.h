/* The lab's own memory, as opposed to the modelled memory of heap/heap.h.
 * Limits are enforced before memory is spent, so running out here is fatal: none returns NULL. */
#pragma once

#include <stddef.h>

void *checked_malloc(size_t size);
void *checked_calloc(size_t count, size_t size);
void *checked_realloc(void *memory, size_t size);
char *checked_strdup(const char *text);
/* A copy of `size` bytes, with a terminator after them. */
void *checked_copy(const void *memory, size_t size);
/* Returns `items` with room for at least `needed` of them, updating `*capacity`. */
void *checked_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
