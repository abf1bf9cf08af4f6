#include "lab/ui/console.h"

#include "lab/engine/catalogue.h"
#include "lab/input/transcript.h"
#include "lab/ui/beats.h"
#include "lab/ui/files.h"
#include "lab/ui/journal.h"
#include "lab/ui/lesson.h"
#include "lab/ui/notice.h"
#include "lab/ui/places.h"
#include "lab/ui/player.h"
#include "lab/ui/selection.h"
#include "lab/words/split.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

static void remember(Ui *ui, const char *line) {
    if (editor_remember(&ui->editor, line))
        history_save(ui->options.state_folder, line);
}

/* False if it was cancelled. */
static bool run(Ui *ui, const char *line) {
    Place *place = &ui->places[ui->at];
    const Turn *turn = show_type(place->show, line);
    place->known_turns = show_end_turn(place->show);
    if (!turn) {
        note_add(ui, line, saying_of(ui, "ui.cancelled", NO_ARGS), TONE_WARNING);
        return false;
    }
    journal_update(ui);
    lesson_judge(ui);
    return true;
}

/* Runs commands one after another, and then plays them. */
typedef struct {
    size_t first_turn;
    bool stopped;
} Batch;

static Batch batch_begin(Ui *ui) {
    bool ready = place_make_own(ui);
    ui->console_tall = false;
    return (Batch){show_end_turn(ui_show(ui)), !ready};
}

static void batch_run(Ui *ui, Batch *batch, const char *line) {
    if (!batch->stopped)
        batch->stopped = !run(ui, line);
}

static void batch_end(Ui *ui, Batch batch) {
    const Turn *turn = show_turn(ui_show(ui), batch.first_turn);
    if (show_end_turn(ui_show(ui)) > batch.first_turn)
        player_play_from(ui, turn ? turn->first_beat : 0);
}

void console_run_lines(Ui *ui, const char *lines) {
    char *copy = checked_strdup(lines);
    Batch batch = batch_begin(ui);
    for (char *rest = copy, *line; (line = next_line(&rest));)
        if (*line)
            batch_run(ui, &batch, line);
    batch_end(ui, batch);
    free(copy);
}

void console_undo(Ui *ui, const char *typed) {
    Place *place = &ui->places[ui->at];
    const Command *last = command_at(place->show, last_beat(place->show));
    bool own = ui->at == PLACE_LAB ||
               (ui->at == PLACE_BRANCH && show_end_turn(place->show) > ui->branch_turns);
    Saying done =
        saying_of(ui, "ui.undone", ARGS(ARG_DATA("line", bytes_of(last ? last->line : ""))));
    if (!own || !last || !show_undo(place->show)) {
        saying_free(&done);
        note_add(ui, typed, saying_of(ui, "ui.nothing_to_undo", NO_ARGS), TONE_WARNING);
        return;
    }
    place->known_turns = show_end_turn(place->show);
    notes_after_undo(place);
    journal_rewrite(ui);
    saying_free(&ui->attempt.missed);
    ui->player.playing = ui->at_home = false;
    player_go(ui, last_beat(place->show));
    note_add(ui, typed, done, TONE_PLAIN);
}

static void show_help(Ui *ui, const char *line, Bytes topic) {
    Saying help;
    size_t rows = 2;
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        Buffer text = {0};
        catalogue_help(ui_latest_host(ui, 0)->traits, ui->languages[i], topic, &text);
        if (topic.length == 0)
            buffer_printf(&text, "\n%s", messages_get(ui->languages[i], "ui.help.console"));
        help.in[i] = buffer_take(&text);
    }
    for (const char *c = help.in [ui_language(ui)]; *c; c++)
        rows += *c == '\n';
    note_add(ui, line, help, TONE_PLAIN);
    ui->console_tall = rows >= (size_t)ui->settings.console_rows;
}

