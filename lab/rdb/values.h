/* One value in the RDB format, as in a file or a DUMP payload. */
#pragma once

#include "lab/rdb/reader.h"

/* Adds the type and the value, as this version of Redis writes them. */
void rdb_write_value(const Heap *heap, Ref object, bool compress, Buffer *out);

/* The format version that brought a type which ziplab has; 0 for any other. */
uint32_t rdb_type_since(uint64_t type);
/* Builds a value of such a type, in the encoding that this version of Redis would give it.
 * REF_NULL, with nothing left allocated, if the reader fails or the value has no elements. */
Ref rdb_read_value(RdbReader *reader, RdbCode type);

/* For a type that ziplab lacks, its name, as in "a stream"; NULL if it is unknown. */
const char *rdb_foreign_name(uint64_t type);
/* Passes over a value of such a type. False if its length cannot be known. */
bool rdb_skip_foreign(RdbReader *reader, uint64_t type);

/* ---- For rdb_read_value ---- */

/* Reads a string that holds a ziplist or a listpack, checks it, and copies it to the heap. */
Ref rdb_read_packed(RdbReader *reader, Packing packing);
/* A hash, set or sorted set that is stored as one string. */
Ref rdb_read_compact(RdbReader *reader, RdbCode code);
