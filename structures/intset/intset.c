#include "structures/intset/intset.h"

static uint32_t width_of(const Heap *heap, Ref intset) {
    return intset_decode_width(heap_at(heap, intset));
}

uint32_t intset_length(const Heap *heap, Ref intset) {
    return intset_decode_length(heap_at(heap, intset));
}

int64_t intset_get(const Heap *heap, Ref intset, uint32_t index) {
    return intset_decode_element(heap_at(heap, intset), index);
}

static void write_width(Heap *heap, Ref intset, uint32_t width) {
    heap_write_int(heap, intset, INTSET_ENCODING_AT, label(FIELD_INTSET_ENCODING),
                   INTSET_HEADER_FIELD, width);
}

static void write_length(Heap *heap, Ref intset, uint32_t length) {
    heap_write_int(heap, intset, INTSET_LENGTH_AT, label(FIELD_INTSET_LENGTH), INTSET_HEADER_FIELD,
                   length);
}

static void write_element(Heap *heap, Ref intset, uint32_t index, int64_t value) {
    uint32_t width = width_of(heap, intset);
    heap_write_int(heap, intset, intset_offset(width, index), label_at(FIELD_INTSET_ELEMENT, index),
                   width, (uint64_t)value);
}

Ref intset_new(Heap *heap) {
    Ref intset = heap_alloc(heap, BLOCK_INTSET, INTSET_HEADER_SIZE);
    write_width(heap, intset, sizeof(int16_t));
    write_length(heap, intset, 0);
    return intset;
}

Ref intset_from_bytes(Heap *heap, Bytes bytes) {
    Ref intset = heap_alloc(heap, BLOCK_INTSET, bytes.length);
    heap_write(heap, intset, 0, label(FIELD_NONE), bytes.data, bytes.length);
    return intset;
}

/* ---- Searching ---- */

/* Reads an element where the audience can see it. */
static int64_t look_at(Heap *heap, Ref intset, uint32_t index) {
    uint32_t width = width_of(heap, intset);
    if (heap_wants_steps(heap))
        heap_look(heap, intset, intset_offset(width, index), width);
    return intset_get(heap, intset, index);
}

/* Ids mostly arrive in order, so the two ends are tried first. If `value` lies outside them, sets
 * `*index` to where it belongs. */
static bool lies_outside(Heap *heap, Ref intset, int64_t value, uint32_t *index) {
    uint32_t length = intset_length(heap, intset);
    *index = 0;
    if (length == 0)
        return true;
    bool above = value > intset_get(heap, intset, length - 1);
    if (!above && value >= intset_get(heap, intset, 0))
        return false;
    int64_t end = look_at(heap, intset, above ? length - 1 : 0);
    *index = above ? length : 0;
    HEAP_STEP(heap, above ? "intset.above_last" : "intset.below_first", intset,
              ARG_INT("value", value), ARG_INT("element", end), ARG_INT("index", *index));
    return true;
}

/* Sets `*index` to where `value` is, or to where it belongs. */
static bool search(Heap *heap, Ref intset, int64_t value, uint32_t *index) {
    if (lies_outside(heap, intset, value, index))
        return false;
    int64_t low = 0;
    int64_t high = (int64_t)intset_length(heap, intset) - 1;
    while (low <= high) {
        uint32_t middle = (uint32_t)((low + high) / 2);
        int64_t element = look_at(heap, intset, middle);
        const char *step = value == element  ? "intset.found"
                           : value < element ? "intset.probe_left"
                                             : "intset.probe_right";
        HEAP_STEP(heap, step, intset, ARG_INT("value", value), ARG_INT("element", element),
                  ARG_INT("low", low), ARG_INT("high", high), ARG_INT("mid", middle),
                  ARG_INT("index", middle),
                  ARG_INT("left", value < element ? middle - low : high - middle));
        if (value == element) {
            *index = middle;
            return true;
        }
        if (value < element)
            high = (int64_t)middle - 1;
        else
            low = (int64_t)middle + 1;
    }
    *index = (uint32_t)low;
    HEAP_STEP(heap, "intset.absent", intset, ARG_INT("value", value), ARG_INT("index", low));
    return false;
}

/* As search, but a value too wide for the elements is known to be absent at once. */
static bool locate(Heap *heap, Ref intset, int64_t value, uint32_t *index) {
    uint32_t width = width_of(heap, intset);
    if (intset_width_for(value) <= width)
        return search(heap, intset, value, index);
    if (heap_wants_steps(heap))
        heap_look(heap, intset, INTSET_ENCODING_AT, INTSET_HEADER_FIELD);
    HEAP_STEP(heap, "intset.too_wide", intset, ARG_INT("value", value), ARG_INT("width", width),
              ARG_INT("needs", intset_width_for(value)));
    return false;
}

