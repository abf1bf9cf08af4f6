#include "lab/ui/notice.h"

#include "lab/ui/files.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

enum { NOTE_LIMIT = 500, TOAST_SECONDS = 3, ERROR_TOAST_SECONDS = 7 };

Saying saying_of(const Ui *ui, const char *key, Args args) {
    Saying saying;
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        Buffer text = {0};
        messages_format(ui->languages[i], key, args, &text);
        saying.in[i] = buffer_take(&text);
    }
    return saying;
}

void saying_free(Saying *saying) {
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        free(saying->in[i]);
    *saying = (Saying){0};
}

static void note_free(Note *note) {
    free(note->line);
    saying_free(&note->text);
}

void note_add(Ui *ui, const char *line, Saying text, Tone tone) {
    Place *place = &ui->places[ui->at];
    if (place->note_count == NOTE_LIMIT) {
        note_free(place->notes);
        memmove(place->notes, place->notes + 1, --place->note_count * sizeof(Note));
    }
    place->notes =
        checked_grow(place->notes, &place->note_capacity, place->note_count + 1, sizeof(Note));
    size_t turn = ui_turns_begun(ui), at = place->note_count++;
    for (; at > 0 && place->notes[at - 1].before_turn > turn; at--)
        place->notes[at] = place->notes[at - 1];
    place->notes[at] = (Note){turn, line ? checked_strdup(line) : NULL, text, tone};
    ui_reset_console(ui);
    ui_touch(ui);
}

void toast(Ui *ui, Tone tone, const char *key, Args args) {
    saying_free(&ui->toast);
    ui->toast = saying_of(ui, key, args);
    ui->toast_tone = tone;
    ui->toast_seconds = tone == TONE_ERROR ? ERROR_TOAST_SECONDS : TOAST_SECONDS;
    ui_touch(ui);
}

void toast_advance(Ui *ui, float seconds) {
    if (ui->toast_seconds <= 0)
        return;
    ui->toast_seconds -= seconds;
    if (ui->toast_seconds <= 0)
        ui_touch(ui);
}

void notify(Ui *ui, Tone tone, const char *key, Args args) {
    note_add(ui, NULL, saying_of(ui, key, args), tone);
    if (ui->presenting || tone == TONE_ERROR)
        toast(ui, tone, key, args);
}

void notify_lines(Ui *ui, Tone tone, Buffer *text) {
    for (char *rest = text->data, *line; (line = next_line(&rest));)
        notify(ui, tone, "ui.verbatim", ARGS(ARG_TEXT("text", line)));
    buffer_cut(text, 0);
}

void notes_after_undo(Place *place) {
    size_t end = show_end_turn(place->show);
    for (size_t i = 0; i < place->note_count; i++)
        if (place->notes[i].before_turn > end)
            place->notes[i].before_turn = end;
}

void notes_free(Place *place) {
    for (size_t i = 0; i < place->note_count; i++)
        note_free(&place->notes[i]);
    free(place->notes);
}
