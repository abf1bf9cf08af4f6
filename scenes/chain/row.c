#include "scenes/chain/row.h"

#include "structures/support/checked.h"

#include <math.h>

#define STUB_WIDTH 3.6F
#define STUB_HEIGHT 1.5F
#define GHOST_WIDTH 4.6F
#define PART_WIDTH 56.0F

enum { MOST_FIELDS = 8 };

/* ---- Choosing and placing ---- */

RowAction row_action(const Scene *scene) {
    const Step *step = scene->step;
    RowAction action = {.through = -1, .walked_from = -1};
    if (step->subject != scene->subject || step_arg(step, "node") == NULL)
        return action;
    action.place = (RowPlace){(Ref)step_int(step, "node", 0), step_int(step, "number", 0)};
    if (action.place.node == REF_NULL)
        action.place.number = 0;
    action.walked_from = step_int(step, "walked_from", -1);
    action.gone = step_int(step, "gone", 0);
    action.gone_at = step_int(step, "gone_at", 0);
    if (action.gone == 0 && !step_is(step, "list.missing"))
        action.through = step_int(step, "through", action.place.number);
    return action;
}

float row_width(int64_t length, const RowAction *action, float node_width) {
    const float ghost = action->gone > 0 ? GHOST_WIDTH + ROW_GAP : 0;
    return fmaxf(1, (float)length) * (node_width + ROW_GAP) - ROW_GAP + ghost;
}

float row_fit(const Scene *scene, float width, float height) {
    const float em = pen_fit(scene, width, height);
    /* If only a part can be shown in any case, it may as well be large. */
    return width * em <= scene->area.w + 1 ? em : pen_fit(scene, PART_WIDTH, height);
}

static Ref neighbour(const Scene *scene, Ref node, ListEnd side) {
    return moment_ref(scene->now, node,
                      side == LIST_HEAD ? offsetof(Links, prev) : offsetof(Links, next));
}

static int64_t distance(int64_t a, int64_t b) {
    return a < b ? b - a : a - b;
}

/* Walks from the head, the tail or the action, whichever is nearest. */
static Ref node_numbered(const Scene *scene, const Row *row, int64_t number) {
    const RowPlace starts[] = {
        {moment_ref(scene->now, row->list, offsetof(Ends, tail)), row->extent.total - 1},
        row->action.place};
    RowPlace at = {moment_ref(scene->now, row->list, offsetof(Ends, head)), 0};
    for (size_t i = 0; i < 2; i++)
        if (starts[i].node != REF_NULL &&
            distance(starts[i].number, number) < distance(at.number, number))
            at = starts[i];
    for (; at.number < number; at.number++)
        at.node = neighbour(scene, at.node, LIST_TAIL);
    for (; at.number > number; at.number--)
        at.node = neighbour(scene, at.node, LIST_HEAD);
    return at.node;
}

/* Along the row. */
static float stub_length(const Row *row) {
    return row->upright ? STUB_HEIGHT : STUB_WIDTH;
}

static Extent choose_extent(const Pen *pen, const Row *row, int64_t length, float room,
                            float node_width) {
    const RowAction *action = &row->action;
    if (length <= ROW_MOST_NODES && row_width(length, action, node_width) <= room + 0.01F)
        return (Extent){0, length, length};
    room -= 2 * (stub_length(row) + ROW_GAP) + (action->gone > 0 ? GHOST_WIDTH + ROW_GAP : 0);
    const float fitting =
        clamp(floorf((room + ROW_GAP) / (node_width + ROW_GAP)), 1, ROW_MOST_NODES);
    Extent extent = scene_extent(pen->scene, length, (int64_t)fitting, action->place.number);
    /* Two nodes that are about to merge are shown together. */
    if (!pen->scene->scrolled && extent.shown > 1 &&
        action->through == extent.first + extent.shown &&
        action->through == action->place.number + 1)
        extent.first++;
    return extent;
}

/* Takes the next box of the row, and moves `*next` past it and the gap behind it. */
static Rect take_box(const Pen *pen, Rect *next, float width) {
    const Rect box = {next->x, next->y, width * pen->em, next->h};
    next->x += (width + ROW_GAP) * pen->em;
    return box;
}

