/* The layout of a dict: a hash table with chains, and a second table while it is being resized.
 *
 *   dict, 96 bytes    type, privdata, ht[0] {table, size, sizemask, used}, ht[1] {the same},
 *                     rehashidx, iterators: twelve words of 8 bytes
 *   dict, 56 bytes    type, ht_table[2], ht_used[2], rehashidx: 8 bytes each; pauserehash: 2;
 *                     ht_size_exp[2]: 1 each, and -1 where there is no table
 *   table             `size` buckets of 8 bytes, each the head of a chain or NULL
 *   entry, 24 bytes   key, value, next
 *
 * In Redis `type` points at functions that hash and free the keys. Here it holds a DictRole. */
#pragma once

#include "structures/heap/event.h"

/* What the keys and values are. A member is an sds, or with `members_are_objects` a string object.
 */
typedef enum {
    DICT_KEYSPACE = 1, /* sds -> redisObject */
    DICT_EXPIRES,      /* the keyspace's own sds -> Unix time in milliseconds */
    DICT_HASH,         /* member -> member */
    DICT_SET,          /* member -> nothing */
    DICT_ZSET          /* the skiplist's own member -> a Ref to the score inside its node */
} DictRole;

typedef struct {
    Ref key;
    uint64_t value; /* a Ref, but in DICT_EXPIRES a number */
    Ref next;
} DictEntry;

enum { DICT_SIZE = 96, DICT_COMPACT_SIZE = 56, DICT_MIN_BUCKETS = 4 };

/* Where each field lies in one of the two structs. */
typedef struct {
    uint8_t bytes;
    uint8_t table[2], used[2];
    uint8_t size[2]; /* in the compact struct, one byte: the exponent */
    uint8_t sizemask[2];
    uint8_t rehashidx;
    uint8_t paused; /* only its two low bytes are ever used */
} DictLayout;

const DictLayout *dict_layout(bool compact);

typedef struct {
    Ref buckets; /* REF_NULL, with a size of 0, until the table is needed */
    uint64_t size, used;
} DictTable;

/* Either struct, decoded. */
typedef struct {
    DictRole role;
    DictTable ht[2];
    int64_t rehashidx; /* the next bucket of ht[0] to move, or -1 */
    uint32_t paused;   /* how many safe iterators are open */
} DictHeader;

/* `block` is a whole BLOCK_DICT. Its length tells which struct it is. */
DictHeader dict_decode(Bytes block);

/* ---- Hashing ---- */

/* The hash of a key. 3.0 hashes an int-encoded object by its digits, so bytes are all it takes. */
uint64_t dict_hash(const Host *host, Bytes key);
uint64_t siphash_1_2(const uint8_t seed[16], Bytes data);
uint32_t murmur_hash_2(uint32_t seed, Bytes data);

/* The SCAN cursor after `cursor`: one is added at the highest bit of `mask`, and carries go down.
 */
uint64_t dict_cursor_next(uint64_t cursor, uint64_t mask);
