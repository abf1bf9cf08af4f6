#include "structures/listpack/listpack.h"

#include "structures/format/listpack.h"

static PackedView view_of(const Heap *heap, Ref list) {
    return (PackedView){PACKING_LISTPACK, {heap_at(heap, list), heap_size(heap, list)}};
}

static void write_total(Heap *heap, Ref list) {
    heap_write_int(heap, list, LISTPACK_BYTES_AT, label(FIELD_LP_BYTES), 4, heap_size(heap, list));
}

static void write_end(Heap *heap, Ref list, size_t at) {
    heap_write_int(heap, list, at, label(FIELD_LP_END), 1, PACKED_END_MARK);
}

Ref listpack_new(Heap *heap) {
    Ref list = heap_alloc(heap, BLOCK_LISTPACK, LISTPACK_HEADER_SIZE + 1);
    write_total(heap, list);
    write_count(heap, list, 0);
    write_end(heap, list, LISTPACK_HEADER_SIZE);
    return list;
}

/* Turns the `old_size` bytes at `at` into room for `new_size`. Returns the key of a message that
 * says what this asked of the allocator. */
static const char *make_room(Heap *heap, Ref list, size_t at, size_t old_size, size_t new_size) {
    size_t rest = heap_size(heap, list) - at - old_size;
    size_t total = at + new_size + rest;
    const char *how = "listpack.room.realloc";
    if (new_size > old_size && total <= heap_allocated(heap, list)) {
        heap_grow_into_slack(heap, list, total);
        how = "listpack.room.slack";
    } else if (new_size > old_size) {
        heap_realloc(heap, list, total);
    }
    heap_move(heap, list, at + old_size, at + new_size, rest);
    if (new_size < old_size)
        heap_realloc(heap, list, total);
    write_total(heap, list);
    return how;
}

static size_t entry_size(const PackedBody *body) {
    return packed_body_size(body) + backlen_size_for(packed_body_size(body));
}

static void write_entry(Heap *heap, Ref list, Place place, const PackedBody *body) {
    uint8_t backlen[BACKLEN_LIMIT];
    size_t width = backlen_encode(packed_body_size(body), backlen);
    write_body(heap, list, place, body);
    heap_write(heap, list, place.at + packed_body_size(body),
               label_at(FIELD_LP_BACKLEN, place.index), backlen, width);
}

void listpack_insert(Heap *heap, Ref list, size_t at, Bytes text) {
    Place place = place_at(heap, view_of(heap, list), at);
    PackedValue value = packed_value_of(text);
    PackedBody body = listpack_encode(value);
    size_t size = entry_size(&body);
    size_t rest = heap_size(heap, list) - at;
    bool appends = rest == 1;

    const char *room = make_room(heap, list, at, 0, size);
    if (!appends)
        HEAP_STEP(heap, "listpack.open", list, ARG_INT("entry", place.index), ARG_INT("size", size),
                  ARG_INT("moved", rest), ARG_TERM("room", room));
    write_entry(heap, list, place, &body);
    count_one_more(heap, list);
    HEAP_STEP(heap, appends ? "listpack.append" : "listpack.write", list,
              ARG_INT("entry", place.index), ARG_DATA("value", text), ARG_INT("size", size),
              ARG_INT("encoding", body.encoding_size), ARG_INT("data", body.data_size),
              ARG_INT("link", size - packed_body_size(&body)), ARG_TERM("room", room),
              ARG_TERM("form", form_of(value, &body)));
}

void listpack_replace(Heap *heap, Ref list, size_t at, Bytes text) {
    Place place = place_at(heap, view_of(heap, list), at);
    PackedBody body = listpack_encode(packed_value_of(text));
    size_t old_size = view_entry(view_of(heap, list), at).size;
    size_t size = entry_size(&body);
    if (size != old_size)
        make_room(heap, list, at, old_size, size);
    write_entry(heap, list, place, &body);
    HEAP_STEP(heap, size == old_size ? "packed.overwrite" : "listpack.replace", list,
              ARG_INT("entry", place.index), ARG_DATA("value", text), ARG_INT("size", size),
              ARG_INT("old", old_size));
}

void listpack_delete(Heap *heap, Ref list, Run run) {
    size_t count = view_count(view_of(heap, list)) - run.count;
    make_room(heap, list, run.first.at, run.size, 0);
    write_count(heap, list, count);
    size_t total = heap_size(heap, list);
    HEAP_STEP(heap, "listpack.close", list, ARG_INT("entry", run.first.index),
              ARG_INT("moved", total - run.first.at), ARG_INT("total", total));
}

void listpack_cut(Heap *heap, Ref list, Run run) {
    write_count(heap, list, view_count(view_of(heap, list)) - run.count);
    write_end(heap, list, run.first.at);
    heap_realloc(heap, list, run.first.at + 1);
    write_total(heap, list);
    HEAP_STEP(heap, "packed.cut", list, ARG_INT("entry", run.first.index),
              ARG_INT("total", run.first.at + 1));
}

Ref listpack_merge(Heap *heap, Ref first, Ref second) {
    size_t first_count = view_count(view_of(heap, first));
    size_t second_count = view_count(view_of(heap, second));
    Place seam = {heap_size(heap, first) - 1, first_count};
    size_t second_size = heap_size(heap, second) - LISTPACK_HEADER_SIZE; /* with its end mark */
    size_t total = seam.at + second_size;

    Ref kept = heap_size(heap, first) >= heap_size(heap, second) ? first : second;
    heap_realloc(heap, kept, total);
    if (kept == first) {
        copy_entries(heap, kept, seam, second);
        write_end(heap, kept, total - 1);
    } else {
        heap_move(heap, kept, LISTPACK_HEADER_SIZE, seam.at, second_size);
        copy_entries(heap, kept, (Place){LISTPACK_HEADER_SIZE, 0}, first);
    }
    write_count(heap, kept, first_count + second_count);
    write_total(heap, kept);
    heap_free(heap, kept == first ? second : first);
    HEAP_STEP(heap, "packed.merge", kept, ARG_INT("entry", seam.index),
              ARG_INT("first", first_count), ARG_INT("second", second_count),
              ARG_INT("total", total));
    return kept;
}
