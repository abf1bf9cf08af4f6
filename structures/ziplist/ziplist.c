#include "structures/ziplist/ziplist.h"

#include "structures/ziplist/block.h"
#include "structures/ziplist/cascade.h"

Ref ziplist_new(Heap *heap) {
    Ref list = heap_alloc(heap, BLOCK_ZIPLIST, ZIPLIST_HEADER_SIZE + 1);
    ziplist_write_ends(heap, list);
    ziplist_write_tail(heap, list, ZIPLIST_HEADER_SIZE);
    write_count(heap, list, 0);
    return list;
}

typedef struct {
    Place place;
    size_t prevlen;
    PackedValue value;
    PackedBody body;
    size_t size;
} NewEntry;

static void write_entry(Heap *heap, Ref list, const NewEntry *entry, const char *step) {
    size_t width = prevlen_size_for(entry->prevlen);
    ziplist_write_prevlen(heap, list, entry->place, width, entry->prevlen);
    write_body(heap, list, (Place){entry->place.at + width, entry->place.index}, &entry->body);
    count_one_more(heap, list);
    HEAP_STEP(heap, step, list, ARG_INT("entry", entry->place.index),
              ARG_DATA("value", entry->value.string), ARG_INT("size", entry->size),
              ARG_INT("link", width), ARG_INT("encoding", entry->body.encoding_size),
              ARG_INT("data", entry->body.data_size),
              ARG_TERM("form", form_of(entry->value, &entry->body)));
}

/* Moves the entry at `from` and all after it, so that it starts at `relink.place` with room for its
 * new prevlen. For a wider prevlen the move starts four bytes early, and for a narrower one four
 * bytes late. `end` is where zlend was. Returns the bytes moved. */
static size_t move_rest(Heap *heap, Ref list, size_t from, const Relink *relink, size_t end) {
    size_t old_body = from + relink->old.link_size;
    size_t start = old_body - relink->width;
    size_t tail = ziplist_tail(heap, list);
    heap_move_with_lead(heap, list, start, relink->place.at, end - start,
                        start < from ? from - start : 0);
    ziplist_write_tail(heap, list,
                       tail == from ? relink->place.at : tail + relink->place.at - start);
    return end - start;
}

static void insert_before(Heap *heap, Ref list, const NewEntry *entry) {
    size_t at = entry->place.at;
    size_t end = ziplist_end(heap, list);
    Relink next = {place_after(entry->place, entry->size), entry->size,
                   prevlen_size_for(entry->size), ziplist_entry(heap, list, at)};
    /* Narrowing after a tiny entry would shrink the block, cutting its end off before the move. */
    if (next.old.link_size == PREVLEN_WIDE && entry->size < PREVLEN_GROWTH)
        next.width = PREVLEN_WIDE;

    size_t extra = entry->size + next.width - next.old.link_size;
    ziplist_resize(heap, list, end + 1 + extra);
    size_t moved = move_rest(heap, list, at, &next, end);
    HEAP_STEP(heap, "ziplist.open", list, ARG_INT("entry", entry->place.index),
              ARG_INT("size", entry->size), ARG_INT("extra", extra), ARG_INT("moved", moved),
              ARG_TERM("room", next.width > next.old.link_size   ? "ziplist.room.wider"
                               : next.width < next.old.link_size ? "ziplist.room.narrower"
                                                                 : "ziplist.room.same"));
    write_entry(heap, list, entry, "ziplist.write");
    cascade_relink(heap, list, next);
}

void ziplist_insert(Heap *heap, Ref list, size_t at, Bytes text) {
    PackedView view = ziplist_view(heap, list);
    size_t before = view_previous(view, at);
    NewEntry entry = {.place = place_at(heap, view, at),
                      .prevlen = before == PACKED_NONE ? 0 : at - before,
                      .value = packed_value_of(text)};
    entry.body = ziplist_encode(entry.value);
    entry.size = prevlen_size_for(entry.prevlen) + packed_body_size(&entry.body);
    if (at != view_end(view)) {
        insert_before(heap, list, &entry);
        return;
    }
    ziplist_resize(heap, list, at + entry.size + 1);
    ziplist_write_tail(heap, list, at);
    write_entry(heap, list, &entry, "ziplist.append");
}

bool ziplist_overwrite(Heap *heap, Ref list, size_t at, Bytes text) {
    PackedEntry old = ziplist_entry(heap, list, at);
    PackedBody body = ziplist_encode(packed_value_of(text));
    if (old.link_size + packed_body_size(&body) != old.size)
        return false;
    size_t index = place_at(heap, ziplist_view(heap, list), at).index;
    write_body(heap, list, (Place){at + old.link_size, index}, &body);
    HEAP_STEP(heap, "packed.overwrite", list, ARG_INT("entry", index), ARG_DATA("value", text),
              ARG_INT("size", old.size));
    return true;
}

void ziplist_delete(Heap *heap, Ref list, Run run) {
    size_t at = run.first.at;
    size_t end = ziplist_end(heap, list);
    size_t count = view_count(ziplist_view(heap, list)) - run.count;
    size_t prevlen = ziplist_entry(heap, list, at).link;
    if (at + run.size == end) {
        ziplist_write_tail(heap, list, at - prevlen);
        ziplist_resize(heap, list, at + 1);
        write_count(heap, list, count);
        HEAP_STEP(heap, "packed.cut", list, ARG_INT("entry", run.first.index),
                  ARG_INT("total", at + 1));
        return;
    }
    Relink next = {run.first, prevlen, prevlen_size_for(prevlen),
                   ziplist_entry(heap, list, at + run.size)};
    size_t moved = move_rest(heap, list, at + run.size, &next, end);
    ziplist_resize(heap, list, at + moved + 1);
    write_count(heap, list, count);
    HEAP_STEP(heap, "ziplist.close", list, ARG_INT("entry", run.first.index),
              ARG_INT("moved", moved), ARG_INT("total", at + moved + 1));
    cascade_relink(heap, list, next);
}

Ref ziplist_merge(Heap *heap, Ref first, Ref second) {
    size_t first_count = view_count(ziplist_view(heap, first));
    size_t second_count = view_count(ziplist_view(heap, second));
    Place seam = {ziplist_end(heap, first), first_count};
    size_t first_tail = ziplist_tail(heap, first);
    size_t second_size = heap_size(heap, second) - ZIPLIST_HEADER_SIZE; /* with its zlend */
    size_t tail =
        second_count == 0 ? first_tail : seam.at + ziplist_tail(heap, second) - ZIPLIST_HEADER_SIZE;

    Ref kept = first_count >= second_count ? first : second;
    heap_realloc(heap, kept, seam.at + second_size);
    if (kept == first) {
        copy_entries(heap, kept, seam, second);
    } else {
        heap_move(heap, kept, ZIPLIST_HEADER_SIZE, seam.at, second_size);
        copy_entries(heap, kept, (Place){ZIPLIST_HEADER_SIZE, 0}, first);
    }
    ziplist_write_ends(heap, kept);
    ziplist_write_tail(heap, kept, tail);
    write_count(heap, kept, first_count + second_count);
    heap_free(heap, kept == first ? second : first);
    HEAP_STEP(heap, "packed.merge", kept, ARG_INT("entry", seam.index),
              ARG_INT("first", first_count), ARG_INT("second", second_count),
              ARG_INT("total", heap_size(heap, kept)));
    cascade_from(heap, kept, seam, seam.at - first_tail);
    return kept;
}
