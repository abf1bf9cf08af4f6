#include "scenes/model/keys.h"
#include "scenes/skiplist/towers.h"

uint32_t skip_height(const SkipModel *list, Ref node) {
    return skip_node_height(moment_block(list->scene->now, node).size);
}

SkipLevel skip_link(const SkipModel *list, Ref node, uint32_t level) {
    SkipLevel link;
    moment_read(list->scene->now, node, skip_level_offset(level), &link, sizeof link);
    return link;
}

bool skip_is_stale(const SkipModel *list, Ranked from, uint32_t level) {
    const SkipAction *action = &list->action;
    if (action->error == 0 || level < action->above || from.rank > action->goal)
        return false;
    const SkipLevel link = skip_link(list, from.node, level);
    return link.forward == REF_NULL || from.rank + (int64_t)link.span > action->goal;
}

Ranked skip_follow(const SkipModel *list, Ranked from, uint32_t level) {
    const SkipLevel link = skip_link(list, from.node, level);
    const int64_t error = skip_is_stale(list, from, level) ? list->action.error : 0;
    return (Ranked){link.forward, from.rank + (int64_t)link.span - error};
}

void skip_descend(const SkipModel *list, int64_t rank, Ranked last[SKIPLIST_MOST_LEVELS]) {
    Ranked at = {list->fields.header, 0};
    for (uint32_t level = SKIPLIST_MOST_LEVELS; level-- > 0;) {
        while (level < list->fields.level) {
            const Ranked next = skip_follow(list, at, level);
            if (next.node == REF_NULL || next.rank > rank)
                break;
            at = next;
        }
        last[level] = at;
    }
}

/* The spans from a node to the end say how many nodes follow it, even those that end at NULL. */
static int64_t rank_of(const SkipModel *list, Ref node) {
    uint64_t following = 0;
    while (skip_height(list, node) > 0) {
        const SkipLevel link = skip_link(list, node, skip_height(list, node) - 1);
        following += link.span;
        node = link.forward;
    }
    return (int64_t)(list->fields.length - following);
}

/* ---- The action ---- */

static SkipAction marking(int64_t goal, int64_t first, int64_t last) {
    return (SkipAction){.goal = goal, .first_marked = first, .last_marked = last};
}

static SkipAction action_of_search(const Step *step, int64_t goal) {
    SkipAction action = marking(goal, 0, -1);
    action.path = (uint32_t)step_int(step, "level", 1);
    action.probing = step_is(step, "skiplist.run") || step_is(step, "skiplist.stay");
    if (step_is(step, "skiplist.rank") || step_is(step, "skiplist.arrive"))
        action.first_marked = action.last_marked = goal;
    return action;
}

/* For the steps of structures/skiplist, which name the rank where their search ended. */
static SkipAction action_at_goal(const Step *step, int64_t goal) {
    if (step_arg(step, "level") != NULL || step_is(step, "skiplist.rank"))
        return action_of_search(step, goal);
    SkipAction action = marking(goal, goal + 1, goal + 1);
    action.loose = (Ref)step_int(step, "node", REF_NULL);
    action.above = (uint32_t)step_int(step, "height", 0);
    if (step_is_of(step, "skiplist.toss")) {
        action.path = 1;
    } else if (step_is(step, "skiplist.link")) {
        action.error = -1;
    } else if (step_is(step, "skiplist.unlink")) {
        action.error = 1;
        action.leaving = true;
    } else if (step_is(step, "skiplist.doom")) {
        action.last_marked = goal + step_int(step, "count", 1);
        action.doomed = true;
    }
    if (action.loose != REF_NULL || step_is(step, "skiplist.shorten") ||
        step_is(step, "skiplist.lengthen") || step_is(step, "skiplist.free"))
        action.last_marked = -1;
    return action;
}

/* For the steps of others: the node that was last made or looked at. */
static Ref touched_node(const SkipModel *list) {
    const Step *step = list->scene->step;
    for (size_t i = step->touch_count; i-- > 0;) {
        const Touch *touch = &step->touches[i];
        if ((touch->type == EVENT_ALLOC || touch->type == EVENT_LOOK) &&
            touch->block != ref_block(list->fields.header) &&
            moment_block(list->scene->now, touch->block).kind == BLOCK_SKIPLIST_NODE)
            return touch->block;
    }
    return REF_NULL;
}

static SkipAction action_of(const SkipModel *list) {
    const Step *step = list->scene->step;
    const SkipAction none = {.last_marked = -1};
    if (step->subject != list->ref && step->subject != list->scene->subject)
        return none;
    if (step_arg(step, "goal") != NULL)
        return action_at_goal(step, step_int(step, "goal", 0));
    if (step_is(step, "zset.count_by_ranks"))
        return marking(step_int(step, "first", 0), step_int(step, "first", 0),
                       step_int(step, "last", 0));

    /* A conversion takes the members in order. */
    const int64_t converted = step_is(step, "convert.member") ? step_int(step, "done", 0) : 0;
    if (converted > 0)
        return marking(converted, converted, converted);

    const bool walks = step_is_of(step, "skiplist.walk");
    const Ref node = walks ? (Ref)step_int(step, "node", REF_NULL) : touched_node(list);
    if (node == REF_NULL)
        return none;
    const int64_t rank = rank_of(list, node), others = walks ? step_int(step, "count", 1) - 1 : 0;
    return step_is(step, "skiplist.walk_back") ? marking(rank, rank - others, rank)
                                               : marking(rank, rank, rank + others);
}

/* The sorted set to draw, if any. While the skiplist itself is at work, its dict would distract. */
static Ref zset_on_show(const Scene *scene) {
    if (moment_block(scene->now, scene->subject).kind == BLOCK_ZSET)
        return scene->subject;
    if (step_is_of(scene->step, "skiplist.") || step_is(scene->step, "zset.count_by_ranks"))
        return REF_NULL;
    const Ref zset = moment_object(scene->now, scene->focus.object).ptr;
    const bool owns = moment_block(scene->now, zset).kind == BLOCK_ZSET &&
                      moment_ref(scene->now, zset, offsetof(Zset, skiplist)) == scene->subject;
    return owns ? zset : REF_NULL;
}

SkipModel skip_read(const Scene *scene) {
    SkipModel list = {.scene = scene, .ref = scene->subject};
    const Ref zset = zset_on_show(scene);
    if (zset != REF_NULL) {
        list.ref = moment_ref(scene->now, zset, offsetof(Zset, skiplist));
        list.dict = moment_ref(scene->now, zset, offsetof(Zset, dict));
    }
    moment_read(scene->now, list.ref, 0, &list.fields, sizeof list.fields);
    list.action = action_of(&list);
    return list;
}
