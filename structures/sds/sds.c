#include "structures/sds/sds.h"

#include "structures/format/object.h"

/* A fresh block is zeros already. Writing them serves only to label them, which is not worth
 * megabytes of events. */
enum { MOST_ZEROS_WRITTEN = 1 << 16 };

SdsHeader sds_header(const Heap *heap, Ref sds) {
    return sds_decode(heap->host.traits, heap_at(heap, sds));
}

/* ---- Writing the parts ---- */

static size_t block_size(SdsType type, uint64_t capacity) {
    return sds_header_size(type) + (size_t)capacity + 1;
}

/* The capacity of a block that was asked to hold `wanted` bytes. */
static uint64_t capacity_for(const Heap *heap, SdsType type, uint64_t wanted) {
    if (!heap->host.traits->sds_takes_slack || type == SDS_TYPE_5)
        return wanted;
    uint64_t usable = heap_size_class(heap, block_size(type, wanted)) - block_size(type, 0);
    uint64_t most = UINT64_MAX >> (64 - 8 * sds_number_width(type));
    return usable < most ? usable : most;
}

static size_t header_offset(Ref sds, SdsType type) {
    return ref_offset(sds) - sds_header_size(type);
}

static void write_len(Heap *heap, Ref sds, SdsHeader header) {
    heap_write_int(heap, ref_start(sds), header_offset(sds, header.type), label(FIELD_SDS_LEN),
                   sds_number_width(header.type), header.length);
}

/* The second number: `alloc`, or in Redis 3.0 `free`. */
static void write_capacity(Heap *heap, Ref sds, SdsHeader header) {
    size_t width = sds_number_width(header.type);
    size_t at = header_offset(sds, header.type) + width;
    if (header.type == SDS_TYPE_LEN_FREE)
        heap_write_int(heap, ref_start(sds), at, label(FIELD_SDS_FREE), width,
                       header.capacity - header.length);
    else
        heap_write_int(heap, ref_start(sds), at, label(FIELD_SDS_ALLOC), width, header.capacity);
}

static void write_header(Heap *heap, Ref sds, SdsHeader header) {
    uint64_t flags = header.type;
    if (header.type == SDS_TYPE_5) {
        flags |= header.length << SDS_TYPE_BITS;
    } else {
        write_len(heap, sds, header);
        write_capacity(heap, sds, header);
    }
    if (header.type != SDS_TYPE_LEN_FREE)
        heap_write_int(heap, ref_start(sds), ref_offset(sds) - 1, label(FIELD_SDS_FLAGS), 1, flags);
}

/* Writes `content` at `offset`, and the terminator after it. */
static void write_tail(Heap *heap, Ref sds, size_t offset, Bytes content) {
    if (content.data == NULL && content.length <= MOST_ZEROS_WRITTEN)
        content.data = (const uint8_t *)heap_at(heap, sds) + offset;
    if (content.data != NULL)
        heap_write(heap, sds, offset, label(FIELD_SDS_BUF), content.data, content.length);
    heap_write_int(heap, sds, offset + content.length, label(FIELD_SDS_END), 1, 0);
}

/* ---- Creating ---- */

Ref sds_place(Heap *heap, Ref block, size_t offset, SdsHeader header, Bytes content) {
    Ref sds = ref_make(ref_block(block), (uint32_t)(offset + sds_header_size(header.type)));
    write_header(heap, sds, header);
    write_tail(heap, sds, 0, content);
    return sds;
}

/* sdshdr5 cannot record spare room, so a string that is likely to grow does without it. */
static SdsType growing_type(const Traits *traits, uint64_t capacity) {
    SdsType type = sds_type_for(traits, capacity);
    return type == SDS_TYPE_5 ? SDS_TYPE_8 : type;
}

static SdsType first_type(const Traits *traits, size_t length) {
    return length == 0 ? growing_type(traits, 0) : sds_type_for(traits, length);
}

uint64_t sds_new_capacity(const Heap *heap, size_t length) {
    return capacity_for(heap, first_type(heap->host.traits, length), length);
}

/* Asks the allocator for room for `wanted` bytes, and records `capacity`. */
static Ref create(Heap *heap, Bytes content, uint64_t wanted, uint64_t capacity) {
    SdsHeader header = {first_type(heap->host.traits, content.length), content.length, capacity};
    Ref block = heap_alloc(heap, BLOCK_SDS, block_size(header.type, wanted));
    return sds_place(heap, block, 0, header, content);
}

Ref sds_new(Heap *heap, Bytes content) {
    return create(heap, content, content.length, sds_new_capacity(heap, content.length));
}

Ref sds_new_trimmed(Heap *heap, Bytes content, uint64_t capacity) {
    size_t length = content.length;
    if (capacity - length > length / 10)
        capacity = length;
    bool is_only_slack = capacity <= sds_new_capacity(heap, length);
    return create(heap, content, is_only_slack ? length : capacity, capacity);
}

void sds_free(Heap *heap, Ref sds) {
    heap_free(heap, ref_start(sds));
}

/* ---- Growing ---- */

static uint64_t preallocated(uint64_t length) {
    return length < SDS_MAX_PREALLOC ? length * 2 : length + SDS_MAX_PREALLOC;
}

