#include "structures/packed/packed.h"

#include "structures/listpack/listpack.h"
#include "structures/ziplist/ziplist.h"

static bool is_listpack(const Heap *heap, Ref list) {
    return heap_kind(heap, list) == BLOCK_LISTPACK;
}

Ref packed_new(Heap *heap) {
    return packed_new_as(heap, heap->host.traits->packing);
}

Ref packed_new_as(Heap *heap, Packing packing) {
    Ref list = packing == PACKING_LISTPACK ? listpack_new(heap) : ziplist_new(heap);
    HEAP_STEP(heap, packing == PACKING_LISTPACK ? "listpack.new" : "ziplist.new", list,
              ARG_INT("total", heap_size(heap, list)));
    return list;
}

Ref packed_copy(Heap *heap, PackedView source) {
    BlockKind kind = source.packing == PACKING_LISTPACK ? BLOCK_LISTPACK : BLOCK_ZIPLIST;
    Ref list = heap_alloc(heap, kind, source.bytes.length);
    heap_write(heap, list, 0, label(FIELD_NONE), source.bytes.data, source.bytes.length);
    return list;
}

Ref packed_make_native(Heap *heap, Ref list) {
    if (packed_view(heap, list).packing == heap->host.traits->packing)
        return list;
    const Ref own = packed_new(heap);
    char digits[INT64_DIGITS];
    for (size_t at = packed_first(heap, list); at != PACKED_NONE; at = packed_next(heap, list, at))
        packed_push(heap, own, PACKED_TAIL, packed_text(heap, list, at, digits));
    heap_free(heap, list);
    return own;
}

PackedView packed_view(const Heap *heap, Ref list) {
    return (PackedView){is_listpack(heap, list) ? PACKING_LISTPACK : PACKING_ZIPLIST,
                        {heap_at(heap, list), heap_size(heap, list)}};
}

size_t packed_count(const Heap *heap, Ref list) {
    return view_count(packed_view(heap, list));
}

size_t packed_first(const Heap *heap, Ref list) {
    return view_first(packed_view(heap, list));
}

size_t packed_last(const Heap *heap, Ref list) {
    return view_last(packed_view(heap, list));
}

size_t packed_next(const Heap *heap, Ref list, size_t at) {
    return view_next(packed_view(heap, list), at);
}

size_t packed_previous(const Heap *heap, Ref list, size_t at) {
    return view_previous(packed_view(heap, list), at);
}

PackedValue packed_get(const Heap *heap, Ref list, size_t at) {
    return view_entry(packed_view(heap, list), at).value;
}

Bytes packed_text(const Heap *heap, Ref list, size_t at, char digits[INT64_DIGITS]) {
    return packed_value_text(packed_get(heap, list, at), digits);
}

size_t packed_insert(Heap *heap, Ref list, size_t at, Bytes text) {
    if (at == PACKED_NONE)
        at = view_end(packed_view(heap, list));
    (is_listpack(heap, list) ? listpack_insert : ziplist_insert)(heap, list, at, text);
    return at;
}

size_t packed_push(Heap *heap, Ref list, PackedEnd end, Bytes text) {
    size_t at = end == PACKED_HEAD ? packed_first(heap, list) : PACKED_NONE;
    return packed_insert(heap, list, at, text);
}

/* Finds up to `count` entries from `at`, and shows them one last time. */
static Run condemn(Heap *heap, Ref list, size_t at, size_t count, const char *reason) {
    PackedView view = packed_view(heap, list);
    Run run = {.first = place_at(heap, view, at), .count = count};
    run.size = view_skip(view, at, &run.count) - at;
    heap_look(heap, list, at, run.size);
    HEAP_STEP(heap, run.count == 1 ? "packed.drop" : "packed.drop_run", list,
              ARG_INT("entry", run.first.index), ARG_INT("last", run.first.index + run.count - 1),
              ARG_INT("size", run.size), ARG_TERM("reason", reason));
    return run;
}

void packed_replace(Heap *heap, Ref list, size_t at, Bytes text) {
    if (is_listpack(heap, list)) {
        listpack_replace(heap, list, at, text);
        return;
    }
    bool tries = heap->host.traits->replaces_in_place;
    if (tries && ziplist_overwrite(heap, list, at, text))
        return;
    const char *reason = tries ? "packed.reason.other_size" : "packed.reason.no_overwrite";
    ziplist_delete(heap, list, condemn(heap, list, at, 1, reason));
    ziplist_insert(heap, list, at, text);
}

size_t packed_delete(Heap *heap, Ref list, size_t at, size_t count) {
    if (count == 0)
        return at;
    Run run = condemn(heap, list, at, count, "packed.reason.delete");
    (is_listpack(heap, list) ? listpack_delete : ziplist_delete)(heap, list, run);
    return at == view_end(packed_view(heap, list)) ? PACKED_NONE : at;
}

void packed_delete_range(Heap *heap, Ref list, int64_t index, size_t count) {
    size_t at = packed_index(heap, list, index);
    if (at == PACKED_NONE || count == 0)
        return;
    Run run = condemn(heap, list, at, count, "packed.reason.delete");
    if (!is_listpack(heap, list))
        ziplist_delete(heap, list, run);
    else if (at + run.size == view_end(packed_view(heap, list)))
        listpack_cut(heap, list, run);
    else
        listpack_delete(heap, list, run);
}

Ref packed_merge(Heap *heap, Ref first, Ref second) {
    return (is_listpack(heap, first) ? listpack_merge : ziplist_merge)(heap, first, second);
}
