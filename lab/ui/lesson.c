#include "lab/ui/lesson.h"

#include "lab/judge/judge.h"
#include "lab/ui/beats.h"
#include "lab/ui/console.h"
#include "lab/ui/motion.h"
#include "lab/ui/notice.h"
#include "lab/ui/places.h"
#include "lab/ui/player.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

#define MARK_SECONDS 0.15F

bool lesson_prediction(const Ui *ui, size_t beat, size_t *choice) {
    const Beat *at = show_beat(ui_show(ui), beat);
    bool asked = at->kind == BEAT_QUESTION || at->kind == BEAT_ANSWER;
    if (ui->at != PLACE_SOURCE || !asked || ui->answers[at->part] == 0)
        return false;
    *choice = ui->answers[at->part] - 1U;
    return true;
}

void lesson_forget_predictions(Ui *ui) {
    free(ui->answers);
    const Source *source = show_source(ui->places[PLACE_SOURCE].show, LANGUAGE_EN);
    ui->answers = checked_calloc(source->count + 1, 1);
}

const Question *lesson_question(const Ui *ui) {
    const Beat *beat = ui_beat(ui);
    if (ui->at != PLACE_SOURCE || ui->at_home || beat->kind != BEAT_QUESTION)
        return NULL;
    return show_part(ui_show(ui), beat->part, ui_language(ui))->question;
}

void lesson_predict(Ui *ui, size_t choice) {
    const Question *question = lesson_question(ui);
    if (!question || choice >= question->choice_count)
        return;
    ui->answers[ui_beat(ui)->part] = (uint8_t)(choice + 1);
    ui->player.playing = !ui->presenting;
    player_go(ui, ui_place(ui)->beat + 1);
}

void lesson_mark_next(Ui *ui) {
    uint8_t *answer = &ui->answers[ui_beat(ui)->part];
    *answer = (uint8_t)(*answer % lesson_question(ui)->choice_count + 1);
    motion_start(ui, MARK_SECONDS, false);
}

const Part *lesson_challenge(const Ui *ui) {
    uint32_t part = ui->attempt.part;
    if (ui->at == PLACE_SOURCE && ui_beat(ui)->kind == BEAT_CHALLENGE)
        part = ui_beat(ui)->part;
    if (part == NO_INDEX || ui->at_home)
        return NULL;
    return show_part(ui->places[PLACE_SOURCE].show, part, ui_language(ui));
}

void lesson_judge(Ui *ui) {
    const Part *part = lesson_challenge(ui);
    Attempt *attempt = &ui->attempt;
    if (!part || attempt->solved)
        return;
    const Show *show = ui_show(ui);
    const Turn *turn = show_turn(show, show_end_turn(show) - 1);
    saying_free(&attempt->missed);
    attempt->solved = judge_turn(part->challenge->goal, show, turn, NULL);
    for (size_t i = 0; i < LANGUAGE_COUNT && !attempt->solved; i++) {
        Buffer why = {0};
        judge_explain(part->challenge->goal, show, turn, ui->languages[i], &why);
        attempt->missed.in[i] = buffer_take(&why);
    }
}

void lesson_demonstrate(Ui *ui) {
    const Part *part = lesson_challenge(ui);
    if (!part || !part->challenge->solution)
        return;
    place_return(ui);
    console_run_lines(ui, part->challenge->solution);
    ui->attempt.demonstrated = ui->at == PLACE_BRANCH;
}

void lesson_drop_attempt(Ui *ui) {
    saying_free(&ui->attempt.missed);
    ui->attempt = (Attempt){.part = NO_INDEX};
}

/* The start screen, with the next lesson marked. */
static void offer_next(Ui *ui) {
    const Source *source = show_source(ui_show(ui), LANGUAGE_EN);
    ui->at_home = source->built_in;
    ui->home_card = 0;
    for (size_t i = 0; i + 1 < lesson_count(); i++)
        if (strcmp(lesson_name(i), source->name) == 0)
            ui->home_card = i + 2;
}

bool lesson_has_more(const Ui *ui) {
    const Place *lesson = &ui->places[PLACE_SOURCE];
    return lesson->beat < last_beat(lesson->show);
}

void lesson_go_on(Ui *ui) {
    place_return(ui);
    if (lesson_has_more(ui)) {
        ui->player.playing = !ui->presenting;
        player_go(ui, ui_place(ui)->beat + 1);
    } else {
        offer_next(ui);
    }
}

void lesson_click(Ui *ui, int64_t direction) {
    const Show *show = ui_show(ui);
    size_t beat = ui_place(ui)->beat;
    const Turn *first_own = show_turn(show, ui->branch_turns);
    const Part *challenge = lesson_challenge(ui);
    bool in_branch = ui->at == PLACE_BRANCH;
    if (direction > 0 && !in_branch && challenge && challenge->challenge->solution) {
        lesson_demonstrate(ui);
        ui->player.playing = false;
    } else if (in_branch && direction > 0 && beat == last_beat(show) && lesson_has_more(ui)) {
        lesson_go_on(ui);
    } else if (in_branch && direction < 0 && (!first_own || beat <= first_own->first_beat)) {
        place_return(ui);
    } else {
        player_jump(ui, ACT_STEP, direction);
    }
}
