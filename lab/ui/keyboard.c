/* The console always has the focus. Keys that it has no use for, and a few more while its line is
 * empty, run the rest of the window. */
#include "lab/ui/perform.h"

#include "lab/ui/completion.h"
#include "lab/ui/console.h"
#include "lab/ui/home.h"
#include "lab/ui/keymap.h"
#include "lab/ui/lesson.h"
#include "lab/ui/menu.h"
#include "lab/ui/selection.h"

#include <ctype.h>
#include <string.h>

static bool menu_key(Ui *ui, uint32_t key) {
    Menu menu = menu_read(ui);
    buffer_free(&menu.labels);
    size_t row = ui->menu_row;
    if (key == KEY_DOWN)
        ui->menu_row = row < menu.count ? row + 1 : 1;
    else if (key == KEY_UP)
        ui->menu_row = row > 1 ? row - 1 : menu.count;
    else if (key == KEY_ENTER && row > 0 && row <= menu.count)
        perform(ui, menu.rows[row - 1].request);
    else if (key == KEY_ENTER || key == KEY_ESCAPE)
        ui->menu = MENU_NONE;
    else
        return false;
    return true;
}

/* Enter with nothing typed takes whatever is on offer. */
static void accept(Ui *ui) {
    size_t choice;
    if (ui->at_home && ui->home_card > 0)
        perform(ui, (Request){ACT_LESSON, (int64_t)ui->home_card - 1});
    else if (lesson_question(ui) && lesson_prediction(ui, ui_place(ui)->beat, &choice))
        lesson_predict(ui, choice);
    else if (ui->attempt.solved)
        lesson_go_on(ui);
    else if (ui->presenting)
        perform(ui, (Request){ACT_STEP, 1});
}

/* A clicker's spare button sends one of these, to blank the screen. */
static void spare_button(Ui *ui) {
    if (ui->at_home)
        accept(ui);
    else if (lesson_question(ui))
        lesson_mark_next(ui);
    else
        ui->blanked = !ui->blanked;
}

/* Letters also start commands, so a choice's letter counts only with Enter after it. */
static bool answer_by_letter(Ui *ui) {
    const Question *question = lesson_question(ui);
    size_t choice = (size_t)(tolower((unsigned char)*buffer_text(&ui->editor.line)) - 'a');
    if (!question || ui->editor.line.length != 1 || choice >= question->choice_count)
        return false;
    editor_set(&ui->editor, "");
    lesson_predict(ui, choice);
    return true;
}

static void console_key(Ui *ui, const Input *input) {
    bool empty = ui->editor.line.length == 0;
    bool selected = ui->editor.marking || !selection_is_empty(ui);
    if (selected && input->held == HELD_CTRL && (input->key == 'c' || input->key == 'x')) {
        perform(ui, (Request){ACT_COPY, input->key == 'x'});
    } else if (input->key == KEY_ENTER && (empty || ui->presenting)) {
        accept(ui);
    } else if (input->key == KEY_TAB && (empty || ui->presenting) && lesson_question(ui)) {
        lesson_mark_next(ui);
    } else if (ui->presenting) {
        if (input->key == KEY_UP || input->key == KEY_DOWN)
            perform(ui, (Request){ACT_STEP, input->key == KEY_DOWN ? 1 : -1});
    } else if (input->key == KEY_ENTER) {
        if (!answer_by_letter(ui))
            console_submit(ui);
    } else if (input->key == KEY_TAB) {
        completion_press(ui, !(input->held & HELD_SHIFT));
    } else {
        editor_key(&ui->editor, input->key, input->held);
    }
}

static void press_key(Ui *ui, const Input *input) {
    if (ui->editor.composition.length > 0) /* the input method has the keys, Enter too */
        return;
    bool closes_offer = input->key == KEY_ESCAPE && ui->completion.count > 0;
    if (input->key != KEY_TAB)
        ui->completion.count = 0;
    if (closes_offer || (ui->menu != MENU_NONE && menu_key(ui, input->key)))
        return;
    const Shortcut *shortcut =
        shortcut_of_key(input->key, input->held, ui->editor.line.length == 0 || ui->presenting);
    ui->chord = (input->held & HELD_CTRL) || (shortcut && input->held) ? input->key : 0;
    if (!shortcut)
        console_key(ui, input);
    else if (ui->at_home && shortcut->request.action == ACT_STEP)
        home_mark(ui, shortcut->request.value);
    else
        perform(ui, shortcut->request);
}

static void type_text(Ui *ui, const char *text) {
    bool single = strlen(text) == 1, empty = ui->editor.line.length == 0 || ui->presenting;
    buffer_cut(&ui->editor.composition, 0);
    ui->completion.count = 0;
    uint32_t chord = ui->chord;
    ui->chord = 0;
    if (single && chord == (uint32_t)(*text == '+' ? '=' : *text))
        return; /* X11 sends Ctrl+0 as a key, and then as the text "0" */
    if (empty && single && *text == ' ') {
        perform(ui, (Request){ACT_PLAY, 0});
    } else if (empty && single && *text >= '1' && *text <= '9' && lesson_question(ui)) {
        lesson_predict(ui, (size_t)(*text - '1'));
    } else if (ui->presenting) {
        if (single && strchr("bB.", *text))
            spare_button(ui);
    } else {
        editor_insert(&ui->editor, text);
        ui->selection = (Selection){0};
        ui->menu = MENU_NONE;
        ui->helping = false;
        if (ui->at == PLACE_SOURCE) /* the command is meant for the data as it stands now */
            ui->player.playing = false;
    }
}

void keyboard_input(Ui *ui, const Input *input) {
    ui_touch(ui);
    ui->pointer.inside = false; /* a pointer that merely lies on the stage explains nothing */
    ui->pointer.known = true;   /* the window has been open for a while, so the next move is real */
    if (input->type == INPUT_KEY) {
        press_key(ui, input);
    } else if (input->type == INPUT_TEXT) {
        type_text(ui, input->text);
    } else {
        buffer_cut(&ui->editor.composition, 0);
        if (!ui->presenting)
            buffer_add_text(&ui->editor.composition, input->text);
    }
}
