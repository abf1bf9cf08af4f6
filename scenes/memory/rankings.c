#include "scenes/memory/rankings.h"

#include "structures/format/dict.h"

#include <math.h>

/* In ems. */
#define HEADING 1.6F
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

static void draw_near_heading(const Chart *chart, Rect line, const Census *census) {
    const Theme *theme = chart->scene->theme;
    picture_note(chart->scene->picture, line, chart_say(chart, "mem.near.about", NO_ARGS));
    chart_write(chart, item_id("memory.near", 0, 0), &line, FONT_SANS_BOLD, 0.9F, theme->text,
                ALIGN_LEFT,
                chart_say(chart, "mem.near", ARGS(ARG_INT("keys", whole(census->near_keys)))));
    const char *saving = chart_size(chart, census->near_bytes - census->near_compact);
    chart_write(chart, item_id("memory.near", 0, 1), &line, FONT_SANS, 0.82F,
                theme->roles[ROLE_LINK].ink, ALIGN_RIGHT,
                chart_say(chart, "mem.near.saving", ARGS(ARG_TEXT("saving", saving))));
}

/* Takes up to half of `*area`, or more if the largest keys do not need the rest. */
static void draw_near(const Chart *chart, Rect *area, const Census *census) {
    const Ranking *near = &census->near_limit;
    float height = area->h / chart->em;
    float others = HEADING + KEY_HEIGHT * (float)census->largest.count;
    float room = fmaxf(height * 0.55F, height - others) - HEADING;
    size_t count = (size_t)clamp(room / NEAR_HEIGHT, 1, (float)near->count);
    draw_near_heading(chart, rect_cut_top(area, HEADING * chart->em), census);
    for (size_t i = 0; i < count; i++)
        draw_key_line(chart, &near->lines[i], rect_cut_top(area, NEAR_HEIGHT * chart->em),
                      split_total(near->lines[0].total), true);
    rect_cut_top(area, 0.3F * chart->em);
}

Extent draw_rankings(const Chart *chart, Rect area, const Census *census, bool scrolls) {
    float em = chart->em;
    if (census->near_limit.count > 0 && area.h >= (HEADING + NEAR_HEIGHT) * em)
        draw_near(chart, &area, census);
    int64_t room = (int64_t)((area.h / em - HEADING + 0.3F) / KEY_HEIGHT);
    if (room < 1)
        return (Extent){0};
    const Ranking *largest = &census->largest;
    Scene unscrolled = *chart->scene;
    unscrolled.scrolled &= scrolls;
    Extent extent = scene_extent(&unscrolled, (int64_t)largest->count, room, 0);

    Rect line = rect_cut_top(&area, HEADING * em);
    chart_write(chart, item_id("memory.largest", 0, 0), &line, FONT_SANS_BOLD, 0.9F,
                chart->scene->theme->text, ALIGN_LEFT,
                chart_say(chart,
                          census->surveyed < census->keys ? "mem.largest.sampled" : "mem.largest",
                          NO_ARGS));
    for (int64_t i = extent.first; i < extent.first + extent.shown; i++) {
        Rect place = {area.x, area.y + (float)(i - extent.first) * KEY_HEIGHT * em, area.w,
                      1.8F * em};
        draw_key_line(chart, &largest->lines[i], place, split_total(largest->lines[0].total),
                      false);
    }
    return extent;
}
