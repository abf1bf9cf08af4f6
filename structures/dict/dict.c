/* Making a dict, and finding, adding and deleting its entries. */
#include "structures/dict/internal.h"
#include "structures/object/object.h"

/* ---- Making and freeing ---- */

static void write_no_tables(Heap *heap, Ref dict) {
    dict_write_table(heap, dict, 0, (DictTable){0});
    dict_write_table(heap, dict, 1, (DictTable){0});
    dict_write_rehashidx(heap, dict, -1);
}

Ref dict_new(Heap *heap, DictRole role) {
    size_t size = layout_in(heap)->bytes;
    bool of_database = role == DICT_KEYSPACE || role == DICT_EXPIRES;
    Ref dict = of_database ? heap_alloc_fixture(heap, BLOCK_DICT, size)
                           : heap_alloc(heap, BLOCK_DICT, size);
    heap_write_int(heap, dict, 0, label(FIELD_DICT_TYPE), 8, role);
    write_no_tables(heap, dict);
    return dict;
}

static void free_entry(Heap *heap, DictRole role, Ref entry) {
    DictEntry fields = dict_entry(heap, entry);
    bool borrows_key =
        role == DICT_EXPIRES || (role == DICT_ZSET && !heap->host.traits->members_are_objects);
    if (!borrows_key)
        string_release(heap, fields.key);
    if (role == DICT_HASH && fields.value != REF_NULL)
        string_release(heap, fields.value);
    heap_free(heap, entry);
}

void dict_free_unlinked(Heap *heap, Ref dict, Ref entry) {
    free_entry(heap, dict_header(heap, dict).role, entry);
}

void dict_empty(Heap *heap, Ref dict, void (*release)(Heap *heap, Ref value)) {
    DictHeader header = dict_header(heap, dict);
    DictIterator iterator = dict_iterate(dict);
    for (Ref entry; (entry = dict_next(heap, &iterator)) != REF_NULL;) {
        if (release != NULL)
            release(heap, dict_entry(heap, entry).value);
        free_entry(heap, header.role, entry);
    }
    for (int which = 0; which < 2; which++)
        if (header.ht[which].buckets != REF_NULL)
            heap_free(heap, header.ht[which].buckets);
    write_no_tables(heap, dict);
}

void dict_free(Heap *heap, Ref dict) {
    dict_empty(heap, dict, NULL);
    heap_free(heap, dict);
}

/* ---- Finding ---- */

/* Where a search ended. */
typedef struct {
    Ref entry;    /* REF_NULL if the key is absent */
    Ref previous; /* in the same chain; REF_NULL if `entry` is its head */
    int table;
    uint64_t bucket;
} Spot;

/* During a rehash a key may be in either table, so both are searched, the old one first. */
static Spot search(const Heap *heap, const DictHeader *header, Bytes key, uint64_t hash) {
    Spot spot = {0};
    for (int which = 0; which < 2 && header->ht[which].size != 0; which++) {
        spot = (Spot){.table = which, .bucket = hash & (header->ht[which].size - 1)};
        spot.entry = dict_bucket(heap, header->ht[which], spot.bucket);
        while (spot.entry != REF_NULL) {
            char digits[INT64_DIGITS];
            if (bytes_equal(dict_key_bytes(heap, spot.entry, digits), key))
                return spot;
            spot.previous = spot.entry;
            spot.entry = dict_entry(heap, spot.entry).next;
        }
    }
    return spot;
}

/* One step of a search, which stands at `at` and has compared `compared` keys. */
static void tell(Heap *heap, const char *name, Ref dict, Bytes key, Spot at, uint64_t compared) {
    char digits[INT64_DIGITS];
    DictTable table = dict_header(heap, dict).ht[at.table];
    Bytes other = at.entry == REF_NULL ? key : dict_key_bytes(heap, at.entry, digits);
    if (at.entry == REF_NULL)
        heap_look(heap, table.buckets, at.bucket * sizeof(Ref), sizeof(Ref));
    else
        heap_look(heap, at.entry, offsetof(DictEntry, key), sizeof(Ref));
    HEAP_STEP(heap, name, dict, ARG_DATA("key", key), ARG_DATA("other", other),
              ARG_INT("hash", dict_hash(&heap->host, key)), ARG_INT("size", table.size),
              ARG_INT("mask", table.size - 1), ARG_INT("table", at.table),
              ARG_INT("bucket", at.bucket), ARG_INT("entry", at.entry),
              ARG_INT("compared", compared));
}

/* Retraces a search that ended at `end`, step by step. */
static void tell_search(Heap *heap, Ref dict, Bytes key, uint64_t hash, Spot end) {
    DictHeader header = dict_header(heap, dict);
    uint64_t compared = 0;
    for (int which = 0; which <= end.table; which++) {
        Spot at = {.table = which, .bucket = hash & (header.ht[which].size - 1)};
        tell(heap, which == 0 ? "dict.hash" : "dict.second_table", dict, key, at, compared);
        at.entry = dict_bucket(heap, header.ht[which], at.bucket);
        for (; at.entry != REF_NULL && at.entry != end.entry;
             at.entry = dict_entry(heap, at.entry).next)
            tell(heap, "dict.walk", dict, key, at, ++compared);
    }
    if (end.entry != REF_NULL)
        tell(heap, "dict.found", dict, key, end, compared + 1);
    else
        tell(heap, end.previous == REF_NULL ? "dict.miss_empty" : "dict.miss", dict, key, end,
             compared);
}

