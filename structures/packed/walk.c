/* Finding an entry. Entries differ in size, so the only way to one is past all before it, or past
 * all after it. A walk shows its first few stops, and then where it ends. */
#include "structures/packed/packed.h"

enum { STOPS_SHOWN = 3 };

void packed_look(Heap *heap, Ref list, size_t at, size_t count) {
    if (heap->narrating)
        heap_look(heap, list, at, view_skip(packed_view(heap, list), at, &count) - at);
}

/* A walk to an index: from which end, and how many entries it passes. */
typedef struct {
    bool backwards;
    uint64_t hops;
} Route;

/* A ziplist is walked from the end that the index counts from, a listpack from the nearer one. */
static Route route_to(PackedView view, int64_t index) {
    Route route = {index < 0, (uint64_t)(index < 0 ? -(index + 1) : index)};
    if (view.packing == PACKING_ZIPLIST)
        return route;
    uint64_t count = view_count(view);
    if (route.hops >= count)
        return route;
    uint64_t from_head = route.backwards ? count - 1 - route.hops : route.hops;
    return from_head > count / 2 ? (Route){true, count - 1 - from_head} : (Route){false, from_head};
}

static size_t follow(PackedView view, Route route) {
    size_t at = route.backwards ? view_last(view) : view_first(view);
    for (uint64_t hop = 0; hop < route.hops && at != PACKED_NONE; hop++)
        at = route.backwards ? view_previous(view, at) : view_next(view, at);
    return at;
}

size_t packed_index(const Heap *heap, Ref list, int64_t index) {
    PackedView view = packed_view(heap, list);
    return follow(view, route_to(view, index));
}

static const char *stop_name(Packing packing, Route route) {
    if (route.hops > STOPS_SHOWN)
        return route.backwards ? "packed.far_back" : "packed.far";
    if (!route.backwards)
        return route.hops == 0 ? "packed.head" : "packed.forward";
    if (packing == PACKING_LISTPACK)
        return route.hops == 0 ? "listpack.last" : "listpack.back";
    return route.hops == 0 ? "ziplist.last" : "ziplist.back";
}

static void tell_stop(Heap *heap, Ref list, Route route) {
    PackedView view = packed_view(heap, list);
    size_t at = follow(view, route);
    PackedEntry entry = view_entry(view, at);
    size_t start = route.backwards ? view_count(view) - 1 : 0;
    size_t index = route.backwards ? start - route.hops : route.hops;
    size_t hop = route.backwards || route.hops == 0 ? entry.size : at - view_previous(view, at);
    char digits[INT64_DIGITS];
    heap_look(heap, list, at, entry.size);
    HEAP_STEP(heap, stop_name(view.packing, route), list, ARG_INT("entry", index),
              ARG_INT("start", start), ARG_INT("stride", route.backwards ? -1 : 1),
              ARG_INT("left", route.backwards ? index + 1 : index - 1), ARG_INT("hops", route.hops),
              ARG_INT("size", hop), ARG_INT("link", entry.link), ARG_INT("offset", at),
              ARG_DATA("value", packed_value_text(entry.value, digits)));
}

size_t packed_seek(Heap *heap, Ref list, int64_t index) {
    PackedView view = packed_view(heap, list);
    Route route = route_to(view, index);
    size_t at = follow(view, route);
    if (at != PACKED_NONE && heap_wants_steps(heap)) {
        for (uint64_t hops = 0; hops < route.hops && hops < STOPS_SHOWN; hops++)
            tell_stop(heap, list, (Route){route.backwards, hops});
        tell_stop(heap, list, route);
    }
    return at;
}

typedef struct {
    Bytes wanted;
    size_t start_at, start; /* the offset and the number of the first entry compared */
    size_t stride;
} Search;

/* Tells of the comparison that makes `compared` in all. */
static void tell_comparison(Heap *heap, Ref list, Search search, size_t compared,
                            const char *name) {
    PackedView view = packed_view(heap, list);
    size_t passed = (compared - 1) * search.stride;
    size_t at = view_skip(view, search.start_at, &passed);
    char digits[INT64_DIGITS];
    packed_look(heap, list, at, 1);
    HEAP_STEP(
        heap, name, list, ARG_INT("entry", search.start + passed), ARG_INT("start", search.start),
        ARG_INT("stride", search.stride), ARG_INT("compared", compared),
        ARG_DATA("wanted", search.wanted), ARG_DATA("value", packed_text(heap, list, at, digits)),
        ARG_TERM("onward", search.stride == 1 ? "packed.onward.each" : "packed.onward.pairs"));
}

size_t packed_find(Heap *heap, Ref list, size_t at, Bytes text, size_t skip) {
    if (at == PACKED_NONE)
        return PACKED_NONE;
    PackedView view = packed_view(heap, list);
    size_t found = view_find(view, at, text, skip);
    if (heap_wants_steps(heap)) {
        Search search = {text, at, view_index_of(view, at), skip + 1};
        size_t last = found == PACKED_NONE ? view_count(view) - 1 : view_index_of(view, found);
        size_t compared = (last - search.start) / search.stride + 1;
        for (size_t i = 1; i < compared && i <= STOPS_SHOWN; i++)
            tell_comparison(heap, list, search, i, "packed.differ");
        tell_comparison(heap, list, search, compared,
                        found == PACKED_NONE ? "packed.missing" : "packed.found");
    }
    return found;
}
