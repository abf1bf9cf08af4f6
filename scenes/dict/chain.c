/* The entries that hang from a bucket. */
#include "scenes/dict/view.h"

#include <math.h>

enum {
    LONGEST_WALK = 999, /* of one chain */
    MEASURED = 4        /* entries of each chain that have a say in the shape */
};

static float entry_width(EntryShape shape) {
    return shape.key + shape.value + shape.next;
}

static float chain_room(const Column *column) {
    return rect_right(column->area) - column->bucket_x - column->bucket_w;
}

static size_t entries_that_fit(EntryShape shape, float room) {
    return (size_t)fmaxf(0, (room + 0.5F) / (shape.arrow + entry_width(shape)));
}

/* ---- Choosing the shape ---- */

typedef struct {
    float key, value; /* the widest text */
    size_t longest;   /* chain, up to MEASURED */
} Needs;

static float label_width(const DictView *view, const char *text) {
    TextStyle style = view_style(view, FONT_MONO, 1, (Color){0}, ALIGN_CENTER);
    return text[0] == 0 ? 0
                        : picture_text_width(view->scene->picture, style, text) + view->em * 0.8F;
}

static void measure_chain(const DictView *view, Ref entry, Needs *needs) {
    for (size_t length = 1; entry != REF_NULL && length <= MEASURED; length++) {
        DictEntry fields = moment_entry(view->scene->now, entry);
        needs->key = fmaxf(needs->key, label_width(view, string_label(view, fields.key)));
        needs->value = fmaxf(needs->value, label_width(view, value_label(view, fields.value)));
        if (length > needs->longest)
            needs->longest = length;
        entry = fields.next;
    }
}

static Needs measure(const DictView *view) {
    Needs needs = {.key = view->em * 2.7F, .longest = 1};
    for (int which = 0; which < 2; which++)
        for (uint64_t row = 0; row < column_rows(&view->columns[which]); row++)
            measure_chain(view,
                          moment_bucket(view->scene->now, view->header.ht[which],
                                        column_bucket(view, which, row)),
                          &needs);
    if (view->action.kind == ACTION_UNLINK)
        needs.key = fmaxf(needs.key, label_width(view, bytes_label(view, view->action.key)));
    return needs;
}

EntryShape choose_entry_shape(const DictView *view) {
    Needs needs = measure(view);
    float em = view->em;
    bool rehashing = view->header.rehashidx >= 0;
    float room = chain_room(&view->columns[0]);
    if (rehashing)
        room = fminf(room, chain_room(&view->columns[1]));
    /* A rehash is about keys alone. Expiry times are all that their table is about. */
    bool needs_value = view->header.role == DICT_EXPIRES;
    float value = rehashing && !needs_value ? 0 : needs.value;

    /* From roomy to tight. */
    const EntryShape shapes[] = {
        {1.7F * em, fminf(needs.key, 13 * em), fminf(value, 10 * em), 1.4F * em},
        {1.0F * em, fminf(needs.key, 9.5F * em), fminf(value, 8.1F * em), 1.1F * em},
        {1.0F * em, fminf(needs.key, 9.5F * em), needs_value ? value : 0, 1.1F * em},
    };
    EntryShape shape = shapes[0];
    for (size_t i = 1; i < 3 && entries_that_fit(shape, room) < needs.longest; i++)
        shape = shapes[i];

    /* One entry must fit whatever happens, with the count of those that do not. */
    float most = room - shape.arrow - shape.next - (needs.longest > 1 ? 3.2F * em : 0);
    if (shape.key + shape.value > most)
        shape.value = needs_value && most - value > 4 * em ? value : 0;
    shape.key = fmaxf(em, fminf(shape.key, most - shape.value));
    return shape;
}

/* ---- One entry ---- */

void draw_pointer(const DictView *view, ItemId id, Rect cell, Ref target, Color color) {
    Picture *picture = view->scene->picture;
    Point middle = rect_center(cell);
    float radius = view->em * 0.13F;
    if (target == REF_NULL)
        picture_text(picture, item_part(id, 1), cell,
                     view_style(view, FONT_SANS, 0.85F, color, ALIGN_CENTER), "∅");
    else
        picture_fill(picture, item_part(id, 2),
                     (Rect){middle.x - radius, middle.y - radius, 2 * radius, 2 * radius},
                     view->scene->theme->text, radius);
}

static Rect entry_rect(const DictView *view, float x, Rect bucket) {
    float height = fminf(bucket.h * 0.92F, view->em * 2.15F);
    return (Rect){x, bucket.y + (bucket.h - height) / 2, entry_width(view->shape), height};
}

static BoxStyle entry_style(const DictView *view, Ref entry, int which, uint64_t bucket) {
    const Action *action = &view->action;
    if (entry == action->spot.entry && action->kind == ACTION_COMPARE)
        return scene_box_style(view->scene, ROLE_SPARE, true);
    if (entry == action->spot.entry)
        return scene_box_style(view->scene, action->kind == ACTION_MIGRATE ? ROLE_LINK : ROLE_DATA,
                               true);
    if (action->kind == ACTION_SCAN && bucket_is_in_action(view, which, bucket))
        return scene_box_style(view->scene, ROLE_DATA, true);
    return scene_box_style(view->scene,
                           bucket_is_scanned(view, which, bucket) ? ROLE_SPARE : ROLE_DATA, false);
}

