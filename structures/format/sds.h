/* The layout of an sds: a header, the bytes, a terminator, and spare room.
 *
 *   sdshdr5    [flags: len << 3 | 0]                  [buf ...] [00]
 *   sdshdr8    [len: 1] [alloc: 1] [flags: 1]         [buf ...] [00] [spare ...]
 *   sdshdr16   [len: 2] [alloc: 2] [flags: 2]         likewise; 32 and 64 have 4 and 8 bytes
 *   Redis 3.0  [len: 4] [free: 4]                     [buf ...] [00] [spare ...]
 *
 * A pointer to an sds names `buf`. The decoders here take that pointer and read backwards. */
#pragma once

#include "structures/heap/event.h"

/* The first five are the values of the flags byte's low three bits. */
typedef enum {
    SDS_TYPE_5,
    SDS_TYPE_8,
    SDS_TYPE_16,
    SDS_TYPE_32,
    SDS_TYPE_64,
    SDS_TYPE_LEN_FREE
} SdsType;

enum { SDS_TYPE_BITS = 3, SDS_TYPE_MASK = 7, SDS_MAX_HEADER = 17 };

typedef struct {
    SdsType type;
    uint64_t length;
    uint64_t capacity; /* without the header and the terminator */
} SdsHeader;

/* The bytes in each of the header's two numbers. sdshdr5 has neither. */
static inline size_t sds_number_width(SdsType type) {
    static const uint8_t widths[] = {0, 1, 2, 4, 8, 4};
    return widths[type];
}

static inline size_t sds_header_size(SdsType type) {
    return 2 * sds_number_width(type) + (type == SDS_TYPE_LEN_FREE ? 0 : 1);
}

/* The name of the C struct, as in "sdshdr8". */
const char *sds_type_name(SdsType type);
/* The smallest header that can hold this length. */
SdsType sds_type_for(const Traits *traits, uint64_t length);
SdsHeader sds_decode(const Traits *traits, const uint8_t *buf);

/* The content alone. Inline, since every key comparison goes through it. */
static inline Bytes sds_content(const Traits *traits, const uint8_t *buf) {
    if (traits->sds_typed_headers && (buf[-1] & SDS_TYPE_MASK) == SDS_TYPE_5)
        return (Bytes){buf, (size_t)(buf[-1] >> SDS_TYPE_BITS)};
    return (Bytes){buf, (size_t)sds_decode(traits, buf).length};
}

/* Names the fields of the sds whose `buf` is at that offset of a BLOCK_SDS or BLOCK_EMBSTR. */
void sds_spans(const Traits *traits, Bytes block, uint32_t buf_offset, SpanSink sink, void *user);
/* Where `buf` is in a whole BLOCK_SDS, for when no pointer to it is at hand. 0 if no header fits.
 */
uint32_t sds_find_buf(const Traits *traits, Bytes block);
