/* The side panel: the keys, the command's counters, and the server's clock and fork. */
#include "lab/ui/paint/painter.h"

#include "lab/ui/key_list.h"
#include "scenes/text/text.h"

enum { NAME_BYTES = 120, NAME_CHARACTERS = 40, COUNTER_ROW = 32 };
/* Every key in sight is costed in every step, so those not on show are looked at more briefly. */
enum { OTHERS_SAMPLE = 64 };

static Rect heading(Painter *p, Rect row, const char *text) {
    return put_text(p, row, lettering(p, FONT_SANS_BOLD, 18, p->theme->muted, ALIGN_LEFT), text);
}

/* A value at the right, and its name in what room is left. */
static void pair(Painter *p, Rect row, TextStyle name_style, const char *name, TextStyle style,
                 const char *value) {
    rect_cut_right(&row, put_text(p, row, style, value).w + 8 * p->unit);
    put_text(p, row, name_style, name);
}

static void paint_key(Painter *p, Rect row, KeyEntry key, bool selected) {
    const Step *step = ui_step(p->ui);
    const Theme *theme = p->theme;
    row = inset(p, row, 12, 2);
    if (selected)
        picture_fill(p->picture, NO_ID, row, theme->raised, 8 * p->unit);
    control(p, row, ACT_PICK_KEY, (int64_t)key.key);
    row = inset(p, row, 12, 3);

    Buffer bytes = {0}, name = {0}, size = {0};
    moment_string(step->after, step->host.traits, key.key, NAME_BYTES, &bytes);
    (bytes.length ? text_add_readable : text_add_quoted)(&name, buffer_bytes(&bytes),
                                                         NAME_CHARACTERS);
    KeyCost cost = key_cost(step->after, &step->host, key, selected ? COST_SAMPLE : OTHERS_SAMPLE);
    buffer_add_text(&size, cost.estimated ? "~" : "");
    text_add_size(&size, cost.bytes);
    TextStyle name_style = lettering(p, FONT_MONO, 21, theme->text, ALIGN_LEFT);
    TextStyle size_style = lettering(p, FONT_MONO, 18, theme->muted, ALIGN_RIGHT);
    TextStyle kind_style = lettering(p, FONT_SANS, 18, theme->muted, ALIGN_LEFT);
    Rect first = take_top(p, &row, 31);
    /* The size gives way to a long name, and goes under it. */
    bool beside = width_of(p, name_style, name.data) + width_of(p, size_style, size.data) <
                  first.w - 8 * p->unit;
    pair(p, first, name_style, name.data, size_style, beside ? size.data : "");
    if (key.object != REF_NULL) {
        ValueInfo info = value_info(step->after, key.object);
        buffer_cut(&bytes, 0);
        buffer_printf(&bytes, "%s · %s", info.type, info.encoding);
        pair(p, row, kind_style, bytes.data, size_style, beside ? "" : size.data);
    }
    buffer_free(&bytes);
    buffer_free(&name);
    buffer_free(&size);
}

static bool uses_other_databases(const Step *step) {
    for (uint8_t db = 1; db < (uint8_t)DATABASE_COUNT; db++)
        if (keys_count(step->after, db) > 0)
            return true;
    return false;
}

static void paint_keys(Painter *p, Rect title) {
    KeyList list;
    key_list_read(p->ui, &list);
    Rect area = p->ui->layout.key_list;
    if (list.db != 0 || uses_other_databases(ui_step(p->ui))) {
        title.w += 12 * p->unit;
        const char *text = say(p, "ui.database", ARGS(ARG_INT("db", list.db)));
        button_at_right(p, &title,
                        (Button){text, ICON_DROP, BUTTON_QUIET, {ACT_MENU, MENU_DATABASE}});
    }
    heading(p, title,
            say(p, list.key_count > 0 ? "ui.keys_counted" : "ui.keys",
                ARGS(ARG_INT("count", list.key_count))));
    if (list.key_count == 0)
        put_text(p, inset(p, take_top(p, &area, 32), MARGIN, 0),
                 lettering(p, FONT_SANS, 18, p->theme->muted, ALIGN_LEFT), word(p, "ui.no_keys"));
    Rect rows = area;
    for (size_t i = 0; i < list.count; i++)
        paint_key(p, take_top(p, &rows, KEY_ROW_HEIGHT), list.rows[i],
                  list.rows[i].entry == list.selected);
    if (list.last > 0) {
        Rect track = take_right(p, &area, 12);
        scrollbar(p, track, (float)list.count / (float)list.key_count,
                  (float)list.first / (float)list.last);
        control(p, track, ACT_KEY_SCROLLBAR, 0);
    }
}

