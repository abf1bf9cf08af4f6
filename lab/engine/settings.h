/* The settings that CONFIG knows. */
#pragma once

#include "lab/engine/call.h"

typedef enum {
    SETTING_COUNT,     /* a member of Limits, from 0 up */
    SETTING_SIZE,      /* the same; since 6.2 it may have a unit, as in "1kb" */
    SETTING_FILL,      /* list_fill */
    SETTING_DEPTH,     /* list-compress-depth, which stays 0 */
    SETTING_SWITCH,    /* yes or no: a member of EngineState */
    SETTING_MAXMEMORY, /* can only be read */
    SETTING_FIXED      /* the same; clients ask for these */
} SettingKind;

typedef struct {
    const char *name;
    const char *listpack_name; /* its other name where lists are listpacks, or NULL */
    SettingKind kind;
    size_t offset;     /* of that member */
    const char *fixed; /* the value of a SETTING_FIXED */
} Setting;

/* The version's settings one by one, in the order of CONFIG GET. Start with `*cursor` 0. */
const Setting *settings_next(const Traits *traits, size_t *cursor);
/* A setting's names in this version, by `which` 0 and 1; NULL where it has only one. */
const char *setting_name(const Traits *traits, const Setting *setting, int which);
const Setting *setting_named(const Traits *traits, Bytes name);

void setting_print(const Engine *engine, const Setting *setting, Buffer *out);

typedef enum { VERDICT_GOOD, VERDICT_INVALID, VERDICT_UNSUPPORTED } Verdict;

/* Reads a new value without storing it. If it is not good, adds the cause to `cause`. */
Verdict setting_read_value(const Engine *engine, const Setting *setting, Bytes text, int64_t *value,
                           Buffer *cause);
void setting_store(Engine *engine, const Setting *setting, int64_t value);
