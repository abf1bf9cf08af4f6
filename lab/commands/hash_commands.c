#include "lab/commands/collection_shared.h"
#include "lab/commands/random_members.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/hash_type.h"
#include "structures/support/checked.h"

#include <math.h>

/* ---- Writing ---- */

/* The hash at argv[1], made if it is missing. REF_NULL after an error. */
static Ref open_hash(Call *call) {
    Ref hash = REF_NULL;
    if (!key_write_as(call, call->argv[1], TYPE_HASH, &hash) || !reserve_conversion(call, hash, 2))
        return REF_NULL;
    if (hash == REF_NULL) {
        hash = collection_new_compact(call->heap, TYPE_HASH);
        key_add(call, call->argv[1], hash);
    }
    return hash;
}

static bool set_field(Call *call, Ref hash, Bytes field, Member value) {
    Member name = member_of(field, MEMBER_ARGUMENT);
    return hash_type_set(call->heap, hash, &name, &value);
}

/* Sets the pairs from argv[2] on, and counts the new fields. */
static uint64_t set_pairs(Call *call, Ref hash) {
    uint64_t created = 0;
    hash_type_check_lengths(call->heap, hash, call->argv + 2, call->argc - 2);
    for (size_t i = 2; i < call->argc; i += 2)
        created +=
            set_field(call, hash, call->argv[i], member_of(call->argv[i + 1], MEMBER_ARGUMENT));
    return created;
}

static Ref open_for_pairs(Call *call) {
    if (call->argc % 2 == 0)
        return open_hash(call);
    if (call_since(call, REDIS_6_2))
        reply_wrong_arity(call);
    else
        reply_error(call, "ERR wrong number of arguments for HMSET");
    return REF_NULL;
}

static void hset(Call *call) {
    Ref hash = open_for_pairs(call);
    if (hash != REF_NULL)
        reply_count(call, set_pairs(call, hash));
}

static void hmset(Call *call) {
    Ref hash = open_for_pairs(call);
    if (hash == REF_NULL)
        return;
    set_pairs(call, hash);
    reply_ok(call);
}

static void hsetnx(Call *call) {
    Ref hash = open_hash(call);
    if (hash == REF_NULL)
        return;
    /* Before 7.0 a long value converts the hash even when it is then not set. */
    if (!call_since(call, REDIS_7_0))
        hash_type_check_lengths(call->heap, hash, call->argv + 2, 2);
    Member value;
    bool exists = hash_type_get(call->heap, hash, call->argv[2], &value);
    reply_count(call, exists ? 0 : set_pairs(call, hash));
}

/* A call whose one argument is a stored value, to parse it by the rules for arguments. */
static Call reader_of(const Call *call, const Member *value) {
    Call reader = *call;
    reader.argv = &value->text;
    reader.argc = 1;
    return reader;
}

static void hincrby(Call *call) {
    int64_t step = 0;
    Ref hash = arg_int(call, 3, &step) ? open_hash(call) : REF_NULL;
    if (hash == REF_NULL)
        return;
    int64_t number = 0;
    Member value;
    if (hash_type_get(call->heap, hash, call->argv[2], &value)) {
        Call reader = reader_of(call, &value);
        if (!arg_int_or(&reader, 0, &number, "ERR hash value is not an integer"))
            return;
    }
    if (__builtin_add_overflow(number, step, &number)) {
        reply_error(call, "ERR increment or decrement would overflow");
        return;
    }
    char digits[INT64_DIGITS];
    set_field(call, hash, call->argv[2],
              member_of(bytes_from_int64(number, digits), MEMBER_DECODED));
    reply_int(call, number);
}

static void set_to_float(Call *call, Ref hash, long double number) {
    Buffer text = {0};
    if (isfinite(number))
        format_long_double(call->traits, number, &text);
    else /* as glibc prints them on x86-64 */
        buffer_add_text(&text, isnan(number) ? "-nan" : number > 0 ? "inf" : "-inf");
    set_field(call, hash, call->argv[2], member_of(buffer_bytes(&text), MEMBER_VERBATIM));
    reply_bulk(call, buffer_bytes(&text));
    buffer_free(&text);
}

/* 5.0 is strict with an argument, but still takes an empty field for 0, as 3.0 does. */
static bool parse_stored_float(const Call *call, Bytes text, long double *number) {
    Traits rules = *call->traits;
    rules.reads_numbers_loosely = !call_since(call, REDIS_6_2);
    return parse_long_double(&rules, text, number);
}

