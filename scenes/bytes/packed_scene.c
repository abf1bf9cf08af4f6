/* A ziplist, listpack or intset: the whole block to scale, and under it its bytes in rows. */
#include "scenes/bytes/marks.h"
#include "scenes/bytes/strip.h"
#include "scenes/stage/scenes.h"
#include "structures/format/intset.h"

#include <math.h>

#define STRIP_HEIGHT 28.0F
#define ROOMY_STRIP_HEIGHT 44.0F
#define ROOMY_AREA 620.0F
#define STRIP_MARGIN 6.0F
#define STRIP_GAP 14.0F
#define NARROWEST_NAMED 24.0F

/* With more fields than this, only those that are shown as bytes are told apart on the strip. */
enum { MOST_FIELDS_PAINTED = 120 };

/* What the strip calls a field that is on show: a payload by its value, the others by name. */
static const char *strip_label(const Sheet *sheet, const Strip *strip, Span span) {
    if (strip_part(strip, span.offset, span.length).w < NARROWEST_NAMED * strip->scene->unit)
        return NULL;
    for (size_t i = 0; i < sheet->count; i++) {
        const Cell *cell = group_cell(&sheet->groups[i], span.field);
        if (cell != NULL && cell->at.offset == span.offset)
            return cell->role == ROLE_DATA ? cell->value : cell->name;
    }
    return NULL;
}

/* Payloads go first, so that they cannot cover the thin fields between them. */
static void paint_fields(const PackedBlock *block, const Sheet *sheet, const Strip *strip,
                         size_t from, size_t to) {
    size_t first = spans_before_offset(block->spans, from);
    size_t end = spans_before_offset(block->spans, to);
    for (int thin = 0; thin < 2; thin++) {
        for (size_t i = first; i < end; i++) {
            Span span = block->spans.items[i];
            Role role = field_role(span.field);
            if ((role != ROLE_DATA) == thin && span.field != FIELD_ZL_END &&
                span.field != FIELD_LP_END)
                strip_paint(strip, item_id("painted", ref_block(block->ref), span.id), span.offset,
                            span.length, strip_color(strip, role), strip_label(sheet, strip, span));
        }
    }
}

/* The bytes from the first to the last of the entries that are shown. */
static Span shown_bytes(const Sheet *sheet) {
    const Group *first = sheet_entry(sheet, sheet->extent.first);
    const Group *last = sheet_entry(sheet, sheet->extent.first + sheet->extent.shown - 1);
    if (first == NULL || last == NULL)
        return (Span){0};
    return (Span){.offset = first->offset, .length = last->offset + last->size - first->offset};
}

static void paint_block(const PackedBlock *block, const Sheet *sheet, const Strip *strip) {
    const Scene *scene = block->scene;
    ItemId id = item_id("painted block", ref_block(block->ref), 0);
    bool in_full = block->spans.count <= MOST_FIELDS_PAINTED;
    const RoleColors *data = &scene->theme->roles[ROLE_DATA];
    strip_paint(strip, id, 0, block->size,
                in_full ? scene->theme->raised : color_mix(data->fill, data->strong, 0.5F), NULL);
    Span shown = shown_bytes(sheet);
    if (!in_full)
        paint_fields(block, sheet, strip, shown.offset, span_end(shown));
    paint_fields(block, sheet, strip, 0, in_full ? block->size : block_header_size(block));
    if (block->kind != BLOCK_INTSET)
        strip_paint(strip, item_part(id, 2), block->size - 1, 1, strip_color(strip, ROLE_HEADER),
                    NULL);
}

/* Greys what a binary search has ruled out. */
static void paint_search(const PackedBlock *block, const Strip *strip) {
    if (block->kind != BLOCK_INTSET || block_arg(block, "mid", -1) < 0)
        return;
    uint32_t width = (uint32_t)moment_int(block->scene->now, block->ref, INTSET_ENCODING_AT,
                                          INTSET_HEADER_FIELD);
    size_t from = intset_offset(width, (size_t)block_arg(block, "low", 0));
    size_t to = intset_offset(width, (size_t)block_arg(block, "high", 0) + 1);
    Color grey = block->scene->theme->roles[ROLE_SPARE].strong;
    ItemId id = item_id("ruled out", ref_block(block->ref), 0);
    strip_paint(strip, id, INTSET_HEADER_SIZE, from - INTSET_HEADER_SIZE, grey, NULL);
    strip_paint(strip, item_part(id, 2), to, block->size - to, grey, NULL);
}

/* The bytes from the first to the last that the step points at; or else its gap. */
static Span action_bytes(const Sheet *sheet) {
    Span action = {0};
    Span gap = {0};
    for (size_t i = 0; i < sheet->count; i++) {
        const Group *group = &sheet->groups[i];
        if (group->cells[0].state == CELL_EMPTY)
            gap = (Span){.offset = group->offset, .length = group->size};
        for (size_t c = 0; c < group->count; c++) {
            if (group->cells[c].state != CELL_LIT && group->cells[c].state != CELL_DOOMED)
                continue;
            action.offset = action.length > 0 ? action.offset : group->offset;
            action.length = group->offset + group->size - action.offset;
        }
    }
    return action.length > 0 ? action : gap;
}

static void draw_strip(const PackedBlock *block, const Sheet *sheet, Rect rect) {
    const Scene *scene = block->scene;
    /* The stage's path gives the sizes of the subject, but not of its companion. */
    if (block_is_companion(block))
        strip_say_sizes(scene, block->ref, &rect, block->size);
    Strip strip = strip_begin(scene, block->ref, rect, block->size);
    paint_block(block, sheet, &strip);
    paint_search(block, &strip);

    ItemId frame = item_id("strip frame", ref_block(block->ref), 0);
    Span action = action_bytes(sheet);
    if (sheet->extent.shown < sheet->extent.total) {
        Span shown = shown_bytes(sheet);
        strip_frame(&strip, frame, shown.offset, shown.length, scene->theme->text);
        picture_hotspot(scene->picture, (Hotspot){.type = HOT_SCROLL,
                                                  .rect = strip_part(&strip, 0, block->size),
                                                  .value = sheet->extent.total});
    } else if (action.length > 0) {
        strip_frame(&strip, frame, action.offset, action.length, scene->theme->text);
    }
}

Extent packed_scene(const Scene *scene) {
    PackedBlock block = block_on_show(scene);
    float unit = scene->unit;
    Rect area = scene->area;
    Rect strip = {0};
    if (area.h >= (STRIP_MARGIN + STRIP_HEIGHT + STRIP_GAP + 0.85F * ROW_HEIGHT) * unit) {
        float height = area.h >= ROOMY_AREA * unit ? ROOMY_STRIP_HEIGHT : STRIP_HEIGHT;
        rect_cut_top(&area, STRIP_MARGIN * unit);
        strip = rect_inset(rect_cut_top(&area, height * unit), 3 * unit, 0);
        rect_cut_top(&area, fmaxf(STRIP_GAP, height / 2) * unit);
    }
    rect_cut_top(&area, 3 * unit);

    Sheet sheet = sheet_lay_out(&block, area);
    if (!rect_is_empty(strip))
        draw_strip(&block, &sheet, strip);
    for (size_t i = 0; i < sheet.count; i++)
        group_draw(&sheet.scene, &sheet.groups[i]);
    marks_draw(&block, &sheet);
    Extent extent = sheet.extent;
    sheet_free(&sheet);
    return extent;
}
