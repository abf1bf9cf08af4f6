#include "lab/input/lesson/exercise.h"

#include "lab/condition/condition.h"
#include "lab/words/scan.h"
#include "lab/words/split.h"
#include "structures/support/checked.h"

#include <stdlib.h>

enum { LARGEST_PLOT_SIZE = 1000000 };

static const char *shape_of(PartKind kind) {
    if (kind == PART_QUESTION)
        return "a question is a paragraph, two to five choices (\"- [ ] ...\", with [x] on the "
               "right one), and a paragraph that says why";
    if (kind == PART_CHALLENGE)
        return "a challenge is a paragraph, perhaps a second with a hint, and a code block with a "
               "solution";
    return "a plot is a paragraph, and a code block whose last command is measured";
}

static char *required(const Directive *directive, const char *name, Outlet *outlet) {
    const Setting setting = directive_setting(directive, name);
    if (setting.value.length == 0)
        outlet_fail(outlet, directive->line, "this %.*s lacks its \"%s:\" line",
                    SCAN_PRINT(directive->name), name);
    return scan_copy(setting.value);
}

static void require_valid(const char *condition, uint32_t line, Outlet *outlet) {
    Buffer error = {0};
    if (!condition_each(condition, NULL, NULL, &error))
        outlet_fail(outlet, line, "%s", buffer_text(&error));
    buffer_free(&error);
}

/* The text, without a label such as **Question.** before it. */
static char *words_of(const Leaf *leaf) {
    Bytes text = scan_trim(scan_after(leaf->text, leaf->label));
    const bool is_label =
        scan_take_any(&text, ANY_OF(":", "：")) ||
        scan_ends_in_any((Bytes){leaf->text.data, leaf->label}, ANY_OF(".", ":", "：", "。"));
    return scan_copy(scan_trim(is_label && text.length > 0 ? text : leaf->text));
}

/* ---- Questions ---- */

static void open_question(Exercise *exercise, const Directive *directive, Outlet *outlet) {
    directive_allows(directive, ANY_OF("claim", "before"), outlet);
    exercise->part.question = checked_calloc(1, sizeof(Question));
    exercise->claim = required(directive, "claim", outlet);
    const uint32_t line = directive_setting(directive, "claim").line;
    require_valid(exercise->claim, line, outlet);
    if (!scan_contains(bytes_of(exercise->claim), " ?"))
        outlet_fail(outlet, line, "a claim needs a ? where each choice's value goes");
    const Setting before = directive_setting(directive, "before");
    if (before.value.length > 0)
        exercise->part.question->before_step = scan_copy(before.value);
}

/* What a choice says: a comment in it, or else its first code span, or else its first number. */
static Bytes value_of(const Leaf *choice) {
    Bytes comment = choice->comment, text = choice->text;
    if (scan_take(&comment, "<!--") && scan_take_end(&comment, "-->"))
        return scan_trim(comment);
    if (choice->code.length > 0)
        return choice->code;
    while (text.length > 0 && scan_digits(text) == 0)
        text = scan_after(text, 1);
    Bytes rest = text;
    do
        rest = scan_after(rest, scan_digits(rest));
    while (rest.length > 1 && scan_digits(scan_after(rest, 1)) == 3 && scan_take(&rest, ","));
    return (Bytes){text.data, text.length - rest.length};
}

static char *claim_with(const char *claim, Bytes value) {
    const Bytes pattern = bytes_of(claim);
    const size_t blank = scan_find(pattern, " ?") + 1;
    Buffer filled = {0};
    buffer_add(&filled, claim, blank);
    join_words(&value, 1, &filled);
    buffer_add_text(&filled, claim + blank + 1);
    return buffer_take(&filled);
}

static void add_choice(Exercise *exercise, const Leaf *leaf, Outlet *outlet) {
    Question *question = exercise->part.question;
    const size_t index = question->choice_count++;
    const Bytes value = value_of(leaf);
    question->choices[index] = scan_copy(scan_trim(leaf->text));
    if (value.length > 0) {
        question->claims[index] = claim_with(exercise->claim, value);
        require_valid(question->claims[index], leaf->first_line, outlet);
    }
    if (!leaf->checked)
        return;
    question->right = index;
    exercise->right_choices++;
    if (value.length == 0)
        outlet_fail(outlet, leaf->first_line,
                    "the right choice needs a value to check: a number, a `code span` or a "
                    "<!-- comment -->");
}

/* Each of the three add_to functions returns whether the leaf had its place. */
static bool add_to_question(Exercise *exercise, const Leaf *leaf, Outlet *outlet) {
    Question *question = exercise->part.question;
    if (leaf->kind == LEAF_TASK && question->choice_count < MAX_CHOICES) {
        add_choice(exercise, leaf, outlet);
        return true;
    }
    if (leaf->kind != LEAF_PARAGRAPH || question->choice_count < 2 || exercise->right_choices != 1)
        return false;
    question->why = words_of(leaf);
    exercise->is_open = false;
    return true;
}

