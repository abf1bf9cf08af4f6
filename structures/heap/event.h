/* What the heap tells its listener. The picture is drawn from these events and nothing else. */
#pragma once

#include "structures/heap/field.h"
#include "structures/support/bytes.h"
#include "structures/traits.h"

/* A pointer, eight bytes wide as in Redis. Its low half numbers a block; its high half is an
 * offset into that block, since an sds points past its header. */
typedef uint64_t Ref;

#define REF_NULL ((Ref)0)
/* Redis makes the objects for 0 to 9999 at start-up. They are no blocks; the offset is the value.
 */
#define SHARED_INTEGERS_BLOCK UINT32_MAX

static inline Ref ref_make(uint32_t block, uint32_t offset) {
    return (Ref)offset << 32 | block;
}

static inline uint32_t ref_block(Ref ref) {
    return (uint32_t)ref;
}

static inline uint32_t ref_offset(Ref ref) {
    return (uint32_t)(ref >> 32);
}

/* The first byte of the block that `ref` points into. */
static inline Ref ref_start(Ref ref) {
    return ref_block(ref);
}

static inline bool ref_is_shared(Ref ref) {
    return ref_block(ref) == SHARED_INTEGERS_BLOCK;
}

typedef enum { ALLOCATOR_BUNDLED, ALLOCATOR_DISTRO } Allocator;

/* The settings that decide an encoding. A value stays compact up to and including its limits. */
typedef struct {
    uint64_t hash_entries, hash_value; /* hash-max-ziplist-entries and -value */
    uint64_t zset_entries, zset_value; /* zset-max-ziplist-entries and -value */
    uint64_t intset_entries;           /* set-max-intset-entries */
    uint64_t list_entries, list_value; /* list-max-ziplist-entries and -value: no quicklist */
    int64_t list_fill;                 /* list-max-ziplist-size: entries, or -1 to -5 for a size */
} Limits;

#define DEFAULT_LIMITS ((Limits){512, 64, 128, 64, 512, 512, 64, -2})

/* What a Redis process gives its structures, besides memory. */
typedef struct {
    const Traits *traits;
    Allocator allocator;
    bool saving;      /* a background save is running, so tables avoid resizing */
    uint8_t seed[16]; /* of the hash function */
    uint64_t random;  /* the state of heap_random */
    int64_t now_ms;   /* Unix time */
    Limits limits;
} Host;

typedef enum {
    COUNTER_ALLOCS,
    COUNTER_REALLOCS,
    COUNTER_FREES,
    COUNTER_BYTES_MOVED,
    COUNTER_WRITES,
    COUNTER_PREVLENS_WIDENED,
    COUNTER_ELEMENTS_WIDENED,
    COUNTER_ENTRIES_MIGRATED,
    COUNTER_COUNT
} Counter;

/* The work of one command so far. */
typedef struct {
    uint64_t of[COUNTER_COUNT];
} Counters;

typedef enum {
    ARG_TYPE_INT,  /* a number; captions group its digits */
    ARG_TYPE_DATA, /* the user's bytes; captions quote, escape and shorten them */
    ARG_TYPE_TEXT, /* a word that is the same in every language, shown as it is */
    ARG_TYPE_TERM  /* the key of a message, shown in the reader's language */
} ArgType;

/* One of a step's numbers. A caption names it in braces, and a scene looks it up by name. */
typedef struct {
    const char *name; /* a literal */
    ArgType type;
    int64_t number;
    Bytes text;
} Arg;

#define ARG_INT(name, value) ((Arg){name, ARG_TYPE_INT, (int64_t)(value), {NULL, 0}})
#define ARG_DATA(name, bytes) ((Arg){name, ARG_TYPE_DATA, 0, bytes})
#define ARG_TEXT(name, text) ((Arg){name, ARG_TYPE_TEXT, 0, bytes_of(text)})
#define ARG_TERM(name, key) ((Arg){name, ARG_TYPE_TERM, 0, bytes_of(key)})
/* For a step or a message that has no numbers. */
#define ARG_NONE ARG_INT("", 0)

typedef struct {
    const Arg *items;
    size_t count;
} Args;

#define ARGS(...) ((Args){(const Arg[]){__VA_ARGS__}, sizeof((Arg[]){__VA_ARGS__}) / sizeof(Arg)})
#define NO_ARGS ((Args){NULL, 0})

/* The key that a command is working on. `object` is its redisObject, or REF_NULL if it has none. */
typedef struct {
    bool has_key;
    uint8_t db;
    Bytes key;
    Ref object;
} Focus;

typedef enum {
    EVENT_COMMAND, /* bytes: the command as typed */
    EVENT_ALLOC,   /* block, kind, size, allocated, fixture. Its bytes start as zeros. */
    EVENT_REALLOC, /* block, size, allocated, in_slack */
    EVENT_FREE,    /* block */
    EVENT_WRITE,   /* block, offset, bytes, label */
    EVENT_MOVE,    /* block, from, offset (where to), length, lead (see heap_move_with_lead) */
    EVENT_LOOK,    /* block, offset, length: a read worth showing */
    EVENT_FOCUS,   /* focus */
    EVENT_STEP     /* name, args, subject, companion, host, counters */
} EventType;

static inline bool event_changes_memory(EventType type) {
    return type >= EVENT_ALLOC && type <= EVENT_MOVE;
}

/* What an event points to is valid only during the call. Offsets count from the block's start. */
typedef struct {
    EventType type;
    uint32_t block;
    BlockKind kind;
    uint32_t size;      /* as Redis would have asked */
    uint64_t allocated; /* as its allocator would have given */
    bool fixture;       /* part of an empty server, and so not counted as data */
    bool in_slack;
    uint32_t offset, from, length, lead;
    Bytes bytes;
    Label label; /* FIELD_NONE when a whole block is described at once */
    Focus focus;
    const char *name; /* a literal */
    Args args;
    Ref subject;   /* the structure that the step is about, or REF_NULL for the key in focus */
    Ref companion; /* a second structure to show beside it, as in a conversion */
    const Host *host;
    const Counters *counters;
} Event;

typedef struct {
    void (*hear)(void *user, const Event *event);
    void *user;
} Listener;
