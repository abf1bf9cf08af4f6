#include "scenes/bytes/groups.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "scenes/bytes/meaning.h"
#include "structures/format/intset.h"
#include "structures/format/listpack.h"
#include "structures/format/ziplist.h"

enum { DATA_BYTES_SHOWN = 6 };

uint32_t block_header_size(const PackedBlock *block) {
    if (block->kind == BLOCK_INTSET)
        return INTSET_HEADER_SIZE;
    return block->kind == BLOCK_ZIPLIST ? ZIPLIST_HEADER_SIZE : LISTPACK_HEADER_SIZE;
}

bool block_is_companion(const PackedBlock *block) {
    return ref_start(block->scene->step->companion) == block->ref;
}

/* Where the entries end. */
static uint32_t body_end(const PackedBlock *block) {
    return block->size - (block->kind != BLOCK_INTSET);
}

int64_t block_arg(const PackedBlock *block, const char *name, int64_t otherwise) {
    return block->is_subject ? step_int(block->scene->step, name, otherwise) : otherwise;
}

/* The entry that the step names, or else the last that it touched; or -1. */
static int64_t find_action(const PackedBlock *block) {
    int64_t named = block_arg(block, "entry", -1);
    const Step *step = block->scene->step;
    for (size_t i = step->touch_count; named < 0 && i-- > 0;) {
        const Touch *touch = &step->touches[i];
        if (touch->block == ref_block(block->ref) && touch->length > 0 &&
            touch->offset >= block_header_size(block) && touch->offset < body_end(block))
            return (int64_t)spans_entry_at(block->spans, touch->offset);
    }
    return named < 0 && block->kind == BLOCK_INTSET ? block_arg(block, "index", -1) : named;
}

PackedBlock block_on_show(const Scene *scene) {
    Ref ref = ref_start(scene->subject);
    BlockInfo info = moment_block(scene->now, ref);
    PackedBlock block = {scene,
                         ref,
                         info.kind,
                         info.size,
                         moment_spans(scene->now, ref),
                         0,
                         ref_start(scene->step->subject) == ref,
                         false,
                         0};
    block.entries = spans_entry_count(block.spans);
    int64_t action = find_action(&block);
    block.has_action = action >= 0;
    if (block.has_action)
        block.action = (size_t)action < block.entries ? (size_t)action : block.entries;
    else
        block.action = entry_at_rest(&block);
    return block;
}

static ItemId id_in(const PackedBlock *block, const char *what, uint64_t number) {
    return item_id(what, ref_block(block->ref), number);
}

static Cell cell_for(const PackedBlock *block, ItemId whole, Span span) {
    FieldAt at = {block->ref, span.offset, span.length, span.field};
    return cell_of(block->scene, item_part(whole, 100U + span.field), at, DATA_BYTES_SHOWN);
}

/* While a conversion's dict rehashes, the next element is looked at only to keep it in view. */
static bool touched(const PackedBlock *block, EventType type, const Cell *cell) {
    return !step_is_of(block->scene->step, "dict.") &&
           step_touched(block->scene->step, type, block->ref, cell->at.offset, cell->at.length);
}

Group header_group(const PackedBlock *block) {
    const Scene *scene = block->scene;
    Group group = {.id = id_in(block, "header", 0), .has_offset = true, .entry = -1};
    label_say(scene, group.title, sizeof group.title, "bytes.header", NO_ARGS);
    for (size_t i = 0; i < spans_before_offset(block->spans, block_header_size(block)); i++) {
        Span span = block->spans.items[i];
        Cell cell = cell_for(block, group.id, span);
        uint64_t was = moment_int(scene->step->before, block->ref, span.offset, span.length);
        bool changed = was != moment_int(scene->now, block->ref, span.offset, span.length);
        if (touched(block, EVENT_LOOK, &cell) ||
            (changed && span.field == FIELD_INTSET_ENCODING && was != 0))
            cell.state = CELL_LIT;
        else if (changed)
            cell.state = CELL_CHANGED;
        group_add(scene, &group, cell);
    }
    return group;
}