static void hincrbyfloat(Call *call) {
    long double step = 0;
    if (!arg_long_double(call, 3, &step, NULL))
        return;
    if (!isfinite(step) && call_since(call, REDIS_6_2)) {
        reply_error(call, "ERR value is NaN or Infinity");
        return;
    }
    Ref hash = open_hash(call);
    if (hash == REF_NULL)
        return;
    bool strict = call_since(call, REDIS_5_0);
    long double number = 0;
    Member value;
    if (hash_type_get(call->heap, hash, call->argv[2], &value) &&
        !parse_stored_float(call, value.text, &number))
        reply_error(call, "ERR hash value is not a %s", strict ? "float" : "valid float");
    else if (strict && !isfinite(number + step))
        reply_error(call, "ERR increment would produce NaN or Infinity");
    else
        set_to_float(call, hash, number + step);
}

static void hdel(Call *call) {
    run_remove(call, TYPE_HASH, hash_type_delete);
}

/* ---- Reading ---- */

static bool find_field(Call *call, Ref hash, size_t index, Member *value) {
    return hash != REF_NULL && hash_type_get(call->heap, hash, call->argv[index], value);
}

/* The values of the fields from argv[2] on. */
static void reply_values(Call *call, bool as_array) {
    Ref hash = REF_NULL;
    if (!key_read_as(call, call->argv[1], TYPE_HASH, &hash))
        return;
    size_t mark = reply_mark(call);
    if (as_array)
        reply_array(call, call->argc - 2);
    for (size_t i = 2; i < call->argc; i++) {
        Member value;
        if (!find_field(call, hash, i, &value))
            reply_nil(call);
        else if (!as_array || reply_has_room(call, mark, value.text.length))
            reply_bulk(call, value.text);
        else
            return;
    }
}

static void hget(Call *call) {
    reply_values(call, false);
}

static void hmget(Call *call) {
    reply_values(call, true);
}

static void hexists(Call *call) {
    Ref hash = REF_NULL;
    Member value;
    if (key_read_as(call, call->argv[1], TYPE_HASH, &hash))
        reply_count(call, find_field(call, hash, 2, &value));
}

static void hstrlen(Call *call) {
    Ref hash = REF_NULL;
    Member value;
    if (key_read_as(call, call->argv[1], TYPE_HASH, &hash))
        reply_count(call, find_field(call, hash, 2, &value) ? value.text.length : 0);
}

static void hlen(Call *call) {
    run_length(call, TYPE_HASH);
}

static void reply_all(Call *call, bool fields, bool values) {
    Ref hash = REF_NULL;
    if (!key_read_as(call, call->argv[1], TYPE_HASH, &hash))
        return;
    if (hash == REF_NULL) {
        reply_array(call, 0);
        return;
    }
    collection_tell_walk(call->heap, hash);
    reply_array(call, collection_length(call->heap, hash) * (fields && values ? 2 : 1));
    Walk walk = collection_walk(call->heap, hash);
    for (Element element; collection_next(call->heap, &walk, &element);) {
        if (fields)
            reply_bulk(call, element.member.text);
        if (values)
            reply_bulk(call, element.value.text);
    }
}

static void hkeys(Call *call) {
    reply_all(call, true, false);
}

static void hvals(Call *call) {
    reply_all(call, false, true);
}

static void hgetall(Call *call) {
    reply_all(call, true, true);
}

static void hrandfield(Call *call) {
    run_random_members(call, TYPE_HASH, "withvalues");
}

static const CommandSpec COMMANDS[] = {
    {"hset", 4, REDIS_3_0, COMMAND_ADDS, "key field value", hset},
    {"hset", -4, REDIS_5_0, COMMAND_ADDS, "key field value [field value ...]", hset},
    {"hmset", -4, REDIS_3_0, COMMAND_ADDS, "key field value [field value ...]", hmset},
    {"hsetnx", 4, REDIS_3_0, COMMAND_ADDS, "key field value", hsetnx},
    {"hincrby", 4, REDIS_3_0, COMMAND_ADDS, "key field increment", hincrby},
    {"hincrbyfloat", 4, REDIS_3_0, COMMAND_ADDS, "key field increment", hincrbyfloat},
    {"hdel", -3, REDIS_3_0, COMMAND_WRITES, "key field [field ...]", hdel},
    {"hget", 3, REDIS_3_0, 0, "key field", hget},
    {"hmget", -3, REDIS_3_0, 0, "key field [field ...]", hmget},
    {"hexists", 3, REDIS_3_0, 0, "key field", hexists},
    {"hstrlen", 3, REDIS_5_0, 0, "key field", hstrlen},
    {"hlen", 2, REDIS_3_0, 0, "key", hlen},
    {"hkeys", 2, REDIS_3_0, COMMAND_UNORDERED, "key", hkeys},
    {"hvals", 2, REDIS_3_0, COMMAND_UNORDERED, "key", hvals},
    {"hgetall", 2, REDIS_3_0, 0, "key", hgetall},
    {"hrandfield", -2, REDIS_6_2, COMMAND_RANDOM, "key [count [WITHVALUES]]", hrandfield},
};

const CommandFamily hash_commands = {"hash", COMMANDS, COUNT_OF(COMMANDS)};
