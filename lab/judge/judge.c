#include "lab/judge/judge.h"

#include "lab/condition/condition.h"
#include "lab/words/split.h"

#include <stdlib.h>

typedef struct {
    const Show *show;
    const Turn *turn;
    Buffer *found;
    const Messages *messages; /* to say it in; NULL for the condition's own words */
} Trial;

/* A command that ends on the keyspace's own table still worked on the key that it named before. */
static Focus focus_of(const Evidence *evidence) {
    const Command *command = evidence->command;
    for (size_t i = command ? command->step_count : 0; i-- > 0;) {
        const Step *step = timeline_step(evidence->timeline, command->first_step + i);
        if (step->focus.has_key)
            return step->focus;
    }
    return evidence->last->focus;
}

static void measure(const Trial *trial, const Comparison *c, size_t lane, bool old, Buffer *value) {
    Evidence e = {.timeline = show_timeline(trial->show, lane), .arguments = c->arguments};
    e.command = trial->turn ? show_command(trial->show, trial->turn, lane) : NULL;
    const size_t end =
        e.command ? e.command->first_step + e.command->step_count : timeline_end_step(e.timeline);
    e.last = timeline_step(e.timeline, end - 1);
    e.moment = old && e.command ? e.last->command_start : e.last->after;
    const Focus focus = focus_of(&e);
    e.db = e.command ? e.command->db : focus.db;
    e.has_key = c->key || focus.has_key;
    e.key = c->key ? *c->key : focus.key;
    gauge_read(c->gauge, &e, value);
}

static size_t lane_of(const Show *show, const Traits *version) {
    size_t lane = 0;
    while (version && lane < show_lane_count(show) &&
           engine_heap(timeline_engine(show_timeline(show, lane)))->host.traits != version)
        lane++;
    return lane;
}

static bool satisfies(Bytes actual, unsigned outcomes, Bytes wanted) {
    int64_t left, right;
    if (condition_number(actual, &left) && condition_number(wanted, &right))
        return outcomes & (left < right ? LESS : left > right ? GREATER : EQUAL);
    const bool is_equal = bytes_is_word(actual, (const char *)wanted.data);
    return outcomes == (is_equal ? EQUAL : LESS | GREATER);
}

/* Replaces `*phrase` by a message that has it as {what}, and `detail` as {detail}. */
static void enlarge(const Trial *trial, Buffer *phrase, const char *key, Bytes detail) {
    char *what = buffer_take(phrase);
    Arg arg = {"detail", ARG_TYPE_TEXT, 0, detail};
    if (bytes_to_int64(detail, &arg.number))
        arg.type = ARG_TYPE_INT;
    messages_format(trial->messages, key, ARGS(ARG_TEXT("what", what), arg), phrase);
    free(what);
}

static void explain(const Trial *trial, const Comparison *c, Bytes actual, Bytes wanted) {
    static const char *const aims[] = {[LESS] = "goal.less",
                                       [EQUAL] = "goal.equal",
                                       [LESS | EQUAL] = "goal.at_most",
                                       [GREATER] = "goal.more",
                                       [LESS | GREATER] = "goal.other",
                                       [GREATER | EQUAL] = "goal.at_least"};
    Buffer key = {0}, phrase = {0};
    buffer_printf(&key, "goal.%s.%s", gauge_name(c->gauge), (const char *)c->arguments[0].data);
    if (!messages_find(trial->messages, key.data)) {
        buffer_cut(&key, 0);
        buffer_printf(&key, "goal.measure.%s", gauge_name(c->gauge));
    }
    enlarge(trial, &phrase, key.data, c->arguments[0]);
    if (c->key)
        enlarge(trial, &phrase, "goal.of", *c->key);
    const bool absent = bytes_is_word(actual, "none");
    enlarge(trial, &phrase, absent ? "goal.absent" : c->old ? "goal.was" : "goal.is", actual);
    if (c->old)
        enlarge(trial, &phrase, "goal.before", actual);
    if (c->version)
        enlarge(trial, &phrase, "goal.on", bytes_of(c->version->name));
    enlarge(trial, &phrase, aims[c->outcomes], wanted);
    buffer_add_text(trial->found, phrase.data);
    buffer_free(&key);
    buffer_free(&phrase);
}

static bool holds(const void *user, const Comparison *c) {
    const Trial *trial = user;
    const size_t lane = lane_of(trial->show, c->version);
    Buffer actual = {0}, before = {0};
    bool is_true = false;
    if (lane < show_lane_count(trial->show)) {
        measure(trial, c, lane, c->old, &actual);
        if (bytes_is_word(c->value, "before"))
            measure(trial, c, lane, true, &before);
        is_true = satisfies(buffer_bytes(&actual), c->outcomes,
                            before.length > 0 ? buffer_bytes(&before) : c->value);
    } else {
        buffer_add_text(&actual, "none");
    }
    if (!is_true && trial->messages) {
        explain(trial, c, buffer_bytes(&actual),
                before.length > 0 ? buffer_bytes(&before) : c->value);
    } else if (!is_true && trial->found) {
        join_words(c->words, c->word_count, trial->found);
        buffer_printf(trial->found, " = %s", buffer_text(&actual));
    }
    buffer_free(&actual);
    buffer_free(&before);
    return is_true;
}

bool judge_turn(const char *condition, const Show *show, const Turn *turn, Buffer *found) {
    Buffer error = {0};
    const bool is_met = condition_each(condition, holds, &(Trial){show, turn, found, NULL}, &error);
    buffer_free(&error);
    return is_met;
}

void judge_explain(const char *condition, const Show *show, const Turn *turn,
                   const Messages *messages, Buffer *out) {
    Buffer error = {0};
    condition_each(condition, holds, &(Trial){show, turn, out, messages}, &error);
    buffer_free(&error);
}