static void paint_count(Painter *p, Rect row, const char *name, uint64_t count) {
    const Theme *theme = p->theme;
    Buffer value = {0};
    text_add_number(&value, (int64_t)count);
    pair(p, row, lettering(p, FONT_SANS, 19, theme->muted, ALIGN_LEFT), name,
         lettering(p, FONT_MONO, 21, count ? theme->text : theme->muted, ALIGN_RIGHT), value.data);
    buffer_free(&value);
}

/* Of the rarer counters, the one that this command has used; otherwise the writes. */
static Counter fourth_counter(const Counters *counters) {
    for (Counter each = COUNTER_PREVLENS_WIDENED; each < COUNTER_COUNT; each++)
        if (counters->of[each] > 0)
            return each;
    return counters->of[COUNTER_FREES] > 0 ? COUNTER_FREES : COUNTER_WRITES;
}

static void paint_counters(Painter *p, Rect area) {
    const Counters *counters = &ui_step(p->ui)->counters;
    const Counter shown[] = {COUNTER_ALLOCS, COUNTER_REALLOCS, COUNTER_BYTES_MOVED,
                             fourth_counter(counters)};
    heading(p, take_top(p, &area, 36), word(p, "ui.this_command"));
    for (size_t i = 0; i < sizeof shown / sizeof *shown; i++)
        paint_count(p, take_top(p, &area, COUNTER_ROW), word(p, counter_message(shown[i])),
                    counters->of[shown[i]]);
}

static void paint_server(Painter *p, Rect area) {
    const Step *step = ui_step(p->ui);
    Rect title = take_top(p, &area, 36);
    rect_cut_left(&title, heading(p, title, word(p, "ui.server")).w + 8 * p->unit);
    Buffer used = {0};
    text_add_size(&used, moment_used(step->after));
    put_text(p, title, lettering(p, FONT_SANS, 18, p->theme->muted, ALIGN_RIGHT),
             say(p, "ui.used", ARGS(ARG_TEXT("size", used.data))));
    buffer_free(&used);

    const Button buttons[] = {{word(p, "ui.tick"), ICON_NONE, BUTTON_OUTLINED, {ACT_TICK, 1}},
                              {word(p, "ui.second"), ICON_NONE, BUTTON_OUTLINED, {ACT_TICK, 10}},
                              {word(p, "ui.fork"),
                               ICON_NONE,
                               step->host.saving ? BUTTON_PRIMARY : BUTTON_OUTLINED,
                               {ACT_FORK, 0}}};
    Rect row = take_top(p, &area, 48);
    float spare = row.w - 12 * p->unit;
    for (size_t i = 0; i < 3; i++)
        spare -= button_width(p, buttons[i]);
    for (size_t i = 0; i < 3; i++) {
        paint_button(p, rect_cut_left(&row, button_width(p, buttons[i]) + spare / 3), buttons[i]);
        take_left(p, &row, 6);
    }
}

void paint_side(Painter *p) {
    Rect side = p->ui->layout.side;
    picture_fill(p->picture, NO_ID, side, p->theme->panel, 0);
    side = inset(p, side, MARGIN, 0);
    take_top(p, &side, 6);
    paint_keys(p, take_top(p, &side, SIDE_HEADING - 6));
    Rect foot = take_bottom(p, &side, SIDE_FOOT - 10);
    Rect server = take_bottom(p, &foot, 100);
    /* Versions side by side have their counters on the stage. */
    if (show_lane_count(ui_show(p->ui)) == 1)
        paint_counters(p, foot);
    paint_server(p, server);
}
