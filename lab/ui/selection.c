#include "lab/ui/selection.h"

#include "lab/ui/layout.h"
#include "lab/ui/scrollback.h"
#include "scenes/text/text.h"

#include <math.h>
#include <string.h>

/* The place between two characters that is nearest to `x` pixels from the row's start. */
static size_t offset_at(const Ui *ui, const char *text, float x) {
    size_t length = strlen(text), at = 0;
    while (at < length) {
        size_t next = at;
        utf8_next(text, length, &next);
        float width = console_text_width(ui, text + at, next - at);
        if (x < width / 2)
            break;
        x -= width;
        at = next;
    }
    return at;
}

/* From the point's place, or its word or row, as selection_begin says. */
static Selection selection_at(const Ui *ui, Point at, uint8_t clicks) {
    Rect area = scrollback_area(ui);
    float up = floorf((rect_bottom(area) - at.y) / (CONSOLE_PITCH * ui->layout.unit));
    size_t row = ui->console_scroll + (size_t)clamp(up, 0, (float)console_rows(ui) - 2);
    Scrollback all = scrollback_read(ui, row + 1, console_columns(ui));
    const char *text = row < all.count ? all.texts.data + all.rows[row].text : "";
    size_t offset = up < 0 ? strlen(text) : offset_at(ui, text, at.x - area.x);
    Stretch marked = clicks < 2    ? (Stretch){offset, offset}
                     : clicks == 2 ? word_around(text, offset)
                                   : (Stretch){0, strlen(text)};
    scrollback_free(&all);
    return (Selection){{row, marked.first}, {row, marked.end}};
}

void selection_begin(Ui *ui, Point at, uint8_t clicks) {
    ui->selection = selection_at(ui, at, clicks);
    ui->editor.marking = false;
    ui->player.playing &= selection_is_empty(ui);
    ui_touch(ui);
}

void selection_extend(Ui *ui, Point to) {
    Rect area = scrollback_area(ui);
    if (to.y < area.y || to.y > rect_bottom(area))
        scrollback_scroll(ui, to.y < area.y ? 1 : -1);
    ui->selection.reach = selection_at(ui, to, 1).reach;
    ui->player.playing = false; /* the rows follow the timeline */
    ui_touch(ui);
}

bool selection_is_empty(const Ui *ui) {
    const Selection *s = &ui->selection;
    return s->anchor.row == s->reach.row && s->anchor.offset == s->reach.offset;
}

/* With the anchor first in reading order. */
static Selection ordered(Selection s) {
    bool backwards =
        s.anchor.row != s.reach.row ? s.anchor.row < s.reach.row : s.anchor.offset > s.reach.offset;
    return backwards ? (Selection){s.reach, s.anchor} : s;
}

/* The row may read otherwise than when it was marked. */
static size_t within(const char *text, size_t offset) {
    return offset < strlen(text) ? utf8_previous(text, offset + 1) : strlen(text);
}

Stretch selection_in_row(const Ui *ui, size_t row, const char *text) {
    Selection s = ordered(ui->selection);
    if (row > s.anchor.row || row < s.reach.row)
        return (Stretch){0};
    return (Stretch){row == s.anchor.row ? within(text, s.anchor.offset) : 0,
                     within(text, row == s.reach.row ? s.reach.offset : SIZE_MAX)};
}

void selection_add_text(const Ui *ui, Buffer *out) {
    Selection s = ordered(ui->selection);
    Scrollback all = scrollback_read(ui, s.anchor.row + 1, console_columns(ui));
    for (size_t row = s.anchor.row < all.count ? s.anchor.row + 1 : all.count;
         row-- > s.reach.row;) {
        const char *text = all.texts.data + all.rows[row].text;
        Stretch marked = selection_in_row(ui, row, text);
        buffer_add(out, text + marked.first, marked.end - marked.first);
        if (row > s.reach.row && !all.rows[row].runs_on)
            buffer_add_char(out, '\n');
    }
    scrollback_free(&all);
}
