/* Sets the groups of a block in rows. A small block is enlarged to fill the area. Of a large one it
 * keeps the header, the entries around the action, and the end. */
#pragma once

#include "scenes/bytes/groups.h"

typedef struct {
    Scene scene; /* with the unit that the rows are drawn at, and their area */
    Group *groups;
    size_t count;
    Extent extent;
    bool has_lanes; /* false in an area too low for marks under the last row */
} Sheet;

Sheet sheet_lay_out(const PackedBlock *block, Rect area);
void sheet_free(Sheet *sheet);
/* NULL if that entry is not shown. */
const Group *sheet_entry(const Sheet *sheet, int64_t entry);
/* The room for marks under a group's row, across the whole area. */
Rect sheet_lane(const Sheet *sheet, const Group *group);
