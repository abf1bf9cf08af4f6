/* The names that go with blocks and bytes. Every write says which field it writes. */
#pragma once

#include <stdint.h>

/* Each kind, and its name in a trace and in messages. */
#define BLOCK_KINDS(X)                                                                             \
    X(BLOCK_NONE, "none")                                                                          \
    X(BLOCK_SDS, "sds")                                                                            \
    X(BLOCK_OBJECT, "object")                                                                      \
    X(BLOCK_EMBSTR, "embstr")                                                                      \
    X(BLOCK_ZIPLIST, "ziplist")                                                                    \
    X(BLOCK_LISTPACK, "listpack")                                                                  \
    X(BLOCK_INTSET, "intset")                                                                      \
    X(BLOCK_DICT, "dict")                                                                          \
    X(BLOCK_BUCKETS, "buckets")                                                                    \
    X(BLOCK_DICT_ENTRY, "dict_entry")                                                              \
    X(BLOCK_ZSET, "zset")                                                                          \
    X(BLOCK_SKIPLIST, "skiplist")                                                                  \
    X(BLOCK_SKIPLIST_NODE, "skiplist_node")                                                        \
    X(BLOCK_QUICKLIST, "quicklist")                                                                \
    X(BLOCK_QUICKLIST_NODE, "quicklist_node")                                                      \
    X(BLOCK_LIST, "list")                                                                          \
    X(BLOCK_LIST_NODE, "list_node")                                                                \
    X(BLOCK_DATABASES, "databases")

