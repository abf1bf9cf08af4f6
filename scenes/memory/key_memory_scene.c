/* The allocations of one key, all to one scale: a row for each use, in the order of the pointers
 * that lead to them, and under them the allocator's size classes. */
#include "scenes/memory/chart.h"
#include "scenes/memory/memo.h"
#include "scenes/stage/scenes.h"
#include "structures/heap/size_class.h"

#include <inttypes.h>
#include <math.h>

/* In ems. */
#define TITLE_HEIGHT 1.8F
#define TIGHT_ROW 1.35F
#define WIDE_ROW 3.0F
#define NOTE_HEIGHT 1.7F
#define LADDER_HEIGHT 2.2F

/* One use; or, if `use` is USE_COUNT, the smallest uses together, where not all fit. */
typedef struct {
    Use use;
    Split split;
} Row;

typedef struct {
    Chart chart;
    const ItemisedBill *itemised;
    const Bill *bill;
    Row rows[USE_COUNT + 1];
    size_t row_count;
    float label_width, detail_width, total_width, scale; /* `scale` is pixels for each byte */
} KeyChart;

static void list_rows(KeyChart *key) {
    for (Use use = 0; use < USE_COUNT; use++)
        if (key->itemised->items[use].listed > 0)
            key->rows[key->row_count++] = (Row){use, key->bill->uses[use]};
}

static void fold_rows(KeyChart *key, size_t room) {
    if (key->row_count <= room)
        return;
    Row rest = {.use = USE_COUNT};
    while (key->row_count >= room && key->row_count > 0) {
        size_t least = 0;
        for (size_t i = 1; i < key->row_count; i++)
            if (split_total(key->rows[i].split) < split_total(key->rows[least].split))
                least = i;
        split_add(&rest.split, key->rows[least].split, 1);
        key->row_count--;
        for (size_t i = least; i < key->row_count; i++)
            key->rows[i] = key->rows[i + 1];
    }
    key->rows[key->row_count++] = rest;
}

static const char *row_label(const KeyChart *key, const Row *row) {
    if (row->use == USE_COUNT)
        return chart_say(&key->chart, "mem.use.rest", NO_ARGS);
    return use_label(&key->chart, row->use, key->bill->type, key->bill->encoding);
}

/* What was asked for, and the size class that it fell into. */
static const char *row_detail(const KeyChart *key, const Row *row) {
    if (row->use == USE_COUNT)
        return "";
    const Items *items = &key->itemised->items[row->use];
    const char *message = items->listed == 1                  ? "mem.class.one"
                          : items->smallest == items->largest ? "mem.class.same"
                                                              : "mem.class.range";
    return chart_say(&key->chart, message,
                     ARGS(ARG_INT("asked", items->first[0].info.size),
                          ARG_INT("count", whole(items->count)), ARG_INT("least", items->smallest),
                          ARG_INT("class", items->largest)));
}

static void measure_columns(KeyChart *key, float width) {
    const Chart *chart = &key->chart;
    double largest = 1;
    for (size_t i = 0; i < key->row_count; i++) {
        const Row *row = &key->rows[i];
        double bytes = split_total(row->split);
        largest = fmax(largest, bytes);
        key->label_width =
            fmaxf(key->label_width, chart_width(chart, FONT_SANS, 0.92F, row_label(key, row)));
        key->detail_width =
            fmaxf(key->detail_width, chart_width(chart, FONT_SANS, 0.82F, row_detail(key, row)));
        key->total_width =
            fmaxf(key->total_width, chart_width(chart, FONT_MONO, 0.92F, chart_size(chart, bytes)));
    }
    key->label_width += chart->em;
    key->detail_width += chart->em;
    key->total_width += chart->em;
    if (width - key->label_width - key->detail_width - key->total_width < 10 * chart->em)
        key->detail_width = 0;
    float room = fmaxf(1, width - key->label_width - key->detail_width - key->total_width);
    key->scale = room / (float)largest;
}

