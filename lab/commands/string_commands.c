/* Setting and getting whole strings. */
#include "lab/commands/expiry_commands.h"
#include "lab/commands/string_shared.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/reply.h"
#include "lab/types/value.h"
#include "structures/support/checked.h"

#include <stdlib.h>

static void reply_value(Call *call, Ref object) {
    if (object != REF_NULL && heap_wants_steps(call->heap))
        string_tell_read(call->heap, object, 0, value_length(call->heap, object));
    reply_string(call, object);
}

/* Replies as GET does. False for a value of another type. */
static bool get(Call *call) {
    Ref object;
    if (!key_read_as(call, call->argv[1], TYPE_STRING, &object))
        return false;
    reply_value(call, object);
    return true;
}

static void store(Call *call, Bytes key, Ref old, Bytes value, bool keep_expiry) {
    Ref object = object_new_string(call->heap, value);
    key_replace(call, key, old, object, keep_expiry);
    object_explain(call->heap, object);
}

/* ---- The options of SET and GETEX ---- */

typedef enum { LIFE_UNSAID, LIFE_EX, LIFE_PX, LIFE_EXAT, LIFE_PXAT, LIFE_KEEP, LIFE_PERSIST } Life;

typedef struct {
    bool nx, xx, get;
    Life life;
    size_t time_index; /* of the argument that holds the time, or 0 */
} Options;

static Life life_named(const Call *call, size_t index, bool is_set) {
    bool is_recent = call_since(call, REDIS_6_2);
    if (is_recent && arg_is(call, index, is_set ? "keepttl" : "persist"))
        return is_set ? LIFE_KEEP : LIFE_PERSIST;
    if (index + 1 == call->argc)
        return LIFE_UNSAID;
    return arg_is(call, index, "ex")                  ? LIFE_EX
           : arg_is(call, index, "px")                ? LIFE_PX
           : is_recent && arg_is(call, index, "exat") ? LIFE_EXAT
           : is_recent && arg_is(call, index, "pxat") ? LIFE_PXAT
                                                      : LIFE_UNSAID;
}

/* Redis 3.0 lets options contradict each other. */
static bool read_options(Call *call, bool is_set, Options *options) {
    bool is_strict = call_since(call, REDIS_5_0);
    bool is_valid = true;
    for (size_t i = is_set ? 3 : 2; i < call->argc && is_valid; i++) {
        Life life = life_named(call, i, is_set);
        if (life != LIFE_UNSAID) {
            is_valid = !is_strict || options->life == LIFE_UNSAID || options->life == life;
            options->life = life;
            options->time_index = life <= LIFE_PXAT ? ++i : 0;
        } else if (is_set && arg_is(call, i, "nx")) {
            options->nx = true;
        } else if (is_set && arg_is(call, i, "xx")) {
            options->xx = true;
        } else {
            is_valid = is_set && call_since(call, REDIS_6_2) && arg_is(call, i, "get");
            options->get = true;
        }
    }
    if (options->nx &&
        ((options->xx && is_strict) || (options->get && !call_since(call, REDIS_7_0))))
        is_valid = false;
    if (!is_valid)
        reply_syntax_error(call);
    return is_valid;
}

static bool read_time(Call *call, Options options, int64_t *when) {
    TimeForm form = {options.life == LIFE_EX || options.life == LIFE_EXAT ? 1000 : 1,
                     options.life >= LIFE_EXAT};
    return options.time_index == 0 || arg_expiry(call, options.time_index, form, true, when);
}

/* ---- SET and its kin ---- */

typedef enum { SET_DONE, SET_SKIPPED, SET_REPLIED } Outcome;

/* Before 7.0, each condition makes a lookup of its own, and storing makes one more. */
static Outcome check_conditions(Call *call, Options options, Ref *old) {
    Bytes key = call->argv[1];
    if (call_since(call, REDIS_7_0)) {
        if (options.get && !get(call))
            return SET_REPLIED;
        *old = key_write(call, key);
        if (*old != REF_NULL ? options.nx : options.xx)
            return options.get ? SET_REPLIED : SET_SKIPPED;
        return SET_DONE;
    }
    if ((options.nx && key_write(call, key) != REF_NULL) ||
        (options.xx && key_write(call, key) == REF_NULL))
        return SET_SKIPPED;
    if (options.get && !get(call))
        return SET_REPLIED;
    *old = key_write(call, key);
    return SET_DONE;
}

static Outcome set(Call *call, Bytes value, Options options) {
    int64_t when = 0;
    Ref old = REF_NULL;
    if (!read_time(call, options, &when))
        return SET_REPLIED;
    Outcome outcome = check_conditions(call, options, &old);
    if (outcome != SET_DONE)
        return outcome;
    store(call, call->argv[1], old, value, options.life == LIFE_KEEP);
    if (options.time_index != 0)
        key_set_expiry(call, call->argv[1], when);
    return options.get ? SET_REPLIED : SET_DONE;
}

