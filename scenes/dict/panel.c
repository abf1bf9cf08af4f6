/* The panel beside the tables: a hash under its masks, the SCAN cursor, or how full the table is.
 */
#include "scenes/dict/view.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* In ems. With two rows they make PANEL_HEIGHT. */
#define PADDING 0.55F
#define TITLE_HEIGHT 1.5F
#define ROW_HEIGHT 1.9F

enum { FEWEST_BITS = 8, ORDER_SHOWN = 8 };

/* The panel changes places when a rehash starts or ends. It then fades, so as to cross no table. */
static ItemId panel_id(const DictView *view, uint64_t part) {
    return item_id(view->header.rehashidx < 0 ? "dict.panel" : "dict.rehash_panel",
                   view->scene->subject, part);
}

/* The figures of a migration are new things, which come in early, to be read during the flight. */
static ItemId figure_id(const DictView *view, ItemId id) {
    return view->action.kind == ACTION_MIGRATE ? item_part(id, view->action.spot.hash) : id;
}

static int bits_in(uint64_t size) {
    return size == 0 ? 0 : ilogb((double)size);
}

/* ---- Rows of bits ---- */

typedef struct {
    char label[48], result[48];
    uint64_t value;
    int boxed; /* how many low bits the mask keeps */
    Role role;
} BitRow;

/* The columns that the rows of one panel share. */
typedef struct {
    float label, cell;
    int bits;
} BitGrid;

static TextStyle row_style(const DictView *view, Color color) {
    return view_style(view, FONT_MONO, 0.86F, color, ALIGN_LEFT);
}

/* Gives up the bits outside the masks, and then the labels, before it squeezes the cells. */
static BitGrid grid_for(const DictView *view, const BitRow *rows, size_t count, float width,
                        int most_bits) {
    BitGrid grid = {0};
    float result = 0;
    for (size_t i = 0; i < count; i++) {
        TextStyle style = row_style(view, (Color){0});
        const Picture *picture = view->scene->picture;
        grid.label =
            fmaxf(grid.label, picture_text_width(picture, style, rows[i].label) + view->em);
        result = fmaxf(result, picture_text_width(picture, style, rows[i].result) + view->em);
        grid.bits = rows[i].boxed > grid.bits ? rows[i].boxed : grid.bits;
    }
    float room = width - grid.label - result;
    if (room < (float)grid.bits * view->em * 0.56F) {
        room += grid.label;
        grid.label = 0;
    }
    while (grid.bits < most_bits && room / (float)(grid.bits + 1) >= view->em * 1.1F)
        grid.bits++;
    grid.cell = fminf(view->em * 1.55F, room / (float)grid.bits);
    return grid;
}

static void draw_bit_row(const DictView *view, const BitRow *row, size_t place, BitGrid grid,
                         Rect line) {
    const Scene *scene = view->scene;
    ItemId id = panel_id(view, 10 + place);
    Color ink = row->role == ROLE_LINK ? view_role(view, ROLE_LINK).ink : scene->theme->muted;
    if (grid.label > 0)
        picture_text(scene->picture, item_part(id, 1), rect_cut_left(&line, grid.label),
                     row_style(view, scene->theme->muted), row->label);
    Rect bits = rect_inset(rect_cut_left(&line, grid.cell * (float)grid.bits), 0, view->em * 0.13F);
    BoxStyle box = scene_box_style(scene, row->role, false);
    box.fill = view_role(view, row->role).strong;
    bool apart = grid.cell >= 1.25F * view->em;
    float kept = grid.cell * (float)row->boxed;
    if (!apart)
        picture_box(
            scene->picture, item_part(id, 2),
            rect_inset((Rect){rect_right(bits) - kept, bits.y, kept, bits.h}, -view->em * 0.12F, 0),
            box);
    for (int bit = grid.bits - 1; bit >= 0; bit--) {
        Rect cell = rect_cut_left(&bits, grid.cell);
        ItemId bit_id = item_part(id, 10 + (uint64_t)bit);
        bool is_kept = bit < row->boxed;
        if (is_kept && apart)
            picture_box(scene->picture, bit_id, rect_inset(cell, view->em * 0.05F, 0), box);
        picture_text(scene->picture, figure_id(view, item_part(bit_id, 1)), cell,
                     (TextStyle){FONT_MONO, fminf(view->em, grid.cell * 1.45F),
                                 is_kept ? scene->theme->text : scene->theme->muted, ALIGN_CENTER},
                     row->value >> bit & 1 ? "1" : "0");
    }
    rect_cut_left(&line, view->em * 0.7F);
    picture_text_cut(scene->picture, figure_id(view, item_part(id, 3)), line, row_style(view, ink),
                     row->result);
}

