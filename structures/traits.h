/* What differs between the versions of Redis. Code asks for a trait, never for a version. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* In order, so that a table can say since when a command or an option exists. */
typedef enum { REDIS_3_0, REDIS_5_0, REDIS_6_2, REDIS_7_0, RELEASE_COUNT } Release;

typedef enum { PACKING_ZIPLIST, PACKING_LISTPACK } Packing;
typedef enum { HASH_MURMUR2, HASH_SIPHASH_1_2 } HashFunction;
typedef enum { CLASSES_QUANTUM_8, CLASSES_QUANTUM_16, CLASSES_JEMALLOC_3 } SizeClasses;
/* Which blocks MEMORY USAGE counts by what the allocator gave, and not by what was asked for. */
typedef enum { USAGE_ROUNDS_NODES, USAGE_ROUNDS_SDS, USAGE_ROUNDS_ALL } UsageRounding;

typedef struct {
    Release release;
    const char *name;      /* "5.0" */
    const char *full_name; /* "5.0.14": the release that was measured */
    SizeClasses bundled_classes;
    uint8_t rdb_version;
    bool restores_older_formats; /* otherwise RESTORE takes only its own version's payloads */
    bool loads_into_sized_dicts; /* a loaded hash or sorted set gets all its buckets at once */

    bool sds_typed_headers; /* five header types; otherwise `len` and `free` */
    bool sds_takes_slack;   /* `alloc` counts what the allocator gave, not what was asked */
    uint8_t embstr_limit;
    bool members_are_objects; /* in large collections; otherwise bare sds */

    Packing packing;          /* of small hashes, small sorted sets and quicklist nodes */
    bool cascade_in_one_pass; /* measure, realloc once, move from the back */
    bool replaces_in_place;   /* an entry of the same size is overwritten */

    bool has_quicklist;         /* otherwise a ziplist, then a linked list */
    bool quicklist_bookmarks;   /* narrower `fill` and `compress`, beside a bookmark count */
    bool quicklist_plain_nodes; /* the 40-byte node with a size_t `sz`, and its own size estimate */
    bool quicklist_seeks_nearer; /* an index is sought from the nearer end, whatever its sign */
    bool quicklist_spares_edges; /* a full node is never split for an entry at either edge */

    HashFunction hash_function;
    uint8_t seed_bytes;
    bool dict_is_compact;         /* the 56-byte struct that stores sizes as exponents */
    bool dict_grows_by_one;       /* a full table grows to hold used + 1, not 2 x used */
    bool rehash_waits_for_save;   /* unless one table is at least 5 times the other */
    bool scan_reverses_both;      /* the larger table's buckets are visited in reversed bits too */
    bool dict_has_fair_random;    /* a random entry is picked from a sample of several */
    bool dict_skips_when_empty;   /* a lookup in a dict with no entries takes no rehash step */
    bool dict_shrinks_when_empty; /* a table with no entries at all may shrink */
    bool dict_stats_title_empty;  /* DEBUG HTSTATS names a table even if it is empty */

    bool dict_shares_lookups;  /* one lookup serves to find and delete, or to find and add */
    bool hash_set_finds_first; /* otherwise it tries to add, and then finds what was in the way */
    bool hash_set_checks_size; /* for every command; otherwise HINCRBY and its kin skip the limit */
    bool hash_convert_presizes; /* otherwise the new dict grows from four buckets */
    bool zset_converts_first;   /* before the member that is too much goes in; otherwise after */
    bool scores_pack_as_long; /* whole scores up to 2^62 are integers; otherwise all are printed */

    uint8_t skiplist_levels;
    bool skiplist_updates_in_place; /* a new score that keeps the order keeps the node */

    bool int_keeps_embstr;        /* an argument that becomes an int stays in its embstr's block */
    bool counts_shared_owners;    /* a shared integer has a real refcount */
    bool reads_numbers_loosely;   /* "", "+5" and "007" are integers to a command */
    bool overwrite_searches_anew; /* replacing a key's value or expiry time takes extra lookups */
    bool finds_before_expiring;   /* a lookup asks the keys first, and a missing key ends it */
    UsageRounding usage_rounding;
} Traits;

const Traits *traits_of(Release release);
/* The traits called `name`, as in "5.0", or NULL. */
const Traits *traits_named(const char *name);
const Traits *traits_default(void);
