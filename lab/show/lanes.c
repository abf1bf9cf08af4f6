/* The stage of a beat: one version, or several side by side. */
#include "lab/show/panels.h"
#include "scenes/model/keys.h"
#include "scenes/stage/subject.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <string.h>

#define REPLY_SIZE 26.0F

const Part *beat_part(const Show *show, size_t beat, const Messages *messages) {
    return show_part(show, show_beat(show, beat)->part, messages_language(messages));
}

bool is_in_turn(const Show *show, size_t beat, size_t lane) {
    const Turn *turn = show_turn(show, show_beat(show, beat)->turn);
    return turn != NULL && show_step(show, beat, lane)->command == turn->commands[lane];
}

const char *counter_message(Counter counter) {
    static const char *const KEYS[COUNTER_COUNT] = {
        "counter.allocs",           "counter.reallocs",        "counter.frees",
        "counter.bytes_moved",      "counter.writes",          "counter.prevlens_widened",
        "counter.elements_widened", "counter.entries_migrated"};
    return KEYS[counter];
}

void draw_counters(Picture *picture, Rect row, const Look *look, const Step *step, bool compared) {
    static const Counter SHOWN[] = {COUNTER_REALLOCS, COUNTER_BYTES_MOVED, COUNTER_PREVLENS_WIDENED,
                                    COUNTER_ELEMENTS_WIDENED, COUNTER_ENTRIES_MIGRATED};
    const TextStyle label = {FONT_SANS, clamp(row.w / 31, 18 * look->unit, 25 * look->unit),
                             look->theme->muted, ALIGN_LEFT};
    const TextStyle figure = {FONT_MONO_BOLD, label.size + 3 * look->unit, look->theme->text,
                              ALIGN_LEFT};
    const float space = 0.4F * label.size, gap = label.size;
    Buffer number = {0};
    for (size_t i = 0; i < COUNT_OF(SHOWN); i++) {
        const uint64_t value = step->counters.of[SHOWN[i]];
        const char *name = messages_get(look->messages, counter_message(SHOWN[i]));
        buffer_cut(&number, 0);
        text_add_number(&number, (int64_t)value);
        const float name_width = picture_text_width(picture, label, name) + space;
        const float number_width = picture_text_width(picture, figure, buffer_text(&number));
        if ((value == 0 && !(i < 2 && compared)) || name_width + number_width > row.w)
            continue;
        picture_text(picture, item_id("counter", i, 0), rect_cut_left(&row, name_width), label,
                     name);
        picture_text(picture, item_id("counter", i, 1), rect_cut_left(&row, number_width), figure,
                     buffer_text(&number));
        rect_cut_left(&row, gap);
    }
    buffer_free(&number);
}

/* The lane's version and, once its command is done, its reply; under them its counters. */
static void draw_lane_head(Picture *picture, Rect *area, const Look *look, const Show *show,
                           size_t beat, size_t lane) {
    const Step *step = show_step(show, beat, lane);
    const Command *command = timeline_command(show_timeline(show, lane), step->command);
    Rect row = rect_cut_top(area, 42 * look->unit);
    Buffer text = {0};
    buffer_printf(&text, "Redis %s", step->host.traits->name);
    const TextStyle title = {FONT_SANS_BOLD, 30 * look->unit, look->theme->text, ALIGN_LEFT};
    const Rect taken =
        picture_text_cut(picture, item_id("lane.name", 0, 0), row, title, buffer_text(&text));
    rect_cut_left(&row, taken.w + 24 * look->unit);
    const bool working = is_in_turn(show, beat, lane);
    if (working && command != NULL &&
        show_beat(show, beat)->steps[lane] + 1 == command->first_step + command->step_count)
        draw_reply(picture, row, look, command, ALIGN_RIGHT);
    buffer_free(&text);
    row = rect_cut_top(area, 36 * look->unit);
    if (working)
        draw_counters(picture, row, look, step, true);
    rect_cut_top(area, 12 * look->unit);
}

/* The reply on one line. */
static Buffer reply_text(const Command *command) {
    enum { LONGEST = 400 };
    Buffer text = {0};
    for (const char *line = command->reply; *line != '\0' && text.length < LONGEST;) {
        const size_t length = strcspn(line, "\n");
        buffer_add_text(&text, text.length > 0 ? "  " : "");
        text_add_readable(&text, (Bytes){(const uint8_t *)line, length}, LONGEST);
        line += length + (line[length] == '\n');
    }
    return text;
}

