/* What all keys cost: by pattern, and the keys that stand out. */
#pragma once

#include "scenes/memory/bill.h"
#include "scenes/model/step.h"

enum { NAME_BYTES = 64, GROUPS_KEPT = 48, KEYS_KEPT = 48, CHOSEN_LIMIT = 4 };

/* The start of a key or a pattern. */
typedef struct {
    uint8_t bytes[NAME_BYTES];
    size_t length;
} Name;

static inline Bytes name_bytes(const Name *name) {
    return (Bytes){name->bytes, name->length};
}

/* The pattern that a key falls under when none is chosen: "user:7:name" gives "user:*:name". */
Name pattern_of(Bytes key);

/* The keys of one pattern. Unless the pattern was chosen, they have one type and encoding. */
typedef struct {
    Name pattern, example;
    bool is_rest;  /* the keys that no other group has */
    bool is_mixed; /* `type` and `encoding` are only one key's */
    ObjectType type;
    Encoding encoding;
    double keys, records;
    Split uses[USE_COUNT], total; /* with the keys' share of their database's buckets */
} Group;

typedef struct {
    Name name;
    uint8_t db;
    Ref object;
    ObjectType type;
    Encoding encoding;
    Split total;
    Excess excess;
} KeyLine;

typedef struct {
    KeyLine lines[KEYS_KEPT]; /* the costliest first */
    size_t count;
} Ranking;

typedef struct {
    uint64_t used; /* always exact, and what `total` adds up to */
    uint64_t keys, surveyed;
    bool estimated;
    Split total;
    Group groups[GROUPS_KEPT]; /* the costliest first; chosen ones in the order given */
    size_t group_count;
    Ranking largest, near_limit;
    double near_keys, near_bytes, near_compact; /* all that are just past a limit */
} Census;

typedef struct {
    Bytes patterns[CHOSEN_LIMIT]; /* globs; with none, keys are grouped by pattern_of */
    size_t pattern_count;
    bool exact; /* read every block, however many there are; otherwise sample a large heap */
} CensusOrder;

void census_take(Moment moment, const Host *host, const CensusOrder *order, Census *census);
