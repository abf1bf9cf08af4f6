/* One table: its fields, an overview if it is large, and the buckets on show. */
#include "scenes/dict/view.h"
#include "scenes/text/text.h"

#include <inttypes.h>
#include <math.h>

#define NAMED_POINTER 5 /* ems */

enum { OVERVIEW_CELLS = 32, OVERVIEW_SAMPLE = 16 };

/* ---- Where things are ---- */

uint64_t column_bucket(const DictView *view, int which, uint64_t row) {
    const Column *column = &view->columns[which];
    uint64_t half = row < column->shown ? 0 : view->header.ht[which].size / 2;
    return column->first + row % column->shown + half;
}

Rect bucket_rect(const DictView *view, int which, uint64_t bucket) {
    const Column *column = &view->columns[which];
    uint64_t half = view->header.ht[which].size / 2;
    float x = column->bucket_x;
    float y = column->top;
    if (column->split && bucket >= half) {
        bucket -= half;
        x += column->fold;
        y += view->folded ? 0 : (float)column->shown * view->pitch + view->em;
    }
    if (bucket < column->first || bucket - column->first >= column->shown)
        return (Rect){0};
    y += (float)(bucket - column->first) * view->pitch;
    return (Rect){x, y, column->bucket_w, view->pitch * 0.9F};
}

static uint64_t scan_mask(const DictView *view) {
    return view->header.ht[view->action.spot.table].size - 1;
}

bool bucket_is_scanned(const DictView *view, int which, uint64_t bucket) {
    if (view->action.kind != ACTION_SCAN || bucket_is_in_action(view, which, bucket))
        return false;
    /* The cursor counts from its highest bit, so the lowest bit that differs decides the order. */
    uint64_t differing = (bucket ^ view->action.cursor) & (view->header.ht[which].size - 1);
    return (view->action.cursor & differing & -differing) != 0;
}

bool bucket_is_in_action(const DictView *view, int which, uint64_t bucket) {
    const Action *action = &view->action;
    if (action->kind == ACTION_NONE || action->kind == ACTION_TABLE ||
        action->kind == ACTION_ADVANCE)
        return false;
    if (action->kind != ACTION_SCAN)
        return which == action->spot.table && bucket == action->spot.bucket;
    if (which == action->spot.table)
        return bucket == action->spot.bucket;
    for (size_t i = 0; i < view->scene->step->touch_count; i++) {
        const Touch *touch = &view->scene->step->touches[i];
        if (touch->type == EVENT_LOOK && touch->block == view->header.ht[which].buckets &&
            touch->offset == bucket * sizeof(Ref))
            return true;
    }
    /* A step keeps only its last touches. */
    return view->scene->step->touch_count == STEP_TOUCH_LIMIT &&
           (bucket & scan_mask(view)) == action->spot.bucket;
}

static bool is_moved(const DictView *view, int which, uint64_t bucket) {
    return which == 0 && (int64_t)bucket < view->header.rehashidx;
}

/* ---- The heading ---- */

typedef struct {
    const char *name;
    int64_t value;
    Field field;
    size_t offset, length;
} Figure;

static const char *figure_text(const DictView *view, const Figure *figure) {
    buffer_cut(view->text, 0);
    buffer_printf(view->text, "%s ", figure->name);
    text_add_number(view->text, figure->value);
    return buffer_text(view->text);
}

