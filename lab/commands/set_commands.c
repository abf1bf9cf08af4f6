#include "lab/commands/collection_shared.h"
#include "lab/commands/random_members.h"
#include "lab/commands/set_algebra.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/set_type.h"
#include "structures/support/checked.h"

/* Adds to the set at `key`, which is `*set`, or is made now. */
static bool add_member(Call *call, Bytes key, Ref *set, Bytes text) {
    if (*set == REF_NULL) {
        *set = set_type_new_for(call->heap, text);
        key_add(call, key, *set);
    }
    Member member = member_of(text, MEMBER_ARGUMENT);
    return set_type_add(call->heap, *set, &member);
}

static void sadd(Call *call) {
    Ref set = REF_NULL;
    if (!key_write_as(call, call->argv[1], TYPE_SET, &set) || !reserve_conversion(call, set, 2))
        return;
    uint64_t added = 0;
    for (size_t i = 2; i < call->argc; i++)
        added += add_member(call, call->argv[1], &set, call->argv[i]);
    reply_count(call, added);
}

static void srem(Call *call) {
    run_remove(call, TYPE_SET, set_type_remove);
}

static bool move_member(Call *call, Ref from, Ref to) {
    Bytes member = call->argv[3];
    key_focus(call, call->argv[1], from);
    if (from == to)
        return set_type_contains(call->heap, from, member);
    if (!set_type_remove(call->heap, from, member))
        return false;
    delete_if_emptied(call, call->argv[1], from);
    key_focus(call, call->argv[2], to);
    add_member(call, call->argv[2], &to, member);
    return true;
}

static void smove(Call *call) {
    Ref from = key_write(call, call->argv[1]);
    Ref to = key_write(call, call->argv[2]);
    if (from == REF_NULL)
        reply_int(call, 0);
    else if (object_type(call->heap, from) != TYPE_SET ||
             (to != REF_NULL && object_type(call->heap, to) != TYPE_SET))
        reply_wrong_type(call);
    else if (reserve_conversion(call, to, 3))
        reply_count(call, move_member(call, from, to));
}

static void reply_memberships(Call *call, bool as_array) {
    Ref set = REF_NULL;
    if (!key_read_as(call, call->argv[1], TYPE_SET, &set))
        return;
    if (as_array)
        reply_array(call, call->argc - 2);
    for (size_t i = 2; i < call->argc; i++)
        reply_count(call, set != REF_NULL && set_type_contains(call->heap, set, call->argv[i]));
}

static void sismember(Call *call) {
    reply_memberships(call, false);
}

static void smismember(Call *call) {
    reply_memberships(call, true);
}

static void scard(Call *call) {
    run_length(call, TYPE_SET);
}

static void srandmember(Call *call) {
    run_random_members(call, TYPE_SET, NULL);
}

/* ---- SPOP ---- */

/* When five times as many go as stay, Redis moves those that stay to a new set. */
enum { REBUILD_RATIO = 5 };

/* Removes a random member, and leaves its text in `taken`. */
static void take_random(Heap *heap, Ref set, Buffer *taken) {
    Element element;
    collection_random(heap, set, &element);
    buffer_cut(taken, 0);
    buffer_add(taken, element.member.text.data, element.member.text.length);
    set_type_remove(heap, set, buffer_bytes(taken));
}

static void pop_each(Call *call, Ref set, uint64_t count) {
    Buffer taken = {0};
    for (uint64_t i = 0; i < count; i++) {
        take_random(call->heap, set, &taken);
        reply_bulk(call, buffer_bytes(&taken));
    }
    buffer_free(&taken);
    delete_if_emptied(call, call->argv[1], set);
}

