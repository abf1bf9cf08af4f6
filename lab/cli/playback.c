#include "lab/cli/playback.h"

bool open_player(Player *player, const Options *options, const Traits *traits, bool pinned,
                 Report *report) {
    const PlayerOptions wanted = {traits, pinned, options->show.max_memory, options->show.rdb_path};
    if (!player_open(player, wanted, &report->warnings, &report->error))
        return false;
    engine_set_language(player->engine, options->record.language);
    return true;
}

bool playback_open(Playback *playback, const char *source, const Options *options, Report *report) {
    *playback = (Playback){
        .reader = reader_open(source, options->record.language, options->encoding, &report->error)};
    if (!playback->reader)
        return false;
    const ShowOptions *show = &options->show;
    const Source *head = reader_head(playback->reader);
    const bool is_chosen = show->version_count > 0;
    const Traits *const *versions = is_chosen ? show->versions : head->versions;
    const bool pinned = is_chosen ? show->pinned : head->version_count > 1;
    for (size_t i = 0; i < (is_chosen ? show->version_count : 1); i++) {
        if (!open_player(&playback->players[i], options, versions[i], pinned, report)) {
            playback_close(playback);
            return false;
        }
        playback->player_count++;
    }
    return true;
}

Status playback_play(Playback *playback, PartSink sink, Report *report) {
    const bool is_read = reader_play(playback->reader, sink, &report->warnings, &report->error);
    return is_read ? STATUS_DONE : STATUS_BAD_INPUT;
}

void playback_stop(Playback *playback) {
    while (playback->player_count > 0)
        player_close(&playback->players[--playback->player_count]);
}

void playback_close(Playback *playback) {
    playback_stop(playback);
    reader_close(playback->reader);
}
