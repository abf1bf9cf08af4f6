/* The keys of `call->db`, and their expiry times.
 *
 * Every lookup in a dict that is rehashing moves a bucket. So each function here makes exactly the
 * lookups of the Redis function named beside it, and a command must call them as often, and in
 * the same order, as Redis does. Each also puts its key in focus. */
#pragma once

#include "lab/engine/call.h"
#include "structures/format/databases.h"
#include "structures/object/object.h"

#define NO_EXPIRY ((int64_t)-1)

/* lookupKeyRead and lookupKeyWrite: the key's object, or REF_NULL. An expired key is deleted. */
Ref key_read(Call *call, Bytes key);
Ref key_write(Call *call, Bytes key);
/* The same with checkType. False after replying WRONGTYPE; a missing key is true and REF_NULL. */
bool key_read_as(Call *call, Bytes key, ObjectType type, Ref *object);
bool key_write_as(Call *call, Bytes key, ObjectType type, Ref *object);

/* lookupKeyRead for a command that asks about the key itself, such as EXISTS: the search through
 * the keyspace is told, and the value does not count as used. */
Ref key_inspect(Call *call, Bytes key);
/* The same with the search untold, as for TYPE and TTL. */
Ref key_glance(Call *call, Bytes key);
/* A bare dictFind: the key's entry, even if it has expired; or REF_NULL. */
Ref key_entry(Call *call, Bytes key);
/* objectCommandLookup: the key's object, for OBJECT and DEBUG. */
Ref key_examine(Call *call, Bytes key);
/* expireIfNeeded: deletes the key if its time has come, and returns whether it did. */
bool key_expire_if_due(Call *call, Bytes key);

/* dbAdd: the key must be missing. Takes over `object`, and tells how the entry goes in. */
void key_add(Call *call, Bytes key, Ref object);
/* dbOverwrite: the key must exist. Frees the old value, and keeps the expiry time. */
void key_overwrite(Call *call, Bytes key, Ref object);
/* setKey: adds or overwrites, and drops any expiry time. */
void key_set(Call *call, Bytes key, Ref object);
/* setKey after its lookup, which found `old`. */
void key_replace(Call *call, Bytes key, Ref old, Ref object, bool keep_expiry);
/* dbDelete: frees the key and its value. False if there was none. */
bool key_delete(Call *call, Bytes key);
/* The same, told as the end of a collection that has lost its last element. */
void key_delete_emptied(Call *call, Bytes key);
/* The same, told as the end of a key whose time has come. */
void key_delete_expired(Call *call, Bytes key);

/* getExpire: Unix time in milliseconds, or NO_EXPIRY. */
int64_t key_expiry(Call *call, Bytes key);
/* setExpire: the key must exist. */
void key_set_expiry(Call *call, Bytes key, int64_t when_ms);
/* removeExpire: the key must exist. False if it had no expiry time. */
bool key_persist(Call *call, Bytes key);

/* Says that the coming steps are about this key: for a command that works on several. */
void key_focus(Call *call, Bytes key, Ref object);
/* The key's object with no side effect at all: no rehash step, no expiry, no focus. */
Ref key_peek(const Call *call, Bytes key);

/* The two dicts of `call->db`, made now if this is its first use. */
Database keyspace_open(Call *call);
/* The same without making them: both are REF_NULL for a database that was never used. */
Database keyspace_peek(const Engine *engine, uint8_t db);
uint64_t keyspace_size(const Engine *engine, uint8_t db);
/* The keys of the call's database: REF_NULL if it was never used. */
Ref keyspace_keys(const Call *call);
/* The keys of all databases together. */
uint64_t keyspace_total(const Engine *engine);
/* As OBJECT REFCOUNT gives it. Where shared integers count their owners, this visits all data. */
int64_t keyspace_refcount(const Engine *engine, Ref object);
/* Whether no database has a key. */
bool keyspace_is_empty(const Engine *engine);
/* Frees all keys of `call->db`, and the buckets. */
void keyspace_flush(Call *call);
/* Empties every database and frees its dicts, as before a change of version or allocator. */
void keyspace_close_all(Call *call);
void keyspace_swap(Call *call, uint8_t first, uint8_t second);