static void draw_heading(const DictView *view, int which, Rect line) {
    const Scene *scene = view->scene;
    const DictLayout *layout = dict_layout(scene->traits->dict_is_compact);
    DictTable table = view->header.ht[which];
    ItemId id = item_id("dict.table", scene->subject, table.buckets);
    bool is_new = view->action.kind == ACTION_TABLE && view->action.spot.table == which;
    Color color = is_new ? view_role(view, ROLE_HEADER).ink : scene->theme->text;
    Rect name = picture_text_cut(scene->picture, id, line,
                                 view_style(view, FONT_MONO_BOLD, 1.12F, color, ALIGN_LEFT),
                                 which == 0 ? "ht[0]" : "ht[1]");
    scene_explain(scene, name, scene->subject, layout->table[which], sizeof(Ref), FIELD_DICT_TABLE,
                  REF_NULL);
    rect_cut_left(&line, name.w + view->em * 0.8F);

    Figure figures[] = {
        {"size", (int64_t)table.size, FIELD_DICT_SIZE, layout->size[which], 8},
        {"used", (int64_t)table.used, FIELD_DICT_USED, layout->used[which], 8},
        {"sizemask", table.size == 0 ? 0 : (int64_t)table.size - 1, FIELD_DICT_SIZEMASK,
         layout->sizemask[which], 8},
        {"rehashidx", view->header.rehashidx, FIELD_DICT_REHASHIDX, layout->rehashidx, 8},
    };
    if (scene->traits->dict_is_compact) {
        figures[0].field = FIELD_DICT_SIZE_EXP;
        figures[0].length = 1;
        figures[2] = figures[0];
        figures[2].name = "size_exp";
        figures[2].value = table.size == 0 ? -1 : ilogb((double)table.size);
    }
    /* During a rehash, rehashidx is a pointer at the buckets, which has room for its name or not.
     */
    bool rehashing = view->header.rehashidx >= 0;
    if (rehashing && which == 0 &&
        view->columns[0].area.x - scene->area.x < NAMED_POINTER * view->em)
        figures[2] = figures[3];
    TextStyle style = view_style(view, FONT_MONO, 0.84F, scene->theme->muted, ALIGN_LEFT);
    for (size_t i = 0; i < (rehashing ? 3U : 4U); i++) {
        const Figure *figure = &figures[i];
        const char *text = figure_text(view, figure);
        if (picture_text_width(scene->picture, style, text) > line.w)
            break;
        Rect taken = picture_text(scene->picture, item_part(id, i + 1), line, style, text);
        scene_explain(scene, taken, scene->subject, figure->offset, figure->length, figure->field,
                      REF_NULL);
        rect_cut_left(&line, taken.w + view->em * 0.8F);
    }
}

/* ---- The overview: a fixed number of cells, each shaded by a few of its buckets ---- */

static Color overview_shade(const DictView *view, int which, uint64_t first, uint64_t count) {
    if (is_moved(view, which, first + count - 1))
        return view_role(view, ROLE_SPARE).fill;
    Ref heads[OVERVIEW_SAMPLE];
    size_t sampled = count < OVERVIEW_SAMPLE ? count : OVERVIEW_SAMPLE;
    moment_read(view->scene->now, view->header.ht[which].buckets, first * sizeof(Ref), heads,
                sampled * sizeof(Ref));
    float taken = 0;
    for (size_t i = 0; i < sampled; i++)
        taken += heads[i] != REF_NULL ? 1 : 0;
    return color_mix(view_role(view, ROLE_HEADER).fill, view_role(view, ROLE_DATA).ink,
                     0.6F * taken / (float)sampled);
}

static void draw_overview(const DictView *view, int which, Rect bar) {
    const Scene *scene = view->scene;
    const Column *column = &view->columns[which];
    DictTable table = view->header.ht[which];
    ItemId id = item_id("dict.overview", table.buckets, 0);
    uint64_t cells = table.size < OVERVIEW_CELLS ? table.size : OVERVIEW_CELLS;
    uint64_t each = table.size / cells;
    float width = bar.w / (float)cells;
    for (uint64_t i = 0; i < cells; i++)
        picture_fill(scene->picture, item_part(id, i + 3),
                     (Rect){bar.x + (float)i * width, bar.y, width - scene->unit, bar.h},
                     overview_shade(view, which, i * each, each), 0);

    float per_bucket = bar.w / (float)table.size;
    for (uint64_t part = 0; part < (column->split ? 2U : 1U); part++) {
        float first = (float)column_bucket(view, which, part * column->shown);
        float w = fmaxf((float)column->shown * per_bucket, 8 * scene->unit);
        Rect frame = {fminf(bar.x + first * per_bucket, rect_right(bar) - w), bar.y, w, bar.h};
        picture_box(scene->picture, item_part(id, part + 1), rect_inset(frame, 0, -3 * scene->unit),
                    (BoxStyle){.stroke = scene->theme->text,
                               .radius = 3 * scene->unit,
                               .width = 2 * scene->unit});
    }
    picture_hotspot(scene->picture,
                    (Hotspot){.type = HOT_SCROLL, .rect = bar, .value = (int64_t)table.size});
}

