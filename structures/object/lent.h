/* The objects that a script lends to a command as its arguments.
 *
 * Redis does not free the short arguments of a redis.call. It keeps one for each position, and
 * writes the next call's argument into it if that fits. A command that stores such an argument as
 * it came stores its spare room too:
 *
 *   redis.call('HSET', 'h', 'a-long-field', 1)     leaves 12 bytes of room at position 2
 *   redis.call('SET', 'k', 'v')                    stores an embstr with len 1 and alloc 12
 *
 * These objects are no data until they are stored, so they are not blocks. */
#pragma once

#include "structures/support/bytes.h"

enum {
    LENT_POSITIONS = 32,
    LENT_LONGEST = 64,  /* a longer argument is not kept for the next call */
    LENT_MOST_ROOM = 76 /* what the allocator's slack can make of that */
};

typedef struct {
    uint8_t text[LENT_MOST_ROOM];
    uint8_t length;
    uint8_t room;
    bool is_reused;
    bool is_gone; /* stored, or turned into an integer: the script does not get it back */
} LentArgument;

typedef struct LentArguments {
    LentArgument at[LENT_POSITIONS];
    size_t count;
} LentArguments;

/* The argument whose own bytes `text` is, or NULL. `lent` is NULL outside a script's call. */
static inline LentArgument *lent_find(LentArguments *lent, Bytes text) {
    for (size_t i = 0; lent != NULL && i < lent->count; i++)
        if (text.data == lent->at[i].text && text.length == lent->at[i].length)
            return &lent->at[i];
    return NULL;
}
