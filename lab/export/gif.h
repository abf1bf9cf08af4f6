/* An animated GIF that loops, and stores of each frame only what changed. */
#pragma once

#include "lab/export/output.h"
#include "lab/export/take.h"

bool gif_write(const Take *take, Output *output);
