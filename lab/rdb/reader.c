#include "lab/rdb/reader.h"

#include <inttypes.h>
#include <lzf.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    LONGEST_STRING = 512 << 20,
    BEST_COMPRESSION = 88 /* three bytes of LZF stand for 264 at most */
};

static const Bytes NOTHING = {(const uint8_t *)"", 0};

void rdb_fail(RdbReader *reader, size_t offset, const char *format, ...) {
    if (reader->failed)
        return;
    reader->failed = true;
    reader->fault_offset = offset;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reader->cause, sizeof reader->cause, format, arguments);
    va_end(arguments);
}

bool rdb_may_spend(RdbReader *reader, uint64_t bytes) {
    if (!reader->failed && !(call_reserve(reader->call, bytes) &&
                             call_continues(reader->call, reader->at, reader->bytes.length))) {
        reader->failed = reader->replied = true;
        reader->fault_offset = reader->at;
    }
    return !reader->failed;
}

static size_t bytes_left(const RdbReader *reader) {
    return reader->bytes.length - reader->at;
}

Bytes rdb_raw(RdbReader *reader, uint64_t length) {
    if (length > bytes_left(reader))
        rdb_fail(reader, reader->at, "the data ends early: %" PRIu64 " %s needed, and %zu left",
                 length, length == 1 ? "byte is" : "bytes are", bytes_left(reader));
    if (reader->failed)
        return NOTHING;
    reader->at += length;
    return (Bytes){reader->bytes.data + reader->at - length, length};
}

uint64_t rdb_fixed(RdbReader *reader, size_t width) {
    const Bytes bytes = rdb_raw(reader, width);
    return load_le(bytes.data, bytes.length);
}

/* The rest of a length whose first byte has been read. */
static uint64_t finish_length(RdbReader *reader, uint64_t first) {
    if (first < RDB_LENGTH_14)
        return first;
    if (first < RDB_LENGTH_32)
        return (first - RDB_LENGTH_14) << 8 | rdb_fixed(reader, 1);
    if (first > RDB_LENGTH_64)
        rdb_fail(reader, reader->at - 1, "no length starts with the byte %02x", (unsigned)first);
    const Bytes bytes = rdb_raw(reader, first == RDB_LENGTH_32 ? 4 : 8);
    return load_be(bytes.data, bytes.length);
}

uint64_t rdb_length(RdbReader *reader) {
    return finish_length(reader, rdb_fixed(reader, 1));
}

uint64_t rdb_count(RdbReader *reader) {
    const size_t start = reader->at;
    const uint64_t count = rdb_length(reader);
    if (count > bytes_left(reader))
        rdb_fail(reader, start, "a count of %" PRIu64 " cannot fit the %zu bytes that are left",
                 count, bytes_left(reader));
    return reader->failed ? 0 : count;
}

/* A string as it is stored. `length` is that of the string itself, unless it is an integer. */
typedef struct {
    uint64_t form;
    Bytes bytes;
    uint64_t length;
} Stored;

static Stored read_stored(RdbReader *reader) {
    Stored stored = {.form = rdb_fixed(reader, 1)};
    if (stored.form >= RDB_INT_8 && stored.form <= RDB_INT_32) {
        stored.bytes = rdb_raw(reader, (uint64_t)1 << (stored.form - RDB_INT_8));
    } else if (stored.form == RDB_COMPRESSED) {
        const uint64_t packed = rdb_length(reader);
        stored.length = rdb_length(reader);
        stored.bytes = rdb_raw(reader, packed);
    } else {
        stored.length = finish_length(reader, stored.form);
        stored.bytes = rdb_raw(reader, stored.length);
    }
    return stored;
}

void rdb_skip_string(RdbReader *reader) {
    read_stored(reader);
}

Bytes rdb_string(RdbReader *reader, Buffer *scratch) {
    const size_t start = reader->at;
    const Stored stored = read_stored(reader);
    if (stored.length > LONGEST_STRING || stored.bytes.length > LONGEST_STRING)
        rdb_fail(reader, start, "a string of %" PRIu64 " bytes is past the limit of 512 MiB",
                 stored.length);
    if (stored.form == RDB_COMPRESSED &&
        (stored.length == 0 || stored.length > stored.bytes.length * BEST_COMPRESSION))
        rdb_fail(reader, start, "%zu compressed bytes cannot hold %" PRIu64, stored.bytes.length,
                 stored.length);
    if (!rdb_may_spend(reader, stored.length))
        return NOTHING;
    if (stored.form < RDB_INT_8)
        return stored.bytes;

    buffer_cut(scratch, 0);
    if (stored.form != RDB_COMPRESSED) {
        char digits[INT64_DIGITS];
        bytes_from_int64(load_le_signed(stored.bytes.data, stored.bytes.length), digits);
        buffer_add_text(scratch, digits);
    } else if (lzf_decompress(stored.bytes.data, (unsigned)stored.bytes.length,
                              buffer_extend(scratch, stored.length),
                              (unsigned)stored.length) != stored.length) {
        rdb_fail(reader, start, "a compressed string is damaged");
        return NOTHING;
    }
    return buffer_bytes(scratch);
}