/* ---- Challenges ---- */

static void open_challenge(Exercise *exercise, const Directive *directive, Outlet *outlet) {
    directive_allows(directive, ANY_OF("goal"), outlet);
    Challenge *challenge = exercise->part.challenge = checked_calloc(1, sizeof(Challenge));
    challenge->goal = required(directive, "goal", outlet);
    require_valid(challenge->goal, directive_setting(directive, "goal").line, outlet);
}

static bool add_to_challenge(Exercise *exercise, const Leaf *leaf, Bytes commands) {
    Challenge *challenge = exercise->part.challenge;
    if (leaf->kind == LEAF_PARAGRAPH && !challenge->hint) {
        challenge->hint = words_of(leaf);
        return true;
    }
    if (commands.length == 0)
        return false;
    challenge->solution = scan_copy(commands);
    exercise->is_open = false;
    return true;
}

/* ---- Plots ---- */

static void read_sizes(Plot *plot, Setting setting, Outlet *outlet) {
    uint64_t previous = 0;
    for (Bytes rest = setting.value; rest.length > 0 && plot->size_count < COUNT_OF(plot->sizes);) {
        Bytes word = scan_word(&rest);
        scan_take_end(&word, ",");
        const uint64_t size = scan_number(word);
        if (scan_digits(word) != word.length || size <= previous || size > LARGEST_PLOT_SIZE)
            break;
        plot->sizes[plot->size_count++] = (uint32_t)size;
        previous = size;
        if (rest.length == 0 && plot->size_count >= 2)
            return;
    }
    outlet_fail(outlet, setting.line, "\"sizes:\" takes 2 to 16 rising numbers, up to 1000000");
}

static void open_plot(Exercise *exercise, const Directive *directive, Outlet *outlet) {
    directive_allows(directive, ANY_OF("counter", "sizes", "x"), outlet);
    Plot *plot = exercise->part.plot = checked_calloc(1, sizeof(Plot));
    plot->x_label = required(directive, "x", outlet);
    read_sizes(plot, directive_setting(directive, "sizes"), outlet);
    const Setting counter = directive_setting(directive, "counter");
    if (!counter_named(counter.value, &plot->counter))
        outlet_fail(outlet, counter.line, "\"counter:\" takes a counter, such as bytes-moved");
}

static bool add_to_plot(Exercise *exercise, Bytes commands) {
    if (commands.length == 0)
        return false;
    Bytes rest = commands, last = scan_line(&rest);
    while (rest.length > 0)
        last = scan_line(&rest);
    const Bytes setup = {commands.data, commands.length - last.length};
    exercise->part.plot->setup = scan_copy(scan_trim(setup));
    exercise->part.plot->measure = scan_copy(last);
    exercise->is_open = false;
    return true;
}

/* ---- All three ---- */

bool exercise_open(Exercise *exercise, const Directive *directive, Outlet *outlet) {
    static const struct {
        const char *name;
        PartKind kind;
        void (*open)(Exercise *exercise, const Directive *directive, Outlet *outlet);
    } kinds[] = {{"question", PART_QUESTION, open_question},
                 {"challenge", PART_CHALLENGE, open_challenge},
                 {"plot", PART_PLOT, open_plot}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (bytes_is_word(directive->name, kinds[i].name)) {
            *exercise = (Exercise){.is_open = true, .part = {kinds[i].kind, directive->line}};
            kinds[i].open(exercise, directive, outlet);
            return true;
        }
    }
    return false;
}

void exercise_add(Exercise *exercise, const Leaf *leaf, Bytes commands, Outlet *outlet) {
    Part *part = &exercise->part;
    bool fits = leaf->kind == LEAF_PARAGRAPH;
    if (!part->text)
        part->text = words_of(leaf);
    else if (part->kind == PART_QUESTION)
        fits = add_to_question(exercise, leaf, outlet);
    else if (part->kind == PART_CHALLENGE)
        fits = add_to_challenge(exercise, leaf, commands);
    else
        fits = add_to_plot(exercise, commands);
    if (!fits)
        outlet_fail(outlet, leaf->first_line, "this does not fit: %s", shape_of(part->kind));
    if (exercise->is_open)
        return;
    outlet_send(outlet, *part);
    *part = (Part){0};
    exercise_close(exercise, outlet);
}

void exercise_close(Exercise *exercise, Outlet *outlet) {
    if (exercise->is_open)
        outlet_fail(outlet, exercise->part.line, "this is unfinished: %s",
                    shape_of(exercise->part.kind));
    part_free(&exercise->part);
    free(exercise->claim);
    *exercise = (Exercise){0};
}
