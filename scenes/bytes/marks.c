#include "scenes/bytes/marks.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "scenes/bytes/callout.h"
#include "structures/support/checked.h"

static ItemId mark_id(const PackedBlock *block, const char *what, int64_t number) {
    return item_id(what, ref_block(block->ref), (uint64_t)number);
}

/* A box of that width in `lane`, centred on `x` as far as the lane allows. */
static Rect centred_in(Rect lane, float x, float width) {
    return (Rect){clamp(x - width / 2, lane.x, rect_right(lane) - width), lane.y, width, lane.h};
}

/* The lower part of a lane, where its words go. */
static Rect words_of(const Sheet *sheet, Rect lane) {
    return (Rect){lane.x, lane.y + 27 * sheet->scene.unit, lane.w, 27 * sheet->scene.unit};
}

/* ---- A walk ---- */

typedef struct {
    ItemId id;
    const Group *from, *to; /* either may be NULL, if it is not shown */
    float from_x, to_x;
    bool backwards, last;
} Hop;

static void draw_arc(const Sheet *sheet, ItemId id, Point from, Point to, LineStyle style) {
    float unit = sheet->scene.unit;
    float low = fmaxf(from.y, to.y) + (from.y == to.y ? 26 * unit : 0);
    float bend = copysignf(fminf(fabsf(to.x - from.x) / 3, 50 * unit), to.x - from.x);
    const Point points[4] = {from, {from.x + bend, low}, {to.x - bend, low}, to};
    picture_curve(sheet->scene.picture, id, points, style);
}

/* A hop to another row leaves by one edge of the area, and comes back in by the other. */
static void draw_hop(const Sheet *sheet, Hop hop, const char *label) {
    const Scene *scene = &sheet->scene;
    float unit = scene->unit;
    Color ink = scene->theme->roles[ROLE_LINK].ink;
    LineStyle style = {hop.last ? ink : color_fade(ink, 0.45F), (hop.last ? 3.0F : 2.0F) * unit,
                       false, true};
    Rect lane = sheet_lane(sheet, hop.to);
    Point end = {hop.to_x, lane.y + 3 * unit};
    Point start = {hop.from_x, end.y};
    if (hop.from == NULL || hop.from->row != hop.to->row) {
        float left = lane.x + 2 * unit;
        float right = rect_right(lane) - 2 * unit;
        start = (Point){hop.backwards ? right : left, end.y + 20 * unit};
        if (hop.from != NULL) {
            Point out = {hop.from_x, sheet_lane(sheet, hop.from).y + 3 * unit};
            draw_arc(sheet, item_part(hop.id, 1), out,
                     (Point){hop.backwards ? left : right, out.y + 20 * unit},
                     (LineStyle){style.color, style.width, false, false});
        }
    }
    draw_arc(sheet, hop.id, start, end, style);
    TextStyle text = scene_text_style(scene, FONT_MONO_BOLD, 20, ink, ALIGN_CENTER);
    if (hop.last)
        picture_text(scene->picture, item_part(hop.id, 2),
                     centred_in(words_of(sheet, lane), (start.x + end.x) / 2,
                                picture_text_width(scene->picture, text, label)),
                     text, label);
}

static float x_of(const Group *group, Field field) {
    const Cell *cell = group_cell(group, field);
    return rect_center((cell != NULL ? cell : &group->cells[0])->rect).x;
}

