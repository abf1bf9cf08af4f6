/* The timeline: its buttons, and a bar with a piece for each chapter or command. */
#include "lab/ui/paint/painter.h"

#include "lab/ui/beats.h"

#include <ctype.h>
#include <math.h>

/* With more pieces than this, the bar is one piece. */
enum { MOST_PIECES = 90, MOST_MARKED_BEATS = 3000, COUNT_WIDTH = 180 };

typedef struct {
    Painter *painter;
    const Show *show;
    Rect rect;
    size_t first, count; /* beats */
    float knob;          /* x */
} Bar;

static float x_of(const Bar *bar, size_t beat) {
    return bar->rect.x + bar->rect.w * (float)((double)(beat - bar->first) / (double)bar->count);
}

static void paint_piece(const Bar *bar, BeatRun run) {
    const Painter *p = bar->painter;
    float left = x_of(bar, run.first), right = x_of(bar, run.end);
    if (run.end < bar->first + bar->count)
        right -= fminf(5 * p->unit, (right - left) / 3);
    Rect piece = {left, bar->rect.y, right - left, bar->rect.h};
    if (bar->knob < right)
        picture_fill(p->picture, NO_ID, piece, p->theme->raised, piece.h / 2);
    piece.w = fminf(piece.w, bar->knob - left);
    if (piece.w > 0)
        picture_fill(p->picture, NO_ID, piece, p->theme->accent, piece.h / 2);
}

static void paint_name(const Bar *bar, BeatRun run, Grouping grouping) {
    Painter *p = bar->painter;
    size_t now = ui_place(p->ui)->beat;
    Color color = run.first <= now && now < run.end ? p->theme->text : p->theme->muted;
    Rect box = {x_of(bar, run.first), bar->rect.y - 31 * p->unit, 0, 24 * p->unit};
    box.w = x_of(bar, run.end) - box.x - 14 * p->unit;
    const char *chapter = chapter_at(bar->show, run.first, ui_language(p->ui));
    const Command *command = command_at(bar->show, run.first);
    if (grouping == BY_CHAPTER && chapter && box.w > 60 * p->unit)
        put_text(p, box, lettering(p, FONT_SANS, 18, color, ALIGN_LEFT), chapter);
    if (grouping == BY_CHAPTER || !command)
        return;
    char name[24] = "";
    for (size_t i = 0; i + 1 < sizeof name && isalpha((unsigned char)command->line[i]); i++)
        name[i] = (char)toupper((unsigned char)command->line[i]);
    TextStyle style = lettering(p, FONT_MONO, 18, color, ALIGN_LEFT);
    if (width_of(p, style, name) <= box.w)
        put_text(p, box, style, name);
}

static size_t read_runs(const Bar *bar, Grouping grouping, BeatRun runs[MOST_PIECES]) {
    size_t count = 0;
    for (size_t beat = bar->first; beat < bar->first + bar->count; beat = runs[count++].end) {
        if (count == MOST_PIECES)
            return 0;
        runs[count] = beat_run(bar->show, beat, grouping);
    }
    return count;
}

/* Under the bar: a dot for a question or a challenge, a wedge for a written reply that is wrong. */
static void paint_marks(const Bar *bar) {
    const Painter *p = bar->painter;
    float u = p->unit, y = rect_bottom(bar->rect) + 12 * u;
    for (size_t i = bar->first; i < bar->first + bar->count; i++) {
        const Beat *beat = show_beat(bar->show, i);
        const Turn *turn = show_turn(bar->show, beat->turn);
        float x = (x_of(bar, i) + x_of(bar, i + 1)) / 2;
        if (beat->kind == BEAT_QUESTION || beat->kind == BEAT_CHALLENGE)
            picture_fill(p->picture, NO_ID, inset(p, (Rect){x, y, 0, 0}, -3.5F, -3.5F),
                         p->theme->roles[ROLE_HEADER].ink, 3.5F * u);
        else if (turn && turn->differs && turn->last_beat == i)
            picture_triangle(p->picture, NO_ID, (Point){x, y - 5 * u},
                             (Point){x + 6 * u, y + 5 * u}, (Point){x - 6 * u, y + 5 * u},
                             tone_color(p, TONE_WARNING));
    }
}

