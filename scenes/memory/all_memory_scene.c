/* All data: the total, then key patterns side by side, each as one average record to scale, and
 * beside them the keys by memory. */
#include "scenes/memory/memo.h"
#include "scenes/memory/rankings.h"
#include "scenes/stage/scenes.h"
#include "structures/format/dict.h"

#include <math.h>

#define PROJECTED_RECORDS 1e8

/* In ems. */
#define TITLE_HEIGHT 1.8F

#define TEXT_LINE 1.35F
#define PROJECTION_HEIGHT 2.7F
#define TIGHT_GROUP 4.2F
#define WIDE_GROUP 8.5F
#define LABELLED_GROUP 5.6F /* from this height on, the uses are named above the bar */

static double bytes_per_record(const Group *group) {
    return group->records > 0 ? split_total(group->total) / group->records : 0;
}

static const char *group_name(const Chart *chart, const Group *group) {
    if (group->is_rest)
        return chart_say(chart, "mem.group.rest", NO_ARGS);
    bool chosen = step_is(chart->scene->step, "memory.all.patterns");
    bool says_nothing = group->pattern.length == 1 && group->pattern.bytes[0] == '*';
    if (chosen || (group->keys > 1 && !says_nothing))
        return chart_key(chart, name_bytes(&group->pattern), false);
    chart_key(chart, name_bytes(&group->example), false);
    if (group->keys > 1)
        buffer_add_text(chart->other, ", …");
    return buffer_text(chart->other);
}

static void draw_group_name(const Chart *chart, ItemId id, const Group *group, Rect *line) {
    chart_write(chart, id, line, group->is_rest ? FONT_SANS : FONT_MONO_BOLD, 1.0F,
                chart->scene->theme->text, ALIGN_LEFT, group_name(chart, group));
}

static void draw_group_title(const Chart *chart, ItemId id, const Group *group, Rect line) {
    const Theme *theme = chart->scene->theme;
    if (group->keys > 0)
        chart_write(
            chart, item_part(id, 1), &line, FONT_SANS_BOLD, 1.0F, theme->text, ALIGN_RIGHT,
            chart_say(chart, "mem.group.each",
                      ARGS(ARG_TEXT("each", chart_average(chart, bytes_per_record(group))))));
    draw_group_name(chart, item_part(id, 2), group, &line);
    const char *kind = group->keys == 0  ? "mem.group.empty"
                       : group->is_mixed ? "mem.group.mixed"
                                         : "mem.group.kind";
    chart_write(chart, item_part(id, 3), &line, FONT_SANS, 0.82F, theme->muted, ALIGN_LEFT,
                chart_say(chart, kind,
                          ARGS(ARG_TEXT("type", type_name(group->type)),
                               ARG_TEXT("encoding", encoding_name(group->encoding)),
                               ARG_INT("keys", whole(group->keys)))));
}

static void draw_group_sums(const Chart *chart, ItemId id, const Group *group, Rect line,
                            bool estimated, bool with_projection) {
    const Theme *theme = chart->scene->theme;
    if (with_projection) {
        Rect start = line;
        const char *projected = chart_size(chart, bytes_per_record(group) * PROJECTED_RECORDS);
        chart_write(chart, item_part(id, 4), &line, FONT_SANS, 0.82F, theme->muted, ALIGN_RIGHT,
                    chart_say(chart, "mem.projection", ARGS(ARG_TEXT("size", projected))));
        rect_cut_left(&start, line.w);
        picture_note(chart->scene->picture, start,
                     chart_say(chart, "mem.projection.about", NO_ARGS));
    }
    chart_write(chart, item_part(id, 5), &line, FONT_SANS, 0.82F, theme->muted, ALIGN_LEFT,
                chart_say(chart, estimated ? "mem.group.sums.about" : "mem.group.sums",
                          ARGS(ARG_INT("bytes", whole(split_total(group->total))),
                               ARG_INT("records", whole(group->records)))));
}

/* Writes a use's name over its box, with its bytes if they fit too. Returns whether it did. */
static bool draw_use_name(const Chart *chart, ItemId id, Rect line, const char *name,
                          const char *with_bytes) {
    const float size = 0.82F;
    if (rect_is_empty(line) || chart_width(chart, FONT_SANS, size, name) > line.w)
        return false;
    bool roomy = chart_width(chart, FONT_SANS, size, with_bytes) + chart->em * 0.5F <= line.w;
    chart_write(chart, id, &line, FONT_SANS, size, chart->scene->theme->text, ALIGN_LEFT,
                roomy ? with_bytes : name);
    return true;
}

/* A collection's record bears only a small share of its key, so the key's uses make one box. */
static bool is_part_of_key(const Group *group, Use use) {
    return use <= USE_OBJECT && group->records > group->keys && group->type != TYPE_STRING &&
           !group->is_mixed;
}

