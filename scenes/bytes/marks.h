/* What is drawn in the lanes under the rows: the hops of a walk, the bounds of a binary search,
 * the bracket of a memmove, and a callout on the field that was written. */
#pragma once

#include "scenes/bytes/sheet.h"

void marks_draw(const PackedBlock *block, const Sheet *sheet);
