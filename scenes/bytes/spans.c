#include "scenes/bytes/spans.h"

#include "structures/format/listpack.h"
#include "structures/format/ziplist.h"

/* How many spans, from the first, have a `key` below `limit`. */
static size_t count_below(Spans spans, size_t (*key)(Span), size_t limit) {
    size_t low = 0;
    size_t high = spans.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (key(spans.items[middle]) < limit)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static size_t offset_of(Span span) {
    return span.offset;
}

static size_t anchors_up_to(Span span) {
    return (size_t)span.entry + span_is_anchor(span);
}

size_t spans_before_offset(Spans spans, size_t offset) {
    return count_below(spans, offset_of, offset);
}

size_t spans_entry_count(Spans spans) {
    return spans.count > 0 ? anchors_up_to(spans.items[spans.count - 1]) : 0;
}

size_t spans_anchor_of(Spans spans, size_t entry) {
    return count_below(spans, anchors_up_to, entry + 1);
}

static bool follows_anchor(Span span) {
    return span.field == FIELD_ZL_DATA || span.field == FIELD_LP_DATA ||
           span.field == FIELD_LP_BACKLEN;
}

size_t spans_entry_at(Spans spans, size_t offset) {
    size_t before = spans_before_offset(spans, offset + 1);
    if (before == 0)
        return 0;
    Span span = spans.items[before - 1];
    if (offset >= span_end(span))
        return anchors_up_to(span);
    return span.entry - (follows_anchor(span) && span.entry > 0);
}

EntrySpans spans_of_entry(Spans spans, size_t anchor) {
    const Span *items = spans.items;
    bool has_prevlen = anchor > 0 && items[anchor - 1].field == FIELD_ZL_PREVLEN &&
                       span_end(items[anchor - 1]) == items[anchor].offset;
    size_t first = anchor - has_prevlen;
    size_t last = anchor;
    while (last + 1 < spans.count && last < anchor + 2 && follows_anchor(items[last + 1]) &&
           items[last + 1].offset == span_end(items[last]))
        last++;
    return (EntrySpans){first, last + 1 - first, items[first].offset,
                        span_end(items[last]) - items[first].offset,
                        has_prevlen || items[anchor].field != FIELD_ZL_ENCODING};
}

PackedEncoding encoding_at(Moment moment, Ref block, Span span) {
    uint8_t field[5];
    moment_read(moment, block, span.offset, field, sizeof field);
    return span.field == FIELD_ZL_ENCODING ? ziplist_decode_encoding(field)
                                           : listpack_decode_encoding(field);
}
