/* What the ziplist and the listpack do alike when they change. */
#pragma once

#include "structures/format/packed.h"
#include "structures/heap/heap.h"

/* An entry's offset, and its number. Only labels and captions need the number, so it is counted
 * only while someone listens. */
typedef struct {
    size_t at, index;
} Place;

/* Whole entries that stand together. */
typedef struct {
    Place first;
    size_t count, size;
} Run;

/* The place of the entry, or of the end mark, at `at`. */
Place place_at(const Heap *heap, PackedView view, size_t at);
Place place_after(Place place, size_t entry_size);

/* Writes an encoding field and its data. `place.at` is where the encoding goes. */
void write_body(Heap *heap, Ref list, Place place, const PackedBody *body);
/* Writes the header's count, as far as two bytes can say it. */
void write_count(Heap *heap, Ref list, size_t count);
/* Adds one to it, unless it has stopped counting. */
void count_one_more(Heap *heap, Ref list);
/* Writes all entries of `source` at `place`, each field under its label. */
void copy_entries(Heap *heap, Ref list, Place place, Ref source);

/* The key of a message that says why `value` is stored as `body`. */
const char *form_of(PackedValue value, const PackedBody *body);