/* Each allocation apart, if all are known and wide enough to see; otherwise their sum. */
static void draw_allocations(const KeyChart *key, const Row *row, Rect bar) {
    const Chart *chart = &key->chart;
    const Items *items = row->use == USE_COUNT ? NULL : &key->itemised->items[row->use];
    float gap = 3 * chart->scene->unit;
    if (items == NULL || items->listed == 1 || items->count != (double)items->listed ||
        (float)items->smallest * key->scale < 4 * gap) {
        bar.w = (float)split_total(row->split) * key->scale;
        draw_split(chart, item_id("memory.use", row->use, 0), bar, row->split, NULL);
        return;
    }
    for (size_t i = 0; i < items->listed; i++) {
        const Allocation *allocation = &items->first[i];
        Rect box = rect_cut_left(&bar, (float)allocation->info.allocated * key->scale);
        box.w -= gap;
        draw_split(chart, item_id("memory.block", allocation->block, 0), box, split_of(allocation),
                   NULL);
    }
}

static void draw_row(const KeyChart *key, const Row *row, Rect line) {
    const Chart *chart = &key->chart;
    const Theme *theme = chart->scene->theme;
    ItemId id = item_id("memory.row", row->use, 0);
    picture_note(chart->scene->picture, line,
                 chart_say(chart, "mem.split",
                           ARGS(ARG_INT("payload", whole(row->split.payload)),
                                ARG_INT("metadata", whole(row->split.metadata)),
                                ARG_INT("slack", whole(row->split.slack)))));
    Rect cell = rect_cut_left(&line, key->label_width);
    chart_write(chart, item_part(id, 1), &cell, FONT_SANS, 0.92F, theme->text, ALIGN_LEFT,
                row_label(key, row));
    cell = rect_cut_right(&line, key->total_width);
    chart_write(chart, item_part(id, 2), &cell, FONT_MONO, 0.92F, theme->text, ALIGN_RIGHT,
                chart_size(chart, split_total(row->split)));
    cell = rect_cut_right(&line, key->detail_width);
    if (key->detail_width > 0)
        chart_write(chart, item_part(id, 3), &cell, FONT_SANS, 0.82F, theme->muted, ALIGN_RIGHT,
                    row_detail(key, row));
    draw_allocations(key, row, rect_inset(line, 0, line.h * 0.13F));
}

static void draw_title(const KeyChart *key, Rect line) {
    const Chart *chart = &key->chart;
    const Theme *theme = chart->scene->theme;
    const Bill *bill = key->bill;
    ItemId id = item_id("memory.title", 0, 0);
    double total = split_total(bill->total);
    double expiry = bill->estimated ? 0 : split_total(bill->uses[USE_EXPIRY]);
    chart_write(
        chart, item_part(id, 1), &line, FONT_SANS_BOLD, 1.2F, theme->text, ALIGN_RIGHT,
        chart_say(chart,
                  bill->estimated ? "mem.bytes.about"
                  : expiry > 0    ? "mem.bytes.expiry"
                                  : "mem.bytes",
                  ARGS(ARG_INT("bytes", whole(total - expiry)), ARG_INT("expiry", whole(expiry)))));
    chart_write(chart, item_part(id, 2), &line, FONT_MONO_BOLD, 1.1F, theme->text, ALIGN_LEFT,
                chart_key(chart, chart->scene->focus.key, true));
    const char *message = bill->estimated                                   ? "mem.key.sampled"
                          : bill->type == TYPE_STRING || bill->records == 0 ? "mem.kind"
                                                                            : "mem.key.records";
    double each = total / fmax(1, (double)bill->records);
    chart_write(chart, item_part(id, 3), &line, FONT_SANS, 0.9F, theme->muted, ALIGN_LEFT,
                chart_say(chart, message,
                          ARGS(ARG_TEXT("type", type_name(bill->type)),
                               ARG_TEXT("encoding", encoding_name(bill->encoding)),
                               ARG_INT("records", bill->records),
                               ARG_TEXT("each", chart_average(chart, each)))));
}

static bool uses_class(const KeyChart *key, uint64_t size) {
    for (Use use = 0; use < USE_COUNT; use++) {
        const Items *items = &key->itemised->items[use];
        for (size_t i = 0; i < items->listed; i++)
            if (items->first[i].info.allocated == size)
                return true;
    }
    return false;
}

