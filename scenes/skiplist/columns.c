/* A skiplist too long for the stage shows the nodes that explain the step: those around the action,
 * those where the search turns down, and those that it finds too far. The rest become counts. */
#include "scenes/skiplist/towers.h"

#include <math.h>
#include <string.h>

enum { MEMBERS_MEASURED = 12, FEW_NODES = 6, NARROW = 1100 };

float towers_width(const Pen *pen, const SkipModel *list) {
    float widest = 0;
    Ref node = list->fields.tail;
    for (size_t i = 0; i < MEMBERS_MEASURED && node != REF_NULL; i++) {
        const Ref member = moment_ref(pen->scene->now, node, offsetof(SkipNode, member));
        const Ink ink = {.ems = 0.9F, .font = FONT_MONO};
        widest = fmaxf(widest, pen_width(pen, ink, pen_string(pen, member)));
        node = skip_link(list, i == 0 ? list->fields.header : node, 0).forward;
    }
    const bool crowded =
        pen->scene->area.w < NARROW * pen->scene->unit || list->fields.length > FEW_NODES;
    return clamp(widest + 0.6F, crowded ? 2.9F : 3.4F, 5.6F);
}

static int64_t hidden_after(const Towers *towers, size_t index) {
    const int64_t next = index + 1 < towers->count ? towers->towers[index + 1].at.rank
                                                   : (int64_t)towers->list.fields.length + 1;
    const bool before_loose = index + 1 < towers->count && towers->towers[index + 1].loose;
    const int64_t between = next - towers->towers[index].at.rank - !before_loose;
    return between > 0 ? between : 0;
}

/* In ems. */
static float total_width(const Towers *towers) {
    float width = LABEL_WIDTH + END_WIDTH;
    for (size_t i = 0; i < towers->count; i++)
        width += towers->width + TOWER_GAP + (hidden_after(towers, i) > 0 ? HIDDEN_GAP : 0);
    return width;
}

static void insert_tower(Towers *towers, size_t index, Tower tower) {
    memmove(&towers->towers[index + 1], &towers->towers[index],
            (towers->count++ - index) * sizeof tower);
    towers->towers[index] = tower;
}

/* Where a node belongs among the towers. A loose one stands after the node whose rank it has. */
static size_t index_for(const Towers *towers, int64_t rank) {
    size_t index = 0;
    while (index < towers->count && towers->towers[index].at.rank < rank)
        index++;
    return index;
}

/* Shows a node if there is room for it. False if there is none. */
static bool offer(Towers *towers, Ranked at) {
    const size_t index = index_for(towers, at.rank);
    if (at.node == REF_NULL || (index < towers->count && towers->towers[index].at.node == at.node))
        return true;
    if (towers->count == MOST_COLUMNS)
        return false;
    insert_tower(towers, index, (Tower){.at = at});
    if (total_width(towers) <= towers->pen.scene->area.w / towers->pen.em + 0.01F)
        return true;
    memmove(&towers->towers[index], &towers->towers[index + 1],
            (--towers->count - index) * sizeof(Tower));
    return false;
}

static bool offer_rank(Towers *towers, int64_t rank) {
    if (rank < 1 || rank > (int64_t)towers->list.fields.length)
        return false;
    Ranked last[SKIPLIST_MOST_LEVELS];
    skip_descend(&towers->list, rank, last);
    return offer(towers, last[0]);
}

static void offer_path(Towers *towers) {
    const SkipModel *list = &towers->list;
    const uint32_t levels = list->fields.level;
    for (uint32_t level = 0; level < levels; level++)
        offer(towers, towers->turns[level]);
    for (uint32_t level = 0; level < levels; level++)
        offer(towers, skip_follow(list, towers->turns[level], level));
    Ranked at = {list->fields.header, 0};
    for (uint32_t level = levels; level-- > 0;)
        while (at.node != REF_NULL && at.rank < towers->turns[level].rank) {
            at = skip_follow(list, at, level);
            offer(towers, at);
        }
}

/* Spreads from one rank to both sides, until each is full or at the end. */
static Extent offer_neighbours(Towers *towers, int64_t rank) {
    int64_t low = rank, high = rank - 1;
    for (bool right = true, left = true; right || left;) {
        right = right && offer_rank(towers, high + 1);
        high += right;
        left = left && offer_rank(towers, low - 1);
        low -= left;
    }
    return (Extent){low - 1, high - low + 1, (int64_t)towers->list.fields.length};
}

static void place(Towers *towers) {
    const float em = towers->pen.em;
    const Rect area = towers->pen.scene->area;
    float x = area.x + fmaxf(0, area.w - total_width(towers) * em) / 2 + LABEL_WIDTH * em;
    towers->left = x;
    for (size_t i = 0; i < towers->count; i++) {
        Tower *tower = &towers->towers[i];
        tower->x = x;
        tower->hidden = hidden_after(towers, i);
        x += (towers->width + TOWER_GAP + (tower->hidden > 0 ? HIDDEN_GAP : 0)) * em;
    }
    towers->end_x = x;
}

/* Whether the whole list fits. Offered one by one, its last nodes could lose to a gap's count. */
static bool show_all(Towers *towers) {
    const SkipModel *list = &towers->list;
    const size_t count = towers->count + list->fields.length;
    const float width = LABEL_WIDTH + END_WIDTH + (float)count * (towers->width + TOWER_GAP);
    if (count > MOST_COLUMNS || width > towers->pen.scene->area.w / towers->pen.em + 0.01F)
        return false;
    for (Ranked at = skip_follow(list, towers->towers[0].at, 0);
         at.node != REF_NULL && towers->count < count; at = skip_follow(list, at, 0))
        insert_tower(towers, index_for(towers, at.rank), (Tower){.at = at});
    return true;
}

static Extent show_part(Towers *towers) {
    const Scene *scene = towers->pen.scene;
    const SkipAction *action = &towers->list.action;
    const int64_t length = (int64_t)towers->list.fields.length;
    if (scene->scrolled)
        return offer_neighbours(towers, scene->scroll < length ? scene->scroll + 1 : length);
    offer_rank(towers, action->goal);
    offer_rank(towers, action->goal + 1);
    if (action->above > 0 && action->loose == REF_NULL)
        offer_rank(towers, action->goal + 2); /* what a new node points at */
    offer_rank(towers, action->last_marked);
    offer_rank(towers, action->first_marked);
    offer_path(towers);
    return offer_neighbours(towers, action->goal > 0 ? action->goal : 1);
}

Extent towers_choose(Towers *towers) {
    const SkipModel *list = &towers->list;
    const int64_t length = (int64_t)list->fields.length;
    skip_descend(list, list->action.goal, towers->turns);
    insert_tower(towers, 0, (Tower){.at = {list->fields.header, 0}});
    if (list->action.loose != REF_NULL && !towers->pen.scene->scrolled) {
        const Tower loose = {.at = {list->action.loose, list->action.goal}, .loose = true};
        insert_tower(towers, 1, loose);
    }
    const Extent extent = show_all(towers) ? (Extent){0, length, length} : show_part(towers);
    place(towers);
    return extent;
}
