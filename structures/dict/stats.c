/* The text of DEBUG HTSTATS: how long the chains are. */
#include "structures/dict/internal.h"

#include <inttypes.h>

/* Longer chains count towards the maximum and the averages, but get no line of their own. */
enum { LISTED_LENGTHS = 49 };

static void add_title(Buffer *out, int which) {
    buffer_printf(out, "Hash table %d stats (%s):\n", which,
                  which == 0 ? "main hash table" : "rehashing target");
}

static void add_table(const Heap *heap, DictTable table, int which, Buffer *out) {
    if (table.used > 0 || heap->host.traits->dict_stats_title_empty)
        add_title(out, which);
    if (table.used == 0) {
        buffer_add_text(out, "No stats available for empty dictionaries\n");
        return;
    }
    uint64_t chains_of[LISTED_LENGTHS] = {0};
    uint64_t longest = 0;
    for (uint64_t bucket = 0; bucket < table.size; bucket++) {
        uint64_t length = dict_chain_length(heap, dict_bucket(heap, table, bucket));
        if (length < LISTED_LENGTHS)
            chains_of[length]++;
        if (length > longest)
            longest = length;
    }
    uint64_t occupied = table.size - chains_of[0];
    double average = (float)table.used / (float)occupied;
    buffer_printf(out, " table size: %" PRIu64 "\n", table.size);
    buffer_printf(out, " number of elements: %" PRIu64 "\n", table.used);
    buffer_printf(out, " different slots: %" PRIu64 "\n", occupied);
    buffer_printf(out, " max chain length: %" PRIu64 "\n", longest);
    buffer_printf(out, " avg chain length (counted): %.2f\n", average);
    buffer_printf(out, " avg chain length (computed): %.2f\n", average);
    buffer_add_text(out, " Chain length distribution:\n");
    for (int length = 0; length < LISTED_LENGTHS; length++)
        if (chains_of[length] > 0)
            buffer_printf(out, "   %d: %" PRIu64 " (%.2f%%)\n", length, chains_of[length],
                          (double)((float)chains_of[length] / (float)table.size * 100));
}

void dict_stats(const Heap *heap, Ref dict, Buffer *out) {
    DictHeader header = dict_header(heap, dict);
    add_table(heap, header.ht[0], 0, out);
    if (header.rehashidx >= 0)
        add_table(heap, header.ht[1], 1, out);
}
