#include "lab/ui/scrollback.h"

#include "lab/input/written.h"
#include "lab/ui/layout.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_COMMAND_ROWS = 3 };

typedef struct {
    const Ui *ui;
    Scrollback *out;
    size_t columns;
    bool current;
    bool told_flood, told_job;
} Reader;

/* Adds one row of `*text` to `texts`, and steps past it. Breaks at a space where one is near. */
static size_t take_row(Buffer *texts, const char **text, size_t columns) {
    const char *line = *text;
    size_t length = strnlen(line, columns * 4 + 4), at = 0, used = 0, space = 0;
    while (at < length && line[at] != '\n') {
        size_t next = at;
        used += is_wide_character(utf8_next(line, length, &next)) ? 2 : 1;
        if (used > columns && at > 0) {
            at = space > 0 ? space : at;
            break;
        }
        if (line[at] == ' ' && used > columns * 3 / 4)
            space = next;
        at = next;
    }
    size_t start = texts->length;
    for (size_t i = 0; i < at;) {
        uint32_t character = utf8_next(line, at, &i);
        utf8_add(texts, character < ' ' ? ' ' : character);
    }
    buffer_add_char(texts, '\0');
    *text = line + at + (line[at] == '\n');
    return start;
}

/* Adds the rows of `text`, top first, with those of `aside` beside them. */
static void add_rows(Reader *reader, const char *text, const char *aside, Row row) {
    Scrollback *out = reader->out;
    size_t columns = *aside ? reader->columns / 2 - 1 : reader->columns;
    row.current = reader->current;
    for (size_t count = 1; *text || *aside; count++) {
        row.text = take_row(&out->texts, &text, columns);
        row.runs_on = *text && text[-1] != '\n';
        if (row.is_command && count == MOST_COMMAND_ROWS && *text) {
            buffer_cut(&out->texts, utf8_previous(out->texts.data, out->texts.length - 1));
            buffer_add(&out->texts, "…", sizeof "…");
            text = "";
            row.runs_on = false;
        }
        row.aside = take_row(&out->texts, &aside, columns);
        out->rows = checked_grow(out->rows, &out->capacity, out->count + 1, sizeof(Row));
        out->rows[out->count++] = row;
    }
}

static void add_command(Reader *reader, const Command *command, Request click) {
    Buffer text = {0};
    buffer_printf(&text, command->db ? "redis[%u]> " : "redis> ", command->db);
    buffer_add(&text, command->line,
               strnlen(command->line, reader->columns * 4 * (MOST_COMMAND_ROWS + 1)));
    add_rows(reader, text.data, "", (Row){.is_command = true, .click = click});
    buffer_free(&text);
}

void scrollback_add_written(const Ui *ui, const Turn *turn, Buffer *out) {
    const Part *part = show_part(ui_show(ui), turn->part, ui_language(ui));
    if (!turn->differs || !part || !part->written)
        return;
    messages_format(ui->messages, "ui.written", ARGS(ARG_TEXT("reply", part->written)), out);
    if (turn->written_holds == 0)
        return;
    Buffer names = {0};
    add_release_names(&names, turn->written_holds);
    buffer_add_char(out, '\n');
    messages_format(ui->messages, "ui.written_holds", ARGS(ARG_TEXT("versions", names.data)), out);
    buffer_free(&names);
}

/* A click on a wrong reply switches to the latest version in which it is right. */
static Request switch_to_written(const Turn *turn) {
    for (int release = RELEASE_COUNT - 1; release >= 0; release--)
        if (turn->written_holds >> release & 1)
            return (Request){ACT_VERSION, release};
    return (Request){0};
}

static const char *reply_of(const Show *show, const Turn *turn, size_t lane) {
    const Command *command = show_command(show, turn, lane);
    return command ? command->reply : "";
}

/* Versions side by side each get a line where they disagree. */
static void add_replies(const Show *show, const Turn *turn, Buffer *text) {
    size_t lanes = 1;
    for (size_t lane = 1; lane < show_lane_count(show); lane++)
        if (strcmp(reply_of(show, turn, lane), reply_of(show, turn, 0)) != 0)
            lanes = show_lane_count(show);
    for (size_t lane = 0; lane < lanes; lane++) {
        if (lanes > 1)
            buffer_printf(text, "[%s] ", show_step(show, turn->last_beat, lane)->host.traits->name);
        buffer_printf(text, "%s\n", reply_of(show, turn, lane));
    }
}

