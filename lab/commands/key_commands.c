/* Commands on keys, whatever their values are. */
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/value.h"
#include "structures/dict/dict.h"
#include "structures/sds/sds.h"
#include "structures/support/checked.h"
#include "structures/support/glob.h"

#include <stdlib.h>

static void run_del(Call *call) {
    uint64_t count = 0;
    for (size_t i = 1; i < call->argc; i++) {
        key_expire_if_due(call, call->argv[i]);
        count += key_delete(call, call->argv[i]);
    }
    reply_count(call, count);
}

static void run_exists(Call *call) {
    uint64_t count = 0;
    for (size_t i = 1; i < call->argc; i++)
        count += key_inspect(call, call->argv[i]) != REF_NULL;
    reply_count(call, count);
}

static void run_touch(Call *call) {
    uint64_t count = 0;
    for (size_t i = 1; i < call->argc; i++)
        count += key_read(call, call->argv[i]) != REF_NULL;
    reply_count(call, count);
}

static void run_type(Call *call) {
    Heap *heap = call->heap;
    Ref object = key_glance(call, call->argv[1]);
    if (object == REF_NULL) {
        reply_status(call, "none");
        return;
    }
    const char *type = type_name(object_type(heap, object));
    HEAP_STEP(heap, "key.type", REF_NULL, ARG_TEXT("type", type),
              ARG_TEXT("encoding", encoding_name(object_encoding(heap, object))));
    reply_status(call, type);
}

/* Before 5.0, KEYS also deletes the expired keys that it meets. */
static bool has_expired(Call *call, Bytes key) {
    if (!call_since(call, REDIS_5_0)) {
        uint8_t *copy = checked_copy(key.data, key.length);
        bool is_gone = key_expire_if_due(call, (Bytes){copy, key.length});
        free(copy);
        return is_gone;
    }
    int64_t when = key_expiry(call, key);
    return when >= 0 && when <= call->heap->host.now_ms;
}

static void run_keys(Call *call) {
    Heap *heap = call->heap;
    Ref keys = keyspace_keys(call);
    size_t mark = reply_mark(call);
    uint64_t count = 0;
    if (keys != REF_NULL) {
        DictIterator iterator = dict_iterate(keys);
        dict_pause(heap, keys);
        for (Ref entry; (entry = dict_next(heap, &iterator)) != REF_NULL;) {
            Bytes key = sds_bytes(heap, dict_entry(heap, entry).key);
            if (glob_matches(call->argv[1], key, false) && !has_expired(call, key)) {
                reply_bulk(call, key);
                count++;
            }
        }
        dict_resume(heap, keys);
    }
    reply_close_array(call, mark, count);
    HEAP_STEP(heap, "key.keys", keys, ARG_INT("count", count), ARG_DATA("pattern", call->argv[1]),
              ARG_INT("total", keyspace_size(call->engine, call->db)));
}

static void run_randomkey(Call *call) {
    Heap *heap = call->heap;
    Buffer key = {0};
    bool found = false;
    while (!found && keyspace_size(call->engine, call->db) > 0) {
        Bytes name =
            sds_bytes(heap, dict_entry(heap, dict_fair_random(heap, keyspace_keys(call))).key);
        buffer_cut(&key, 0);
        buffer_add(&key, name.data, name.length);
        found = !key_expire_if_due(call, buffer_bytes(&key));
    }
    if (found)
        reply_bulk(call, buffer_bytes(&key));
    else
        reply_nil(call);
    buffer_free(&key);
}

/* ---- Moving and copying ---- */

static void reply_same_object(Call *call) {
    reply_error(call, "ERR source and destination objects are the same");
}

static void add_with_expiry(Call *call, Bytes key, Ref object, int64_t when) {
    key_add(call, key, object);
    if (when != NO_EXPIRY)
        key_set_expiry(call, key, when);
}

/* Gives the value of argv[1] a new key. For a moment it has two owners. */
static void hand_over(Call *from, Call *to, Bytes new_key, Ref object, int64_t when) {
    Heap *heap = from->heap;
    add_with_expiry(to, new_key, string_retain(heap, object), when);
    heap_hush(heap);
    key_delete(from, from->argv[1]);
    heap_unhush(heap);
    key_focus(to, new_key, object);
    HEAP_STEP(heap, "key.rename", keyspace_keys(to), ARG_DATA("old", from->argv[1]),
              ARG_DATA("key", new_key),
              ARG_INT("entry", dict_peek(heap, keyspace_keys(to), new_key)));
}

