/* An engine with one client and no timeline: for playing a source at full speed. */
#pragma once

#include "lab/engine/engine.h"

typedef struct {
    const Traits *traits; /* NULL: as the RDB file was written, or else the default */
    bool pinned;          /* LAB VERSION changes nothing */
    uint64_t max_memory;  /* 0 for the default */
    const char *rdb_path; /* loaded first, or NULL */
} PlayerOptions;

typedef struct {
    Engine *engine;
    Client *client;
    Buffer reply;
} Player;

/* False, with the cause in `error` and nothing to close, if the RDB file is refused. */
bool player_open(Player *player, PlayerOptions options, Buffer *warnings, Buffer *error);
void player_close(Player *player);
/* The reply as redis-cli prints it, good until the next call. */
Bytes player_run(Player *player, const char *command);
const Traits *player_traits(const Player *player);