static void pop_all_but(Call *call, Ref set, uint64_t staying) {
    Heap *heap = call->heap;
    Buffer taken = {0};
    Ref kept = REF_NULL;
    heap_hush(heap);
    for (uint64_t i = 0; i < staying; i++) {
        take_random(heap, set, &taken);
        Member member = member_of(buffer_bytes(&taken), MEMBER_DECODED);
        if (kept == REF_NULL)
            kept = set_type_new_for(heap, member.text);
        set_type_add(heap, kept, &member);
    }
    buffer_free(&taken);
    uint64_t count = collection_length(heap, set);
    reply_walk(call, collection_walk(heap, set), count, false);
    key_overwrite(call, call->argv[1], kept);
    heap_unhush(heap);
    HEAP_STEP(heap, "set.rebuild", REF_NULL, ARG_INT("count", count), ARG_INT("staying", staying));
}

static bool read_pop_count(Call *call, int64_t *count) {
    if (call_since(call, REDIS_6_2))
        return arg_count(call, 2, count);
    if (!arg_int(call, 2, count))
        return false;
    if (*count < 0)
        reply_error(call, "ERR index out of range");
    return *count >= 0;
}

static void pop_several(Call *call) {
    int64_t asked = 0;
    Ref set = REF_NULL;
    if (!read_pop_count(call, &asked) || !key_write_as(call, call->argv[1], TYPE_SET, &set))
        return;
    uint64_t count = (uint64_t)asked;
    uint64_t length = set == REF_NULL ? 0 : collection_length(call->heap, set);
    if (length == 0 || count == 0) {
        reply_array(call, 0);
    } else if (count >= length) {
        reply_set_as_union(call);
        key_delete_emptied(call, call->argv[1]);
    } else if ((length - count) * REBUILD_RATIO > count) {
        reply_array(call, count);
        pop_each(call, set, count);
    } else {
        pop_all_but(call, set, length - count);
    }
}

static void spop(Call *call) {
    Ref set = REF_NULL;
    if (call->argc > 3) {
        reply_syntax_error(call);
    } else if (call->argc == 3) {
        pop_several(call);
    } else if (key_write_as(call, call->argv[1], TYPE_SET, &set)) {
        if (set == REF_NULL)
            reply_nil(call);
        else
            pop_each(call, set, 1);
    }
}

static const CommandSpec COMMANDS[] = {
    {"sadd", -3, REDIS_3_0, COMMAND_ADDS, "key member [member ...]", sadd},
    {"srem", -3, REDIS_3_0, COMMAND_WRITES, "key member [member ...]", srem},
    {"smove", 4, REDIS_3_0, COMMAND_WRITES, "source destination member", smove},
    {"sismember", 3, REDIS_3_0, 0, "key member", sismember},
    {"smismember", -3, REDIS_6_2, 0, "key member [member ...]", smismember},
    {"scard", 2, REDIS_3_0, 0, "key", scard},
    {"smembers", 2, REDIS_3_0, COMMAND_UNORDERED, "key", run_sinter},
    {"srandmember", -2, REDIS_3_0, COMMAND_RANDOM, "key [count]", srandmember},
    {"spop", 2, REDIS_3_0, COMMAND_WRITES | COMMAND_RANDOM | COMMAND_NO_SCRIPT, "key", spop},
    {"spop", -2, REDIS_5_0, COMMAND_WRITES | COMMAND_RANDOM, "key [count]", spop},
    {"sinter", -2, REDIS_3_0, COMMAND_UNORDERED, "key [key ...]", run_sinter},
    {"sunion", -2, REDIS_3_0, COMMAND_UNORDERED, "key [key ...]", run_sunion},
    {"sdiff", -2, REDIS_3_0, COMMAND_UNORDERED, "key [key ...]", run_sdiff},
    {"sinterstore", -3, REDIS_3_0, COMMAND_ADDS, "destination key [key ...]", run_sinterstore},
    {"sunionstore", -3, REDIS_3_0, COMMAND_ADDS, "destination key [key ...]", run_sunionstore},
    {"sdiffstore", -3, REDIS_3_0, COMMAND_ADDS, "destination key [key ...]", run_sdiffstore},
    {"sintercard", -3, REDIS_7_0, 0, "numkeys key [key ...] [LIMIT limit]", run_sintercard},
};

const CommandFamily set_commands = {"set", COMMANDS, COUNT_OF(COMMANDS)};
