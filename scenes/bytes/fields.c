#include "scenes/bytes/fields.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "scenes/bytes/spans.h"
#include "scenes/model/keys.h"
#include "scenes/text/text.h"
#include "structures/format/listpack.h"
#include "structures/format/object.h"
#include "structures/format/sds.h"
#include "structures/format/ziplist.h"

typedef struct {
    Role role;
    FieldForm form;
} FieldKind;

/* A field that is not listed is an unsigned number in a header. */
static const FieldKind kinds[FIELD_COUNT] = {
    [FIELD_SDS_FLAGS] = {ROLE_ENCODING, FORM_SDS_FLAGS},
    [FIELD_SDS_BUF] = {ROLE_DATA, FORM_TEXT},
    [FIELD_SDS_END] = {ROLE_HEADER, FORM_MARK},
    [FIELD_OBJECT_TYPE] = {ROLE_ENCODING, FORM_OBJECT_TYPE},
    [FIELD_OBJECT_LRU] = {ROLE_ENCODING, FORM_UNSIGNED},
    [FIELD_OBJECT_REFCOUNT] = {ROLE_ENCODING, FORM_SIGNED},
    [FIELD_OBJECT_PTR] = {ROLE_LINK, FORM_POINTER},
    [FIELD_OBJECT_INT] = {ROLE_DATA, FORM_SIGNED},
    [FIELD_ZL_PREVLEN] = {ROLE_LINK, FORM_PREVLEN},
    [FIELD_ZL_ENCODING] = {ROLE_ENCODING, FORM_ENCODING},
    [FIELD_ZL_DATA] = {ROLE_DATA, FORM_TEXT},
    [FIELD_ZL_END] = {ROLE_HEADER, FORM_MARK},
    [FIELD_LP_ENCODING] = {ROLE_ENCODING, FORM_ENCODING},
    [FIELD_LP_DATA] = {ROLE_DATA, FORM_TEXT},
    [FIELD_LP_BACKLEN] = {ROLE_LINK, FORM_BACKLEN},
    [FIELD_LP_END] = {ROLE_HEADER, FORM_MARK},
    [FIELD_INTSET_ENCODING] = {ROLE_ENCODING, FORM_UNSIGNED},
    [FIELD_INTSET_ELEMENT] = {ROLE_DATA, FORM_SIGNED},
    [FIELD_DICT_TYPE] = {ROLE_HEADER, FORM_DICT_TYPE},
    [FIELD_DICT_TABLE] = {ROLE_HEADER, FORM_POINTER},
    [FIELD_DICT_SIZE_EXP] = {ROLE_HEADER, FORM_EXPONENT},
    [FIELD_DICT_REHASHIDX] = {ROLE_LINK, FORM_SIGNED},
    [FIELD_BUCKET] = {ROLE_HEADER, FORM_POINTER},
    [FIELD_ENTRY_KEY] = {ROLE_DATA, FORM_POINTER},
    [FIELD_ENTRY_VALUE] = {ROLE_DATA, FORM_POINTER},
    [FIELD_ENTRY_INT] = {ROLE_DATA, FORM_SIGNED},
    [FIELD_ENTRY_NEXT] = {ROLE_LINK, FORM_POINTER},
    [FIELD_ZSET_DICT] = {ROLE_HEADER, FORM_POINTER},
    [FIELD_ZSET_SKIPLIST] = {ROLE_HEADER, FORM_POINTER},
    [FIELD_SKIP_HEADER] = {ROLE_HEADER, FORM_POINTER},
    [FIELD_SKIP_TAIL] = {ROLE_HEADER, FORM_POINTER},
    [FIELD_SKIP_MEMBER] = {ROLE_DATA, FORM_POINTER},
    [FIELD_SKIP_SCORE] = {ROLE_DATA, FORM_SCORE},
    [FIELD_SKIP_BACKWARD] = {ROLE_LINK, FORM_POINTER},
    [FIELD_SKIP_FORWARD] = {ROLE_LINK, FORM_POINTER},
    [FIELD_SKIP_SPAN] = {ROLE_LINK, FORM_UNSIGNED},
    [FIELD_LIST_HEAD] = {ROLE_HEADER, FORM_POINTER},
    [FIELD_LIST_TAIL] = {ROLE_HEADER, FORM_POINTER},
    [FIELD_QUICKLIST_FILL] = {ROLE_HEADER, FORM_SIGNED},
    [FIELD_NODE_PREV] = {ROLE_LINK, FORM_POINTER},
    [FIELD_NODE_NEXT] = {ROLE_LINK, FORM_POINTER},
    [FIELD_NODE_VALUE] = {ROLE_DATA, FORM_POINTER},
    [FIELD_NODE_PACKED] = {ROLE_DATA, FORM_POINTER},
    [FIELD_NODE_FLAGS] = {ROLE_ENCODING, FORM_NODE_FLAGS},
    [FIELD_DB_KEYS] = {ROLE_HEADER, FORM_POINTER},
    [FIELD_DB_EXPIRES] = {ROLE_HEADER, FORM_POINTER},
};

