/* The dict scene's layout.
 *
 *     one table                          during a rehash
 *
 *     ht[0]          | panel             rehashidx > ht[0]      | ht[1]
 *     [ ]-> entry    |                               [ ]-> entry | [ ]
 *     [ ]            | one entry,                    [ ]         | [ ]-> entry
 *     [ ]-> entry    | opened up           panel                 | [ ]
 *
 * The panel stands under the smaller table. In a tall area it goes under everything. A table with
 * more buckets than fit shows those in action, so the work does not depend on its size. */
#include "scenes/dict/view.h"
#include "scenes/stage/scenes.h"

#include <math.h>

/* In ems. */
#define HEADING 2.0F
#define OVERVIEW 1.1F
#define GAP 0.7F
#define TIGHT_PITCH 1.75F
#define WINDOW_PITCH 2.0F
#define WIDE_PITCH 3.5F

/* Sizes of a key's text at 1080p. */
enum { SMALLEST_EM = 20, WINDOW_EM = 24, DETAIL_EM = 30, LARGEST_EM = 35 };

static bool is_rehashing(const DictView *view) {
    return view->header.rehashidx >= 0;
}

static bool is_tall(const DictView *view) {
    return view->scene->area.h > view->scene->area.w * 0.8F;
}

static int smaller_table(const DictView *view) {
    return is_rehashing(view) && view->header.ht[1].size < view->header.ht[0].size;
}

/* The ems under a table that other things need. */
static float room_under(const DictView *view, int which) {
    if (is_tall(view))
        return GAP + PANEL_HEIGHT + (is_rehashing(view) ? 0 : GAP + ANATOMY_HEIGHT);
    return is_rehashing(view) && which == smaller_table(view) ? GAP + PANEL_HEIGHT : 0;
}

/* The largest text and rows with which every bucket fits; if there are none, those for a part. */
static void choose_scale(DictView *view) {
    Rect area = view->scene->area;
    float unit = view->scene->unit;
    /* Long chains, as during a save, need smaller entries. */
    DictTable old = view->header.ht[0];
    float chain =
        is_rehashing(view) || old.size == 0 ? 0 : floorf((float)old.used / (float)old.size);
    float across = is_rehashing(view) ? 39.0F : 32.0F;
    if (!is_tall(view))
        across = !is_rehashing(view) && old.used <= 2 ? 50.0F : 56.0F;
    float widest = area.w / (across + 8 * fmaxf(0, chain - 1));
    float em = widest;
    for (int which = 0; which < 2; which++)
        em = fminf(em, area.h / (HEADING + (float)view->header.ht[which].size * 2.3F +
                                 room_under(view, which)));
    view->em = clamp(em, SMALLEST_EM * unit, LARGEST_EM * unit * (is_tall(view) ? 1.6F : 1));
    view->pitch = WIDE_PITCH * view->em;
    for (int which = 0; which < 2 && view->header.ht[which].size > 0; which++)
        view->pitch = fminf(view->pitch, (area.h - (HEADING + room_under(view, which)) * view->em) /
                                             (float)view->header.ht[which].size);
    if (view->pitch < TIGHT_PITCH * view->em) {
        view->em = clamp(fminf(widest, area.h / 23), SMALLEST_EM * unit,
                         WINDOW_EM * unit * (is_tall(view) ? 1.6F : 1));
        view->pitch = (area.h < 20 * view->em ? TIGHT_PITCH : WINDOW_PITCH) * view->em;
    }
}

/* A lone table that would be a thin column, or cut off, stands in two if that shows it whole. */
static void consider_folding(DictView *view) {
    Rect area = view->scene->area;
    float unit = view->scene->unit;
    DictTable table = view->header.ht[0];
    if (is_rehashing(view) || is_tall(view) || table.size < 16 || table.used >= 2 * table.size)
        return;
    float rows = (float)table.size / 2;
    float em = fminf(area.w / 64, fmaxf(SMALLEST_EM * unit, area.h / (HEADING + rows * 2.3F)));
    float pitch = fminf(WIDE_PITCH * em, (area.h - HEADING * em) / rows);
    bool is_whole = HEADING * view->em + 2 * rows * view->pitch <= area.h + 1;
    if (em < SMALLEST_EM * unit || pitch < TIGHT_PITCH * em || (is_whole && em <= view->em))
        return;
    view->folded = true;
    view->em = em;
    view->pitch = pitch;
}

