#include "structures/format/ziplist.h"

#include "structures/format/spans.h"

uint8_t ziplist_encoding_size(uint8_t first) {
    if (first < 0x40)
        return 1;
    if (first < 0x80)
        return 2;
    if (first < 0xc0)
        return 5;
    if (first < ZIPLIST_INT24)
        return (first & 0x0f) == 0;
    return first != PACKED_END_MARK;
}

PackedEntry ziplist_decode(const uint8_t *entry) {
    uint8_t link_size = prevlen_size_at(entry);
    PackedEncoding encoding = ziplist_decode_encoding(entry + link_size);
    return (PackedEntry){.size = (uint32_t)link_size + encoding.size + encoding.data_size,
                         .link = prevlen_decode(entry),
                         .link_size = link_size,
                         .encoding = encoding,
                         .value = packed_value_at(encoding, entry + link_size + encoding.size)};
}

static PackedBody encode_integer(int64_t value) {
    if (value >= 0 && value <= ZIPLIST_TWELVE - ZIPLIST_ZERO)
        return (PackedBody){.encoding = {(uint8_t)(ZIPLIST_ZERO + value)}, .encoding_size = 1};
    if (fits_bits(value, 8))
        return packed_integer_body(ZIPLIST_INT8, 1, value);
    if (fits_bits(value, 16))
        return packed_integer_body(ZIPLIST_INT16, 2, value);
    if (fits_bits(value, 24))
        return packed_integer_body(ZIPLIST_INT24, 3, value);
    if (fits_bits(value, 32))
        return packed_integer_body(ZIPLIST_INT32, 4, value);
    return packed_integer_body(ZIPLIST_INT64, 8, value);
}

PackedBody ziplist_encode(PackedValue value) {
    if (value.is_integer)
        return encode_integer(value.integer);
    uint64_t length = value.string.length;
    PackedBody body = {.string = value.string.data, .data_size = (uint32_t)length};
    uint64_t tag = 0;
    if (length < 1 << 6) {
        body.encoding_size = 1;
    } else if (length < 1 << 14) {
        body.encoding_size = 2;
        tag = 0x4000;
    } else {
        body.encoding_size = 5;
        tag = 0x8000000000;
    }
    store_be(body.encoding, body.encoding_size, tag | length);
    return body;
}

/* What is wrong with an entry that has `room` bytes before the end mark, or NULL. */
static const char *entry_fault(const uint8_t *entry, size_t room) {
    if (entry[0] == PACKED_END_MARK)
        return "an end mark stands before the end";
    size_t link_size = prevlen_size_at(entry);
    if (link_size >= room)
        return "a prevlen runs past the end";
    size_t encoding_size = ziplist_encoding_size(entry[link_size]);
    if (encoding_size == 0)
        return "an entry has an unknown encoding";
    if (link_size + encoding_size > room ||
        ziplist_decode_encoding(entry + link_size).data_size > room - link_size - encoding_size)
        return "an entry runs past the end";
    return NULL;
}

PackedFault ziplist_check_entries(Bytes block, size_t *count) {
    size_t end = block.length - 1;
    size_t last = ZIPLIST_HEADER_SIZE;
    for (size_t at = ZIPLIST_HEADER_SIZE; at < end; ++*count) {
        const char *cause = entry_fault(block.data + at, end - at);
        if (cause)
            return (PackedFault){at, cause};
        PackedEntry entry = ziplist_decode(block.data + at);
        if (entry.link != at - last)
            return (PackedFault){at, "a prevlen is not the size of the entry before it"};
        last = at;
        at += entry.size;
    }
    if (load_le(block.data + ZIPLIST_TAIL_AT, 4) != last)
        return (PackedFault){ZIPLIST_TAIL_AT, "zltail is not the offset of the last entry"};
    return (PackedFault){0};
}

void ziplist_spans(Bytes block, SpanSink sink, void *user) {
    sink(user, FIELD_ZL_BYTES, ZIPLIST_BYTES_AT, 4);
    sink(user, FIELD_ZL_TAIL, ZIPLIST_TAIL_AT, 4);
    sink(user, FIELD_ZL_LEN, ZIPLIST_COUNT_AT, 2);
    uint32_t end = (uint32_t)block.length - 1;
    for (uint32_t at = ZIPLIST_HEADER_SIZE; at < end && !entry_fault(block.data + at, end - at);) {
        PackedEntry entry = ziplist_decode(block.data + at);
        uint32_t data_size = entry.encoding.data_size;
        sink(user, FIELD_ZL_PREVLEN, at, entry.link_size);
        sink(user, FIELD_ZL_ENCODING, at + entry.link_size, entry.encoding.size);
        at += entry.size;
        if (data_size > 0)
            sink(user, FIELD_ZL_DATA, at - data_size, data_size);
    }
    sink(user, FIELD_ZL_END, end, 1);
}
