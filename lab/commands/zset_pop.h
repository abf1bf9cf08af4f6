/* The commands that take the lowest or highest members from a sorted set. Those that would wait in
 * Redis answer at once, as if their time had run out. */
#pragma once

#include "lab/engine/call.h"

void run_zpopmin(Call *call);
void run_zpopmax(Call *call);
void run_zmpop(Call *call);
void run_bzpopmin(Call *call);
void run_bzpopmax(Call *call);
void run_bzmpop(Call *call);