/* A number whose low bits name the bucket to keep in sight, in either table. */
static uint64_t anchor_of(const DictView *view) {
    const Action *action = &view->action;
    if (action->has_hash)
        return action->spot.hash;
    if (bucket_is_in_action(view, action->spot.table, action->spot.bucket))
        return action->spot.bucket;
    return is_rehashing(view) ? (uint64_t)view->header.rehashidx : 0;
}

static uint64_t rows_in(const DictView *view, float height) {
    return (uint64_t)fmaxf(1, height / view->pitch + 0.1F);
}

static void place_column(DictView *view, int which, Rect area) {
    const Scene *scene = view->scene;
    uint64_t size = view->header.ht[which].size;
    float em = view->em;
    float digits = floorf(log10f(fmaxf(1, (float)size - 1))) + 1;
    Column column = {.area = area,
                     .top = area.y + HEADING * em,
                     .shown = size,
                     .bucket_x = area.x + (0.56F * digits + 0.5F) * em,
                     .bucket_w = fminf(view->pitch * 0.95F, 3 * em)};
    float height = area.h - (HEADING + room_under(view, which)) * em;
    if (view->folded) {
        column.split = true;
        column.shown = size / 2;
        column.fold = (area.w + GAP * em) / 2;
        column.area.w -= column.fold;
    } else if (rows_in(view, height) < size) {
        column.top += OVERVIEW * em;
        height -= OVERVIEW * em;
        column.split = which == 1 && size == 2 * view->header.ht[0].size && !scene->scrolled &&
                       rows_in(view, height - em) >= 4;
        column.shown = column.split ? rows_in(view, height - em) / 2 : rows_in(view, height);
        uint64_t span = column.split ? size / 2 : size;
        /* Turning by whole pages keeps the rows still while the action stays among them. */
        column.first = scene->scrolled
                           ? (uint64_t)(scene->scroll < 0 ? 0 : scene->scroll)
                           : (anchor_of(view) & (span - 1)) / column.shown * column.shown;
        if (scene->scrolled && is_rehashing(view) && which == smaller_table(view))
            column.first &= size - 1;
        if (column.first > span - column.shown)
            column.first = span - column.shown;
    }
    view->columns[which] = column;
}

static float column_bottom(const DictView *view, int which) {
    const Column *column = &view->columns[which];
    return column->top + fmaxf(1, (float)column_rows(column)) * view->pitch +
           (column->split ? view->em : 0);
}

typedef struct {
    Rect gutter, panel, anatomy;
    float detail_em; /* the panel and the opened entry need not be as small as a large table */
} Places;

/* Under `top`, as much of the panel and the opened entry as `area` has room for. */
static void place_details(const DictView *view, Rect area, float top, Places *places) {
    float em = places->detail_em;
    rect_cut_top(&area, top - area.y);
    if (area.h + em * 0.4F < PANEL_HEIGHT * em)
        return;
    places->panel = (Rect){area.x, fminf(area.y, rect_bottom(area) - PANEL_HEIGHT * em), area.w,
                           PANEL_HEIGHT * em};
    rect_cut_top(&area, (PANEL_HEIGHT + GAP) * em);
    if (!is_rehashing(view) && area.h + 1 >= ANATOMY_HEIGHT * em &&
        area.w + 1 >= ANATOMY_WIDTH * em)
        places->anatomy = rect_cut_top(&area, ANATOMY_HEIGHT * em);
}

