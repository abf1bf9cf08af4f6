/* Reads Markdown as a lesson. docs/lessons.md describes the format. */
#pragma once

#include "lab/input/outlet.h"

/* Sets the title, the summary and the versions that the front matter gives. On failure the cause
 * and the line are in `error`. */
bool lesson_read_head(Bytes markdown, Source *head, Buffer *error);
/* Sends the parts. The first heading of level 1 is the title, if the front matter gave none. */
void lesson_read(Bytes markdown, Outlet *outlet);
