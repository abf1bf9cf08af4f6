/* BITFIELD: integers of any width, at any bit of a string. */
#include "lab/commands/string_shared.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/reply.h"
#include "structures/sds/sds.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

typedef enum { ACTION_GET, ACTION_SET, ACTION_INCRBY } Action;
typedef enum { ON_OVERFLOW_WRAP, ON_OVERFLOW_SATURATE, ON_OVERFLOW_FAIL } OnOverflow;

typedef struct {
    Action action;
    OnOverflow on_overflow;
    bool is_signed;
    uint64_t width, bit;
    int64_t operand;
} Request;

/* ---- Reading the arguments ---- */

static bool read_type(Call *call, Bytes text, Request *request) {
    int64_t width = 0;
    int sign = text.length > 0 ? text.data[0] : 0;
    request->is_signed = sign == 'i';
    if ((sign != 'i' && sign != 'u') ||
        !bytes_to_int64((Bytes){text.data + 1, text.length - 1}, &width) || width < 1 ||
        width > (request->is_signed ? 64 : 63)) {
        reply_error(call, "ERR Invalid bitfield type. Use something like i16 u8. Note that u64 is "
                          "not supported but i64 is.");
        return false;
    }
    request->width = (uint64_t)width;
    return true;
}

/* "#2" is the third field of this width. */
static bool read_offset(Call *call, Bytes text, Request *request) {
    if (text.length > 0 && text.data[0] == '#')
        return string_bit_offset(call, (Bytes){text.data + 1, text.length - 1}, request->width,
                                 &request->bit);
    return string_bit_offset(call, text, 1, &request->bit);
}

static bool read_overflow(Call *call, size_t index, OnOverflow *rule) {
    static const char *const NAMES[] = {"wrap", "sat", "fail"};
    for (*rule = ON_OVERFLOW_WRAP; *rule <= ON_OVERFLOW_FAIL; (*rule)++)
        if (arg_is(call, index, NAMES[*rule]))
            return true;
    reply_error(call, "ERR Invalid OVERFLOW type specified");
    return false;
}

static bool read_requests(Call *call, Request *requests, size_t *count) {
    OnOverflow rule = ON_OVERFLOW_WRAP;
    for (size_t i = 2; i < call->argc;) {
        size_t left = call->argc - i;
        if (arg_is(call, i, "overflow") && left >= 2) {
            if (!read_overflow(call, i + 1, &rule))
                return false;
            i += 2;
            continue;
        }
        Action action = arg_is(call, i, "get")   ? ACTION_GET
                        : arg_is(call, i, "set") ? ACTION_SET
                                                 : ACTION_INCRBY;
        size_t words = action == ACTION_GET ? 3 : 4;
        if (left < words || (action == ACTION_INCRBY && !arg_is(call, i, "incrby"))) {
            reply_syntax_error(call);
            return false;
        }
        Request *request = &requests[(*count)++];
        *request = (Request){.action = action, .on_overflow = rule};
        if (!read_type(call, call->argv[i + 1], request) ||
            !read_offset(call, call->argv[i + 2], request) ||
            (action != ACTION_GET && !arg_int(call, i + 3, &request->operand)))
            return false;
        i += words;
    }
    return true;
}

/* ---- Arithmetic ---- */

/* The low bits of `bits`, as a number of the field's type. */
static int64_t wrap(const Request *field, uint64_t bits) {
    uint64_t mask = field->width < 64 ? ((uint64_t)1 << field->width) - 1 : UINT64_MAX;
    bool is_negative = field->is_signed && (bits & mask & ~(mask >> 1)) != 0;
    return (int64_t)(is_negative ? bits | ~mask : bits & mask);
}

