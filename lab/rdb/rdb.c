/* A file is read in two passes. The first builds every value and checks every byte; only then does
 * the second put the keys in, so that a damaged file changes nothing. */
#include "lab/rdb/rdb.h"

#include "lab/engine/internal.h"
#include "lab/engine/keyspace.h"
#include "lab/rdb/values.h"
#include "lab/types/value.h"
#include "scenes/text/text.h"
#include "structures/dict/dict.h"
#include "structures/support/checked.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    HEADER_SIZE = 9,
    MOST_KEYS_NAMED = 20,
    KEY_CHARACTERS = 60,
    BYTES_PER_KEY = 48 /* about what a key takes beside its text: entry, header and bucket */
};

typedef struct {
    Ref object;
    int64_t expiry_ms;
    uint32_t key_length; /* its text follows that of the key before */
    uint8_t db;
    bool expires;
} Waiting;

typedef struct {
    const char *name;
    RdbReader reader;
    RdbSummary summary;
    Buffer warnings, scratch, keys;
    Waiting *waiting;
    size_t capacity;
    uint64_t db;
    Waiting next;                            /* what is known of the coming key */
    uint64_t table_sizes[DATABASE_COUNT][2]; /* of the keys and the expiry times */
    int64_t created_s;
} Load;

static uint32_t read_header(RdbReader *reader) {
    const Bytes file = reader->bytes;
    uint32_t format = 0;
    if (file.length == 0 || memcmp(file.data, "REDIS", file.length < 5 ? file.length : 5) != 0)
        rdb_fail(reader, 0, "this is no RDB file: it does not start with \"REDIS\"");
    const Bytes header = rdb_raw(reader, HEADER_SIZE);
    for (size_t i = 5; i < header.length; i++) {
        if (header.data[i] < '0' || header.data[i] > '9')
            rdb_fail(reader, i, "the format version is no number");
        format = format * 10 + (uint8_t)(header.data[i] - '0');
    }
    if (format < 1 || format > RDB_NEWEST_FORMAT)
        rdb_fail(reader, 5,
                 "the file has RDB format version %" PRIu32
                 "; ziplab reads versions 1 to %d (Redis 7.0)",
                 format, RDB_NEWEST_FORMAT);
    return format;
}

/* ---- The first pass ---- */

static void skip_key(Load *load, Bytes key, const char *what, const char *why) {
    if (load->summary.skipped++ >= MOST_KEYS_NAMED)
        return;
    buffer_printf(&load->warnings, "%s: skipped the key ", load->name);
    text_add_quoted(&load->warnings, key, KEY_CHARACTERS);
    buffer_printf(&load->warnings, ": it is %s, %s\n", what, why);
}

static void read_key(Load *load, uint64_t type) {
    RdbReader *reader = &load->reader;
    const size_t start = reader->at - 1;
    const char *foreign = rdb_foreign_name(type);
    if (foreign == NULL && rdb_type_since(type) == 0)
        rdb_fail(reader, start, "%" PRIu64 " is no type or opcode that ziplab knows", type);
    const Bytes key = rdb_string(reader, &load->scratch);
    Waiting waiting = load->next;
    load->next = (Waiting){0};
    if (reader->failed)
        return;
    if (foreign != NULL) {
        if (!rdb_skip_foreign(reader, type))
            rdb_fail(reader, start, "a key is %s, which ziplab lacks and cannot skip", foreign);
        skip_key(load, key, foreign, "which ziplab lacks");
        return;
    }

    waiting.object = rdb_read_value(reader, (RdbCode)type);
    if (waiting.object == REF_NULL) {
        skip_key(load, key, "empty", "and Redis keeps no empty value");
    } else if (load->db >= DATABASE_COUNT) {
        value_free(reader->call->heap, waiting.object);
        skip_key(load, key, "in a database above 15", "and ziplab has 16");
    } else {
        waiting.db = (uint8_t)load->db;
        waiting.key_length = (uint32_t)key.length;
        buffer_add(&load->keys, key.data, key.length);
        load->waiting =
            checked_grow(load->waiting, &load->capacity, load->summary.keys + 1, sizeof waiting);
        load->waiting[load->summary.keys++] = waiting;
        rdb_may_spend(reader, load->keys.length + load->summary.keys * BYTES_PER_KEY);
    }
}

