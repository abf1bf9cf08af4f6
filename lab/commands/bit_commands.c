/* A string as a row of bits. */
#include "lab/commands/string_shared.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/reply.h"
#include "lab/types/value.h"
#include "structures/sds/sds.h"
#include "structures/support/checked.h"

#include <stdlib.h>

static void run_setbit(Call *call) {
    Heap *heap = call->heap;
    uint64_t bit;
    int64_t on;
    Ref object;
    if (!string_bit_offset(call, call->argv[2], 1, &bit) ||
        !arg_int_within(call, 3, 0, 1, &on, "bit is not an integer or out of range") ||
        !key_write_as(call, call->argv[1], TYPE_STRING, &object) ||
        !string_may_grow(call, object, bit / 8 + 1))
        return;
    size_t at = (size_t)(bit / 8);
    Ref sds = object_ptr(heap, string_open(call, object, at + 1));
    uint8_t old = sds_bytes(heap, sds).data[at];
    uint8_t mask = (uint8_t)(0x80 >> bit % 8);
    uint8_t byte = (uint8_t)(on ? old | mask : old & ~mask);
    sds_overwrite(heap, sds, at, (Bytes){&byte, 1});
    HEAP_STEP(heap, "sds.bit", sds, ARG_INT("bit", bit), ARG_INT("offset", at), ARG_INT("on", on),
              ARG_INT("old", old), ARG_INT("new", byte));
    reply_int(call, (old & mask) != 0);
}

static void run_getbit(Call *call) {
    char digits[INT64_DIGITS];
    uint64_t bit;
    Ref object;
    if (!string_bit_offset(call, call->argv[2], 1, &bit) ||
        !key_read_as(call, call->argv[1], TYPE_STRING, &object))
        return;
    Bytes bytes = object == REF_NULL ? (Bytes){0} : string_bytes(call->heap, object, digits);
    if (bit / 8 < bytes.length)
        string_tell_read(call->heap, object, (size_t)(bit / 8), 1);
    reply_int(call, bit_at(bytes, bit));
}

/* ---- Ranges ---- */

/* Bits from `first` to before `end`. */
typedef struct {
    uint64_t first, end;
} BitRange;

/* Reads [start [end [BYTE|BIT]]] from argv[index] on. Replies and returns false if it cannot. */
static bool read_range(Call *call, size_t index, Bytes bytes, bool is_count, BitRange *range) {
    size_t given = call->argc - index;
    int64_t start = 0;
    int64_t end = -1;
    if (given > (call_since(call, REDIS_7_0) ? 3 : 2) || (is_count && given == 1)) {
        reply_syntax_error(call);
        return false;
    }
    if ((given > 0 && !arg_int(call, index, &start)) ||
        (given > 1 && !arg_int(call, index + 1, &end)))
        return false;
    *range = (BitRange){0};
    if (is_count && string_range_is_reversed(call, start, end))
        return true;
    if (given == 3 && !arg_is(call, index + 2, "bit") && !arg_is(call, index + 2, "byte")) {
        reply_syntax_error(call);
        return false;
    }
    int64_t unit = arg_is(call, index + 2, "bit") ? 1 : 8;
    if (string_clip_range(&start, &end, (int64_t)bytes.length * 8 / unit))
        *range = (BitRange){(uint64_t)(start * unit), (uint64_t)((end + 1) * unit)};
    return true;
}

static void tell_range(Heap *heap, Ref object, BitRange range) {
    size_t first = (size_t)(range.first / 8);
    if (range.end > range.first)
        string_tell_read(heap, object, first, (size_t)((range.end + 7) / 8) - first);
}

static bool starts_whole_byte(uint64_t bit, BitRange range) {
    return bit % 8 == 0 && bit + 8 <= range.end;
}

