/* A linked list: its struct, a row of nodes, and under each node the string that it points to. */
#include "scenes/chain/row.h"
#include "scenes/model/keys.h"
#include "scenes/stage/scenes.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

/* In ems. */
#define NODE_WIDTH 5.4F
#define NODE_HEIGHT 1.9F
#define DROP 1.2F
#define OBJECT_HEIGHT 1.3F
#define VALUE_HEIGHT 1.9F
#define NOTE_HEIGHT 1.2F
#define HEIGHT                                                                                     \
    (STRUCT_HEIGHT + ROW_HEADROOM + NODE_HEIGHT + DROP + OBJECT_HEIGHT + VALUE_HEIGHT +            \
     2 * NOTE_HEIGHT)

static const StructField FIELDS_SHOWN[] = {
    {"head", FIELD_LIST_HEAD, offsetof(Ends, head), sizeof(Ref), true},
    {"tail", FIELD_LIST_TAIL, offsetof(Ends, tail), sizeof(Ref), true},
    {"len", FIELD_LIST_LEN, offsetof(List, len), sizeof(uint64_t), false},
};

/* What the allocator holds for a string object. A shared integer costs nothing. */
static uint64_t string_cost(Moment moment, Ref object) {
    if (ref_is_shared(object))
        return 0;
    const RedisObject fields = moment_object(moment, object);
    const bool raw = robj_encoding(&fields) == ENCODING_RAW;
    return moment_block(moment, object).allocated +
           (raw ? moment_block(moment, fields.ptr).allocated : 0);
}

static void draw_value(const Pen *pen, Ref node, Ref value, Rect *column, bool highlighted) {
    const Scene *scene = pen->scene;
    const float em = pen->em;
    const ItemId id = item_id("list.value", node, 0);
    const RedisObject object = moment_object(scene->now, value);
    const Rect tag = rect_cut_top(column, OBJECT_HEIGHT * em);
    const Rect box = rect_cut_top(column, VALUE_HEIGHT * em);
    pen_box(pen, id, (Rect){tag.x, tag.y, tag.w, tag.h - 0.1F * em}, ROLE_ENCODING, false);
    pen_write(pen, item_part(id, 1), rect_inset(tag, 0.2F * em, 0.05F * em),
              (Ink){0.72F, FONT_MONO, pen_role(pen, ROLE_ENCODING).ink}, ALIGN_CENTER,
              ref_is_shared(value) ? pen_say(pen, "list.shared", NO_ARGS)
                                   : encoding_name(robj_encoding(&object)));
    if (highlighted)
        scene_enter_from_source(scene, box);
    pen_box(pen, item_part(id, 2), box, ROLE_DATA, highlighted);
    pen_write(pen, item_part(id, 3), rect_inset(box, 0.25F * em, 0),
              (Ink){1, FONT_MONO, scene->theme->text}, ALIGN_CENTER, pen_string(pen, value));
    scene_stop_entering(scene);
    scene_explain(scene, rect_union(tag, box), node, offsetof(ListNode, value), sizeof(Ref),
                  FIELD_NODE_VALUE, value);
}

static void draw_element(const Pen *pen, const Row *row, int64_t slot) {
    const Scene *scene = pen->scene;
    const float em = pen->em;
    const Ref node = row->nodes[slot];
    const Ref value = moment_ref(scene->now, node, offsetof(ListNode, value));
    const ItemId id = item_id("list.element", node, 0);
    const bool marked = row_is_marked(row, slot);
    const Rect cell = row_draw_node(pen, row, slot, marked);
    pen_pointer(pen, id, cell, value, scene->theme->muted);
    scene_explain(scene, cell, node, offsetof(ListNode, value), sizeof(Ref), FIELD_NODE_VALUE,
                  value);

    Rect column = row->boxes[slot];
    column.y += column.h + DROP * em;
    column.h = HEIGHT * em;
    picture_line(scene->picture, item_part(id, 1), rect_center(cell),
                 (Point){rect_center(cell).x, column.y},
                 pen_arrow(pen, scene->theme->muted, false));
    draw_value(pen, node, value, &column, marked);

    column = rect_inset(column, -0.45F * ROW_GAP * em, 0);
    rect_cut_top(&column, 0.1F * em);
    pen_write(pen, item_part(id, 2), rect_cut_top(&column, NOTE_HEIGHT * em),
              (Ink){0.78F, FONT_SANS_BOLD, marked ? scene->theme->text : scene->theme->muted},
              ALIGN_CENTER,
              pen_say(pen, "list.node", ARGS(ARG_INT("number", row->extent.first + slot))));
    pen_write(pen, item_part(id, 3), rect_cut_top(&column, (NOTE_HEIGHT - 0.1F) * em),
              (Ink){0.72F, FONT_SANS, scene->theme->muted}, ALIGN_CENTER,
              pen_say(pen, "list.cost",
                      ARGS(ARG_INT("node", moment_block(scene->now, node).allocated),
                           ARG_INT("value", string_cost(scene->now, value)))));
}

Extent linked_list_scene(const Scene *scene) {
    const int64_t length = (int64_t)moment_int(scene->now, scene->subject, offsetof(List, len), 8);
    Row row = {.list = scene->subject, .action = row_action(scene)};
    Buffer text = {0};
    const float width = row_width(length, &row.action, NODE_WIDTH);
    const float height = HEIGHT + (pen_fits(scene, width) ? 0 : OVERVIEW_HEIGHT);
    const Pen pen = {scene, row_fit(scene, width, height), &text};
    const float em = pen.em;
    const Rect area = pen_centre(&pen, height);
    const Rect strip = {area.x, area.y + (STRUCT_HEIGHT + ROW_HEADROOM) * em, scene->area.w,
                        NODE_HEIGHT * em};
    row_lay_out(&pen, &row, length, strip, NODE_WIDTH);

    row_draw_struct(&pen, &row, FIELDS_SHOWN, COUNT_OF(FIELDS_SHOWN));
    for (int64_t slot = 0; slot < row.extent.shown; slot++)
        draw_element(&pen, &row, slot);
    row_draw_links(&pen, &row);
    row_draw_walk(&pen, &row, NULL);
    if (row.extent.shown < length)
        draw_overview(&pen, area, row.extent, 0);
    buffer_free(&text);
    return row.extent;
}
