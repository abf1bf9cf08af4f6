/* What the bytes of a field mean: in a word for its label, and part by part for a card. */
#pragma once

#include "scenes/stage/scene.h"

/* A field in the model. `offset` counts from the start of the block. */
typedef struct {
    Ref block;
    uint32_t offset, length;
    Field field;
} FieldAt;

typedef enum {
    FORM_UNSIGNED,
    FORM_SIGNED,
    FORM_SCORE,
    FORM_TEXT,
    FORM_POINTER,
    FORM_MARK, /* a byte that only says where something ends */
    FORM_PREVLEN,
    FORM_BACKLEN,
    FORM_ENCODING,
    FORM_SDS_FLAGS,
    FORM_OBJECT_TYPE,
    FORM_NODE_FLAGS,
    FORM_EXPONENT,
    FORM_DICT_TYPE
} FieldForm;

/* How the bytes are to be read. For an entry's data that depends on the encoding before it. */
FieldForm field_form(const Scene *scene, FieldAt at);
Role field_role(Field field);
/* The message `field.NAME`, with `suffix` after the name. */
const char *field_message(const Scene *scene, Field field, const char *suffix);

/* One of the field's bytes. The block may be a shared integer. */
uint8_t field_byte(const Scene *scene, FieldAt at, size_t index);
/* The number in a prevlen, a backlen or a plain integer field. */
int64_t field_number(const Scene *scene, FieldAt at);
/* Adds the value in a word or two. Text is cut to `characters`. */
void field_add_value(const Scene *scene, FieldAt at, size_t characters, Buffer *out);

/* One part of a field: its bits or bytes, and what they say. */
typedef struct {
    char digits[80];
    char meaning[160];
} Fact;

typedef struct {
    Fact items[4];
    size_t count;
} Facts;

Facts field_facts(const Scene *scene, FieldAt at);
/* Adds `count` bits of `value`, the highest first, with a space between bytes. */
void add_bits(Buffer *out, uint64_t value, unsigned count);
