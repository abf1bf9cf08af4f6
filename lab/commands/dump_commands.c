/* DUMP and RESTORE. */
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/internal.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/rdb/values.h"
#include "lab/types/value.h"
#include "structures/support/checked.h"

enum { VERSION_SIZE = 2, FOOTER_SIZE = VERSION_SIZE + RDB_CHECKSUM_SIZE };

static void dump(Call *call) {
    const Ref object = key_read(call, call->argv[1]);
    if (object == REF_NULL) {
        reply_nil(call);
        return;
    }
    Buffer payload = {0};
    rdb_write_value(call->heap, object, call->engine->state.rdb_compression, &payload);
    store_le((uint8_t *)buffer_extend(&payload, VERSION_SIZE), VERSION_SIZE,
             call->traits->rdb_version);
    const uint64_t checksum = rdb_checksum(buffer_bytes(&payload));
    store_le((uint8_t *)buffer_extend(&payload, RDB_CHECKSUM_SIZE), RDB_CHECKSUM_SIZE, checksum);
    HEAP_STEP(call->heap, "dump.write", REF_NULL, ARG_INT("size", payload.length),
              ARG_INT("type", (uint8_t)payload.data[0]),
              ARG_INT("format", call->traits->rdb_version));
    reply_bulk(call, buffer_bytes(&payload));
    buffer_free(&payload);
}

typedef struct {
    bool replace, absolute;
    int64_t idle_seconds,
        frequency; /* -1 unless given. ziplab evicts nothing, so it keeps neither. */
} RestoreOptions;

static bool read_option(Call *call, size_t *at, RestoreOptions *options) {
    const bool modern = call_since(call, REDIS_5_0), has_value = modern && *at + 1 < call->argc;
    if (arg_is(call, *at, "replace"))
        return options->replace = true;
    if (modern && arg_is(call, *at, "absttl"))
        return options->absolute = true;
    if (has_value && arg_is(call, *at, "idletime") && options->frequency < 0) {
        if (!arg_int(call, ++*at, &options->idle_seconds))
            return false;
        if (options->idle_seconds >= 0)
            return true;
        reply_error(call, "ERR Invalid IDLETIME value, must be >= 0");
    } else if (has_value && arg_is(call, *at, "freq") && options->idle_seconds < 0) {
        if (!arg_int(call, ++*at, &options->frequency))
            return false;
        if (options->frequency >= 0 && options->frequency <= UINT8_MAX)
            return true;
        reply_error(call, "ERR Invalid FREQ value, must be >= 0 and <= 255");
    } else {
        reply_syntax_error(call);
    }
    return false;
}

static bool has_good_footer(const Traits *traits, Bytes payload) {
    if (payload.length < FOOTER_SIZE)
        return false;
    const uint8_t *footer = payload.data + payload.length - FOOTER_SIZE;
    const uint64_t format = load_le(footer, VERSION_SIZE);
    return (format == traits->rdb_version ||
            (format < traits->rdb_version && traits->restores_older_formats)) &&
           load_le(footer + VERSION_SIZE, RDB_CHECKSUM_SIZE) ==
               rdb_checksum((Bytes){payload.data, payload.length - RDB_CHECKSUM_SIZE});
}

/* REF_NULL after an error reply. That is Redis's own; the step names the offset and the cause. */
static Ref read_payload(Call *call, Bytes payload) {
    if (!has_good_footer(call->traits, payload)) {
        reply_error(call, "ERR DUMP payload version or checksum are wrong");
        return REF_NULL;
    }
    RdbReader reader = {.call = call, .bytes = {payload.data, payload.length - FOOTER_SIZE}};
    const uint64_t type = rdb_fixed(&reader, 1);
    if (rdb_foreign_name(type) != NULL) {
        reply_error(call, "ERR the payload holds %s, which ziplab lacks", rdb_foreign_name(type));
        return REF_NULL;
    }
    if (rdb_type_since(type) == 0 || rdb_type_since(type) > call->traits->rdb_version)
        rdb_fail(&reader, 0, "this version has no type %u", (unsigned)type);
    const Ref object = reader.failed ? REF_NULL : rdb_read_value(&reader, (RdbCode)type);
    if (object == REF_NULL && !reader.replied) {
        rdb_fail(&reader, 1, "the value is empty");
        HEAP_STEP(call->heap, "dump.refused", REF_NULL, ARG_INT("offset", reader.fault_offset),
                  ARG_TEXT("cause", reader.cause));
        reply_error(call, "ERR Bad data format");
    }
    return object;
}

static void restore(Call *call) {
    const Bytes key = call->argv[1];
    RestoreOptions options = {.idle_seconds = -1, .frequency = -1};
    for (size_t at = 4; at < call->argc; at++)
        if (!read_option(call, &at, &options))
            return;
    if (!options.replace && key_write(call, key) != REF_NULL) {
        reply_error(call, "BUSYKEY Target key name already exists.");
        return;
    }
    int64_t ttl;
    if (!arg_int(call, 2, &ttl))
        return;
    if (ttl < 0) {
        reply_error(call, "ERR Invalid TTL value, must be >= 0");
        return;
    }
    const Ref object = read_payload(call, call->argv[3]);
    if (object == REF_NULL)
        return;

    key_focus(call, key, object);
    HEAP_STEP(call->heap, "dump.read", REF_NULL, ARG_INT("size", call->argv[3].length),
              ARG_TEXT("encoding", encoding_name(object_encoding(call->heap, object))));
    if (options.replace)
        key_delete(call, key);
    const int64_t now = call->heap->host.now_ms;
    const int64_t expiry = options.absolute ? ttl : ttl > INT64_MAX - now ? INT64_MAX : now + ttl;
    if (ttl > 0 && expiry <= now) {
        value_free(call->heap, object);
    } else {
        key_add(call, key, object);
        if (ttl > 0)
            key_set_expiry(call, key, expiry);
    }
    reply_ok(call);
}

static const CommandSpec COMMANDS[] = {
    {"dump", 2, REDIS_3_0, COMMAND_RANDOM, "key", dump},
    {"restore", -4, REDIS_3_0, COMMAND_ADDS, "key ttl serialized-value [REPLACE]", restore},
    {"restore", -4, REDIS_5_0, COMMAND_ADDS,
     "key ttl serialized-value [REPLACE] [ABSTTL] [IDLETIME seconds] [FREQ frequency]", restore},
};

const CommandFamily dump_commands = {"generic", COMMANDS, COUNT_OF(COMMANDS)};
