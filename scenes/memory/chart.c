#include "scenes/memory/chart.h"

#include "scenes/text/text.h"

#include <math.h>

enum { SMALLEST_EM = 20, LARGEST_EM = 32, KEY_CHARACTERS = 28, SHARE_COUNT = 3 };

/* ---- Text ---- */

float chart_em(const Scene *scene, float width, float height) {
    float largest = scene_is_tall(scene) ? 1.5F * LARGEST_EM : LARGEST_EM;
    return clamp(fminf(scene->area.w / width, scene->area.h / height), SMALLEST_EM * scene->unit,
                 largest * scene->unit);
}

const char *chart_say(const Chart *chart, const char *key, Args args) {
    return scene_say(chart->scene, chart->text, key, args);
}

void chart_write(const Chart *chart, ItemId id, Rect *line, Font font, float ems, Color color,
                 Align align, const char *text) {
    if (line->w < chart->em * 2 && line->w < chart_width(chart, font, ems, text))
        return;
    TextStyle style = {font, ems * chart->em, color, align};
    float taken = picture_text_cut(chart->scene->picture, id, *line, style, text).w;
    taken = fminf(line->w, taken + chart->em * 0.6F);
    if (align == ALIGN_RIGHT)
        rect_cut_right(line, taken);
    else
        rect_cut_left(line, taken);
}

float chart_width(const Chart *chart, Font font, float ems, const char *text) {
    return picture_text_width(chart->scene->picture,
                              (TextStyle){.font = font, .size = ems * chart->em}, text);
}

const char *chart_size(const Chart *chart, double bytes) {
    buffer_cut(chart->other, 0);
    text_add_size(chart->other, whole(bytes));
    return buffer_text(chart->other);
}

const char *chart_average(const Chart *chart, double bytes) {
    if (bytes >= 1000 || whole(bytes * 10) % 10 == 0)
        return chart_size(chart, bytes);
    buffer_cut(chart->other, 0);
    buffer_printf(chart->other, "%.1f B", bytes);
    return buffer_text(chart->other);
}

const char *chart_key(const Chart *chart, Bytes key, bool quoted) {
    buffer_cut(chart->other, 0);
    if (quoted || key.length == 0)
        text_add_quoted(chart->other, key, KEY_CHARACTERS);
    else
        text_add_readable(chart->other, key, KEY_CHARACTERS);
    return buffer_text(chart->other);
}

const char *use_label(const Chart *chart, Use use, ObjectType type, Encoding encoding) {
#define KEY(symbol, name) "mem.use." name,
    static const char *const keys[USE_COUNT] = {MEMORY_PARTS(KEY)};
#undef KEY
    const char *key = keys[use];
    const char *name = encoding_name(encoding);
    if (use == USE_OBJECT && (encoding == ENCODING_EMBSTR || encoding == ENCODING_INT))
        key = encoding == ENCODING_INT ? "mem.use.int" : "mem.use.embstr";
    if (use == USE_MEMBER && type == TYPE_HASH)
        key = "mem.use.field";
    if (use == USE_PACKED && encoding == ENCODING_QUICKLIST)
        name = encoding_name(packed_encoding(chart->scene->traits));
    if (use == USE_HEAD && encoding != ENCODING_QUICKLIST)
        name = type_name(type);
    return chart_say(chart, key, ARGS(ARG_TEXT("name", name)));
}

const char *excess_label(const Chart *chart, const Excess *excess, bool in_full) {
    static const char *const keys[][2] = {
        [EXCESS_ENTRIES] = {"mem.excess.entries", "mem.excess.entries.full"},
        [EXCESS_LENGTH] = {"mem.excess.length", "mem.excess.length.full"},
        [EXCESS_PAST] = {"mem.excess.past", "mem.excess.past.full"},
    };
    return chart_say(chart, keys[excess->kind][in_full],
                     ARGS(ARG_INT("actual", excess->actual), ARG_INT("limit", excess->limit),
                          ARG_TEXT("encoding", encoding_name(excess->encoding)),
                          ARG_TEXT("compact", chart_size(chart, (double)excess->compact))));
}

/* ---- Bars ---- */

typedef struct {
    const char *name, *about;
    Role role;
    double bytes;
} Share;

/* In the order in which they lie in most blocks. */
static Share share_of(Split split, size_t index) {
    const Share shares[SHARE_COUNT] = {
        {"mem.metadata", "mem.metadata.about", ROLE_HEADER, split.metadata},
        {"mem.payload", "mem.payload.about", ROLE_DATA, split.payload},
        {"mem.slack", "mem.slack.about", ROLE_SPARE, split.slack},
    };
    return shares[index];
}

/* Colour is not the only sign: payload is solid, metadata is outlined, and slack is dashed. */
static BoxStyle share_style(const Chart *chart, Role role, float width) {
    const Scene *scene = chart->scene;
    RoleColors colors = scene->theme->roles[role];
    if (role == ROLE_DATA)
        return (BoxStyle){.fill = colors.ink};
    if (width < 7 * scene->unit)
        return (BoxStyle){.fill = color_mix(colors.strong, colors.ink, 0.3F)};
    return (BoxStyle){.fill = role == ROLE_SPARE ? colors.fill : colors.strong,
                      .stroke = colors.ink,
                      .width = fmaxf(1, 1.4F * scene->unit),
                      .dashed = role == ROLE_SPARE};
}

