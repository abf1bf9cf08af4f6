#include "scenes/skiplist/towers.h"

#include <math.h>

static ItemId level_id(const Tower *tower, uint32_t level) {
    return item_id("skiplist.level", tower->at.node, level);
}

static uint32_t drawn_height(const Towers *towers, const Tower *tower) {
    const uint32_t height = skip_height(&towers->list, tower->at.node);
    return height < towers->levels ? height : towers->levels;
}

/* Whether the search has stood on this level of this node. */
static bool is_on_path(const Towers *towers, const Tower *tower, uint32_t level) {
    const SkipModel *list = &towers->list;
    if (tower->loose || list->action.path == 0 || level + 1 < list->action.path ||
        level >= list->fields.level)
        return false;
    const int64_t entered = level + 1 < list->fields.level ? towers->turns[level + 1].rank : 0;
    return tower->at.rank >= entered && tower->at.rank <= towers->turns[level].rank;
}

/* ---- Pointers ---- */

typedef enum { LINK_PLAIN, LINK_FOLLOWED, LINK_TOO_FAR, LINK_REWIRED, LINK_STALE } LinkState;

static LinkState link_state(const Towers *towers, const Tower *tower, uint32_t level) {
    const SkipModel *list = &towers->list;
    if (skip_is_stale(list, tower->at, level))
        return LINK_STALE;
    if (is_on_path(towers, tower, level)) {
        if (tower->at.rank < towers->turns[level].rank)
            return LINK_FOLLOWED;
        if (list->action.probing && level + 1 == list->action.path)
            return LINK_TOO_FAR;
    }
    const bool written =
        pen_wrote(&towers->pen, tower->at.node, skip_level_offset(level), sizeof(SkipLevel));
    return written ? LINK_REWIRED : LINK_PLAIN;
}

static LineStyle link_style(const Pen *pen, LinkState state) {
    if (state == LINK_FOLLOWED || state == LINK_REWIRED)
        return pen_arrow(pen, pen_role(pen, ROLE_LINK).ink, true);
    if (state != LINK_TOO_FAR)
        return pen_arrow(pen, pen->scene->theme->muted, false);
    LineStyle style = pen_arrow(pen, pen_role(pen, ROLE_WRONG).ink, true);
    style.dashed = true;
    return style;
}

/* The next tower that is linked on this level, or `count` if there is none. */
static size_t next_on_level(const Towers *towers, size_t index, uint32_t level) {
    do
        index++;
    while (index < towers->count &&
           (towers->towers[index].loose || drawn_height(towers, &towers->towers[index]) <= level));
    return index;
}

static float left_edge(const Towers *towers, size_t index) {
    return index < towers->count ? towers->towers[index].x : towers->end_x;
}

/* Where a pointer to a node that is not drawn ends: in the gap that stands for it. */
static float gap_holding(const Towers *towers, int64_t rank) {
    size_t index = 0;
    while (index < towers->count && towers->towers[index].at.rank < rank)
        index++;
    return left_edge(towers, index) - 1.3F * towers->pen.em;
}

static void draw_span(const Towers *towers, const Tower *tower, uint32_t level, Rect room,
                      LinkState state) {
    const Pen *pen = &towers->pen;
    const Scene *scene = pen->scene;
    const SkipLevel link = skip_link(&towers->list, tower->at.node, level);
    const bool strong = state != LINK_PLAIN && state != LINK_TOO_FAR;
    const Color plain =
        link.forward == REF_NULL ? scene->theme->muted : pen_role(pen, ROLE_LINK).ink;
    const Ink ink = {fminf(0.9F, room.h / pen->em / 1.35F), strong ? FONT_MONO_BOLD : FONT_MONO,
                     strong ? scene->theme->text : plain};
    const char *text = pen_number(pen, (int64_t)link.span);
    const ItemId id = item_part(level_id(tower, level), 3);
    Rect box = room;
    if (!towers->spans_in_cells) {
        const float width = fminf(room.w, (pen_width(pen, ink, text) + 0.55F) * pen->em);
        box = rect_inset(room, (room.w - width) / 2, (room.h - 1.35F * ink.ems * pen->em) / 2);
    }
    BoxStyle style =
        scene_box_style(scene, state == LINK_STALE ? ROLE_WRONG : ROLE_LINK, state == LINK_REWIRED);
    style.width = fmaxf(1, 1.8F * scene->unit);
    style.radius = fminf(style.radius, box.h / 3);
    if (strong && !(towers->spans_in_cells && state == LINK_FOLLOWED))
        picture_box(scene->picture, id, box, style);
    else if (!towers->spans_in_cells)
        picture_fill(scene->picture, id, box, scene->theme->background, box.h / 3);
    pen_write(pen, item_part(id, 1), box, ink, ALIGN_CENTER, text);
    scene_explain(scene, box, tower->at.node, skip_level_offset(level) + offsetof(SkipLevel, span),
                  sizeof link.span, FIELD_SKIP_SPAN, REF_NULL);
}