/* One average record: a box for each use. `names`, if not empty, is the line above the bar. */
static void draw_record(const Chart *chart, ItemId id, const Group *group, Rect bar, Rect names,
                        float scale) {
    const Scene *scene = chart->scene;
    float gap = 6 * scene->unit;
    Buffer with_bytes = {0};
    for (Use use = 0; use < USE_COUNT; use++) {
        Split split = {0};
        split_add(&split, group->uses[use], 1 / group->records);
        while (is_part_of_key(group, use + 1))
            split_add(&split, group->uses[++use], 1 / group->records);
        Rect box = rect_cut_left(&bar, (float)split_total(split) * scale);
        if (box.w < 0.5F)
            continue;
        box.w -= box.w > 4 * gap ? gap : 0;

        /* A mixed group has no one type to name its uses by. */
        const char *name =
            is_part_of_key(group, use)
                ? chart_say(chart, "mem.use.key_share", NO_ARGS)
                : use_label(chart, use, group->is_mixed ? TYPE_SET : group->type,
                            group->is_mixed ? packed_encoding(scene->traits) : group->encoding);
        buffer_cut(&with_bytes, 0);
        buffer_printf(&with_bytes, "%s · %s", name, chart_average(chart, split_total(split)));
        bool named =
            draw_use_name(chart, item_part(id, 40 + use), (Rect){box.x, names.y, box.w, names.h},
                          name, buffer_text(&with_bytes));
        draw_split(chart, item_part(id, 10 + use), box, split, named ? NULL : name);
        picture_note(scene->picture, box, buffer_text(&with_bytes));
    }
    buffer_free(&with_bytes);
}

static ItemId group_id(const Chart *chart, const Group *group) {
    return item_id("memory.group",
                   siphash_1_2(chart->scene->step->host.seed, name_bytes(&group->pattern)),
                   (uint64_t)group->is_rest << 16 | group->type << 8 | group->encoding);
}

/* `full` is the bytes of a record as wide as `area`. */
static void draw_group(const Chart *chart, const Census *census, const Group *group, Rect area,
                       double full, bool with_projection) {
    float em = chart->em;
    ItemId id = group_id(chart, group);
    bool labelled = area.h >= LABELLED_GROUP * em;
    rect_cut_bottom(&area, area.h * 0.11F);
    draw_group_title(chart, id, group, rect_cut_top(&area, TEXT_LINE * em));
    if (group->records == 0)
        return;
    draw_group_sums(chart, id, group, rect_cut_bottom(&area, 1.25F * em), census->estimated,
                    with_projection);
    Rect names = rect_cut_top(&area, labelled ? fmaxf(1.2F * em, area.h * 0.35F) : 0);
    draw_record(chart, id, group, area, names, area.w / (float)full);
}

/* Where there is room, the projection gets a chart of its own. */
static void draw_projections(const Chart *chart, Rect area, const Census *census, double full) {
    const Theme *theme = chart->scene->theme;
    picture_note(chart->scene->picture, area, chart_say(chart, "mem.projection.about", NO_ARGS));
    Rect line = rect_cut_top(&area, HEADING * chart->em);
    draw_list_heading(chart, &line, "mem.projections", NO_ARGS, 0, 0);
    for (size_t i = 0; i < census->group_count; i++) {
        const Group *group = &census->groups[i];
        if (group->records == 0)
            continue;
        ItemId id = item_part(group_id(chart, group), 6);
        Split split = {0};
        split_add(&split, group->total, PROJECTED_RECORDS / group->records);
        Rect row = rect_cut_top(&area, PROJECTION_HEIGHT * chart->em);
        line = rect_cut_top(&row, TEXT_LINE * chart->em);
        chart_write(chart, item_part(id, 1), &line, FONT_SANS_BOLD, 1.0F, theme->text, ALIGN_RIGHT,
                    chart_size(chart, split_total(split)));
        draw_group_name(chart, item_part(id, 2), group, &line);
        chart_write(chart, item_part(id, 3), &line, FONT_SANS, 0.82F, theme->muted, ALIGN_LEFT,
                    chart_say(chart, "mem.projections.payload",
                              ARGS(ARG_TEXT("size", chart_size(chart, split.payload)))));
        row.w *= (float)(bytes_per_record(group) / full);
        draw_split(chart, item_part(id, 4), rect_cut_top(&row, 0.8F * chart->em), split, NULL);
    }
}

static Extent draw_groups(const Chart *chart, Rect area, const Census *census) {
    float em = chart->em;
    Rect line = rect_cut_top(&area, HEADING * em);
    int64_t room = (int64_t)(area.h / em / TIGHT_GROUP);
    picture_note(chart->scene->picture, line, chart_say(chart, "mem.groups.about", NO_ARGS));
    Extent extent =
        draw_list_heading(chart, &line, "mem.groups", NO_ARGS, census->group_count, room);
    const Group *groups = census->groups + extent.first;
    double full = 1;
    for (int64_t i = 0; i < extent.shown; i++)
        full = fmax(full, bytes_per_record(&groups[i]));

    float count = (float)census->group_count;
    float below = (HEADING + PROJECTION_HEIGHT * count) * em;
    bool apart = area.h - below >= LABELLED_GROUP * count * em;
    float pitch = fminf((area.h - (apart ? below : 0)) / (float)extent.shown, WIDE_GROUP * em);
    for (int64_t i = 0; i < extent.shown && room > 0; i++)
        draw_group(chart, census, &groups[i], rect_cut_top(&area, pitch), full, !apart);
    if (apart)
        draw_projections(chart, area, census, full);
    return extent;
}