Group end_group(const PackedBlock *block) {
    Group group = {.id = id_in(block, "end", 0), .entry = -1};
    Span end = {.offset = body_end(block), .length = 1};
    end.field = block->kind == BLOCK_ZIPLIST ? FIELD_ZL_END : FIELD_LP_END;
    if (block->kind == BLOCK_INTSET)
        return group;
    Cell cell = cell_for(block, group.id, end);
    if (block->is_subject && step_is(block->scene->step, "packed.missing"))
        cell.state = CELL_LIT;
    group_add(block->scene, &group, cell);
    return group;
}

static EntrySpans spans_of(const PackedBlock *block, size_t entry) {
    return spans_of_entry(block->spans, spans_anchor_of(block->spans, entry));
}

static uint32_t start_of(const PackedBlock *block, size_t entry) {
    return entry < block->entries ? spans_of(block, entry).offset : body_end(block);
}

/* Where the entries before this one end. */
static uint32_t end_before(const PackedBlock *block, size_t entry) {
    if (entry == 0)
        return block_header_size(block);
    EntrySpans before = spans_of(block, entry - 1);
    return before.offset + before.size;
}

/* About as wide as what will fill it, so that the rest of the row need not move again. */
static float gap_width(const PackedBlock *block, uint32_t size) {
    float width = (float)size * BYTE_WIDTH;
    return block->kind == BLOCK_INTSET ? fminf(width, 8 * BYTE_WIDTH)
                                       : fminf(0.84F * width - GROUP_GAP, 7 * BYTE_WIDTH);
}

Group gap_group(const PackedBlock *block, size_t before_entry) {
    const Scene *scene = block->scene;
    uint32_t from = end_before(block, before_entry);
    uint32_t to = start_of(block, before_entry);
    Group group = {
        .id = id_in(block, "gap", block->kind == BLOCK_INTSET && before_entry == block->entries),
        .entry = -1};
    if (to <= from)
        return group;
    char size[24];
    snprintf(size, sizeof size, "%" PRIu32 " B", to - from);
    Cell cell = cell_empty(item_part(group.id, 100), gap_width(block, to - from), size);
    cell.at = (FieldAt){block->ref, from, to - from, FIELD_NONE};
    cell.name = messages_get(scene->messages, "bytes.gap");
    cell.note = messages_get(scene->messages, "bytes.gap.about");
    group_add(scene, &group, cell);
    return group;
}

Group elided_group(const PackedBlock *block, size_t first, size_t end) {
    const Scene *scene = block->scene;
    Group group = {.id = id_in(block, "elided", first > 0), .entry = -1};
    if (first >= end)
        return group;
    Cell cell = cell_empty(item_part(group.id, 100), 1.5F * BYTE_WIDTH, "…");
    uint32_t from = end_before(block, first);
    uint32_t to = end < block->entries ? end_before(block, end) : body_end(block);
    cell.at = (FieldAt){block->ref, from, to - from, FIELD_NONE};
    cell.name = messages_get(scene->messages, "bytes.elided");
    cell.note = messages_get(scene->messages, "bytes.elided.about");
    snprintf(cell.value, sizeof cell.value, "%zu", end - first);
    group_add(scene, &group, cell);
    return group;
}

/* ---- The entries of a ziplist or a listpack ---- */

/* Marks a prevlen that is not the size of the entry before it. */
static void check_prevlen(const PackedBlock *block, size_t entry, Cell *cell) {
    EntrySpans before = entry > 0 ? spans_of(block, entry - 1) : (EntrySpans){.whole = true};
    int64_t says = field_number(block->scene, cell->at);
    /* A cascade from the back writes a prevlen before the entry that it describes has grown. */
    bool ahead = end_before(block, entry) < cell->at.offset &&
                 says == before.size + PREVLEN_WIDE - PREVLEN_NARROW;
    if (before.whole && says != before.size && !ahead) {
        cell->state = CELL_STALE;
        snprintf(cell->value, sizeof cell->value, "≠%" PRIu32, before.size);
    }
}

