/* Pictures of beats. The window and recordings both draw through these. */
#pragma once

#include "lab/show/show.h"

/* The hotspots of a question's choices are HOT_CONTROL with this `control`; `value` is the choice.
 */
enum { CONTROL_CHOICE = 1, CONTROL_FIRST_FREE };

typedef struct {
    const View *view; /* the viewer's own choice, or NULL for the lesson's */
    uint8_t lane;     /* whose block the view names, if it names one */
    bool answered;    /* at a question or its answer: the learner has picked `choice` */
    size_t choice;
} Viewing;

/* The stage, or the stages side by side with their versions and counters; and a question's choices
 * or a plot, if the beat is one. `viewing` may be NULL. Returns the first lane's extent. */
Extent compose_stage(Picture *picture, Rect area, const Look *look, const Show *show, size_t beat,
                     const Viewing *viewing);

/* The view that shows the lane's `view->block` without naming it; VIEW_BLOCK if there is none. */
ViewKind opened_view_kind(const Show *show, size_t beat, size_t lane, const View *view);

/* The key of the message that names a counter. */
const char *counter_message(Counter counter);

/* Adds the beat's words: what happens, and why (which may stay empty). */
void compose_words(const Show *show, size_t beat, const Messages *messages, Buffer *what,
                   Buffer *why);
/* Draws those words. An area 130 units high holds any built-in caption at full size. */
void compose_caption(Picture *picture, Rect area, const Look *look, const Show *show, size_t beat,
                     Align align);

typedef struct {
    bool captions;
    bool transparent; /* no background */
    float typed;      /* how much of the command is shown so far, from 0 to 1 */
} FrameOptions;

/* The unit for a frame of this size, portrait too. */
float frame_unit(float width, float height);
/* The clean frame, filling the picture: title, command, stage and caption. */
void compose_frame(Picture *picture, const Look *look, const Show *show, size_t beat,
                   const Viewing *viewing, FrameOptions options);

typedef struct {
    float typing; /* seconds for which the command is typed, if the beat starts one */
    float motion; /* of the tween into the beat */
    float hold;   /* at rest, long enough to read the words in this language */
} Pace;

Pace beat_pace(const Show *show, size_t beat, const Messages *messages);
