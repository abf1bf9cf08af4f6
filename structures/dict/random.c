/* Picking an entry at random. Redis draws from an unseeded generator, so which entry comes cannot
 * be the same here. How it is found, and the rehash steps on the way, are. */
#include "structures/dict/internal.h"

enum { SAMPLE_SIZE = 15, BUCKETS_FOR_EACH_SAMPLE = 10 };

typedef struct {
    Ref entry;
    int table;
    uint64_t bucket;
} Pick;

/* The buckets that may hold entries: those of ht[0] from rehashidx on, then those of ht[1]. */
static uint64_t live_buckets(const DictHeader *header) {
    uint64_t moved = header->rehashidx < 0 ? 0 : (uint64_t)header->rehashidx;
    return header->ht[0].size - moved + header->ht[1].size;
}

/* The head of the `n`th of them. */
static Pick live_bucket(const Heap *heap, const DictHeader *header, uint64_t n) {
    uint64_t in_old = live_buckets(header) - header->ht[1].size;
    Pick pick = {.table = n < in_old ? 0 : 1};
    pick.bucket = n < in_old ? header->ht[0].size - in_old + n : n - in_old;
    pick.entry = dict_bucket(heap, header->ht[pick.table], pick.bucket);
    return pick;
}

static Ref tell_pick(Heap *heap, Ref dict, const char *name, Pick pick, uint64_t count) {
    char digits[INT64_DIGITS];
    HEAP_STEP(heap, name, dict, ARG_DATA("key", dict_key_bytes(heap, pick.entry, digits)),
              ARG_INT("table", pick.table), ARG_INT("bucket", pick.bucket),
              ARG_INT("entry", pick.entry), ARG_INT("count", count));
    return pick.entry;
}

Ref dict_random(Heap *heap, Ref dict) {
    if (dict_count(heap, dict) == 0)
        return REF_NULL;
    DictHeader header = dict_rehash_step(heap, dict);
    Pick pick;
    uint64_t tries = 0;
    do {
        pick = live_bucket(heap, &header, heap_random(heap) % live_buckets(&header));
        tries++;
    } while (pick.entry == REF_NULL);
    for (uint64_t n = heap_random(heap) % dict_chain_length(heap, pick.entry); n > 0; n--)
        pick.entry = dict_entry(heap, pick.entry).next;
    return tell_pick(heap, dict, "dict.random", pick, tries);
}

Ref dict_fair_random(Heap *heap, Ref dict) {
    uint64_t wanted = dict_count(heap, dict);
    if (!heap->host.traits->dict_has_fair_random || wanted == 0)
        return dict_random(heap, dict);
    if (wanted > SAMPLE_SIZE)
        wanted = SAMPLE_SIZE;
    DictHeader header = dict_rehash_step(heap, dict);
    for (uint64_t n = 1; n < wanted && header.rehashidx >= 0; n++)
        header = dict_rehash_step(heap, dict);

    /* Whole chains from neighbouring buckets. Each entry seen replaces the choice with a chance of
     * one in how many there have been, which leaves all equally likely. */
    uint64_t total = live_buckets(&header);
    uint64_t start = heap_random(heap) % total;
    uint64_t seen = 0;
    Pick chosen = {0};
    for (uint64_t n = 0; n < wanted * BUCKETS_FOR_EACH_SAMPLE && n < total && seen < wanted; n++)
        for (Pick pick = live_bucket(heap, &header, (start + n) % total); pick.entry != REF_NULL;
             pick.entry = dict_entry(heap, pick.entry).next)
            if (heap_random(heap) % ++seen == 0)
                chosen = pick;
    if (seen == 0)
        return dict_random(heap, dict);
    return tell_pick(heap, dict, "dict.fair_random", chosen, seen);
}
