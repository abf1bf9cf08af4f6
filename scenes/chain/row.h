/* A doubly linked chain as a row of nodes: what a linked list and a quicklist look like alike. */
#pragma once

#include "scenes/chain/pen.h"
#include "structures/format/list.h"

enum { ROW_MOST_NODES = 48 };

/* In ems. */
#define ROW_GAP 2.0F
#define ROW_LINK_WIDTH 1.5F
/* Left of an upright row, for the bows of a walk and the name of the tail. */
#define ROW_MARGIN 3.6F
/* Between the list's struct and its nodes, for the arrows from `head` and `tail`. */
#define ROW_HEADROOM 2.6F

typedef struct {
    Ref node; /* REF_NULL if there is none */
    int64_t number;
} RowPlace;

/* What the step did to the chain, read from its arguments (see structures/list/links.h). */
typedef struct {
    RowPlace place;
    int64_t through;     /* the nodes from `place` to this one are marked; less than it for none */
    int64_t walked_from; /* the node that a walk to `place` started at, or -1 */
    int64_t gone, gone_at;
} RowAction;

typedef struct {
    Ref list;
    RowAction action;
    Extent extent;
    bool upright;    /* the nodes stand one under another, as suits a tall area */
    float top, left; /* `left` only if upright */
    Ref nodes[ROW_MOST_NODES];
    Rect boxes[ROW_MOST_NODES];
    Rect ghost;    /* where freed nodes stood; empty if none did */
    Rect stubs[2]; /* for the nodes not shown at each end; empty if there are none */
} Row;

RowAction row_action(const Scene *scene);
/* The width, in ems, that shows all of a chain whose nodes are this wide. */
float row_width(int64_t length, const RowAction *action, float node_width);
/* As pen_fit, for a drawing whose whole row has this width. */
float row_fit(const Scene *scene, float width, float height);
/* Chooses the nodes to show in `area`, and places them. */
void row_lay_out(const Pen *pen, Row *row, int64_t length, Rect area, float node_width);

/* The same downwards: a node of `size` every `pitch`, from the left edge of `area`. In ems. */
void row_stand_up(const Pen *pen, Row *row, int64_t length, Rect area, Point size, float pitch);

static inline bool row_is_marked(const Row *row, int64_t slot) {
    const int64_t number = row->extent.first + slot;
    return number >= row->action.place.number && number <= row->action.through;
}

static inline ItemId row_node_id(Ref node) {
    return item_id("chain.node", node, 0);
}

/* The list's struct, whose first fields are `head` and `tail`, above the row. Returns its box. */
Rect row_draw_struct(const Pen *pen, const Row *row, const StructField *fields, size_t count);
/* A node's box with its `prev` and `next` cells. Returns the room between those. */
Rect row_draw_node(const Pen *pen, const Row *row, int64_t slot, bool highlighted);
/* The arrows between the nodes, the stubs and the ghost. Call it after the nodes are drawn. */
void row_draw_links(const Pen *pen, const Row *row);
/* The hops of a walk, as bows above the row. `passed` gives the number on a bow, or is NULL. */
void row_draw_walk(const Pen *pen, const Row *row, int64_t (*passed)(const Scene *, Ref node));
