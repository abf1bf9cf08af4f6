/* Judges a command by a condition (lab/condition/condition.h). All is read from the timeline's
 * history, so judging changes nothing, and any command that is still kept can be judged. */
#pragma once

#include "lab/show/show.h"

/* Whether the condition holds for this turn and the state after it. With `turn` NULL it is judged
 * on the latest state, as if a command had done nothing. If it does not hold, the first comparison
 * that fails is added to `found` with its real value, as in "prevlens-widened = 2". `found` may be
 * NULL. */
bool judge_turn(const char *condition, const Show *show, const Turn *turn, Buffer *found);
/* Adds that comparison in words for a learner, from the messages `goal.*`; nothing if all hold. */
void judge_explain(const char *condition, const Show *show, const Turn *turn,
                   const Messages *messages, Buffer *out);
