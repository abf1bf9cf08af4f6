#include "lab/ui/paint/painter.h"

#include <math.h>

enum { BUTTON_HEIGHT = 40, BUTTON_TEXT = 19, BUTTON_PADDING = 13, BUTTON_GAP = 6, ICON_WIDTH = 22 };

Painter painter_begin(Picture *picture, const Ui *ui) {
    return (Painter){picture, ui, ui->settings.theme, ui->layout.unit, {0}};
}

void painter_end(Painter *p) {
    p->picture->layer = 0;
    buffer_free(&p->scratch);
}

const char *word(const Painter *p, const char *key) {
    return messages_get(p->ui->messages, key);
}

const char *say(Painter *p, const char *key, Args args) {
    buffer_cut(&p->scratch, 0);
    messages_format(p->ui->messages, key, args, &p->scratch);
    return buffer_text(&p->scratch);
}

TextStyle lettering(const Painter *p, Font font, float size, Color color, Align align) {
    return (TextStyle){font, size * p->unit, color, align};
}

float width_of(const Painter *p, TextStyle style, const char *text) {
    return ceilf(picture_text_width(p->picture, style, text));
}

Rect put_text(const Painter *p, Rect box, TextStyle style, const char *text) {
    if (!*text || box.w < fminf(style.size * 2, width_of(p, style, text) - 1))
        return (Rect){box.x, box.y, 0, box.h};
    return picture_text_cut(p->picture, NO_ID, box, style, text);
}

Color tone_color(const Painter *p, Tone tone) {
    static const Role ROLES[] = {
        [TONE_GOOD] = ROLE_DATA, [TONE_WARNING] = ROLE_LINK, [TONE_ERROR] = ROLE_WRONG};
    return tone == TONE_PLAIN ? p->theme->text : p->theme->roles[ROLES[tone]].ink;
}

Rect take_top(const Painter *p, Rect *rect, float height) {
    return rect_cut_top(rect, height * p->unit);
}

Rect take_bottom(const Painter *p, Rect *rect, float height) {
    return rect_cut_bottom(rect, height * p->unit);
}

Rect take_left(const Painter *p, Rect *rect, float width) {
    return rect_cut_left(rect, width * p->unit);
}

Rect take_right(const Painter *p, Rect *rect, float width) {
    return rect_cut_right(rect, width * p->unit);
}

Rect inset(const Painter *p, Rect rect, float dx, float dy) {
    return rect_inset(rect, dx * p->unit, dy * p->unit);
}

void rule(const Painter *p, Rect rect) {
    rect.h = fmaxf(floorf(p->unit), 1);
    picture_fill(p->picture, NO_ID, rect, p->theme->line, 0);
}

void floating_box(const Painter *p, Rect rect, Color outline) {
    float u = p->unit;
    Rect shadow = {rect.x - 3 * u, rect.y, rect.w + 6 * u, rect.h + 7 * u};
    picture_fill(p->picture, NO_ID, shadow, (Color){0, 0, 0, 36}, 13 * u);
    picture_box(p->picture, NO_ID, rect,
                (BoxStyle){p->theme->panel, outline, 10 * u, fmaxf(1.5F * u, 1), false});
    control(p, rect, ACT_NONE, 0);
}

Rect kept_in_window(const Painter *p, Rect rect) {
    Rect room = inset(p, p->ui->layout.window, 8, 8);
    rect.w = fminf(rect.w, room.w);
    rect.x = fmaxf(fminf(rect.x, rect_right(room) - rect.w), room.x);
    rect.y = fmaxf(fminf(rect.y, rect_bottom(room) - rect.h), room.y);
    return rect;
}

void scrollbar(const Painter *p, Rect track, float share, float position) {
    float width = 5 * p->unit, height = fminf(fmaxf(track.h * share, 28 * p->unit), track.h);
    Rect thumb = {rect_center(track).x - width / 2, track.y + (track.h - height) * position, width,
                  height};
    picture_fill(p->picture, NO_ID, thumb, p->theme->faint, width / 2);
}

void control(const Painter *p, Rect rect, Action action, int64_t value) {
    picture_hotspot(
        p->picture,
        (Hotspot){.type = HOT_CONTROL, .rect = rect, .control = action, .value = value});
}

static TextStyle button_lettering(const Painter *p, ButtonLook look) {
    const Theme *theme = p->theme;
    Color color = look == BUTTON_PRIMARY ? theme->background
                  : look == BUTTON_QUIET ? theme->muted
                  : look == BUTTON_OFF   ? theme->faint
                                         : theme->text;
    return lettering(p, look == BUTTON_PRIMARY ? FONT_SANS_BOLD : FONT_SANS, BUTTON_TEXT, color,
                     ALIGN_CENTER);
}

float button_width(const Painter *p, Button button) {
    if (!button.text)
        return (BUTTON_HEIGHT + 4) * p->unit;
    float text = width_of(p, button_lettering(p, button.look), button.text);
    return text + 1 + (float)(2 * BUTTON_PADDING + (button.icon ? ICON_WIDTH : 0)) * p->unit;
}

void paint_button(const Painter *p, Rect rect, Button button) {
    const Theme *theme = p->theme;
    rect = rect_inset(rect, 0, (rect.h - BUTTON_HEIGHT * p->unit) / 2);
    BoxStyle box = {.radius = 8 * p->unit, .width = fmaxf(1.5F * p->unit, 1)};
    if (button.look == BUTTON_OUTLINED)
        box.stroke = theme->line;
    if (button.look == BUTTON_ON || button.look == BUTTON_PRIMARY)
        box.fill = button.look == BUTTON_ON ? theme->raised : theme->accent;
    if (box.fill.a || box.stroke.a)
        picture_box(p->picture, NO_ID, rect, box);
    TextStyle style = button_lettering(p, button.look);
    Point icon = rect_center(rect);
    if (button.text) {
        Rect inner = inset(p, rect, BUTTON_PADDING, 0);
        if (button.icon == ICON_DROP)
            icon.x = rect_right(take_right(p, &inner, ICON_WIDTH)) - 6 * p->unit;
        else if (button.icon)
            icon.x = take_left(p, &inner, ICON_WIDTH).x + 7 * p->unit;
        put_text(p, inner, style, button.text);
    }
    paint_icon(p, button.icon, icon, style.color);
    if (button.look != BUTTON_OFF)
        control(p, rect, button.request.action, button.request.value);
}

void button_at_left(const Painter *p, Rect *row, Button button) {
    if (button_width(p, button) > row->w)
        return;
    paint_button(p, rect_cut_left(row, button_width(p, button)), button);
    take_left(p, row, BUTTON_GAP);
}

void button_at_right(const Painter *p, Rect *row, Button button) {
    if (button_width(p, button) > row->w)
        return;
    paint_button(p, rect_cut_right(row, button_width(p, button)), button);
    take_right(p, row, BUTTON_GAP);
}
