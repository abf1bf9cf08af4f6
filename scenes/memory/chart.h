/* What both memory scenes draw with. Text sizes and heights are in ems. */
#pragma once

#include "scenes/memory/bill.h"
#include "scenes/stage/scene.h"

typedef struct {
    const Scene *scene;
    float em;
    Buffer *text, *other; /* scratch: for a message, and for one of its arguments */
} Chart;

/* The largest em with which the area is at least that wide and high, within what can be read. */
float chart_em(const Scene *scene, float width, float height);
const char *chart_say(const Chart *chart, const char *key, Args args);
/* Writes at one end of `*line`, and takes what it used, and a gap, off that end. */
void chart_write(const Chart *chart, ItemId id, Rect *line, Font font, float ems, Color color,
                 Align align, const char *text);
float chart_width(const Chart *chart, Font font, float ems, const char *text);

/* Each is good until the next of these calls. */
const char *chart_size(const Chart *chart, double bytes);
/* With one decimal, where that says something. */
const char *chart_average(const Chart *chart, double bytes);
const char *chart_key(const Chart *chart, Bytes key, bool quoted);

/* What a use is called, for a value of this type. */
const char *use_label(const Chart *chart, Use use, ObjectType type, Encoding encoding);
/* Why a value is not compact, and what it would cost. */
const char *excess_label(const Chart *chart, const Excess *excess, bool in_full);

/* `split` across all of `bar`: metadata, payload, slack. A part that has room says what it is and
 * how many bytes; one that is most of the bar goes by `name`, unless that is NULL. */
void draw_split(const Chart *chart, ItemId id, Rect bar, Split split, const char *name);

#define SUMMARY_HEIGHT 2.6F
/* One bar for everything, and under it the legend with the sums. */
void draw_summary(const Chart *chart, Rect area, Split total);

#define HEADING 1.6F
/* The heading of a list that has room for `room` of its `total` rows. Returns those to draw. All
 * lists of a scene scroll together, each as far as it goes. */
Extent draw_list_heading(const Chart *chart, Rect *line, const char *key, Args args, size_t total,
                         int64_t room);

/* Of two lists, the one that scrolls further. */
static inline Extent longer_extent(Extent a, Extent b) {
    return b.total - b.shown > a.total - a.shown ? b : a;
}

/* For when there is nothing to chart. */
void draw_notice(const Chart *chart, Rect area, const char *key);
