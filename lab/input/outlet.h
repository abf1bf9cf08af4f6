/* Where the parts of a source go as they are read, with what was noticed on the way. */
#pragma once

#include "lab/input/source.h"

/* `take` may keep what the part points to, by zeroing the part. It returns false to stop. */
typedef struct {
    bool (*take)(void *user, Part *part);
    void *user;
} PartSink;

typedef struct {
    Source *head; /* the name, the title and the versions */
    PartSink sink;
    Buffer *error;
    bool stopped, failed;
    size_t commands;
    unsigned guesses; /* of lab/input/typography.h */
    uint32_t first_guess_line;
} Outlet;

/* The widest narration that one caption holds. A Chinese character counts two. */
enum { NARRATION_WIDTH = 230 };

/* Hands the part on, and frees what the sink leaves of it. */
void outlet_send(Outlet *outlet, Part part);
/* Sends a paragraph as one narration, or as several if it is long. */
void outlet_narrate(Outlet *outlet, uint32_t line, Bytes text);
void outlet_guess(Outlet *outlet, uint32_t line, unsigned guesses);
/* Stops the reading with "name:line: message". Only the first failure counts. */
void outlet_fail(Outlet *outlet, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
