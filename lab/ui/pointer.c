/* The pointer acts on the hotspots of the picture that is on show. */
#include "lab/ui/perform.h"

#include "lab/ui/key_list.h"
#include "lab/ui/layout.h"
#include "lab/ui/motion.h"
#include "lab/ui/player.h"
#include "lab/ui/scrollback.h"
#include "lab/ui/selection.h"
#include "lab/ui/viewport.h"

#include <math.h>

#define WHEEL_ZOOM 1.12F
enum { CLICK_SLOP = 5, WHEEL_ROWS = 2 };

static Request request_of(const Hotspot *hotspot) {
    if (!hotspot || hotspot->type != HOT_CONTROL)
        return (Request){0};
    return (Request){(Action)hotspot->control, hotspot->value};
}

static const Hotspot *hit(Ui *ui) {
    return picture_hit(ui_draw(ui), ui->pointer.at);
}

static bool is_on_stage(const Ui *ui, const Hotspot *hotspot) {
    return !ui->at_home && rect_contains(ui->layout.stage, ui->pointer.at) &&
           (!hotspot || hotspot->type != HOT_CONTROL);
}

/* How far along its longer side the pointer is, from 0 to 1. */
static float fraction_along(Rect rect, Point at) {
    float fraction = rect.w >= rect.h ? (at.x - rect.x) / rect.w : (at.y - rect.y) / rect.h;
    return rect_is_empty(rect) ? 0 : clamp(fraction, 0, 1);
}

size_t pointer_beat(const Ui *ui, Rect scrubber) {
    size_t first = show_first_beat(ui_show(ui)), count = show_end_beat(ui_show(ui)) - first;
    size_t index = (size_t)((double)fraction_along(scrubber, ui->pointer.at) * (double)count);
    return first + (index < count ? index : count - 1);
}

static void resize_console(Ui *ui) {
    float height = (ui->size.y - ui->pointer.at.y) / ui->layout.unit - 2 * CONSOLE_PADDING;
    ui->settings.console_rows =
        (int32_t)clamp(roundf(height / CONSOLE_PITCH), MIN_CONSOLE_ROWS, MAX_CONSOLE_ROWS);
    ui_touch(ui);
}

static void place_caret(Ui *ui, size_t at, uint8_t clicks) {
    Editor *editor = &ui->editor;
    Stretch marked = clicks < 2    ? (Stretch){at, at}
                     : clicks == 2 ? word_around(buffer_text(&editor->line), at)
                                   : (Stretch){0, editor->line.length};
    editor_move(editor, marked.first, false);
    editor_move(editor, marked.end, true);
    ui->selection = (Selection){0};
    ui->completion.count = 0;
    ui_touch(ui);
}

static void drag_caret(Ui *ui) {
    Point on_line = {ui->pointer.at.x, rect_center(ui->pointer.held.rect).y};
    Request under = request_of(picture_hit(ui_draw(ui), on_line));
    if (under.action == ACT_CARET)
        editor_move(&ui->editor, (size_t)under.value, true);
    else if (on_line.x < ui->pointer.pressed_at.x)
        editor_move(&ui->editor, 0, true);
    ui_touch(ui);
}

static void drag(Ui *ui, Point from) {
    Pointer *pointer = &ui->pointer;
    const Hotspot *held = &pointer->held;
    float fraction = fraction_along(held->rect, pointer->at);
    if (pointer->drag == DRAG_STAGE && pointer->moved)
        viewport_pan(ui, (Point){pointer->at.x - from.x, pointer->at.y - from.y});
    else if (pointer->drag == DRAG_OVERVIEW)
        viewport_scroll_to(ui, (int64_t)((double)fraction * (double)held->value) -
                                   ui->motion.extent.shown / 2);
    else if (pointer->drag == DRAG_CONTROL && held->control == ACT_SCRUBBER)
        player_scrub(ui, pointer_beat(ui, held->rect));
    else if (pointer->drag == DRAG_CONTROL && held->control == ACT_KEY_SCROLLBAR)
        key_list_scroll_to(ui, fraction);
    else if (pointer->drag == DRAG_CONTROL && held->control == ACT_DIVIDER && pointer->moved)
        resize_console(ui);
    else if (pointer->drag == DRAG_CONTROL && held->control == ACT_CARET && pointer->moved)
        drag_caret(ui);
    else if (pointer->drag == DRAG_TEXT && pointer->moved)
        selection_extend(ui, pointer->at);
}

static void move(Ui *ui, Point to) {
    Pointer *pointer = &ui->pointer;
    Point from = pointer->at;
    const Hotspot *was = pointer->inside ? picture_hit(&ui->frame, from) : NULL;
    const Hotspot *now = picture_hit(&ui->frame, to);
    /* A window that opens under a resting pointer is told where that is. This is no pointing. */
    pointer->inside |= pointer->known && (to.x != from.x || to.y != from.y);
    pointer->known = true;
    pointer->at = to;
    pointer->moved |=
        hypotf(to.x - pointer->pressed_at.x, to.y - pointer->pressed_at.y) > CLICK_SLOP;
    ui->changed |= was != now || request_of(now).action == ACT_SCRUBBER;
    drag(ui, from);
}

