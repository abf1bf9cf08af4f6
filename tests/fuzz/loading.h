/* For the targets that load a value from outside. The input's first byte picks the version. */
#pragma once

#include "lab/input/player.h"
#include "structures/support/checked.h"

#include <stdlib.h>

enum { FUZZ_MAX_MEMORY = 8 << 20 };

/* `load` returns whether the input was accepted. What it loaded as the key k must then be usable,
 * and what it refused must leave nothing behind. */
static inline int fuzz_loading(Bytes input, bool (*load)(Player *player, Bytes input)) {
    static const char *const uses[] = {
        "LAB LAYOUT k", "DUMP k",   "LRANGE k 0 -1", "LPUSH k a",  "RPOP k",   "HGETALL k",
        "HSET k a b",   "HDEL k a", "SMEMBERS k",    "SADD k 1 a", "SREM k 1", "ZRANGE k 0 -1",
        "ZADD k 1 a",   "ZREM k a", "APPEND k a",    "FLUSHALL"};
    if (input.length == 0)
        return 0;
    Player player;
    Buffer unused = {0};
    const PlayerOptions options = {traits_of((Release)(input.data[0] % RELEASE_COUNT)),
                                   .max_memory = FUZZ_MAX_MEMORY};
    player_open(&player, options, &unused, &unused);
    const bool is_loaded = load(&player, (Bytes){input.data + 1, input.length - 1});
    for (size_t i = 0; is_loaded && i < COUNT_OF(uses); i++)
        player_run(&player, uses[i]);
    if (heap_used(engine_heap(player.engine)) != 0)
        abort();
    player_close(&player);
    return 0;
}
