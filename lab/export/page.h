/* One self-contained web page: the player of assets/player/, and the take's display lists. */
#pragma once

#include "lab/export/output.h"
#include "lab/export/take.h"

bool page_write(const Take *take, Output *output);
