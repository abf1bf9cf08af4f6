/* Growing and shrinking a dict: when a second table appears, and how the entries move into it. */
#include "structures/dict/internal.h"

enum {
    EMPTY_VISITS = 10, /* the empty buckets that one rehash step may pass */
    FORCED_RATIO = 5,  /* how far out of shape a table must be to be resized during a save */
    MIN_FILL_PERCENT = 10
};

/* ---- Starting ---- */

static uint64_t buckets_for(uint64_t count) {
    uint64_t size = DICT_MIN_BUCKETS;
    while (size < count)
        size *= 2;
    return size;
}

/* What a caption calls a dict. */
static const char *name_of(DictRole role) {
    return role == DICT_KEYSPACE  ? "dict.name.keyspace"
           : role == DICT_EXPIRES ? "dict.name.expires"
                                  : "dict.name.value";
}

/* Allocates the table that holds `count`, and tells it as the step `name`. */
static bool start_resize(Heap *heap, Ref dict, uint64_t count, const char *name) {
    DictHeader header = dict_header(heap, dict);
    DictTable old = header.ht[0];
    uint64_t size = buckets_for(count);
    if (header.rehashidx >= 0 || count < old.used || size == old.size)
        return false;

    DictTable table = {heap_alloc(heap, BLOCK_BUCKETS, size * sizeof(Ref)), size, 0};
    int which = old.buckets == REF_NULL ? 0 : 1;
    dict_write_table(heap, dict, which, table);
    if (which == 1)
        dict_write_rehashidx(heap, dict, 0);
    HEAP_STEP(heap, name, dict, ARG_INT("used", old.used), ARG_INT("old", old.size),
              ARG_INT("size", size), ARG_INT("bytes", size * sizeof(Ref)), ARG_INT("count", count),
              ARG_INT("new_table", which), ARG_TERM("dict", name_of(header.role)));
    return true;
}

bool dict_expand(Heap *heap, Ref dict, uint64_t count) {
    return start_resize(heap, dict, count, "dict.presize");
}

DictHeader dict_make_room(Heap *heap, Ref dict, DictHeader header) {
    DictTable table = header.ht[0];
    if (header.rehashidx >= 0 || table.used < table.size)
        return header;
    uint64_t count = heap->host.traits->dict_grows_by_one ? table.used + 1 : table.used * 2;
    if (table.size == 0)
        start_resize(heap, dict, DICT_MIN_BUCKETS, "dict.first_table");
    else if (!heap->host.saving)
        start_resize(heap, dict, count, "dict.grow");
    else if (table.used / table.size > FORCED_RATIO) /* whole numbers, so from 6 on */
        start_resize(heap, dict, count, "dict.grow_forced");
    else
        HEAP_STEP(heap, "dict.grow_held", dict, ARG_INT("used", table.used),
                  ARG_INT("size", table.size), ARG_INT("limit", table.size * (FORCED_RATIO + 1)));
    return dict_header(heap, dict);
}

bool dict_is_sparse(const Heap *heap, Ref dict) {
    DictHeader header = dict_header(heap, dict);
    DictTable table = header.ht[0];
    return header.rehashidx < 0 && table.size > DICT_MIN_BUCKETS &&
           table.used * 100 / table.size < MIN_FILL_PERCENT &&
           (table.used > 0 || heap->host.traits->dict_shrinks_when_empty);
}

bool dict_shrink_if_needed(Heap *heap, Ref dict) {
    if (!dict_is_sparse(heap, dict))
        return false;
    DictTable table = dict_header(heap, dict).ht[0];
    if (!heap->host.saving)
        return start_resize(heap, dict, table.used, "dict.shrink");
    HEAP_STEP(heap, "dict.shrink_held", dict, ARG_INT("used", table.used),
              ARG_INT("size", table.size));
    return false;
}

/* ---- Moving ---- */

/* The start of a migration's caption: what the new mask makes of the hash. */
static const char *cause_of_move(const DictHeader *header, uint64_t hash) {
    uint64_t old = header->ht[0].size;
    uint64_t size = header->ht[1].size;
    if (size < old)
        return "dict.cause.fewer_bits";
    if (size > old * 2)
        return "dict.cause.more_bits";
    return hash & old ? "dict.cause.bit_set" : "dict.cause.bit_clear";
}

/* Moves the first entry of the bucket at rehashidx to the head of its chain in ht[1], and returns
 * the entry that followed it. Only pointers change. `header` is kept up to date. */
