/* What is said at each beat, how it is set, and how long it takes to read. */
#include "lab/show/panels.h"
#include "scenes/picture/paragraph.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <math.h>
#include <string.h>

/* Reading speeds that are usual for subtitles, in characters a second. */
#define LETTERS_A_SECOND 20.0F
#define CHINESE_A_SECOND 7.5F
#define THINKING_SECONDS 3.0F

/* A list command ends by noting a node's totals. After a cascade, what that cost is the news. */
static void sum_up_cascade(const Step *step, const Messages *messages, Buffer *why, size_t start) {
    const uint64_t *counted = step->counters.of;
    if (!step_is(step, "quicklist.totals") || counted[COUNTER_PREVLENS_WIDENED] < 2)
        return;
    buffer_cut(why, start);
    messages_format(messages, "show.cascade",
                    ARGS(ARG_INT("widened", counted[COUNTER_PREVLENS_WIDENED]),
                         ARG_INT("reallocs", counted[COUNTER_REALLOCS]),
                         ARG_INT("moved", counted[COUNTER_BYTES_MOVED])),
                    why);
}

static void add_step_words(const Step *step, const Messages *messages, Buffer *what, Buffer *why) {
    Buffer own = {0};
    const size_t why_start = why->length;
    messages_caption(messages, step->name, step->args, step->skipped > 0 ? &own : what, why);
    sum_up_cascade(step, messages, why, why_start);
    if (step->skipped > 0)
        messages_format(messages, "show.skipped",
                        ARGS(ARG_INT("count", step->skipped), ARG_TEXT("text", buffer_text(&own))),
                        what);
    buffer_free(&own);
}

/* Side by side, each version that moves at this beat has a line, unless they all say the same. */
static void add_lane_words(const Show *show, size_t beat, const Messages *messages, Buffer *what,
                           Buffer *why) {
    const Beat *at = show_beat(show, beat), *before = show_beat(show, beat > 0 ? beat - 1 : 0);
    const uint8_t lanes = show_lanes_of(show, at->view);
    const size_t what_start = what->length, why_start = why->length;
    Buffer lines = {0}, own = {0}, reason = {0};
    size_t moving = 0, alike = 0;
    for (size_t lane = 0; lane < show_lane_count(show); lane++) {
        if ((lanes >> lane & 1) == 0 || (before != at && before->steps[lane] == at->steps[lane]))
            continue;
        const Step *step = show_step(show, beat, lane);
        buffer_cut(&own, 0);
        add_step_words(step, messages, &own, moving == 0 ? why : &reason);
        if (moving++ == 0)
            buffer_add_text(what, buffer_text(&own));
        alike += strcmp(buffer_text(&own), buffer_text(what) + what_start) == 0;
        buffer_add_text(&lines, lines.length > 0 ? "\n" : "");
        messages_format(
            messages, "show.lane",
            ARGS(ARG_TEXT("version", step->host.traits->name), ARG_TEXT("text", buffer_text(&own))),
            &lines);
    }
    if (alike < (size_t)__builtin_popcount(lanes)) {
        buffer_cut(what, what_start);
        buffer_add_text(what, buffer_text(&lines));
        if (moving > 1)
            buffer_cut(why, why_start);
    }
    buffer_free(&lines);
    buffer_free(&own);
    buffer_free(&reason);
}

void compose_words(const Show *show, size_t beat, const Messages *messages, Buffer *what,
                   Buffer *why) {
    const Part *part = beat_part(show, beat, messages);
    switch (show_beat(show, beat)->kind) {
    case BEAT_EMPTY:
    case BEAT_STEP:
        add_lane_words(show, beat, messages, what, why);
        break;
    case BEAT_ANSWER:
        messages_format(messages, "show.answer",
                        ARGS(ARG_TEXT("choice", part->question->choices[part->question->right])),
                        what);
        buffer_add_text(why, part->question->why != NULL ? part->question->why : "");
        break;
    case BEAT_QUESTION:
        messages_format(messages, "show.question", ARGS(ARG_TEXT("text", part->text)), what);
        break;
    case BEAT_CHALLENGE:
        messages_format(messages, "show.challenge", ARGS(ARG_TEXT("text", part->text)), what);
        break;
    case BEAT_NARRATION:
    case BEAT_PLOT:
        buffer_add_text(what, part->text);
        break;
    }
}

