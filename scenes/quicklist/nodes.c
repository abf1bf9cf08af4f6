#include "scenes/quicklist/nodes.h"

#include "scenes/bytes/spans.h"

#include <math.h>

Quicklist quicklist_of(const Scene *scene) {
    Quicklist list;
    moment_read(scene->now, scene->subject, 0, &list, sizeof list);
    return list;
}

Ref quick_node_packed(const Scene *scene, Ref node) {
    return moment_ref(scene->now, node, offsetof(QuickNode, packed));
}

int64_t quick_node_count(const Scene *scene, Ref node) {
    return (int64_t)moment_int(scene->now, node, quick_node_layout(scene->traits).count_at, 2);
}

int64_t quick_node_size(const Scene *scene, Ref node) {
    const QuickNodeLayout layout = quick_node_layout(scene->traits);
    return (int64_t)moment_int(scene->now, node, layout.size_at, layout.size_width);
}

RowPlace quick_node_holding(const Scene *scene, Ref packed) {
    const Quicklist list = quicklist_of(scene);
    RowPlace front = {list.ends.head, 0}, back = {list.ends.tail, (int64_t)list.len - 1};
    for (; front.number <= back.number; front.number++, back.number--) {
        if (quick_node_packed(scene, front.node) == packed)
            return front;
        if (quick_node_packed(scene, back.node) == packed)
            return back;
        front.node = moment_ref(scene->now, front.node, offsetof(Links, next));
        back.node = moment_ref(scene->now, back.node, offsetof(Links, prev));
    }
    return (RowPlace){REF_NULL, 0};
}

void draw_packed_panel(const Scene *scene, Ref packed, Rect box, float opacity) {
    picture_box(scene->picture, item_id("quicklist.packed", packed, 0), box,
                (BoxStyle){.fill = color_fade(scene->theme->panel, opacity),
                           .stroke = color_fade(scene->theme->faint, opacity),
                           .radius = 9 * scene->unit,
                           .width = fmaxf(1, 1.4F * scene->unit)});
}

/* ---- Totals ---- */

/* While the ziplist is being changed, a total lags behind the truth, and is greyed. */
static void draw_total(const Pen *pen, ItemId id, Rect box, const char *name, int64_t value,
                       uint64_t truth, bool highlighted) {
    const Color color =
        (uint64_t)value == truth ? pen->scene->theme->text : pen->scene->theme->muted;
    buffer_cut(pen->text, 0);
    buffer_printf(pen->text, "%s %lld", name, (long long)value);
    pen_write(pen, id, rect_inset(box, 0.15F * pen->em, 0),
              (Ink){0.78F, highlighted ? FONT_MONO_BOLD : FONT_MONO, color}, ALIGN_CENTER,
              buffer_text(pen->text));
}

void draw_node_totals(const Pen *pen, Ref node, Rect box, bool highlighted) {
    const Scene *scene = pen->scene;
    const QuickNodeLayout layout = quick_node_layout(scene->traits);
    const ItemId id = item_id("quicklist.totals", node, 0);
    if (highlighted)
        pen_box(pen, item_part(id, 2), rect_inset(box, 0, 0.12F * pen->em), ROLE_LINK, true);
    box = rect_inset(box, 0.1F * pen->em, 0);
    const Rect left = rect_cut_left(&box, box.w * 0.54F);
    const Ref packed = quick_node_packed(scene, node);
    draw_total(pen, id, left, "count", quick_node_count(scene, node),
               spans_entry_count(moment_spans(scene->now, packed)), highlighted);
    draw_total(pen, item_part(id, 1), box, "sz", quick_node_size(scene, node),
               moment_block(scene->now, packed).size, highlighted);
    scene_explain(scene, left, node, layout.count_at, 2, FIELD_NODE_COUNT, REF_NULL);
    scene_explain(scene, box, node, layout.size_at, layout.size_width, FIELD_NODE_SIZE, REF_NULL);
}

/* ---- Entries. They are read by their labels, since in mid-change the bytes do not parse. ---- */