static void draw_bit_rows(const DictView *view, const BitRow *rows, size_t count, Rect area,
                          int most_bits) {
    BitGrid grid = grid_for(view, rows, count, area.w, most_bits);
    for (size_t i = 0; i < count; i++)
        draw_bit_row(view, &rows[i], i, grid, rect_cut_top(&area, ROW_HEIGHT * view->em));
}

static void say_into(const DictView *view, char text[48], const char *key, uint64_t number) {
    snprintf(text, 48, "%s", view_say(view, key, ARGS(ARG_INT("number", number))));
}

/* ---- The hash ---- */

static void draw_hash_title(const DictView *view, Rect line) {
    const Scene *scene = view->scene;
    TextStyle style = view_style(view, FONT_MONO, 0.95F, scene->theme->text, ALIGN_LEFT);
    uint64_t hash = view->action.spot.hash;
    Buffer title = {0};
    buffer_printf(&title, "hash(%s)", bytes_label(view, view->action.key));

    char digits[32];
    snprintf(digits, sizeof digits, " = 0x%0*" PRIx64,
             scene->traits->hash_function == HASH_MURMUR2 ? 8 : 16, hash);
    float width = picture_text_width(scene->picture, style, buffer_text(&title));
    if (width + picture_text_width(scene->picture, style, digits) + 2 > line.w)
        snprintf(digits, sizeof digits, " = …%06" PRIx64, hash & 0xffffff);
    Rect left = line;
    left.w -= picture_text_width(scene->picture, style, digits) + 2;
    Rect taken = picture_text_cut(scene->picture, figure_id(view, panel_id(view, 1)), left, style,
                                  buffer_text(&title));
    rect_cut_left(&line, taken.w + 1);
    picture_text_cut(scene->picture, figure_id(view, panel_id(view, 2)), line, style, digits);
    buffer_free(&title);
}

static void draw_hash(const DictView *view, Rect area) {
    const Scene *scene = view->scene;
    picture_note(scene->picture, area,
                 view_say(view,
                          scene->traits->hash_function == HASH_MURMUR2 ? "dict.note.murmur"
                                                                       : "dict.note.siphash",
                          NO_ARGS));
    draw_hash_title(view, rect_cut_top(&area, TITLE_HEIGHT * view->em));
    BitRow rows[2];
    for (int which = 0; which < 2; which++) {
        uint64_t size = view->header.ht[view->header.rehashidx >= 0 ? which : 0].size;
        rows[which] = (BitRow){.value = view->action.spot.hash,
                               .boxed = bits_in(size),
                               .role = which == view->action.spot.table ? ROLE_LINK : ROLE_HEADER};
        snprintf(rows[which].label, sizeof rows->label, "ht[%d] & %" PRIu64, which, size - 1);
        say_into(view, rows[which].result, "dict.panel.bucket",
                 view->action.spot.hash & (size - 1));
    }
    if (view->header.rehashidx < 0) {
        /* With one table there is room to show the mask itself, above what it keeps. */
        rows[1] = rows[0];
        snprintf(rows[1].label, sizeof rows->label, "hash");
        rows[0].value = view->header.ht[0].size - 1;
        rows[0].role = ROLE_HEADER;
        say_into(view, rows[0].label, "dict.panel.mask", 0);
        snprintf(rows[0].result, sizeof rows->result, "= %" PRIu64, rows[0].value);
    }
    draw_bit_rows(view, rows, 2, area, FEWEST_BITS);
}

/* ---- The cursor ---- */

/* The cursors around this one, in the order in which SCAN goes through them. */
static void draw_order(const DictView *view, Rect line, uint64_t mask) {
    const Scene *scene = view->scene;
    TextStyle style = view_style(view, FONT_SANS, 0.86F, scene->theme->muted, ALIGN_LEFT);
    Rect label = picture_text_cut(scene->picture, panel_id(view, 3), line, style,
                                  view_say(view, "dict.panel.order", NO_ARGS));
    rect_cut_left(&line, label.w + view->em * 0.6F);

    /* The cursor's highest bits count fastest, so clearing them goes back to the start of a run. */
    float width = view->em * (0.9F + 0.52F * floorf(log10f((float)mask) + 1));
    uint64_t count = ORDER_SHOWN;
    while (count > 1 && (count > mask + 1 || (float)count * width > line.w))
        count /= 2;
    uint64_t at = view->action.cursor & mask / count;
    bool passed = false;
    for (uint64_t i = 0; i < count; i++, at = dict_cursor_next(at, mask)) {
        bool is_now = at == (view->action.cursor & mask);
        Rect cell = rect_cut_left(&line, width);
        if (is_now)
            picture_box(scene->picture, panel_id(view, 4), rect_inset(cell, 0, view->em * 0.08F),
                        scene_box_style(scene, ROLE_LINK, false));
        passed |= is_now;
        char digits[INT64_DIGITS];
        snprintf(digits, sizeof digits, "%" PRIu64, at);
        picture_text_cut(scene->picture, item_id("dict.order", scene->subject, at), cell,
                         view_style(view, FONT_MONO, 0.86F,
                                    passed ? scene->theme->text : scene->theme->muted,
                                    ALIGN_CENTER),
                         digits);
    }
}