/* ---- The buckets ---- */

static BoxStyle bucket_style(const DictView *view, int which, uint64_t bucket, Ref head) {
    const Scene *scene = view->scene;
    const Action *action = &view->action;
    bool done = is_moved(view, which, bucket) || bucket_is_scanned(view, which, bucket);
    bool is_new = action->kind == ACTION_TABLE && action->spot.table == which;
    BoxStyle style = scene_box_style(scene, done ? ROLE_SPARE : ROLE_HEADER, is_new);
    if (!bucket_is_in_action(view, which, bucket))
        return style;
    if (action->kind == ACTION_MISS && head == REF_NULL)
        return scene_box_style(scene, ROLE_WRONG, true);
    if (action->kind == ACTION_BUCKET || action->kind == ACTION_SCAN)
        return scene_box_style(scene, ROLE_LINK, true);
    style.stroke = view_role(view, ROLE_LINK).ink;
    style.width = scene_box_style(scene, ROLE_LINK, true).width;
    return style;
}

static void draw_tick(const DictView *view, ItemId id, Rect box) {
    float size = fminf(box.w, box.h) * 0.11F;
    Point foot = {box.x + 1.7F * size, box.y + 2.6F * size};
    LineStyle style = {.color = view_role(view, ROLE_LINK).ink, .width = view->em * 0.09F};
    picture_line(view->scene->picture, item_part(id, 4),
                 (Point){foot.x - 0.7F * size, foot.y - 0.7F * size}, foot, style);
    picture_line(view->scene->picture, item_part(id, 5), foot,
                 (Point){foot.x + 1.3F * size, foot.y - 1.5F * size}, style);
}

static void draw_bucket(const DictView *view, int which, uint64_t bucket) {
    const Scene *scene = view->scene;
    DictTable table = view->header.ht[which];
    ItemId id = item_id("dict.bucket", table.buckets, bucket);
    Ref head = moment_bucket(scene->now, table, bucket);
    Rect box = bucket_rect(view, which, bucket);
    bool lit = bucket_is_in_action(view, which, bucket);
    picture_box(scene->picture, id, box, bucket_style(view, which, bucket, head));
    scene_pointer(scene, item_part(id, 1), box, head, view->em,
                  lit ? scene->theme->text : scene->theme->muted);
    scene_explain(scene, box, table.buckets, bucket * sizeof(Ref), sizeof(Ref), FIELD_BUCKET,
                  REF_NULL);

    if (bucket_is_scanned(view, which, bucket))
        draw_tick(view, id, box);

    float left = box.x - (view->columns[which].bucket_x - view->columns[which].area.x);
    Rect number = {left, box.y, box.x - left - view->em * 0.4F, box.h};
    buffer_cut(view->text, 0);
    buffer_printf(view->text, "%" PRIu64, bucket);
    picture_text_cut(scene->picture, item_part(id, 3), number,
                     view_style(view, lit ? FONT_MONO_BOLD : FONT_MONO, 0.9F,
                                lit ? view_role(view, ROLE_LINK).ink : scene->theme->muted,
                                ALIGN_RIGHT),
                     buffer_text(view->text));
}