/* The level goes on, through nodes that are not drawn, to the next that is. */
static void draw_continuation(const Towers *towers, ItemId id, Point from, float to_x,
                              bool followed) {
    const Pen *pen = &towers->pen;
    LineStyle style =
        pen_arrow(pen, followed ? pen_role(pen, ROLE_LINK).ink : pen->scene->theme->faint, false);
    style.dashed = true;
    style.arrow = false;
    picture_line(pen->scene->picture, id, (Point){from.x + 0.2F * pen->em, from.y},
                 (Point){to_x, from.y}, style);
}

static void draw_link(const Towers *towers, size_t index, uint32_t level) {
    const Pen *pen = &towers->pen;
    const float em = pen->em;
    const Tower *tower = &towers->towers[index];
    const Rect cell = level_cell(towers, tower, level);
    const ItemId id = level_id(tower, level);
    const Ranked target = skip_follow(&towers->list, tower->at, level);
    const size_t next = next_on_level(towers, index, level);
    const bool direct =
        target.node == (next < towers->count ? towers->towers[next].at.node : REF_NULL);
    const LinkState state = link_state(towers, tower, level);

    const Rect dot = {rect_right(cell) - em, cell.y, em, cell.h};
    const Point from = rect_center(dot);
    const Point to = {direct ? left_edge(towers, next) : gap_holding(towers, target.rank), from.y};
    const LineStyle style = link_style(pen, state);
    pen_pointer(pen, item_part(id, 1), dot, tower->at.node, style.color);
    picture_line(pen->scene->picture, item_part(id, 2), from, to, style);
    if (!direct)
        draw_continuation(towers, item_part(id, 4), to, left_edge(towers, next),
                          state == LINK_FOLLOWED);

    Rect room = {rect_right(cell), cell.y, to.x - rect_right(cell) - 0.45F * em, cell.h};
    if (towers->spans_in_cells)
        room = rect_inset((Rect){cell.x, cell.y, cell.w - 0.8F * em, cell.h}, 0.1F * em,
                          0.08F * cell.h);
    draw_span(towers, tower, level, room, state);
}

/* ---- Cells ---- */

static void draw_cells(const Towers *towers, const Tower *tower) {
    const Pen *pen = &towers->pen;
    const Role loose_role = towers->list.action.leaving ? ROLE_WRONG : ROLE_LINK;
    for (uint32_t level = 0; level < drawn_height(towers, tower); level++) {
        const Rect cell = level_cell(towers, tower, level);
        if (tower->loose)
            picture_box(pen->scene->picture, level_id(tower, level), cell,
                        scene_outline_style(pen->scene, loose_role));
        else
            pen_box(pen, level_id(tower, level), cell,
                    is_on_path(towers, tower, level) ? ROLE_LINK : ROLE_HEADER, false);
        scene_explain(pen->scene, cell, tower->at.node, skip_level_offset(level), sizeof(Ref),
                      FIELD_SKIP_FORWARD, REF_NULL);
    }
}

