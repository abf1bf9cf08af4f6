/* A skiplist: its struct, then towers of levels on their members and scores. For a whole sorted
 * set, each node has its dict entry below it. */
#include "scenes/model/dicts.h"
#include "scenes/model/keys.h"
#include "scenes/skiplist/towers.h"
#include "scenes/stage/scenes.h"
#include "structures/support/checked.h"

#include <math.h>

/* In ems. */
#define HEADROOM 0.8F
#define LEVEL_HEIGHT 1.75F
#define TALLEST_LEVEL 2.2F
#define MEMBER_HEIGHT 1.8F
#define SCORE_HEIGHT 1.5F
#define RANK_HEIGHT 1.3F
#define DICT_DROP 1.1F
#define ENTRY_HEIGHT 1.4F
#define NOTE_HEIGHT 1.3F

/* Longer members are not hashed just to find their entries. */
enum { LONGEST_HASHED = 1 << 16, LEVELS_WITH_ROOM = 3, MOST_ON_ARROWS = 999 };

static const StructField FIELDS_SHOWN[] = {
    {"header", FIELD_SKIP_HEADER, offsetof(Skiplist, header), sizeof(Ref), true},
    {"tail", FIELD_SKIP_TAIL, offsetof(Skiplist, tail), sizeof(Ref), true},
    {"length", FIELD_SKIP_LENGTH, offsetof(Skiplist, length), sizeof(uint64_t), false},
    {"level", FIELD_SKIP_LEVEL, offsetof(Skiplist, level), sizeof(uint32_t), false},
};

/* A row under the towers: its top and its height are in ems, counted from their base. */
static Rect below(const Towers *towers, float x, float top, float height) {
    const float em = towers->pen.em;
    return (Rect){x, towers->base + top * em, towers->width * em, (height - 0.1F) * em};
}

static Rect member_box(const Towers *towers, const Tower *tower) {
    return below(towers, tower->x, 0, MEMBER_HEIGHT);
}

static Rect score_box(const Towers *towers, const Tower *tower) {
    return below(towers, tower->x, MEMBER_HEIGHT, SCORE_HEIGHT);
}

static Ref member_of(const Towers *towers, const Tower *tower) {
    return moment_ref(towers->pen.scene->now, tower->at.node, offsetof(SkipNode, member));
}

static void draw_row_name(const Towers *towers, const char *key, float top, float height) {
    const Pen *pen = &towers->pen;
    Rect box = below(towers, towers->left - LABEL_WIDTH * pen->em, top, height);
    box.w = (LABEL_WIDTH - 0.4F) * pen->em;
    pen_write(pen, item_id(key, 0, 0), box, (Ink){0.75F, FONT_SANS, pen->scene->theme->muted},
              ALIGN_RIGHT, pen_say(pen, key, NO_ARGS));
}

/* ---- Members and scores ---- */

static void draw_header(const Towers *towers) {
    const Pen *pen = &towers->pen;
    const Rect box = below(towers, towers->left, 0, MEMBER_HEIGHT + SCORE_HEIGHT);
    const ItemId id = item_id("skiplist.header", 0, 0);
    pen_box(pen, id, box, ROLE_SPARE, false);
    pen_write(pen, item_part(id, 1), rect_inset(box, 0.15F * pen->em, 0),
              (Ink){0.78F, FONT_SANS, pen->scene->theme->muted}, ALIGN_CENTER,
              pen_say(pen, "skiplist.header", NO_ARGS));
}