static void draw_divider(const DictView *view, ItemId id, Rect cell, Color color) {
    picture_fill(view->scene->picture, id, (Rect){cell.x, cell.y, view->scene->unit, cell.h},
                 color_fade(color, 0.6F), 0);
}

static void draw_value(const DictView *view, Ref entry, uint64_t value, Rect cell, bool lit) {
    const Scene *scene = view->scene;
    DictRole role = view->header.role;
    Role tint = value_role(view, value);
    Color color = lit                 ? scene->theme->text
                  : tint == ROLE_DATA ? scene->theme->muted
                                      : view_role(view, tint).ink;
    picture_text_cut(scene->picture, item_id("dict.value", entry, 0),
                     rect_inset(cell, view->em * 0.2F, 0),
                     view_style(view, FONT_MONO, 1, color, ALIGN_CENTER), value_label(view, value));
    scene_explain(scene, cell, entry, offsetof(DictEntry, value), sizeof value,
                  role == DICT_EXPIRES ? FIELD_ENTRY_INT : FIELD_ENTRY_VALUE,
                  role == DICT_KEYSPACE || role == DICT_HASH ? value : REF_NULL);
}

static void draw_entry(const DictView *view, Ref entry, Rect box, BoxStyle style,
                       bool ends_search) {
    const Scene *scene = view->scene;
    DictEntry fields = moment_entry(scene->now, entry);
    ItemId id = item_id("dict.entry", entry, 0);
    picture_box(scene->picture, id, box, style);

    Rect key = rect_cut_left(&box, view->shape.key);
    picture_text_cut(scene->picture, item_part(id, 3), rect_inset(key, view->em * 0.2F, 0),
                     view_style(view, FONT_MONO, 1, scene->theme->text, ALIGN_CENTER),
                     string_label(view, fields.key));
    scene_explain(scene, key, entry, offsetof(DictEntry, key), sizeof(Ref), FIELD_ENTRY_KEY,
                  fields.key);
    if (view->shape.value > 0) {
        Rect value = rect_cut_left(&box, view->shape.value);
        draw_divider(view, item_part(id, 4), value, style.stroke);
        draw_value(view, entry, fields.value, value, style.width > 2 * scene->unit);
    }
    draw_divider(view, item_part(id, 5), box, style.stroke);
    if (ends_search)
        picture_box(scene->picture, item_part(id, 6), box,
                    scene_box_style(scene, ROLE_WRONG, true));
    draw_pointer(view, id, box, fields.next,
                 ends_search ? scene->theme->text : scene->theme->muted);
    scene_explain(scene, box, entry, offsetof(DictEntry, next), sizeof(Ref), FIELD_ENTRY_NEXT,
                  REF_NULL);
}

/* ---- One chain ---- */

/* Which of a chain's entries are drawn. The others are counted in a chip before or after them. */
typedef struct {
    size_t length, skipped, shown;
} Stretch;

static float chip_width(const DictView *view) {
    return view->shape.arrow + view->em * 2.1F;
}

static Stretch stretch_of(const DictView *view, Ref head, float room) {
    Stretch stretch = {0};
    size_t action = 0;
    for (Ref at = head; at != REF_NULL && stretch.length < LONGEST_WALK; stretch.length++) {
        if (at == view->action.spot.entry)
            action = stretch.length;
        at = moment_entry(view->scene->now, at).next;
    }
    stretch.shown = stretch.length;
    if (entries_that_fit(view->shape, room) >= stretch.length)
        return stretch;
    stretch.shown = entries_that_fit(view->shape, room - chip_width(view));
    if (stretch.shown == 0)
        stretch.shown = 1;
    if (action >= stretch.shown) {
        size_t fit = entries_that_fit(view->shape, room - 2 * chip_width(view));
        stretch.shown = fit > 0 ? fit : 1;
        stretch.skipped = action + 1 - stretch.shown;
    }
    return stretch;
}

/* Where the next thing in a chain's row goes, and where the arrow to it starts. */
typedef struct {
    Rect bucket;
    float right, arrow_from;
    ItemId holder;
} Pen;

static void draw_link(const DictView *view, const Pen *pen, Ref target) {
    float y = rect_center(pen->bucket).y;
    picture_line(view->scene->picture, item_id("dict.link", pen->holder, target),
                 (Point){pen->arrow_from, y}, (Point){pen->right + view->shape.arrow - 1, y},
                 view_arrow(view, view->scene->theme->muted));
}

