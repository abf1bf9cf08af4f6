#include "lab/engine/settings.h"

#include "lab/engine/arguments.h"
#include "lab/engine/internal.h"
#include "structures/support/checked.h"

#include <inttypes.h>
#include <string.h>

#define LIMIT(member) offsetof(Limits, member), NULL

static const Setting SETTINGS[] = {
    {"hash-max-ziplist-entries", "hash-max-listpack-entries", SETTING_COUNT, LIMIT(hash_entries)},
    {"hash-max-ziplist-value", "hash-max-listpack-value", SETTING_SIZE, LIMIT(hash_value)},
    {"list-max-ziplist-entries", NULL, SETTING_COUNT, LIMIT(list_entries)},
    {"list-max-ziplist-value", NULL, SETTING_SIZE, LIMIT(list_value)},
    {"list-max-ziplist-size", "list-max-listpack-size", SETTING_FILL, LIMIT(list_fill)},
    {"list-compress-depth", NULL, SETTING_DEPTH, 0, "0"},
    {"set-max-intset-entries", NULL, SETTING_COUNT, LIMIT(intset_entries)},
    {"zset-max-ziplist-entries", "zset-max-listpack-entries", SETTING_COUNT, LIMIT(zset_entries)},
    {"zset-max-ziplist-value", "zset-max-listpack-value", SETTING_SIZE, LIMIT(zset_value)},
    {"rdbcompression", NULL, SETTING_SWITCH, offsetof(EngineState, rdb_compression), NULL},
    {"activerehashing", NULL, SETTING_SWITCH, offsetof(EngineState, active_rehashing), NULL},
    {"maxmemory", NULL, SETTING_MAXMEMORY, 0, NULL},
    {"maxmemory-policy", NULL, SETTING_FIXED, 0, "noeviction"},
    {"databases", NULL, SETTING_FIXED, 0, "16"},
    {"hz", NULL, SETTING_FIXED, 0, "10"},
    {"appendonly", NULL, SETTING_FIXED, 0, "no"},
    {"save", NULL, SETTING_FIXED, 0, ""},
};

static bool exists_in(const Traits *traits, const Setting *setting) {
    if (setting->kind == SETTING_FILL || setting->kind == SETTING_DEPTH)
        return traits->has_quicklist;
    return !traits->has_quicklist || strncmp(setting->name, "list-", 5) != 0;
}

/* Since 6.2 Redis keeps its settings sorted by kind, so the rows are gone through once for each. */
const Setting *settings_next(const Traits *traits, size_t *cursor) {
    static const SettingKind KINDS[] = {SETTING_SWITCH, SETTING_FILL,      SETTING_DEPTH,
                                        SETTING_FIXED,  SETTING_MAXMEMORY, SETTING_COUNT,
                                        SETTING_SIZE};
    bool is_sorted = traits->release >= REDIS_6_2;
    while (*cursor < COUNT_OF(SETTINGS) * (is_sorted ? COUNT_OF(KINDS) : 1)) {
        const Setting *setting = &SETTINGS[*cursor % COUNT_OF(SETTINGS)];
        SettingKind kind = KINDS[(*cursor)++ / COUNT_OF(SETTINGS)];
        if (exists_in(traits, setting) && (!is_sorted || setting->kind == kind))
            return setting;
    }
    return NULL;
}

const char *setting_name(const Traits *traits, const Setting *setting, int which) {
    if (traits->packing == PACKING_LISTPACK && setting->listpack_name != NULL)
        return which == 0 ? setting->listpack_name : setting->name;
    return which == 0 ? setting->name : NULL;
}

const Setting *setting_named(const Traits *traits, Bytes name) {
    size_t cursor = 0;
    for (const Setting *setting; (setting = settings_next(traits, &cursor)) != NULL;)
        if (bytes_is_word(name, setting->name) ||
            bytes_is_word(name, setting_name(traits, setting, 0)))
            return setting;
    return NULL;
}

