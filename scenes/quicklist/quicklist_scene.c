/* A quicklist: its struct, a row of nodes, and under each node its ziplist with a gauge of how full
 * it is. */
#include "scenes/quicklist/nodes.h"
#include "scenes/stage/scenes.h"
#include "structures/support/checked.h"

#include <math.h>

/* In ems. */
#define NODE_WIDTH 9.0F
#define WIDEST_NODE 13.0F
#define UPRIGHT_NODE 12.0F
#define UPRIGHT_PANEL 12.0F
#define NODE_HEIGHT 1.9F
#define TOTALS_HEIGHT 1.4F
#define DROP 1.0F
#define GAUGE_HEIGHT 2.0F
#define PADDING 0.35F
#define MOST_ROWS 8.0F
#define HEIGHT_WITHOUT_ENTRIES                                                                     \
    (STRUCT_HEIGHT + ROW_HEADROOM + NODE_HEIGHT + TOTALS_HEIGHT + DROP + GAUGE_HEIGHT + PADDING)

static const StructField FIELDS_SHOWN[] = {
    {"head", FIELD_LIST_HEAD, offsetof(Ends, head), sizeof(Ref), true},
    {"tail", FIELD_LIST_TAIL, offsetof(Ends, tail), sizeof(Ref), true},
    {"count", FIELD_QUICKLIST_COUNT, offsetof(Quicklist, count), sizeof(uint64_t), false},
    {"len", FIELD_LIST_LEN, offsetof(Quicklist, len), sizeof(uint64_t), false},
    {"fill", FIELD_QUICKLIST_FILL, offsetof(Quicklist, fill), sizeof(int16_t), false},
};

typedef struct {
    Pen pen;
    Row row;
    int fill;
    int64_t rows; /* of entries that there is room for */
    bool refused; /* the marked node has no room for the incoming value */
} Chain;

/* How full a node is, by whichever of its limits is nearer. */
static void draw_gauge(const Chain *chain, Ref node, Rect area, bool refused) {
    const Pen *pen = &chain->pen;
    const Scene *scene = pen->scene;
    int64_t used = quick_node_size(scene, node), limit = quicklist_byte_limit(chain->fill);
    const int64_t count = quick_node_count(scene, node);
    const bool by_count = !quicklist_limits_bytes(chain->fill) &&
                          (used < limit / 2 || count * limit >= used * chain->fill) &&
                          !(refused && step_is(scene->step, "quicklist.full_safety"));
    if (by_count) {
        used = count;
        limit = chain->fill > 1 ? chain->fill : 1;
    }
    const ItemId id = item_id("quicklist.gauge", node, 0);
    const Color ink = pen_role(pen, refused ? ROLE_WRONG : ROLE_DATA).ink;
    Rect words = rect_cut_top(&area, 1.3F * pen->em);
    const Ink name = {0.7F, FONT_SANS, scene->theme->muted};
    const char *packing = scene->traits->packing == PACKING_ZIPLIST ? "ziplist" : "listpack";
    pen_write(pen, id, rect_cut_left(&words, (pen_width(pen, name, packing) + 0.2F) * pen->em),
              name, ALIGN_LEFT, packing);
    pen_write(pen, item_part(id, 1), words,
              (Ink){0.7F, refused ? FONT_SANS_BOLD : FONT_SANS, refused ? ink : name.color},
              ALIGN_RIGHT,
              pen_say(pen, by_count ? "quicklist.of_count" : "quicklist.of_size",
                      ARGS(ARG_INT("used", used), ARG_INT("limit", limit))));

    Rect bar = {area.x, area.y, area.w, 0.36F * pen->em};
    picture_fill(scene->picture, item_part(id, 2), bar, scene->theme->line, bar.h / 2);
    bar.w *= clamp((float)used / (float)limit, 0, 1);
    picture_fill(scene->picture, item_part(id, 3), bar, ink, fminf(bar.h, bar.w) / 2);
}

/* The entries of a node that the step points at; none if the first is past the last. */
static void marked_entries(const Chain *chain, int64_t slot, int64_t *first, int64_t *last) {
    const Step *step = chain->pen.scene->step;
    const RowAction *action = &chain->row.action;
    const int64_t number = chain->row.extent.first + slot;
    *first = 0;
    *last = -1;
    if (!row_is_marked(&chain->row, slot) || step_arg(step, "entry") == NULL)
        return;
    const int64_t entry = step_int(step, "entry", 0);
    *first = number == action->place.number ? entry : 0;
    *last = number == action->through ? step_int(step, "through_entry", entry) : INT64_MAX;
}

static Rect packed_box(const Chain *chain, int64_t slot) {
    const float em = chain->pen.em;
    const int64_t count = quick_node_count(chain->pen.scene, chain->row.nodes[slot]);
    const float rows = clamp((float)count, 1, (float)chain->rows);
    const float height = (GAUGE_HEIGHT + rows * ENTRY_PITCH + PADDING) * em;
    const Rect node = chain->row.boxes[slot];
    if (chain->row.upright)
        return (Rect){rect_right(node) + DROP * em, node.y, UPRIGHT_PANEL * em, height};
    return (Rect){node.x, rect_bottom(node) + (TOTALS_HEIGHT + DROP) * em, node.w, height};
}

