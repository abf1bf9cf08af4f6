#include "lab/judge/verify.h"

#include "lab/judge/judge.h"
#include "lab/words/scan.h"

#include <stdlib.h>

typedef struct {
    const Show *show;
    const Source *source;
    const Part *part;
    Buffer *report;
    size_t faults;
} Audit;

/* Starts a line of the report, for the caller to finish. */
static Buffer *fault(Audit *audit) {
    audit->faults++;
    buffer_printf(audit->report, "%s:%u: ", audit->source->name, audit->part->line);
    return audit->report;
}

static const Turn *turn_after(const Show *show, uint32_t part) {
    for (size_t i = show_first_turn(show); i < show_end_turn(show); i++)
        if (show_turn(show, i)->part > part)
            return show_turn(show, i);
    return NULL;
}

static bool has_step(const Show *show, const Turn *turn, const char *name) {
    for (size_t beat = turn->first_beat; beat <= turn->last_beat; beat++)
        for (size_t lane = 0; lane < show_lane_count(show); lane++)
            if (step_is(show_step(show, beat, lane), name))
                return true;
    return false;
}

static void verify_question(Audit *audit, const Turn *turn) {
    const Question *question = audit->part->question;
    if (question->before_step && !has_step(audit->show, turn, question->before_step))
        buffer_printf(fault(audit), "the next command has no step \"%s\" to pause before\n",
                      question->before_step);
    for (size_t i = 0; i < question->choice_count; i++) {
        Buffer found = {0};
        const char *claim = question->claims[i];
        const bool holds = claim && judge_turn(claim, audit->show, turn, &found);
        if (i == question->right && !holds)
            buffer_printf(fault(audit),
                          "the answer is wrong: \"%s\"\n  written: %s\n  actual:  %s\n",
                          question->choices[i], claim, buffer_text(&found));
        else if (i != question->right && holds)
            buffer_printf(fault(audit), "a choice that is not marked is right: \"%s\" (%s)\n",
                          question->choices[i], claim);
        buffer_free(&found);
    }
}

static void verify_challenge(Audit *audit, size_t beat) {
    const Challenge *challenge = audit->part->challenge;
    Show *attempt = show_branch(audit->show, beat);
    if (!attempt)
        return;
    if (judge_turn(challenge->goal, attempt, NULL, NULL))
        buffer_printf(fault(audit), "the goal is met before anything is typed: %s\n",
                      challenge->goal);
    bool is_met = false;
    Buffer found = {0};
    for (Bytes rest = bytes_of(challenge->solution); rest.length > 0 && !is_met;) {
        char *command = scan_copy(scan_line(&rest));
        buffer_cut(&found, 0);
        is_met = judge_turn(challenge->goal, attempt, show_type(attempt, command), &found);
        free(command);
    }
    if (!is_met)
        buffer_printf(fault(audit), "the solution misses the goal\n  written: %s\n  actual:  %s\n",
                      challenge->goal, buffer_text(&found));
    buffer_free(&found);
    show_free(attempt);
}

size_t lesson_verify(const Show *show, Language language, Buffer *report) {
    Audit audit = {show, show_source(show, language), .report = report};
    for (size_t i = show_first_beat(show); i < show_end_beat(show); i++) {
        const Beat *beat = show_beat(show, i);
        audit.part = show_part(show, beat->part, language);
        const Turn *turn = beat->kind == BEAT_QUESTION ? turn_after(show, beat->part) : NULL;
        if (turn)
            verify_question(&audit, turn);
        else if (beat->kind == BEAT_CHALLENGE)
            verify_challenge(&audit, i);
    }
    return audit.faults;
}