/* The hop that arrives at `entry` starts from the field that gives its length. */
static void draw_hop_to(const PackedBlock *block, const Sheet *sheet, int64_t entry, bool last) {
    int64_t stride = block_arg(block, "stride", 1);
    bool listpack = block->kind == BLOCK_LISTPACK;
    Hop hop = {.id = mark_id(block, "hop", entry), .backwards = stride < 0, .last = last};
    hop.to = sheet_entry(sheet, entry);
    hop.from = hop.backwards && listpack ? hop.to : sheet_entry(sheet, entry - stride);
    if (hop.to == NULL)
        return;
    float apart = (hop.backwards ? -8.0F : 8.0F) * sheet->scene.unit;
    hop.to_x = x_of(hop.to, FIELD_NONE) - apart;
    if (hop.from != NULL)
        hop.from_x = x_of(hop.from, hop.from == hop.to ? FIELD_LP_BACKLEN : FIELD_NONE) + apart;

    char label[32] = "";
    if (hop.backwards)
        snprintf(label, sizeof label, "−%" PRId64, block_arg(block, listpack ? "link" : "size", 0));
    else if (hop.from != NULL)
        snprintf(label, sizeof label, "+%" PRIu32, hop.to->offset - hop.from->offset);
    draw_hop(sheet, hop, label);
}

/* Where a walk starts: a pointer with the way that Redis got there. */
static void draw_start(const PackedBlock *block, const Sheet *sheet, const Group *group) {
    const Scene *scene = &sheet->scene;
    bool backwards = block_arg(block, "stride", 1) < 0;
    char label[LABEL_SIZE];
    label_say(scene, label, sizeof label, backwards ? "bytes.from_tail" : "bytes.start",
              ARGS(ARG_INT("offset", group->offset)));
    Color ink = scene->theme->roles[ROLE_LINK].ink;
    TextStyle style = scene_text_style(scene, FONT_SANS_BOLD, 20, ink, ALIGN_CENTER);
    Rect lane = sheet_lane(sheet, group);
    float x = x_of(group, FIELD_NONE);
    ItemId id = mark_id(block, "start", 0);
    picture_line(scene->picture, id, (Point){x, lane.y + 25 * scene->unit},
                 (Point){x, lane.y + 3 * scene->unit},
                 (LineStyle){ink, 3 * scene->unit, false, true});
    picture_text(
        scene->picture, item_part(id, 1),
        centred_in(words_of(sheet, lane), x, picture_text_width(scene->picture, style, label)),
        style, label);
}

/* A search that finds nothing goes on from the last entry that it compared, to the end mark. */
static void draw_hop_to_end(const PackedBlock *block, const Sheet *sheet) {
    Hop hop = {.id = mark_id(block, "hop", (int64_t)block->entries),
               .from = sheet_entry(sheet, (int64_t)block->action),
               .to = &sheet->groups[sheet->count - 1],
               .last = true};
    if (hop.from == NULL || hop.to->offset + 1 != block->size)
        return;
    hop.from_x = x_of(hop.from, FIELD_NONE) + 8 * sheet->scene.unit;
    hop.to_x = x_of(hop.to, FIELD_NONE);
    char label[32];
    snprintf(label, sizeof label, "+%" PRIu32, hop.to->offset - hop.from->offset);
    draw_hop(sheet, hop, label);
}

static void draw_walk(const PackedBlock *block, const Sheet *sheet) {
    int64_t stride = block_arg(block, "stride", 1);
    int64_t start = block_arg(block, "start", 0);
    int64_t stop = (int64_t)block->action;
    bool misses = step_is(block->scene->step, "packed.missing");
    bool hops_to_start = stride < 0 && block->kind == BLOCK_LISTPACK;
    for (int64_t i = 0; i < sheet->extent.shown; i++) {
        int64_t entry = sheet->extent.first + i;
        int64_t hops = (entry - start) / stride;
        if (entry == start + hops * stride && hops >= !hops_to_start &&
            hops <= (stop - start) / stride)
            draw_hop_to(block, sheet, entry, entry == stop && !misses);
    }
    if (misses)
        draw_hop_to_end(block, sheet);
    else if (stop == start && !hops_to_start && sheet_entry(sheet, start) != NULL)
        draw_start(block, sheet, sheet_entry(sheet, start));
}

/* ---- A binary search ---- */

/* The group that shows an entry, or that stands for it. */
static const Group *group_for(const Sheet *sheet, int64_t entry) {
    const Group *group = sheet_entry(sheet, entry);
    bool before = entry < sheet->extent.first;
    for (size_t i = 0; group == NULL && i < sheet->count; i++) {
        const Group *other = &sheet->groups[before ? i : sheet->count - 1 - i];
        if (other->cells[0].state == CELL_EMPTY)
            group = other;
    }
    return group;
}

