/* The keys by memory: first those just past a limit, then the largest. */
#pragma once

#include "scenes/memory/census.h"
#include "scenes/memory/chart.h"

/* Each returns the keys on show. */
Extent draw_near_limit(const Chart *chart, Rect area, const Census *census);
Extent draw_largest(const Chart *chart, Rect area, const Census *census);
/* Both, one above the other. */
Extent draw_rankings(const Chart *chart, Rect area, const Census *census);
/* The ems that it would take to show them all. */
float rankings_height(const Census *census);
