/* The blocks that a key owns, each with what it is for and how much of it is the user's data. */
#pragma once

#include "scenes/model/keys.h"

/* What a block is for, and its name in messages. In the order in which pointers lead to them. */
#define MEMORY_PARTS(X)                                                                            \
    X(USE_KEY_BUCKETS, "key_buckets")                                                              \
    X(USE_KEY_ENTRY, "key_entry")                                                                  \
    X(USE_KEY, "key")                                                                              \
    X(USE_EXPIRY, "expiry")                                                                        \
    X(USE_OBJECT, "object")                                                                        \
    X(USE_HEAD, "head")                                                                            \
    X(USE_DICT, "dict")                                                                            \
    X(USE_BUCKETS, "buckets")                                                                      \
    X(USE_ENTRY, "entry")                                                                          \
    X(USE_SKIPLIST, "skiplist")                                                                    \
    X(USE_HEADER_NODE, "header_node")                                                              \
    X(USE_NODE, "node")                                                                            \
    X(USE_MEMBER_OBJECT, "member_object")                                                          \
    X(USE_MEMBER, "member")                                                                        \
    X(USE_VALUE, "value")                                                                          \
    X(USE_PACKED, "packed")

#define ENUMERATOR(symbol, name) symbol,
typedef enum { MEMORY_PARTS(ENUMERATOR) USE_COUNT } Use;
#undef ENUMERATOR

/* Of `info.allocated` bytes, what is neither payload nor metadata is slack: the allocator's
 * rounding, and the spare room of an sds. */
typedef struct {
    Use use;
    Ref block;
    BlockInfo info;
    uint32_t payload, metadata; /* only if the survey `splits` */
    double weight; /* how many such blocks it stands for: more in a sample, less if it is shared */
} Allocation;

typedef struct {
    Moment moment;
    const Traits *traits;
    uint64_t sample; /* how many of a value's elements or nodes to look at */
    bool splits;     /* work out payload and metadata, which means reading every ziplist through */
    void (*sink)(void *user, const Allocation *allocation);
    void *user;
} Survey;

typedef struct {
    uint64_t records; /* 1 for a string, otherwise its elements; of a ziplist only if `splits` */
    bool estimated;   /* the value has more elements than `sample` */
} Surveyed;

/* Reports the keyspace's entry, the key, and all blocks of the value. */
Surveyed survey_key(const Survey *survey, KeyEntry key);
