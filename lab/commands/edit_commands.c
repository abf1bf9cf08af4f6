/* Working on a part of a string, or on the number in it. */
#include "lab/commands/string_shared.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/reply.h"
#include "lab/types/value.h"
#include "structures/sds/sds.h"
#include "structures/support/checked.h"

#include <math.h>

static uint64_t length_of(const Heap *heap, Ref object) {
    return object == REF_NULL ? 0 : value_length(heap, object);
}

/* Stores a new object under argv[1], keeping any expiry time. */
static void put(Call *call, Ref old, Ref object) {
    key_replace(call, call->argv[1], old, object, true);
    object_explain(call->heap, object);
}

static void run_append(Call *call) {
    Heap *heap = call->heap;
    Bytes more = call->argv[2];
    Ref object;
    if (!key_write_as(call, call->argv[1], TYPE_STRING, &object))
        return;
    uint64_t length = length_of(heap, object) + more.length;
    if (object == REF_NULL) {
        put(call, REF_NULL, object_new_string(heap, more));
    } else if (string_may_grow(call, object, length)) {
        object = string_open(call, object, 0);
        sds_append(heap, object_ptr(heap, object), more, object);
    } else {
        return;
    }
    reply_count(call, length);
}

static void run_setrange(Call *call) {
    Heap *heap = call->heap;
    Bytes part = call->argv[3];
    int64_t offset;
    Ref object;
    if (!arg_int(call, 2, &offset))
        return;
    if (offset < 0) {
        reply_error(call, "ERR offset is out of range");
        return;
    }
    if (!key_write_as(call, call->argv[1], TYPE_STRING, &object))
        return;
    if (part.length > 0) {
        uint64_t end = (uint64_t)offset + part.length;
        if (!string_may_grow(call, object, end))
            return;
        object = string_open(call, object, (size_t)end);
        sds_overwrite(heap, object_ptr(heap, object), (size_t)offset, part);
        HEAP_STEP(heap, "sds.overwrite", object_ptr(heap, object), ARG_INT("offset", offset),
                  ARG_INT("length", part.length));
    }
    reply_count(call, length_of(heap, object));
}

static void run_getrange(Call *call) {
    int64_t start;
    int64_t end;
    Ref object;
    if (!arg_int(call, 2, &start) || !arg_int(call, 3, &end) ||
        !key_read_as(call, call->argv[1], TYPE_STRING, &object))
        return;
    if (string_range_is_reversed(call, start, end) ||
        !string_clip_range(&start, &end, (int64_t)length_of(call->heap, object))) {
        reply_text(call, "");
        return;
    }
    char digits[INT64_DIGITS];
    Bytes part = {string_bytes(call->heap, object, digits).data + start, (size_t)(end - start + 1)};
    string_tell_read(call->heap, object, (size_t)start, part.length);
    reply_bulk(call, part);
}

static void run_strlen(Call *call) {
    Heap *heap = call->heap;
    Ref object;
    if (!key_read_as(call, call->argv[1], TYPE_STRING, &object))
        return;
    reply_count(call, length_of(heap, object));
    if (object == REF_NULL || !heap_wants_steps(heap))
        return;
    if (object_encoding(heap, object) == ENCODING_INT) {
        string_tell_read(heap, object, 0, 0);
        return;
    }
    Ref sds = object_ptr(heap, object);
    SdsHeader header = sds_header(heap, sds);
    size_t width = sds_number_width(header.type);
    heap_look(heap, ref_start(sds), ref_offset(sds) - sds_header_size(header.type),
              width > 0 ? width : 1);
    HEAP_STEP(heap, "sds.length", object, ARG_INT("length", header.length));
}

/* ---- Numbers ---- */

