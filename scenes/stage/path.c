/* The row above a scene: "key" -> redisObject -> quicklist -> node 0 -> ziplist. */
#include "scenes/model/keys.h"
#include "scenes/quicklist/nodes.h"
#include "scenes/stage/subject.h"
#include "scenes/text/text.h"
#include "structures/format/quicklist.h"
#include "structures/format/skiplist.h"

#include <stdio.h>

#define WIDE_ENOUGH_FOR_TOTALS 700.0F

enum { MOST_CRUMBS = 7, KEY_CHARACTERS = 14, NODES_SEARCHED = 512 };

typedef struct {
    char text[96];
    const char *role; /* keeps the crumb's identity from step to step */
    Ref opens;
    bool lit;
} Crumb;

typedef struct {
    const Scene *scene;
    Crumb items[MOST_CRUMBS];
    size_t count;
    Buffer scratch;
} Path;

static void add(Path *path, const char *role, const char *text, Ref opens) {
    Crumb *crumb = &path->items[path->count++];
    *crumb = (Crumb){.role = role, .opens = opens};
    snprintf(crumb->text, sizeof crumb->text, "%s", text);
}

static void add_message(Path *path, const char *key, Args args, Ref opens) {
    add(path, key, scene_say(path->scene, &path->scratch, key, args), opens);
}

static void add_block(Path *path, Ref ref) {
    const char *name = block_kind_name(moment_block(path->scene->now, ref).kind);
    add(path, name, name, ref);
}

/* The place in the quicklist of the node that holds `packed`, or -1 if it is far from both ends. */
static int64_t node_index(Moment now, Ref list, Ref packed) {
    Quicklist header;
    moment_read(now, list, 0, &header, sizeof header);
    Ref ends[2] = {header.ends.head, header.ends.tail};
    for (int64_t i = 0; i < NODES_SEARCHED && ends[0] != REF_NULL; i++) {
        for (int side = 0; side < 2; side++) {
            QuickNode node;
            moment_read(now, ends[side], 0, &node, sizeof node);
            if (node.packed == packed)
                return side == 0 ? i : (int64_t)header.len - 1 - i;
            ends[side] = side == 0 ? node.links.next : node.links.prev;
        }
    }
    return -1;
}

/* A lone node has no strip to give its totals, so its crumb does. */
static void add_node(Path *path, Ref list, Ref packed) {
    const Scene *scene = path->scene;
    const int64_t index = node_index(scene->now, list, packed);
    Quicklist header;
    moment_read(scene->now, list, 0, &header, sizeof header);
    if (index != 0 || header.len > 1 || scene->area.w < WIDE_ENOUGH_FOR_TOTALS * scene->unit) {
        add(path, "node",
            scene_say(scene, &path->scratch, index >= 0 ? "path.node" : "path.some_node",
                      ARGS(ARG_INT("index", index))),
            list);
        return;
    }
    add(path, "node",
        scene_say(scene, &path->scratch, "path.lone_node",
                  ARGS(ARG_INT("count", quick_node_count(scene, header.ends.head)),
                       ARG_INT("size", quick_node_size(scene, header.ends.head)))),
        list);
    path->items[path->count - 1].lit = step_is(scene->step, "quicklist.totals");
}

static void add_inside_object(Path *path, const Subject *subject) {
    const Moment now = path->scene->now;
    const Ref structure = subject->structure;
    const BlockKind holder = moment_block(now, subject->value).kind;
    if (structure != subject->value && (holder == BLOCK_QUICKLIST || holder == BLOCK_ZSET))
        add_block(path, subject->value);
    if (structure != subject->value && holder == BLOCK_QUICKLIST)
        add_node(path, subject->value, structure);
    add_block(path, structure);
}

