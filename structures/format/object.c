#include "structures/format/object.h"

const char *type_name(ObjectType type) {
    static const char *const names[] = {"string", "list", "set", "zset", "hash"};
    return type <= TYPE_HASH ? names[type] : "unknown";
}

const char *encoding_name(Encoding encoding) {
    switch (encoding) {
    case ENCODING_RAW:
        return "raw";
    case ENCODING_INT:
        return "int";
    case ENCODING_HASHTABLE:
        return "hashtable";
    case ENCODING_LINKEDLIST:
        return "linkedlist";
    case ENCODING_ZIPLIST:
        return "ziplist";
    case ENCODING_INTSET:
        return "intset";
    case ENCODING_SKIPLIST:
        return "skiplist";
    case ENCODING_EMBSTR:
        return "embstr";
    case ENCODING_QUICKLIST:
        return "quicklist";
    case ENCODING_LISTPACK:
        return "listpack";
    }
    return "unknown";
}

void object_spans(const Traits *traits, Bytes block, SpanSink sink, void *user) {
    const RedisObject *object = (const void *)block.data;
    Encoding encoding = robj_encoding(object);
    sink(user, FIELD_OBJECT_TYPE, 0, 1);
    sink(user, FIELD_OBJECT_LRU, offsetof(RedisObject, lru), sizeof object->lru);
    sink(user, FIELD_OBJECT_REFCOUNT, offsetof(RedisObject, refcount), sizeof object->refcount);
    sink(user, encoding == ENCODING_INT ? FIELD_OBJECT_INT : FIELD_OBJECT_PTR,
         offsetof(RedisObject, ptr), sizeof object->ptr);
    if (block.length > OBJECT_SIZE)
        sds_spans(traits, block, embstr_buf_offset(traits), sink, user);
}
