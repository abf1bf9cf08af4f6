#include "structures/ziplist/cascade.h"

#include "structures/ziplist/block.h"

/* Whether an entry stands at `at` whose prevlen is too narrow to say `size`. */
static bool must_widen(const Heap *heap, Ref list, size_t at, size_t size) {
    return at != ziplist_end(heap, list) &&
           ziplist_entry(heap, list, at).link_size < prevlen_size_for(size);
}

/* The key of a message on what follows from the new size of the entry at `at`. */
static const char *outlook_after(const Heap *heap, Ref list, size_t at) {
    size_t size = ziplist_entry(heap, list, at).size;
    if (at + size == ziplist_end(heap, list))
        return "ziplist.outlook.last";
    return must_widen(heap, list, at + size, size) ? "ziplist.outlook.spreads"
                                                   : "ziplist.outlook.stops";
}

/* Writes a wide prevlen into the room that was made for it. Returns the size of its entry. */
static size_t widen(Heap *heap, Ref list, Place place, size_t size, bool from_the_back) {
    ziplist_write_prevlen(heap, list, place, PREVLEN_WIDE, size);
    size_t grown = ziplist_entry(heap, list, place.at).size;
    HEAP_COUNTED_STEP(heap, COUNTER_PREVLENS_WIDENED, "ziplist.widen", list,
                      ARG_INT("entry", place.index), ARG_INT("size", size), ARG_INT("grown", grown),
                      ARG_TERM("outlook", from_the_back ? "ziplist.outlook.backwards"
                                                        : outlook_after(heap, list, place.at)));
    return grown;
}

/* Gives a new value to a prevlen that is wide enough for it. Returns false if it had none to. */
static bool rewrite(Heap *heap, Ref list, Place place, size_t size) {
    if (place.at == ziplist_end(heap, list))
        return false;
    PackedEntry entry = ziplist_entry(heap, list, place.at);
    if (entry.link != size)
        ziplist_write_prevlen(heap, list, place, entry.link_size, size);
    return entry.link != size;
}

/* Ends a cascade at a prevlen that keeps its width. */
static void settle(Heap *heap, Ref list, Place place, size_t size) {
    if (!rewrite(heap, list, place, size))
        return;
    size_t width = ziplist_entry(heap, list, place.at).link_size;
    HEAP_STEP(heap, width > prevlen_size_for(size) ? "ziplist.stay_wide" : "ziplist.relink", list,
              ARG_INT("entry", place.index), ARG_INT("size", size), ARG_INT("width", width));
}

/* Before 6.2: a realloc, and a move of all that follows, for each entry. That is quadratic. */
static void widen_one_by_one(Heap *heap, Ref list, Place place, size_t size) {
    while (must_widen(heap, list, place.at, size)) {
        size_t end = ziplist_end(heap, list);
        size_t tail = ziplist_tail(heap, list);
        size_t body = place.at + PREVLEN_NARROW;
        ziplist_resize(heap, list, end + 1 + PREVLEN_GROWTH);
        if (tail != place.at)
            ziplist_write_tail(heap, list, tail + PREVLEN_GROWTH);
        heap_move(heap, list, body, body + PREVLEN_GROWTH, end - body);
        size = widen(heap, list, place, size, false);
        place = place_after(place, size);
    }
    settle(heap, list, place, size);
}

/* The entries that a cascade will reach. */
typedef struct {
    size_t count;
    Place last;       /* the last of them */
    Place beyond;     /* what follows it */
    size_t last_size; /* once it has grown */
} Reach;

static Reach measure(const Heap *heap, Ref list, Place place, size_t size) {
    Reach reach = {.beyond = place, .last_size = size};
    while (must_widen(heap, list, reach.beyond.at, reach.last_size)) {
        size_t old_size = ziplist_entry(heap, list, reach.beyond.at).size;
        reach.count++;
        reach.last = reach.beyond;
        reach.beyond = place_after(reach.last, old_size);
        reach.last_size = old_size + PREVLEN_GROWTH;
    }
    return reach;
}

/* Makes room for the whole cascade, between the entries that it reaches and the rest. */
static void reserve(Heap *heap, Ref list, Reach reach) {
    size_t extra = reach.count * PREVLEN_GROWTH;
    size_t end = ziplist_end(heap, list);
    size_t rest = end - reach.beyond.at;
    rewrite(heap, list, reach.beyond, reach.last_size);
    ziplist_write_tail(heap, list,
                       ziplist_tail(heap, list) + extra - (rest == 0 ? PREVLEN_GROWTH : 0));
    ziplist_resize(heap, list, end + 1 + extra);
    if (rest > 0)
        heap_move(heap, list, reach.beyond.at, reach.beyond.at + extra, rest);
    HEAP_STEP(heap, "ziplist.reserve", list, ARG_INT("entry", reach.last.index),
              ARG_INT("extra", extra));
}

/* Since 6.2: measure, realloc once, then move each entry once, starting from the back. */
static void widen_in_one_pass(Heap *heap, Ref list, Place first, size_t size) {
    Reach reach = measure(heap, list, first, size);
    heap_look(heap, list, first.at, reach.beyond.at - first.at);
    HEAP_STEP(heap, "ziplist.measure", list, ARG_INT("entry", first.index),
              ARG_INT("count", reach.count), ARG_INT("extra", reach.count * PREVLEN_GROWTH));
    reserve(heap, list, reach);

    Place place = reach.last;
    for (size_t left = reach.count; left > 0; left--) {
        PackedEntry entry = ziplist_entry(heap, list, place.at);
        size_t body = place.at + PREVLEN_NARROW;
        heap_move(heap, list, body, body + left * PREVLEN_GROWTH, entry.size - PREVLEN_NARROW);
        Place moved = {place.at + (left - 1) * PREVLEN_GROWTH, place.index};
        widen(heap, list, moved, left == 1 ? size : entry.link + PREVLEN_GROWTH, true);
        place = (Place){place.at - entry.link, place.index - 1};
    }
}

void cascade_from(Heap *heap, Ref list, Place place, size_t size) {
    if (heap->host.traits->cascade_in_one_pass && must_widen(heap, list, place.at, size))
        widen_in_one_pass(heap, list, place, size);
    else
        widen_one_by_one(heap, list, place, size);
}

void cascade_relink(Heap *heap, Ref list, Relink relink) {
    Place place = relink.place;
    if (relink.width == relink.old.link_size) {
        settle(heap, list, place, relink.size);
        return;
    }
    size_t entry_size = relink.old.size - relink.old.link_size + relink.width;
    if (relink.width == PREVLEN_WIDE) {
        widen(heap, list, place, relink.size, false);
    } else {
        ziplist_write_prevlen(heap, list, place, PREVLEN_NARROW, relink.size);
        HEAP_STEP(heap, "ziplist.narrow", list, ARG_INT("entry", place.index),
                  ARG_INT("size", relink.size), ARG_INT("shrunk", entry_size));
    }
    cascade_from(heap, list, place_after(place, entry_size), entry_size);
}
