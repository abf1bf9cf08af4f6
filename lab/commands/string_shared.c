#include "lab/commands/string_shared.h"

#include "lab/engine/arguments.h"
#include "lab/engine/reply.h"
#include "lab/types/value.h"
#include "structures/sds/sds.h"

bool string_may_grow(Call *call, Ref object, uint64_t length) {
    const Heap *heap = call->heap;
    if (length > STRING_LIMIT) {
        reply_error(call, "ERR string exceeds maximum allowed size (%s)",
                    call_since(call, REDIS_6_2) ? "proto-max-bulk-len" : "512MB");
        return false;
    }
    uint64_t held = 0;
    if (object != REF_NULL && object_encoding(heap, object) == ENCODING_RAW) {
        Ref sds = object_ptr(heap, object);
        if (length <= sds_header(heap, sds).capacity)
            return true;
        held = heap_allocated(heap, sds);
    }
    uint64_t size = sds_grown_size(call->traits, length);
    if (object == REF_NULL && call_since(call, REDIS_5_0))
        size = length + SDS_MAX_HEADER + 1;
    uint64_t needed = heap_size_class(heap, size);
    /* The key and its entry may be new too. */
    return call_reserve(call, needed - held + call->argv[1].length + 128);
}

static Ref make_raw(Call *call, Ref old) {
    Heap *heap = call->heap;
    char digits[INT64_DIGITS];
    Ref raw = object_new_raw(heap, string_bytes(heap, old, digits));
    key_focus(call, call->argv[1], raw);
    heap_show_beside(heap, old);
    HEAP_STEP(heap,
              object_encoding(heap, old) == ENCODING_INT ? "object.unshare_int" : "object.unshare",
              raw, ARG_INT("length", value_length(heap, raw)));
    heap_show_beside(heap, REF_NULL);
    key_overwrite(call, call->argv[1], raw);
    return raw;
}

Ref string_open(Call *call, Ref object, size_t length) {
    Heap *heap = call->heap;
    if (object == REF_NULL) {
        /* Redis 3.0 starts from an empty string, and so ends up with spare room. */
        object = object_new_raw(heap, (Bytes){NULL, call_since(call, REDIS_5_0) ? length : 0});
        key_add(call, call->argv[1], object);
        object_explain(heap, object);
    } else if (object_encoding(heap, object) != ENCODING_RAW || object_refcount(heap, object) > 1) {
        object = make_raw(call, object);
    }
    sds_pad(heap, object_ptr(heap, object), length, object);
    return object;
}

void string_tell_read(Heap *heap, Ref object, size_t offset, size_t length) {
    if (!heap_wants_steps(heap))
        return;
    if (object_encoding(heap, object) == ENCODING_INT) {
        if (!ref_is_shared(object))
            heap_look(heap, object, offsetof(RedisObject, ptr), sizeof(int64_t));
        HEAP_STEP(heap, "object.read_int", object, ARG_INT("value", object_int(heap, object)));
        return;
    }
    heap_look(heap, object_ptr(heap, object), offset, length);
    HEAP_STEP(heap, "object.read", object, ARG_INT("offset", offset), ARG_INT("length", length));
}

bool string_clip_range(int64_t *start, int64_t *end, int64_t length) {
    if (*start < 0)
        *start = *start < -length ? 0 : *start + length;
    if (*end < 0)
        *end = *end < -length ? 0 : *end + length;
    if (*end >= length)
        *end = length - 1;
    return *start <= *end;
}

bool string_range_is_reversed(const Call *call, int64_t start, int64_t end) {
    return call_since(call, REDIS_5_0) && start < 0 && end < 0 && start > end;
}

bool string_bit_offset(Call *call, Bytes text, uint64_t scale, uint64_t *bit) {
    const uint64_t limit = (uint64_t)STRING_LIMIT * 8;
    int64_t number;
    if (parse_int(call->traits, text, &number) && (uint64_t)number < limit) {
        *bit = (uint64_t)number * scale;
        if (*bit < limit)
            return true;
    }
    reply_error(call, "ERR bit offset is not an integer or out of range");
    return false;
}