/* Two lines part between clauses if they can. Otherwise centred lines are made about equal, so
 * that no word is left alone on the last. */
static float draw_words(Picture *picture, ItemId id, Rect box, TextStyle style, const char *text) {
    const size_t clause = paragraph_clause_break(picture, style, text, box.w);
    Buffer parted = {0};
    if (clause > 0)
        buffer_printf(&parted, "%.*s\n%s", (int)clause, text,
                      text + clause + strspn(text + clause, " "));
    else if (style.align == ALIGN_CENTER)
        box = rect_inset(box, (box.w - paragraph_balance(picture, style, text, box.w)) / 2, 0);
    const float height = paragraph_draw(picture, id, box, style, clause > 0 ? parted.data : text);
    buffer_free(&parted);
    return height;
}

void compose_caption(Picture *picture, Rect area, const Look *look, const Show *show, size_t beat,
                     Align align) {
    /* The first pair that fits is taken. Those under 28 are for texts of unusual length. */
    static const float SIZES[][2] = {{38, 29}, {35, 28}, {32, 28}, {30, 28},
                                     {28, 28}, {27, 25}, {24, 22}, {21, 20}};
    Buffer what = {0}, why = {0};
    compose_words(show, beat, look->messages, &what, &why);
    TextStyle first = {FONT_SANS, 0, look->theme->text, align};
    TextStyle second = {FONT_SANS, 0, look->theme->muted, align};
    const float gap = why.length > 0 ? 4 * look->unit : 0;
    float height = 0;
    for (size_t i = 0; i < COUNT_OF(SIZES); i++) {
        first.size = SIZES[i][0] * look->unit;
        second.size = SIZES[i][1] * look->unit;
        const float top = paragraph_height(picture, first, buffer_text(&what), area.w);
        height = top + gap + paragraph_height(picture, second, buffer_text(&why), area.w);
        /* A step's sentence reads best on one line, if a slightly smaller size allows that. */
        const bool wraps = why.length > 0 && i < 2 && top > 1.5F * LINE_PITCH * first.size;
        if (height <= area.h && !wraps)
            break;
    }
    rect_cut_top(&area, fmaxf(0, (area.h - height) / 2));
    rect_cut_top(&area, gap + draw_words(picture, item_id("caption", 0, 0), area, first,
                                         buffer_text(&what)));
    draw_words(picture, item_id("caption", 1, 0), area, second, buffer_text(&why));
    buffer_free(&what);
    buffer_free(&why);
}

static float reading_time(const char *text) {
    const size_t length = strlen(text);
    float seconds = 0;
    for (size_t at = 0; at < length;)
        seconds += 1 / (is_wide_character(utf8_next(text, length, &at)) ? CHINESE_A_SECOND
                                                                        : LETTERS_A_SECOND);
    return seconds;
}

Pace beat_pace(const Show *show, size_t beat, const Messages *messages) {
    const Beat *at = show_beat(show, beat);
    Buffer what = {0}, why = {0}, earlier_what = {0}, earlier_why = {0};
    compose_words(show, beat, messages, &what, &why);
    if (beat > show_first_beat(show))
        compose_words(show, beat - 1, messages, &earlier_what, &earlier_why);

    Pace pace = {.motion = at->kind == BEAT_STEP ? 0.8F : 0.5F,
                 .hold = reading_time(buffer_text(&what))};
    if (!bytes_equal(buffer_bytes(&why), buffer_bytes(&earlier_why)))
        pace.hold += reading_time(buffer_text(&why));
    if (at->kind == BEAT_QUESTION) {
        const Question *question = beat_part(show, beat, messages)->question;
        for (size_t i = 0; i < question->choice_count; i++)
            pace.hold += reading_time(question->choices[i]);
    }
    if (at->kind == BEAT_QUESTION || at->kind == BEAT_PLOT)
        pace.hold += THINKING_SECONDS;
    pace.hold = fmaxf(1.2F, pace.hold);

    const Turn *turn = show_turn(show, at->turn);
    const Command *command = show_command(show, turn, 0);
    if (command != NULL && turn->first_beat == beat && !command->bulk)
        pace.typing = fminf(1.2F, 0.2F + 0.025F * (float)strlen(command->line));
    buffer_free(&what);
    buffer_free(&why);
    buffer_free(&earlier_what);
    buffer_free(&earlier_why);
    return pace;
}
