#include "scenes/memory/census.h"

#include "scenes/model/dicts.h"
#include "structures/support/checked.h"
#include "structures/support/glob.h"

#include <stdlib.h>
#include <string.h>

enum {
    EXACT_BYTES = 2 << 20, /* a heap up to this size is always read whole */
    FEWEST_KEYS = 128,     /* in the sample of a database */
    SAMPLED_ELEMENTS = 256,
    MOST_GROUPS = 1024,
    INDEX_SLOTS = 4 * MOST_GROUPS
};

/* A census under way. */
typedef struct {
    Census *census;
    const CensusOrder *order;
    Inquiry inquiry;
    uint64_t left;      /* keys still to look at in this database */
    double weight;      /* how many keys each of them stands for */
    Split key_share;    /* of the keyspace's buckets, for each key */
    Split expiry_share; /* of the expiry table's, for each key that has a time */
    Buffer name;
    Group *groups, rest;
    size_t group_count;
    uint16_t index[INDEX_SLOTS]; /* open addressing: 1 + a place in `groups` */
} Count;

static Name name_of(Bytes bytes) {
    Name name = {.length = bytes.length < NAME_BYTES ? bytes.length : NAME_BYTES};
    if (name.length > 0)
        memcpy(name.bytes, bytes.data, name.length);
    return name;
}

/* ---- Groups ---- */

static void merge_group(Group *into, const Group *group) {
    if (into->keys == 0 ||
        bytes_compare(name_bytes(&group->example), name_bytes(&into->example)) < 0)
        into->example = group->example;
    if (into->keys == 0) {
        into->type = group->type;
        into->encoding = group->encoding;
    }
    into->is_mixed |=
        group->is_mixed || into->type != group->type || into->encoding != group->encoding;
    into->keys += group->keys;
    into->records += group->records;
    for (Use use = 0; use < USE_COUNT; use++)
        split_add(&into->uses[use], group->uses[use], 1);
    split_add(&into->total, group->total, 1);
}

static Group *guessed_group(Count *count, Bytes key, const Bill *bill) {
    Name pattern = pattern_of(key);
    size_t slot = murmur_hash_2(bill->encoding, name_bytes(&pattern)) % INDEX_SLOTS;
    for (; count->index[slot] != 0; slot = (slot + 1) % INDEX_SLOTS) {
        Group *group = &count->groups[count->index[slot] - 1];
        if (group->type == bill->type && group->encoding == bill->encoding &&
            bytes_equal(name_bytes(&group->pattern), name_bytes(&pattern)))
            return group;
    }
    if (count->group_count == MOST_GROUPS)
        return &count->rest;
    count->groups[count->group_count].pattern = pattern;
    count->index[slot] = (uint16_t)(++count->group_count);
    return &count->groups[count->group_count - 1];
}

/* A key counts for every chosen pattern that it matches. */
static void group_key(Count *count, Bytes key, const Bill *bill) {
    Group one = {.example = name_of(key),
                 .type = bill->type,
                 .encoding = bill->encoding,
                 .keys = count->weight,
                 .records = (double)bill->records * count->weight};
    for (Use use = 0; use < USE_COUNT; use++)
        split_add(&one.uses[use], bill->uses[use], count->weight);
    split_add(&one.total, bill->total, count->weight);

    const CensusOrder *order = count->order;
    bool matched = false;
    for (size_t i = 0; i < order->pattern_count; i++)
        if (glob_matches(order->patterns[i], key, false)) {
            merge_group(&count->groups[i], &one);
            matched = true;
        }
    if (!matched)
        merge_group(order->pattern_count > 0 ? &count->rest : guessed_group(count, key, bill),
                    &one);
}

static int costlier_first(const void *left, const void *right) {
    const Group *a = left;
    const Group *b = right;
    if (whole(split_total(a->total)) != whole(split_total(b->total)))
        return split_total(a->total) > split_total(b->total) ? -1 : 1;
    return bytes_compare(name_bytes(&a->example), name_bytes(&b->example));
}

static void keep_groups(Count *count) {
    Census *census = count->census;
    if (count->order->pattern_count == 0)
        qsort(count->groups, count->group_count, sizeof(Group), costlier_first);
    for (size_t i = 0; i < count->group_count; i++) {
        if (i < GROUPS_KEPT - 1)
            census->groups[census->group_count++] = count->groups[i];
        else
            merge_group(&count->rest, &count->groups[i]);
    }
    if (count->rest.keys > 0)
        census->groups[census->group_count++] = count->rest;
}

/* ---- Keys ---- */

static bool outranks(double bytes, Bytes name, const KeyLine *line) {
    double other = split_total(line->total);
    return bytes != other ? bytes > other : bytes_compare(name, name_bytes(&line->name)) < 0;
}