static CellState state_in_entry(const PackedBlock *block, const Cell *cell, size_t entry) {
    const Step *step = block->scene->step;
    if (touched(block, EVENT_LOOK, cell)) {
        if (step_is_of(step, "packed.drop"))
            return CELL_DOOMED;
        if (step_is(step, "packed.missing") ||
            (step_is(step, "ziplist.measure") && cell->at.field != FIELD_ZL_PREVLEN))
            return CELL_PLAIN;
        return CELL_LIT;
    }
    if (!touched(block, EVENT_WRITE, cell))
        return CELL_PLAIN;
    return entry == block->action ? CELL_LIT : CELL_CHANGED;
}

static void title_entry(const PackedBlock *block, Group *group, Span anchor, bool whole) {
    const Scene *scene = block->scene;
    uint32_t was = size_at_command_start(block, anchor);
    Args args =
        ARGS(ARG_INT("entry", group->entry), ARG_INT("size", group->size), ARG_INT("was", was));
    label_say(scene, group->title, sizeof group->title, "bytes.entry", args);
    snprintf(group->brief, sizeof group->brief, "[%" PRId64 "]", group->entry);
    if (whole)
        label_say(scene, group->detail, sizeof group->detail,
                  was == SIZE_OF_NEW                          ? "bytes.size.new"
                  : was == SIZE_UNKNOWN || was == group->size ? "bytes.size"
                                                              : "bytes.size.changed",
                  args);
}

static Group packed_entry(const PackedBlock *block, size_t entry) {
    Span anchor = block->spans.items[spans_anchor_of(block->spans, entry)];
    EntrySpans fields = spans_of(block, entry);
    Group group = {.id = id_in(block, "entry", anchor.id),
                   .has_offset = true,
                   .reads_backwards = block->kind == BLOCK_LISTPACK,
                   .entry = (int64_t)entry};
    const char *purpose = entry_purpose(block, entry);
    bool immediate = encoding_at(block->scene->now, block->ref, anchor).data_size == 0;
    for (size_t i = fields.first; i < fields.first + fields.count; i++) {
        Cell cell = cell_for(block, group.id, block->spans.items[i]);
        cell.state = state_in_entry(block, &cell, entry);
        if (cell.at.field == FIELD_ZL_PREVLEN && cell.state != CELL_DOOMED)
            check_prevlen(block, entry, &cell);
        if (purpose != NULL && cell.role == (immediate ? ROLE_ENCODING : ROLE_DATA))
            cell.name = purpose;
        group_add(block->scene, &group, cell);
    }
    title_entry(block, &group, anchor, fields.whole);
    return group;
}

/* ---- The elements of an intset ---- */

static Group intset_element(const PackedBlock *block, size_t entry) {
    const Scene *scene = block->scene;
    Span span = block->spans.items[spans_anchor_of(block->spans, entry)];
    int64_t value =
        field_number(scene, (FieldAt){block->ref, span.offset, span.length, span.field});
    int64_t index = (span.offset - INTSET_HEADER_SIZE) / span.length;
    /* An upgrade leaves the narrow copy of an element behind, until something overwrites it. */
    bool left_behind = span.length == block_arg(block, "from", 0) &&
                       span.offset >= block_arg(block, "source", INT64_MAX);
    Group group = {.id = id_in(block, left_behind ? "old element" : "element", (uint64_t)value),
                   .has_offset = true,
                   .entry = (int64_t)entry};
    Cell cell = cell_for(block, group.id, span);
    cell.name = left_behind ? messages_get(scene->messages, "bytes.old_copy") : "";
    if (left_behind || index < block_arg(block, "low", 0) ||
        index > block_arg(block, "high", INT64_MAX))
        cell.state = CELL_DIM;
    else if (touched(block, EVENT_WRITE, &cell) || touched(block, EVENT_LOOK, &cell))
        cell.state = entry == block->action ? CELL_LIT : CELL_PLAIN;
    if (cell.state == CELL_LIT && step_is(scene->step, "intset.widen"))
        group.arc = 80;
    snprintf(group.detail, sizeof group.detail, "· int%d", 8 * (int)span.length);
    if (!left_behind)
        snprintf(group.title, sizeof group.title, "[%" PRId64 "]", index);
    group_add(scene, &group, cell);
    return group;
}

Group entry_group(const PackedBlock *block, size_t entry) {
    return block->kind == BLOCK_INTSET ? intset_element(block, entry) : packed_entry(block, entry);
}