static void read_property(Load *load) {
    const bool is_time = bytes_is_word(rdb_string(&load->reader, &load->scratch), "ctime");
    int64_t seconds;
    if (bytes_to_int64(rdb_string(&load->reader, &load->scratch), &seconds) && is_time &&
        seconds > 0 && seconds < INT64_MAX / 1000000)
        load->created_s = seconds;
}

static void read_record(Load *load, uint64_t code) {
    RdbReader *reader = &load->reader;
    switch (code) {
    case RDB_SELECT:
        load->db = rdb_length(reader);
        break;
    case RDB_EXPIRY_MS:
        load->next = (Waiting){.expires = true, .expiry_ms = (int64_t)rdb_fixed(reader, 8)};
        break;
    case RDB_EXPIRY_SECONDS:
        load->next = (Waiting){.expires = true, .expiry_ms = (int64_t)rdb_fixed(reader, 4) * 1000};
        break;
    case RDB_TABLE_SIZES:
        for (size_t table = 0; table < 2; table++) {
            const uint64_t size = rdb_length(reader);
            if (load->db < DATABASE_COUNT)
                load->table_sizes[load->db][table] = size;
        }
        break;
    case RDB_PROPERTY:
        read_property(load);
        break;
    case RDB_IDLE_TIME:
        rdb_length(reader);
        break;
    case RDB_FREQUENCY:
        rdb_fixed(reader, 1);
        break;
    case RDB_FUNCTIONS:
    case RDB_MODULE_DATA:
        if (code == RDB_FUNCTIONS)
            rdb_skip_string(reader);
        else
            rdb_skip_foreign(reader, RDB_MODULE);
        buffer_printf(&load->warnings, "%s: skipped %s, which ziplab lacks\n", load->name,
                      code == RDB_FUNCTIONS ? "a library of functions" : "a module's data");
        break;
    default:
        read_key(load, code);
    }
}

static void read_file(Load *load) {
    RdbReader *reader = &load->reader;
    load->summary.format = read_header(reader);
    for (uint64_t code; (code = rdb_fixed(reader, 1)) != RDB_END && !reader->failed;)
        read_record(load, code);
    if (reader->failed || load->summary.format < RDB_FIRST_WITH_CHECKSUM)
        return;
    const Bytes summed = {reader->bytes.data, reader->at};
    const uint64_t written = rdb_fixed(reader, RDB_CHECKSUM_SIZE);
    if (written != 0 && written != rdb_checksum(summed)) /* 0 means that none was computed */
        rdb_fail(reader, summed.length, "the checksum is wrong, so the file is damaged");
}

/* ---- The second pass ---- */

static void presize_tables(const Load *load, Call *call) {
    const uint64_t most = load->summary.keys + load->summary.skipped;
    for (call->db = 0; call->db < DATABASE_COUNT; call->db++) {
        const uint64_t *sizes = load->table_sizes[call->db];
        if (sizes[0] == 0 || keyspace_size(call->engine, call->db) > 0)
            continue;
        const Database database = keyspace_open(call);
        dict_expand(call->heap, database.keys, sizes[0] < most ? sizes[0] : most);
        dict_expand(call->heap, database.expires, sizes[1] < most ? sizes[1] : most);
    }
}

static bool has_expiry_times(const Call *call) {
    for (int db = 0; db < DATABASE_COUNT; db++) {
        const Ref expires = keyspace_peek(call->engine, (uint8_t)db).expires;
        if (expires != REF_NULL && dict_count(call->heap, expires) > 0)
            return true;
    }
    return false;
}

static void add_keys(const Load *load, Call *call) {
    /* Moving the clock would take the keys that are waiting for their time. */
    if (load->created_s > 0 && !has_expiry_times(call))
        call->heap->host.now_ms = load->created_s * 1000;
    presize_tables(load, call);
    Bytes key = {buffer_bytes(&load->keys).data, 0};
    for (size_t i = 0; i < load->summary.keys; i++) {
        const Waiting *waiting = &load->waiting[i];
        key = (Bytes){key.data + key.length, waiting->key_length};
        call->db = waiting->db;
        if (key_peek(call, key) != REF_NULL)
            key_delete(call, key);
        key_add(call, key, waiting->object);
        object_touch(call->heap, waiting->object);
        if (waiting->expires && waiting->expiry_ms != NO_EXPIRY)
            key_set_expiry(call, key, waiting->expiry_ms);
    }
}