/* Each field, and its name in a trace and in messages. */
#define FIELDS(X)                                                                                  \
    X(FIELD_NONE, "none")                                                                          \
    X(FIELD_SDS_LEN, "sds.len")                                                                    \
    X(FIELD_SDS_ALLOC, "sds.alloc")                                                                \
    X(FIELD_SDS_FREE, "sds.free")                                                                  \
    X(FIELD_SDS_FLAGS, "sds.flags")                                                                \
    X(FIELD_SDS_BUF, "sds.buf")                                                                    \
    X(FIELD_SDS_END, "sds.end")                                                                    \
    X(FIELD_OBJECT_TYPE, "object.type")                                                            \
    X(FIELD_OBJECT_LRU, "object.lru")                                                              \
    X(FIELD_OBJECT_REFCOUNT, "object.refcount")                                                    \
    X(FIELD_OBJECT_PTR, "object.ptr")                                                              \
    X(FIELD_OBJECT_INT, "object.int")                                                              \
    X(FIELD_ZL_BYTES, "ziplist.zlbytes")                                                           \
    X(FIELD_ZL_TAIL, "ziplist.zltail")                                                             \
    X(FIELD_ZL_LEN, "ziplist.zllen")                                                               \
    X(FIELD_ZL_PREVLEN, "ziplist.prevlen")                                                         \
    X(FIELD_ZL_ENCODING, "ziplist.encoding")                                                       \
    X(FIELD_ZL_DATA, "ziplist.data")                                                               \
    X(FIELD_ZL_END, "ziplist.zlend")                                                               \
    X(FIELD_LP_BYTES, "listpack.bytes")                                                            \
    X(FIELD_LP_COUNT, "listpack.count")                                                            \
    X(FIELD_LP_ENCODING, "listpack.encoding")                                                      \
    X(FIELD_LP_DATA, "listpack.data")                                                              \
    X(FIELD_LP_BACKLEN, "listpack.backlen")                                                        \
    X(FIELD_LP_END, "listpack.end")                                                                \
    X(FIELD_INTSET_ENCODING, "intset.encoding")                                                    \
    X(FIELD_INTSET_LENGTH, "intset.length")                                                        \
    X(FIELD_INTSET_ELEMENT, "intset.element")                                                      \
    X(FIELD_DICT_TYPE, "dict.type")                                                                \
    X(FIELD_DICT_TABLE, "dict.table")                                                              \
    X(FIELD_DICT_SIZE, "dict.size")                                                                \
    X(FIELD_DICT_SIZE_EXP, "dict.size_exp")                                                        \
    X(FIELD_DICT_SIZEMASK, "dict.sizemask")                                                        \
    X(FIELD_DICT_USED, "dict.used")                                                                \
    X(FIELD_DICT_REHASHIDX, "dict.rehashidx")                                                      \
    X(FIELD_DICT_PAUSED, "dict.paused")                                                            \
    X(FIELD_BUCKET, "dict.bucket")                                                                 \
    X(FIELD_ENTRY_KEY, "entry.key")                                                                \
    X(FIELD_ENTRY_VALUE, "entry.value")                                                            \
    X(FIELD_ENTRY_INT, "entry.int")                                                                \
    X(FIELD_ENTRY_NEXT, "entry.next")                                                              \
    X(FIELD_ZSET_DICT, "zset.dict")                                                                \
    X(FIELD_ZSET_SKIPLIST, "zset.zsl")                                                             \
    X(FIELD_SKIP_HEADER, "skiplist.header")                                                        \
    X(FIELD_SKIP_TAIL, "skiplist.tail")                                                            \
    X(FIELD_SKIP_LENGTH, "skiplist.length")                                                        \
    X(FIELD_SKIP_LEVEL, "skiplist.level")                                                          \
    X(FIELD_SKIP_MEMBER, "skiplist.member")                                                        \
    X(FIELD_SKIP_SCORE, "skiplist.score")                                                          \
    X(FIELD_SKIP_BACKWARD, "skiplist.backward")                                                    \
    X(FIELD_SKIP_FORWARD, "skiplist.forward")                                                      \
    X(FIELD_SKIP_SPAN, "skiplist.span")                                                            \
    X(FIELD_LIST_HEAD, "list.head")                                                                \
    X(FIELD_LIST_TAIL, "list.tail")                                                                \
    X(FIELD_LIST_LEN, "list.len")                                                                  \
    X(FIELD_QUICKLIST_COUNT, "quicklist.count")                                                    \
    X(FIELD_QUICKLIST_FILL, "quicklist.fill")                                                      \
    X(FIELD_NODE_PREV, "node.prev")                                                                \
    X(FIELD_NODE_NEXT, "node.next")                                                                \
    X(FIELD_NODE_VALUE, "node.value")                                                              \
    X(FIELD_NODE_PACKED, "node.packed")                                                            \
    X(FIELD_NODE_SIZE, "node.size")                                                                \
    X(FIELD_NODE_COUNT, "node.count")                                                              \
    X(FIELD_NODE_FLAGS, "node.flags")                                                              \
    X(FIELD_DB_KEYS, "db.dict")                                                                    \
    X(FIELD_DB_EXPIRES, "db.expires")

#define ENUMERATOR(symbol, name) symbol,
typedef enum { BLOCK_KINDS(ENUMERATOR) BLOCK_KIND_COUNT } BlockKind;
typedef enum { FIELDS(ENUMERATOR) FIELD_COUNT } Field;
#undef ENUMERATOR

const char *block_kind_name(BlockKind kind);
const char *field_name(Field field);

/* What a write writes: which field, of which entry (or element, level, bucket, table). */
typedef struct {
    Field field;
    uint32_t entry;
} Label;

static inline Label label(Field field) {
    return (Label){field, 0};
}

static inline Label label_at(Field field, uint64_t entry) {
    return (Label){field, (uint32_t)entry};
}

/* A labelled run of bytes in a block. */
typedef struct {
    uint32_t offset;
    uint32_t length;
    Field field;
    uint32_t id;    /* given by the model; it stays with the field when the field moves */
    uint32_t entry; /* given by the model: how many encodings, or intset elements, lie before it */
} Span;

/* How a decoder in format/ reports the fields of a whole structure, in order of offset. */
typedef void (*SpanSink)(void *user, Field field, uint32_t offset, uint32_t length);
