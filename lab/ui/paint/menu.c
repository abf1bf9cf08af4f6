/* The open menu, beside the control that opens it. */
#include "lab/ui/paint/painter.h"

#include "lab/ui/menu.h"

#include <math.h>

enum { ROW = 40, GROUP_GAP = 11, PADDING = 8, TICK_WIDTH = 38, WIDEST = 700 };

static Rect opener(const Painter *p) {
    const Picture *picture = p->picture;
    for (const Hotspot *h = picture->hotspots; h < picture->hotspots + picture->hotspot_count; h++)
        if (h->type == HOT_CONTROL && h->control == ACT_MENU && h->value == p->ui->menu)
            return h->rect;
    return p->ui->layout.brand;
}

static void paint_row(Painter *p, Rect box, const MenuRow *row, const char *text, bool marked) {
    if (marked)
        picture_fill(p->picture, NO_ID, box, p->theme->raised, 8 * p->unit);
    control(p, box, row->request.action, row->request.value);
    Rect tick = take_left(p, &box, TICK_WIDTH);
    if (row->ticked)
        paint_icon(p, ICON_TICK, rect_center(tick), p->theme->accent);
    take_right(p, &box, 14);
    TextStyle keys = lettering(p, FONT_SANS, 18, p->theme->muted, ALIGN_RIGHT);
    rect_cut_right(&box, put_text(p, box, keys, row->keys ? row->keys : "").w);
    put_text(p, box, lettering(p, FONT_SANS, 20, p->theme->text, ALIGN_LEFT), text);
}

void paint_menu(Painter *p) {
    Menu menu = menu_read(p->ui);
    TextStyle style = lettering(p, FONT_SANS, 20, p->theme->text, ALIGN_LEFT);
    float width = 0, gaps = 2 * PADDING, u = p->unit;
    for (const MenuRow *row = menu.rows; row < menu.rows + menu.count; row++) {
        float keys = row->keys ? width_of(p, style, row->keys) + 24 * u : 0;
        width = fmaxf(width, width_of(p, style, menu.labels.data + row->label) + keys);
        gaps += row->starts_group ? GROUP_GAP : 0;
    }
    Rect from = opener(p);
    float pitch = fminf(ROW, (p->ui->size.y / u - gaps - 20) / (float)menu.count);
    Rect box = {from.x, rect_bottom(from) + 6 * u,
                fminf(width + (TICK_WIDTH + 2 * PADDING + 24) * u, WIDEST * u),
                ((float)menu.count * pitch + gaps) * u};
    if (from.y > p->ui->size.y / 2)
        box.y = from.y - box.h - 6 * u;
    box = kept_in_window(p, box);

    p->picture->layer = LAYER_MENU;
    control(p, p->ui->layout.window, ACT_NONE, 0);
    floating_box(p, box, p->theme->faint);
    box = inset(p, box, PADDING, PADDING);
    for (size_t i = 0; i < menu.count; i++) {
        const MenuRow *row = &menu.rows[i];
        if (row->starts_group)
            rule(p, inset(p, take_top(p, &box, GROUP_GAP), 6, 5));
        paint_row(p, take_top(p, &box, pitch), row, menu.labels.data + row->label,
                  i + 1 == p->ui->menu_row);
    }
    buffer_free(&menu.labels);
}
