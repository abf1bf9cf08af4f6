/* PNG and SVG pictures. */
#pragma once

#include "lab/export/take.h"

/* One file for each beat if the path has a number pattern; otherwise one of the last beat. */
bool stills_write(const Take *take);
/* One picture, in the format that the path names. */
bool still_write(Fonts *fonts, const Picture *picture, const char *path, Buffer *error);