void row_lay_out(const Pen *pen, Row *row, int64_t length, Rect area, float node_width) {
    const Extent extent = choose_extent(pen, row, length, area.w / pen->em, node_width);
    row->extent = extent;
    row->top = area.y;
    const int64_t end = extent.first + extent.shown;
    RowAction shown = row->action;
    if (shown.gone_at < extent.first || shown.gone_at > end)
        shown.gone = 0;
    float width = row_width(extent.shown, &shown, node_width);
    width += (float)((extent.first > 0) + (end < length)) * (stub_length(row) + ROW_GAP);
    if (extent.shown == 0 && shown.gone > 0)
        width = GHOST_WIDTH;

    Rect next = area;
    next.x += (area.w - width * pen->em) / 2;
    if (extent.first > 0)
        row->stubs[LIST_HEAD] = take_box(pen, &next, stub_length(row));
    Ref node = extent.shown > 0 ? node_numbered(pen->scene, row, extent.first) : REF_NULL;
    for (int64_t slot = 0; slot <= extent.shown; slot++) {
        if (shown.gone > 0 && shown.gone_at == extent.first + slot)
            row->ghost = take_box(pen, &next, GHOST_WIDTH);
        if (slot == extent.shown)
            break;
        row->nodes[slot] = node;
        row->boxes[slot] = take_box(pen, &next, node_width);
        node = neighbour(pen->scene, node, LIST_TAIL);
    }
    if (end < length)
        row->stubs[LIST_TAIL] = take_box(pen, &next, stub_length(row));
}

/* Turns a box that was laid out along x into one along y. */
static void turn(Rect *box, float width, float height) {
    if (!rect_is_empty(*box))
        *box = (Rect){box->y, box->x, width, height};
}

void row_stand_up(const Pen *pen, Row *row, int64_t length, Rect area, Point size, float pitch) {
    const float em = pen->em, width = size.x * em;
    row->upright = true;
    row->left = area.x;
    row_lay_out(pen, row, length, (Rect){area.y, area.x, area.h, width}, pitch - ROW_GAP);
    turn(&row->ghost, width, GHOST_WIDTH * em);
    for (ListEnd end = LIST_HEAD; end <= LIST_TAIL; end++)
        turn(&row->stubs[end], width, STUB_HEIGHT * em);
    row->top = rect_bottom(area);
    for (int64_t slot = 0; slot < row->extent.shown; slot++)
        turn(&row->boxes[slot], width, size.y * em);
    const Rect firsts[] = {row->ghost, row->stubs[LIST_HEAD], row->boxes[0]};
    for (size_t i = 0; i < COUNT_OF(firsts); i++)
        if (!rect_is_empty(firsts[i]))
            row->top = fminf(row->top, firsts[i].y);
    row->top = row->top < rect_bottom(area) ? row->top : area.y;
}

/* The box of a slot; one past either end, that of the stub there, which may be empty. */
static Rect box_at(const Row *row, int64_t slot) {
    if (slot < 0)
        return row->stubs[LIST_HEAD];
    return slot < row->extent.shown ? row->boxes[slot] : row->stubs[LIST_TAIL];
}

/* ---- Drawing ---- */

static LineStyle pointer_style(const Pen *pen, const Row *row, Ref block, size_t offset) {
    const bool rewired =
        pen->scene->step->subject == row->list && pen_wrote(pen, block, offset, sizeof(Ref));
    return pen_arrow(pen, rewired ? pen_role(pen, ROLE_LINK).ink : pen->scene->theme->muted,
                     rewired);
}

static void draw_end_arrow(const Pen *pen, const Row *row, Rect cell, ListEnd end) {
    Rect target = row->stubs[end];
    if (rect_is_empty(target))
        target = row->boxes[end == LIST_HEAD ? 0 : row->extent.shown - 1];
    const float inset = ROW_LINK_WIDTH * pen->em / 2;
    const Point tip = {end == LIST_HEAD ? target.x + inset : rect_right(target) - inset, target.y};
    const size_t offset = end == LIST_HEAD ? offsetof(Ends, head) : offsetof(Ends, tail);
    LineStyle style = pointer_style(pen, row, row->list, offset);
    if (row->action.walked_from >= 0 && row->action.walked_from != row->action.place.number)
        style.color = color_fade(style.color, 0.25F); /* the bows of the walk need the room */
    const ItemId id = item_id("chain.end", row->list, end);
    if (!row->upright || end == LIST_HEAD) {
        pen_descend(pen, id, rect_center(cell), tip, style);
        return;
    }
    /* An arrow from the struct would have to pass every node, so `tail` is named again here. */
    Rect name = {target.x - ROW_MARGIN * pen->em, target.y + target.h / 2, ROW_MARGIN * pen->em,
                 target.h / 2};
    const Rect gap = rect_cut_right(&name, 1.4F * pen->em);
    picture_line(pen->scene->picture, id, (Point){gap.x + 0.2F * pen->em, rect_center(gap).y},
                 (Point){target.x, rect_center(gap).y}, style);
    pen_write(pen, item_part(id, 1), rect_inset(name, 0, -0.2F * pen->em),
              (Ink){0.75F, FONT_MONO, pen_role(pen, ROLE_HEADER).ink}, ALIGN_RIGHT, "tail");
}

