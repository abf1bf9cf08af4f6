#include "lab/commands/expiry_commands.h"

#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "structures/dict/dict.h"
#include "structures/support/checked.h"

bool arg_expiry(Call *call, size_t index, TimeForm form, bool must_be_positive, int64_t *when_ms) {
    int64_t amount;
    if (!arg_int(call, index, &amount))
        return false;
    int64_t base = form.is_absolute ? 0 : call->heap->host.now_ms;
    bool overflows =
        amount > (INT64_MAX - base) / form.unit_ms || amount < INT64_MIN / form.unit_ms;
    if (!overflows && (amount > 0 || !must_be_positive)) {
        *when_ms = amount * form.unit_ms + base;
        return true;
    }
    if (call_since(call, REDIS_7_0))
        reply_error(call, "ERR invalid expire time in '%s' command", call->command->name);
    else
        reply_error(call, "ERR invalid expire time in %s", call->command->name);
    return false;
}

void expire_at(Call *call, Bytes key, int64_t when_ms) {
    if (when_ms <= call->heap->host.now_ms)
        key_delete_expired(call, key);
    else
        key_set_expiry(call, key, when_ms);
}

/* ---- EXPIRE and its kin ---- */

typedef struct {
    bool nx, xx, gt, lt;
} Conditions;

static bool read_conditions(Call *call, Conditions *only) {
    for (size_t i = 3; i < call->argc; i++) {
        bool *flag = arg_is(call, i, "nx")   ? &only->nx
                     : arg_is(call, i, "xx") ? &only->xx
                     : arg_is(call, i, "gt") ? &only->gt
                     : arg_is(call, i, "lt") ? &only->lt
                                             : NULL;
        if (flag == NULL) {
            reply_error(call, "ERR Unsupported option %.*s", QUOTED(call->argv[i]));
            return false;
        }
        *flag = true;
    }
    const char *clash = only->nx && (only->xx || only->gt || only->lt) ? "NX and XX, GT or LT"
                        : only->gt && only->lt                         ? "GT and LT"
                                                                       : NULL;
    if (clash != NULL)
        reply_error(call, "ERR %s options at the same time are not compatible", clash);
    return clash == NULL;
}

/* A key with no expiry time counts as living for ever. */
static bool conditions_hold(Conditions only, int64_t present, int64_t wanted) {
    if (present == NO_EXPIRY)
        return !only.xx && !only.gt;
    return !only.nx && !(only.gt && wanted <= present) && !(only.lt && wanted >= present);
}

static void expire(Call *call, TimeForm form) {
    Bytes key = call->argv[1];
    Conditions only = {0};
    int64_t when;
    if (!read_conditions(call, &only) || !arg_expiry(call, 2, form, false, &when))
        return;
    bool applies = key_write(call, key) != REF_NULL &&
                   (call->argc == 3 || conditions_hold(only, key_expiry(call, key), when));
    if (applies)
        expire_at(call, key, when);
    reply_int(call, applies);
}

static void run_expire(Call *call) {
    expire(call, IN_SECONDS);
}

static void run_pexpire(Call *call) {
    expire(call, IN_MILLISECONDS);
}

static void run_expireat(Call *call) {
    expire(call, AT_SECOND);
}

static void run_pexpireat(Call *call) {
    expire(call, AT_MILLISECOND);
}

/* ---- TTL and its kin ---- */

static void tell_expiry(Call *call, Bytes key, int64_t when) {
    Heap *heap = call->heap;
    Ref expires = keyspace_peek(call->engine, call->db).expires;
    if (when == NO_EXPIRY)
        HEAP_STEP(heap, "key.no_expiry", expires, ARG_DATA("key", key));
    else
        HEAP_STEP(heap, "key.read_expiry", expires, ARG_DATA("key", key),
                  ARG_INT("entry", dict_peek(heap, expires, key)), ARG_INT("when", when),
                  ARG_INT("now", heap->host.now_ms));
}

static void time_to_live(Call *call, TimeForm form) {
    Bytes key = call->argv[1];
    Ref object = key_glance(call, key);
    if (object == REF_NULL) {
        reply_int(call, -2);
        return;
    }
    int64_t when = key_expiry(call, key);
    tell_expiry(call, key, when);
    if (when < 0) {
        reply_int(call, -1);
        return;
    }
    uint64_t ms = (uint64_t)(when - (form.is_absolute ? 0 : call->heap->host.now_ms));
    reply_count(call, (ms + (uint64_t)form.unit_ms / 2) / (uint64_t)form.unit_ms);
}

static void run_ttl(Call *call) {
    time_to_live(call, IN_SECONDS);
}

static void run_pttl(Call *call) {
    time_to_live(call, IN_MILLISECONDS);
}

static void run_expiretime(Call *call) {
    time_to_live(call, AT_SECOND);
}

static void run_pexpiretime(Call *call) {
    time_to_live(call, AT_MILLISECOND);
}

static void run_persist(Call *call) {
    Bytes key = call->argv[1];
    Ref found = call_since(call, REDIS_5_0) ? key_write(call, key) : key_entry(call, key);
    reply_int(call, found != REF_NULL && key_persist(call, key));
}

static const CommandSpec COMMANDS[] = {
    {"expire", 3, REDIS_3_0, COMMAND_WRITES, "key seconds", run_expire},
    {"expire", -3, REDIS_7_0, COMMAND_WRITES, "key seconds [NX|XX|GT|LT]", run_expire},
    {"pexpire", 3, REDIS_3_0, COMMAND_WRITES, "key milliseconds", run_pexpire},
    {"pexpire", -3, REDIS_7_0, COMMAND_WRITES, "key milliseconds [NX|XX|GT|LT]", run_pexpire},
    {"expireat", 3, REDIS_3_0, COMMAND_WRITES, "key unix-seconds", run_expireat},
    {"expireat", -3, REDIS_7_0, COMMAND_WRITES, "key unix-seconds [NX|XX|GT|LT]", run_expireat},
    {"pexpireat", 3, REDIS_3_0, COMMAND_WRITES, "key unix-ms", run_pexpireat},
    {"pexpireat", -3, REDIS_7_0, COMMAND_WRITES, "key unix-ms [NX|XX|GT|LT]", run_pexpireat},
    {"ttl", 2, REDIS_3_0, 0, "key", run_ttl},
    {"pttl", 2, REDIS_3_0, 0, "key", run_pttl},
    {"expiretime", 2, REDIS_7_0, 0, "key", run_expiretime},
    {"pexpiretime", 2, REDIS_7_0, 0, "key", run_pexpiretime},
    {"persist", 2, REDIS_3_0, COMMAND_WRITES, "key", run_persist},
};

const CommandFamily expiry_commands = {"generic", COMMANDS, COUNT_OF(COMMANDS)};
