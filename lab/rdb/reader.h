/* Reads the lengths, strings and numbers of untrusted RDB bytes. The first fault is kept, and from
 * then on every read gives zero or nothing, so a caller need check only before it acts. */
#pragma once

#include "lab/engine/call.h"
#include "lab/rdb/codes.h"

typedef struct {
    Call *call; /* whose memory limit and progress apply */
    Bytes bytes;
    size_t at;
    bool failed;
    bool replied; /* the cause is a limit or a cancel, and is in the call's reply */
    size_t fault_offset;
    char cause[160];
} RdbReader;

void rdb_fail(RdbReader *reader, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Whether all is well so far, `bytes` more fit the memory limit, and the user has not cancelled. */
bool rdb_may_spend(RdbReader *reader, uint64_t bytes);

Bytes rdb_raw(RdbReader *reader, uint64_t length);
/* An unsigned little-endian integer. */
uint64_t rdb_fixed(RdbReader *reader, size_t width);
uint64_t rdb_length(RdbReader *reader);
/* A length that counts things which follow, and so cannot exceed the bytes that are left. */
uint64_t rdb_count(RdbReader *reader);
/* The result lies in the input or in `scratch`. There is memory for a copy of it. */
Bytes rdb_string(RdbReader *reader, Buffer *scratch);
/* Passes over a string without unpacking it. */
void rdb_skip_string(RdbReader *reader);
