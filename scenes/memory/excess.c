/* Finds the values that only just miss the compact encoding, and sizes the ziplist, listpack or
 * intset that they would be. */
#include "scenes/memory/bill.h"
#include "scenes/model/dicts.h"
#include "structures/format/intset.h"
#include "structures/format/list.h"
#include "structures/format/listpack.h"
#include "structures/format/skiplist.h"
#include "structures/format/ziplist.h"
#include "structures/heap/size_class.h"

/* Up to this many times a limit counts as just past it. */
enum { NEAR = 2 };

/* A compact value being measured, element by element. */
typedef struct {
    Moment moment;
    const Traits *traits;
    ObjectType type;
    uint64_t length_limit;
    Buffer text;
    uint64_t bytes, last_entry; /* of a ziplist or listpack, without its header and end */
    uint32_t width;             /* of an intset's elements */
    uint64_t longest;
    bool hopeless;
} Trial;

static void try_text(Trial *trial) {
    PackedValue value = packed_value_of(buffer_bytes(&trial->text));
    if (trial->type == TYPE_SET) {
        trial->hopeless |= !value.is_integer;
        if (value.is_integer && intset_width_for(value.integer) > trial->width)
            trial->width = intset_width_for(value.integer);
        return;
    }
    if (trial->traits->packing == PACKING_LISTPACK) {
        PackedBody body = listpack_encode(value);
        trial->last_entry = packed_body_size(&body) + backlen_size_for(packed_body_size(&body));
    } else {
        PackedBody body = ziplist_encode(value);
        trial->last_entry = prevlen_size_for(trial->last_entry) + packed_body_size(&body);
    }
    trial->bytes += trial->last_entry;
}

static void try_string(Trial *trial, Ref string) {
    buffer_cut(&trial->text, 0);
    uint64_t length = moment_string(trial->moment, trial->traits, string, 0, &trial->text);
    if (length > trial->longest)
        trial->longest = length;
    trial->hopeless |= length / NEAR > trial->length_limit ||
                       (length / NEAR == trial->length_limit && length % NEAR != 0);
    if (trial->hopeless)
        return;
    moment_string(trial->moment, trial->traits, string, length, &trial->text);
    try_text(trial);
}

static bool try_entry(void *user, Ref entry, DictEntry fields) {
    (void)entry;
    Trial *trial = user;
    try_string(trial, fields.key);
    if (trial->type == TYPE_HASH)
        try_string(trial, fields.value);
    if (trial->type == TYPE_ZSET) {
        double score = 0;
        moment_read(trial->moment, fields.value, 0, &score, sizeof score);
        buffer_cut(&trial->text, 0);
        buffer_printf(&trial->text, "%.17g", score);
        try_text(trial);
    }
    return !trial->hopeless;
}

static void try_elements(Trial *trial, Ref structure) {
    if (trial->type == TYPE_LIST) {
        Ref at = moment_ref(trial->moment, structure, offsetof(Ends, head));
        for (; at != REF_NULL && !trial->hopeless;
             at = moment_ref(trial->moment, at, offsetof(Links, next)))
            try_string(trial, moment_ref(trial->moment, at, offsetof(ListNode, value)));
        return;
    }
    if (trial->type == TYPE_ZSET)
        structure = moment_ref(trial->moment, structure, offsetof(Zset, dict));
    DictHeader header = moment_dict(trial->moment, structure);
    moment_dict_each(trial->moment, &header, 0, try_entry, trial);
}

static uint64_t compact_size(const Trial *trial, uint64_t records) {
    if (trial->type == TYPE_SET)
        return intset_offset(trial->width, records);
    bool listpack = trial->traits->packing == PACKING_LISTPACK;
    return (listpack ? (uint64_t)LISTPACK_HEADER_SIZE : ZIPLIST_HEADER_SIZE) + trial->bytes + 1;
}

typedef struct {
    uint64_t entries, length;
} Bounds;

static Bounds bounds_of(const Limits *limits, ObjectType type) {
    switch (type) {
    case TYPE_HASH:
        return (Bounds){limits->hash_entries, limits->hash_value};
    case TYPE_ZSET:
        return (Bounds){limits->zset_entries, limits->zset_value};
    case TYPE_LIST:
        return (Bounds){limits->list_entries, limits->list_value};
    default:
        return (Bounds){limits->intset_entries, INT64_DIGITS};
    }
}

Excess excess_of(Moment moment, const Host *host, Ref object, const Bill *bill) {
    if (bill->encoding != ENCODING_HASHTABLE && bill->encoding != ENCODING_SKIPLIST &&
        bill->encoding != ENCODING_LINKEDLIST)
        return (Excess){0};
    Bounds bounds = bounds_of(&host->limits, bill->type);
    if (bill->records == 0 || (bill->records + NEAR - 1) / NEAR > bounds.entries)
        return (Excess){0};
    Trial trial = {.moment = moment,
                   .traits = host->traits,
                   .type = bill->type,
                   .length_limit = bounds.length};
    try_elements(&trial, moment_object(moment, object).ptr);
    buffer_free(&trial.text);
    if (trial.hopeless)
        return (Excess){0};

    Excess excess = {.kind = EXCESS_PAST};
    if (bill->records > bounds.entries)
        excess = (Excess){.kind = EXCESS_ENTRIES, .actual = bill->records, .limit = bounds.entries};
    else if (trial.longest > bounds.length)
        excess = (Excess){.kind = EXCESS_LENGTH, .actual = trial.longest, .limit = bounds.length};
    excess.encoding = bill->type == TYPE_SET ? ENCODING_INTSET : packed_encoding(host->traits);
    excess.compact = size_class(host, compact_size(&trial, bill->records));
    for (Use use = USE_KEY_ENTRY; use <= USE_OBJECT; use++)
        excess.compact += whole(split_total(bill->uses[use]));
    return excess;
}