enum { VALUE_BYTES = 100 };

static const char *entry_text(const Pen *pen, Ref packed, Span span) {
    uint8_t data[VALUE_BYTES];
    const PackedEncoding encoding = encoding_at(pen->scene->now, packed, span);
    const size_t length = encoding.data_size < sizeof data ? encoding.data_size : sizeof data;
    moment_read(pen->scene->now, packed, span.offset + encoding.size, data, length);
    if (!encoding.is_integer)
        return pen_quote(pen, (Bytes){data, length});
    char digits[INT64_DIGITS];
    return pen_quote(pen,
                     bytes_from_int64(length > 0 ? load_le_signed(data, length < 8 ? length : 8)
                                                 : encoding.immediate,
                                      digits));
}

void draw_value_chip(const Pen *pen, Rect box, const char *text, Role role, bool highlighted) {
    ItemId id = item_id("quicklist.value", 0, 0);
    for (const char *c = text; *c != '\0'; c++)
        id = item_part(id, (uint8_t)*c);
    pen_box(pen, id, box, role, highlighted);
    pen_write(pen, item_part(id, 0), rect_inset(box, 0.3F * pen->em, 0),
              (Ink){0.95F, FONT_MONO, pen->scene->theme->text}, ALIGN_CENTER, text);
}

/* Which of `count` entries fill `rows` rows: a run from `first`, and the last entry. A row stands
 * for those left out before the run, and one for those after it. */
typedef struct {
    int64_t first, end;
    bool with_last;
} Excerpt;

static Excerpt choose_excerpt(int64_t count, int64_t rows, int64_t wanted) {
    if (count <= rows)
        return (Excerpt){0, count, false};
    if (wanted < rows - 2 || wanted == count - 1)
        return (Excerpt){0, rows - 2, true};
    if (wanted > count - rows)
        return (Excerpt){count - rows + 1, count, false};
    const int64_t first = wanted - (rows - 3) / 2;
    return (Excerpt){first, first + rows - 2, false};
}

static void draw_remark(const Pen *pen, ItemId id, Rect *area, const char *key, int64_t count) {
    pen_write(pen, id, rect_cut_top(area, ENTRY_PITCH * pen->em),
              (Ink){0.8F, FONT_SANS, pen->scene->theme->muted}, ALIGN_CENTER,
              pen_say(pen, key, ARGS(ARG_INT("count", count))));
}

static void draw_entry(const Pen *pen, Ref packed, Rect *area, int64_t entry, bool highlighted) {
    const Spans spans = moment_spans(pen->scene->now, packed);
    const Span span = spans.items[spans_anchor_of(spans, (size_t)entry)];
    const Rect box = rect_inset(rect_cut_top(area, ENTRY_PITCH * pen->em), 0, 0.1F * pen->em);
    draw_value_chip(pen, box, entry_text(pen, packed, span), ROLE_DATA, highlighted);
    scene_explain(pen->scene, box, packed, span.offset, span.length, span.field, packed);
}

void draw_entries(const Pen *pen, Ref packed, Rect area, int64_t first, int64_t last) {
    const int64_t count = (int64_t)spans_entry_count(moment_spans(pen->scene->now, packed));
    const int64_t rows = (int64_t)fmaxf(3, area.h / (ENTRY_PITCH * pen->em) + 0.01F);
    const Excerpt shown = choose_excerpt(count, rows, first);
    const ItemId id = item_id("quicklist.left_out", packed, 0);

    if (count == 0)
        draw_remark(pen, id, &area, "quicklist.empty", 0);
    if (shown.first > 0)
        draw_remark(pen, id, &area, "quicklist.more", shown.first);
    for (int64_t entry = shown.first; entry < shown.end; entry++)
        draw_entry(pen, packed, &area, entry, entry >= first && entry <= last);
    if (shown.end < count)
        draw_remark(pen, item_part(id, 1), &area, "quicklist.more",
                    count - shown.end - shown.with_last);
    if (shown.with_last)
        draw_entry(pen, packed, &area, count - 1, last >= count - 1);
}
