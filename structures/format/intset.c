#include "structures/format/intset.h"

#include "structures/format/spans.h"

uint32_t intset_width_for(int64_t value) {
    if (value >= INT16_MIN && value <= INT16_MAX)
        return sizeof(int16_t);
    if (value >= INT32_MIN && value <= INT32_MAX)
        return sizeof(int32_t);
    return sizeof(int64_t);
}

const char *intset_validate(Bytes bytes, size_t *offset) {
    *offset = INTSET_ENCODING_AT;
    if (bytes.length < INTSET_HEADER_SIZE)
        return "the intset is shorter than its header";
    uint32_t width = intset_decode_width(bytes.data);
    if (width != sizeof(int16_t) && width != sizeof(int32_t) && width != sizeof(int64_t))
        return "the intset's encoding is not 2, 4 or 8";

    *offset = INTSET_LENGTH_AT;
    uint32_t length = intset_decode_length(bytes.data);
    if (intset_offset(width, length) != bytes.length)
        return "the intset's length does not match its size";

    for (size_t i = 1; i < length; i++) {
        *offset = intset_offset(width, i);
        if (intset_decode_element(bytes.data, i - 1) >= intset_decode_element(bytes.data, i))
            return "the intset's elements do not ascend";
    }
    return NULL;
}

void intset_spans(Bytes block, SpanSink sink, void *user) {
    uint32_t width = intset_decode_width(block.data);
    uint32_t length = intset_decode_length(block.data);
    sink(user, FIELD_INTSET_ENCODING, INTSET_ENCODING_AT, INTSET_HEADER_FIELD);
    sink(user, FIELD_INTSET_LENGTH, INTSET_LENGTH_AT, INTSET_HEADER_FIELD);
    for (size_t i = 0; i < length; i++)
        sink(user, FIELD_INTSET_ELEMENT, (uint32_t)intset_offset(width, i), width);
}