bool rdb_load_bytes(Engine *engine, const char *name, Bytes file, RdbSummary *summary,
                    Buffer *warnings, Buffer *error) {
    Buffer reply = {0};
    Call call = call_outside(engine, 0, &reply);
    Load load = {.name = name, .reader = {.call = &call, .bytes = file}};
    read_file(&load);

    const RdbReader *reader = &load.reader;
    if (reader->failed) {
        const char *cause = reader->replied ? buffer_text(&reply) + 1 : reader->cause;
        buffer_printf(error, "%s: at offset %zu: %.*s", name, reader->fault_offset,
                      (int)strcspn(cause, "\r"), cause);
        for (size_t i = 0; i < load.summary.keys; i++)
            value_free(call.heap, load.waiting[i].object);
    } else {
        add_keys(&load, &call);
        buffer_add_text(warnings, buffer_text(&load.warnings));
        if (load.summary.skipped > MOST_KEYS_NAMED)
            buffer_printf(warnings, "%s: skipped %" PRIu64 " keys in all\n", name,
                          load.summary.skipped);
        if (summary != NULL)
            *summary = load.summary;
    }
    free(load.waiting);
    buffer_free(&load.warnings);
    buffer_free(&load.scratch);
    buffer_free(&load.keys);
    buffer_free(&reply);
    return !reader->failed;
}

/* ---- Files ---- */

/* Reads at most `limit` bytes and one more; or only the start, if that is not an RDB file's. */
static bool read_bytes(const char *path, size_t limit, Buffer *out) {
    enum { PIECE = 1 << 16 };
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return false;
    size_t got;
    do {
        got = fread(buffer_extend(out, PIECE), 1, PIECE, file);
        buffer_cut(out, out->length - PIECE + got);
    } while (got == PIECE && out->length <= limit && strncmp(out->data, "REDIS", 5) == 0);
    const int cause = ferror(file) ? errno : 0;
    fclose(file);
    errno = cause;
    return cause == 0;
}

bool rdb_load(Engine *engine, const char *path, RdbSummary *summary, Buffer *warnings,
              Buffer *error) {
    /* Data never takes less memory than its file, but for what is skipped. */
    const uint64_t limit = engine->options.max_memory + (64 << 20);
    Buffer file = {0};
    bool loaded = false;
    if (!read_bytes(path, limit, &file))
        buffer_printf(error, "%s: %s", path, strerror(errno));
    else if (file.length > limit)
        buffer_printf(
            error, "%s: the file is larger than the limit for all data; --max-memory raises that",
            path);
    else
        loaded = rdb_load_bytes(engine, path, buffer_bytes(&file), summary, warnings, error);
    buffer_free(&file);
    return loaded;
}

/* The major version of the Redis that wrote the file, from its first property; or 0. */
static uint32_t writer_of(RdbReader *reader) {
    if (rdb_fixed(reader, 1) != RDB_PROPERTY ||
        !bytes_is_word(rdb_raw(reader, rdb_length(reader)), "redis-ver"))
        return 0;
    const Bytes version = rdb_raw(reader, rdb_length(reader));
    return version.length > 1 && version.data[1] == '.' ? (uint32_t)(version.data[0] - '0') : 0;
}

const Traits *rdb_traits(const char *path) {
    Buffer start = {0};
    read_bytes(path, 0, &start);
    RdbReader reader = {.bytes = buffer_bytes(&start)};
    const uint32_t format = read_header(&reader);
    const bool readable = !reader.failed;
    const uint32_t writer = writer_of(&reader);
    buffer_free(&start);

    /* The oldest version that reads the format, unless a later one is of the writer's series. */
    const Traits *chosen = NULL;
    for (Release release = REDIS_3_0; readable && release < RELEASE_COUNT; release++) {
        const Traits *traits = traits_of(release);
        if (chosen == NULL ? traits->rdb_version >= format
                           : traits->rdb_version == chosen->rdb_version &&
                                 (uint32_t)(traits->name[0] - '0') == writer)
            chosen = traits;
    }
    return chosen;
}
