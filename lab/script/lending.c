#include "lab/script/lending.h"

#include "lab/engine/internal.h"
#include "lab/engine/keyspace.h"
#include "lab/types/collection.h"
#include "structures/object/lent.h"
#include "structures/sds/sds.h"
#include "structures/support/checked.h"

#include <string.h>

/* The arguments that a command puts into their cheapest form, whether or not it then stores them:
 * the one at `first`, and with a `stride` those after it. */
typedef struct {
    const char *command;
    uint8_t first, stride;
    enum { ALWAYS, AS_MEMBER, AS_MEMBER_OF_DICT } when;
} Encoded;

static const Encoded ENCODED[] = {
    {"set", 2, 0, ALWAYS},
    {"setnx", 2, 0, ALWAYS},
    {"getset", 2, 0, ALWAYS},
    {"setex", 3, 0, ALWAYS},
    {"psetex", 3, 0, ALWAYS},
    {"lpush", 2, 1, AS_MEMBER},
    {"rpush", 2, 1, AS_MEMBER},
    {"lpushx", 2, 0, AS_MEMBER},
    {"rpushx", 2, 0, AS_MEMBER},
    {"linsert", 4, 0, AS_MEMBER},
    {"lset", 3, 0, AS_MEMBER},
    {"lrem", 3, 0, AS_MEMBER},
    {"sadd", 2, 1, AS_MEMBER},
    {"smove", 3, 0, AS_MEMBER},
    {"sismember", 2, 0, AS_MEMBER},
    {"hset", 2, 1, AS_MEMBER_OF_DICT},
    {"hmset", 2, 1, AS_MEMBER_OF_DICT},
    {"hincrby", 2, 0, AS_MEMBER_OF_DICT},
    {"hincrbyfloat", 2, 0, AS_MEMBER_OF_DICT},
    {"zadd", 3, 2, AS_MEMBER_OF_DICT},
    {"zincrby", 3, 0, AS_MEMBER_OF_DICT},
    {"zscore", 2, 0, AS_MEMBER_OF_DICT},
    {"zrank", 2, 0, AS_MEMBER_OF_DICT},
    {"zrevrank", 2, 0, AS_MEMBER_OF_DICT},
};

/* Commands that, on success, swap the argument after the key for what a replica should be sent. */
static const struct {
    const char *command;
    Release since;
} REWRITING[] = {{"incrbyfloat", REDIS_3_0}, {"setex", REDIS_6_2},   {"psetex", REDIS_6_2},
                 {"expire", REDIS_7_0},      {"pexpire", REDIS_7_0}, {"expireat", REDIS_7_0}};

static bool has_rewritten(const Call *call, const CommandSpec *command, const char *reply) {
    if (reply[0] == '-' || strncmp(reply, ":0", 2) == 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(REWRITING); i++)
        if (call_since(call, REWRITING[i].since) &&
            strcmp(REWRITING[i].command, command->name) == 0)
            return true;
    return false;
}

static bool has_dict(const Call *call, Bytes key) {
    Ref object = key_peek(call, key);
    if (object == REF_NULL)
        return false;
    Encoding encoding = object_encoding(call->heap, object);
    return encoding == ENCODING_HASHTABLE || encoding == ENCODING_SKIPLIST;
}

static const Encoded *encoded_by(const Call *call, const CommandSpec *command, const Bytes *argv) {
    for (size_t i = 0; i < COUNT_OF(ENCODED); i++) {
        const Encoded *row = &ENCODED[i];
        if (row->when != ALWAYS && !call->traits->members_are_objects)
            break;
        if (strcmp(row->command, command->name) == 0)
            return row->when != AS_MEMBER_OF_DICT || has_dict(call, argv[1]) ? row : NULL;
    }
    return NULL;
}

static void encode(const Traits *traits, LentArgument *argument) {
    int64_t number;
    uint8_t length = argument->length;
    if (bytes_to_int64((Bytes){argument->text, length}, &number))
        argument->is_gone = true;
    else if (argument->room > traits->embstr_limit &&
             (length <= traits->embstr_limit || argument->room - length > length / 10))
        argument->room = length;
}

/* `kept` is the room of the object that waits at this position, or 0 if none does. */
static void lend(const Heap *heap, LentArgument *argument, Bytes *text, uint8_t kept) {
    argument->is_reused = kept > 0 && text->length <= kept;
    argument->is_gone = !argument->is_reused && text->length > LENT_LONGEST;
    argument->length = argument->room = 0;
    if (argument->is_gone)
        return;
    memcpy(argument->text, text->data, text->length);
    text->data = argument->text;
    argument->length = (uint8_t)text->length;
    if (argument->is_reused)
        argument->room = kept;
    else if (text->length <= heap->host.traits->embstr_limit)
        argument->room = argument->length;
    else
        argument->room = (uint8_t)sds_new_capacity(heap, text->length);
}

static void take_back(const LentArgument *argument, uint8_t *kept) {
    if (!argument->is_gone && argument->length <= LENT_LONGEST)
        *kept = argument->room;
    else if (argument->is_reused)
        *kept = 0;
}

static void run_with(Call *call, const CommandSpec *command, const Bytes *argv, size_t argc,
                     LentArguments *lent, Buffer *resp) {
    const Encoded *encoded = encoded_by(call, command, argv);
    size_t start = resp->length;
    call->heap->lent = lent;
    call_nested(call, argv, argc, resp);
    call->heap->lent = NULL;

    if (has_rewritten(call, command, buffer_text(resp) + start))
        lent->at[2].is_gone = true;
    if (encoded == NULL)
        return;
    size_t stride = encoded->stride > 0 ? encoded->stride : LENT_POSITIONS;
    for (size_t i = encoded->first; i < lent->count; i += stride)
        encode(call->traits, &lent->at[i]);
}

void call_with_lent_arguments(Call *call, const CommandSpec *command, Bytes *argv, size_t argc,
                              Buffer *resp) {
    uint8_t *kept = call->engine->state.kept_argument_room;
    LentArguments lent;
    lent.count = argc < LENT_POSITIONS ? argc : LENT_POSITIONS;
    for (size_t i = 0; i < lent.count; i++)
        lend(call->heap, &lent.at[i], &argv[i], kept[i]);
    if (command != NULL)
        run_with(call, command, argv, argc, &lent, resp);
    for (size_t i = 0; i < lent.count; i++)
        take_back(&lent.at[i], &kept[i]);
}