/* The smallest size classes, with those that this key uses marked. */
static void draw_ladder(const KeyChart *key, Rect line) {
    const Chart *chart = &key->chart;
    const Scene *scene = chart->scene;
    const Host *host = &scene->step->host;
    picture_note(scene->picture, line, chart_say(chart, "mem.ladder.about", NO_ARGS));
    chart_write(
        chart, item_id("memory.ladder", 0, 0), &line, FONT_SANS, 0.82F, scene->theme->muted,
        ALIGN_LEFT,
        chart_say(chart, "mem.ladder",
                  ARGS(ARG_TEXT("allocator",
                                host->allocator == ALLOCATOR_DISTRO ? "distro" : "bundled"))));
    for (uint64_t size = size_class(host, 1);; size = size_class(host, size + 1)) {
        buffer_cut(chart->text, 0);
        buffer_printf(chart->text, "%" PRIu64, size);
        const char *text = buffer_text(chart->text);
        float width = chart_width(chart, FONT_MONO, 0.82F, text) + 0.8F * chart->em;
        if (width + 2 * chart->em > line.w)
            break;
        Rect cell = rect_cut_left(&line, width);
        rect_cut_left(&line, 0.15F * chart->em);
        ItemId id = item_id("memory.ladder", size, 0);
        bool used = uses_class(key, size);
        if (used)
            picture_box(scene->picture, id, cell, scene_box_style(scene, ROLE_ENCODING, false));
        picture_text(scene->picture, item_part(id, 1), cell,
                     (TextStyle){FONT_MONO, 0.82F * chart->em,
                                 used ? scene->theme->text : scene->theme->muted, ALIGN_CENTER},
                     text);
    }
    chart_write(chart, NO_ID, &line, FONT_SANS, 0.82F, scene->theme->muted, ALIGN_LEFT, " …");
}

static void draw_key(KeyChart *key) {
    Chart *chart = &key->chart;
    const Scene *scene = chart->scene;
    const Excess *excess = &key->bill->excess;
    list_rows(key);
    float fixed = TITLE_HEIGHT + SUMMARY_HEIGHT + (excess->kind != EXCESS_NONE ? NOTE_HEIGHT : 0);
    float em = chart->em = chart_em(scene, scene_is_tall(scene) ? 38 : 52,
                                    fixed + LADDER_HEIGHT + 1.7F * (float)key->row_count);
    Rect area = scene->area;
    draw_title(key, rect_cut_top(&area, TITLE_HEIGHT * em));
    draw_summary(chart, rect_cut_top(&area, SUMMARY_HEIGHT * em), key->bill->total);

    float room = scene->area.h / em - fixed;
    bool has_ladder = room - LADDER_HEIGHT >= TIGHT_ROW * (float)key->row_count;
    room -= has_ladder ? LADDER_HEIGHT : 0;
    fold_rows(key, (size_t)fmaxf(1, room / TIGHT_ROW));
    measure_columns(key, area.w);
    float pitch = clamp(room / (float)key->row_count, TIGHT_ROW, WIDE_ROW) * em;
    rect_cut_top(&area, fminf(em, room * em - pitch * (float)key->row_count));
    for (size_t i = 0; i < key->row_count; i++)
        draw_row(key, &key->rows[i], rect_cut_top(&area, pitch));

    if (excess->kind != EXCESS_NONE) {
        Rect line = rect_cut_top(&area, NOTE_HEIGHT * em);
        bool in_full =
            chart_width(chart, FONT_SANS, 0.9F, excess_label(chart, excess, true)) < line.w;
        chart_write(chart, NO_ID, &line, FONT_SANS, 0.9F, scene->theme->roles[ROLE_LINK].ink,
                    ALIGN_LEFT, excess_label(chart, excess, in_full));
    }
    if (has_ladder) {
        rect_cut_top(&area, fminf(1.5F * em, area.h - 1.5F * em));
        draw_ladder(key, rect_cut_top(&area, 1.5F * em));
    }
}

Extent key_memory_scene(const Scene *scene) {
    Buffer text = {0};
    Buffer other = {0};
    KeyChart key = {.chart = {scene, chart_em(scene, 52, 10), &text, &other}};
    Focus focus = scene->focus;
    KeyEntry entry = {0};
    if (focus.has_key)
        entry = keys_find(scene->now, &scene->step->host, focus.db, focus.key);
    if (entry.entry == REF_NULL) {
        draw_notice(&key.chart, scene->area, "mem.no_key");
    } else {
        key.itemised = memo_bill(scene->step, focus, entry);
        key.bill = &key.itemised->bill;
        draw_key(&key);
    }
    buffer_free(&text);
    buffer_free(&other);
    return (Extent){0};
}