static void draw_chip(const DictView *view, Pen *pen, size_t count, float limit) {
    if (pen->right + chip_width(view) > limit + 1)
        return;
    Rect box = entry_rect(view, pen->right + view->shape.arrow, pen->bucket);
    box.w = chip_width(view) - view->shape.arrow;
    picture_box(view->scene->picture, NO_ID, box, scene_outline_style(view->scene, ROLE_DATA));
    draw_link(view, pen, REF_NULL);
    buffer_cut(view->text, 0);
    buffer_printf(view->text, "+%zu", count);
    picture_text_cut(view->scene->picture, NO_ID, box,
                     view_style(view, FONT_MONO, 0.8F, view->scene->theme->muted, ALIGN_CENTER),
                     buffer_text(view->text));
    picture_note(view->scene->picture, box,
                 view_say(view, "dict.note.more", ARGS(ARG_INT("count", count))));
    pen->right = pen->arrow_from = rect_right(box);
}

/* The entry that was just unlinked drifts off the end of its chain. */
static void draw_unlinked(const DictView *view, const Pen *pen, float limit) {
    const Scene *scene = view->scene;
    Rect box = entry_rect(view, pen->right + view->shape.arrow, pen->bucket);
    box.w = fminf(box.w, limit - box.x);
    if (box.w < view->shape.key)
        return;
    ItemId id = item_id("dict.entry", view->action.spot.entry, 0);
    BoxStyle style = scene_box_style(scene, ROLE_WRONG, true);
    style.dashed = true;
    picture_box(scene->picture, id, box, style);
    picture_text_cut(scene->picture, item_part(id, 3), rect_inset(box, view->em * 0.2F, 0),
                     view_style(view, FONT_MONO, 1, scene->theme->text, ALIGN_CENTER),
                     bytes_label(view, view->action.key));
}

void draw_chain(const DictView *view, int which, uint64_t bucket) {
    const Scene *scene = view->scene;
    const Column *column = &view->columns[which];
    ActionKind action = bucket_is_in_action(view, which, bucket) ? view->action.kind : ACTION_NONE;
    Rect box = bucket_rect(view, which, bucket);
    Pen pen = {box, rect_right(box), rect_center(box).x,
               item_id("dict.bucket", view->header.ht[which].buckets, bucket)};
    Ref entry = moment_bucket(scene->now, view->header.ht[which], bucket);
    Stretch stretch = stretch_of(view, entry, chain_room(column));
    float limit = rect_right(column->area);

    if (stretch.skipped > 0)
        draw_chip(view, &pen, stretch.skipped,
                  limit - view->shape.arrow - entry_width(view->shape));
    for (size_t i = 0; i < stretch.skipped; i++)
        entry = moment_entry(scene->now, entry).next;
    for (size_t i = 0; i < stretch.shown; i++) {
        Ref next = moment_entry(scene->now, entry).next;
        Rect place = entry_rect(view, pen.right + view->shape.arrow, box);
        draw_link(view, &pen, entry);
        if (action == ACTION_MIGRATE && entry == view->action.spot.entry)
            scene->picture->arc = view->em * 2.5F;
        draw_entry(view, entry, place, entry_style(view, entry, which, bucket),
                   action == ACTION_MISS && next == REF_NULL);
        scene->picture->arc = 0;
        pen = (Pen){box, rect_right(place), rect_right(place) - view->shape.next / 2, entry};
        entry = next;
    }
    if (stretch.skipped + stretch.shown < stretch.length)
        draw_chip(view, &pen, stretch.length - stretch.skipped - stretch.shown, limit);
    if (action == ACTION_UNLINK)
        draw_unlinked(view, &pen, limit);
}

void draw_trail(const DictView *view) {
    const Scene *scene = view->scene;
    Rect from = bucket_rect(view, 0, view->action.from);
    Rect to = bucket_rect(view, 1, view->action.spot.bucket);
    if (rect_is_empty(from) || rect_is_empty(to))
        return;
    Ref rest = moment_bucket(scene->now, view->header.ht[0], view->action.from);
    size_t behind = stretch_of(view, rest, chain_room(&view->columns[0])).length;
    float stride = view->shape.arrow + entry_width(view->shape);
    float limit = rect_right(view->columns[0].area);
    Rect place =
        entry_rect(view, rect_right(from) + (float)behind * stride + view->shape.arrow, from);
    Point start = {limit, rect_center(from).y};
    if (rect_right(place) <= limit + 1) {
        picture_box(scene->picture, NO_ID, place, scene_outline_style(scene, ROLE_LINK));
        start.x = rect_right(place) + view->em * 0.2F;
    }
    /* It keeps to its row until it is past the other chains. */
    Point end = {view->columns[1].area.x - view->em * 0.2F, rect_center(to).y};
    float bend = fmaxf(start.x, limit - view->em * 2);
    LineStyle style = {view_role(view, ROLE_LINK).ink, view->em * 0.11F, .dashed = true};
    if (bend > start.x + view->em)
        picture_line(scene->picture, NO_ID, start, (Point){bend - view->em * 0.3F, start.y}, style);
    float middle = lerp(bend, end.x, 0.6F);
    style.arrow = true;
    picture_curve(
        scene->picture, NO_ID,
        (Point[]){{bend, start.y}, {middle, start.y}, {lerp(bend, end.x, 0.4F), end.y}, end},
        style);
}