/* The words that redis-cli, too, keeps to itself. */
static bool run_own_word(Ui *ui, const char *line) {
    if (strlen(line) > 200)
        return false;
    Words words = {0};
    Buffer error = {0};
    size_t count = split_line(bytes_of(line), &words, &error) ? words.count : 0;
    Bytes name = count > 0 ? words.items[0] : bytes_of("");
    bool own = true;
    if (bytes_is_word(name, "help") || bytes_is_word(name, "?"))
        show_help(ui, line, count > 1 ? words.items[1] : bytes_of(""));
    else if (count == 1 && bytes_is_word(name, "undo"))
        console_undo(ui, line);
    else if (count == 1 && (bytes_is_word(name, "quit") || bytes_is_word(name, "exit")))
        ui->quit = true;
    else
        own = false;
    words_free(&words);
    buffer_free(&error);
    return own;
}

/* A version that was chosen in the menu outranks the LAB VERSION lines that are replayed, but not
 * one that is typed afterwards. */
static void obey_version(Ui *ui, const char *line) {
    const Show *show = ui_show(ui);
    const Command *command = command_at(show, last_beat(show));
    const Traits *asked = version_set_by(line);
    if (asked && show_lane_count(show) == 1 && asked != ui_latest_host(ui, 0)->traits && command &&
        strcmp(command->reply, "OK") == 0)
        place_switch_version(ui, asked->release);
}

void console_submit(Ui *ui) {
    const char *typed = buffer_text(&ui->editor.line);
    char *line = checked_strdup(typed + strspn(typed, " "));
    editor_set(&ui->editor, "");
    if (*line) {
        remember(ui, line);
        if (!run_own_word(ui, line)) {
            console_run_lines(ui, line);
            obey_version(ui, line);
        }
    }
    free(line);
}

static void run_pasted(Ui *ui, const Source *source) {
    Batch batch = batch_begin(ui);
    for (const Part *part = source->parts; part < source->parts + source->count; part++) {
        if (part->kind != PART_COMMAND)
            continue;
        if (batch.stopped ||
            !place_keeps_working(ui, (uint64_t)(part - source->parts), source->count))
            break;
        if (source->count <= HISTORY_LIMIT)
            remember(ui, part->text);
        batch_run(ui, &batch, part->text);
    }
    batch_end(ui, batch);
}

/* Its command, if it has exactly one. */
static const char *only_command(const Source *source) {
    const char *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < source->count; i++) {
        if (source->parts[i].kind == PART_COMMAND) {
            found = source->parts[i].text;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

void console_paste(Ui *ui, const char *text) {
    Editor *editor = &ui->editor;
    Buffer warnings = {0}, error = {0};
    size_t first_line = strcspn(text, "\r\n");
    bool one_line = text[first_line + strspn(text + first_line, "\r\n")] == '\0';
    /* In the middle of a command, a line is an argument, and must stay as it is. */
    Source *source = one_line && editor->line.length > 0
                         ? NULL
                         : source_parse("clipboard", bytes_of(text), "UTF-8", &warnings, &error);
    if (source && only_command(source)) {
        editor_insert(editor, only_command(source));
    } else if (source) {
        run_pasted(ui, source);
    } else if (one_line) {
        char *line = checked_copy(text, first_line);
        editor_insert(editor, line);
        free(line);
    } else {
        notify(ui, TONE_WARNING, "ui.nothing_pasted", NO_ARGS);
    }
    if (source) {
        notify_lines(ui, TONE_WARNING, &warnings);
        source_free(source);
    }
    buffer_free(&warnings);
    buffer_free(&error);
}

void console_copy(Ui *ui) {
    const Command *command = command_at(ui_show(ui), ui_place(ui)->beat);
    const Desktop *desktop = &ui->options.desktop;
    Stretch in_line = editor_selection(&ui->editor);
    Buffer text = {0};
    if (ui->editor.marking)
        buffer_add(&text, ui->editor.line.data + in_line.first, in_line.end - in_line.first);
    else if (!selection_is_empty(ui))
        selection_add_text(ui, &text);
    const char *done = text.length > 0 ? "ui.copied_selection" : "ui.copied";
    if (text.length == 0 && command)
        transcript_add(&text, bytes_of(command->line), bytes_of(command->reply));
    if (text.length > 0 && desktop->copy) {
        desktop->copy(desktop->user, text.data);
        toast(ui, TONE_PLAIN, done, NO_ARGS);
    }
    buffer_free(&text);
}
