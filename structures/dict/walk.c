/* Visiting all entries: at once with an iterator, or over many commands with SCAN's cursor. */
#include "structures/dict/internal.h"

DictIterator dict_iterate(Ref dict) {
    return (DictIterator){.dict = dict};
}

Ref dict_next(const Heap *heap, DictIterator *iterator) {
    Ref entry = iterator->next;
    while (entry == REF_NULL && iterator->table < 2) {
        DictTable table = dict_header(heap, iterator->dict).ht[iterator->table];
        while (entry == REF_NULL && iterator->bucket < table.size)
            entry = dict_bucket(heap, table, iterator->bucket++);
        if (entry == REF_NULL) {
            iterator->table++;
            iterator->bucket = 0;
        }
    }
    /* Read now, because the caller may free the entry. */
    iterator->next = entry == REF_NULL ? REF_NULL : dict_entry(heap, entry).next;
    return entry;
}

static void write_paused(Heap *heap, Ref dict, uint32_t paused) {
    heap_write_int(heap, dict, layout_in(heap)->paused, label(FIELD_DICT_PAUSED), 2, paused);
}

void dict_pause(Heap *heap, Ref dict) {
    write_paused(heap, dict, dict_header(heap, dict).paused + 1);
}

void dict_resume(Heap *heap, Ref dict) {
    write_paused(heap, dict, dict_header(heap, dict).paused - 1);
}

/* ---- SCAN ----
 *
 * The cursor is a bucket number that counts from its highest bit: with 8 buckets it goes
 * 0 4 2 6 1 5 3 7. When the table doubles, bucket b splits into b and b + 8, and in this order
 * those two are neighbours: 0 8 4 12 2 10 ... So whatever was behind the cursor is still behind it
 * after a resize, and no entry is missed. After a shrink some may come twice. */

typedef struct {
    Heap *heap;
    DictVisit visit;
    void *user;
    uint64_t entries, buckets; /* visited so far */
} Scan;

static void scan_bucket(Scan *scan, DictTable table, uint64_t cursor) {
    uint64_t bucket = cursor & (table.size - 1);
    if (heap_wants_steps(scan->heap))
        heap_look(scan->heap, table.buckets, bucket * sizeof(Ref), sizeof(Ref));
    scan->buckets++;
    for (Ref entry = dict_bucket(scan->heap, table, bucket); entry != REF_NULL;
         entry = dict_entry(scan->heap, entry).next) {
        scan->visit(scan->user, entry);
        scan->entries++;
    }
}

/* Visits the buckets of the larger table that the cursor's bucket in the smaller one splits into,
 * from the cursor on. */
static void scan_counterparts(Scan *scan, DictTable small, DictTable large, uint64_t cursor) {
    uint64_t high_bits = large.size - small.size;
    do {
        scan_bucket(scan, large, cursor);
        if (scan->heap->host.traits->scan_reverses_both)
            cursor = dict_cursor_next(cursor, large.size - 1);
        else /* this can miss buckets after a shrink, which is why it was changed */
            cursor += small.size;
    } while (cursor & high_bits);
}

uint64_t dict_scan(Heap *heap, Ref dict, uint64_t cursor, DictVisit visit, void *user) {
    DictHeader header = dict_header(heap, dict);
    if (header.ht[0].used + header.ht[1].used == 0)
        return 0;
    bool both = header.rehashidx >= 0;
    int smaller = both && header.ht[1].size < header.ht[0].size ? 1 : 0;
    DictTable small = header.ht[smaller];

    Scan scan = {.heap = heap, .visit = visit, .user = user};
    scan_bucket(&scan, small, cursor);
    if (both)
        scan_counterparts(&scan, small, header.ht[1 - smaller], cursor);

    uint64_t next = dict_cursor_next(cursor, small.size - 1);
    HEAP_STEP(heap, both ? "dict.scan_both" : "dict.scan", dict, ARG_INT("cursor", cursor),
              ARG_INT("next", next), ARG_INT("table", smaller),
              ARG_INT("bucket", cursor & (small.size - 1)), ARG_INT("count", scan.entries),
              ARG_INT("others", scan.buckets - 1), ARG_INT("other_table", 1 - smaller),
              ARG_TERM("order", next == 0 ? "dict.order.end"
                                : both    ? "dict.order.both"
                                          : "dict.order.reversed"));
    return next;
}
