/* The card of the server itself: for each type, its compact form, its limits and its large form. */
#include "scenes/stage/subject.h"
#include "structures/format/quicklist.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *type, *small, *large;
    const char *rule;    /* a message */
    uint64_t limits[2];  /* its numbers */
    const char *setting; /* how the names of its settings start */
} Row;

static Row list_row(const Host *host, const char *packed) {
    const Limits *limits = &host->limits;
    if (!host->traits->has_quicklist)
        return (Row){"list",
                     packed,
                     "linkedlist",
                     "settings.rule.compact",
                     {limits->list_entries, limits->list_value},
                     "list-"};
    const bool by_size = limits->list_fill < 0;
    return (Row){
        "list",
        packed,
        "quicklist",
        by_size ? "settings.rule.node_size" : "settings.rule.node_count",
        {by_size ? quicklist_byte_limit((int)limits->list_fill) : (uint64_t)limits->list_fill, 0},
        "list-"};
}

static bool is_being_set(const Step *step, const Row *row) {
    const size_t length = strlen(row->setting);
    for (size_t i = 0; step_is_of(step, "config.") && i < step->args.count; i++) {
        const Bytes text = step->args.items[i].text;
        if (text.length >= length && bytes_is_word((Bytes){text.data, length}, row->setting))
            return true;
    }
    return false;
}

static void draw_form(const Scene *scene, ItemId id, Rect box, Role role, const char *name) {
    picture_box(scene->picture, id, box, scene_box_style(scene, role, false));
    picture_text_cut(scene->picture, item_part(id, 1), box,
                     scene_text_style(scene, FONT_MONO, 28, scene->theme->text, ALIGN_CENTER),
                     name);
}

static void draw_row(const Scene *scene, Rect place, const Row *row, Buffer *scratch) {
    const Theme *theme = scene->theme;
    const float unit = scene->unit;
    const ItemId id = item_id(row->type, 0, 0);
    const bool lit = is_being_set(scene->step, row);
    place = rect_inset(place, 0, 9 * unit);
    /* In a tall area the rule stands under the two forms, and not between them. */
    const bool tall = scene_is_tall(scene);
    Rect rule = rect_cut_bottom(&place, tall ? place.h - 64 * unit : 0);
    picture_text(scene->picture, item_part(id, 0), rect_cut_left(&place, 130 * unit),
                 scene_text_style(scene, FONT_MONO_BOLD, 28, theme->text, ALIGN_LEFT), row->type);
    draw_form(scene, item_part(id, 1), rect_cut_left(&place, 210 * unit), ROLE_DATA, row->small);
    draw_form(scene, item_part(id, 2), rect_cut_right(&place, 210 * unit), ROLE_HEADER, row->large);

    place = rect_inset(place, 14 * unit, 0);
    const Color ink = lit ? theme->roles[ROLE_LINK].ink : theme->muted;
    const float y = tall ? rect_center(place).y : rect_bottom(place) - 16 * unit;
    picture_line(scene->picture, item_part(id, 3), (Point){place.x, y},
                 (Point){rect_right(place), y},
                 (LineStyle){lit ? ink : theme->faint, (lit ? 3.0F : 2.0F) * unit, false, true});
    if (tall)
        rule = (Rect){rule.x + 130 * unit, rule.y, rule.w - 130 * unit, 46 * unit};
    else
        rule = (Rect){place.x, place.y, place.w, place.h - 22 * unit};
    picture_text_cut(
        scene->picture, item_part(id, 4), rule,
        scene_text_style(scene, lit ? FONT_SANS_BOLD : FONT_SANS, 25, ink, ALIGN_CENTER),
        scene_say(scene, scratch, row->rule,
                  ARGS(ARG_INT("first", row->limits[0]), ARG_INT("second", row->limits[1]))));
}

static void draw_footer(const Scene *scene, Rect place, Buffer *scratch) {
    const Host *host = &scene->step->host;
    char seed[2 * sizeof host->seed + 1] = "";
    for (size_t i = 0; i < host->traits->seed_bytes; i++)
        snprintf(seed + 2 * i, 3, "%02x", host->seed[i]);
    picture_text_cut(
        scene->picture, item_id("settings.footer", 0, 0), place,
        scene_text_style(scene, FONT_SANS, scene_is_tall(scene) ? 18 : 22, scene->theme->muted,
                         ALIGN_CENTER),
        scene_say(
            scene, scratch, "settings.footer",
            ARGS(ARG_TEXT("hash", host->traits->hash_function == HASH_MURMUR2 ? "MurmurHash2"
                                                                              : "SipHash-1-2"),
                 ARG_TEXT("seed", seed),
                 ARG_TEXT("allocator",
                          host->allocator == ALLOCATOR_DISTRO ? "distro" : "bundled"))));
}

void draw_settings(const Scene *whole) {
    const Host *host = &whole->step->host;
    const Limits *limits = &host->limits;
    const char *packed = host->traits->packing == PACKING_LISTPACK ? "listpack" : "ziplist";
    const Row rows[] = {
        {"string",
         "embstr",
         "raw",
         "settings.rule.string",
         {host->traits->embstr_limit, 0},
         "string-"},
        {"hash",
         packed,
         "hashtable",
         "settings.rule.compact",
         {limits->hash_entries, limits->hash_value},
         "hash-"},
        list_row(host, packed),
        {"set", "intset", "hashtable", "settings.rule.set", {limits->intset_entries, 0}, "set-"},
        {"zset",
         packed,
         "skiplist",
         "settings.rule.compact",
         {limits->zset_entries, limits->zset_value},
         "zset-"},
    };

    const bool tall = scene_is_tall(whole);
    const float width = tall ? 740 : 1180, title = 96, pitch = tall ? 150 : 82, footer = 64,
                height = title + 5 * pitch + footer;
    Scene scene = *whole;
    scene.unit = fminf(1.35F * whole->unit, fminf(whole->area.w / width, whole->area.h / height));
    Rect card = rect_inset(whole->area, (whole->area.w - width * scene.unit) / 2,
                           (whole->area.h - height * scene.unit) / 2);

    Buffer scratch = {0};
    picture_text_cut(scene.picture, item_id("settings.title", 0, 0),
                     rect_cut_top(&card, title * scene.unit),
                     scene_text_style(&scene, FONT_SANS_BOLD, 44, scene.theme->text, ALIGN_CENTER),
                     scene_say(&scene, &scratch, "settings.title",
                               ARGS(ARG_TEXT("version", host->traits->name))));
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        draw_row(&scene, rect_cut_top(&card, pitch * scene.unit), &rows[i], &scratch);
    draw_footer(&scene, card, &scratch);
    buffer_free(&scratch);
}
