/* The entries that hang from a bucket. */
#include "scenes/dict/view.h"

#include <math.h>

/* In ems. */
#define CHIP_WIDTH 2.1F
#define LEAST_KEY_WIDTH 2.7F
#define LEAST_VALUE_WIDTH 4.5F

enum {
    LONGEST_WALK = 999, /* of one chain */
    MEASURED = 8        /* entries of each chain that have a say in the shape */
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
    Needs needs = {.key = LEAST_KEY_WIDTH * view->em, .longest = 1};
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

void choose_entry_shapes(DictView *view) {
    Needs needs = measure(view);
    float em = view->em;
    bool rehashing = view->header.rehashidx >= 0;
    float room = chain_room(&view->columns[0]);
    if (rehashing)
        room = fminf(room, chain_room(&view->columns[1]));
    /* A rehash is about keys alone. Expiry times are all that their table is about. */
    float kept = view->header.role == DICT_EXPIRES ? needs.value : 0;
    float value = rehashing ? kept : needs.value;
    float key = fminf(needs.key, 9.5F * em);
    view->shapes[0] =
        (EntryShape){1.6F * em, fminf(needs.key, 13 * em), fminf(value, 10 * em), 1.4F * em};
    view->shapes[1] = (EntryShape){em, key, fminf(value, 8.1F * em), 1.1F * em};

    /* In the last, one entry fits whatever happens, with the count of those that do not. */
    float most = room - 2.1F * em - (needs.longest > 1 ? em + CHIP_WIDTH * em : 0);
    kept = most - kept > 4 * em ? kept : 0;
    view->shapes[2] = (EntryShape){em, clamp(most - kept, em, key), kept, 1.1F * em};
}

/* Entries line up from chain to chain while there is room. After that, each chain gives up the
 * width that its own keys do not need, and then its values. `ghosts` have just left the chain. */
static EntryShape shape_for(const DictView *view, Ref head, size_t length, size_t ghosts,
                            float room) {
    Needs own = {.key = LEAST_KEY_WIDTH * view->em};
    measure_chain(view, head, &own);
    if (ghosts > 0)
        own.key = fmaxf(own.key, label_width(view, bytes_label(view, view->action.key)));
    length += ghosts;
    EntryShape shape = view->shapes[0];
    shape.value = fminf(shape.value, fmaxf(own.value, LEAST_VALUE_WIDTH * view->em));
    if (entries_that_fit(shape, room) >= length)
        return shape;

    /* Values stay if they fit whole, or enough of them to read. */
    shape = view->shapes[1];
    shape.key = fminf(shape.key, own.key);
    shape.value = fminf(shape.value, own.value);
    float least = fminf(shape.value, 7.5F * view->em);
    shape.value = fminf(shape.value, room / (float)length - shape.arrow - shape.key - shape.next);
    if (shape.value >= least)
        return shape;
    shape = view->shapes[2];
    shape.key = fminf(shape.key, own.key);
    return shape;
}

/* ---- One entry ---- */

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

static void draw_entry(const DictView *view, Ref entry, Rect box, EntryShape shape, BoxStyle style,
                       bool ends_search) {
    const Scene *scene = view->scene;
    DictEntry fields = moment_entry(scene->now, entry);
    ItemId id = item_id("dict.entry", entry, 0);
    picture_box(scene->picture, id, box, style);

    Rect key = rect_cut_left(&box, shape.key);
    picture_text_cut(scene->picture, item_part(id, 3), rect_inset(key, view->em * 0.2F, 0),
                     view_style(view, FONT_MONO, 1, scene->theme->text, ALIGN_CENTER),
                     string_label(view, fields.key));
    scene_explain(scene, key, entry, offsetof(DictEntry, key), sizeof(Ref), FIELD_ENTRY_KEY,
                  fields.key);
    if (shape.value > 0) {
        Rect value = rect_cut_left(&box, shape.value);
        draw_divider(view, item_part(id, 4), value, style.stroke);
        draw_value(view, entry, fields.value, value, style.width > 2 * scene->unit);
    }
    draw_divider(view, item_part(id, 5), box, style.stroke);
    if (ends_search)
        picture_box(scene->picture, item_part(id, 6), box,
                    scene_box_style(scene, ROLE_WRONG, true));
    scene_pointer(scene, item_part(id, 1), box, fields.next, view->em,
                  ends_search ? scene->theme->text : scene->theme->muted);
    scene_explain(scene, box, entry, offsetof(DictEntry, next), sizeof(Ref), FIELD_ENTRY_NEXT,
                  REF_NULL);
}

/* ---- One chain ---- */

/* Which of a chain's entries are drawn, and how. The others are counted in a chip before or after
 * them. */
typedef struct {
    size_t length, skipped, shown;
    EntryShape shape;
} Stretch;

/* `extra` is how many places to keep free after the chain. */
static Stretch stretch_of(const DictView *view, Ref head, float room, size_t extra) {
    Stretch stretch = {0};
    size_t action = 0;
    for (Ref at = head; at != REF_NULL && stretch.length < LONGEST_WALK; stretch.length++) {
        if (at == view->action.spot.entry)
            action = stretch.length;
        at = moment_entry(view->scene->now, at).next;
    }
    stretch.shape = shape_for(view, head, stretch.length, extra, room);
    stretch.shown = stretch.length;
    if (entries_that_fit(stretch.shape, room) >= stretch.length)
        return stretch;
    float chip = stretch.shape.arrow + CHIP_WIDTH * view->em;
    stretch.shown = entries_that_fit(stretch.shape, room - chip);
    if (action >= stretch.shown && action + 1 < stretch.length)
        stretch.shown = entries_that_fit(stretch.shape, room - 2 * chip);
    if (stretch.shown == 0)
        stretch.shown = 1;
    if (action >= stretch.shown)
        stretch.skipped = action + 1 - stretch.shown;
    return stretch;
}

/* Where the next thing in a chain's row goes, and where the arrow to it starts. */
typedef struct {
    Rect bucket;
    EntryShape shape;
    float right, limit, arrow_from;
    ItemId holder;
} Pen;

static Pen pen_at(const DictView *view, int which, uint64_t bucket, EntryShape shape) {
    Rect box = bucket_rect(view, which, bucket);
    return (Pen){box,
                 shape,
                 rect_right(box),
                 rect_right(box) + chain_room(&view->columns[which]),
                 rect_center(box).x,
                 item_id("dict.bucket", view->header.ht[which].buckets, bucket)};
}

static Rect next_place(const DictView *view, const Pen *pen) {
    float height = fminf(pen->bucket.h * 0.92F, view->em * 2.3F);
    return (Rect){pen->right + pen->shape.arrow, rect_center(pen->bucket).y - height / 2,
                  entry_width(pen->shape), height};
}

static void draw_link(const DictView *view, const Pen *pen, Ref target) {
    float y = rect_center(pen->bucket).y;
    picture_line(view->scene->picture, item_id("dict.link", pen->holder, target),
                 (Point){pen->arrow_from, y}, (Point){pen->right + pen->shape.arrow - 1, y},
                 view_arrow(view, view->scene->theme->muted));
}

static void draw_chip(const DictView *view, Pen *pen, size_t count) {
    Rect box = next_place(view, pen);
    box.w = CHIP_WIDTH * view->em;
    if (rect_right(box) > pen->limit + 1)
        return;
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
static void draw_unlinked(const DictView *view, const Pen *pen) {
    const Scene *scene = view->scene;
    Rect box = next_place(view, pen);
    box.w = fminf(box.w, pen->limit - box.x);
    if (box.w < pen->shape.key)
        return;
    ItemId id = item_id("dict.entry", view->action.spot.entry, 0);
    picture_box(scene->picture, id, box, scene_box_style(scene, ROLE_WRONG, true));
    picture_text_cut(scene->picture, item_part(id, 3), rect_inset(box, view->em * 0.2F, 0),
                     view_style(view, FONT_MONO, 1, scene->theme->text, ALIGN_CENTER),
                     bytes_label(view, view->action.key));
}

/* Whether an entry has just left this bucket, and its place is shown. */
static bool has_ghost(const DictView *view, int which, uint64_t bucket) {
    if (view->action.kind == ACTION_MIGRATE)
        return which == 0 && bucket == view->action.from;
    return view->action.kind == ACTION_UNLINK && bucket_is_in_action(view, which, bucket);
}

void draw_chain(const DictView *view, int which, uint64_t bucket) {
    const Scene *scene = view->scene;
    ActionKind action = bucket_is_in_action(view, which, bucket) ? view->action.kind : ACTION_NONE;
    Ref entry = moment_bucket(scene->now, view->header.ht[which], bucket);
    Stretch stretch =
        stretch_of(view, entry, chain_room(&view->columns[which]), has_ghost(view, which, bucket));
    Pen pen = pen_at(view, which, bucket, stretch.shape);

    if (stretch.skipped > 0)
        draw_chip(view, &pen, stretch.skipped);
    for (size_t i = 0; i < stretch.skipped; i++)
        entry = moment_entry(scene->now, entry).next;
    for (size_t i = 0; i < stretch.shown; i++) {
        Ref next = moment_entry(scene->now, entry).next;
        Rect place = next_place(view, &pen);
        draw_link(view, &pen, entry);
        if (action == ACTION_MIGRATE && entry == view->action.spot.entry)
            scene->picture->arc = view->em * 0.7F;
        if (action == ACTION_ENTRY && entry == view->action.spot.entry)
            scene_enter_from_source(scene, place);
        draw_entry(view, entry, place, pen.shape, entry_style(view, entry, which, bucket),
                   action == ACTION_MISS && next == REF_NULL);
        scene->picture->arc = 0;
        scene_stop_entering(scene);
        pen.right = rect_right(place);
        pen.arrow_from = pen.right - pen.shape.next / 2;
        pen.holder = entry;
        entry = next;
    }
    if (stretch.skipped + stretch.shown < stretch.length)
        draw_chip(view, &pen, stretch.length - stretch.skipped - stretch.shown);
    if (action == ACTION_UNLINK)
        draw_unlinked(view, &pen);
}

void draw_trail(const DictView *view) {
    const Scene *scene = view->scene;
    Rect from = bucket_rect(view, 0, view->action.from);
    Rect to = bucket_rect(view, 1, view->action.spot.bucket);
    if (rect_is_empty(from) || rect_is_empty(to))
        return;
    Ref rest = moment_bucket(scene->now, view->header.ht[0], view->action.from);
    Stretch stretch = stretch_of(view, rest, chain_room(&view->columns[0]), 1);
    Pen pen = pen_at(view, 0, view->action.from, stretch.shape);
    pen.right += (float)stretch.length * (pen.shape.arrow + entry_width(pen.shape));
    Rect place = next_place(view, &pen);
    float limit = pen.limit;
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