uint64_t sds_grown_size(const Traits *traits, uint64_t length) {
    uint64_t wanted = preallocated(length);
    return block_size(growing_type(traits, wanted), wanted);
}

static const char *growth_rule(uint64_t needed) {
    return needed < SDS_MAX_PREALLOC ? "sds.rule.double" : "sds.rule.mebibyte";
}

static void grow_in_place(Heap *heap, Ref sds, SdsHeader grown, uint64_t needed) {
    uint64_t wanted = preallocated(needed);
    heap_realloc(heap, ref_start(sds), block_size(grown.type, wanted));
    write_capacity(heap, sds, grown);
    HEAP_STEP(heap, "sds.grow", sds, ARG_INT("needed", needed), ARG_INT("wanted", wanted),
              ARG_INT("size", heap_size(heap, sds)), ARG_TERM("rule", growth_rule(needed)));
}

/* A longer header pushes `buf` along, so realloc would not do: the string is copied. */
static Ref move_to_wider_header(Heap *heap, Ref old, SdsHeader grown, uint64_t needed, Ref owner) {
    uint64_t wanted = preallocated(needed);
    SdsType old_type = sds_header(heap, old).type;
    Ref block = heap_alloc(heap, BLOCK_SDS, block_size(grown.type, wanted));
    Ref sds = sds_place(heap, block, 0, grown, sds_bytes(heap, old));
    if (owner != REF_NULL)
        heap_write_ref(heap, owner, offsetof(RedisObject, ptr), label(FIELD_OBJECT_PTR), sds);

    Ref companion = heap->companion;
    heap_show_beside(heap, old);
    HEAP_STEP(
        heap, "sds.widen", sds, ARG_INT("needed", needed), ARG_INT("wanted", wanted),
        ARG_TEXT("from", sds_type_name(old_type)), ARG_TEXT("to", sds_type_name(grown.type)),
        ARG_TERM("rule", growth_rule(needed)),
        ARG_TERM("cause", old_type == SDS_TYPE_5 ? "sds.cause.no_alloc" : "sds.cause.narrow"));
    heap_show_beside(heap, companion);
    sds_free(heap, old);
    return sds;
}

static void look_at_header(Heap *heap, Ref sds, SdsType type) {
    heap_look(heap, ref_start(sds), header_offset(sds, type), sds_header_size(type));
}

static Ref make_room(Heap *heap, Ref sds, size_t extra, Ref owner) {
    SdsHeader header = sds_header(heap, sds);
    uint64_t spare = header.capacity - header.length;
    uint64_t needed = header.length + extra;
    look_at_header(heap, sds, header.type);
    HEAP_STEP(heap, extra <= spare ? "sds.room" : "sds.full", sds, ARG_INT("spare", spare),
              ARG_INT("extra", extra), ARG_INT("needed", needed));
    if (extra <= spare)
        return sds;

    uint64_t wanted = preallocated(needed);
    SdsType type = growing_type(heap->host.traits, wanted);
    SdsHeader grown = {type, header.length, capacity_for(heap, type, wanted)};
    if (type == header.type)
        grow_in_place(heap, sds, grown, needed);
    else
        sds = move_to_wider_header(heap, sds, grown, needed, owner);

    if (grown.capacity > wanted) {
        look_at_header(heap, sds, type);
        HEAP_STEP(heap, "sds.slack", sds, ARG_INT("size", heap_size(heap, sds)),
                  ARG_INT("allocated", heap_allocated(heap, sds)), ARG_INT("wanted", wanted),
                  ARG_INT("capacity", grown.capacity));
    }
    return sds;
}

/* Adds `more`, or zeros, and tells it as the step `name`. */
static Ref lengthen(Heap *heap, Ref sds, Bytes more, Ref owner, const char *name) {
    if (more.length == 0)
        return sds;
    sds = make_room(heap, sds, more.length, owner);
    SdsHeader header = sds_header(heap, sds);
    size_t old_length = (size_t)header.length;
    header.length += more.length;
    if (block_size(header.type, header.length) > heap_size(heap, sds))
        heap_grow_into_slack(heap, ref_start(sds), block_size(header.type, header.capacity));

    write_tail(heap, sds, old_length, more);
    write_len(heap, sds, header);
    if (header.type == SDS_TYPE_LEN_FREE)
        write_capacity(heap, sds, header);
    HEAP_STEP(heap, name, sds, ARG_INT("extra", more.length), ARG_INT("offset", old_length),
              ARG_INT("length", header.length), ARG_INT("spare", header.capacity - header.length));
    return sds;
}

Ref sds_append(Heap *heap, Ref sds, Bytes more, Ref owner) {
    return lengthen(heap, sds, more, owner, "sds.append");
}

Ref sds_pad(Heap *heap, Ref sds, size_t length, Ref owner) {
    size_t present = sds_bytes(heap, sds).length;
    if (length <= present)
        return sds;
    return lengthen(heap, sds, (Bytes){NULL, length - present}, owner, "sds.pad");
}

void sds_overwrite(Heap *heap, Ref sds, size_t offset, Bytes bytes) {
    heap_write(heap, sds, offset, label(FIELD_SDS_BUF), bytes.data, bytes.length);
}
