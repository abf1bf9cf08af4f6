#include "scenes/model/labels.h"

#include "structures/format/spans.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t first, end;
} Range;

bool labels_are_kept(BlockKind kind) {
    return kind == BLOCK_ZIPLIST || kind == BLOCK_LISTPACK || kind == BLOCK_INTSET;
}

void labels_release(Labels *labels) {
    if (labels != NULL && --labels->users == 0)
        free(labels);
}

size_t labels_bytes(const Labels *labels) {
    return labels != NULL ? sizeof *labels + labels->capacity * sizeof(Span) : 0;
}

Spans labels_spans(Labels *labels) {
    if (labels == NULL)
        return (Spans){NULL, 0};
    for (uint32_t i = 0, entry = 0; !labels->numbered && i < labels->count; i++) {
        const Field field = labels->items[i].field;
        labels->items[i].entry = entry;
        entry += field == FIELD_ZL_ENCODING || field == FIELD_LP_ENCODING ||
                 field == FIELD_INTSET_ELEMENT;
    }
    labels->numbered = true;
    return (Spans){labels->items, labels->count};
}

/* Labels that no one else uses, with room for one more. */
static Labels *own(Labels *labels) {
    const uint32_t count = labels != NULL ? labels->count : 0;
    if (labels != NULL && labels->users == 1 && count < labels->capacity) {
        labels->numbered = false;
        return labels;
    }
    const uint32_t capacity = count + (labels != NULL && labels->users == 1 ? count / 2 : 0) + 4;
    Labels *copy = checked_malloc(sizeof *copy + capacity * sizeof(Span));
    *copy = (Labels){.users = 1, .count = count, .capacity = capacity};
    if (count > 0)
        memcpy(copy->items, labels->items, count * sizeof(Span));
    labels_release(labels);
    return copy;
}

typedef struct {
    Labels *labels;
    uint32_t next_id;
} Decoding;

static void add_decoded(void *user, Field field, uint32_t offset, uint32_t length) {
    Decoding *decoding = user;
    Labels *labels = decoding->labels = own(decoding->labels);
    labels->items[labels->count++] = (Span){offset, length, field, decoding->next_id++, 0};
}

Labels *labels_decode(BlockKind kind, Bytes block, uint32_t *next_id) {
    Decoding decoding = {own(NULL), *next_id};
    if (kind == BLOCK_ZIPLIST)
        ziplist_spans(block, add_decoded, &decoding);
    else if (kind == BLOCK_LISTPACK)
        listpack_spans(block, add_decoded, &decoding);
    else
        intset_spans(block, add_decoded, &decoding);
    *next_id = decoding.next_id;
    return decoding.labels;
}

/* How many spans start before `offset`. */
static uint32_t count_before(const Labels *labels, uint64_t offset) {
    uint32_t low = 0, high = labels != NULL ? labels->count : 0;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (labels->items[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static uint64_t end_of(Span span) {
    return (uint64_t)span.offset + span.length;
}

static Range overlapping(const Labels *labels, uint32_t offset, uint32_t length) {
    Range range = {count_before(labels, offset), count_before(labels, (uint64_t)offset + length)};
    if (range.first > 0 && end_of(labels->items[range.first - 1]) > offset)
        range.first--;
    return range;
}

/* Puts `count` spans in the place of those in `range`. There must be room. */
static void splice(Labels *labels, Range range, const Span *spans, uint32_t count) {
    memmove(labels->items + range.first + count, labels->items + range.end,
            (labels->count - range.end) * sizeof(Span));
    if (count > 0)
        memcpy(labels->items + range.first, spans, count * sizeof(Span));
    labels->count = labels->count - (range.end - range.first) + count;
}

Labels *labels_write(Labels *labels, Span span, uint32_t *next_id) {
    const Range range = overlapping(labels, span.offset, span.length);
    const Span *old = range.first < range.end ? &labels->items[range.first] : NULL;
    const bool again = old != NULL && old->offset == span.offset && old->field == span.field;
    if (again && old->length == span.length)
        return labels;
    span.id = again ? old->id : (*next_id)++;
    labels = own(labels);
    splice(labels, range, &span, 1);
    return labels;
}

Labels *labels_move(Labels *labels, uint32_t from, uint32_t to, uint32_t length, uint32_t lead) {
    if (from == to)
        return labels;
    labels = own(labels);
    const uint64_t end = (uint64_t)from + length;
    Range carried = {count_before(labels, (uint64_t)from + lead), count_before(labels, end)};
    if (carried.first < carried.end && end_of(labels->items[carried.end - 1]) > end)
        carried.end--;

    const uint32_t count = carried.end - carried.first;
    Span *spans = checked_copy(labels->items + carried.first, count * sizeof(Span));
    for (uint32_t i = 0; i < count; i++)
        spans[i].offset = spans[i].offset - from + to;
    splice(labels, carried, NULL, 0);
    splice(labels, overlapping(labels, to, length), spans, count);
    free(spans);
    return labels;
}

Labels *labels_cut(Labels *labels, uint32_t size) {
    const Range lost = overlapping(labels, size, UINT32_MAX);
    if (lost.first == lost.end)
        return labels;
    labels = own(labels);
    labels->count = lost.first;
    return labels;
}
