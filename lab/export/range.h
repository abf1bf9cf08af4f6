/* Which beats the options choose. */
#pragma once

#include "lab/export/record.h"

/* The beats from `*first` to before `*end`, of which there is at least one. False if the options
 * name a step or chapter that the show lacks. */
bool range_choose(const Show *show, const RecordOptions *options, size_t *first, size_t *end,
                  Buffer *error);