Ref dict_peek(const Heap *heap, Ref dict, Bytes key) {
    DictHeader header = dict_header(heap, dict);
    return search(heap, &header, key, dict_hash(&heap->host, key)).entry;
}

/* The rehash step and the search with which a find or a delete begins. */
static Spot look_up(Heap *heap, Ref dict, Bytes key) {
    DictHeader header = dict_header(heap, dict);
    bool is_empty = header.ht[0].used + header.ht[1].used == 0;
    if (header.ht[0].size == 0 || (is_empty && heap->host.traits->dict_skips_when_empty))
        return (Spot){0};
    if (header.rehashidx >= 0)
        header = dict_rehash_step(heap, dict);
    uint64_t hash = dict_hash(&heap->host, key);
    Spot spot = search(heap, &header, key, hash);
    if (heap_wants_steps(heap))
        tell_search(heap, dict, key, hash, spot);
    return spot;
}

Ref dict_find(Heap *heap, Ref dict, Bytes key) {
    return look_up(heap, dict, key).entry;
}

/* ---- Adding ---- */

DictPlace dict_place(Heap *heap, Ref dict, Bytes key) {
    DictHeader header = dict_make_room(heap, dict, dict_rehash_step(heap, dict));
    uint64_t hash = dict_hash(&heap->host, key);
    Spot spot = search(heap, &header, key, hash);
    if (spot.entry != REF_NULL && heap_wants_steps(heap))
        tell_search(heap, dict, key, hash, spot);
    return (DictPlace){spot.entry, hash};
}

static void write_value(Heap *heap, DictRole role, Ref entry, uint64_t value) {
    Field field = role == DICT_EXPIRES ? FIELD_ENTRY_INT : FIELD_ENTRY_VALUE;
    heap_write_int(heap, entry, offsetof(DictEntry, value), label(field), 8, value);
}

Ref dict_insert(Heap *heap, Ref dict, DictPlace place, Ref key, uint64_t value) {
    DictHeader header = dict_header(heap, dict);
    /* New entries go to the new table, so that the old one only ever empties. */
    int which = header.rehashidx >= 0 ? 1 : 0;
    DictTable table = header.ht[which];
    uint64_t bucket = place.hash & (table.size - 1);
    Ref head = dict_bucket(heap, table, bucket);

    Ref entry = heap_alloc(heap, BLOCK_DICT_ENTRY, sizeof(DictEntry));
    heap_write_ref(heap, entry, offsetof(DictEntry, key), label(FIELD_ENTRY_KEY), key);
    write_value(heap, header.role, entry, value);
    dict_write_next(heap, entry, head);
    dict_write_bucket(heap, table, bucket, entry);
    dict_write_used(heap, dict, which, table.used + 1);

    char digits[INT64_DIGITS];
    HEAP_STEP(heap,
              which == 1         ? "dict.insert_rehashing"
              : head != REF_NULL ? "dict.insert_collision"
                                 : "dict.insert",
              dict, ARG_DATA("key", dict_key_bytes(heap, entry, digits)),
              ARG_INT("hash", place.hash), ARG_INT("table", which), ARG_INT("bucket", bucket),
              ARG_INT("entry", entry), ARG_INT("used", table.used + 1),
              ARG_INT("size", table.size));
    return entry;
}

Ref dict_add(Heap *heap, Ref dict, Ref key, uint64_t value) {
    char digits[INT64_DIGITS];
    DictPlace place = dict_place(heap, dict, string_bytes(heap, key, digits));
    return place.found != REF_NULL ? REF_NULL : dict_insert(heap, dict, place, key, value);
}

uint64_t dict_set_value(Heap *heap, Ref dict, Ref entry, uint64_t value) {
    uint64_t old = dict_entry(heap, entry).value;
    write_value(heap, dict_header(heap, dict).role, entry, value);
    return old;
}

/* ---- Deleting ---- */

static Ref remove_entry(Heap *heap, Ref dict, Bytes key, bool free_it) {
    Spot spot = look_up(heap, dict, key);
    if (spot.entry == REF_NULL)
        return REF_NULL;
    DictHeader header = dict_header(heap, dict);
    DictTable table = header.ht[spot.table];
    Ref next = dict_entry(heap, spot.entry).next;
    if (spot.previous == REF_NULL)
        dict_write_bucket(heap, table, spot.bucket, next);
    else
        dict_write_next(heap, spot.previous, next);
    dict_write_used(heap, dict, spot.table, table.used - 1);

    /* `key` may be the entry's own bytes, which the step must outlive. */
    Buffer name = {0};
    if (heap_wants_steps(heap))
        buffer_add(&name, key.data, key.length);
    if (free_it)
        free_entry(heap, header.role, spot.entry);
    HEAP_STEP(heap, spot.previous == REF_NULL ? "dict.unlink_head" : "dict.unlink", dict,
              ARG_DATA("key", buffer_bytes(&name)), ARG_INT("table", spot.table),
              ARG_INT("bucket", spot.bucket), ARG_INT("entry", spot.entry),
              ARG_INT("hash", dict_hash(&heap->host, buffer_bytes(&name))),
              ARG_INT("used", table.used - 1), ARG_INT("size", table.size));
    buffer_free(&name);
    return spot.entry;
}

Ref dict_unlink(Heap *heap, Ref dict, Bytes key) {
    return remove_entry(heap, dict, key, false);
}

bool dict_delete(Heap *heap, Ref dict, Bytes key) {
    return remove_entry(heap, dict, key, true) != REF_NULL;
}
