#include "lab/input/player.h"

#include "lab/rdb/rdb.h"

bool player_open(Player *player, PlayerOptions options, Buffer *warnings, Buffer *error) {
    if (!options.traits && options.rdb_path)
        options.traits = rdb_traits(options.rdb_path);
    *player = (Player){0};
    player->engine = engine_new((EngineOptions){
        options.traits ? options.traits : traits_default(),
        options.max_memory ? options.max_memory : DEFAULT_MAX_MEMORY, options.pinned});
    player->client = client_new(player->engine);
    if (!options.rdb_path || rdb_load(player->engine, options.rdb_path, NULL, warnings, error))
        return true;
    player_close(player);
    return false;
}

void player_close(Player *player) {
    client_free(player->client);
    engine_free(player->engine);
    buffer_free(&player->reply);
}

Bytes player_run(Player *player, const char *command) {
    buffer_cut(&player->reply, 0);
    engine_run_line(player->engine, player->client, bytes_of(command), &player->reply);
    return buffer_bytes(&player->reply);
}

const Traits *player_traits(const Player *player) {
    return engine_heap(player->engine)->host.traits;
}
