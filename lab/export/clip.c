#include "lab/export/clip.h"

#include "lab/export/format.h"
#include "scenes/picture/tween.h"

#include <math.h>

enum { GIF_FPS_LIMIT = 50 }; /* browsers slow down any delay under 2/100 s */

int32_t clip_fps(const Take *take) {
    int32_t fps = take->options->fps;
    return format_of(take->options->path) == FORMAT_GIF ? smaller(fps, GIF_FPS_LIMIT) : fps;
}

static uint64_t frames_in(const Take *take, float seconds) {
    return (uint64_t)fmin(round(seconds / take->options->speed * clip_fps(take)), UINT32_MAX);
}

Frames clip_beat_frames(const Take *take, size_t beat) {
    Pace pace = beat_pace(take->show, beat, take->look.messages);
    Frames frames = {frames_in(take, pace.typing), frames_in(take, pace.motion),
                     frames_in(take, pace.hold)};
    if (beat == take->first && frames.typing == 0)
        frames = (Frames){.hold = frames.motion + frames.hold};
    if (frames.hold == 0)
        frames.hold = 1;
    return frames;
}

uint64_t clip_beat_length(const Take *take, size_t beat) {
    Frames frames = clip_beat_frames(take, beat);
    return frames.typing + frames.motion + frames.hold;
}

uint64_t clip_length(const Take *take) {
    uint64_t length = 0;
    for (size_t beat = take->first; beat < take->end; beat++)
        length += clip_beat_length(take, beat);
    return length;
}

uint64_t clip_milliseconds(const Take *take, uint64_t frames) {
    uint64_t fps = (uint64_t)clip_fps(take);
    return (frames * 1000 + fps / 2) / fps;
}

typedef struct {
    const Take *take;
    FrameSink *sink;
    void *user;
    uint64_t frame, length;
    Picture shown, next, between;
} Player;

static bool present(Player *player, const Picture *picture, uint64_t frames) {
    bool goes_on = meter_report(player->take->meter, player->frame, player->length) &&
                   player->sink(player->user, picture, player->frame);
    player->frame += frames;
    return goes_on;
}

static bool play_beat(Player *player, size_t beat) {
    Frames frames = clip_beat_frames(player->take, beat);
    for (uint64_t i = 0; i < frames.typing; i++) {
        /* It ends just short of 1: all typed, and nothing done yet. */
        float typed = fminf((float)(i + 1) / (float)frames.typing, 0.999F);
        take_paint(player->take, &player->shown, beat, typed);
        if (!present(player, &player->shown, 1))
            return false;
    }
    take_paint(player->take, &player->next, beat, 1);
    for (uint64_t i = 0; i < frames.motion; i++) {
        float t = (float)(i + 1) / (float)(frames.motion + 1);
        tween(&player->shown, &player->next, t, &player->between);
        if (!present(player, &player->between, 1))
            return false;
    }
    Picture spare = player->shown;
    player->shown = player->next;
    player->next = spare;
    return present(player, &player->shown, frames.hold);
}

bool clip_play(const Take *take, FrameSink *sink, void *user) {
    Player player = {.take = take, .sink = sink, .user = user, .length = clip_length(take)};
    bool goes_on = true;
    for (size_t beat = take->first; goes_on && beat < take->end; beat++)
        goes_on = play_beat(&player, beat);
    picture_free(&player.shown);
    picture_free(&player.next);
    picture_free(&player.between);
    return goes_on;
}