Rect row_draw_struct(const Pen *pen, const Row *row, const StructField *fields, size_t count) {
    const Rect area = pen->scene->area;
    const float width = struct_width(pen, row->list, fields, count) * pen->em;
    const float centred = row->upright ? row->left - 0.7F * pen->em
                                       : rect_center(area).x - POINTER_FIELD_WIDTH * pen->em;
    const Point corner = {fmaxf(area.x, fminf(centred, rect_right(area) - width)),
                          row->top - (STRUCT_HEIGHT + ROW_HEADROOM) * pen->em};
    Rect cells[MOST_FIELDS];
    draw_struct(pen, corner, row->list, fields, count, cells);
    if (row->extent.shown > 0) {
        draw_end_arrow(pen, row, cells[0], LIST_HEAD);
        draw_end_arrow(pen, row, cells[1], LIST_TAIL);
    }
    return rect_union(cells[0], cells[count - 1]);
}

/* `next` leaves a node in its upper half, and `prev` in its lower half. */
static Point link_point(const Pen *pen, Rect box, ListEnd side, float x) {
    const float shift = fminf(0.36F * pen->em, box.h / 5);
    return (Point){x, rect_center(box).y + (side == LIST_TAIL ? -shift : shift)};
}

static Rect link_cell(const Pen *pen, Rect box, ListEnd side) {
    const float width = ROW_LINK_WIDTH * pen->em;
    return side == LIST_HEAD ? rect_cut_left(&box, width) : rect_cut_right(&box, width);
}

static size_t link_offset(ListEnd side) {
    return side == LIST_HEAD ? offsetof(Links, prev) : offsetof(Links, next);
}

Rect row_draw_node(const Pen *pen, const Row *row, int64_t slot, bool highlighted) {
    const Scene *scene = pen->scene;
    const Ref node = row->nodes[slot];
    const Rect box = row->boxes[slot];
    const ItemId id = row_node_id(node);
    pen_box(pen, id, box, ROLE_HEADER, highlighted);
    for (ListEnd side = LIST_HEAD; side <= LIST_TAIL; side++) {
        Rect cell = link_cell(pen, box, side);
        const float x = side == LIST_HEAD ? rect_right(cell) : cell.x;
        picture_line(scene->picture, item_part(id, 1 + side), (Point){x, box.y + 1},
                     (Point){x, rect_bottom(box) - 1},
                     (LineStyle){.color = color_fade(pen_role(pen, ROLE_HEADER).ink, 0.5F),
                                 .width = fmaxf(1, scene->unit)});
        scene_explain(scene, cell, node, link_offset(side), sizeof(Ref),
                      side == LIST_HEAD ? FIELD_NODE_PREV : FIELD_NODE_NEXT, REF_NULL);
        const Ref target = neighbour(scene, node, side);
        if (target != REF_NULL && !row->upright)
            cell.y += link_point(pen, box, side, 0).y - rect_center(box).y;
        pen_pointer(pen, item_part(id, 3 + side), cell, target, scene->theme->muted);
    }
    return rect_inset(box, ROW_LINK_WIDTH * pen->em, 0);
}

static void draw_link(const Pen *pen, const Row *row, int64_t slot, ListEnd side) {
    const Rect box = row->boxes[slot];
    const Rect other = box_at(row, side == LIST_HEAD ? slot - 1 : slot + 1);
    if (rect_is_empty(other))
        return;
    Point from = rect_center(link_cell(pen, box, side));
    Point to = {from.x, side == LIST_HEAD ? rect_bottom(other) : other.y};
    if (!row->upright) {
        from = link_point(pen, box, side, from.x);
        to = (Point){side == LIST_HEAD ? rect_right(other) : other.x, from.y};
    }
    picture_line(pen->scene->picture, item_part(row_node_id(row->nodes[slot]), 5 + side), from, to,
                 pointer_style(pen, row, row->nodes[slot], link_offset(side)));
}

static void draw_stub(const Pen *pen, const Row *row, ListEnd end) {
    const Rect box = row->stubs[end];
    if (rect_is_empty(box))
        return;
    const Extent extent = row->extent;
    const int64_t hidden =
        end == LIST_HEAD ? extent.first : extent.total - extent.first - extent.shown;
    const ItemId id = item_id("chain.stub", row->list, end);
    picture_box(pen->scene->picture, id, box, scene_outline_style(pen->scene, ROLE_HEADER));
    pen_write(pen, item_part(id, 1), rect_inset(box, 0.15F * pen->em, 0),
              (Ink){0.8F, FONT_SANS, pen->scene->theme->muted}, ALIGN_CENTER,
              pen_say(pen, "list.more", ARGS(ARG_INT("count", hidden))));
}

