/* The sheet of keys. Row N of a section is the message ui.keys.SECTION.N: "keys | what they do". */
#include "lab/ui/paint/painter.h"

#include "structures/support/checked.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SHEET_WIDTH = 1780, SHEET_HEIGHT = 910, ROW = 38, KEYS_WIDTH = 232 };

static const char *const COLUMNS[][2] = {
    {"time", "stage"}, {"console", "lesson"}, {"lab", "window"}};

static void paint_section(Painter *p, Rect *column, const char *name) {
    char key[40];
    snprintf(key, sizeof key, "ui.keys.%s", name);
    put_text(p, take_top(p, column, 44),
             lettering(p, FONT_SANS_BOLD, 22, p->theme->accent, ALIGN_LEFT), word(p, key));
    for (int number = 1;; number++) {
        snprintf(key, sizeof key, "ui.keys.%s.%d", name, number);
        const char *text = messages_find(p->ui->messages, key);
        const char *bar = text ? strstr(text, " | ") : NULL;
        if (!bar)
            break;
        Rect row = take_top(p, column, ROW);
        char *keys = checked_copy(text, (size_t)(bar - text));
        put_text(p, take_left(p, &row, KEYS_WIDTH),
                 lettering(p, FONT_SANS_BOLD, 19, p->theme->text, ALIGN_LEFT), keys);
        put_text(p, row, lettering(p, FONT_SANS, 19, p->theme->muted, ALIGN_LEFT), bar + 3);
        free(keys);
    }
}

void paint_help(Painter *p) {
    Rect window = p->ui->layout.window;
    float usual = p->unit;
    p->unit = fminf(window.w / (SHEET_WIDTH + 60), window.h / (SHEET_HEIGHT + 60));
    p->picture->layer = LAYER_SHEET;
    picture_fill(p->picture, NO_ID, window, color_fade(p->theme->background, 0.8F), 0);
    Point middle = rect_center(window);
    Rect sheet =
        inset(p, (Rect){middle.x, middle.y, 0, 0}, -SHEET_WIDTH / 2.0F, -SHEET_HEIGHT / 2.0F);
    floating_box(p, sheet, p->theme->faint);
    control(p, window, ACT_ESCAPE, 0);

    sheet = inset(p, sheet, 40, 24);
    Rect title = take_top(p, &sheet, 60);
    put_text(p, title, lettering(p, FONT_SANS_BOLD, 30, p->theme->text, ALIGN_LEFT),
             word(p, "ui.do.help"));
    put_text(p, title, lettering(p, FONT_SANS, 19, p->theme->muted, ALIGN_RIGHT),
             word(p, "ui.keys.close"));
    float width = sheet.w / 3;
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        Rect column = rect_cut_left(&sheet, width);
        take_right(p, &column, 10);
        Rect upper = rect_cut_top(&column, column.h / 2 + 9 * p->unit);
        paint_section(p, &upper, COLUMNS[i][0]);
        paint_section(p, &column, COLUMNS[i][1]);
    }
    p->unit = usual;
}