static void draw_cursor(const DictView *view, Rect area) {
    const Action *action = &view->action;
    uint64_t size = view->header.ht[action->spot.table].size;
    picture_note(view->scene->picture, area, view_say(view, "dict.order.reversed", NO_ARGS));
    draw_order(view, rect_cut_top(&area, TITLE_HEIGHT * view->em), size - 1);
    BitRow rows[2] = {{.value = action->cursor, .boxed = bits_in(size), .role = ROLE_LINK},
                      {.value = action->next_cursor, .boxed = bits_in(size), .role = ROLE_HEADER}};
    say_into(view, rows[0].label, "dict.panel.cursor", 0);
    say_into(view, rows[0].result, "dict.panel.bucket", action->spot.bucket);
    say_into(view, rows[1].label, "dict.panel.plus_one", 0);
    say_into(view, rows[1].result, "dict.panel.next", action->next_cursor);
    draw_bit_rows(view, rows, 2, area, 0);
}

/* ---- How full ---- */

static void draw_meter(const DictView *view, Rect bar, float fraction, Role role) {
    const Scene *scene = view->scene;
    float radius = 4 * scene->unit;
    picture_fill(scene->picture, panel_id(view, 5), bar, scene->theme->line, radius);
    bar.w *= clamp(fraction, 0, 1);
    picture_fill(scene->picture, panel_id(view, 6), bar, view_role(view, role).ink, radius);
}

static void draw_status(const DictView *view, Rect area) {
    const Scene *scene = view->scene;
    const DictHeader *header = &view->header;
    DictTable table = header->ht[0];
    bool rehashing = header->rehashidx >= 0;
    bool saving = scene->step->host.saving;
    uint64_t limit = saving ? 6 * table.size : table.size;
    double load = table.size == 0 ? 0 : (double)table.used / (double)table.size;
    char factor[32];
    snprintf(factor, sizeof factor, "%.2f", load);
    Args args = ARGS(ARG_INT("used", table.used), ARG_INT("size", table.size),
                     ARG_INT("index", header->rehashidx), ARG_INT("limit", limit),
                     ARG_INT("least", (table.size + 9) / 10), ARG_TEXT("factor", factor));

    const char *title = rehashing         ? "dict.panel.progress"
                        : table.size == 0 ? "dict.panel.empty"
                                          : "dict.panel.load";
    picture_text_cut(scene->picture, panel_id(view, 7),
                     rect_cut_top(&area, TITLE_HEIGHT * view->em),
                     view_style(view, FONT_SANS, 0.95F, scene->theme->text, ALIGN_LEFT),
                     view_say(view, title, args));
    Rect bar = rect_inset(rect_cut_top(&area, ROW_HEIGHT * view->em), 0, view->em * 0.6F);
    if (rehashing)
        draw_meter(view, bar, (float)header->rehashidx / (float)table.size, ROLE_LINK);
    else
        draw_meter(view, bar, (float)(saving ? load / 6 : load), ROLE_DATA);
    const char *rule = rehashing         ? "dict.panel.left"
                       : table.size == 0 ? "dict.panel.unused"
                       : saving          ? "dict.panel.saving"
                       : table.size > 10 ? "dict.panel.limits"
                                         : "dict.panel.limit";
    picture_text_cut(scene->picture, panel_id(view, 8), area,
                     view_style(view, FONT_SANS, 0.86F, scene->theme->muted, ALIGN_LEFT),
                     view_say(view, rule, args));
}

void draw_panel(const DictView *view, Rect area) {
    const Scene *scene = view->scene;
    picture_fill(scene->picture, panel_id(view, 0), area, scene->theme->panel, 8 * scene->unit);
    area = rect_inset(area, view->em * 0.9F, view->em * PADDING);
    if (view->action.kind == ACTION_SCAN)
        draw_cursor(view, area);
    else if (view->action.has_hash)
        draw_hash(view, area);
    else
        draw_status(view, area);
}
