/* What a ziplist and a listpack have in common: a header, entries end to end, and the byte ff.
 * An entry is known by its offset in the block. These functions read plain bytes, and all but
 * packed_check trust them. */
#pragma once

#include "structures/heap/event.h"

enum {
    PACKED_NONE = 0,          /* no entry: offset 0 is the header's */
    PACKED_END_MARK = 0xff,   /* the last byte, with which no entry starts */
    PACKED_UNCOUNTED = 0xffff /* in the header's count: too many to say, so walk and count */
};

/* A string that reads as an integer is stored as one. */
typedef struct {
    bool is_integer;
    int64_t integer;
    Bytes string; /* borrowed from the block, so good only until that changes */
} PackedValue;

/* `string` is `text`, even for an integer. */
PackedValue packed_value_of(Bytes text);
/* The string, or the integer printed into `digits`. */
Bytes packed_value_text(PackedValue value, char digits[INT64_DIGITS]);

/* Whether a stored value is the one that packed_value_of made. */
static inline bool packed_value_is(PackedValue stored, PackedValue wanted) {
    if (stored.is_integer)
        return wanted.is_integer && stored.integer == wanted.integer;
    return bytes_equal(stored.string, wanted.string);
}

/* What an encoding field says. */
typedef struct {
    uint8_t size;     /* of the field itself; 0 if its first byte is no encoding */
    uint8_t tag_bits; /* how many of its leading bits name the kind */
    uint8_t bits;     /* the width of the integer, or of the string's length */
    bool is_integer;
    uint32_t data_size; /* the bytes that follow; 0 for an integer held in the field itself */
    int64_t immediate;  /* that integer */
} PackedEncoding;

static inline PackedEncoding string_encoding(uint8_t size, uint8_t tag_bits, uint8_t bits,
                                             uint64_t length) {
    return (PackedEncoding){size, tag_bits, bits, false, (uint32_t)length, 0};
}

static inline PackedEncoding integer_encoding(uint8_t width) {
    return (PackedEncoding){1, 8, (uint8_t)(8 * width), true, width, 0};
}

static inline PackedEncoding immediate_encoding(uint8_t size, uint8_t tag_bits, int64_t value) {
    return (PackedEncoding){size, tag_bits, (uint8_t)(8 * size - tag_bits), true, 0, value};
}

/* The value that an encoding and its data stand for. */
static inline PackedValue packed_value_at(PackedEncoding encoding, const uint8_t *data) {
    if (!encoding.is_integer)
        return (PackedValue){.string = {data, encoding.data_size}};
    if (encoding.data_size == 0)
        return (PackedValue){.is_integer = true, .integer = encoding.immediate};
    return (PackedValue){.is_integer = true, .integer = load_le_signed(data, encoding.data_size)};
}

typedef struct {
    uint32_t size;     /* of the whole entry */
    uint32_t link;     /* what its prevlen or backlen says */
    uint8_t link_size; /* and how many bytes that takes */
    PackedEncoding encoding;
    PackedValue value;
} PackedEntry;

/* A value made ready to store: its encoding field, then its data. */
typedef struct {
    uint8_t encoding[5], encoding_size;
    uint8_t integer[8];
    const uint8_t *string; /* the data; if NULL, that is in `integer` */
    uint32_t data_size;
} PackedBody;

static inline uint32_t packed_body_size(const PackedBody *body) {
    return body->encoding_size + body->data_size;
}

/* An integer after the encoding byte `tag`, in `width` bytes. */
PackedBody packed_integer_body(uint8_t tag, uint8_t width, int64_t value);
/* Whether a signed integer of so many bits holds `value`. */
bool fits_bits(int64_t value, unsigned bits);

/* A whole ziplist or listpack. */
typedef struct {
    Packing packing;
    Bytes bytes;
} PackedView;

/* Each gives PACKED_NONE where there is no such entry. */
size_t view_first(PackedView view);
size_t view_last(PackedView view);
size_t view_next(PackedView view, size_t at);
/* `at` may also be the offset of the end mark. */
size_t view_previous(PackedView view, size_t at);
PackedEntry view_entry(PackedView view, size_t at);
size_t view_count(PackedView view);
/* Where the end mark is. */
size_t view_end(PackedView view);
/* How many entries lie before `at`. */
size_t view_index_of(PackedView view, size_t at);
/* The offset past `*count` entries from `at`. If the list ends sooner, it lowers `*count`. */
size_t view_skip(PackedView view, size_t at, size_t *count);
/* The first entry from `at` on that is `text`, passing over `skip` after each that is not. */
size_t view_find(PackedView view, size_t at, Bytes text, size_t skip);

typedef struct {
    size_t offset;
    const char *cause; /* in English, as "an entry runs past the end"; NULL if all is well */
} PackedFault;

/* The first fault in untrusted bytes. */
PackedFault packed_check(PackedView view);
