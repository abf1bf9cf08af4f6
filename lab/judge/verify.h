/* Proves a lesson's exercises against the engine. */
#pragma once

#include "lab/show/show.h"

/* For each question, the right choice's claim must hold and no other's. For each challenge, the
 * goal must be unmet at first and met by the solution.
 * Adds "file:line: what is wrong" to `report` for each fault, and returns how many there are. */
size_t lesson_verify(const Show *show, Language language, Buffer *report);