typedef struct {
    const Group *group;
    char label[32];
    Rect box;
} Bound;

/* Pushes apart the labels of one row: to the right, and then back from the right edge. */
static void spread(Bound *bounds, size_t count, float right, float gap) {
    for (size_t i = 1; i < count; i++)
        if (bounds[i].box.y == bounds[i - 1].box.y)
            bounds[i].box.x = fmaxf(bounds[i].box.x, rect_right(bounds[i - 1].box) + gap);
    for (size_t i = count; i-- > 0;) {
        bool has_next = i + 1 < count && bounds[i].box.y == bounds[i + 1].box.y;
        float limit = has_next ? bounds[i + 1].box.x - gap : right;
        bounds[i].box.x = fminf(bounds[i].box.x, limit - bounds[i].box.w);
    }
}

static void draw_search(const PackedBlock *block, const Sheet *sheet) {
    static const char *const names[] = {"low", "mid", "high"};
    const Scene *scene = &sheet->scene;
    float unit = scene->unit;
    TextStyle style = scene_text_style(scene, FONT_MONO_BOLD, 20, scene->theme->text, ALIGN_CENTER);
    Bound bounds[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Bound *bound = &bounds[i];
        int64_t index = block_arg(block, names[i], 0);
        bound->group = group_for(sheet, index);
        if (bound->group == NULL)
            return;
        snprintf(bound->label, sizeof bound->label, bound->group->entry < 0 ? "%s %" PRId64 : "%s",
                 names[i], index);
        /* Three that meet at one element stand side by side under it. */
        float aside = index == block_arg(block, "mid", 0) ? ((float)i - 1) * 30 * unit : 0;
        bound->box = centred_in(words_of(sheet, sheet_lane(sheet, bound->group)),
                                rect_center(bound->group->rect).x + 2 * aside,
                                picture_text_width(scene->picture, style, bound->label));
    }
    spread(bounds, COUNT_OF(bounds), rect_right(scene->area), 12 * unit);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Rect box = bounds[i].box;
        Rect target = rect_inset(bounds[i].group->rect, 12 * unit, 0);
        Point tip = {clamp(rect_center(box).x, target.x, rect_right(target)), box.y - 22 * unit};
        ItemId id = mark_id(block, names[i], 0);
        style.color = i == 1 ? scene->theme->roles[ROLE_LINK].ink : scene->theme->muted;
        picture_triangle(scene->picture, id, tip, (Point){tip.x - 10 * unit, tip.y + 17 * unit},
                         (Point){tip.x + 10 * unit, tip.y + 17 * unit}, style.color);
        picture_text(scene->picture, item_part(id, 1), box, style, bounds[i].label);
    }
}

/* ---- A write, and a move ---- */

/* The lit cell that is worth taking apart: an encoding if there is one. */
static Rect draw_callout(const PackedBlock *block, const Sheet *sheet) {
    const Group *group = sheet_entry(sheet, block->has_action ? (int64_t)block->action : -1);
    const Cell *best = NULL;
    for (size_t i = 0; group != NULL && i < group->count; i++) {
        const Cell *cell = &group->cells[i];
        if (cell->state == CELL_LIT && (best == NULL || cell->role == ROLE_ENCODING) &&
            step_touched(block->scene->step, EVENT_WRITE, block->ref, cell->at.offset, 1))
            best = cell;
    }
    return best != NULL ? callout_draw(&sheet->scene, best, sheet_lane(sheet, group)) : (Rect){0};
}

