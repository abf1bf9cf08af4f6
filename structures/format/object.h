/* The layout of a redisObject: 16 bytes, in a BLOCK_OBJECT or at the start of a BLOCK_EMBSTR.
 *
 *   [type: 4 bits, encoding: 4 bits] [lru: 3] [refcount: 4] [ptr: 8]
 *
 * An int keeps its number in `ptr`. An embstr's `ptr` names the sds that follows in its own block.
 * With `int_keeps_embstr`, an int may lie in a BLOCK_EMBSTR, before the digits that it came as.
 * A shared integer (ref_is_shared) has no block at all. */
#pragma once

#include "structures/format/sds.h"

/* Both have Redis's numbers. */
typedef enum { TYPE_STRING, TYPE_LIST, TYPE_SET, TYPE_ZSET, TYPE_HASH } ObjectType;
typedef enum {
    ENCODING_RAW = 0,
    ENCODING_INT = 1,
    ENCODING_HASHTABLE = 2,
    ENCODING_LINKEDLIST = 4,
    ENCODING_ZIPLIST = 5,
    ENCODING_INTSET = 6,
    ENCODING_SKIPLIST = 7,
    ENCODING_EMBSTR = 8,
    ENCODING_QUICKLIST = 9,
    ENCODING_LISTPACK = 11
} Encoding;

typedef struct {
    uint8_t type_and_encoding; /* the type is the low half */
    uint8_t lru[3];            /* the clock, in seconds, when it was last used */
    int32_t refcount;
    Ref ptr;
} RedisObject;

enum { OBJECT_SIZE = sizeof(RedisObject), SHARED_INTEGER_COUNT = 10000 };

static inline ObjectType robj_type(const RedisObject *object) {
    return (ObjectType)(object->type_and_encoding & 0x0f);
}

static inline Encoding robj_encoding(const RedisObject *object) {
    return (Encoding)(object->type_and_encoding >> 4);
}

/* The encoding of a version's small hashes and sorted sets. */
static inline Encoding packed_encoding(const Traits *traits) {
    return traits->packing == PACKING_LISTPACK ? ENCODING_LISTPACK : ENCODING_ZIPLIST;
}

/* An embstr never has the one-byte header. */
static inline SdsType embstr_sds_type(const Traits *traits) {
    return traits->sds_typed_headers ? SDS_TYPE_8 : SDS_TYPE_LEN_FREE;
}

static inline uint32_t embstr_buf_offset(const Traits *traits) {
    return OBJECT_SIZE + (uint32_t)sds_header_size(embstr_sds_type(traits));
}

/* Tells a string's two forms apart: an sds points past its header, an object at its block. */
static inline bool ref_is_sds(Ref ref) {
    return !ref_is_shared(ref) && ref_offset(ref) != 0;
}

/* As TYPE and OBJECT ENCODING give them. */
const char *type_name(ObjectType type);
const char *encoding_name(Encoding encoding);

/* Names the fields of a whole BLOCK_OBJECT or BLOCK_EMBSTR. */
void object_spans(const Traits *traits, Bytes block, SpanSink sink, void *user);