static void rename_key(Call *call, bool only_to_new) {
    Bytes new_key = call->argv[2];
    bool is_same = bytes_equal(call->argv[1], new_key);
    if (is_same && !call_since(call, REDIS_5_0)) {
        reply_same_object(call);
        return;
    }
    Ref object = key_write(call, call->argv[1]);
    if (object == REF_NULL) {
        reply_error(call, "ERR no such key");
        return;
    }
    bool is_renamed = false;
    if (!is_same) {
        int64_t when = key_expiry(call, call->argv[1]);
        bool is_taken = key_write(call, new_key) != REF_NULL;
        is_renamed = !is_taken || !only_to_new;
        if (is_renamed && is_taken)
            key_delete(call, new_key);
        if (is_renamed)
            hand_over(call, call, new_key, object, when);
    }
    if (only_to_new)
        reply_int(call, is_renamed);
    else
        reply_ok(call);
}

static void run_rename(Call *call) {
    rename_key(call, false);
}

static void run_renamenx(Call *call) {
    rename_key(call, true);
}

static bool read_target_database(Call *call, uint8_t *db) {
    int64_t number = 0;
    if (call_since(call, REDIS_6_2))
        return arg_database(call, 2, db);
    bool is_valid = arg_int_within(call, 2, 0, DATABASE_COUNT - 1, &number, "index out of range");
    *db = (uint8_t)number;
    return is_valid;
}

static void run_move(Call *call) {
    Bytes key = call->argv[1];
    Call target = *call;
    if (!read_target_database(call, &target.db))
        return;
    if (target.db == call->db) {
        reply_same_object(call);
        return;
    }
    Ref object = key_write(call, key);
    int64_t when = object == REF_NULL ? NO_EXPIRY : key_expiry(call, key);
    bool is_moved = object != REF_NULL && key_write(&target, key) == REF_NULL;
    if (is_moved)
        hand_over(call, &target, key, object, when);
    reply_int(call, is_moved);
}

static bool read_copy_options(Call *call, uint8_t *db, bool *replace) {
    for (size_t i = 3; i < call->argc; i++) {
        if (arg_is(call, i, "replace")) {
            *replace = true;
        } else if (!arg_is(call, i, "db") || i + 1 == call->argc) {
            reply_syntax_error(call);
            return false;
        } else if (!arg_database(call, ++i, db)) {
            return false;
        }
    }
    return true;
}

static void run_copy(Call *call) {
    Heap *heap = call->heap;
    Bytes new_key = call->argv[2];
    Call target = *call;
    bool replace = false;
    if (!read_copy_options(call, &target.db, &replace))
        return;
    if (target.db == call->db && bytes_equal(call->argv[1], new_key)) {
        reply_same_object(call);
        return;
    }
    Ref object = key_read(call, call->argv[1]);
    int64_t when = object == REF_NULL ? NO_EXPIRY : key_expiry(call, call->argv[1]);
    bool is_taken = object != REF_NULL && key_write(&target, new_key) != REF_NULL;
    if (object == REF_NULL || (is_taken && !replace)) {
        reply_int(call, 0);
        return;
    }
    if (!call_reserve(call, value_allocated(heap, object)))
        return;
    if (is_taken)
        key_delete(&target, new_key);
    Ref copy = value_copy(heap, object);
    add_with_expiry(&target, new_key, copy, when);
    HEAP_STEP(heap, "key.copy", REF_NULL, ARG_DATA("old", call->argv[1]), ARG_DATA("key", new_key),
              ARG_INT("bytes", value_allocated(heap, copy)));
    reply_int(call, 1);
}

static const CommandSpec COMMANDS[] = {
    {"del", -2, REDIS_3_0, COMMAND_WRITES, "key [key ...]", run_del},
    {"unlink", -2, REDIS_5_0, COMMAND_WRITES, "key [key ...]", run_del},
    {"exists", -2, REDIS_3_0, 0, "key [key ...]", run_exists},
    {"touch", -2, REDIS_5_0, 0, "key [key ...]", run_touch},
    {"type", 2, REDIS_3_0, 0, "key", run_type},
    {"keys", 2, REDIS_3_0, COMMAND_UNORDERED, "pattern", run_keys},
    {"randomkey", 1, REDIS_3_0, COMMAND_RANDOM, "", run_randomkey},
    {"rename", 3, REDIS_3_0, COMMAND_ADDS, "key newkey", run_rename},
    {"renamenx", 3, REDIS_3_0, COMMAND_ADDS, "key newkey", run_renamenx},
    {"move", 3, REDIS_3_0, COMMAND_WRITES, "key db", run_move},
    {"copy", -3, REDIS_6_2, COMMAND_ADDS, "source destination [DB db] [REPLACE]", run_copy},
};

const CommandFamily key_commands = {"generic", COMMANDS, COUNT_OF(COMMANDS)};