static void paint_bar(Painter *p, Rect area) {
    const Show *show = ui_show(p->ui);
    size_t now = ui_place(p->ui)->beat;
    Bar bar = {p,
               show,
               {area.x, area.y + 37 * p->unit, area.w, 10 * p->unit},
               show_first_beat(show),
               show_end_beat(show) - show_first_beat(show),
               0};
    if (ui_beat(p->ui)->kind == BEAT_EMPTY) {
        picture_fill(p->picture, NO_ID, bar.rect, p->theme->raised, bar.rect.h / 2);
        return;
    }
    bar.knob =
        now == last_beat(show) ? rect_right(bar.rect) : (x_of(&bar, now) + x_of(&bar, now + 1)) / 2;
    BeatRun runs[MOST_PIECES];
    Grouping grouping = BY_CHAPTER;
    size_t count = read_runs(&bar, grouping, runs);
    if (count < 2)
        count = read_runs(&bar, grouping = BY_COMMAND, runs);
    if (count == 0)
        paint_piece(&bar, (BeatRun){bar.first, bar.first + bar.count});
    for (size_t i = 0; i < count; i++) {
        paint_piece(&bar, runs[i]);
        paint_name(&bar, runs[i], grouping);
    }
    if (p->ui->at == PLACE_SOURCE && bar.count <= MOST_MARKED_BEATS)
        paint_marks(&bar);
    Rect knob = inset(p, (Rect){bar.knob, rect_center(bar.rect).y, 0, 0}, -10, -10);
    picture_fill(p->picture, item_id("knob", 0, 0), knob, p->theme->text, knob.w / 2);
    control(p, area, ACT_SCRUBBER, 0);
}

static void paint_buttons(Painter *p, Rect row) {
    const Ui *ui = p->ui;
    size_t now = ui_place(ui)->beat;
    ButtonLook back = now > show_first_beat(ui_show(ui)) ? BUTTON_BARE : BUTTON_OFF;
    ButtonLook forward = now < last_beat(ui_show(ui)) ? BUTTON_BARE : BUTTON_OFF;
    ButtonLook play = ui_beat(ui)->kind == BEAT_EMPTY ? BUTTON_OFF : BUTTON_BARE;
    const Button buttons[] = {
        {NULL, ICON_COMMAND_BACK, back, {ACT_JUMP_COMMAND, -1}},
        {NULL, ICON_STEP_BACK, back, {ACT_STEP, -1}},
        {NULL, ui->player.playing ? ICON_PAUSE : ICON_PLAY, play, {ACT_PLAY, 0}},
        {NULL, ICON_STEP, forward, {ACT_STEP, 1}},
        {NULL, ICON_COMMAND, forward, {ACT_JUMP_COMMAND, 1}}};
    float width = row.w / 5;
    for (size_t i = 0; i < 5; i++)
        paint_button(p, rect_cut_left(&row, width), buttons[i]);
}

void paint_transport(Painter *p) {
    const Ui *ui = p->ui;
    Rect row = ui->layout.transport;
    picture_fill(p->picture, NO_ID, row, p->theme->panel, 0);
    rule(p, row);
    paint_buttons(p, inset(p, rect_cut_left(&row, ui->layout.side.w), 14, 0));
    take_left(p, &row, STAGE_MARGIN);
    take_right(p, &row, 14);

    Buffer speed = {0};
    buffer_printf(&speed, "%g×", ui->player.speed);
    Rect speed_room = take_right(p, &row, 112);
    button_at_right(p, &speed_room,
                    (Button){speed.data, ICON_DROP, BUTTON_OUTLINED, {ACT_MENU, MENU_SPEED}});
    buffer_free(&speed);

    size_t end = show_end_beat(ui_show(ui));
    TextStyle style = lettering(p, FONT_SANS, 19, p->theme->muted, ALIGN_RIGHT);
    float widest =
        width_of(p, style, say(p, "ui.step", ARGS(ARG_INT("n", end), ARG_INT("of", end))));
    Rect count = rect_cut_right(&row, fmaxf(widest + 40 * p->unit, COUNT_WIDTH * p->unit));
    if (ui_beat(ui)->kind != BEAT_EMPTY)
        put_text(p, count, style,
                 say(p, "ui.step", ARGS(ARG_INT("n", ui_place(ui)->beat + 1), ARG_INT("of", end))));
    paint_bar(p, row);
}