static void draw_packed(const Chain *chain, int64_t slot) {
    const Pen *pen = &chain->pen;
    const Scene *scene = pen->scene;
    const float em = pen->em;
    const Ref node = chain->row.nodes[slot], packed = quick_node_packed(scene, node);
    const Rect box = packed_box(chain, slot);
    draw_packed_panel(scene, packed, box, 1);
    scene_explain(scene, box, node, offsetof(QuickNode, packed), sizeof(Ref), FIELD_NODE_PACKED,
                  packed);

    Rect inside = rect_inset(box, PADDING * em, 0);
    rect_cut_top(&inside, 0.1F * em);
    draw_gauge(chain, node, rect_cut_top(&inside, (GAUGE_HEIGHT - 0.1F) * em),
               chain->refused && row_is_marked(&chain->row, slot));
    inside.h = (float)chain->rows * ENTRY_PITCH * em;
    int64_t first, last;
    marked_entries(chain, slot, &first, &last);
    draw_entries(pen, packed, inside, first, last);
}

static void draw_node(const Chain *chain, int64_t slot) {
    const Pen *pen = &chain->pen;
    const Scene *scene = pen->scene;
    const float em = pen->em;
    const Ref node = chain->row.nodes[slot];
    const ItemId id = row_node_id(node);
    const bool marked = row_is_marked(&chain->row, slot);
    const Rect box = chain->row.boxes[slot];
    Rect totals = {box.x, rect_bottom(box) + 0.08F * em, box.w, (TOTALS_HEIGHT - 0.08F) * em};
    if (chain->row.upright)
        totals = rect_inset(totals, ROW_LINK_WIDTH * em, 0);
    pen_box(pen, item_part(id, 10), totals, ROLE_HEADER, false);

    pen_write(pen, item_part(id, 11), row_draw_node(pen, &chain->row, slot, marked),
              (Ink){0.9F, FONT_SANS_BOLD, scene->theme->text}, ALIGN_CENTER,
              pen_say(pen, "list.node", ARGS(ARG_INT("number", chain->row.extent.first + slot))));

    draw_node_totals(pen, node, rect_inset(totals, 0.2F * em, 0), false);

    Point from = {rect_center(box).x, rect_bottom(totals)}, to = {from.x, from.y + DROP * em};
    if (chain->row.upright) {
        from = (Point){rect_right(totals), rect_center(totals).y};
        to = (Point){rect_right(box) + DROP * em, from.y};
    }
    picture_line(scene->picture, item_part(id, 12), from, to,
                 pen_arrow(pen, scene->theme->muted, false));
    draw_packed(chain, slot);
}

/* The value that is looking for a node, under the one that it is offered to; or, with no room
 * there, above it. */
static void draw_incoming(const Chain *chain, float floor) {
    const Pen *pen = &chain->pen;
    const Arg *value = step_arg(pen->scene->step, "incoming");
    const int64_t slot = chain->row.action.place.number - chain->row.extent.first;
    if (value == NULL || slot < 0 || slot >= chain->row.extent.shown ||
        !row_is_marked(&chain->row, slot))
        return;
    Rect box = rect_inset(packed_box(chain, slot), PADDING * pen->em, 0);
    box.y += box.h + 0.3F * pen->em;
    box.h = 1.55F * pen->em;
    if (chain->row.upright) {
        const Rect node = rect_inset(chain->row.boxes[slot], ROW_LINK_WIDTH * pen->em, 0);
        box = (Rect){node.x, rect_bottom(node) + (TOTALS_HEIGHT + DROP) * pen->em, node.w, box.h};
    } else if (rect_bottom(box) > floor) {
        box = rect_inset(box, 1.3F * pen->em, 0);
        box.y = chain->row.top - box.h - 0.3F * pen->em;
    }
    draw_value_chip(pen, box, pen_quote(pen, value->text), chain->refused ? ROLE_WRONG : ROLE_DATA,
                    false);
}

static void draw_limit(const Chain *chain, Rect fields) {
    const Pen *pen = &chain->pen;
    const float x = rect_right(fields) + 0.5F * pen->em;
    const Rect box = {x, fields.y, rect_right(pen->scene->area) - x, fields.h};
    const Ink ink = {0.75F, FONT_SANS, pen->scene->theme->muted};
    const bool by_size = quicklist_limits_bytes(chain->fill);
    const int64_t most = by_size ? (int64_t)quicklist_byte_limit(chain->fill) : chain->fill;
    const char *text = pen_say(pen, by_size ? "quicklist.limit_size" : "quicklist.limit_count",
                               ARGS(ARG_INT("limit", most > 1 ? most : 1)));
    if (pen_width(pen, ink, text) * pen->em <= box.w)
        pen_write(pen, item_id("quicklist.limit", 0, 0), box, ink, ALIGN_LEFT, text);
}

