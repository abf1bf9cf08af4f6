/* What the files of the skiplist scene share. A node is drawn as a tower of its levels. */
#pragma once

#include "scenes/chain/pen.h"
#include "structures/format/skiplist.h"

/* ---- reading.c: the skiplist in the model, and what the step did to it ---- */

/* A node and its rank. The header has rank 0. */
typedef struct {
    Ref node;
    int64_t rank;
} Ranked;

typedef struct {
    int64_t goal;  /* the rank where its search ends */
    uint32_t path; /* the search has come down to this level, counted from 1; 0 for no search */
    bool probing;  /* and has just found that level's next node too far */
    int64_t first_marked, last_marked;
    bool doomed;    /* the marked nodes are about to go */
    Ref loose;      /* a node after `goal` that is not linked: not yet, or no longer */
    bool leaving;   /* no longer */
    uint32_t above; /* from this level up, the spans that pass `goal` are off by `error` */
    int64_t error;
} SkipAction;

typedef struct {
    const Scene *scene;
    Ref ref;
    Ref dict; /* REF_NULL if the subject is the bare skiplist */
    Skiplist fields;
    SkipAction action;
} SkipModel;

SkipModel skip_read(const Scene *scene);
uint32_t skip_height(const SkipModel *list, Ref node);
/* As stored. Levels count from 0. */
SkipLevel skip_link(const SkipModel *list, Ref node, uint32_t level);
/* Whether this pointer's span is yet to be corrected for a node that came or went. */
bool skip_is_stale(const SkipModel *list, Ranked from, uint32_t level);
/* Where a pointer leads; past the end, to REF_NULL. */
Ranked skip_follow(const SkipModel *list, Ranked from, uint32_t level);
/* For each level, the last node on it of at most this rank. */
void skip_descend(const SkipModel *list, int64_t rank, Ranked last[SKIPLIST_MOST_LEVELS]);

/* ---- columns.c: which nodes are shown, and where ---- */

enum { MOST_COLUMNS = 40 };

typedef struct {
    Ranked at; /* a loose node has the rank of the one before it */
    bool loose;
    int64_t hidden; /* nodes not shown between this and the next */
    float x;
} Tower;

typedef struct {
    Pen pen;
    SkipModel list;
    Ranked turns[SKIPLIST_MOST_LEVELS]; /* where the search for the goal goes down */
    Tower towers[MOST_COLUMNS];
    size_t count;
    uint32_t levels;     /* that are drawn */
    float width;         /* of a tower, in ems */
    bool spans_in_cells; /* they have too many digits for the arrows */
    float left, end_x;   /* of the first tower, and of the column of NULLs */
    float top, base;     /* of the room for levels */
    float level_height;
} Towers;

/* In ems. */
#define TOWER_GAP 2.1F
#define HIDDEN_GAP 1.8F
#define LABEL_WIDTH 3.3F
#define END_WIDTH 1.4F

/* The width of a tower, in ems, for the members of this list. */
float towers_width(const Pen *pen, const SkipModel *list);
/* Chooses the nodes that fit the scene's width, and sets their `x`. Returns the run of neighbours
 * that is shown around the action. */
Extent towers_choose(Towers *towers);

static inline Rect level_cell(const Towers *towers, const Tower *tower, uint32_t level) {
    const float height = towers->level_height;
    return (Rect){tower->x, towers->base - (float)(level + 1) * height,
                  towers->width * towers->pen.em, height * 0.92F};
}

/* ---- levels.c and panel.c ---- */

/* The cells of the towers, the forward pointers with their spans, and the search path. */
void draw_levels(const Towers *towers);
/* Where the header's tower ends, with its unused levels if there is room for them. */
float header_top(const Towers *towers);
/* What is sought and the sum of the spans so far; or the coins. */
void draw_search_panel(const Towers *towers, Rect area);
