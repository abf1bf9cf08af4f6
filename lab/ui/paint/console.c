/* The console: its scrollback, the line being typed, and the words that Tab offers. */
#include "lab/ui/paint/painter.h"

#include "lab/ui/beats.h"
#include "lab/ui/completion.h"
#include "lab/ui/lesson.h"
#include "lab/ui/paint/panels.h"
#include "lab/ui/scrollback.h"
#include "lab/ui/selection.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { OFFER_ROWS = 9 };

static TextStyle mono(const Painter *p, Color color) {
    return lettering(p, FONT_MONO, CONSOLE_TEXT, color, ALIGN_LEFT);
}

/* Behind the selected part of a text that starts at the left of `row`. */
static void paint_selected(const Painter *p, Rect row, const char *text, Stretch selected) {
    if (selected.end <= selected.first)
        return;
    rect_cut_left(&row, console_text_width(p->ui, text, selected.first));
    float width = console_text_width(p->ui, text + selected.first, selected.end - selected.first);
    picture_fill(p->picture, NO_ID, rect_cut_left(&row, width), color_fade(p->theme->accent, 0.3F),
                 0);
}

static void paint_row(Painter *p, Rect box, const Row *row, const char *texts) {
    const char *aside = texts + row->aside;
    bool fades = !row->current && (row->is_command || row->tone <= TONE_GOOD);
    if (*aside) {
        Rect half = rect_cut_right(&box, box.w / 2);
        Rect edge = {half.x - 10 * p->unit, half.y, 3 * p->unit, half.h};
        picture_fill(p->picture, NO_ID, edge, tone_color(p, TONE_WARNING), 0);
        half = put_text(p, half, mono(p, tone_color(p, TONE_WARNING)), aside);
        if (row->click.action)
            control(p, inset(p, half, -4, 0), row->click.action, row->click.value);
    }
    Rect taken = put_text(p, box, mono(p, fades ? p->theme->muted : tone_color(p, row->tone)),
                          texts + row->text);
    if (row->is_command && row->click.action)
        control(p, inset(p, taken, -6, -2), row->click.action, row->click.value);
}

static void paint_scrollback(Painter *p, Rect area) {
    const Ui *ui = p->ui;
    size_t shown = console_rows(ui) - 1, scroll = ui->console_scroll;
    Scrollback all = scrollback_read(ui, scroll + shown * 4, console_columns(ui));
    if (scroll + shown > all.count)
        scroll = all.count > shown ? all.count - shown : 0;
    Rect track = {rect_right(area) + 6 * p->unit, area.y, 12 * p->unit, area.h};
    if (scroll > 0 || (ui->console_tall && all.count > shown))
        scrollbar(p, track, (float)shown / (float)all.count,
                  1 - (float)scroll / (float)(all.count - shown));
    control(p, inset(p, area, -MARGIN, 0), ACT_SELECT, 0);
    for (size_t i = scroll; i < all.count && i < scroll + shown; i++) {
        Rect box = take_bottom(p, &area, CONSOLE_PITCH);
        const char *text = all.texts.data + all.rows[i].text;
        paint_selected(p, box, text, selection_in_row(ui, i, text));
        paint_row(p, box, &all.rows[i], all.texts.data);
    }
    scrollback_free(&all);
}

/* Draws these bytes at the left of `*row`, and takes their room. */
static Rect write_on(const Painter *p, Rect *row, Color color, const char *text, size_t length) {
    char *copy = checked_copy(text, length);
    float width = put_text(p, *row, mono(p, color), copy).w;
    free(copy);
    return rect_cut_left(row, width);
}

static void write_prompt(Painter *p, Rect *row) {
    const Client *client = timeline_client(show_timeline(ui_show(p->ui), 0));
    bool own = p->ui->at != PLACE_SOURCE;
    Buffer prompt = {0};
    buffer_printf(&prompt, own && client_database(client) ? "redis[%u]" : "redis",
                  client_database(client));
    buffer_add_text(&prompt, own && client_in_transaction(client) ? "(TX)> " : "> ");
    write_on(p, row, p->theme->accent, prompt.data, prompt.length);
    buffer_free(&prompt);
}

static void paint_caret(const Painter *p, Rect row) {
    Rect caret = inset(p, (Rect){row.x, row.y, fmaxf(2 * p->unit, 1), row.h}, 0, 2);
    picture_fill(p->picture, caret_id(), caret, p->theme->text, 0);
}

/* A long line slides to the left, so that the caret stays in sight. */
static size_t first_shown(const Painter *p, float room) {
    const Editor *editor = &p->ui->editor;
    const char *line = buffer_text(&editor->line);
    TextStyle style = mono(p, p->theme->text);
    room -= width_of(p, style, buffer_text(&editor->composition)) + 4 * style.size;
    size_t at = editor->caret;
    while (at > 0) {
        size_t before = utf8_previous(line, at);
        room -= picture_span_width(p->picture, style, line + before, at - before);
        if (room < 0)
            break;
        at = before;
    }
    return at;
}

/* A click between two characters puts the caret there. Returns where the last that fits ends. */
static size_t add_caret_places(const Painter *p, Rect row, size_t first) {
    const Buffer *line = &p->ui->editor.line;
    size_t at = first;
    float x = row.x;
    while (at < line->length) {
        size_t next = at;
        utf8_next(line->data, line->length, &next);
        float width =
            picture_span_width(p->picture, mono(p, p->theme->text), line->data + at, next - at);
        if (x + width > rect_right(row))
            break;
        control(p, (Rect){x - width / 2, row.y, width * 1.5F, row.h}, ACT_CARET, (int64_t)at);
        x += width;
        at = next;
    }
    x -= 6 * p->unit;
    control(p, (Rect){x, row.y, rect_right(row) - x, row.h}, ACT_CARET, (int64_t)at);
    return at;
}