static void build(Path *path, const Subject *subject) {
    const Focus *focus = &subject->focus;
    for (uint8_t db = 0; subject->structure != REF_NULL && db < DATABASE_COUNT; db++) {
        const Database database = moment_database(path->scene->now, db);
        if (subject->structure == database.keys || subject->structure == database.expires) {
            add_message(path, "path.db", ARGS(ARG_INT("db", db)), database.keys);
            add_message(path, subject->structure == database.keys ? "path.keys" : "path.expires",
                        NO_ARGS, subject->structure);
            return;
        }
    }
    if (subject->showing == SHOWING_ALL_MEMORY) {
        add_message(path, "path.all_memory", NO_ARGS, REF_NULL);
        return;
    }

    const Ref keys = moment_database(path->scene->now, focus->db).keys;
    if (focus->has_key && focus->db != 0)
        add_message(path, "path.db", ARGS(ARG_INT("db", focus->db)), keys);
    if (focus->has_key) {
        buffer_cut(&path->scratch, 0);
        text_add_quoted(&path->scratch, focus->key, KEY_CHARACTERS);
        add(path, "key", buffer_text(&path->scratch), keys);
    }
    if (subject->showing == SHOWING_KEY_MEMORY) {
        add_message(path, "path.key_memory", NO_ARGS, REF_NULL);
        return;
    }
    const BlockKind kind = moment_block(path->scene->now, subject->structure).kind;
    const bool is_object =
        ref_is_shared(subject->structure) || kind == BLOCK_OBJECT || kind == BLOCK_EMBSTR;
    if (focus->has_key || is_object)
        add(path, "object", "redisObject", is_object ? subject->structure : focus->object);
    if (!is_object)
        add_inside_object(path, subject);
}

/* The size of a structure that is one block. */
static void draw_size(const Scene *scene, Rect room, Ref structure) {
    const BlockInfo block = moment_block(scene->now, structure);
    if (block.kind != BLOCK_ZIPLIST && block.kind != BLOCK_LISTPACK && block.kind != BLOCK_INTSET)
        return;
    Buffer scratch = {0};
    const TextStyle style =
        scene_text_style(scene, FONT_SANS, 23, scene->theme->muted, ALIGN_RIGHT);
    const char *text =
        scene_say(scene, &scratch, "path.size",
                  ARGS(ARG_INT("used", block.size), ARG_INT("given", block.allocated)));
    if (picture_text_width(scene->picture, style, text) <= room.w)
        picture_text(scene->picture, item_id("path.size", 0, 0), room, style, text);
    buffer_free(&scratch);
}

static void draw_crumb(Path *path, const Crumb *crumb, Rect box, TextStyle style, bool last) {
    const Scene *scene = path->scene;
    const Theme *theme = scene->theme;
    const ItemId id = item_id(crumb->role, 0, 0);
    picture_box(scene->picture, id, box,
                crumb->lit ? scene_box_style(scene, ROLE_LINK, false)
                           : (BoxStyle){.fill = theme->panel,
                                        .stroke = last ? theme->text : theme->line,
                                        .radius = 7 * scene->unit,
                                        .width = 1.5F * scene->unit});
    style.color = last || crumb->lit ? theme->text : theme->muted;
    picture_text_cut(scene->picture, item_part(id, 1), rect_inset(box, 4 * scene->unit, 0), style,
                     crumb->text);
    if (crumb->opens != REF_NULL) {
        picture_note(scene->picture, box, messages_get(scene->messages, "path.opens"));
        scene->picture->hotspots[scene->picture->hotspot_count - 1].opens = crumb->opens;
    }
}

void draw_path(const Scene *scene, const Subject *subject) {
    Path path = {.scene = scene};
    build(&path, subject);
    const TextStyle style =
        scene_text_style(scene, FONT_MONO, scene->area.w < 1200 * scene->unit ? 21 : 23,
                         scene->theme->text, ALIGN_CENTER);
    const float padding = 32 * scene->unit, gap = 36 * scene->unit;

    /* In a narrow row the crumbs after the first give way, from the left. */
    float widths[MOST_CRUMBS] = {0}, total = -gap;
    for (size_t i = 0; i < path.count; i++) {
        widths[i] = picture_text_width(scene->picture, style, path.items[i].text) + padding;
        total += widths[i] + gap;
    }
    size_t second = 1;
    for (; second + 1 < path.count && total > scene->area.w; second++)
        total -= widths[second] + gap;

    Rect row = scene->area;
    for (size_t i = 0; i < path.count; i = i == 0 ? second : i + 1) {
        if (i > 0) {
            const Rect link = rect_inset(rect_cut_left(&row, gap), 3 * scene->unit, 0);
            const float y = rect_center(link).y;
            picture_line(
                scene->picture, item_id(path.items[i].role, 1, 0), (Point){link.x, y},
                (Point){rect_right(link), y},
                (LineStyle){scene->theme->muted, 1.6F * scene->unit, i == second && i > 1, true});
        }
        draw_crumb(&path, &path.items[i],
                   rect_cut_left(&row, widths[i] < row.w ? widths[i] : row.w), style,
                   i + 1 == path.count);
    }
    rect_cut_left(&row, gap);
    draw_size(scene, row, subject->structure);
    buffer_free(&path.scratch);
}
