/* Seeded random commands over all five types, whose replies follow from the data alone. */
#pragma once

#include "structures/support/buffer.h"
#include "structures/traits.h"

enum { REQUEST_MOST_WORDS = 256 };

/* How far a reply's order is fixed. That of a hash table depends on a seed that Redis keeps secret.
 */
typedef enum { IN_ORDER, ANY_ORDER, PAIRS_IN_ANY_ORDER, LENGTH_ONLY } Ordering;

typedef struct {
    Buffer text; /* the words, end to end */
    size_t ends[REQUEST_MOST_WORDS];
    size_t count;
    Ordering ordering;
    char key[8]; /* the first that it names, or empty */
} Request;

Bytes request_word(const Request *request, size_t index);
/* Reuses the request's memory. */
void generate_request(uint64_t *seed, Release release, Request *request);