static uint64_t count_ones(Bytes bytes, BitRange range) {
    static const uint8_t ONES_IN[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    uint64_t count = 0;
    for (uint64_t bit = range.first; bit < range.end;) {
        if (starts_whole_byte(bit, range)) {
            uint8_t byte = bytes.data[bit / 8];
            count += (uint64_t)ONES_IN[byte >> 4] + ONES_IN[byte & 15];
            bit += 8;
        } else {
            count += bit_at(bytes, bit++);
        }
    }
    return count;
}

/* The first such bit, or the end of the range. */
static uint64_t find_bit(Bytes bytes, BitRange range, bool wanted) {
    uint8_t all_others = wanted ? 0x00 : 0xff;
    uint64_t bit = range.first;
    while (bit < range.end && bit_at(bytes, bit) != wanted)
        bit += starts_whole_byte(bit, range) && bytes.data[bit / 8] == all_others ? 8 : 1;
    return bit;
}

static void run_bitcount(Call *call) {
    char digits[INT64_DIGITS];
    Ref object;
    BitRange range;
    if (!key_read_as(call, call->argv[1], TYPE_STRING, &object))
        return;
    if (object == REF_NULL) {
        reply_int(call, 0);
        return;
    }
    Bytes bytes = string_bytes(call->heap, object, digits);
    if (!read_range(call, 2, bytes, true, &range))
        return;
    tell_range(call->heap, object, range);
    reply_count(call, count_ones(bytes, range));
}

static void run_bitpos(Call *call) {
    char digits[INT64_DIGITS];
    int64_t wanted;
    Ref object;
    BitRange range;
    if (!arg_int(call, 2, &wanted) ||
        !arg_int_within(call, 2, 0, 1, &wanted, "The bit argument must be 1 or 0.") ||
        !key_read_as(call, call->argv[1], TYPE_STRING, &object))
        return;
    if (object == REF_NULL) {
        reply_int(call, wanted ? -1 : 0);
        return;
    }
    Bytes bytes = string_bytes(call->heap, object, digits);
    if (!read_range(call, 3, bytes, false, &range))
        return;
    uint64_t bit = find_bit(bytes, range, wanted);
    /* With no end given, the string counts as followed by zeros. */
    bool is_found = bit < range.end || (!wanted && call->argc < 5 && range.end > 0);
    tell_range(call->heap, object, (BitRange){range.first, bit < range.end ? bit + 1 : range.end});
    reply_int(call, is_found ? (int64_t)bit : -1);
}

/* ---- BITOP ---- */

typedef enum { OP_AND, OP_OR, OP_XOR, OP_NOT, OP_COUNT } Operation;

static void combine(uint8_t *result, size_t length, Bytes source, Operation operation) {
    for (size_t i = 0; i < (operation == OP_AND ? length : source.length); i++) {
        uint8_t byte = i < source.length ? source.data[i] : 0;
        result[i] = (uint8_t)(operation == OP_AND   ? result[i] & byte
                              : operation == OP_OR  ? result[i] | byte
                              : operation == OP_XOR ? result[i] ^ byte
                                                    : ~byte);
    }
}

static void store_combined(Call *call, Operation operation, size_t length) {
    Heap *heap = call->heap;
    uint8_t *result = checked_calloc(length, 1);
    for (size_t i = 3; i < call->argc; i++) {
        char digits[INT64_DIGITS];
        Ref object = key_peek(call, call->argv[i]);
        Bytes source = object == REF_NULL ? (Bytes){0} : string_bytes(heap, object, digits);
        combine(result, length, source, i == 3 && operation == OP_AND ? OP_OR : operation);
    }
    Ref object = object_new_raw(heap, (Bytes){result, length});
    free(result);
    key_set(call, call->argv[2], object);
    object_explain(heap, object);
}

static void run_bitop(Call *call) {
    static const char *const NAMES[OP_COUNT] = {"and", "or", "xor", "not"};
    Operation operation = OP_AND;
    while (operation < OP_COUNT && !arg_is(call, 1, NAMES[operation]))
        operation++;
    if (operation == OP_COUNT) {
        reply_syntax_error(call);
        return;
    }
    if (operation == OP_NOT && call->argc != 4) {
        reply_error(call, "ERR BITOP NOT must be called with a single source key.");
        return;
    }
    uint64_t length = 0;
    for (size_t i = 3; i < call->argc; i++) {
        Ref object;
        if (!key_read_as(call, call->argv[i], TYPE_STRING, &object))
            return;
        if (object != REF_NULL && value_length(call->heap, object) > length)
            length = value_length(call->heap, object);
    }
    if (!call_reserve(call, heap_size_class(call->heap, length + SDS_MAX_HEADER + 1)))
        return;
    if (length > 0)
        store_combined(call, operation, (size_t)length);
    else
        key_delete(call, call->argv[2]);
    reply_count(call, length);
}

static const CommandSpec COMMANDS[] = {
    {"setbit", 4, REDIS_3_0, COMMAND_ADDS, "key offset value", run_setbit},
    {"getbit", 3, REDIS_3_0, 0, "key offset", run_getbit},
    {"bitcount", -2, REDIS_3_0, 0, "key [start end]", run_bitcount},
    {"bitcount", -2, REDIS_7_0, 0, "key [start end [BYTE|BIT]]", run_bitcount},
    {"bitpos", -3, REDIS_3_0, 0, "key bit [start [end]]", run_bitpos},
    {"bitpos", -3, REDIS_7_0, 0, "key bit [start [end [BYTE|BIT]]]", run_bitpos},
    {"bitop", -4, REDIS_3_0, COMMAND_ADDS, "AND|OR|XOR|NOT destkey key [key ...]", run_bitop},
};

const CommandFamily bit_commands = {"bitmap", COMMANDS, COUNT_OF(COMMANDS)};
