/* The goal of a challenge, or the proof of a question's answer: comparisons joined by `and`, as in
 *
 *     prevlens-widened = 4 and encoding of scores = ziplist
 *
 * docs/lessons.md lists what can be compared. */
#pragma once

#include "lab/condition/measure.h"

enum { LESS = 1, EQUAL = 2, GREATER = 4 };

/* [on VERSION] [old] MEASURE [ARGUMENTS] [of KEY] OPERATOR VALUE */
typedef struct {
    const Traits *version; /* NULL for the first lane */
    bool old;
    const Gauge *gauge;
    const Bytes *arguments;
    const Bytes *key;   /* NULL for the key that the command worked on */
    unsigned outcomes;  /* those of LESS, EQUAL and GREATER that satisfy it */
    Bytes value;        /* "before" stands for the same measure before the command */
    const Bytes *words; /* those before the operator */
    size_t word_count;
} Comparison;

/* Visits the comparisons until `holds` returns false. Returns whether all of them held. A fault in
 * the wording is added to `error`. With `holds` NULL, only the wording is tested. */
bool condition_each(const char *condition,
                    bool (*holds)(const void *user, const Comparison *comparison), const void *user,
                    Buffer *error);
/* Reads a number, whose digits may be grouped. */
bool condition_number(Bytes text, int64_t *number);
