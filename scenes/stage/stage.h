/* The stage: the path from the key to the structure, and under it the scene for that structure. */
#pragma once

#include "scenes/stage/scene.h"

typedef enum {
    VIEW_ACTION,     /* whatever the step is about */
    VIEW_VALUE,      /* the structure that holds the key's value */
    VIEW_OBJECT,     /* the key's redisObject */
    VIEW_BLOCK,      /* the structure `block`; with none, the value, or a quicklist's first node */
    VIEW_KEYSPACE,   /* the database's keys */
    VIEW_EXPIRES,    /* the database's expiry times */
    VIEW_KEY_MEMORY, /* the key's allocations */
    VIEW_ALL_MEMORY, /* all data, by key pattern */
    VIEW_KIND_COUNT
} ViewKind;

/* What the viewer chose to look at. All zeros follows the action. */
typedef struct {
    ViewKind kind;
    bool has_key; /* otherwise the step's key */
    uint8_t db;
    Bytes key; /* borrowed */
    Ref block;
    bool scrolled;
    int64_t scroll;
    float zoom; /* about the middle of the scene; 0 counts as 1 */
    Point pan;
} View;

/* How things are drawn, whatever they are. */
typedef struct {
    const Theme *theme;
    const Messages *messages;
    float unit; /* 1 in a 1920x1080 frame */
} Look;

/* Draws how things stand after `step`. */
Extent stage_draw(Picture *picture, Rect area, const Look *look, const Step *step,
                  const View *view);
/* Draws the card that explains a HOT_FIELD or HOT_NOTE hotspot of `source`, within `area`. */
void stage_explain(Picture *picture, Rect area, const Look *look, const Step *step,
                   const Picture *source, const Hotspot *hotspot);
