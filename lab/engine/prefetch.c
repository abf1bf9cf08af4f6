/* Warms the processor's cache for lookups that are about to come. It changes nothing.
 *
 * In a large keyspace a lookup mostly waits for memory, and each wait tells it only the next
 * address: bucket, entry, key. Following many chains at once, one link of each at a time, lets
 * the waits overlap. */
#include "lab/engine/internal.h"
#include "lab/engine/keyspace.h"
#include "structures/dict/dict.h"

enum {
    SMALL_TABLE = 1 << 14, /* this is in the cache anyway */
    /* A SET takes up to four rehash steps, and each passes a bucket and a half. */
    BUCKETS_MOVED_BY_A_COMMAND = 6,
    MOST_CHAINS = KEYS_FORESEEN * (2 + BUCKETS_MOVED_BY_A_COMMAND),
    LINKS_FOLLOWED = 3
};

typedef struct {
    Ref refs[MOST_CHAINS];
    size_t count;
} Front;

static void add(const Heap *heap, Front *front, Ref ref) {
    if (ref == REF_NULL)
        return;
    __builtin_prefetch(&heap->blocks[ref_block(ref)]);
    front->refs[front->count++] = ref;
}

static void fetch(const Heap *heap, const Front *front) {
    for (size_t i = 0; i < front->count; i++)
        __builtin_prefetch(heap_at(heap, front->refs[i]));
}

static void follow_chains(const Heap *heap, Front *entries) {
    for (int link = 0; link < LINKS_FOLLOWED; link++) {
        Front keys;
        size_t count = entries->count;
        fetch(heap, entries);
        keys.count = entries->count = 0;
        for (size_t i = 0; i < count; i++) {
            DictEntry entry = dict_entry(heap, entries->refs[i]);
            add(heap, &keys, entry.key);
            add(heap, entries, entry.next);
        }
        fetch(heap, &keys);
    }
}

void engine_foresee(const Engine *engine, const Client *client, const Bytes *keys, size_t count) {
    const Heap *heap = engine->heap;
    if (keyspace_size(engine, client->db) < SMALL_TABLE)
        return;
    DictHeader header = dict_header(heap, keyspace_peek(engine, client->db).keys);
    int tables = header.rehashidx >= 0 ? 2 : 1;
    const Ref *buckets[2 * KEYS_FORESEEN];
    size_t bucket_count = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t hash = dict_hash(&heap->host, keys[i]);
        for (int which = 0; which < tables; which++) {
            const Ref *table = heap_at(heap, header.ht[which].buckets);
            buckets[bucket_count] = table + (hash & (header.ht[which].size - 1));
            __builtin_prefetch(buckets[bucket_count++]);
        }
    }
    Front entries;
    entries.count = 0;
    for (size_t i = 0; tables == 2 && i < count * BUCKETS_MOVED_BY_A_COMMAND; i++)
        if ((uint64_t)header.rehashidx + i < header.ht[0].size)
            add(heap, &entries, dict_bucket(heap, header.ht[0], (uint64_t)header.rehashidx + i));
    for (size_t i = 0; i < bucket_count; i++)
        add(heap, &entries, *buckets[i]);
    follow_chains(heap, &entries);
}
