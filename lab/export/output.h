/* A file that is written under a temporary name, and takes its own only when it is whole. */
#pragma once

#include "structures/support/buffer.h"

#include <stdio.h>

typedef struct {
    const char *name; /* as the user gave it; borrowed */
    char *target;     /* the same, past any symbolic link */
    char *temporary;  /* in the same folder */
    FILE *file;
    int failure; /* the errno of the first write that failed */
} Output;

/* These three return false with a message in `error`. */
bool output_open(Output *output, const char *name, Buffer *error);
bool output_write(Output *output, const void *data, size_t length, Buffer *error);
/* Gives the file its name if `whole`, and otherwise removes it and returns false. It may be called
 * on an output that is all zeros or failed to open, if `whole` is false. */
bool output_close(Output *output, bool whole, Buffer *error);

/* Writes the text through to the system, and empties it. */
bool output_drain(Output *output, Buffer *text, Buffer *error);
