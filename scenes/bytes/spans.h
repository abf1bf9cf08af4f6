/* Finding one's way in the labelled fields of a block, by binary search. */
#pragma once

#include "scenes/model/model.h"
#include "structures/format/packed.h"

/* Every entry has exactly one such field: its encoding, or in an intset the element. */
static inline bool span_is_anchor(Span span) {
    return span.field == FIELD_ZL_ENCODING || span.field == FIELD_LP_ENCODING ||
           span.field == FIELD_INTSET_ELEMENT;
}

static inline uint32_t span_end(Span span) {
    return span.offset + span.length;
}

/* How many spans start before `offset`. */
size_t spans_before_offset(Spans spans, size_t offset);
size_t spans_entry_count(Spans spans);
/* The index of an entry's anchor, or `spans.count` if there is no such entry. */
size_t spans_anchor_of(Spans spans, size_t entry);
/* The entry that has the byte at `offset`, or else the next one. */
size_t spans_entry_at(Spans spans, size_t offset);

/* The fields of one entry that are in place: `count` spans from `first`. */
typedef struct {
    size_t first, count;
    uint32_t offset, size;
    bool whole; /* false while its prevlen is still to be written */
} EntrySpans;

EntrySpans spans_of_entry(Spans spans, size_t anchor);
/* What a ziplist's or a listpack's encoding field says. */
PackedEncoding encoding_at(Moment moment, Ref block, Span span);