static bool read_stored_int(Call *call, Ref object, int64_t *value) {
    char digits[INT64_DIGITS];
    *value = 0;
    if (object != REF_NULL && object_encoding(call->heap, object) == ENCODING_INT) {
        *value = object_int(call->heap, object);
    } else if (object != REF_NULL &&
               !parse_int(call->traits, string_bytes(call->heap, object, digits), value)) {
        reply_error(call, "ERR value is not an integer or out of range");
        return false;
    }
    return true;
}

static void increment(Call *call, int64_t by) {
    Heap *heap = call->heap;
    Ref object;
    int64_t old;
    if (!key_write_as(call, call->argv[1], TYPE_STRING, &object) ||
        !read_stored_int(call, object, &old))
        return;
    if (by < 0 ? old < INT64_MIN - by : old > INT64_MAX - by) {
        reply_error(call, "ERR increment or decrement would overflow");
        return;
    }
    int64_t value = old + by;
    bool is_own_int = object != REF_NULL && object_encoding(heap, object) == ENCODING_INT &&
                      object_refcount(heap, object) == 1;
    if (is_own_int && (value < 0 || value >= SHARED_INTEGER_COUNT)) {
        object_set_int(heap, object, value);
        HEAP_STEP(heap, "object.set_int", object, ARG_INT("old", old), ARG_INT("value", value));
    } else {
        put(call, object, object_new_int(heap, value));
    }
    reply_int(call, value);
}

static void run_incr(Call *call) {
    increment(call, 1);
}

static void run_decr(Call *call) {
    increment(call, -1);
}

static void run_incrby(Call *call) {
    int64_t by;
    if (arg_int(call, 2, &by))
        increment(call, by);
}

static void run_decrby(Call *call) {
    int64_t by;
    if (!arg_int(call, 2, &by))
        return;
    if (by == INT64_MIN && call_since(call, REDIS_7_0))
        reply_error(call, "ERR decrement would overflow");
    else /* Earlier versions negate the least integer, and get it back. */
        increment(call, by == INT64_MIN ? by : -by);
}

static void run_incrbyfloat(Call *call) {
    char digits[INT64_DIGITS];
    Ref old;
    long double value = 0;
    long double by;
    if (!key_write_as(call, call->argv[1], TYPE_STRING, &old))
        return;
    if (old != REF_NULL &&
        !parse_long_double(call->traits, string_bytes(call->heap, old, digits), &value)) {
        reply_error(call, "ERR value is not a valid float");
        return;
    }
    if (!arg_long_double(call, 2, &by, NULL))
        return;
    if (!isfinite(value + by)) {
        reply_error(call, "ERR increment would produce NaN or Infinity");
        return;
    }
    Buffer text = {0};
    format_long_double(call->traits, value + by, &text);
    put(call, old, object_new_text(call->heap, buffer_bytes(&text)));
    reply_bulk(call, buffer_bytes(&text));
    buffer_free(&text);
}

static const CommandSpec COMMANDS[] = {
    {"append", 3, REDIS_3_0, COMMAND_ADDS, "key value", run_append},
    {"setrange", 4, REDIS_3_0, COMMAND_ADDS, "key offset value", run_setrange},
    {"getrange", 4, REDIS_3_0, 0, "key start end", run_getrange},
    {"substr", 4, REDIS_3_0, 0, "key start end", run_getrange},
    {"strlen", 2, REDIS_3_0, 0, "key", run_strlen},
    {"incr", 2, REDIS_3_0, COMMAND_ADDS, "key", run_incr},
    {"decr", 2, REDIS_3_0, COMMAND_ADDS, "key", run_decr},
    {"incrby", 3, REDIS_3_0, COMMAND_ADDS, "key increment", run_incrby},
    {"decrby", 3, REDIS_3_0, COMMAND_ADDS, "key decrement", run_decrby},
    {"incrbyfloat", 3, REDIS_3_0, COMMAND_ADDS, "key increment", run_incrbyfloat},
};

const CommandFamily edit_commands = {"string", COMMANDS, COUNT_OF(COMMANDS)};
