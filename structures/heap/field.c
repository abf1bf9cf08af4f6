#include "structures/heap/field.h"

#define NAME(symbol, name) name,

const char *block_kind_name(BlockKind kind) {
    static const char *const NAMES[] = {BLOCK_KINDS(NAME)};
    return NAMES[kind];
}

const char *field_name(Field field) {
    static const char *const NAMES[] = {FIELDS(NAME)};
    return NAMES[field];
}
