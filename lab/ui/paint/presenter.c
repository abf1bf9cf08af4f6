/* What presenter mode adds to the clean frame. */
#include "lab/ui/paint/painter.h"

#include "lab/ui/beats.h"
#include "lab/ui/scrollback.h"
#include "scenes/picture/paragraph.h"

#include <math.h>

/* The console is hidden, so a written reply that is wrong gets a card. */
static void paint_difference(Painter *p) {
    const Ui *ui = p->ui;
    const Turn *turn = show_turn(ui_show(ui), ui_beat(ui)->turn);
    const Command *command = command_at(ui_show(ui), ui_place(ui)->beat);
    if (!command || !turn->differs || turn->last_beat != ui_place(ui)->beat)
        return;
    Buffer text = {0};
    messages_format(ui->messages, "ui.real", ARGS(ARG_TEXT("reply", command->reply)), &text);
    buffer_add_char(&text, '\n');
    scrollback_add_written(ui, turn, &text);
    TextStyle style = lettering(p, FONT_MONO, 26, p->theme->text, ALIGN_LEFT);
    Rect box = {ui->size.x * 0.55F, 150 * p->unit, ui->size.x * 0.45F - 100 * p->unit, 0};
    box.h = fminf(paragraph_height(p->picture, style, text.data, box.w), ui->size.y / 2);
    p->picture->layer = LAYER_POPUP;
    floating_box(p, inset(p, box, -20, -14), tone_color(p, TONE_WARNING));
    paragraph_draw(p->picture, NO_ID, box, style, text.data);
    buffer_free(&text);
}

void paint_presenter(Painter *p) {
    const Ui *ui = p->ui;
    Rect window = ui->layout.window;
    if (ui->blanked) {
        picture_fill(p->picture, NO_ID, window, (Color){0, 0, 0, 255}, 0);
        return;
    }
    Rect done = take_bottom(p, &window, 5);
    done.w *= (float)(ui_place(ui)->beat + 1) / (float)show_end_beat(ui_show(ui));
    picture_fill(p->picture, NO_ID, done,
                 ui->attempt.solved ? tone_color(p, TONE_GOOD) : p->theme->accent, 0);
    paint_difference(p);
}
