#include "lab/lesson/judge.h"

#include "lab/input/scan.h"
#include "lab/input/split.h"
#include "lab/lesson/measure.h"
#include "structures/support/checked.h"

#include <stdlib.h>

enum { LESS = 1, EQUAL = 2, GREATER = 4, MOST_WORDS = 200 };

/* [on VERSION] [old] MEASURE [ARGUMENTS] [of KEY] OPERATOR VALUE */
typedef struct {
    const Traits *version; /* NULL for the first lane */
    bool old;
    const Gauge *gauge;
    const Bytes *arguments;
    const Bytes *key;   /* NULL for the key that the command worked on */
    unsigned outcomes;  /* those of LESS, EQUAL and GREATER that satisfy it */
    Bytes value;        /* "before" stands for the same measure before the command */
    const Bytes *words; /* those before the operator */
    size_t word_count;
} Comparison;

typedef struct {
    const Bytes *next, *end;
} Cursor;

static bool take_keyword(Cursor *cursor, const char *keyword) {
    const bool found = cursor->next < cursor->end && bytes_is_word(*cursor->next, keyword);
    cursor->next += found;
    return found;
}

/* Past the end there are only empty words. */
static const Bytes *take_word(Cursor *cursor) {
    static const Bytes nothing = {(const uint8_t *)"", 0};
    return cursor->next < cursor->end ? cursor->next++ : &nothing;
}

static unsigned take_operator(Cursor *cursor) {
    static const char *const signs[] = {
        [LESS] = "<",    [EQUAL] = "=",           [LESS | EQUAL] = "<=",
        [GREATER] = ">", [LESS | GREATER] = "!=", [GREATER | EQUAL] = ">="};
    for (unsigned outcomes = 1; outcomes < COUNT_OF(signs); outcomes++)
        if (take_keyword(cursor, signs[outcomes]))
            return outcomes;
    return 0;
}

/* Digits may be grouped, as in 14,400,192. */
static bool read_number(Bytes text, int64_t *number) {
    uint8_t digits[INT64_DIGITS];
    size_t length = 0;
    for (size_t i = 0; i < text.length && length < sizeof digits; i++)
        if (text.data[i] != ',')
            digits[length++] = text.data[i];
    return length > 0 && bytes_to_int64((Bytes){digits, length}, number);
}

static bool parse_comparison(Cursor *cursor, Comparison *c, Buffer *error) {
    *c = (Comparison){.words = cursor->next};
    if (take_keyword(cursor, "on") &&
        !(c->version = traits_named((const char *)take_word(cursor)->data))) {
        buffer_add_text(error, "\"on\" takes 3.0, 5.0, 6.2 or 7.0");
        return false;
    }
    c->old = take_keyword(cursor, "old");
    const Bytes name = *take_word(cursor);
    c->gauge = gauge_named(name);
    if (!c->gauge) {
        buffer_printf(error, "\"%.*s\" is nothing that a condition can measure", SCAN_PRINT(name));
        return false;
    }
    c->arguments = cursor->next;
    for (size_t i = 0; i < gauge_argument_count(c->gauge); i++)
        take_word(cursor);
    c->key = take_keyword(cursor, "of") ? take_word(cursor) : NULL;
    c->word_count = (size_t)(cursor->next - c->words);
    c->outcomes = take_operator(cursor);
    c->value = *take_word(cursor);
    if (c->outcomes == 0 || c->value.length == 0) {
        buffer_printf(error, "expected =, !=, <, <=, > or >= and a value after \"%.*s\"",
                      SCAN_PRINT(name));
        return false;
    }
    int64_t number;
    const bool orders = c->outcomes != EQUAL && c->outcomes != (LESS | GREATER);
    if (orders && !read_number(c->value, &number) &&
        !scan_is_one_of(c->value, ANY_OF("?", "before"))) {
        buffer_printf(error, "\"%.*s\" is not a number", SCAN_PRINT(c->value));
        return false;
    }
    return true;
}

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
    if (read_number(actual, &left) && read_number(wanted, &right))
        return outcomes & (left < right ? LESS : left > right ? GREATER : EQUAL);
    const bool is_equal = bytes_is_word(actual, (const char *)wanted.data);
    return outcomes == (is_equal ? EQUAL : LESS | GREATER);
}

/* Replaces `*phrase` by a message that has it as {what}, and `detail` as {detail}. */
static void enlarge(const Trial *trial, Buffer *phrase, const char *key, Bytes detail) {
    char *what = buffer_take(phrase);
    messages_format(trial->messages, key,
                    ARGS(ARG_TEXT("what", what), {"detail", ARG_TYPE_TEXT, 0, detail}), phrase);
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
    buffer_printf(&key, "goal.measure.%s", gauge_name(c->gauge));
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

static bool holds(const Trial *trial, const Comparison *c) {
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

/* With no trial, only the wording is tested. */
static bool go_through(const Words *words, const Trial *trial, Buffer *error) {
    if (words->count == 0 || words->count > MOST_WORDS) {
        buffer_add_text(error, "expected a condition, such as \"reallocs = 1\"");
        return false;
    }
    Cursor cursor = {words->items, words->items + words->count};
    do {
        Comparison comparison;
        if (!parse_comparison(&cursor, &comparison, error) || (trial && !holds(trial, &comparison)))
            return false;
    } while (take_keyword(&cursor, "and"));
    if (cursor.next < cursor.end)
        buffer_printf(error, "expected \"and\" before \"%.*s\"", SCAN_PRINT(*cursor.next));
    return cursor.next == cursor.end;
}

static bool try_condition(const char *condition, const Trial *trial, Buffer *error) {
    Words words = {0};
    const bool passes =
        split_line(bytes_of(condition), &words, error) && go_through(&words, trial, error);
    words_free(&words);
    return passes;
}

bool condition_is_valid(const char *condition, Buffer *error) {
    return try_condition(condition, NULL, error);
}

bool judge_turn(const char *condition, const Show *show, const Turn *turn, Buffer *found) {
    Buffer error = {0};
    const bool is_met = try_condition(condition, &(Trial){show, turn, found, NULL}, &error);
    buffer_free(&error);
    return is_met;
}

void judge_explain(const char *condition, const Show *show, const Turn *turn,
                   const Messages *messages, Buffer *out) {
    Buffer error = {0};
    try_condition(condition, &(Trial){show, turn, out, messages}, &error);
    buffer_free(&error);
}