/* Three dots where buckets are left out. */
static void draw_gap(const DictView *view, int which) {
    const Column *column = &view->columns[which];
    float radius = view->em * 0.08F;
    float y = column->top + ((float)column->shown - 0.05F) * view->pitch + view->em / 2;
    for (int i = -1; i <= 1; i++) {
        float x = column->bucket_x + column->bucket_w / 2 + (float)i * view->em * 0.35F;
        picture_fill(view->scene->picture, NO_ID,
                     (Rect){x - radius, y - radius, 2 * radius, 2 * radius},
                     view->scene->theme->muted, radius);
    }
}

void draw_table(const DictView *view, int which) {
    const Column *column = &view->columns[which];
    DictTable table = view->header.ht[which];
    Rect area = column->area;
    area.w += column->fold;
    draw_heading(view, which, rect_cut_top(&area, view->em * 1.5F));
    if (table.size == 0) {
        area = (Rect){area.x, column->top, area.w, view->em * 2.4F};
        picture_box(view->scene->picture, NO_ID, area,
                    scene_outline_style(view->scene, ROLE_HEADER));
        picture_text_cut(view->scene->picture, NO_ID, area,
                         view_style(view, FONT_SANS, 0.9F, view->scene->theme->muted, ALIGN_CENTER),
                         view_say(view, "dict.no_table", NO_ARGS));
        return;
    }
    if (column_rows(column) < table.size)
        draw_overview(view, which,
                      (Rect){area.x, area.y + view->em * 0.35F, area.w, view->em * 0.6F});
    if (column->split && !view->folded)
        draw_gap(view, which);
    for (uint64_t row = 0; row < column_rows(column); row++) {
        uint64_t bucket = column_bucket(view, which, row);
        draw_bucket(view, which, bucket);
        draw_chain(view, which, bucket);
    }
}

void draw_rehashidx(const DictView *view, Rect gutter) {
    const Scene *scene = view->scene;
    const Column *column = &view->columns[0];
    uint64_t index = (uint64_t)view->header.rehashidx;
    ItemId id = item_id("dict.rehashidx", scene->subject, 0);
    Color color = view_role(view, ROLE_LINK).ink;
    float em = view->em;

    /* Out of sight, it waits by the nearer end of the rows and points past it. */
    bool above = index < column->first;
    bool below = index >= column->first + column->shown;
    uint64_t row = above ? 0 : below ? column->shown - 1 : index - column->first;
    Point at = {rect_right(gutter) - em * 0.45F, column->top + ((float)row + 0.45F) * view->pitch};
    Point way = {above || below ? 0 : em * 0.38F, above ? -em * 0.38F : below ? em * 0.38F : 0};
    picture_triangle(scene->picture, id, (Point){at.x - way.x + way.y, at.y - way.y - way.x},
                     (Point){at.x + way.x, at.y + way.y},
                     (Point){at.x - way.x - way.y, at.y - way.y + way.x}, color);

    Rect place = {gutter.x, at.y - em * 1.1F, gutter.w, em * 2.2F};
    scene_explain(scene, place, scene->subject,
                  dict_layout(scene->traits->dict_is_compact)->rehashidx, 8, FIELD_DICT_REHASHIDX,
                  REF_NULL);
    if (gutter.w < NAMED_POINTER * em)
        return;
    place.w -= em * 0.9F;
    picture_text_cut(scene->picture, item_part(id, 1), rect_cut_top(&place, em * 1.1F),
                     view_style(view, FONT_MONO_BOLD, 0.88F, color, ALIGN_LEFT), "rehashidx");
    buffer_cut(view->text, 0);
    buffer_printf(view->text, "= %" PRIu64, index);
    picture_text_cut(scene->picture, item_part(id, 2), place,
                     view_style(view, FONT_MONO, 0.88F, color, ALIGN_LEFT),
                     buffer_text(view->text));
}
