/* The pieces that compose_stage and compose_frame share. */
#pragma once

#include "lab/show/compose.h"

/* The part of the source that a beat stands for, in the look's language; or NULL. */
const Part *beat_part(const Show *show, size_t beat, const Messages *messages);

/* Whether a lane stands at a step of the beat's command, and not before it or after hidden set-up.
 */
bool is_in_turn(const Show *show, size_t beat, size_t lane);
/* One line of the work that the step's command has done so far, at the right of `row`. Where
 * versions are `compared` it stands at the left, and says so when nothing was reallocated or moved.
 */
void draw_counters(Picture *picture, Rect row, const Look *look, const Step *step, bool compared);
/* A reply, on one line. */
float reply_width(const Picture *picture, const Look *look, const Command *command);
void draw_reply(Picture *picture, Rect row, const Look *look, const Command *command, Align align);
/* Takes the room for a question's choices off the bottom of `*area`, and draws them there. */
void draw_choices(Picture *picture, Rect *area, const Look *look, const Question *question,
                  bool revealed, const Viewing *viewing);
void draw_plot(Picture *picture, Rect area, const Look *look, const Show *show, size_t beat);
