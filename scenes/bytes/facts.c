/* A field taken apart: each run of its bits or bytes, with what it says. */
#include <stdio.h>

#include "scenes/bytes/fields.h"
#include "scenes/bytes/spans.h"
#include "scenes/model/keys.h"
#include "scenes/text/text.h"
#include "structures/format/object.h"
#include "structures/format/sds.h"
#include "structures/format/ziplist.h"

/* Digits gather in `digits`, until `say` gives them their meaning. */
typedef struct {
    const Scene *scene;
    FieldAt at;
    int64_t number;
    Buffer digits;
    Facts facts;
} Reader;

void add_bits(Buffer *out, uint64_t value, unsigned count) {
    for (unsigned bit = count; bit-- > 0;) {
        buffer_add_char(out, value >> bit & 1 ? '1' : '0');
        if (bit % 8 == 0 && bit > 0)
            buffer_add_char(out, ' ');
    }
}

static uint64_t byte_at(const Reader *reader, size_t index) {
    return field_byte(reader->scene, reader->at, index);
}

/* The field's bytes from `first` on, eight at most. */
static void take_hex(Reader *reader, size_t first, size_t end) {
    for (size_t i = first; i < end && i < first + 8; i++)
        buffer_printf(&reader->digits, i > first ? " %02x" : "%02x", (unsigned)byte_at(reader, i));
}

static void say(Reader *reader, const char *key, Args args) {
    Fact *fact = &reader->facts.items[reader->facts.count++];
    snprintf(fact->digits, sizeof fact->digits, "%s", buffer_text(&reader->digits));
    snprintf(fact->meaning, sizeof fact->meaning, "%s",
             scene_say(reader->scene, &reader->digits, key, args));
    buffer_cut(&reader->digits, 0);
}

static void say_number(Reader *reader, const char *key, int64_t number) {
    say(reader, key, ARGS(ARG_INT("n", number)));
}

static void read_number(Reader *reader, size_t first) {
    take_hex(reader, first, reader->at.length);
    say_number(reader,
               reader->number < 0               ? "fact.negative"
               : reader->at.length - first == 1 ? "fact.byte"
                                                : "fact.little_endian",
               reader->number);
}

static void read_prevlen(Reader *reader) {
    take_hex(reader, 0, 1);
    if (reader->at.length == PREVLEN_NARROW) {
        say_number(reader, reader->number ? "fact.prevlen" : "fact.prevlen_first", reader->number);
        return;
    }
    say(reader, "fact.wide_mark", NO_ARGS);
    read_number(reader, 1);
}

static void read_backlen(Reader *reader) {
    for (size_t i = 0; i < reader->at.length; i++) {
        uint64_t byte = byte_at(reader, i);
        buffer_printf(&reader->digits, i > 0 ? " %d·" : "%d·", (int)(byte >> 7));
        add_bits(&reader->digits, byte, 7);
    }
    say_number(reader, reader->at.length == 1 ? "fact.backlen" : "fact.backlen_long",
               reader->number);
}

static void read_encoding(Reader *reader) {
    FieldAt at = reader->at;
    PackedEncoding encoding =
        encoding_at(reader->scene->now, at.block, (Span){.offset = at.offset, .field = at.field});
    bool ziplist = at.field == FIELD_ZL_ENCODING;
    bool immediate = encoding.is_integer && encoding.data_size == 0;
    add_bits(&reader->digits, byte_at(reader, 0) >> (8 - encoding.tag_bits), encoding.tag_bits);
    say_number(reader,
               immediate             ? "fact.tag.immediate"
               : encoding.is_integer ? "fact.tag.integer"
                                     : "fact.tag.string",
               encoding.bits);
    if (encoding.size == 5) {
        take_hex(reader, 1, 5);
        say_number(reader, ziplist ? "fact.length_big" : "fact.length_little", encoding.data_size);
    } else if (immediate) {
        add_bits(&reader->digits, (uint64_t)encoding.immediate + ziplist, encoding.bits);
        say(reader, ziplist ? "fact.minus_one" : "fact.value",
            ARGS(ARG_INT("n", encoding.immediate), ARG_INT("stored", encoding.immediate + 1)));
    } else if (!encoding.is_integer) {
        add_bits(&reader->digits, encoding.data_size, encoding.bits);
        say_number(reader, "fact.length", encoding.data_size);
    }
}

static void read_text(Reader *reader) {
    if (reader->at.length == 1) {
        add_bits(&reader->digits, byte_at(reader, 0), 8);
        say(reader, "fact.bits", NO_ARGS);
        return;
    }
    field_add_value(reader->scene, reader->at, 20, &reader->digits);
    say_number(reader, "fact.text", reader->at.length);
}