static void rank(Ranking *ranking, const Count *count, Bytes name, Ref object, const Bill *bill) {
    size_t place = ranking->count;
    while (place > 0 && outranks(split_total(bill->total), name, &ranking->lines[place - 1]))
        place--;
    if (place == KEYS_KEPT)
        return;
    if (ranking->count < KEYS_KEPT)
        ranking->count++;
    memmove(&ranking->lines[place + 1], &ranking->lines[place],
            (ranking->count - place - 1) * sizeof(KeyLine));
    ranking->lines[place] = (KeyLine){name_of(name),  count->inquiry.db, object,      bill->type,
                                      bill->encoding, bill->total,       bill->excess};
}

static void add_share(Bill *bill, Split share) {
    split_add(&bill->uses[USE_KEY_BUCKETS], share, 1);
    split_add(&bill->total, share, 1);
}

static bool count_key(void *user, KeyEntry key) {
    Count *count = user;
    Census *census = count->census;
    buffer_cut(&count->name, 0);
    moment_string(count->inquiry.moment, count->inquiry.host->traits, key.key, SIZE_MAX,
                  &count->name);
    Bytes name = buffer_bytes(&count->name);
    Bill bill;
    bill_key(&count->inquiry, key, name, &bill, NULL);

    census->surveyed++;
    census->estimated |= bill.estimated;
    rank(&census->largest, count, name, key.object, &bill);
    if (bill.excess.kind != EXCESS_NONE) {
        rank(&census->near_limit, count, name, key.object, &bill);
        census->near_keys += count->weight;
        census->near_bytes += split_total(bill.total) * count->weight;
        census->near_compact += (double)bill.excess.compact * count->weight;
    }
    add_share(&bill, count->key_share);
    if (bill.uses[USE_EXPIRY].metadata > 0)
        add_share(&bill, count->expiry_share);
    split_add(&census->total, bill.total, count->weight);
    group_key(count, name, &bill);
    return --count->left > 0;
}

/* ---- Databases ---- */

/* A dict's buckets, divided among its entries. */
static Split bucket_share(Moment moment, Ref dict) {
    DictHeader header = moment_dict(moment, dict);
    uint64_t entries = header.ht[0].used + header.ht[1].used;
    Split share = {0};
    for (int which = 0; which < 2 && entries > 0; which++) {
        BlockInfo info = moment_block(moment, header.ht[which].buckets);
        split_add(&share, (Split){0, info.size, (double)(info.allocated - info.size)},
                  1 / (double)entries);
    }
    return share;
}

/* Bucket order follows the hash, so the first keys in it are a fair sample. */
static void count_database(Count *count, uint8_t db, double fraction) {
    Moment moment = count->inquiry.moment;
    uint64_t keys = keys_count(moment, db);
    if (keys == 0)
        return;
    uint64_t sample = whole((double)keys * fraction);
    sample = sample < FEWEST_KEYS ? FEWEST_KEYS : sample;
    count->left = sample < keys ? sample : keys;
    count->weight = (double)keys / (double)count->left;
    count->inquiry.db = db;
    count->key_share = bucket_share(moment, moment_database(moment, db).keys);
    count->expiry_share = bucket_share(moment, moment_database(moment, db).expires);
    count->census->keys += keys;
    keys_each(moment, db, 0, count_key, count);
}

static void scale_split(Split *split, double factor) {
    *split = (Split){split->payload * factor, split->metadata * factor, split->slack * factor};
}

/* Makes the parts add up to `used`. A sample is scaled to it. In an exact census, what no key owns
 * (the buckets of an empty table, a value in the making) is metadata. */
static void settle(Census *census) {
    double counted = split_total(census->total);
    if (census->estimated && counted > 0) {
        double factor = (double)census->used / counted;
        scale_split(&census->total, factor);
        for (size_t i = 0; i < census->group_count; i++) {
            Group *group = &census->groups[i];
            scale_split(&group->total, factor);
            for (Use use = 0; use < USE_COUNT; use++)
                scale_split(&group->uses[use], factor);
        }
    }
    Split *total = &census->total;
    total->payload = (double)whole(total->payload);
    total->slack = (double)whole(total->slack);
    total->metadata = (double)census->used - total->payload - total->slack;
}

void census_take(Moment moment, const Host *host, const CensusOrder *order, Census *census) {
    *census = (Census){.used = moment_used(moment)};
    bool exact = order->exact || census->used <= EXACT_BYTES;
    Count count = {.census = census,
                   .order = order,
                   .inquiry = {moment, host, 0, exact ? UINT64_MAX : SAMPLED_ELEMENTS},
                   .groups = checked_calloc(MOST_GROUPS, sizeof(Group)),
                   .group_count = order->pattern_count,
                   .rest.is_rest = true};
    for (size_t i = 0; i < order->pattern_count; i++)
        count.groups[i].pattern = name_of(order->patterns[i]);
    for (int db = 0; db < DATABASE_COUNT; db++)
        count_database(&count, (uint8_t)db, exact ? 1 : EXACT_BYTES / 2.0 / (double)census->used);
    census->estimated |= census->surveyed < census->keys;
    keep_groups(&count);
    settle(census);
    buffer_free(&count.name);
    free(count.groups);
}
