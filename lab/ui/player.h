/* Moving along the beats, by hand and by itself. */
#pragma once

#include "lab/ui/state.h"

enum { SPEED_COUNT = 8 };
extern const float SPEEDS[SPEED_COUNT];

/* Goes to the nearest beat that exists, playing on or not as before. */
void player_go(Ui *ui, size_t beat);
/* Goes there at once, and pauses. */
void player_scrub(Ui *ui, size_t beat);
void player_play_from(Ui *ui, size_t beat);
/* For ACT_STEP, ACT_JUMP_COMMAND, ACT_JUMP_CHAPTER and ACT_JUMP_END. Pauses. */
void player_jump(Ui *ui, Action by, int64_t direction);
void player_toggle(Ui *ui);
void player_change_speed(Ui *ui, int64_t direction);
void player_advance(Ui *ui, float seconds);
/* Plays the commands that clients have added, skipping ahead if they come faster than that. */
void player_notice_clients(Ui *ui);