/* A step inside one node's bytes marks that node. */
static RowAction action_of(const Scene *scene) {
    RowAction action = row_action(scene);
    const BlockKind kind = moment_block(scene->now, scene->step->subject).kind;
    if (kind == BLOCK_ZIPLIST || kind == BLOCK_LISTPACK) {
        action.place = quick_node_holding(scene, scene->step->subject);
        action.through = action.place.node != REF_NULL ? action.place.number : -1;
    }
    return action;
}

/* A count limit says how many rows the nodes will ever need, so the drawing can stand still. */
static float most_rows(const Chain *chain) {
    return chain->fill > 0 ? clamp((float)chain->fill, 3, MOST_ROWS) : MOST_ROWS;
}

/* Each layout sets the em, the row and the rows, and returns the area that it takes. */
static Rect lay_out_across(Chain *chain, int64_t length) {
    const Scene *scene = chain->pen.scene;
    const float whole = row_width(length, &chain->row.action, NODE_WIDTH);
    const float em = chain->pen.em = row_fit(
        scene, fmaxf(20, whole), HEIGHT_WITHOUT_ENTRIES + 3 * ENTRY_PITCH + OVERVIEW_HEIGHT);
    const float spare = (scene->area.w / em - whole - 0.1F) / fmaxf(1, (float)length);
    const Rect area = pen_centre(&chain->pen, HEIGHT_WITHOUT_ENTRIES +
                                                  most_rows(chain) * ENTRY_PITCH + OVERVIEW_HEIGHT);
    const Rect strip = {area.x, area.y + (STRUCT_HEIGHT + ROW_HEADROOM) * em, area.w,
                        NODE_HEIGHT * em};
    row_lay_out(&chain->pen, &chain->row, length, strip,
                clamp(NODE_WIDTH + spare, NODE_WIDTH, WIDEST_NODE));
    const bool partial = chain->row.extent.shown < length;
    const float room = area.h / em - HEIGHT_WITHOUT_ENTRIES - (partial ? OVERVIEW_HEIGHT : 0);
    chain->rows = (int64_t)clamp(room / ENTRY_PITCH + 0.001F, 3, MOST_ROWS);
    return area;
}

static Rect lay_out_upright(Chain *chain, int64_t length) {
    const float above = STRUCT_HEIGHT + ROW_HEADROOM, around_rows = GAUGE_HEIGHT + PADDING + 0.5F;
    const Scene *scene = chain->pen.scene;
    const float nodes = clamp((float)length, 1, 4);
    const float em = chain->pen.em =
        pen_fit(scene, ROW_MARGIN + UPRIGHT_NODE + DROP + UPRIGHT_PANEL,
                above + nodes * (around_rows + 3 * ENTRY_PITCH) + OVERVIEW_HEIGHT);
    Rect column = scene->area;
    rect_cut_left(&column,
                  (column.w + (ROW_MARGIN - UPRIGHT_NODE - DROP - UPRIGHT_PANEL) * em) / 2);
    rect_cut_top(&column, above * em);
    rect_cut_bottom(&column, (OVERVIEW_HEIGHT + ROW_GAP - 0.1F) * em);
    chain->rows =
        (int64_t)clamp((column.h / em / nodes - around_rows) / ENTRY_PITCH, 3, most_rows(chain));
    row_stand_up(&chain->pen, &chain->row, length, column, (Point){UPRIGHT_NODE, NODE_HEIGHT},
                 around_rows + (float)chain->rows * ENTRY_PITCH);
    return scene->area;
}

Extent quicklist_scene(const Scene *scene) {
    const Quicklist list = quicklist_of(scene);
    const int64_t length = (int64_t)list.len;
    Buffer text = {0};
    Chain chain = {.pen = {.scene = scene, .text = &text},
                   .row = {.list = scene->subject, .action = action_of(scene)},
                   .fill = list.fill,
                   .refused = step_is_of(scene->step, "quicklist.full")};
    const Rect area = scene->area.h > 1.2F * scene->area.w ? lay_out_upright(&chain, length)
                                                           : lay_out_across(&chain, length);
    const bool partial = chain.row.extent.shown < length;

    draw_limit(&chain,
               row_draw_struct(&chain.pen, &chain.row, FIELDS_SHOWN, COUNT_OF(FIELDS_SHOWN)));
    for (int64_t slot = 0; slot < chain.row.extent.shown; slot++)
        draw_node(&chain, slot);
    row_draw_links(&chain.pen, &chain.row);
    row_draw_walk(&chain.pen, &chain.row,
                  step_is(scene->step, "quicklist.seek") ? quick_node_count : NULL);
    draw_incoming(&chain, partial ? rect_bottom(area) - OVERVIEW_HEIGHT * chain.pen.em
                                  : rect_bottom(scene->area));
    if (partial)
        draw_overview(&chain.pen, area, chain.row.extent, 0);
    buffer_free(&text);
    return chain.row.extent;
}
