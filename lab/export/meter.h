/* Watches over long work: tells how far it is, and notices when it should stop.
 * From meter_start to meter_stop, the signals that would end the program in mid-file are held back.
 * Ctrl-C then shows in meter_go_on, and a broken pipe or a file size limit as a failed write. */
#pragma once

#include "lab/engine/engine.h"

#include <signal.h>

typedef struct {
    Progress listener;
    bool has_bar; /* on standard error */
    bool bar_shown;
    double started, last_shown; /* in seconds */
    uint64_t done, total;
    bool stopped;
    sigset_t held, before;
} Meter;

void meter_start(Meter *meter, Progress listener);
void meter_stop(Meter *meter);
/* False once the work should stop. */
bool meter_go_on(Meter *meter);
/* The same, with news. */
bool meter_report(Meter *meter, uint64_t done, uint64_t total);

/* Adds a duration, as "4:07" or "2:00:00". */
void add_clock_time(Buffer *out, double seconds);
