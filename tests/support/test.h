/* What every test includes: cmocka, and a seeded source of random numbers. */
#pragma once

#include "structures/support/checked.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* The next of a sequence that follows from `*seed`, below `bound`. */
static inline uint64_t random_below(uint64_t *seed, uint64_t bound) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return bound > 0 ? (*seed >> 32 | *seed << 32) % bound : 0;
}
