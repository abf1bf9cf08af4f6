#include "structures/format/packed.h"

#include "structures/format/listpack.h"
#include "structures/format/ziplist.h"

PackedValue packed_value_of(Bytes text) {
    PackedValue value = {.string = text};
    value.is_integer = bytes_to_int64(text, &value.integer);
    return value;
}

Bytes packed_value_text(PackedValue value, char digits[INT64_DIGITS]) {
    return value.is_integer ? bytes_from_int64(value.integer, digits) : value.string;
}

PackedBody packed_integer_body(uint8_t tag, uint8_t width, int64_t value) {
    PackedBody body = {.encoding = {tag}, .encoding_size = 1, .data_size = width};
    store_le(body.integer, width, (uint64_t)value);
    return body;
}

bool fits_bits(int64_t value, unsigned bits) {
    int64_t limit = (int64_t)1 << (bits - 1);
    return value >= -limit && value < limit;
}

static bool is_ziplist(PackedView view) {
    return view.packing == PACKING_ZIPLIST;
}

static size_t header_size(PackedView view) {
    return is_ziplist(view) ? ZIPLIST_HEADER_SIZE : LISTPACK_HEADER_SIZE;
}

static size_t entry_or_none(PackedView view, size_t at) {
    return at == view_end(view) ? PACKED_NONE : at;
}

/* The part of an entry that a walk forward needs. */
typedef struct {
    PackedEncoding encoding;
    const uint8_t *data;
    size_t next;
} Hop;

static inline Hop hop_from(PackedView view, size_t at) {
    const uint8_t *bytes = view.bytes.data;
    if (is_ziplist(view)) {
        at += prevlen_size_at(bytes + at);
        PackedEncoding encoding = ziplist_decode_encoding(bytes + at);
        return (Hop){encoding, bytes + at + encoding.size, at + encoding.size + encoding.data_size};
    }
    PackedEncoding encoding = listpack_decode_encoding(bytes + at);
    size_t body = (size_t)encoding.size + encoding.data_size;
    return (Hop){encoding, bytes + at + encoding.size, at + body + backlen_size_for(body)};
}

size_t view_end(PackedView view) {
    return view.bytes.length - 1;
}

size_t view_first(PackedView view) {
    return entry_or_none(view, header_size(view));
}

size_t view_last(PackedView view) {
    return view_previous(view, view_end(view));
}

size_t view_next(PackedView view, size_t at) {
    return entry_or_none(view, hop_from(view, at).next);
}

size_t view_previous(PackedView view, size_t at) {
    const uint8_t *bytes = view.bytes.data;
    if (at == header_size(view))
        return PACKED_NONE;
    if (!is_ziplist(view)) {
        size_t body = backlen_decode(bytes + at - 1);
        return at - backlen_size_for(body) - body;
    }
    if (at == view_end(view))
        return load_le(bytes + ZIPLIST_TAIL_AT, 4);
    return at - prevlen_decode(bytes + at);
}

PackedEntry view_entry(PackedView view, size_t at) {
    const uint8_t *entry = view.bytes.data + at;
    return is_ziplist(view) ? ziplist_decode(entry) : listpack_decode(entry);
}

size_t view_skip(PackedView view, size_t at, size_t *count) {
    size_t passed = 0;
    for (; passed < *count && at != view_end(view); passed++)
        at = hop_from(view, at).next;
    *count = passed;
    return at;
}

size_t view_count(PackedView view) {
    size_t count_at = is_ziplist(view) ? ZIPLIST_COUNT_AT : LISTPACK_COUNT_AT;
    size_t count = load_le(view.bytes.data + count_at, 2);
    if (count == PACKED_UNCOUNTED) {
        count = SIZE_MAX;
        view_skip(view, header_size(view), &count);
    }
    return count;
}

size_t view_index_of(PackedView view, size_t at) {
    if (at == view_end(view))
        return view_count(view);
    size_t index = 0;
    for (size_t here = header_size(view); here < at; here = hop_from(view, here).next)
        index++;
    return index;
}

size_t view_find(PackedView view, size_t at, Bytes text, size_t skip) {
    PackedValue wanted = packed_value_of(text);
    for (size_t to_pass = 0; at != view_end(view);) {
        Hop hop = hop_from(view, at);
        if (to_pass > 0)
            to_pass--;
        else if (packed_value_is(packed_value_at(hop.encoding, hop.data), wanted))
            return at;
        else
            to_pass = skip;
        at = hop.next;
    }
    return PACKED_NONE;
}

PackedFault packed_check(PackedView view) {
    Bytes block = view.bytes;
    if (block.length <= header_size(view))
        return (PackedFault){0, "it is too short to hold its header"};
    if (load_le(block.data, 4) != block.length)
        return (PackedFault){0, "its header gives another size than it has"};
    if (block.data[view_end(view)] != PACKED_END_MARK)
        return (PackedFault){view_end(view), "its last byte is not ff"};

    size_t count = 0;
    PackedFault fault = is_ziplist(view) ? ziplist_check_entries(block, &count)
                                         : listpack_check_entries(block, &count);
    if (!fault.cause && view_count(view) != count)
        return (PackedFault){header_size(view) - 2, "its header miscounts its entries"};
    return fault;
}