static void set_and_reply(Call *call, Bytes value, Options options) {
    Outcome outcome = set(call, value, options);
    if (outcome == SET_DONE)
        reply_ok(call);
    else if (outcome == SET_SKIPPED)
        reply_nil(call);
}

static void run_set(Call *call) {
    Options options = {0};
    if (read_options(call, true, &options))
        set_and_reply(call, call->argv[2], options);
}

static void run_setnx(Call *call) {
    reply_int(call, set(call, call->argv[2], (Options){.nx = true}) == SET_DONE);
}

static void run_setex(Call *call) {
    set_and_reply(call, call->argv[3], (Options){.life = LIFE_EX, .time_index = 2});
}

static void run_psetex(Call *call) {
    set_and_reply(call, call->argv[3], (Options){.life = LIFE_PX, .time_index = 2});
}

static void run_getset(Call *call) {
    set(call, call->argv[2], (Options){.get = true});
}

static bool has_pairs(Call *call) {
    if (call->argc % 2 == 1)
        return true;
    if (call_since(call, REDIS_7_0))
        reply_wrong_arity(call);
    else
        reply_error(call, "ERR wrong number of arguments for MSET");
    return false;
}

static void store_pairs(Call *call) {
    for (size_t i = 1; i < call->argc; i += 2)
        store(call, call->argv[i], key_write(call, call->argv[i]), call->argv[i + 1], false);
}

static void run_mset(Call *call) {
    if (!has_pairs(call))
        return;
    store_pairs(call);
    reply_ok(call);
}

static void run_msetnx(Call *call) {
    if (!has_pairs(call))
        return;
    bool all_new = true;
    /* Redis 3.0 looks at every key even when it has its answer. */
    for (size_t i = 1; i < call->argc && (all_new || !call_since(call, REDIS_5_0)); i += 2)
        all_new &= key_write(call, call->argv[i]) == REF_NULL;
    if (all_new)
        store_pairs(call);
    reply_int(call, all_new);
}

/* ---- GET and its kin ---- */

static void run_get(Call *call) {
    get(call);
}

static void run_getdel(Call *call) {
    if (get(call))
        key_delete(call, call->argv[1]);
}

static void run_getex(Call *call) {
    Bytes key = call->argv[1];
    Options options = {0};
    Ref object;
    int64_t when = 0;
    if (!read_options(call, false, &options) || !key_read_as(call, key, TYPE_STRING, &object) ||
        (object != REF_NULL && !read_time(call, options, &when)))
        return;
    reply_value(call, object);
    if (object != REF_NULL && options.time_index != 0)
        expire_at(call, key, when);
    else if (object != REF_NULL && options.life == LIFE_PERSIST)
        key_persist(call, key);
}

static void run_mget(Call *call) {
    Heap *heap = call->heap;
    size_t count = call->argc - 1;
    Ref *objects = checked_calloc(count, sizeof *objects);
    uint64_t size = 0;
    for (size_t i = 0; i < count; i++) {
        Ref object = key_read(call, call->argv[i + 1]);
        if (object == REF_NULL || object_type(heap, object) != TYPE_STRING)
            continue;
        objects[i] = object;
        size += value_length(heap, object);
        string_tell_read(heap, object, 0, value_length(heap, object));
    }
    if (call_reserve_reply(call, size)) {
        reply_array(call, count);
        for (size_t i = 0; i < count; i++)
            reply_string(call, objects[i]);
    }
    free(objects);
}

static const CommandSpec COMMANDS[] = {
    {"set", -3, REDIS_3_0, COMMAND_ADDS, "key value [NX|XX] [EX seconds|PX milliseconds]", run_set},
    {"set", -3, REDIS_6_2, COMMAND_ADDS,
     "key value [NX|XX] [GET] [EX seconds|PX milliseconds|EXAT unix-seconds|PXAT unix-ms|KEEPTTL]",
     run_set},
    {"setnx", 3, REDIS_3_0, COMMAND_ADDS, "key value", run_setnx},
    {"setex", 4, REDIS_3_0, COMMAND_ADDS, "key seconds value", run_setex},
    {"psetex", 4, REDIS_3_0, COMMAND_ADDS, "key milliseconds value", run_psetex},
    {"mset", -3, REDIS_3_0, COMMAND_ADDS, "key value [key value ...]", run_mset},
    {"msetnx", -3, REDIS_3_0, COMMAND_ADDS, "key value [key value ...]", run_msetnx},
    {"get", 2, REDIS_3_0, 0, "key", run_get},
    {"mget", -2, REDIS_3_0, 0, "key [key ...]", run_mget},
    {"getset", 3, REDIS_3_0, COMMAND_ADDS, "key value", run_getset},
    {"getdel", 2, REDIS_6_2, COMMAND_WRITES, "key", run_getdel},
    {"getex", -2, REDIS_6_2, COMMAND_WRITES,
     "key [EX seconds|PX milliseconds|EXAT unix-seconds|PXAT unix-ms|PERSIST]", run_getex},
};

const CommandFamily string_commands = {"string", COMMANDS, COUNT_OF(COMMANDS)};
