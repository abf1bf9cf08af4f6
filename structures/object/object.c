#include "structures/object/object.h"

#include "structures/object/lent.h"
#include "structures/sds/sds.h"

enum { LRU_WIDTH = 3, LRU_MASK = (1 << 24) - 1 };

/* ---- The four fields ---- */

static void write_type(Heap *heap, Ref object, ObjectType type, Encoding encoding) {
    heap_write_int(heap, object, 0, label(FIELD_OBJECT_TYPE), 1, (uint64_t)encoding << 4 | type);
}

static uint32_t lru_clock(const Heap *heap) {
    return (uint32_t)(heap->host.now_ms / 1000) & LRU_MASK;
}

static void write_lru(Heap *heap, Ref object) {
    heap_write_int(heap, object, offsetof(RedisObject, lru), label(FIELD_OBJECT_LRU), LRU_WIDTH,
                   lru_clock(heap));
}

static void write_refcount(Heap *heap, Ref object, int32_t refcount) {
    heap_write_int(heap, object, offsetof(RedisObject, refcount), label(FIELD_OBJECT_REFCOUNT),
                   sizeof refcount, (uint64_t)refcount);
}

static void write_ptr(Heap *heap, Ref object, Ref target) {
    heap_write_ref(heap, object, offsetof(RedisObject, ptr), label(FIELD_OBJECT_PTR), target);
}

void object_set_int(Heap *heap, Ref object, int64_t number) {
    heap_write_int(heap, object, offsetof(RedisObject, ptr), label(FIELD_OBJECT_INT), sizeof number,
                   (uint64_t)number);
}

/* A block that starts with an object, all but its `ptr` filled in. */
static Ref start_object(Heap *heap, size_t size, ObjectType type, Encoding encoding) {
    Ref object = heap_alloc(heap, size > OBJECT_SIZE ? BLOCK_EMBSTR : BLOCK_OBJECT, size);
    write_type(heap, object, type, encoding);
    write_lru(heap, object);
    write_refcount(heap, object, 1);
    return object;
}

Ref object_new(Heap *heap, ObjectType type, Encoding encoding, Ref structure) {
    Ref object = start_object(heap, OBJECT_SIZE, type, encoding);
    write_ptr(heap, object, structure);
    return object;
}

void object_set(Heap *heap, Ref object, Encoding encoding, Ref structure) {
    write_type(heap, object, object_type(heap, object), encoding);
    write_ptr(heap, object, structure);
}

uint32_t object_lru(const Heap *heap, Ref object) {
    if (ref_is_shared(object))
        return lru_clock(heap);
    return (uint32_t)load_le(((const RedisObject *)heap_at(heap, object))->lru, LRU_WIDTH);
}

/* During a save, a write would make the kernel copy the whole page. */
void object_touch(Heap *heap, Ref object) {
    if (!heap->host.saving && object_lru(heap, object) != lru_clock(heap))
        write_lru(heap, object);
}

uint32_t object_idle_seconds(const Heap *heap, Ref object) {
    return (lru_clock(heap) - object_lru(heap, object)) & LRU_MASK;
}

/* ---- Making strings ---- */

static Ref new_embstr(Heap *heap, Bytes text, size_t room) {
    const Traits *traits = heap->host.traits;
    size_t size = embstr_buf_offset(traits) + room + 1;
    Ref object = start_object(heap, size, TYPE_STRING, ENCODING_EMBSTR);
    SdsHeader header = {embstr_sds_type(traits), text.length, room};
    write_ptr(heap, object, sds_place(heap, object, OBJECT_SIZE, header, text));
    return object;
}

Ref object_new_raw(Heap *heap, Bytes text) {
    return object_new(heap, TYPE_STRING, ENCODING_RAW, sds_new(heap, text));
}

Ref object_new_text(Heap *heap, Bytes text) {
    if (text.length <= heap->host.traits->embstr_limit)
        return new_embstr(heap, text, text.length);
    return object_new_raw(heap, text);
}

static bool is_shared_integer(int64_t number) {
    return number >= 0 && number < SHARED_INTEGER_COUNT;
}

Ref object_new_int(Heap *heap, int64_t number) {
    if (is_shared_integer(number))
        return ref_make(SHARED_INTEGERS_BLOCK, (uint32_t)number);
    Ref object = start_object(heap, OBJECT_SIZE, TYPE_STRING, ENCODING_INT);
    object_set_int(heap, object, number);
    return object;
}