/* Writes `name` and the share's bytes in its part of a bar; if they do not fit, the bytes alone.
 * A name that stands for more than this share gets no number. */
static void label_share(const Chart *chart, ItemId id, Rect part, Share share, const char *name,
                        bool names_more) {
    const Theme *theme = chart->scene->theme;
    Color color = share.role == ROLE_DATA    ? theme->background
                  : share.role == ROLE_SPARE ? theme->muted
                                             : theme->text;
    TextStyle style = {FONT_SANS, fminf(0.82F * chart->em, part.h / TEXT_HEIGHT - 0.1F), color,
                       ALIGN_CENTER};
    float room = part.w - chart->em * 0.2F;
    Buffer *label = chart->other;
    buffer_cut(label, 0);
    buffer_printf(label, "%s ", name);
    size_t number = label->length;
    if (share.bytes < 100 && whole(share.bytes * 10) % 10 != 0)
        buffer_printf(label, "%.1f", share.bytes);
    else
        text_add_number(label, (int64_t)whole(share.bytes));
    const char *text = buffer_text(label);
    if (picture_text_width(chart->scene->picture, style, text) > room - chart->em * 0.3F)
        text += number;
    else if (names_more)
        text = name;
    if (picture_text_width(chart->scene->picture, style, text) <= room)
        picture_text(chart->scene->picture, id, part, style, text);
}

void draw_split(const Chart *chart, ItemId id, Rect bar, Split split, const char *name) {
    double total = split_total(split);
    float width = fmaxf(bar.w, 1);
    for (size_t i = 0; i < SHARE_COUNT && total > 0; i++) {
        Share share = share_of(split, i);
        if (share.bytes <= 0)
            continue;
        Rect part = {bar.x, bar.y, width * (float)(share.bytes / total), bar.h};
        bar.x += part.w;
        picture_box(chart->scene->picture, item_part(id, i + 1), part,
                    share_style(chart, share.role, part.w));
        bool named = name != NULL && share.bytes > total / 2;
        if (bar.h >= chart->em * 0.9F)
            label_share(chart, item_part(id, i + 1 + SHARE_COUNT), part, share,
                        named ? name : messages_get(chart->scene->messages, share.name),
                        named && share.bytes < total);
    }
}

static const char *legend_text(const Chart *chart, Split total, size_t index, bool with_bytes) {
    Share share = share_of(total, index);
    double sum = split_total(total);
    return chart_say(chart, with_bytes ? "mem.legend" : "mem.legend.short",
                     ARGS(ARG_TERM("name", share.name), ARG_INT("bytes", whole(share.bytes)),
                          ARG_INT("percent", sum > 0 ? whole(100 * share.bytes / sum) : 0)));
}

void draw_summary(const Chart *chart, Rect area, Split total) {
    const Scene *scene = chart->scene;
    float em = chart->em;
    draw_split(chart, item_id("memory.summary", 0, 0), rect_cut_top(&area, 0.7F * em), total, NULL);
    rect_cut_top(&area, 0.3F * em);
    Rect line = rect_cut_top(&area, 1.3F * em);
    float needed = 0;
    for (size_t i = 0; i < SHARE_COUNT; i++)
        needed +=
            chart_width(chart, FONT_SANS, 0.84F, legend_text(chart, total, i, true)) + 2.4F * em;
    bool with_bytes = needed <= line.w;
    for (size_t i = 0; i < SHARE_COUNT; i++) {
        Share share = share_of(total, i);
        ItemId id = item_id("memory.legend", i, 0);
        Rect start = line;
        Rect swatch = rect_inset(rect_cut_left(&line, 0.8F * em), 0, 0.25F * em);
        picture_box(scene->picture, id, swatch, share_style(chart, share.role, swatch.w));
        rect_cut_left(&line, 0.35F * em);
        chart_write(chart, item_part(id, 1), &line, FONT_SANS, 0.84F, scene->theme->text,
                    ALIGN_LEFT, legend_text(chart, total, i, with_bytes));
        start.w = line.x - start.x;
        picture_note(scene->picture, start, messages_get(scene->messages, share.about));
        rect_cut_left(&line, 0.6F * em);
    }
}

Extent draw_list_heading(const Chart *chart, Rect *line, const char *key, Args args, size_t total,
                         int64_t room) {
    const Theme *theme = chart->scene->theme;
    Extent extent = scene_extent(chart->scene, (int64_t)total, room, 0);
    chart_write(chart, item_id(key, 0, 0), line, FONT_SANS_BOLD, 0.9F, theme->text, ALIGN_LEFT,
                chart_say(chart, key, args));
    const char *shown = chart_say(chart, "mem.shown",
                                  ARGS(ARG_INT("first", extent.first + 1),
                                       ARG_INT("last", extent.first + extent.shown),
                                       ARG_INT("total", extent.total)));
    if (extent.shown < extent.total && chart_width(chart, FONT_SANS, 0.82F, shown) <= line->w)
        chart_write(chart, item_id(key, 0, 1), line, FONT_SANS, 0.82F, theme->muted, ALIGN_LEFT,
                    shown);
    return extent;
}

void draw_notice(const Chart *chart, Rect area, const char *key) {
    picture_text_cut(chart->scene->picture, NO_ID, area,
                     (TextStyle){FONT_SANS, chart->em, chart->scene->theme->muted, ALIGN_CENTER},
                     chart_say(chart, key, NO_ARGS));
}
