/* A take: one recording under way. The writers of all formats work from it. */
#pragma once

#include "lab/export/meter.h"
#include "lab/export/record.h"

typedef struct {
    const Show *show;
    const RecordOptions *options;
    size_t first, end; /* the beats from `first` to before `end` */
    Fonts *fonts;
    Look look;
    Meter *meter;
    Buffer *error; /* where a writer that returns false has said why, unless the meter stopped it */
} Take;

/* Draws a beat's frame, with that much of its command typed. */
void take_paint(const Take *take, Picture *picture, size_t beat, float typed);
/* The lesson's title, or "ziplab". */
const char *take_title(const Take *take);
/* The heading, if a chapter of the take starts at this beat; otherwise NULL. */
const char *take_chapter_at(const Take *take, size_t beat);