/* Redis 3.0 turns the argument itself into an int, and so keeps paying for its digits. */
static Ref new_int_in_embstr(Heap *heap, Bytes digits, size_t room, int64_t number) {
    Ref object = new_embstr(heap, digits, room);
    write_type(heap, object, TYPE_STRING, ENCODING_INT);
    object_set_int(heap, object, number);
    return object;
}

/* The capacity of the string in which an argument reaches its command, which now takes it over. */
static size_t take_argument(Heap *heap, Bytes text) {
    LentArgument *lent = lent_find(heap->lent, text);
    if (lent != NULL) {
        lent->is_gone = true;
        return lent->room;
    }
    bool is_embstr = text.length <= heap->host.traits->embstr_limit;
    return is_embstr ? text.length : (size_t)sds_new_capacity(heap, text.length);
}

Ref object_new_string(Heap *heap, Bytes text) {
    const Traits *traits = heap->host.traits;
    size_t room = take_argument(heap, text);
    bool came_as_embstr = room <= traits->embstr_limit;
    int64_t number;
    if (bytes_to_int64(text, &number)) {
        if (traits->int_keeps_embstr && came_as_embstr && !is_shared_integer(number))
            return new_int_in_embstr(heap, text, room, number);
        return object_new_int(heap, number);
    }
    if (text.length <= traits->embstr_limit)
        return new_embstr(heap, text, came_as_embstr ? room : text.length);
    return object_new(heap, TYPE_STRING, ENCODING_RAW, sds_new_trimmed(heap, text, room));
}

Ref member_new(Heap *heap, Bytes text) {
    if (heap->host.traits->members_are_objects)
        return object_new_string(heap, text);
    return sds_new(heap, text);
}

/* ---- Telling ---- */

static void explain_int(Heap *heap, Ref object) {
    int64_t value = object_int(heap, object);
    if (ref_is_shared(object)) {
        HEAP_STEP(heap, "object.shared", object, ARG_INT("value", value));
        return;
    }
    heap_look(heap, object, offsetof(RedisObject, ptr), sizeof value);
    HEAP_STEP(heap, heap_kind(heap, object) == BLOCK_EMBSTR ? "object.int_in_embstr" : "object.int",
              object, ARG_INT("value", value), ARG_INT("allocated", heap_allocated(heap, object)));
}

void object_explain(Heap *heap, Ref object) {
    if (!heap_wants_steps(heap))
        return;
    Encoding encoding = object_encoding(heap, object);
    if (encoding == ENCODING_INT) {
        explain_int(heap, object);
        return;
    }
    Ref sds = object_ptr(heap, object);
    SdsHeader header = sds_header(heap, sds);
    uint8_t limit = heap->host.traits->embstr_limit;
    const char *name = encoding == ENCODING_EMBSTR ? "object.embstr"
                       : header.length > limit     ? "object.raw"
                                                   : "object.raw_short";
    HEAP_STEP(heap, name, object, ARG_INT("length", header.length), ARG_INT("limit", limit),
              ARG_INT("size", heap_size(heap, sds)),
              ARG_INT("allocated", heap_allocated(heap, sds)),
              ARG_TEXT("header", sds_type_name(header.type)));
}

/* ---- Either form of a string ---- */

Bytes string_bytes(const Heap *heap, Ref string, char digits[INT64_DIGITS]) {
    if (ref_is_sds(string))
        return sds_bytes(heap, string);
    if (object_encoding(heap, string) == ENCODING_INT)
        return bytes_from_int64(object_int(heap, string), digits);
    return sds_bytes(heap, object_ptr(heap, string));
}

Ref string_retain(Heap *heap, Ref string) {
    if (!ref_is_sds(string) && !ref_is_shared(string))
        write_refcount(heap, string, object_refcount(heap, string) + 1);
    return string;
}

bool object_drop_owner(Heap *heap, Ref object) {
    int32_t refcount = object_refcount(heap, object);
    if (refcount > 1 && !ref_is_shared(object))
        write_refcount(heap, object, refcount - 1);
    return refcount > 1;
}

void string_release(Heap *heap, Ref string) {
    if (ref_is_sds(string)) {
        sds_free(heap, string);
    } else if (!object_drop_owner(heap, string)) {
        if (object_encoding(heap, string) == ENCODING_RAW)
            sds_free(heap, object_ptr(heap, string));
        heap_free(heap, string);
    }
}
