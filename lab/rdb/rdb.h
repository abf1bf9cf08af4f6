/* RDB files: Redis's snapshots, of format versions 1 to 10. */
#pragma once

#include "lab/engine/engine.h"

typedef struct {
    uint32_t format;  /* the file's format version */
    uint64_t keys;    /* that were loaded */
    uint64_t skipped; /* keys of a type that ziplab lacks */
} RdbSummary;

/* The version that goes with the file's format, or NULL if that cannot be read. */
const Traits *rdb_traits(const char *path);

/* Adds the file's keys, in place of any of the same name, and sets the clock to when the file was
 * written. Skipped keys are named in `warnings`, a line each. On failure the data stays as it was,
 * and `error` gets the path, the offset and the cause. `summary` may be NULL. */
bool rdb_load(Engine *engine, const char *path, RdbSummary *summary, Buffer *warnings,
              Buffer *error);
/* The same for a file in memory. `name` is for the messages. */
bool rdb_load_bytes(Engine *engine, const char *name, Bytes file, RdbSummary *summary,
                    Buffer *warnings, Buffer *error);
