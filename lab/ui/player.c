#include "lab/ui/player.h"

#include "lab/ui/beats.h"
#include "lab/ui/motion.h"
#include "lab/ui/viewport.h"

#include <math.h>

const float SPEEDS[SPEED_COUNT] = {0.25F, 0.5F, 0.75F, 1, 1.5F, 2, 4, 8};

#define JUMP_SECONDS 0.3F
#define LONGEST_BY_HAND 1.0F
/* Whoever typed a command wants to see it through, and can step back to read. */
#define TYPED_HOLD_SHARE 0.45F
enum { TURNS_BEHIND_CLIENTS = 2 };

static float hold_of(const Ui *ui) {
    float hold = beat_pace(ui_show(ui), ui_place(ui)->beat, ui->messages).hold;
    return ui->at == PLACE_SOURCE ? hold : hold * TYPED_HOLD_SHARE;
}

/* Questions and challenges wait for the learner. */
static bool must_pause(const Ui *ui) {
    BeatKind kind = ui_beat(ui)->kind;
    return kind == BEAT_QUESTION || kind == BEAT_CHALLENGE ||
           ui_place(ui)->beat == last_beat(ui_show(ui));
}

static float motion_seconds(const Ui *ui, size_t from, size_t to) {
    if (to != from + 1 && from != to + 1)
        return JUMP_SECONDS;
    float seconds = beat_pace(ui_show(ui), to > from ? to : from, ui->messages).motion;
    seconds /= ui->player.speed;
    return ui->player.playing ? seconds : fminf(seconds, LONGEST_BY_HAND);
}

static size_t nearest_beat(const Show *show, size_t beat) {
    size_t first = show_first_beat(show), last = last_beat(show);
    return beat < first ? first : beat > last ? last : beat;
}

static void arrive(Ui *ui, size_t beat, float seconds) {
    Place *place = &ui->places[ui->at];
    bool backwards = beat + 1 == place->beat;
    if (ui_beat(ui)->view != show_beat(place->show, beat)->view)
        viewport_reset(ui);
    place->beat = beat;
    ui_reset_console(ui);
    viewport_follow(ui);
    motion_start(ui, seconds, backwards);
    ui->player.hold = hold_of(ui);
    if (must_pause(ui))
        ui->player.playing = false;
}

void player_go(Ui *ui, size_t beat) {
    beat = nearest_beat(ui_show(ui), beat);
    arrive(ui, beat, motion_seconds(ui, ui_place(ui)->beat, beat));
}

void player_scrub(Ui *ui, size_t beat) {
    beat = nearest_beat(ui_show(ui), beat);
    ui->player.playing = false;
    if (beat != ui_place(ui)->beat)
        arrive(ui, beat, 0);
    ui_touch(ui);
}

void player_play_from(Ui *ui, size_t beat) {
    ui->player.playing = true;
    player_go(ui, beat);
}

/* Forward, the start of the next run. Back, the start of this one, or if there of the one before.
 */
static size_t neighbour(const Show *show, size_t beat, Grouping grouping, bool forward) {
    if (forward)
        return beat_run(show, beat, grouping).end;
    return beat > show_first_beat(show) ? beat_run(show, beat - 1, grouping).first : beat;
}

void player_jump(Ui *ui, Action by, int64_t direction) {
    const Show *show = ui_show(ui);
    size_t beat = ui_place(ui)->beat, target;
    bool forward = direction > 0;
    if (by == ACT_STEP)
        target = forward ? beat + 1 : beat - (beat > 0);
    else if (by == ACT_JUMP_END)
        target = forward ? SIZE_MAX : 0;
    else
        target = neighbour(show, beat, by == ACT_JUMP_COMMAND ? BY_COMMAND : BY_CHAPTER, forward);
    ui->player.playing = false;
    if (nearest_beat(show, target) != beat)
        player_go(ui, target);
}

void player_toggle(Ui *ui) {
    const Show *show = ui_show(ui);
    size_t beat = ui_place(ui)->beat;
    if (ui->player.playing)
        ui->player.playing = false;
    else if (beat < last_beat(show))
        player_play_from(ui, beat + 1);
    else /* at the end: a lesson starts over, a lab repeats its last command */
        player_play_from(ui, ui->at == PLACE_SOURCE ? 0 : beat_run(show, beat, BY_COMMAND).first);
}

void player_change_speed(Ui *ui, int64_t direction) {
    for (size_t i = 0; i < SPEED_COUNT; i++) {
        float speed = SPEEDS[direction > 0 ? i : SPEED_COUNT - 1 - i];
        if (direction > 0 ? speed > ui->player.speed : speed < ui->player.speed) {
            ui->player.speed = speed;
            return;
        }
    }
}

void player_advance(Ui *ui, float seconds) {
    if (!motion_at_rest(ui)) {
        motion_advance(ui, seconds);
    } else if (ui->player.playing) {
        ui->player.hold -= seconds * ui->player.speed;
        if (ui->player.hold <= 0)
            player_go(ui, ui_place(ui)->beat + 1);
    }
}

void player_notice_clients(Ui *ui) {
    Place *place = &ui->places[ui->at];
    size_t known = place->known_turns, turns = show_end_turn(place->show);
    if (turns <= known)
        return;
    const Turn *first_new = show_turn(place->show, known);
    bool following = !first_new || ui->player.playing || place->beat + 1 >= first_new->first_beat;
    place->known_turns = turns;
    ui->at_home = false;
    ui_touch(ui);
    if (!following)
        player_scrub(ui, place->beat); /* it may have been forgotten */
    else if (!first_new || turns > ui_turns_begun(ui) + TURNS_BEHIND_CLIENTS)
        player_play_from(ui, show_turn(place->show, turns - 1)->first_beat);
    else if (!ui->player.playing)
        player_play_from(ui, first_new->first_beat);
}
