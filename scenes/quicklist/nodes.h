/* A quicklist's nodes as the model has them, for the scene and for the strip. */
#pragma once

#include "scenes/chain/row.h"
#include "structures/format/quicklist.h"

/* The quicklist that is the scene's subject. */
Quicklist quicklist_of(const Scene *scene);
Ref quick_node_packed(const Scene *scene, Ref node);
int64_t quick_node_count(const Scene *scene, Ref node);
int64_t quick_node_size(const Scene *scene, Ref node);

/* The node that holds `packed`. It looks from both ends at once, where most work is done. */
RowPlace quick_node_holding(const Scene *scene, Ref packed);

/* The panel behind the entries of a ziplist. */
void draw_packed_panel(const Scene *scene, Ref packed, Rect box, float opacity);
/* The fields `count` and `sz` of a node, side by side in `box`. */
void draw_node_totals(const Pen *pen, Ref node, Rect box, bool highlighted);

/* Draws into `area` as many of a node's entries as fit, one under another. Those from `first` to
 * `last` are highlighted, and `first` is sure to be shown. */
void draw_entries(const Pen *pen, Ref packed, Rect area, int64_t first, int64_t last);
/* The height, in ems, of one entry in that list. */
#define ENTRY_PITCH 1.75F
/* One value's box. Equal values share an id, so that they glide when nodes split and merge. */
void draw_value_chip(const Pen *pen, Rect box, const char *text, Role role, bool highlighted);
