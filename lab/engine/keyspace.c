#include "lab/engine/keyspace.h"

#include "lab/engine/reply.h"
#include "lab/engine/transaction.h"
#include "lab/types/value.h"
#include "structures/dict/dict.h"
#include "structures/sds/sds.h"

static Database database_of(const Call *call) {
    return keyspace_peek(call->engine, call->db);
}

static Ref value_in(const Heap *heap, Ref entry) {
    return entry == REF_NULL ? REF_NULL : dict_entry(heap, entry).value;
}

void key_focus(Call *call, Bytes key, Ref object) {
    call->engine->running.has_key = true;
    call->engine->running.key_exists = object != REF_NULL;
    if (call->heap->watched)
        heap_focus(call->heap, (Focus){true, call->db, key, object});
}

Ref key_peek(const Call *call, Bytes key) {
    Ref keys = database_of(call).keys;
    return keys == REF_NULL ? REF_NULL : value_in(call->heap, dict_peek(call->heap, keys, key));
}

/* ---- One lookup in one dict ---- */

/* dictFind. The search itself is left untold, but a rehash step that it takes is told. */
static Ref find(Heap *heap, Ref dict, Bytes key) {
    if (dict == REF_NULL)
        return REF_NULL;
    if (!heap_wants_steps(heap))
        return dict_find(heap, dict, key);
    DictHeader header = dict_header(heap, dict);
    if (header.rehashidx >= 0 && header.paused == 0 && dict_count(heap, dict) > 0) {
        dict_rehash(heap, dict, 1);
        return dict_peek(heap, dict, key);
    }
    heap_hush(heap);
    Ref entry = dict_find(heap, dict, key);
    heap_unhush(heap);
    return entry;
}

/* A dictFind that Redis makes only to assert that the key is there. Its rehash step is real. */
static void find_again(Heap *heap, Ref dict, Bytes key) {
    if (dict_is_rehashing(heap, dict))
        find(heap, dict, key);
}

/* ---- Expiry times ---- */

int64_t key_expiry(Call *call, Bytes key) {
    Database database = database_of(call);
    if (database.keys == REF_NULL || dict_count(call->heap, database.expires) == 0)
        return NO_EXPIRY;
    Ref entry = find(call->heap, database.expires, key);
    if (entry == REF_NULL)
        return NO_EXPIRY;
    find_again(call->heap, database.keys, key);
    return (int64_t)dict_entry(call->heap, entry).value;
}

void key_set_expiry(Call *call, Bytes key, int64_t when_ms) {
    Heap *heap = call->heap;
    Database database = database_of(call);
    Ref shared_key = dict_entry(heap, find(heap, database.keys, key)).key;
    Ref entry = REF_NULL;
    if (call->traits->overwrite_searches_anew)
        entry = find(heap, database.expires, key);
    heap_hush(heap);
    if (entry == REF_NULL)
        entry = dict_add(heap, database.expires, shared_key, (uint64_t)when_ms);
    if (entry == REF_NULL)
        entry = dict_peek(heap, database.expires, key);
    heap_unhush(heap);
    if (dict_entry(heap, entry).value != (uint64_t)when_ms)
        dict_set_value(heap, database.expires, entry, (uint64_t)when_ms);

    EngineState *state = &call->engine->state;
    if (when_ms < state->no_expiry_before_ms)
        state->no_expiry_before_ms = when_ms;
    watch_changed(call, key);
    HEAP_STEP(heap, "key.set_expiry", database.expires, ARG_DATA("key", key),
              ARG_INT("entry", entry), ARG_INT("when", when_ms),
              ARG_INT("left", (uint64_t)when_ms - (uint64_t)heap->host.now_ms));
}

static bool drop_expiry(Heap *heap, Ref expires, Bytes key) {
    heap_hush(heap);
    bool had_one = dict_delete(heap, expires, key);
    heap_unhush(heap);
    return had_one;
}

bool key_persist(Call *call, Bytes key) {
    Database database = database_of(call);
    find_again(call->heap, database.keys, key);
    if (!drop_expiry(call->heap, database.expires, key))
        return false;
    watch_changed(call, key);
    HEAP_STEP(call->heap, "key.persist", database.expires, ARG_DATA("key", key));
    return true;
}

/* ---- Deleting ---- */

static bool delete_as(Call *call, Bytes key, const char *step) {
    Heap *heap = call->heap;
    Database database = database_of(call);
    if (heap->watched)
        key_focus(call, key, key_peek(call, key));
    if (database.keys == REF_NULL)
        return false;
    if (dict_count(heap, database.expires) > 0)
        drop_expiry(heap, database.expires, key);
    heap_hush(heap);
    Ref entry = dict_unlink(heap, database.keys, key);
    heap_unhush(heap);
    key_focus(call, key, REF_NULL);
    if (entry == REF_NULL)
        return false;

    uint64_t used = heap_used(heap);
    value_free(heap, dict_entry(heap, entry).value);
    dict_free_unlinked(heap, database.keys, entry);
    watch_changed(call, key);
    HEAP_STEP(heap, step, database.keys, ARG_DATA("key", key), ARG_INT("removed", entry),
              ARG_INT("bytes", used - heap_used(heap)));
    return true;
}