void setting_print(const Engine *engine, const Setting *setting, Buffer *out) {
    int64_t value;
    if (setting->fixed != NULL) {
        buffer_add_text(out, setting->fixed);
    } else if (setting->kind == SETTING_SWITCH) {
        buffer_add_text(out, *((const bool *)&engine->state + setting->offset) ? "yes" : "no");
    } else if (setting->kind == SETTING_MAXMEMORY) {
        buffer_printf(out, "%" PRIu64, engine->options.max_memory);
    } else {
        memcpy(&value, (const char *)&engine->heap->host.limits + setting->offset, sizeof value);
        buffer_printf(out, "%" PRId64, value);
    }
}

void setting_store(Engine *engine, const Setting *setting, int64_t value) {
    if (setting->kind == SETTING_SWITCH)
        *((bool *)&engine->state + setting->offset) = value != 0;
    else if (setting->kind <= SETTING_FILL)
        memcpy((char *)&engine->heap->host.limits + setting->offset, &value, sizeof value);
}

/* ---- Reading a value ---- */

static bool parse_size(Bytes text, int64_t *value) {
    static const struct {
        const char *name;
        int64_t bytes;
    } UNITS[] = {{"", 1},        {"b", 1},        {"k", 1000},       {"kb", 1 << 10},
                 {"m", 1000000}, {"mb", 1 << 20}, {"g", 1000000000}, {"gb", 1 << 30}};
    size_t digits = 0;
    for (*value = 0; digits < text.length && text.data[digits] >= '0' && text.data[digits] <= '9';
         digits++) {
        int digit = text.data[digits] - '0';
        if (*value > (INT64_MAX - digit) / 10)
            return false;
        *value = *value * 10 + digit;
    }
    Bytes unit = {text.data + digits, text.length - digits};
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        if (bytes_is_word(unit, UNITS[i].name) && *value <= INT64_MAX / UNITS[i].bytes) {
            *value *= UNITS[i].bytes;
            return true;
        }
    }
    return false;
}

static Verdict judge(Verdict verdict, const char *why, Buffer *cause) {
    buffer_add_text(cause, why);
    return verdict;
}

static Verdict parse_number(const Traits *traits, SettingKind kind, Bytes text, int64_t *value,
                            Buffer *cause) {
    if (kind == SETTING_SIZE && traits->release >= REDIS_6_2)
        return parse_size(text, value)
                   ? VERDICT_GOOD
                   : judge(VERDICT_INVALID, "argument must be a memory value", cause);
    if (!parse_int(traits, text, value))
        return judge(VERDICT_INVALID, "argument couldn't be parsed into an integer", cause);
    int64_t least = kind == SETTING_FILL ? INT32_MIN : 0;
    int64_t most = kind >= SETTING_FILL ? INT32_MAX : INT64_MAX;
    if (*value < least || *value > most) {
        buffer_printf(cause, "argument must be between %" PRId64 " and %" PRId64 " inclusive",
                      least, most);
        return VERDICT_INVALID;
    }
    if (kind == SETTING_DEPTH && *value != 0)
        return judge(VERDICT_UNSUPPORTED, "ziplab leaves out list compression, so it must be 0",
                     cause);
    return VERDICT_GOOD;
}

Verdict setting_read_value(const Engine *engine, const Setting *setting, Bytes text, int64_t *value,
                           Buffer *cause) {
    *value = 0;
    switch (setting->kind) {
    case SETTING_SWITCH:
        *value = bytes_is_word(text, "yes");
        if (*value || bytes_is_word(text, "no"))
            return VERDICT_GOOD;
        return judge(VERDICT_INVALID, "argument must be 'yes' or 'no'", cause);
    case SETTING_MAXMEMORY:
        return judge(VERDICT_UNSUPPORTED, "start ziplab with --max-memory instead", cause);
    case SETTING_FIXED:
        if (bytes_is_word(text, setting->fixed))
            return VERDICT_GOOD;
        return judge(VERDICT_UNSUPPORTED, "it is fixed in ziplab", cause);
    default:
        return parse_number(engine->heap->host.traits, setting->kind, text, value, cause);
    }
}
