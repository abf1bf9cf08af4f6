/* The things that a condition can compare. Each is read from a timeline's history. */
#pragma once

#include "lab/timeline/timeline.h"

/* What is being judged. */
typedef struct {
    const Timeline *timeline;
    const Command *command; /* NULL to judge the state alone */
    const Step *last;       /* the command's last step, or else the timeline's */
    Moment moment;          /* after that step; or before the command, for an "old" measure */
    uint8_t db;
    bool has_key;
    Bytes key;
    const Bytes *arguments; /* the words after the measure's name */
} Evidence;

typedef struct Gauge Gauge;

size_t gauge_count(void);
/* NULL if there is none of that name. */
const Gauge *gauge_named(Bytes name);
/* In words it is the message `goal.measure.NAME`. */
const char *gauge_name(const Gauge *gauge);
size_t gauge_argument_count(const Gauge *gauge);
/* Adds the value as text: "none" where there is no such thing, as for the width of a hash. */
void gauge_read(const Gauge *gauge, const Evidence *evidence, Buffer *value);

/* By a name such as "bytes-moved". */
bool counter_named(Bytes name, Counter *counter);
