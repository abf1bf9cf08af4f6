/* A card of one line under a cell, which takes its bytes apart. */
#pragma once

#include "scenes/bytes/cells.h"

/* Draws it in `lane`, with as many parts as fit, and returns the room that it took. */
Rect callout_draw(const Scene *scene, const Cell *cell, Rect lane);
