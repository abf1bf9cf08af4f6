/* The files under assets/, built into the program. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *path; /* as in "messages/en/dict.txt" */
    const char *data; /* with a terminator after it */
    size_t length;
} Asset;

/* Sorted by path. */
extern const Asset assets[];
extern const size_t asset_count;

/* NULL if there is none. */
const Asset *asset_find(const char *path);
