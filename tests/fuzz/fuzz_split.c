/* Any line that splits must join into one that splits into the same words. */
#include "lab/words/split.h"

#include <stdlib.h>

enum { MOST_BYTES_REJOINED = 1 << 16 };

static void rejoin(const Words *words) {
    Buffer line = {0}, error = {0};
    Words again = {0};
    join_words(words->items, words->count, &line);
    if (!split_line(buffer_bytes(&line), &again, &error) || again.count != words->count)
        abort();
    for (size_t i = 0; i < words->count; i++)
        if (!bytes_equal(words->items[i], again.items[i]))
            abort();
    words_free(&again);
    buffer_free(&line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Words words = {0};
    Buffer error = {0};
    const bool splits = split_line((Bytes){data, size}, &words, &error);
    if (splits == (error.length > 0))
        abort();
    if (splits && words.storage.length < MOST_BYTES_REJOINED)
        rejoin(&words);
    words_free(&words);
    buffer_free(&error);
    return 0;
}
