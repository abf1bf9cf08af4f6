/* Any file is either read, or refused with a cause. */
#pragma once

#include "lab/input/written.h"

#include <stdlib.h>

static inline int fuzz_reading(const char *name, Bytes text) {
    Buffer warnings = {0}, error = {0};
    Source *source = source_parse(name, text, NULL, &warnings, &error);
    if ((source != NULL) == (error.length > 0))
        abort();
    for (size_t i = 0; source && i < source->count; i++)
        if (source->parts[i].kind == PART_COMMAND)
            written_reply_holds(source->parts[i].text, source->parts[i].written, text);
    source_free(source);
    buffer_free(&warnings);
    buffer_free(&error);
    return 0;
}