float reply_width(const Picture *picture, const Look *look, const Command *command) {
    Buffer text = reply_text(command);
    const float width =
        picture_text_width(picture, (TextStyle){.font = FONT_MONO, .size = REPLY_SIZE * look->unit},
                           buffer_text(&text));
    buffer_free(&text);
    return width;
}

void draw_reply(Picture *picture, Rect row, const Look *look, const Command *command, Align align) {
    Buffer text = reply_text(command);
    const Role role = strncmp(command->reply, "(error)", 7) == 0 ? ROLE_WRONG : ROLE_DATA;
    picture_text_cut(
        picture, item_id("reply", 0, 0), row,
        (TextStyle){FONT_MONO, REPLY_SIZE * look->unit, look->theme->roles[role].ink, align},
        buffer_text(&text));
    buffer_free(&text);
}

/* Takes the next lane's share off `*area`, with a rule between it and the rest. */
static Rect cut_lane(Picture *picture, Rect *area, const Look *look, size_t left, bool stacked) {
    const float gap = (stacked ? 36.0F : 56.0F) * look->unit, others = (float)(left - 1) * gap;
    const Rect lane = stacked ? rect_cut_top(area, (area->h - others) / (float)left)
                              : rect_cut_left(area, (area->w - others) / (float)left);
    if (left > 1) {
        const Rect between = stacked ? rect_cut_top(area, gap) : rect_cut_left(area, gap);
        const float inset = gap / 2 - look->unit;
        picture_fill(picture, NO_ID, rect_inset(between, stacked ? 0 : inset, stacked ? inset : 0),
                     look->theme->line, 0);
    }
    return lane;
}

ViewKind opened_view_kind(const Show *show, size_t beat, size_t lane, const View *view) {
    const Step *step = show_step(show, beat, lane);
    const Subject opened = subject_of(step, view);
    const Database database = moment_database(step->after, opened.focus.db);
    const Ref block = opened.structure;
    return block == database.keys         ? VIEW_KEYSPACE
           : block == database.expires    ? VIEW_EXPIRES
           : block == opened.focus.object ? VIEW_OBJECT
           : block == opened.value        ? VIEW_VALUE
                                          : VIEW_BLOCK;
}

Extent compose_stage(Picture *picture, Rect area, const Look *look, const Show *show, size_t beat,
                     const Viewing *viewing) {
    const Beat *at = show_beat(show, beat);
    if (at->kind == BEAT_PLOT) {
        draw_plot(picture, area, look, show, beat);
        return (Extent){0};
    }
    if (at->kind == BEAT_QUESTION || at->kind == BEAT_ANSWER)
        draw_choices(picture, &area, look, beat_part(show, beat, look->messages)->question,
                     at->kind == BEAT_ANSWER, viewing);

    const Part *chosen = show_part(show, at->view, messages_language(look->messages));
    const View *view = viewing != NULL && viewing->view != NULL ? viewing->view
                       : chosen != NULL                         ? chosen->view
                                                                : NULL;
    const bool opened = viewing != NULL && view != NULL && view->block != REF_NULL;
    View beside = {0}; /* a block belongs to one lane; the others show their nearest thing to it */
    if (opened) {
        beside = *view;
        beside.kind = opened_view_kind(show, beat, viewing->lane, view);
        beside.block = REF_NULL;
    }
    const uint8_t lanes = show_lanes_of(show, at->view);
    const size_t count = (size_t)__builtin_popcount(lanes);
    const bool stacked = area.h > area.w;
    Extent first_extent = {0};
    for (size_t lane = 0, drawn = 0; lane < show_lane_count(show); lane++) {
        if ((lanes >> lane & 1) == 0)
            continue;
        Rect place = cut_lane(picture, &area, look, count - drawn, stacked);
        const size_t first_item = picture->count;
        picture->lane = (uint8_t)lane;
        if (show_lane_count(show) > 1)
            draw_lane_head(picture, &place, look, show, beat, lane);
        const Extent extent = stage_draw(picture, place, look, show_step(show, beat, lane),
                                         opened && lane != viewing->lane ? &beside : view);
        for (size_t i = first_item; i < picture->count; i++)
            picture->items[i].id = item_part(picture->items[i].id, lane);
        if (drawn++ == 0)
            first_extent = extent;
    }
    picture->lane = 0;
    return first_extent;
}