static const char *invitation(const Ui *ui) {
    if (lesson_challenge(ui))
        return ui->attempt.solved ? "ui.invite.solved" : "ui.invite.challenge";
    if (lesson_question(ui))
        return "ui.invite.question";
    if (ui->at == PLACE_SOURCE && !ui->at_home)
        return ui_place(ui)->beat == last_beat(ui_show(ui)) ? "ui.invite.end" : "ui.invite.source";
    if (ui->at == PLACE_BRANCH && !ui->at_home)
        return "ui.invite.branch";
    return ui_beat(ui)->kind == BEAT_EMPTY || ui->at_home ? "ui.invite.first" : NULL;
}

static void paint_hint(Painter *p, Rect row) {
    const Ui *ui = p->ui;
    const char *key = ui->console_tall ? "ui.invite.tall" : invitation(ui);
    Buffer hint = {0};
    completion_hint(ui, &hint);
    put_text(p, row, mono(p, p->theme->muted), buffer_text(&hint));
    buffer_free(&hint);
    take_left(p, &row, 12);
    if (key && ui->editor.line.length == 0 && !ui->in_recording)
        put_text(p, row, lettering(p, FONT_SANS, 19, p->theme->muted, ALIGN_LEFT), word(p, key));
}

static void paint_offer(Painter *p, Point corner) {
    const Completion *completion = &p->ui->completion;
    size_t rows = completion->count < OFFER_ROWS ? completion->count : OFFER_ROWS;
    size_t first = completion->taken > rows ? completion->taken - rows : 0;
    size_t more = completion->count - first - rows;
    char *words[OFFER_ROWS];
    const char *next = completion->words.data;
    float width = 150 * p->unit;
    for (size_t i = 0; i < first + rows; i++, next = strchr(next, '\n') + 1) {
        if (i < first)
            continue;
        words[i - first] = checked_copy(next, strcspn(next, "\n"));
        width = fmaxf(width, width_of(p, mono(p, p->theme->text), words[i - first]) + 2);
    }
    float height = (float)(rows + (more > 0)) * CONSOLE_PITCH * p->unit;
    Rect box = kept_in_window(
        p, inset(p, (Rect){corner.x, corner.y - height - 12 * p->unit, width, height}, -14, -8));
    p->picture->layer = LAYER_POPUP;
    floating_box(p, box, p->theme->faint);
    box = inset(p, box, 14, 8);
    for (size_t i = 0; i < rows; i++) {
        Rect row = take_top(p, &box, CONSOLE_PITCH);
        if (first + i + 1 == completion->taken)
            picture_fill(p->picture, NO_ID, inset(p, row, -7, 0), p->theme->raised, 6 * p->unit);
        put_text(p, row, mono(p, p->theme->text), words[i]);
        free(words[i]);
    }
    if (more > 0)
        put_text(p, box, lettering(p, FONT_SANS, 18, p->theme->muted, ALIGN_LEFT),
                 say(p, "ui.more", ARGS(ARG_INT("count", more))));
    p->picture->layer = 0;
}

static void paint_input(Painter *p, Rect row) {
    const Ui *ui = p->ui;
    const Editor *editor = &ui->editor;
    const char *line = buffer_text(&editor->line);
    size_t first = first_shown(p, row.w), end = add_caret_places(p, row, first);
    Stretch selected = editor_selection(editor);
    paint_selected(p, row, line + first,
                   (Stretch){selected.first > first ? selected.first - first : 0,
                             (selected.end < end ? selected.end : end) - first});
    write_on(p, &row, p->theme->text, line + first, editor->caret - first);
    Rect at_caret = row;
    if (editor->composition.length > 0) {
        Rect taken =
            write_on(p, &row, p->theme->text, editor->composition.data, editor->composition.length);
        picture_fill(p->picture, NO_ID, take_bottom(p, &taken, 2), p->theme->accent, 0);
    }
    paint_caret(p, row);
    if (end > editor->caret)
        write_on(p, &row, p->theme->text, line + editor->caret, end - editor->caret);
    if (editor->composition.length == 0)
        paint_hint(p, row);
    if (ui->completion.count > 0) {
        float word_width =
            picture_span_width(p->picture, mono(p, p->theme->text), line + ui->completion.start,
                               editor->caret - ui->completion.start);
        paint_offer(p, (Point){at_caret.x - word_width, at_caret.y});
    }
}

/* In a recording, the command on show is typed in. */
static void paint_typing(Painter *p, Rect row) {
    const Command *command = command_at(ui_show(p->ui), ui_place(p->ui)->beat);
    const char *line = command ? command->line : "";
    size_t length = strnlen(line, 400), end = 0;
    while ((float)end < p->ui->typed * (float)length)
        utf8_next(line, length, &end);
    write_on(p, &row, p->theme->text, line, end);
    paint_caret(p, row);
}

void paint_console(Painter *p) {
    Rect area = p->ui->layout.console;
    picture_fill(p->picture, NO_ID, area, p->theme->panel, 0);
    rule(p, area);
    if (!p->ui->console_tall)
        control(p, inset(p, (Rect){area.x, area.y, area.w, 0}, 0, -5), ACT_DIVIDER, 0);
    area = scrollback_area(p->ui);
    Rect input = {area.x, rect_bottom(area), area.w, CONSOLE_PITCH * p->unit};
    if (console_is_bare(p->ui))
        input.y -= area.h / 2;
    else
        paint_scrollback(p, area);
    write_prompt(p, &input);
    (p->ui->typed < 1 ? paint_typing : paint_input)(p, input);
}
