/* Turns a redisObject and an sds into groups of cells. */
#pragma once

#include "scenes/bytes/cells.h"
#include "structures/format/sds.h"

/* An sds in the model. */
typedef struct {
    Ref buf;
    SdsHeader header;
} SdsAt;

/* `ref` points at an sds's `buf`, or at the start of its block. */
SdsAt sds_on_show(const Scene *scene, Ref ref);

Group object_group(const Scene *scene, Ref object);
Group sds_header_group(const Scene *scene, SdsAt sds);
/* The content and its terminator, folded to about `width` units. What the step wrote or read is a
 * cell of its own. */
Group sds_content_group(const Scene *scene, SdsAt sds, float width);
/* It has no cells if there is no spare room. */
Group sds_spare_group(const Scene *scene, SdsAt sds);