bool key_delete(Call *call, Bytes key) {
    return delete_as(call, key, "key.delete");
}

void key_delete_emptied(Call *call, Bytes key) {
    delete_as(call, key, "key.emptied");
}

void key_delete_expired(Call *call, Bytes key) {
    call->engine->state.keys_expired += delete_as(call, key, "key.expired");
}

/* Commands take no time here, so a key goes when the clock reaches its time, not just after. */
bool key_expire_if_due(Call *call, Bytes key) {
    int64_t when = key_expiry(call, key);
    if (when < 0 || when > call->heap->host.now_ms)
        return false;
    call->engine->state.keys_expired += delete_as(call, key, "key.expired_lazily");
    return true;
}

/* ---- Looking up ---- */

/* The last two do not count as a use of the value. The last one tells its search. */
typedef enum { ACCESS_READ, ACCESS_WRITE, ACCESS_PEEK, ACCESS_INSPECT } Access;

static Ref find_for(Call *call, Bytes key, Access access) {
    Ref keys = database_of(call).keys;
    if (access == ACCESS_INSPECT && keys != REF_NULL)
        return value_in(call->heap, dict_find(call->heap, keys, key));
    return value_in(call->heap, find(call->heap, keys, key));
}

static Ref find_unexpired(Call *call, Bytes key, Access access) {
    if (call->traits->finds_before_expiring) {
        Ref object = find_for(call, key, access);
        return object != REF_NULL && key_expire_if_due(call, key) ? REF_NULL : object;
    }
    if (key_expire_if_due(call, key) && access != ACCESS_WRITE && call_since(call, REDIS_5_0))
        return REF_NULL;
    return find_for(call, key, access);
}

static Ref look_up(Call *call, Bytes key, Access access) {
    Heap *heap = call->heap;
    Engine *engine = call->engine;
    uint64_t writes = heap->counters.of[COUNTER_WRITES];
    if (heap->narrating)
        key_focus(call, key, key_peek(call, key));
    Ref object = find_unexpired(call, key, access);
    if (object != REF_NULL && access <= ACCESS_WRITE)
        object_touch(heap, object);
    engine->running.keyspace_writes += heap->counters.of[COUNTER_WRITES] - writes;
    if (!heap->narrating)
        key_focus(call, key, object);

    if (access == ACCESS_WRITE)
        watch_hold(call, key);
    else if (object != REF_NULL)
        engine->state.hits++;
    else
        engine->state.misses++;
    return object;
}

Ref key_read(Call *call, Bytes key) {
    return look_up(call, key, ACCESS_READ);
}

Ref key_write(Call *call, Bytes key) {
    return look_up(call, key, ACCESS_WRITE);
}

Ref key_inspect(Call *call, Bytes key) {
    return look_up(call, key, ACCESS_INSPECT);
}

Ref key_glance(Call *call, Bytes key) {
    return look_up(call, key, ACCESS_PEEK);
}

static bool check_type(Call *call, Ref object, ObjectType type) {
    if (object == REF_NULL || object_type(call->heap, object) == type)
        return true;
    reply_wrong_type(call);
    return false;
}

bool key_read_as(Call *call, Bytes key, ObjectType type, Ref *object) {
    *object = key_read(call, key);
    return check_type(call, *object, type);
}

bool key_write_as(Call *call, Bytes key, ObjectType type, Ref *object) {
    *object = key_write(call, key);
    return check_type(call, *object, type);
}

Ref key_entry(Call *call, Bytes key) {
    key_focus(call, key, key_peek(call, key));
    return find(call->heap, database_of(call).keys, key);
}

Ref key_examine(Call *call, Bytes key) {
    if (call_since(call, REDIS_6_2))
        return key_glance(call, key);
    return value_in(call->heap, key_entry(call, key));
}

/* ---- Storing ---- */

void key_add(Call *call, Bytes key, Ref object) {
    Ref keys = keyspace_open(call).keys;
    key_focus(call, key, object);
    dict_add(call->heap, keys, sds_new(call->heap, key), object);
    watch_changed(call, key);
}

void key_overwrite(Call *call, Bytes key, Ref object) {
    Heap *heap = call->heap;
    Ref keys = database_of(call).keys;
    Ref entry = find(heap, keys, key);
    if (call->traits->overwrite_searches_anew) {
        /* It tries to add the key, which may grow a full table, and then finds it once more. */
        heap_hush(heap);
        dict_place(heap, keys, key);
        heap_unhush(heap);
        find_again(heap, keys, key);
    }
    key_focus(call, key, object);
    value_free(heap, dict_set_value(heap, keys, entry, object));
    watch_changed(call, key);
}

void key_replace(Call *call, Bytes key, Ref old, Ref object, bool keep_expiry) {
    if (old == REF_NULL)
        key_add(call, key, object);
    else
        key_overwrite(call, key, object);
    if (!keep_expiry)
        key_persist(call, key);
}

void key_set(Call *call, Bytes key, Ref object) {
    key_replace(call, key, key_write(call, key), object, false);
}
