/* A block drawn to scale, with the allocator's slack at its end. */
#pragma once

#include "scenes/stage/scene.h"

typedef struct {
    const Scene *scene;
    Ref block;
    Rect rect; /* of all that the allocator gave */
    uint64_t allocated;
} Strip;

/* Says what is used and what is allocated at the right of `*rect`, if there is room to take. */
void strip_say_sizes(const Scene *scene, Ref block, Rect *rect, uint64_t used);
/* Draws the allocation's outline in `rect`, with slack from `used` on. */
Strip strip_begin(const Scene *scene, Ref block, Rect rect, uint64_t used);
/* Where these bytes are: never so narrow that it would not show. */
Rect strip_part(const Strip *strip, uint64_t offset, uint64_t length);
/* Paints these bytes, and names them if `label` (which may be NULL) fits. */
void strip_paint(const Strip *strip, ItemId id, uint64_t offset, uint64_t length, Color color,
                 const char *label);
/* A frame around these bytes. */
void strip_frame(const Strip *strip, ItemId id, uint64_t offset, uint64_t length, Color color);
/* What is thin needs a stronger colour to show than what is wide. */
Color strip_color(const Strip *strip, Role role);