/* Freed nodes drop out of the row, under the pointers that now pass over their place. */
static void draw_ghost(const Pen *pen, const Row *row) {
    if (rect_is_empty(row->ghost))
        return;
    Rect box = {row->ghost.x, rect_bottom(row->ghost) + 0.3F * pen->em, row->ghost.w,
                1.8F * pen->em};
    if (row->upright)
        box = rect_inset(row->ghost, ROW_LINK_WIDTH * pen->em, (row->ghost.h - box.h) / 2);
    const Touch *freed = NULL;
    const Step *step = pen->scene->step;
    for (size_t i = 0; i < step->touch_count; i++) {
        const BlockKind kind = moment_block(step->before, step->touches[i].block).kind;
        if (step->touches[i].type == EVENT_FREE &&
            (kind == BLOCK_LIST_NODE || kind == BLOCK_QUICKLIST_NODE))
            freed = &step->touches[i];
    }
    const ItemId id = freed != NULL ? row_node_id(freed->block) : NO_ID;
    pen_box(pen, id, box, ROLE_WRONG, false);
    pen_write(pen, NO_ID, rect_inset(box, 0.2F * pen->em, 0),
              (Ink){0.8F, FONT_SANS, pen_role(pen, ROLE_WRONG).ink}, ALIGN_CENTER,
              pen_say(pen, row->action.gone == 1 ? "list.freed" : "list.freed_nodes",
                      ARGS(ARG_INT("count", row->action.gone))));
}

void row_draw_links(const Pen *pen, const Row *row) {
    draw_stub(pen, row, LIST_HEAD);
    draw_stub(pen, row, LIST_TAIL);
    draw_ghost(pen, row);
    for (int64_t slot = 0; slot < row->extent.shown; slot++) {
        draw_link(pen, row, slot, LIST_HEAD);
        draw_link(pen, row, slot, LIST_TAIL);
    }
}

static void draw_bow(const Pen *pen, ItemId id, Rect from, Rect to, const char *text) {
    const float em = pen->em, lean = to.x > from.x ? 0.3F * em : -0.3F * em;
    const Point start = {rect_center(from).x + lean, from.y},
                end = {rect_center(to).x - lean, to.y};
    const float top = from.y - 1.6F * em;
    const Point curve[4] = {start, {start.x + 4 * lean, top}, {end.x - 4 * lean, top}, end};
    const Color ink = pen_role(pen, ROLE_LINK).ink;
    picture_curve(pen->scene->picture, id, curve, pen_arrow(pen, ink, true));
    const Rect label = {(start.x + end.x) / 2 - 2.5F * em, from.y - 2.45F * em, 5 * em, 1.15F * em};
    pen_write(pen, item_part(id, 1), label, (Ink){0.9F, FONT_MONO_BOLD, ink}, ALIGN_CENTER, text);
}

static void draw_side_bow(const Pen *pen, ItemId id, Rect from, Rect to, const char *text) {
    const float em = pen->em, left = from.x - 1.6F * em;
    const Point start = {from.x, from.y + from.h * (to.y > from.y ? 0.45F : 0.2F)};
    const Point end = {to.x, to.y + to.h * (to.y > from.y ? 0.2F : 0.45F)};
    const Point curve[4] = {start, {left, start.y}, {left, end.y}, end};
    const Color ink = pen_role(pen, ROLE_LINK).ink;
    picture_curve(pen->scene->picture, id, curve, pen_arrow(pen, ink, true));
    const Rect label = {from.x - ROW_MARGIN * em, (start.y + end.y) / 2 - 0.6F * em,
                        (ROW_MARGIN - 1.4F) * em, 1.2F * em};
    pen_write(pen, item_part(id, 1), label, (Ink){0.9F, FONT_MONO_BOLD, ink}, ALIGN_RIGHT, text);
}

void row_draw_walk(const Pen *pen, const Row *row, int64_t (*passed)(const Scene *, Ref node)) {
    const int64_t from = row->action.walked_from, to = row->action.place.number;
    if (from < 0)
        return;
    const int64_t way = to > from ? 1 : -1;
    for (int64_t slot = -1; slot <= row->extent.shown; slot++) {
        const int64_t number = row->extent.first + slot;
        const bool left_behind =
            way > 0 ? from <= number && number < to : to < number && number <= from;
        if (!left_behind || slot + way < -1 || slot + way > row->extent.shown)
            continue;
        const bool counted = passed != NULL && slot >= 0 && slot < row->extent.shown;
        const char *text =
            counted ? pen_say(pen, "list.more",
                              ARGS(ARG_INT("count", passed(pen->scene, row->nodes[slot]))))
                    : "";
        (row->upright ? draw_side_bow
                      : draw_bow)(pen, item_id("chain.bow", (uint64_t)number, (uint64_t)way),
                                  box_at(row, slot), box_at(row, slot + way), text);
    }
}