float header_top(const Towers *towers) {
    const float used = level_cell(towers, &towers->towers[0], towers->levels - 1).y;
    return used - towers->top < 1.2F * towers->pen.em ? used : towers->top;
}

/* The header has every level that the version allows, though few are in use. */
static void draw_unused_levels(const Towers *towers) {
    const Pen *pen = &towers->pen;
    const Rect used = level_cell(towers, &towers->towers[0], towers->levels - 1);
    const float top = header_top(towers);
    const Rect box = {used.x, top, used.w, used.y - top - 0.12F * pen->em};
    if (rect_is_empty(box))
        return;
    const ItemId id = item_id("skiplist.unused", 0, 0);
    picture_box(pen->scene->picture, id, box, scene_outline_style(pen->scene, ROLE_SPARE));
    const uint32_t all = skip_height(&towers->list, towers->list.fields.header);
    pen_write(pen, item_part(id, 1), rect_inset(box, 0.15F * pen->em, 0),
              (Ink){0.7F, FONT_SANS, pen->scene->theme->muted}, ALIGN_CENTER,
              pen_say(pen, "skiplist.unused", ARGS(ARG_INT("levels", all))));
}

/* Where the search goes down, and a frame around the cell where it now stands. */
static void draw_descents(const Towers *towers) {
    const Pen *pen = &towers->pen;
    const uint32_t lowest = towers->list.action.path;
    for (size_t i = 0; lowest > 0 && i < towers->count; i++) {
        const Tower *tower = &towers->towers[i];
        for (uint32_t level = lowest - 1; level < towers->list.fields.level; level++) {
            if (tower->at.node != towers->turns[level].node)
                continue;
            const Rect cell = level_cell(towers, tower, level);
            const Point from = {rect_right(cell) - pen->em / 2, rect_center(cell).y};
            if (level >= lowest)
                picture_line(pen->scene->picture, item_id("skiplist.down", level, 0), from,
                             (Point){from.x, from.y + towers->level_height * 0.85F},
                             pen_arrow(pen, pen_role(pen, ROLE_LINK).ink, true));
            else
                picture_box(pen->scene->picture, item_id("skiplist.cursor", 0, 0),
                            rect_inset(cell, -0.08F * pen->em, -0.08F * pen->em),
                            (BoxStyle){.stroke = pen->scene->theme->text,
                                       .radius = 8 * pen->scene->unit,
                                       .width = fmaxf(1.5F, 3.5F * pen->scene->unit)});
        }
    }
}

static void draw_level_ends(const Towers *towers, uint32_t level) {
    const Pen *pen = &towers->pen;
    const Color muted = pen->scene->theme->muted;
    Rect box = level_cell(towers, &towers->towers[0], level);
    box.x = towers->left - LABEL_WIDTH * pen->em;
    box.w = (LABEL_WIDTH - 0.4F) * pen->em;
    const bool current = level + 1 == towers->list.action.path;
    pen_write(pen, item_id("skiplist.level_name", level, 0), box,
              (Ink){0.75F, current ? FONT_SANS_BOLD : FONT_SANS,
                    current ? pen->scene->theme->text : muted},
              ALIGN_RIGHT, pen_say(pen, "skiplist.level", ARGS(ARG_INT("level", level + 1))));
    box.x = towers->end_x;
    box.w = END_WIDTH * pen->em;
    if (level < towers->list.fields.level)
        pen_pointer(pen, item_id("skiplist.end", level, 0), box, REF_NULL, muted);
}

void draw_levels(const Towers *towers) {
    draw_unused_levels(towers);
    for (uint32_t level = 0; level < towers->levels; level++)
        draw_level_ends(towers, level);
    for (size_t i = 0; i < towers->count; i++)
        draw_cells(towers, &towers->towers[i]);
    for (size_t i = 0; i < towers->count; i++) {
        const Tower *tower = &towers->towers[i];
        const uint32_t height = tower->loose ? 0 : drawn_height(towers, tower);
        for (uint32_t level = 0; level < height && level < towers->list.fields.level; level++)
            draw_link(towers, i, level);
    }
    draw_descents(towers);
}
