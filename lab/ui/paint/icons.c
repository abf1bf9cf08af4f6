/* Icons are shapes, so that they need no font. Coordinates are units from the icon's middle. */
#include "lab/ui/paint/painter.h"

#include <math.h>

typedef struct {
    const Painter *painter;
    Point middle;
    Color color;
    float flip; /* -1 mirrors left and right */
} Pen;

static Point at(const Pen *pen, float x, float y) {
    float unit = pen->painter->unit;
    return (Point){pen->middle.x + x * pen->flip * unit, pen->middle.y + y * unit};
}

static void stroke(const Pen *pen, float x0, float y0, float x1, float y1, float width) {
    picture_line(pen->painter->picture, NO_ID, at(pen, x0, y0), at(pen, x1, y1),
                 (LineStyle){pen->color, width * pen->painter->unit, false, false});
}

static void wedge(const Pen *pen, float base, float tip, float half) {
    picture_triangle(pen->painter->picture, NO_ID, at(pen, base, -half), at(pen, tip, 0),
                     at(pen, base, half), pen->color);
}

static void box(const Pen *pen, Rect r, float radius, bool filled) {
    float unit = pen->painter->unit;
    Point corner = at(pen, r.x, r.y);
    BoxStyle style = {.radius = radius * unit, .width = fmaxf(2 * unit, 1)};
    *(filled ? &style.fill : &style.stroke) = pen->color;
    picture_box(pen->painter->picture, NO_ID, (Rect){corner.x, corner.y, r.w * unit, r.h * unit},
                style);
}

static void sun(const Pen *pen) {
    box(pen, (Rect){-5, -5, 10, 10}, 5, true);
    for (int ray = 0; ray < 8; ray++) {
        float x = cosf((float)ray * (float)M_PI_4), y = sinf((float)ray * (float)M_PI_4);
        stroke(pen, 8 * x, 8 * y, 10.5F * x, 10.5F * y, 1.8F);
    }
}

void paint_icon(const Painter *p, Icon icon, Point middle, Color color) {
    Pen pen = {p,
               {roundf(middle.x), roundf(middle.y)},
               color,
               icon == ICON_STEP_BACK || icon == ICON_COMMAND_BACK ? -1 : 1};
    switch (icon) {
    case ICON_PLAY:
        wedge(&pen, -9, 14, 14);
        break;
    case ICON_PAUSE:
        box(&pen, (Rect){-10, -12, 7, 24}, 2, true);
        box(&pen, (Rect){3, -12, 7, 24}, 2, true);
        break;
    case ICON_STEP:
    case ICON_STEP_BACK:
        wedge(&pen, -9, 6, 10);
        stroke(&pen, 8, -8.5F, 8, 8.5F, 3.5F);
        break;
    case ICON_COMMAND:
    case ICON_COMMAND_BACK:
        wedge(&pen, -11, 1, 8);
        wedge(&pen, 0, 12, 8);
        break;
    case ICON_MENU:
        for (int line = -1; line <= 1; line++)
            box(&pen, (Rect){-10, (float)line * 7.5F - 1, 20, 2.4F}, 1, true);
        break;
    case ICON_DROP:
        stroke(&pen, -5, -2, 0, 3, 2);
        stroke(&pen, 5, -2, 0, 3, 2);
        break;
    case ICON_BACK:
        stroke(&pen, 1, -6, -5, 0, 2.4F);
        stroke(&pen, 1, 6, -5, 0, 2.4F);
        break;
    case ICON_TICK:
        stroke(&pen, -7, 0, -2, 5, 2.6F);
        stroke(&pen, 7, -6, -2, 5, 2.6F);
        break;
    case ICON_THEME:
        sun(&pen);
        break;
    case ICON_PRESENT:
        box(&pen, (Rect){-12, -10, 24, 17}, 3, false);
        wedge(&pen, -3, 4, 4);
        stroke(&pen, -6, 11, 6, 11, 2);
        break;
    case ICON_RECORD:
        pen.color = tone_color(p, TONE_ERROR);
        box(&pen, (Rect){-6, -6, 12, 12}, 6, true);
        break;
    case ICON_NONE:
        break;
    }
}
