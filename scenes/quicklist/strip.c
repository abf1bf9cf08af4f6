/* The chain as one low row, opening from one node onto the bytes that are drawn below it. Its nodes
 * have the ids of the full scene's, so going from one to the other reads as a zoom. */
#include "scenes/quicklist/nodes.h"
#include "scenes/stage/scenes.h"

#include <math.h>

/* In ems. */
#define NODE_HEIGHT 1.75F
#define OPENING_HEIGHT 1.25F
#define NAME_WIDTH 4.8F
#define TOTALS_WIDTH 8.4F

/* Two curves that spread from the node to the whole width of the bytes. */
static void draw_opening(const Pen *pen, Rect node) {
    const Rect area = pen->scene->area;
    const float bottom = rect_bottom(node) + (OPENING_HEIGHT - 0.3F) * pen->em;
    const LineStyle style = {.color = color_fade(pen_role(pen, ROLE_HEADER).ink, 0.6F),
                             .width = fmaxf(1, 1.6F * pen->scene->unit)};
    const float corner = 0.3F * pen->em;
    pen_descend(pen, item_id("quicklist.opening", 0, 0),
                (Point){node.x + corner, rect_bottom(node)}, (Point){area.x + 1, bottom}, style);
    pen_descend(pen, item_id("quicklist.opening", 1, 0),
                (Point){rect_right(node) - corner, rect_bottom(node)},
                (Point){rect_right(area) - 1, bottom}, style);
}

static void draw_node(const Pen *pen, const Row *row, int64_t slot) {
    const Scene *scene = pen->scene;
    const Ref node = row->nodes[slot];
    const bool open = node == row->action.place.node;
    const bool counting = open && step_is(scene->step, "quicklist.totals");
    Rect inside = row_draw_node(pen, row, slot, open && row->extent.total > 1);
    const Rect name = rect_cut_left(&inside, NAME_WIDTH * pen->em);
    pen_write(pen, item_part(row_node_id(node), 11), rect_inset(name, 0.15F * pen->em, 0),
              (Ink){0.85F, open ? FONT_SANS_BOLD : FONT_SANS,
                    open ? scene->theme->text : scene->theme->muted},
              ALIGN_CENTER,
              pen_say(pen, "quicklist.node", ARGS(ARG_INT("number", row->extent.first + slot))));
    scene_explain(scene, name, node, offsetof(QuickNode, packed), sizeof(Ref), FIELD_NODE_PACKED,
                  quick_node_packed(scene, node));
    draw_node_totals(pen, node, inside, counting);
    if (open)
        draw_opening(pen, row->boxes[slot]);
}

void quicklist_strip(const Scene *scene, Ref packed) {
    /* Scrolling belongs to the bytes below. */
    Scene following = *scene;
    following.scrolled = false;
    const float width = NAME_WIDTH + TOTALS_WIDTH + 2 * ROW_LINK_WIDTH;
    const float em = fminf(fminf(26 * scene->unit, scene->area.w / (width + 12)),
                           scene->area.h / (NODE_HEIGHT + OPENING_HEIGHT));
    Buffer text = {0};
    const Pen pen = {&following, em, &text};
    Row row = {.list = scene->subject,
               .action = {.place = quick_node_holding(scene, packed), .through = -1}};
    row_lay_out(&pen, &row, (int64_t)quicklist_of(scene).len,
                (Rect){scene->area.x, scene->area.y, scene->area.w, NODE_HEIGHT * em}, width);
    for (int64_t slot = 0; slot < row.extent.shown; slot++)
        draw_node(&pen, &row, slot);
    row_draw_links(&pen, &row);
    /* Unseen at rest. In a zoom, the node's panel swells to this size as it fades. */
    const Rect bytes = {scene->area.x, rect_bottom(scene->area), scene->area.w, 4 * scene->area.h};
    draw_packed_panel(scene, packed, bytes, 0);
    buffer_free(&text);
}