/* What ran at full speed has no line of its own, and is summed up by the message ui.bulk.STEP. */
static void add_bulk(Reader *reader, const Turn *turn, const Command *command) {
    const Step *step = show_step(ui_show(reader->ui), turn->last_beat, 0);
    Buffer key = {0}, text = {0};
    buffer_printf(&key, "ui.bulk.%s", step->name);
    if (messages_find(reader->ui->messages, key.data))
        messages_format(reader->ui->messages, key.data, step->args, &text);
    else
        buffer_add_text(&text, command->line);
    add_rows(reader, text.data, "", (Row){.is_command = true, .click = {ACT_GO, turn->first_beat}});
    buffer_free(&key);
    buffer_free(&text);
}

/* A flood is many turns, each with the count so far, and the background job's come between them.
 * One row stands for such a run, so that the commands before it stay in sight. */
static bool is_superseded(Reader *reader, const Turn *turn) {
    const Step *step = show_step(ui_show(reader->ui), turn->last_beat, 0);
    bool flood = step_is(step, "server.flood"), job = step_is(step, "server.background");
    bool superseded = (flood && reader->told_flood) || (job && reader->told_job);
    reader->told_flood = flood || (job && reader->told_flood);
    reader->told_job = flood || job;
    return superseded;
}

static void add_turn(Reader *reader, const Turn *turn) {
    const Ui *ui = reader->ui;
    const Command *command = show_command(ui_show(ui), turn, 0);
    if (!command || (reader->current && ui->typed < 1) || is_superseded(reader, turn))
        return;
    if (command->bulk) {
        add_bulk(reader, turn, command);
        return;
    }
    add_command(reader, command, (Request){ACT_GO, turn->first_beat});
    if (turn->part != NO_INDEX && ui->at == PLACE_SOURCE && ui_place(ui)->beat < turn->last_beat)
        return;
    Buffer reply = {0}, aside = {0};
    add_replies(ui_show(ui), turn, &reply);
    Row row = {.tone = strncmp(command->reply, "(error)", 7) == 0 ? TONE_ERROR : TONE_GOOD,
               .click = switch_to_written(turn)};
    scrollback_add_written(ui, turn, &aside);
    add_rows(reader, *command->reply ? reply.data : "", buffer_text(&aside), row);
    buffer_free(&reply);
    buffer_free(&aside);
}

static void add_note(Reader *reader, const Note *note) {
    if (note->line)
        add_command(reader, &(Command){.line = note->line}, (Request){0});
    add_rows(reader, note->text.in[ui_language(reader->ui)], "", (Row){.tone = note->tone});
}

static void reverse_from(Scrollback *out, size_t first) {
    for (size_t low = first, high = out->count; low + 1 < high; low++, high--) {
        Row row = out->rows[low];
        out->rows[low] = out->rows[high - 1];
        out->rows[high - 1] = row;
    }
}

Scrollback scrollback_read(const Ui *ui, size_t wanted, size_t columns) {
    Scrollback out = {0};
    Reader reader = {.ui = ui, .out = &out, .columns = columns < 8 ? 8 : columns, .current = true};
    const Place *place = ui_place(ui);
    size_t turn = ui_turns_begun(ui), note = place->note_count;
    while (note > 0 && place->notes[note - 1].before_turn > turn)
        note--;
    while (out.count < wanted) {
        size_t first = out.count;
        if (note > 0 && place->notes[note - 1].before_turn >= turn) {
            add_note(&reader, &place->notes[--note]);
        } else if (turn > show_first_turn(place->show)) {
            add_turn(&reader, show_turn(place->show, --turn));
            reader.current = false;
        } else {
            break;
        }
        reverse_from(&out, first);
    }
    return out;
}

void scrollback_scroll(Ui *ui, int64_t rows_back) {
    int64_t scroll = (int64_t)ui->console_scroll + rows_back, shown = (int64_t)console_rows(ui) - 1;
    if (scroll > 0) {
        Scrollback all = scrollback_read(ui, (size_t)(scroll + shown), console_columns(ui));
        if (scroll > (int64_t)all.count - shown)
            scroll = (int64_t)all.count - shown;
        scrollback_free(&all);
    }
    ui->console_scroll = scroll < 0 ? 0 : (size_t)scroll;
    ui_touch(ui);
}

void scrollback_free(Scrollback *scrollback) {
    free(scrollback->rows);
    buffer_free(&scrollback->texts);
}
