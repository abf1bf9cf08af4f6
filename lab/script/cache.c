#include "lab/script/cache.h"

#include "structures/dict/dict.h"
#include "structures/sds/sds.h"
#include "structures/support/checked.h"

#include <ctype.h>
#include <sha1.h>
#include <stdlib.h>

enum { CACHE_MOST_BYTES = 256 << 20 };

/* The sources are in a dict on a heap of their own, which no one watches. */
struct ScriptCache {
    Heap *heap;
    Ref sources;
    unsigned short random[3];
};

Digest digest_of(Bytes source) {
    Digest digest;
    SHA1Data(source.data, source.length, digest.hex);
    return digest;
}

static void release(void *data) {
    ScriptCache *cache = data;
    heap_destroy(cache->heap);
    free(cache);
}

ScriptCache *cache_of(Call *call) {
    ScriptStore *store = call_script_store(call);
    if (store->data == NULL) {
        ScriptCache *cache = checked_malloc(sizeof *cache);
        Heap *heap = heap_new(traits_default());
        /* Where an unseeded lrand48 starts. */
        *cache = (ScriptCache){heap, dict_new(heap, DICT_HASH), {0x330e, 0xabcd, 0x1234}};
        *store = (ScriptStore){cache, release};
    }
    return store->data;
}

unsigned short *cache_random_state(ScriptCache *cache) {
    return cache->random;
}

bool cache_find(const ScriptCache *cache, Bytes name, Bytes *source) {
    uint8_t lower[DIGEST_LENGTH];
    if (name.length != DIGEST_LENGTH)
        return false;
    for (size_t i = 0; i < DIGEST_LENGTH; i++)
        lower[i] = (uint8_t)tolower(name.data[i]);
    Ref entry = dict_peek(cache->heap, cache->sources, (Bytes){lower, DIGEST_LENGTH});
    if (entry != REF_NULL)
        *source = sds_bytes(cache->heap, dict_entry(cache->heap, entry).value);
    return entry != REF_NULL;
}

void cache_add(ScriptCache *cache, Digest digest, Bytes source) {
    Heap *heap = cache->heap;
    Bytes name = bytes_of(digest.hex);
    if (dict_peek(heap, cache->sources, name) != REF_NULL)
        return;
    if (heap_used(heap) + source.length > CACHE_MOST_BYTES)
        cache_flush(cache);
    Ref key = sds_new(heap, name);
    dict_add(heap, cache->sources, key, sds_new(heap, source));
}

void cache_flush(ScriptCache *cache) {
    dict_empty(cache->heap, cache->sources, NULL);
}