static void draw_title(const Chart *chart, Rect line, const Census *census) {
    const Theme *theme = chart->scene->theme;
    ItemId id = item_id("memory.title", 0, 0);
    chart_write(chart, item_part(id, 1), &line, FONT_SANS_BOLD, 1.2F, theme->text, ALIGN_RIGHT,
                chart_say(chart, "mem.bytes", ARGS(ARG_INT("bytes", census->used))));
    chart_write(chart, item_part(id, 4), &line, FONT_SANS_BOLD, 1.1F, theme->text, ALIGN_LEFT,
                chart_say(chart, "mem.all", NO_ARGS));
    if (census->estimated)
        picture_note(chart->scene->picture, line,
                     chart_say(chart, "mem.all.sampled.about", NO_ARGS));
    chart_write(chart, item_part(id, 5), &line, FONT_SANS, 0.9F,
                census->estimated ? theme->roles[ROLE_LINK].ink : theme->muted, ALIGN_LEFT,
                chart_say(chart, census->estimated ? "mem.all.sampled" : "mem.all.keys",
                          ARGS(ARG_INT("keys", census->keys))));
}

/* A list of the largest keys says nothing if they are all alike. */
static bool has_no_outlier(const Census *census) {
    const Ranking *largest = &census->largest;
    return census->near_limit.count == 0 && largest->count > 0 &&
           whole(split_total(largest->lines[0].total)) ==
               whole(split_total(largest->lines[largest->count - 1].total));
}

/* After a load the keys come first; when patterns are being compared, they have the stage alone. */
static Extent draw_lists(const Chart *chart, Rect area, const Census *census) {
    const Step *step = chart->scene->step;
    bool loaded = step_is(step, "memory.all.loaded");
    float em = chart->em;
    if (step_is(step, "memory.all.patterns") || (!loaded && has_no_outlier(census)))
        return draw_groups(chart, area, census);

    float count = (float)census->group_count;
    bool stacks =
        (HEADING + LABELLED_GROUP * count + 0.1F + rankings_height(census)) * em <= area.h;
    Rect keys;
    if (area.w >= 56 * em && !stacks) {
        keys = rect_cut_right(&area, area.w * (loaded ? 0.48F : 0.36F));
        rect_cut_right(&area, 2 * em);
        if (loaded && census->near_limit.count > 0) {
            Extent near = draw_near_limit(chart, area, census);
            return longer_extent(near, draw_largest(chart, keys, census));
        }
    } else if (loaded && !stacks) {
        return draw_rankings(chart, area, census);
    } else if (stacks || area.h >= 20 * em) {
        float for_groups = (HEADING + WIDE_GROUP * count) * em;
        float for_keys =
            fminf(stacks ? area.h : area.h * 0.45F, (rankings_height(census) + 0.05F) * em);
        keys = rect_cut_bottom(&area, fmaxf(for_keys, area.h - for_groups));
    } else {
        return draw_groups(chart, area, census);
    }
    Extent groups = draw_groups(chart, area, census);
    return longer_extent(groups, draw_rankings(chart, keys, census));
}

Extent all_memory_scene(const Scene *scene) {
    Buffer text = {0};
    Buffer other = {0};
    const Census *census = memo_census(scene->step);
    float groups = fminf((float)census->group_count, 4);
    float height = TITLE_HEIGHT + SUMMARY_HEIGHT + HEADING + 0.3F +
                   (groups > 3 ? 4.6F : LABELLED_GROUP + 0.1F) * groups;
    Chart chart = {scene,
                   chart_em(scene,
                            scene_is_tall(scene) ? 33.0F
                            : groups > 1         ? 62.0F
                                                 : 56.0F,
                            height),
                   &text, &other};
    Rect area = scene->area;
    float most = height + (WIDE_GROUP + PROJECTION_HEIGHT) * (float)census->group_count +
                 rankings_height(census);
    rect_cut_top(&area, 0.5F * fmaxf(0, area.h - most * chart.em));
    draw_title(&chart, rect_cut_top(&area, TITLE_HEIGHT * chart.em), census);
    Extent extent = {0};
    if (census->keys == 0) {
        draw_notice(&chart, area, census->used == 0 ? "mem.no_data" : "mem.only_buckets");
    } else {
        draw_summary(&chart, rect_cut_top(&area, (SUMMARY_HEIGHT + 0.3F) * chart.em),
                     census->total);
        extent = draw_lists(&chart, area, census);
    }
    buffer_free(&text);
    buffer_free(&other);
    return extent;
}
