#include "structures/format/listpack.h"

#include <string.h>

#include "structures/format/spans.h"

enum { BACKLEN_MORE = 0x80, BACKLEN_BITS = 7 };

uint8_t backlen_encode(size_t size, uint8_t field[BACKLEN_LIMIT]) {
    uint8_t length = backlen_size_for(size);
    for (size_t i = length - 1U; i > 0; i--) {
        field[i] = (uint8_t)(size | BACKLEN_MORE);
        size >>= BACKLEN_BITS;
    }
    field[0] = (uint8_t)size;
    return length;
}

uint32_t backlen_decode(const uint8_t *last) {
    uint32_t size = 0;
    for (int i = 0; i < BACKLEN_LIMIT; i++) {
        size |= (uint32_t)(last[-i] & ~BACKLEN_MORE) << (BACKLEN_BITS * i);
        if (!(last[-i] & BACKLEN_MORE))
            break;
    }
    return size;
}

uint8_t listpack_encoding_size(uint8_t first) {
    if (first < 0xc0)
        return 1;
    if (first < LISTPACK_STRING32)
        return 2;
    if (first == LISTPACK_STRING32)
        return 5;
    return first <= LISTPACK_INT64;
}

PackedEntry listpack_decode(const uint8_t *entry) {
    PackedEncoding encoding = listpack_decode_encoding(entry);
    uint32_t body = encoding.size + encoding.data_size;
    return (PackedEntry){.size = body + backlen_size_for(body),
                         .link = body,
                         .link_size = backlen_size_for(body),
                         .encoding = encoding,
                         .value = packed_value_at(encoding, entry + encoding.size)};
}

static PackedBody encode_integer(int64_t value) {
    if (value >= 0 && value < 128)
        return (PackedBody){.encoding = {(uint8_t)value}, .encoding_size = 1};
    if (fits_bits(value, 13)) {
        PackedBody body = {.encoding_size = 2};
        store_be(body.encoding, 2, 0xc000 | ((uint64_t)value & 0x1fff));
        return body;
    }
    if (fits_bits(value, 16))
        return packed_integer_body(LISTPACK_INT16, 2, value);
    if (fits_bits(value, 24))
        return packed_integer_body(LISTPACK_INT24, 3, value);
    if (fits_bits(value, 32))
        return packed_integer_body(LISTPACK_INT32, 4, value);
    return packed_integer_body(LISTPACK_INT64, 8, value);
}

PackedBody listpack_encode(PackedValue value) {
    if (value.is_integer)
        return encode_integer(value.integer);
    uint64_t length = value.string.length;
    PackedBody body = {.string = value.string.data, .data_size = (uint32_t)length};
    if (length < 1 << 6) {
        body.encoding_size = 1;
        body.encoding[0] = (uint8_t)(0x80 | length);
    } else if (length < 1 << 12) {
        body.encoding_size = 2;
        store_be(body.encoding, 2, 0xe000 | length);
    } else {
        body.encoding_size = 5;
        body.encoding[0] = LISTPACK_STRING32;
        store_le(body.encoding + 1, 4, length);
    }
    return body;
}

/* What is wrong with an entry that has `room` bytes before the end mark, or NULL. */
static const char *entry_fault(const uint8_t *entry, size_t room) {
    if (entry[0] == PACKED_END_MARK)
        return "an end mark stands before the end";
    size_t encoding_size = listpack_encoding_size(entry[0]);
    if (encoding_size == 0)
        return "an entry has an unknown encoding";
    if (encoding_size > room)
        return "an encoding runs past the end";
    size_t body = encoding_size + listpack_decode_encoding(entry).data_size;
    if (body + backlen_size_for(body) > room)
        return "an entry runs past the end";
    uint8_t backlen[BACKLEN_LIMIT];
    if (memcmp(entry + body, backlen, backlen_encode(body, backlen)) != 0)
        return "a backlen is not the size of its entry";
    return NULL;
}

PackedFault listpack_check_entries(Bytes block, size_t *count) {
    size_t end = block.length - 1;
    for (size_t at = LISTPACK_HEADER_SIZE; at < end; ++*count) {
        const char *cause = entry_fault(block.data + at, end - at);
        if (cause)
            return (PackedFault){at, cause};
        at += listpack_decode(block.data + at).size;
    }
    return (PackedFault){0};
}

void listpack_spans(Bytes block, SpanSink sink, void *user) {
    sink(user, FIELD_LP_BYTES, LISTPACK_BYTES_AT, 4);
    sink(user, FIELD_LP_COUNT, LISTPACK_COUNT_AT, 2);
    uint32_t end = (uint32_t)block.length - 1;
    for (uint32_t at = LISTPACK_HEADER_SIZE; at < end && !entry_fault(block.data + at, end - at);) {
        PackedEntry entry = listpack_decode(block.data + at);
        sink(user, FIELD_LP_ENCODING, at, entry.encoding.size);
        if (entry.encoding.data_size > 0)
            sink(user, FIELD_LP_DATA, at + entry.encoding.size, entry.encoding.data_size);
        sink(user, FIELD_LP_BACKLEN, at + entry.link, entry.link_size);
        at += entry.size;
    }
    sink(user, FIELD_LP_END, end, 1);
}
