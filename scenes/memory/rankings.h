/* The keys by memory: first those just past a limit, then the largest. */
#pragma once

#include "scenes/memory/census.h"
#include "scenes/memory/chart.h"

/* Returns which of the largest keys are on show. They follow the scene's scroll if `scrolls`. */
Extent draw_rankings(const Chart *chart, Rect area, const Census *census, bool scrolls);
