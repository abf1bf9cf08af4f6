/* Compares the reply that someone wrote down with the real one. */
#pragma once

#include "lab/input/reader.h"

/* Whether `check` accepts `written` for the real reply to `command`. It accepts NULL, and anything
 * for INFO. Spacing outside quotes does not count, "(empty list or set)" is "(empty array)", and a
 * character equals its \x escapes. */
bool written_reply_holds(const char *command, const char *written, Bytes actual);

/* Runs the source's commands on every version. Returns one byte for each part, which the caller
 * frees: a bit for each Release in which its written reply holds. `rdb_path` is loaded first unless
 * it is NULL; `max_memory` is 0 for the default. */
uint8_t *written_reply_versions(const Source *source, const char *rdb_path, uint64_t max_memory);
/* The same for the first `count` parts that a reader gives. */
uint8_t *written_reply_versions_of(SourceReader *reader, size_t count, const char *rdb_path,
                                   uint64_t max_memory);

/* Adds the names of those releases, as in "6.2, 7.0". */
void add_release_names(Buffer *out, uint8_t releases);
