/* The sixteen databases as wholes. */
#include "lab/engine/keyspace.h"
#include "lab/engine/transaction.h"
#include "lab/types/value.h"
#include "structures/dict/dict.h"

Database keyspace_peek(const Engine *engine, uint8_t db) {
    if (engine->state.databases == REF_NULL)
        return (Database){0};
    return ((const Database *)heap_at(engine->heap, engine->state.databases))[db];
}

static void write_database(Engine *engine, uint8_t db, Database database) {
    Heap *heap = engine->heap;
    if (engine->state.databases == REF_NULL)
        engine->state.databases =
            heap_alloc_fixture(heap, BLOCK_DATABASES, DATABASE_COUNT * sizeof(Database));
    Ref root = engine->state.databases;
    size_t at = db * sizeof(Database);
    heap_write_ref(heap, root, at + offsetof(Database, keys), label_at(FIELD_DB_KEYS, db),
                   database.keys);
    heap_write_ref(heap, root, at + offsetof(Database, expires), label_at(FIELD_DB_EXPIRES, db),
                   database.expires);
}

Database keyspace_open(Call *call) {
    Database database = keyspace_peek(call->engine, call->db);
    if (database.keys == REF_NULL) {
        database.keys = dict_new(call->heap, DICT_KEYSPACE);
        database.expires = dict_new(call->heap, DICT_EXPIRES);
        write_database(call->engine, call->db, database);
    }
    return database;
}

uint64_t keyspace_size(const Engine *engine, uint8_t db) {
    Ref keys = keyspace_peek(engine, db).keys;
    return keys == REF_NULL ? 0 : dict_count(engine->heap, keys);
}

Ref keyspace_keys(const Call *call) {
    return keyspace_peek(call->engine, call->db).keys;
}

uint64_t keyspace_total(const Engine *engine) {
    uint64_t total = 0;
    for (uint8_t db = 0; db < (uint8_t)DATABASE_COUNT; db++)
        total += keyspace_size(engine, db);
    return total;
}

bool keyspace_is_empty(const Engine *engine) {
    return keyspace_total(engine) == 0;
}

typedef struct {
    Ref object;
    int64_t owners;
} Census;

static void count_owner(void *user, Ref block) {
    Census *census = user;
    census->owners += block == census->object;
}

int64_t keyspace_refcount(const Engine *engine, Ref object) {
    const Heap *heap = engine->heap;
    if (!ref_is_shared(object) || !heap->host.traits->counts_shared_owners)
        return object_refcount(heap, object);
    Census census = {object, 1}; /* the server is the first owner */
    for (uint8_t db = 0; db < (uint8_t)DATABASE_COUNT; db++) {
        if (keyspace_size(engine, db) == 0)
            continue;
        DictIterator iterator = dict_iterate(keyspace_peek(engine, db).keys);
        for (Ref entry; (entry = dict_next(heap, &iterator)) != REF_NULL;)
            value_each_block(heap, dict_entry(heap, entry).value, count_owner, &census);
    }
    return census.owners;
}

void keyspace_flush(Call *call) {
    Database database = keyspace_peek(call->engine, call->db);
    if (database.keys == REF_NULL)
        return;
    watch_changed_all(call);
    heap_focus(call->heap, (Focus){.db = call->db});
    dict_empty(call->heap, database.expires, NULL);
    dict_empty(call->heap, database.keys, value_free);
}

void keyspace_close_all(Call *call) {
    Call each = *call;
    for (each.db = 0; each.db < DATABASE_COUNT; each.db++) {
        Database database = keyspace_peek(call->engine, each.db);
        if (database.keys == REF_NULL)
            continue;
        keyspace_flush(&each);
        write_database(call->engine, each.db, (Database){0});
        heap_free(call->heap, database.keys);
        heap_free(call->heap, database.expires);
    }
    heap_focus(call->heap, (Focus){.db = call->db});
}

/* Redis 5.0 lets a swap go unnoticed. */
static void break_watches_in(const Call *call, uint8_t first, uint8_t second) {
    if (!call_since(call, REDIS_6_2))
        return;
    Call each = *call;
    each.db = first;
    watch_changed_all(&each);
    each.db = second;
    watch_changed_all(&each);
}

void keyspace_swap(Call *call, uint8_t first, uint8_t second) {
    if (first == second)
        return;
    Database was_first = keyspace_peek(call->engine, first);
    break_watches_in(call, first, second);
    write_database(call->engine, first, keyspace_peek(call->engine, second));
    write_database(call->engine, second, was_first);
    break_watches_in(call, first, second);
}
