#include "scenes/model/dicts.h"

#include "scenes/model/keys.h"

enum { BUCKETS_AT_ONCE = 64 };

DictHeader moment_dict(Moment moment, Ref dict) {
    BlockInfo info = moment_block(moment, dict);
    if (info.kind != BLOCK_DICT)
        return (DictHeader){.rehashidx = -1};
    uint8_t bytes[DICT_SIZE];
    size_t size = info.size == DICT_COMPACT_SIZE ? DICT_COMPACT_SIZE : DICT_SIZE;
    moment_read(moment, dict, 0, bytes, size);
    return dict_decode((Bytes){bytes, size});
}

DictEntry moment_entry(Moment moment, Ref entry) {
    DictEntry fields;
    moment_read(moment, entry, 0, &fields, sizeof fields);
    return fields;
}

Ref moment_bucket(Moment moment, DictTable table, uint64_t index) {
    return moment_ref(moment, table.buckets, index * sizeof(Ref));
}

static Ref find_in_chain(Moment moment, const Traits *traits, Ref entry, Bytes key) {
    Buffer text = {0};
    while (entry != REF_NULL) {
        DictEntry fields = moment_entry(moment, entry);
        buffer_cut(&text, 0);
        if (moment_string(moment, traits, fields.key, key.length, &text) == key.length &&
            bytes_equal(buffer_bytes(&text), key))
            break;
        entry = fields.next;
    }
    buffer_free(&text);
    return entry;
}

DictSpot moment_dict_find(Moment moment, const Host *host, const DictHeader *header, Bytes key) {
    DictSpot spot = {.hash = dict_hash(host, key)};
    for (int which = 0; which < 2 && spot.entry == REF_NULL; which++) {
        DictTable table = header->ht[which];
        if (table.size == 0)
            break;
        spot.table = which;
        spot.bucket = spot.hash & (table.size - 1);
        spot.entry =
            find_in_chain(moment, host->traits, moment_bucket(moment, table, spot.bucket), key);
    }
    return spot;
}

static bool each_in_table(Moment moment, DictTable table, uint64_t first,
                          bool (*visit)(void *user, Ref entry, DictEntry fields), void *user) {
    for (uint64_t at = first; at < table.size && table.used > 0; at += BUCKETS_AT_ONCE) {
        Ref heads[BUCKETS_AT_ONCE];
        size_t count = table.size - at < BUCKETS_AT_ONCE ? table.size - at : BUCKETS_AT_ONCE;
        moment_read(moment, table.buckets, at * sizeof(Ref), heads, count * sizeof(Ref));
        for (size_t i = 0; i < count; i++)
            for (Ref entry = heads[i]; entry != REF_NULL;) {
                DictEntry fields = moment_entry(moment, entry);
                if (!visit(user, entry, fields))
                    return false;
                entry = fields.next;
            }
    }
    return true;
}

void moment_dict_each(Moment moment, const DictHeader *header, uint64_t first,
                      bool (*visit)(void *user, Ref entry, DictEntry fields), void *user) {
    uint64_t size = header->ht[0].size;
    uint64_t moved = header->rehashidx > 0 ? (uint64_t)header->rehashidx : 0;
    if (each_in_table(moment, header->ht[0], first > moved ? first : moved, visit, user))
        each_in_table(moment, header->ht[1], first > size ? first - size : 0, visit, user);
}