static void draw_element(const Towers *towers, const Tower *tower) {
    const Pen *pen = &towers->pen;
    const Scene *scene = pen->scene;
    const SkipAction *action = &towers->list.action;
    const Ref node = tower->at.node, member = member_of(towers, tower);
    const bool marked = tower->loose || (tower->at.rank >= action->first_marked &&
                                         tower->at.rank <= action->last_marked);
    const bool going = marked && (action->doomed || action->leaving);
    const Role role = going ? ROLE_WRONG : ROLE_DATA;
    const ItemId id = item_id("skiplist.element", node, 0);

    const Rect top = member_box(towers, tower), bottom = score_box(towers, tower);
    if (marked)
        scene_enter_from_source(scene, rect_union(top, bottom));
    pen_box(pen, id, top, role, marked && !going);
    pen_write(pen, item_part(id, 1), rect_inset(top, 0.15F * pen->em, 0),
              (Ink){0.9F, FONT_MONO, scene->theme->text}, ALIGN_CENTER, pen_string(pen, member));
    scene_explain(scene, top, node, offsetof(SkipNode, member), sizeof(Ref), FIELD_SKIP_MEMBER,
                  member);

    double score;
    moment_read(scene->now, node, offsetof(SkipNode, score), &score, sizeof score);
    buffer_cut(pen->text, 0);
    buffer_printf(pen->text, "%.15g", score);
    pen_box(pen, item_part(id, 2), bottom, role, marked && !going);
    pen_write(pen, item_part(id, 3), rect_inset(bottom, 0.15F * pen->em, 0),
              (Ink){0.9F, FONT_MONO, scene->theme->text}, ALIGN_CENTER, buffer_text(pen->text));
    scene_stop_entering(scene);
    scene_explain(scene, bottom, node, offsetof(SkipNode, score), sizeof score, FIELD_SKIP_SCORE,
                  REF_NULL);
}

static void draw_backward(const Towers *towers, size_t index) {
    const Pen *pen = &towers->pen;
    const Scene *scene = pen->scene;
    const Tower *tower = &towers->towers[index];
    const Tower *previous = &towers->towers[index - (towers->towers[index - 1].loose ? 2 : 1)];
    const size_t offset = offsetof(SkipNode, backward);
    if (moment_ref(scene->now, tower->at.node, offset) != previous->at.node)
        return;
    const Rect box = score_box(towers, tower);
    const bool passes_loose = previous != tower - 1;
    const Point from = {box.x, rect_center(box).y}, to = {previous->x + box.w, from.y};
    const float dip = passes_loose ? 1.5F * pen->em : 0, lead = passes_loose ? pen->em : 0;
    const Point curve[4] = {from,
                            {lerp(from.x, to.x, 0.2F) + lead, from.y + dip},
                            {lerp(from.x, to.x, 0.8F) - lead, from.y + dip},
                            to};
    const SkipAction *action = &towers->list.action;
    const bool walked = step_is(scene->step, "skiplist.walk_back") &&
                        tower->at.rank > action->first_marked &&
                        tower->at.rank <= action->last_marked;
    const bool lit = walked || pen_wrote(pen, tower->at.node, offset, sizeof(Ref));
    picture_curve(scene->picture, item_id("skiplist.backward", tower->at.node, 0), curve,
                  pen_arrow(pen, lit ? pen_role(pen, ROLE_LINK).ink : scene->theme->faint, walked));
    scene_explain(scene, (Rect){box.x - TOWER_GAP * pen->em, box.y, TOWER_GAP * pen->em, box.h},
                  tower->at.node, offset, sizeof(Ref), FIELD_SKIP_BACKWARD, REF_NULL);
}

/* An arrow from the struct would have to cross every level, so `tail` is named again here. */
static void draw_tail(const Towers *towers) {
    const Pen *pen = &towers->pen;
    const Tower *last = &towers->towers[towers->count - 1];
    if (last->at.node != towers->list.fields.tail)
        return;
    const Rect score = score_box(towers, last);
    const Rect name = {towers->end_x - 0.7F * pen->em, score.y, (END_WIDTH + 0.7F) * pen->em,
                       score.h};
    const ItemId id = item_id("skiplist.tail", 0, 0);
    pen_write(pen, id, name, (Ink){0.72F, FONT_MONO, pen_role(pen, ROLE_HEADER).ink}, ALIGN_RIGHT,
              "tail");
    picture_line(pen->scene->picture, item_part(id, 1),
                 (Point){name.x + 0.1F * pen->em, rect_center(score).y},
                 (Point){rect_right(score), rect_center(score).y},
                 pen_arrow(pen, pen->scene->theme->faint, false));
}

static void draw_hidden(const Towers *towers, const Tower *tower) {
    const Pen *pen = &towers->pen;
    const Color muted = pen->scene->theme->muted;
    Rect box = member_box(towers, tower);
    box.x += box.w;
    box.w = (TOWER_GAP + HIDDEN_GAP) * pen->em;
    const ItemId id = item_id("skiplist.hidden", tower->at.node, 0);
    pen_write(pen, id, box, (Ink){1, FONT_SANS_BOLD, muted}, ALIGN_CENTER, "· · ·");
    box.y += box.h;
    box.h = SCORE_HEIGHT * pen->em;
    pen_write(pen, item_part(id, 1), rect_inset(box, 0.1F * pen->em, 0),
              (Ink){0.75F, FONT_SANS, muted}, ALIGN_CENTER,
              pen_say(pen, "list.more", ARGS(ARG_INT("count", tower->hidden))));
    picture_note(pen->scene->picture, box,
                 pen_say(pen, "skiplist.hidden", ARGS(ARG_INT("count", tower->hidden))));
}

