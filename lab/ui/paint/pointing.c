/* What the pointer is on: a field is explained, a control lights up and says what it does. */
#include "lab/ui/paint/panels.h"

#include "lab/ui/beats.h"
#include "lab/ui/keymap.h"
#include "lab/ui/motion.h"
#include "lab/ui/paint/painter.h"
#include "lab/ui/perform.h"
#include "lab/ui/viewport.h"
#include "scenes/text/text.h"

#include <math.h>

/* Above `about`, or under it in the top bar. */
static void paint_tip(Painter *p, Rect about, const char *text, const char *keys) {
    TextStyle style = lettering(p, FONT_SANS, 18, p->theme->text, ALIGN_LEFT);
    TextStyle faded = lettering(p, FONT_SANS, 18, p->theme->muted, ALIGN_RIGHT);
    float u = p->unit, keys_width = *keys ? width_of(p, faded, keys) + 14 * u : 0;
    Rect box = {0, about.y - 46 * u, width_of(p, style, text) + keys_width + 28 * u + 2, 38 * u};
    box.x = rect_center(about).x - box.w / 2;
    if (box.y < 0)
        box.y = rect_bottom(about) + 12 * u;
    box = kept_in_window(p, box);
    p->picture->layer = LAYER_TIP;
    picture_box(p->picture, NO_ID, box,
                (BoxStyle){p->theme->raised, p->theme->faint, 8 * u, fmaxf(u, 1), false});
    box = inset(p, box, 14, 0);
    put_text(p, rect_cut_right(&box, keys_width), faded, keys);
    put_text(p, box, style, text);
}

static void paint_beat_tip(Painter *p, Rect scrubber) {
    const Ui *ui = p->ui;
    size_t beat = pointer_beat(ui, scrubber);
    const Command *command = command_at(ui_show(ui), beat);
    const char *chapter = chapter_at(ui_show(ui), beat, ui_language(ui));
    Buffer text = {0}, number = {0};
    if (command && show_beat(ui_show(ui), beat)->kind == BEAT_STEP)
        text_add_readable(&text, bytes_of(command->line), 60);
    else if (chapter)
        text_add_readable(&text, bytes_of(chapter), 60);
    text_add_number(&number, (int64_t)beat + 1);
    paint_tip(p, (Rect){ui->pointer.at.x, scrubber.y, 0, 0}, buffer_text(&text), number.data);
    buffer_free(&text);
    buffer_free(&number);
}

static void paint_control(Painter *p, const Hotspot *hotspot) {
    Request request = {(Action)hotspot->control, hotspot->value};
    if (request.action == ACT_SCRUBBER)
        paint_beat_tip(p, hotspot->rect);
    if (request.action == ACT_NONE || request.action == ACT_ESCAPE ||
        request.action >= ACT_SCRUBBER)
        return;
    picture_fill(p->picture, NO_ID, hotspot->rect, color_fade(p->theme->text, 0.08F), 8 * p->unit);
    const Shortcut *shortcut = shortcut_of_request(request);
    if (p->ui->menu != MENU_NONE)
        return;
    if (shortcut)
        paint_tip(p, hotspot->rect, word(p, shortcut->label), shortcut->name);
    for (size_t i = 0; i < VIEW_TAB_COUNT && request.action == ACT_VIEW; i++)
        if (VIEW_TABS[i].kind == request.value)
            paint_tip(p, hotspot->rect, word(p, VIEW_TABS[i].about), "F6");
}

void paint_pointing(Picture *frame, const Ui *ui) {
    const Pointer *pointer = &ui->pointer;
    const Hotspot *found = pointer->inside ? picture_hit(frame, pointer->at) : NULL;
    if (!found || (pointer->drag != DRAG_NONE && pointer->held.control != ACT_SCRUBBER))
        return;
    Painter p = painter_begin(frame, ui);
    if (found->type == HOT_CONTROL) {
        Hotspot hotspot = *found; /* drawing may move the frame's hotspots */
        paint_control(&p, &hotspot);
    } else if (found->type != HOT_SCROLL && motion_at_rest(ui)) {
        const Picture *stage = &ui->motion.to;
        const Hotspot *hotspot = picture_hit(stage, pointer->at);
        Look look = ui_look(ui);
        size_t hotspots = frame->hotspot_count;
        if (hotspot->type == HOT_FIELD)
            picture_box(frame, NO_ID, inset(&p, hotspot->rect, -3, -3),
                        (BoxStyle){.stroke = p.theme->text, 9 * p.unit, 2 * p.unit, false});
        stage_explain(frame, rect_union(ui->layout.stage, ui->layout.caption), &look,
                      show_step(ui_show(ui), ui_place(ui)->beat, hotspot->lane), stage, hotspot);
        frame->hotspot_count = hotspots;
    }
    painter_end(&p);
}