/* The height that is left over when everything is drawn. */
static float spare_height(const DictView *view) {
    float beside = PANEL_HEIGHT + (view->header.ht[0].size > 0 ? GAP + ANATOMY_HEIGHT : 0);
    float needed = is_tall(view) ? 0 : beside * view->em;
    for (int which = 0; which < 2; which++)
        needed = fmaxf(needed, (HEADING + room_under(view, which)) * view->em +
                                   (float)view->header.ht[which].size * view->pitch /
                                       (view->folded ? 2.0F : 1.0F));
    return fmaxf(0, view->scene->area.h - needed);
}

static Places lay_out(DictView *view) {
    Rect whole = view->scene->area;
    rect_cut_top(&whole, 0.4F * spare_height(view));
    Rect area = whole;
    float em = view->em;
    bool wide = area.w >= 54 * em;
    Places places = {.detail_em = em};
    Rect details = whole;
    if (is_rehashing(view)) {
        places.gutter = rect_cut_left(&area, (wide ? 6.2F : 0.9F) * em);
        float between = (wide ? 4.5F : 1.8F) * em;
        Rect right = rect_cut_right(&area, (area.w - between) / 2);
        rect_cut_right(&area, between);
        place_column(view, 1, right);
        if (!is_tall(view))
            details = smaller_table(view) == 1 ? right : rect_union(places.gutter, area);
    } else if (!is_tall(view)) {
        if (!view->folded)
            places.detail_em = fmaxf(
                em, fminf(DETAIL_EM * view->scene->unit,
                          fminf(area.w / 58, area.h / (PANEL_HEIGHT + GAP + ANATOMY_HEIGHT))));
        details = rect_cut_right(
            &area, fminf((view->folded ? 21.0F : 22.5F) * places.detail_em, area.w * 0.47F));
        rect_cut_right(&area, 1.2F * em);
    }
    place_column(view, 0, area);

    float top = whole.y;
    if (is_tall(view))
        top = fmaxf(column_bottom(view, 0), column_bottom(view, 1)) + GAP * em;
    else if (is_rehashing(view))
        top = fmaxf(column_bottom(view, smaller_table(view)) + GAP * em,
                    column_bottom(view, 1 - smaller_table(view)) - 0.1F * view->pitch -
                        PANEL_HEIGHT * em);
    place_details(view, details, top, &places);
    return places;
}

/* The entry in action, or else the first on show. */
static Ref entry_to_open(const DictView *view) {
    const Action *action = &view->action;
    if (action->kind == ACTION_ENTRY || action->kind == ACTION_COMPARE)
        return action->spot.entry;
    if (action->kind != ACTION_NONE)
        return REF_NULL;
    Ref entry = REF_NULL;
    for (uint64_t row = 0; row < column_rows(&view->columns[0]) && entry == REF_NULL; row++)
        entry = moment_bucket(view->scene->now, view->header.ht[0], column_bucket(view, 0, row));
    return entry;
}

Extent dict_scene(const Scene *scene) {
    Buffer text = {0};
    Buffer key = {0};
    DictView view = {
        .scene = scene, .header = moment_dict(scene->now, scene->subject), .text = &text};
    view.action = dict_action(scene, &view.header, &key);
    choose_scale(&view);
    consider_folding(&view);
    Places places = lay_out(&view);
    choose_entry_shapes(&view);
    DictView details = view;
    details.em = places.detail_em;

    scene->picture->enters = view.action.kind == ACTION_MIGRATE;
    if (!rect_is_empty(places.panel))
        draw_panel(&details, places.panel);
    if (view.action.kind == ACTION_MIGRATE)
        draw_trail(&view);
    scene->picture->enters = false;
    draw_table(&view, 0);
    if (is_rehashing(&view)) {
        draw_rehashidx(&view, places.gutter);
        draw_table(&view, 1);
    }
    Ref opened = entry_to_open(&view);
    if (!rect_is_empty(places.anatomy) && opened != REF_NULL)
        draw_anatomy(&details, places.anatomy, opened);

    buffer_free(&text);
    buffer_free(&key);
    int larger = is_rehashing(&view) ? 1 - smaller_table(&view) : 0;
    const Column *column = &view.columns[larger];
    return (Extent){(int64_t)column->first, (int64_t)column_rows(column),
                    (int64_t)view.header.ht[larger].size};
}
