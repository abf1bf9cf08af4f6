#include "scenes/memory/rankings.h"

#include "structures/format/dict.h"

#include <math.h>

/* In ems. */

#define TEXT_LINE 1.25F
#define KEY_HEIGHT 2.1F
#define NEAR_HEIGHT (KEY_HEIGHT + TEXT_LINE)

/* `full` is the bytes of a bar as wide as `area`. */
static void draw_key_line(const Chart *chart, const KeyLine *key, Rect area, double full,
                          bool as_near) {
    const Scene *scene = chart->scene;
    const Theme *theme = scene->theme;
    Color amber = theme->roles[ROLE_LINK].ink;
    float em = chart->em;
    ItemId id = item_id(as_near ? "memory.near" : "memory.largest",
                        siphash_1_2(scene->step->host.seed, name_bytes(&key->name)), key->db);
    if (!ref_is_shared(key->object))
        scene_explain(scene, area, key->object, 0, 1, FIELD_OBJECT_TYPE,
                      value_info(scene->now, key->object).structure);

    Rect line = rect_cut_top(&area, TEXT_LINE * em);
    chart_write(chart, item_part(id, 1), &line, FONT_MONO, 0.9F, theme->text, ALIGN_RIGHT,
                chart_size(chart, split_total(key->total)));
    chart_write(chart, item_part(id, 2), &line, FONT_MONO, 0.9F, theme->text, ALIGN_LEFT,
                chart_key(chart, name_bytes(&key->name), false));
    chart_write(chart, item_part(id, 3), &line, FONT_SANS, 0.78F,
                key->excess.kind != EXCESS_NONE ? amber : theme->muted, ALIGN_LEFT,
                chart_say(chart, key->db == 0 ? "mem.kind" : "mem.kind.db",
                          ARGS(ARG_TEXT("type", type_name(key->type)),
                               ARG_TEXT("encoding", encoding_name(key->encoding)),
                               ARG_INT("db", key->db))));

    Rect bar = rect_cut_top(&area, 0.45F * em);
    float scale = bar.w / (float)full;
    bar.w = (float)split_total(key->total) * scale;
    draw_split(chart, item_part(id, 4), bar, key->total, NULL);
    if (!as_near)
        return;
    /* What it would be, to the same scale. */
    rect_cut_top(&area, 0.1F * em);
    bar = rect_cut_top(&area, 0.2F * em);
    bar.w = clamp((float)key->excess.compact * scale, 1, bar.w);
    picture_fill(scene->picture, item_part(id, 5), bar, amber, 0);
    line = rect_cut_top(&area, 1.1F * em);
    chart_write(chart, item_part(id, 6), &line, FONT_SANS, 0.8F, amber, ALIGN_LEFT,
                excess_label(chart, &key->excess, false));
}

Extent draw_near_limit(const Chart *chart, Rect area, const Census *census) {
    const Ranking *near = &census->near_limit;
    float em = chart->em;
    int64_t room = (int64_t)((area.h / em - HEADING + 0.1F) / NEAR_HEIGHT);
    if (room < 1)
        return (Extent){0};
    Rect line = rect_cut_top(&area, HEADING * em);
    picture_note(chart->scene->picture, line, chart_say(chart, "mem.near.about", NO_ARGS));
    const char *saving = chart_size(chart, census->near_bytes - census->near_compact);
    chart_write(chart, item_id("memory.near", 0, 0), &line, FONT_SANS, 0.82F,
                chart->scene->theme->roles[ROLE_LINK].ink, ALIGN_RIGHT,
                chart_say(chart, "mem.near.saving", ARGS(ARG_TEXT("saving", saving))));
    Extent extent =
        draw_list_heading(chart, &line, "mem.near", ARGS(ARG_INT("keys", whole(census->near_keys))),
                          near->count, room);
    for (int64_t i = extent.first; i < extent.first + extent.shown; i++)
        draw_key_line(chart, &near->lines[i], rect_cut_top(&area, NEAR_HEIGHT * em),
                      split_total(near->lines[i].total), true);
    return extent;
}

Extent draw_largest(const Chart *chart, Rect area, const Census *census) {
    const Ranking *largest = &census->largest;
    float em = chart->em;
    int64_t room = (int64_t)((area.h / em - HEADING + 0.3F) / KEY_HEIGHT);
    if (room < 1)
        return (Extent){0};
    Rect line = rect_cut_top(&area, HEADING * em);
    Extent extent = draw_list_heading(
        chart, &line, census->surveyed < census->keys ? "mem.largest.sampled" : "mem.largest",
        NO_ARGS, largest->count, room);
    for (int64_t i = extent.first; i < extent.first + extent.shown; i++)
        draw_key_line(chart, &largest->lines[i], rect_cut_top(&area, KEY_HEIGHT * em),
                      split_total(largest->lines[0].total), false);
    return extent;
}

static float near_height(size_t count) {
    return count == 0 ? 0 : HEADING + NEAR_HEIGHT * (float)count + 0.3F;
}

/* If every key is just past a limit, the second list would only repeat the first. */
static float largest_height(const Census *census) {
    return whole(census->near_keys) == census->keys
               ? 0
               : HEADING + KEY_HEIGHT * (float)census->largest.count;
}

float rankings_height(const Census *census) {
    return near_height(census->near_limit.count) + largest_height(census);
}

Extent draw_rankings(const Chart *chart, Rect area, const Census *census) {
    /* The first list gets a little over half, or whatever the second does not need. */
    float height = area.h / chart->em;
    float room = fmaxf(height * 0.55F, height - largest_height(census));
    size_t count = (size_t)fmaxf(1, (room - HEADING) / NEAR_HEIGHT);
    count = count < census->near_limit.count ? count : census->near_limit.count;
    Extent extent = draw_near_limit(
        chart, rect_cut_top(&area, fminf(area.h, near_height(count) * chart->em)), census);
    return largest_height(census) > 0 ? longer_extent(extent, draw_largest(chart, area, census))
                                      : extent;
}