static void press(Ui *ui, uint8_t clicks) {
    Pointer *pointer = &ui->pointer;
    const Hotspot *hotspot = hit(ui);
    Request request = request_of(hotspot);
    pointer->held = hotspot ? *hotspot : (Hotspot){0};
    pointer->pressed_at = pointer->at;
    pointer->moved = false;
    pointer->drag = DRAG_NONE;
    if (is_on_stage(ui, hotspot)) {
        pointer->drag = pointer->held.type == HOT_SCROLL ? DRAG_OVERVIEW : DRAG_STAGE;
        if (clicks == 2 && !hotspot)
            viewport_fit(ui);
    } else if (request.action == ACT_CARET) {
        pointer->drag = DRAG_CONTROL;
        place_caret(ui, (size_t)request.value, clicks);
    } else if (request.action == ACT_SELECT ||
               (request.action == ACT_GO && ui->menu == MENU_NONE)) {
        pointer->drag = DRAG_TEXT; /* a command is gone to on release, if it was no drag */
        selection_begin(ui, pointer->at, clicks);
    } else if (request.action >= ACT_SCRUBBER) {
        pointer->drag = DRAG_CONTROL;
    } else {
        perform(ui, request);
    }
    drag(ui, pointer->at);
}

static void release(Ui *ui) {
    Pointer *pointer = &ui->pointer;
    if (pointer->drag == DRAG_STAGE && !pointer->moved && pointer->held.opens != REF_NULL) {
        ui->player.playing = false;
        viewport_open(ui, pointer->held.opens, pointer->held.lane);
    }
    if (pointer->drag == DRAG_TEXT && !pointer->moved && selection_is_empty(ui))
        perform(ui, request_of(&pointer->held));
    if (pointer->drag == DRAG_CONTROL && pointer->held.control == ACT_DIVIDER && pointer->moved)
        setting_changed(ui, SETTING_CONSOLE_ROWS);
    pointer->drag = DRAG_NONE;
    ui->changed = true;
}

/* Over a structure too large for the stage, the wheel scrolls; otherwise, or with Ctrl, it zooms.
 */
static void turn_wheel(Ui *ui, const Input *input) {
    Pointer *pointer = &ui->pointer;
    const Hotspot *hotspot = hit(ui);
    const Extent *extent = &ui->motion.extent;
    bool on_stage = is_on_stage(ui, hotspot);
    if (on_stage && ((input->held & HELD_CTRL) || extent->total <= extent->shown)) {
        viewport_zoom(ui, powf(WHEEL_ZOOM, input->amount), pointer->at);
        return;
    }
    pointer->wheel += input->amount;
    int64_t notches = (int64_t)pointer->wheel;
    pointer->wheel -= (float)notches;
    if (notches == 0 || ui->helping || ui->menu != MENU_NONE)
        return;
    if (on_stage)
        viewport_scroll_to(ui, extent->first - notches * (extent->shown / 4 + 1));
    else if (rect_contains(ui->layout.console, pointer->at))
        scrollback_scroll(ui, notches * WHEEL_ROWS);
    else if (!ui->at_home && rect_contains(ui->layout.side, pointer->at))
        key_list_scroll(ui, -notches);
    else if (!ui->at_home && rect_contains(ui->layout.transport, pointer->at))
        player_jump(ui, ACT_STEP, -notches);
}

void pointer_input(Ui *ui, const Input *input) {
    if (input->type == INPUT_WHEEL) {
        turn_wheel(ui, input);
    } else if (input->type == INPUT_LEAVE) {
        ui->pointer.inside = false;
        ui->changed = true;
    } else {
        move(ui, input->point);
        if (input->type == INPUT_PRESS)
            press(ui, input->clicks);
        else if (input->type == INPUT_RELEASE)
            release(ui);
    }
}

PointerShape pointer_shape(const Ui *ui) {
    const Pointer *pointer = &ui->pointer;
    if (pointer->drag == DRAG_STAGE && pointer->moved)
        return POINTER_MOVE;
    const Hotspot *hotspot =
        pointer->drag == DRAG_NONE ? picture_hit(&ui->frame, pointer->at) : &pointer->held;
    Action action = request_of(hotspot).action;
    if (action == ACT_DIVIDER)
        return POINTER_ROWS;
    if (action == ACT_CARET || action == ACT_SELECT)
        return POINTER_TEXT;
    bool acts = hotspot && (hotspot->type == HOT_SCROLL || hotspot->opens != REF_NULL);
    return acts || (action != ACT_NONE && action != ACT_ESCAPE) ? POINTER_HAND : POINTER_ARROW;
}