static void draw_rank(const Towers *towers, const Tower *tower) {
    const Pen *pen = &towers->pen;
    const Rect box = below(towers, tower->x, MEMBER_HEIGHT + SCORE_HEIGHT, RANK_HEIGHT);
    pen_write(pen, item_id("skiplist.rank", tower->at.node, 0), box,
              (Ink){0.78F, FONT_MONO, pen->scene->theme->muted}, ALIGN_CENTER,
              pen_number(pen, tower->at.rank));
}

/* ---- The dict ---- */

static DictSpot find_entry(const Towers *towers, const Tower *tower) {
    const Scene *scene = towers->pen.scene;
    const DictHeader header = moment_dict(scene->now, towers->list.dict);
    Buffer key = {0};
    DictSpot spot = {0};
    if (moment_string(scene->now, scene->traits, member_of(towers, tower), LONGEST_HASHED, &key) <=
        LONGEST_HASHED)
        spot = moment_dict_find(scene->now, &scene->step->host, &header, buffer_bytes(&key));
    buffer_free(&key);
    return spot;
}

static void draw_dict_entry(const Towers *towers, const Tower *tower) {
    const Pen *pen = &towers->pen;
    const Scene *scene = pen->scene;
    const DictSpot spot = find_entry(towers, tower);
    if (spot.entry == REF_NULL)
        return;
    const float em = pen->em, top = MEMBER_HEIGHT + SCORE_HEIGHT + DICT_DROP;
    const ItemId id = item_id("skiplist.entry", spot.entry, 0);
    Rect value = below(towers, tower->x, top, ENTRY_HEIGHT);
    pen_box(pen, id, value, ROLE_ENCODING, false);
    const Rect key = rect_cut_left(&value, value.w / 2);
    const Ink ink = {0.68F, FONT_MONO, scene->theme->text};
    pen_write(pen, item_part(id, 1), key, ink, ALIGN_CENTER, "key");
    pen_write(pen, item_part(id, 2), value, ink, ALIGN_CENTER, "val");
    scene_explain(scene, key, spot.entry, offsetof(DictEntry, key), sizeof(Ref), FIELD_ENTRY_KEY,
                  towers->list.dict);
    scene_explain(scene, value, spot.entry, offsetof(DictEntry, value), sizeof(Ref),
                  FIELD_ENTRY_VALUE, towers->list.dict);

    const LineStyle style = pen_arrow(pen, pen_role(pen, ROLE_ENCODING).ink, false);
    const Point from = {key.x, rect_center(key).y};
    const Point to = {key.x, rect_center(member_box(towers, tower)).y};
    const Point curve[4] = {
        from, {from.x - 1.1F * em, from.y}, {to.x - 1.6F * em, to.y + 0.4F * em}, to};
    picture_curve(scene->picture, item_part(id, 3), curve, style);
    const float x = rect_center(value).x;
    picture_line(scene->picture, item_part(id, 4), (Point){x, value.y},
                 (Point){x, rect_bottom(score_box(towers, tower))}, style);
    pen_write(pen, item_part(id, 5), below(towers, tower->x, top + ENTRY_HEIGHT, NOTE_HEIGHT),
              (Ink){0.7F, FONT_MONO, scene->theme->muted}, ALIGN_CENTER,
              pen_say(pen, "skiplist.bucket",
                      ARGS(ARG_INT("table", spot.table), ARG_INT("bucket", spot.bucket))));
}

/* ---- The whole ---- */

