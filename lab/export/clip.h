/* A take laid out in time: each beat is typed, moves and rests for a whole number of frames. */
#pragma once

#include "lab/export/take.h"

typedef struct {
    uint64_t typing, motion, hold;
} Frames;

/* Of the clip itself: GIF cannot go past 50. */
int32_t clip_fps(const Take *take);
/* The first beat is there from the start, so that the clip opens on a finished picture. */
Frames clip_beat_frames(const Take *take, size_t beat);
uint64_t clip_beat_length(const Take *take, size_t beat);
uint64_t clip_length(const Take *take);
uint64_t clip_milliseconds(const Take *take, uint64_t frames);

/* Hears each picture, and the frame from which it stands until the next. False stops the play. */
typedef bool FrameSink(void *user, const Picture *picture, uint64_t frame);

/* Plays the clip into a sink, and tells the meter. False if either stopped it. */
bool clip_play(const Take *take, FrameSink *sink, void *user);