static void read_pointer(Reader *reader) {
    const Scene *scene = reader->scene;
    Ref target = (Ref)reader->number;
    field_add_value(scene, reader->at, 0, &reader->digits);
    if (target == REF_NULL || ref_is_shared(target)) {
        say(reader, target == REF_NULL ? "fact.null" : "fact.shared", NO_ARGS);
        return;
    }
    BlockInfo block = moment_block(scene->now, target);
    char kind[48];
    snprintf(kind, sizeof kind, "kind.%s", block_kind_name(block.kind));
    say(reader, block.kind == BLOCK_NONE ? "fact.freed" : "fact.pointer",
        ARGS(ARG_TERM("kind", kind), ARG_INT("size", block.size)));
    if (block.kind != BLOCK_SDS && block.kind != BLOCK_EMBSTR)
        return;
    Buffer text = {0};
    size_t length = moment_string(scene->now, scene->traits, target, 64, &text);
    text_add_quoted(&reader->digits, buffer_bytes(&text), 12);
    say_number(reader, "fact.text", (int64_t)length);
    buffer_free(&text);
}

static void read_score(Reader *reader) {
    uint64_t bits = (uint64_t)reader->number;
    int64_t exponent = (int64_t)(bits >> 52 & 0x7ff);
    add_bits(&reader->digits, bits >> 63, 1);
    say(reader, bits >> 63 ? "fact.minus" : "fact.plus", NO_ARGS);
    add_bits(&reader->digits, (uint64_t)exponent, 11);
    say(reader, exponent == 0 || exponent == 0x7ff ? "fact.exponent_special" : "fact.exponent",
        ARGS(ARG_INT("stored", exponent), ARG_INT("n", exponent - 1023)));
    buffer_printf(&reader->digits, "0x%013llx", (unsigned long long)(bits << 12 >> 12));
    say(reader, "fact.fraction", NO_ARGS);
    field_add_value(reader->scene, reader->at, 0, &reader->digits);
    say(reader, "fact.double", NO_ARGS);
}

static void read_sds_flags(Reader *reader) {
    uint64_t flags = byte_at(reader, 0);
    uint64_t type = flags & SDS_TYPE_MASK;
    add_bits(&reader->digits, flags >> SDS_TYPE_BITS, 8 - SDS_TYPE_BITS);
    say_number(reader, type == SDS_TYPE_5 ? "fact.length" : "fact.unused",
               (int64_t)(flags >> SDS_TYPE_BITS));
    add_bits(&reader->digits, type, SDS_TYPE_BITS);
    say(reader, "fact.type",
        ARGS(ARG_INT("n", type),
             ARG_TEXT("name", type <= SDS_TYPE_64 ? sds_type_name((SdsType)type) : "?")));
}

static void read_object_type(Reader *reader) {
    RedisObject object = {.type_and_encoding = (uint8_t)byte_at(reader, 0)};
    Encoding encoding = robj_encoding(&object);
    ObjectType type = robj_type(&object);
    add_bits(&reader->digits, encoding, 4);
    say(reader, "fact.encoding",
        ARGS(ARG_INT("n", encoding), ARG_TEXT("name", encoding_name(encoding))));
    add_bits(&reader->digits, type, 4);
    say(reader, "fact.type", ARGS(ARG_INT("n", type), ARG_TEXT("name", type_name(type))));
}

static void read_node_flags(Reader *reader) {
    add_bits(&reader->digits, byte_at(reader, 0) >> 2, 2);
    say_number(reader, "fact.container", (int64_t)(byte_at(reader, 0) >> 2 & 3));
    add_bits(&reader->digits, byte_at(reader, 0), 2);
    say_number(reader, "fact.compression", (int64_t)(byte_at(reader, 0) & 3));
}

static void read_exponent(Reader *reader) {
    int64_t exponent = reader->number;
    take_hex(reader, 0, 1);
    if (exponent < 0 || exponent > 62)
        say(reader, "fact.no_table", NO_ARGS);
    else
        say(reader, "fact.buckets",
            ARGS(ARG_INT("n", exponent), ARG_INT("size", (int64_t)1 << exponent)));
}

static void read_dict_type(Reader *reader) {
    buffer_add_text(&reader->digits, "dictType *");
    say(reader, "fact.functions", NO_ARGS);
}

static void read_mark(Reader *reader) {
    take_hex(reader, 0, 1);
    say(reader, "fact.end", NO_ARGS);
}

Facts field_facts(const Scene *scene, FieldAt at) {
    static void (*const readers[])(Reader *) = {[FORM_SCORE] = read_score,
                                                [FORM_TEXT] = read_text,
                                                [FORM_POINTER] = read_pointer,
                                                [FORM_MARK] = read_mark,
                                                [FORM_PREVLEN] = read_prevlen,
                                                [FORM_BACKLEN] = read_backlen,
                                                [FORM_ENCODING] = read_encoding,
                                                [FORM_SDS_FLAGS] = read_sds_flags,
                                                [FORM_OBJECT_TYPE] = read_object_type,
                                                [FORM_NODE_FLAGS] = read_node_flags,
                                                [FORM_EXPONENT] = read_exponent,
                                                [FORM_DICT_TYPE] = read_dict_type};
    Reader reader = {.scene = scene, .at = at, .number = field_number(scene, at)};
    FieldForm form = field_form(scene, at);
    if (readers[form] != NULL)
        readers[form](&reader);
    else if (at.length > 0)
        read_number(&reader, 0);
    buffer_free(&reader.digits);
    return reader.facts;
}