/* The part of a row's lane under the cells that a move has filled. Empty if there are none. */
static Rect moved_in_row(const Sheet *sheet, const Touch *move, int row) {
    Rect under = {0};
    for (size_t i = 0; i < sheet->count; i++) {
        const Group *group = &sheet->groups[i];
        for (size_t c = 0; group->row == row && c < group->count; c++) {
            const Cell *cell = &group->cells[c];
            Rect lane = sheet_lane(sheet, group);
            Rect part = {cell->rect.x, lane.y, cell->rect.w, lane.h};
            if (cell->at.offset < move->offset + move->length &&
                cell->at.offset >= move->offset + move->lead)
                under = rect_is_empty(under) ? part : rect_union(under, part);
        }
    }
    return under;
}

static void draw_move_bracket(const Scene *scene, ItemId id, Rect under) {
    float thickness = fmaxf(1, roundf(1.6F * scene->unit));
    float tick = 8 * scene->unit;
    float y = roundf(under.y + tick + scene->unit);
    Color color = scene->theme->muted;
    picture_fill(scene->picture, id, (Rect){under.x, y, under.w, thickness}, color, 0);
    picture_fill(scene->picture, item_part(id, 1), (Rect){under.x, y - tick, thickness, tick},
                 color, 0);
    picture_fill(scene->picture, item_part(id, 2),
                 (Rect){rect_right(under) - thickness, y - tick, thickness, tick}, color, 0);
}

/* The wider of the two parts of `lane` beside `taken`, but the one that holds `x` if it will do. */
static Rect beside(Rect lane, Rect taken, float x, float width) {
    if (rect_is_empty(rect_intersect(lane, taken)))
        return lane;
    Rect left = {lane.x, lane.y, taken.x - lane.x, lane.h};
    Rect right = {rect_right(taken), lane.y, rect_right(lane) - rect_right(taken), lane.h};
    Rect nearer = x < rect_center(taken).x ? left : right;
    return nearer.w >= width ? nearer : left.w > right.w ? left : right;
}

static void draw_move(const PackedBlock *block, const Sheet *sheet, const Touch *move, Rect taken) {
    const Scene *scene = &sheet->scene;
    char label[LABEL_SIZE];
    int64_t distance = (int64_t)move->offset - move->from;
    label_say(scene, label, sizeof label, distance > 0 ? "bytes.moved_right" : "bytes.moved_left",
              ARGS(ARG_INT("distance", distance > 0 ? distance : -distance),
                   ARG_INT("length", move->length)));
    TextStyle style = scene_text_style(scene, FONT_SANS, 20, scene->theme->muted, ALIGN_CENTER);
    float width = picture_text_width(scene->picture, style, label);

    /* The label goes under the longest bracket that has room for it. */
    Rect place = {0};
    float longest = 0;
    for (int row = 0; row <= sheet->groups[sheet->count - 1].row; row++) {
        Rect under = moved_in_row(sheet, move, row);
        if (rect_is_empty(under))
            continue;
        draw_move_bracket(scene, mark_id(block, "move", row), under);
        float x = rect_center(under).x;
        Rect line = {scene->area.x, under.y + 18 * scene->unit, scene->area.w, 30 * scene->unit};
        Rect room = beside(line, rect_inset(taken, -16 * scene->unit, 0), x, width);
        if (under.w > longest && room.w >= width) {
            longest = under.w;
            place = centred_in(room, x, width);
        }
    }
    if (longest > 0)
        picture_text(scene->picture, NO_ID, place, style, label);
}

void marks_draw(const PackedBlock *block, const Sheet *sheet) {
    if (!sheet->has_lanes || sheet->count == 0)
        return;
    if (block->kind != BLOCK_INTSET && block_arg(block, "stride", 0) != 0) {
        draw_walk(block, sheet);
        return;
    }
    if (block->kind == BLOCK_INTSET && block_arg(block, "mid", -1) >= 0) {
        draw_search(block, sheet);
        return;
    }
    Rect taken = draw_callout(block, sheet);
    const Touch *move = step_touch(block->scene->step, EVENT_MOVE, block->ref);
    /* A listpack's append moves only its end mark, which is not worth a bracket. */
    if (move != NULL && move->length > 1 && move->offset != move->from)
        draw_move(block, sheet, move, taken);
}
