/* Types that ziplab lacks: their names, and how to pass over them. */
#include "lab/rdb/values.h"

enum { STREAM_ID_SIZE = 16, TIME_SIZE = 8 };

const char *rdb_foreign_name(uint64_t type) {
    switch (type) {
    case RDB_STREAM:
    case RDB_STREAM_2:
    case RDB_STREAM_3:
        return "a stream";
    case RDB_OLD_MODULE:
    case RDB_MODULE:
        return "a module's value";
    case RDB_SET_LISTPACK:
        return "a set in a listpack (Redis 7.2)";
    default:
        return NULL;
    }
}

static void skip_lengths(RdbReader *reader, int count) {
    while (count-- > 0)
        rdb_length(reader);
}

static void skip_consumer_group(RdbReader *reader, uint64_t type) {
    rdb_skip_string(reader);
    skip_lengths(reader, type == RDB_STREAM ? 2 : 3);
    for (uint64_t pending = rdb_count(reader); pending > 0 && !reader->failed; pending--) {
        rdb_raw(reader, STREAM_ID_SIZE + TIME_SIZE);
        rdb_length(reader);
    }
    for (uint64_t consumers = rdb_count(reader); consumers > 0 && !reader->failed; consumers--) {
        rdb_skip_string(reader);
        rdb_raw(reader, type == RDB_STREAM_3 ? 2 * TIME_SIZE : TIME_SIZE);
        rdb_raw(reader, rdb_count(reader) * STREAM_ID_SIZE);
    }
}

static void skip_stream(RdbReader *reader, uint64_t type) {
    for (uint64_t strings = 2 * rdb_count(reader); strings > 0 && !reader->failed; strings--)
        rdb_skip_string(reader);
    skip_lengths(reader, type == RDB_STREAM ? 3 : 8);
    for (uint64_t groups = rdb_count(reader); groups > 0 && !reader->failed; groups--)
        skip_consumer_group(reader, type);
}

/* The module's id, and then items that each say what they are. */
static void skip_module(RdbReader *reader) {
    enum { END, SIGNED, UNSIGNED, FLOAT, DOUBLE, STRING };
    rdb_length(reader);
    for (uint64_t item; (item = rdb_length(reader)) != END;) {
        if (item == SIGNED || item == UNSIGNED)
            rdb_length(reader);
        else if (item == FLOAT || item == DOUBLE)
            rdb_raw(reader, item == FLOAT ? 4 : 8);
        else if (item == STRING)
            rdb_skip_string(reader);
        else
            rdb_fail(reader, reader->at - 1, "a module's data has an item of no known kind");
    }
}

bool rdb_skip_foreign(RdbReader *reader, uint64_t type) {
    if (type == RDB_STREAM || type == RDB_STREAM_2 || type == RDB_STREAM_3)
        skip_stream(reader, type);
    else if (type == RDB_MODULE)
        skip_module(reader);
    else if (type == RDB_SET_LISTPACK)
        rdb_skip_string(reader);
    else
        return false;
    return true;
}