static Ref migrate(Heap *heap, Ref dict, DictHeader *header, Ref entry, bool in_batch) {
    char digits[INT64_DIGITS];
    Bytes key = dict_key_bytes(heap, entry, digits);
    uint64_t hash = dict_hash(&heap->host, key);
    uint64_t from = (uint64_t)header->rehashidx;
    uint64_t to = hash & (header->ht[1].size - 1);
    Ref next = dict_entry(heap, entry).next;

    dict_write_bucket(heap, header->ht[0], from, next);
    dict_write_next(heap, entry, dict_bucket(heap, header->ht[1], to));
    dict_write_bucket(heap, header->ht[1], to, entry);
    dict_write_used(heap, dict, 0, --header->ht[0].used);
    dict_write_used(heap, dict, 1, ++header->ht[1].used);
    if (next == REF_NULL)
        dict_write_rehashidx(heap, dict, ++header->rehashidx);

    HEAP_COUNTED_STEP(heap, COUNTER_ENTRIES_MIGRATED, "dict.migrate", dict, ARG_DATA("key", key),
                      ARG_INT("hash", hash), ARG_INT("from", from), ARG_INT("table", 1),
                      ARG_INT("bucket", to), ARG_INT("entry", entry),
                      ARG_TERM("cause", cause_of_move(header, hash)),
                      ARG_TERM("pace", in_batch           ? "dict.pace.batch"
                                       : next != REF_NULL ? "dict.pace.chain"
                                                          : "dict.pace.step"));
    return next;
}

/* Advances rehashidx over at most `limit` empty buckets, and returns how many it passed. */
static uint64_t skip_empty(Heap *heap, Ref dict, DictHeader *header, uint64_t limit) {
    uint64_t from = (uint64_t)header->rehashidx;
    uint64_t count = 0;
    while (count < limit && dict_bucket(heap, header->ht[0], from + count) == REF_NULL)
        count++;
    if (count > 0) {
        header->rehashidx += (int64_t)count;
        dict_write_rehashidx(heap, dict, header->rehashidx);
    }
    return count;
}

static void finish(Heap *heap, Ref dict, const DictHeader *header) {
    heap_free(heap, header->ht[0].buckets);
    dict_write_table(heap, dict, 0, header->ht[1]);
    dict_write_table(heap, dict, 1, (DictTable){0});
    dict_write_rehashidx(heap, dict, -1);
    /* Migrations are shown even when hushed, and so is their end. */
    if (heap->narrating)
        heap_step(heap, "dict.rehash_done", dict,
                  ARGS(ARG_INT("old", header->ht[0].size), ARG_INT("size", header->ht[1].size),
                       ARG_INT("used", header->ht[1].used),
                       ARG_INT("bytes", header->ht[0].size * sizeof(Ref))));
}

/* Each page that a rehash writes during a save must be copied, since the saving process shares it.
 */
static bool waits_for_save(const Heap *heap, const DictHeader *header) {
    uint64_t old = header->ht[0].size;
    uint64_t size = header->ht[1].size;
    uint64_t ratio = size > old ? size / old : old / size;
    return heap->host.saving && heap->host.traits->rehash_waits_for_save && ratio < FORCED_RATIO;
}

bool dict_rehash(Heap *heap, Ref dict, uint32_t buckets) {
    DictHeader header = dict_header(heap, dict);
    if (header.rehashidx < 0)
        return false;
    if (waits_for_save(heap, &header)) {
        HEAP_STEP(heap, "dict.rehash_held", dict, ARG_INT("index", header.rehashidx));
        return false;
    }
    bool in_batch = buckets > 1;
    uint64_t visits_left = (uint64_t)buckets * EMPTY_VISITS;
    for (; buckets > 0 && header.ht[0].used > 0; buckets--) {
        uint64_t skipped = skip_empty(heap, dict, &header, visits_left);
        visits_left -= skipped;
        if (visits_left == 0 || (skipped > 0 && !in_batch))
            HEAP_STEP(heap, visits_left == 0 ? "dict.give_up" : "dict.skip", dict,
                      ARG_INT("skipped", skipped), ARG_INT("index", header.rehashidx));
        if (visits_left == 0)
            return true;
        Ref entry = dict_bucket(heap, header.ht[0], (uint64_t)header.rehashidx);
        while (entry != REF_NULL)
            entry = migrate(heap, dict, &header, entry, in_batch);
    }
    if (header.ht[0].used > 0)
        return true;
    finish(heap, dict, &header);
    return false;
}

DictHeader dict_rehash_step(Heap *heap, Ref dict) {
    DictHeader header = dict_header(heap, dict);
    if (header.rehashidx < 0 || header.paused > 0)
        return header;
    dict_rehash(heap, dict, 1);
    return dict_header(heap, dict);
}