Role field_role(Field field) {
    return kinds[field].role;
}

const char *field_message(const Scene *scene, Field field, const char *suffix) {
    char key[64];
    snprintf(key, sizeof key, "field.%s%s", field_name(field), suffix);
    return messages_get(scene->messages, key);
}

FieldForm field_form(const Scene *scene, FieldAt at) {
    if (at.field == FIELD_ZL_DATA || at.field == FIELD_LP_DATA) {
        Spans spans = moment_spans(scene->now, at.block);
        size_t index = spans_before_offset(spans, at.offset);
        if (index > 0 && encoding_at(scene->now, at.block, spans.items[index - 1]).is_integer)
            return FORM_SIGNED;
    }
    return kinds[at.field].form;
}

uint8_t field_byte(const Scene *scene, FieldAt at, size_t index) {
    if (!ref_is_shared(at.block))
        return (uint8_t)moment_int(scene->now, at.block, at.offset + index, 1);
    RedisObject object = moment_object(scene->now, at.block);
    return ((const uint8_t *)&object)[(at.offset + index) % sizeof object];
}

int64_t field_number(const Scene *scene, FieldAt at) {
    uint8_t bytes[8] = {0};
    size_t width = at.length < sizeof bytes ? at.length : sizeof bytes;
    if (width == 0)
        return 0;
    for (size_t i = 0; i < width; i++)
        bytes[i] = field_byte(scene, at, i);
    switch (field_form(scene, at)) {
    case FORM_PREVLEN:
        return prevlen_decode(bytes);
    case FORM_BACKLEN:
        bytes[0] &= 0x7f; /* so that reading stops here, whatever the bytes are */
        return backlen_decode(bytes + width - 1);
    case FORM_SIGNED:
    case FORM_EXPONENT:
        return load_le_signed(bytes, width);
    default:
        return (int64_t)load_le(bytes, width);
    }
}

static void add_text(const Scene *scene, FieldAt at, size_t characters, Buffer *out) {
    uint8_t bytes[256];
    size_t length = at.length < sizeof bytes ? at.length : sizeof bytes;
    moment_read(scene->now, at.block, at.offset, bytes, length);
    text_add_quoted(out, (Bytes){bytes, length}, characters < 60 ? characters : 60);
}

static void add_encoding(const Scene *scene, FieldAt at, Buffer *out) {
    Span span = {.offset = at.offset, .length = at.length, .field = at.field};
    PackedEncoding encoding = encoding_at(scene->now, at.block, span);
    if (!encoding.is_integer)
        buffer_printf(out, "str %" PRIu32, encoding.data_size);
    else if (encoding.data_size > 0)
        buffer_printf(out, "int%d", encoding.bits);
    else
        buffer_printf(out, "= %" PRId64, encoding.immediate);
}

static void add_pointer(Ref target, Buffer *out) {
    if (target == REF_NULL)
        buffer_add_text(out, "NULL");
    else if (ref_is_shared(target))
        buffer_printf(out, "shared.integers[%" PRIu32 "]", ref_offset(target));
    else if (ref_offset(target) > 0)
        buffer_printf(out, "#%" PRIu32 " + %" PRIu32, ref_block(target), ref_offset(target));
    else
        buffer_printf(out, "#%" PRIu32, ref_block(target));
}

void field_add_value(const Scene *scene, FieldAt at, size_t characters, Buffer *out) {
    int64_t number = field_number(scene, at);
    RedisObject object = {.type_and_encoding = (uint8_t)number};
    double score = 0;
    switch (field_form(scene, at)) {
    case FORM_MARK:
        break;
    case FORM_TEXT:
        add_text(scene, at, characters, out);
        break;
    case FORM_ENCODING:
        add_encoding(scene, at, out);
        break;
    case FORM_POINTER:
        add_pointer((Ref)number, out);
        break;
    case FORM_SCORE:
        memcpy(&score, &number, sizeof score);
        buffer_printf(out, "%.17g", score);
        break;
    case FORM_SDS_FLAGS:
        if ((number & SDS_TYPE_MASK) <= SDS_TYPE_64)
            buffer_add_text(out, sds_type_name((SdsType)(number & SDS_TYPE_MASK)));
        break;
    case FORM_OBJECT_TYPE:
        buffer_printf(out, "%s·%s", type_name(robj_type(&object)),
                      encoding_name(robj_encoding(&object)));
        break;
    default:
        buffer_printf(out, "%" PRId64, number);
    }
}
