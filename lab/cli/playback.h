/* A source and the engines that play it, for run, check and trace. */
#pragma once

#include "lab/cli/cli.h"
#include "lab/input/player.h"
#include "lab/input/reader.h"

typedef struct {
    SourceReader *reader;
    Player players[MAX_LANES];
    size_t player_count;
} Playback;

/* `traits` may be NULL, for the RDB file's version or the default. */
bool open_player(Player *player, const Options *options, const Traits *traits, bool pinned,
                 Report *report);

/* Has one player for each version of --compare. Otherwise it has one: of --redis, or of the first
 * version that the source names. On failure there is nothing to close. */
bool playback_open(Playback *playback, const char *source, const Options *options, Report *report);
/* STATUS_BAD_INPUT if the source is faulty. */
Status playback_play(Playback *playback, PartSink sink, Report *report);
/* Gives up the engines' memory, but keeps the reader. */
void playback_stop(Playback *playback);
void playback_close(Playback *playback);