static void draw_nodes(const Towers *towers, bool with_dict) {
    const float under = MEMBER_HEIGHT + SCORE_HEIGHT;
    draw_row_name(towers, "skiplist.member", 0, MEMBER_HEIGHT);
    draw_row_name(towers, "skiplist.score", MEMBER_HEIGHT, SCORE_HEIGHT);
    if (with_dict)
        draw_row_name(towers, "skiplist.dict", under + DICT_DROP, ENTRY_HEIGHT);
    else
        draw_row_name(towers, "skiplist.rank", under, RANK_HEIGHT);
    draw_header(towers);
    draw_tail(towers);
    for (size_t i = 0; i < towers->count; i++) {
        const Tower *tower = &towers->towers[i];
        if (tower->hidden > 0)
            draw_hidden(towers, tower);
        if (i > 0)
            draw_element(towers, tower);
        if (tower->loose)
            continue;
        if (i > 0)
            draw_backward(towers, i);
        if (!with_dict)
            draw_rank(towers, tower);
        else if (i > 0)
            draw_dict_entry(towers, tower);
    }
}

/* The struct stands over the header, with the panel beside it. */
static void draw_top(const Towers *towers, float y) {
    const Pen *pen = &towers->pen;
    const Scene *scene = pen->scene;
    const float em = pen->em;
    const size_t count = COUNT_OF(FIELDS_SHOWN);
    const float width = struct_width(pen, towers->list.ref, FIELDS_SHOWN, count) * em;
    const float x = clamp(towers->left + (towers->width - POINTER_FIELD_WIDTH + FIELD_GAP) / 2 * em,
                          scene->area.x, fmaxf(scene->area.x, rect_right(scene->area) - width));
    Rect cells[COUNT_OF(FIELDS_SHOWN)];
    draw_struct(pen, (Point){x, y}, towers->list.ref, FIELDS_SHOWN, count, cells);
    pen_descend(pen, item_id("skiplist.to_header", 0, 0), rect_center(cells[0]),
                (Point){towers->left + towers->width * em / 2, header_top(towers)},
                pen_arrow(pen, scene->theme->muted, false));

    const float left = x + width + 0.6F * em;
    const float right =
        fminf(rect_right(scene->area), fmaxf(towers->end_x + END_WIDTH * em, left + 14 * em));
    draw_search_panel(towers, (Rect){left, y, right - left, STRUCT_HEIGHT * em});
}

Extent skiplist_scene(const Scene *scene) {
    Buffer text = {0};
    Towers towers = {.pen = {scene, 24 * scene->unit, &text}, .list = skip_read(scene)};
    const SkipModel *list = &towers.list;
    const uint32_t loose = skip_height(list, list->action.loose);
    towers.levels = list->fields.level > loose ? list->fields.level : loose;
    if (towers.levels == 0)
        return (Extent){0};
    towers.spans_in_cells = list->fields.length > MOST_ON_ARROWS;
    towers.width = towers_width(&towers.pen, list);
    if (towers.spans_in_cells)
        towers.width = fmaxf(towers.width, 4.6F);

    const bool with_dict = list->dict != REF_NULL;
    const float under = MEMBER_HEIGHT + SCORE_HEIGHT +
                        (with_dict ? DICT_DROP + ENTRY_HEIGHT + NOTE_HEIGHT : RANK_HEIGHT);
    const float nodes = (float)(list->fields.length + 1 + (loose > 0));
    const float width = fmaxf(30, LABEL_WIDTH + END_WIDTH + nodes * (towers.width + TOWER_GAP));
    const float fixed =
        STRUCT_HEIGHT + HEADROOM + under + (pen_fits(scene, width) ? 0 : OVERVIEW_HEIGHT);
    const float em = pen_fit(
        scene, width,
        fixed + fmaxf((LEVELS_WITH_ROOM + 0.5F) * LEVEL_HEIGHT, 1.2F * (float)towers.levels));
    towers.pen.em = em;
    const Extent extent = towers_choose(&towers);

    const float tallest = (scene_is_tall(scene) ? 2.0F : 1.0F) * TALLEST_LEVEL * em;
    const float room = fminf(scene->area.h - fixed * em,
                             fmaxf(LEVELS_WITH_ROOM, (float)towers.levels + 1) * tallest);
    const float y = scene->area.y + (scene->area.h - fixed * em - room) / 2;
    towers.top = y + (STRUCT_HEIGHT + HEADROOM) * em;
    towers.base = towers.top + room;
    towers.level_height = fminf(room / fmaxf(LEVELS_WITH_ROOM, (float)towers.levels), tallest);

    draw_top(&towers, y);
    draw_levels(&towers);
    draw_nodes(&towers, with_dict);
    if (extent.shown < extent.total)
        draw_overview(&towers.pen, scene->area, extent, 1);
    buffer_free(&text);
    return extent;
}
