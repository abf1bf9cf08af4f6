/* The lessons that are built into the program. lab/input/source.h lists them. */
#pragma once

#include "scenes/text/messages.h"

/* False if there is no lesson of that name. */
bool lesson_find(const char *name, Language language, Bytes *text);
