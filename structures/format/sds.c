#include "structures/format/sds.h"

const char *sds_type_name(SdsType type) {
    static const char *const names[] = {"sdshdr5",  "sdshdr8",  "sdshdr16",
                                        "sdshdr32", "sdshdr64", "sdshdr"};
    return names[type];
}

SdsType sds_type_for(const Traits *traits, uint64_t length) {
    if (!traits->sds_typed_headers)
        return SDS_TYPE_LEN_FREE;
    if (length < 32)
        return SDS_TYPE_5;
    if (length <= UINT8_MAX)
        return SDS_TYPE_8;
    if (length <= UINT16_MAX)
        return SDS_TYPE_16;
    return length <= UINT32_MAX ? SDS_TYPE_32 : SDS_TYPE_64;
}

static SdsHeader decode_as(SdsType type, const uint8_t *header) {
    if (type == SDS_TYPE_5) {
        uint64_t length = header[0] >> SDS_TYPE_BITS;
        return (SdsHeader){type, length, length};
    }
    size_t width = sds_number_width(type);
    uint64_t length = load_le(header, width);
    uint64_t second = load_le(header + width, width);
    return (SdsHeader){type, length, type == SDS_TYPE_LEN_FREE ? length + second : second};
}

SdsHeader sds_decode(const Traits *traits, const uint8_t *buf) {
    SdsType type = SDS_TYPE_LEN_FREE;
    if (traits->sds_typed_headers)
        type = (SdsType)(buf[-1] & SDS_TYPE_MASK);
    return decode_as(type, buf - sds_header_size(type));
}

void sds_spans(const Traits *traits, Bytes block, uint32_t buf_offset, SpanSink sink, void *user) {
    SdsHeader header = sds_decode(traits, block.data + buf_offset);
    uint32_t start = buf_offset - (uint32_t)sds_header_size(header.type);
    uint32_t width = (uint32_t)sds_number_width(header.type);
    bool typed = header.type != SDS_TYPE_LEN_FREE;
    if (width > 0) {
        sink(user, FIELD_SDS_LEN, start, width);
        sink(user, typed ? FIELD_SDS_ALLOC : FIELD_SDS_FREE, start + width, width);
    }
    if (typed)
        sink(user, FIELD_SDS_FLAGS, buf_offset - 1, 1);
    if (header.length > 0)
        sink(user, FIELD_SDS_BUF, buf_offset, (uint32_t)header.length);
    sink(user, FIELD_SDS_END, buf_offset + (uint32_t)header.length, 1);
}

/* Whether the block reads as an sds with this header. Its capacity may reach into the slack. */
static bool fits(SdsType type, Bytes block) {
    size_t size = sds_header_size(type);
    if (block.length <= size)
        return false;
    if (type != SDS_TYPE_LEN_FREE && (block.data[size - 1] & SDS_TYPE_MASK) != type)
        return false;
    SdsHeader header = decode_as(type, block.data);
    uint64_t room = block.length - size - 1;
    return header.length <= room && block.data[size + header.length] == 0 &&
           header.capacity >= room && header.capacity <= room + room / 4 + 16;
}

uint32_t sds_find_buf(const Traits *traits, Bytes block) {
    SdsType first = traits->sds_typed_headers ? SDS_TYPE_5 : SDS_TYPE_LEN_FREE;
    SdsType last = traits->sds_typed_headers ? SDS_TYPE_32 : SDS_TYPE_LEN_FREE;
    for (SdsType type = first; type <= last; type++)
        if (fits(type, block))
            return (uint32_t)sds_header_size(type);
    return 0;
}