/* False if the result does not fit, and the rule is to fail. */
static bool compute(const Request *field, int64_t old, int64_t *result) {
    uint64_t value_bits = field->width - field->is_signed;
    int64_t most = (int64_t)(((uint64_t)1 << value_bits) - 1);
    int64_t least = field->is_signed ? -most - 1 : 0;
    int64_t base = field->action == ACTION_SET ? 0 : old;
    int64_t by = field->operand;
    bool is_over = by > 0 && base > most - by;
    bool is_under = by < 0 && (by == INT64_MIN && least == 0 ? true : base < least - by);
    if (is_under && field->action == ACTION_SET && !field->is_signed) {
        /* Redis reads the argument as unsigned, and so as very large. */
        is_over = true;
    }
    *result = wrap(field, (uint64_t)base + (uint64_t)by);
    if ((is_over || is_under) && field->on_overflow == ON_OVERFLOW_SATURATE)
        *result = is_over ? most : least;
    return !(is_over || is_under) || field->on_overflow != ON_OVERFLOW_FAIL;
}

static int64_t read_field(Bytes bytes, const Request *field) {
    uint64_t bits = 0;
    for (uint64_t i = 0; i < field->width; i++)
        bits = bits << 1 | bit_at(bytes, field->bit + i);
    return wrap(field, bits);
}

static void write_field(Heap *heap, Ref sds, const Request *field, int64_t value) {
    uint8_t bytes[9];
    size_t first = (size_t)(field->bit / 8);
    size_t length = (size_t)((field->bit + field->width + 7) / 8) - first;
    memcpy(bytes, sds_bytes(heap, sds).data + first, length);
    for (uint64_t i = 0; i < field->width; i++) {
        uint64_t bit = field->bit % 8 + i;
        uint8_t mask = (uint8_t)(0x80 >> bit % 8);
        bool is_on = ((uint64_t)value >> (field->width - 1 - i) & 1) != 0;
        bytes[bit / 8] = (uint8_t)(is_on ? bytes[bit / 8] | mask : bytes[bit / 8] & ~mask);
    }
    sds_overwrite(heap, sds, first, (Bytes){bytes, length});
    HEAP_STEP(heap, "sds.bitfield", sds, ARG_INT("bit", field->bit), ARG_INT("width", field->width),
              ARG_INT("value", value), ARG_INT("offset", first));
}

/* ---- Running ---- */

static void serve(Call *call, Ref object, const Request *request) {
    char digits[INT64_DIGITS];
    Bytes bytes = object == REF_NULL ? (Bytes){0} : string_bytes(call->heap, object, digits);
    int64_t old = read_field(bytes, request);
    int64_t value;
    if (request->action == ACTION_GET) {
        reply_int(call, old);
    } else if (compute(request, old, &value)) {
        write_field(call->heap, object_ptr(call->heap, object), request, value);
        reply_int(call, request->action == ACTION_SET ? old : value);
    } else {
        reply_nil(call);
    }
}

/* The string, long enough for every write. */
static bool open_for(Call *call, const Request *requests, size_t count, Ref *object) {
    uint64_t length = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t end = (requests[i].bit + requests[i].width + 7) / 8;
        if (requests[i].action != ACTION_GET && end > length)
            length = end;
    }
    if (length == 0)
        return key_read_as(call, call->argv[1], TYPE_STRING, object);
    if ((call->command->flags & COMMAND_WRITES) == 0) {
        reply_error(call, "ERR BITFIELD_RO only supports the GET subcommand");
        return false;
    }
    if (!key_write_as(call, call->argv[1], TYPE_STRING, object) ||
        !string_may_grow(call, *object, length))
        return false;
    *object = string_open(call, *object, (size_t)length);
    return true;
}

static void run_bitfield(Call *call) {
    Request *requests = checked_calloc(call->argc / 3 + 1, sizeof *requests);
    size_t count = 0;
    Ref object;
    if (read_requests(call, requests, &count) && open_for(call, requests, count, &object)) {
        reply_array(call, count);
        for (size_t i = 0; i < count; i++)
            serve(call, object, &requests[i]);
    }
    free(requests);
}

static const CommandSpec COMMANDS[] = {
    {"bitfield", -2, REDIS_5_0, COMMAND_ADDS,
     "key [GET type offset] [SET type offset value] [INCRBY type offset increment] "
     "[OVERFLOW WRAP|SAT|FAIL]",
     run_bitfield},
    {"bitfield_ro", -2, REDIS_6_2, 0, "key [GET type offset ...]", run_bitfield},
};

const CommandFamily bitfield_commands = {"bitmap", COMMANDS, COUNT_OF(COMMANDS)};