bool intset_contains(Heap *heap, Ref intset, int64_t value) {
    uint32_t index = 0;
    return locate(heap, intset, value, &index);
}

/* ---- Changing ---- */

/* Widens every element to suit `value`, leaving one free slot for it. Returns that slot's index:
 * a value too wide for the others is smaller or greater than all of them. */
static uint32_t upgrade(Heap *heap, Ref intset, int64_t value) {
    uint32_t length = intset_length(heap, intset);
    uint32_t narrow = width_of(heap, intset);
    uint32_t wide = intset_width_for(value);
    uint32_t shift = value < 0 ? 1 : 0;

    write_width(heap, intset, wide);
    heap_realloc(heap, intset, intset_offset(wide, length + 1));
    HEAP_STEP(heap, "intset.upgrade", intset, ARG_INT("value", value), ARG_INT("from", narrow),
              ARG_INT("to", wide), ARG_INT("before", intset_offset(narrow, length)),
              ARG_INT("size", heap_size(heap, intset)));

    /* From the back, so that no element is overwritten before it has been read. */
    for (uint32_t i = length; i-- > 0;) {
        size_t source = intset_offset(narrow, i);
        int64_t element = load_le_signed((const uint8_t *)heap_at(heap, intset) + source, narrow);
        if (heap->narrating)
            heap_look(heap, intset, source, narrow);
        write_element(heap, intset, i + shift, element);
        HEAP_COUNTED_STEP(heap, COUNTER_ELEMENTS_WIDENED, "intset.widen", intset,
                          ARG_INT("element", element), ARG_INT("index", i + shift),
                          ARG_INT("from", narrow), ARG_INT("to", wide), ARG_INT("source", source),
                          ARG_INT("target", intset_offset(wide, i + shift)));
    }
    return value < 0 ? 0 : length;
}

/* Opens a free slot at `index`. */
static void make_room(Heap *heap, Ref intset, uint32_t index) {
    uint32_t width = width_of(heap, intset);
    uint32_t length = intset_length(heap, intset);
    heap_realloc(heap, intset, intset_offset(width, length + 1));
    if (index == length)
        return;
    size_t moved = (size_t)(length - index) * width;
    heap_move(heap, intset, intset_offset(width, index), intset_offset(width, index + 1), moved);
    HEAP_STEP(heap, "intset.make_room", intset, ARG_INT("index", index), ARG_INT("width", width),
              ARG_INT("count", length - index), ARG_INT("moved", moved));
}

bool intset_add(Heap *heap, Ref intset, int64_t value) {
    uint32_t index = 0;
    bool upgrades = intset_width_for(value) > width_of(heap, intset);
    if (upgrades)
        index = upgrade(heap, intset, value);
    else if (search(heap, intset, value, &index))
        return false;
    else
        make_room(heap, intset, index);

    uint32_t length = intset_length(heap, intset) + 1;
    write_element(heap, intset, index, value);
    write_length(heap, intset, length);
    HEAP_STEP(heap, upgrades ? "intset.insert_wide" : "intset.insert", intset,
              ARG_INT("value", value), ARG_INT("index", index), ARG_INT("length", length),
              ARG_INT("width", width_of(heap, intset)), ARG_INT("size", heap_size(heap, intset)));
    return true;
}

/* Whether narrower elements would do. The extremes of a sorted array are at its ends. */
static bool is_wider_than_needed(const Heap *heap, Ref intset) {
    uint32_t length = intset_length(heap, intset);
    uint32_t width = width_of(heap, intset);
    return length > 0 && intset_width_for(intset_get(heap, intset, 0)) < width &&
           intset_width_for(intset_get(heap, intset, length - 1)) < width;
}

bool intset_remove(Heap *heap, Ref intset, int64_t value) {
    uint32_t index = 0;
    if (!locate(heap, intset, value, &index))
        return false;
    uint32_t width = width_of(heap, intset);
    uint32_t length = intset_length(heap, intset) - 1;
    size_t moved = (size_t)(length - index) * width;
    if (moved > 0)
        heap_move(heap, intset, intset_offset(width, index + 1), intset_offset(width, index),
                  moved);
    heap_realloc(heap, intset, intset_offset(width, length));
    write_length(heap, intset, length);
    HEAP_STEP(heap, moved > 0 ? "intset.remove" : "intset.remove_last", intset,
              ARG_INT("value", value), ARG_INT("index", index), ARG_INT("moved", moved),
              ARG_INT("width", width), ARG_INT("size", heap_size(heap, intset)));

    if (heap_wants_steps(heap) && intset_width_for(value) == width &&
        is_wider_than_needed(heap, intset)) {
        heap_look(heap, intset, INTSET_ENCODING_AT, INTSET_HEADER_FIELD);
        heap_step(heap, "intset.no_downgrade", intset, ARGS(ARG_INT("width", width)));
    }
    return true;
}
