/* dict: a hash table with chains, which is resized a little at a time. Its bytes are laid out in
 * format/dict.h.
 *
 * A key's bucket is its hash masked by size - 1, and a new entry goes at the head of that chain.
 * A full table gets a larger one beside it. From then on every lookup, insert or delete first takes
 * one rehash step, which moves one bucket across, so that no single command pays for them all.
 *
 * With the seed 00 01 ... 0f, the hash of "hello" ends in 0x31, binary 0011 0001:
 *
 *     4 buckets    hash &  3 =     01    bucket 1
 *    32 buckets    hash & 31 = 1 0001    bucket 17
 *
 * Keys are looked up by their bytes. A dict owns its keys and values, except that DICT_EXPIRES
 * borrows its keys, DICT_ZSET borrows its keys unless they are objects (it then holds one
 * reference), and the objects of DICT_KEYSPACE are the caller's to release. */
#pragma once

#include "structures/format/dict.h"
#include "structures/heap/heap.h"
#include "structures/support/buffer.h"

/* ---- Making and freeing. These tell no steps. ---- */

/* An empty dict with no buckets. For DICT_KEYSPACE and DICT_EXPIRES the struct is a fixture. */
Ref dict_new(Heap *heap, DictRole role);
/* Frees every entry, what the dict owns, and the buckets. `release`, if not NULL, is given each
 * value: that is how a keyspace's objects go. */
void dict_empty(Heap *heap, Ref dict, void (*release)(Heap *heap, Ref value));
/* Empties the dict of a hash, a set or a sorted set, and frees its struct. */
void dict_free(Heap *heap, Ref dict);

/* ---- Reading. These take no rehash step, and tell no steps. ---- */

DictHeader dict_header(const Heap *heap, Ref dict);
uint64_t dict_count(const Heap *heap, Ref dict);
/* The buckets of both tables. */
uint64_t dict_slots(const Heap *heap, Ref dict);
bool dict_is_rehashing(const Heap *heap, Ref dict);
/* The first entry of a bucket, or REF_NULL. */
Ref dict_bucket(const Heap *heap, DictTable table, uint64_t index);
/* The entry for `key`, or REF_NULL. */
Ref dict_peek(const Heap *heap, Ref dict, Bytes key);
/* The bytes of an entry's key. An integer object is printed into `digits`. */
Bytes dict_key_bytes(const Heap *heap, Ref entry, char digits[INT64_DIGITS]);
/* Adds the text of DEBUG HTSTATS for this dict. */
void dict_stats(const Heap *heap, Ref dict, Buffer *out);

static inline DictEntry dict_entry(const Heap *heap, Ref entry) {
    return *(const DictEntry *)heap_at(heap, entry);
}

/* ---- Finding and changing. Each call takes one rehash step, unless it says otherwise. ---- */

/* The entry for `key`, or REF_NULL. */
Ref dict_find(Heap *heap, Ref dict, Bytes key);

typedef struct {
    Ref found; /* the entry that has the key already, or REF_NULL */
    uint64_t hash;
} DictPlace;

/* The first half of an add: grows a full table, as Redis does even if the key is there, and looks
 * for the key. If nothing is found, make the key and its value, and call dict_insert, whose one
 * step then tells of the hash too. */
DictPlace dict_place(Heap *heap, Ref dict, Bytes key);
/* The second half, which takes no rehash step. Takes over `key` and `value`; returns the entry. */
Ref dict_insert(Heap *heap, Ref dict, DictPlace place, Ref key, uint64_t value);
/* Both halves, for a key that is made already. If it is in the dict, this returns REF_NULL, and
 * `key` and `value` stay the caller's. */
Ref dict_add(Heap *heap, Ref dict, Ref key, uint64_t value);
/* Overwrites an entry's value and returns the old one, which is now the caller's. It takes no
 * rehash step and tells no step. */
uint64_t dict_set_value(Heap *heap, Ref dict, Ref entry, uint64_t value);

/* Takes the entry for `key` out of its chain and returns it, or REF_NULL. */
Ref dict_unlink(Heap *heap, Ref dict, Bytes key);
/* Frees an unlinked entry and what the dict owns of it. No rehash step, and no step is told. */
void dict_free_unlinked(Heap *heap, Ref dict, Ref entry);
/* Both at once, told as one step. Returns whether the key was there. */
bool dict_delete(Heap *heap, Ref dict, Bytes key);

/* REF_NULL if the dict is empty. Entries in short chains are picked more often. */
Ref dict_random(Heap *heap, Ref dict);
/* With `dict_has_fair_random`, one of a sample of up to 15, which takes as many rehash steps.
 * Otherwise the same as dict_random. */
Ref dict_fair_random(Heap *heap, Ref dict);

/* ---- Resizing ---- */

/* Starts a move to the smallest table that holds `count`, as for a conversion or a load. Returns
 * false, changing nothing, during a rehash, or if that size is too small or the present one. */
bool dict_expand(Heap *heap, Ref dict, uint64_t count);
/* Whether the table is under a tenth full, and no rehash is under way. */
bool dict_is_sparse(const Heap *heap, Ref dict);
/* Starts to shrink a sparse table, unless a save is running.
 * Redis asks after a delete from a hash, set or sorted set, and in its background job. */
bool dict_shrink_if_needed(Heap *heap, Ref dict);
/* Moves up to `buckets` chains, giving up after ten times as many empty buckets. Returns whether
 * there is more to do now. */
bool dict_rehash(Heap *heap, Ref dict, uint32_t buckets);

/* ---- Walking. No rehash steps. ---- */

typedef struct {
    Ref dict, next;
    uint8_t table;
    uint64_t bucket;
} DictIterator;

/* Walks ht[0] and then ht[1] in bucket order. Nothing may take a rehash step meanwhile, so not even
 * dict_find may be called on this dict. It needs no closing. */
DictIterator dict_iterate(Ref dict);
/* The next entry, or REF_NULL at the end. */
Ref dict_next(const Heap *heap, DictIterator *iterator);
/* A safe iterator is a plain one between these two calls. Rehash steps are then left out, so one
 * may find, add, and delete the entry last returned. They nest. */
void dict_pause(Heap *heap, Ref dict);
void dict_resume(Heap *heap, Ref dict);

typedef void (*DictVisit)(void *user, Ref entry);

/* Visits the bucket at `cursor` and, during a rehash, its counterparts in the other table. Returns
 * the next cursor, which is 0 at the end. `visit` must not change the dict. */
uint64_t dict_scan(Heap *heap, Ref dict, uint64_t cursor, DictVisit visit, void *user);
