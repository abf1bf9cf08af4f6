/* The commands that combine sets. */
#pragma once

#include "lab/engine/call.h"

void run_sinter(Call *call);
void run_sinterstore(Call *call);
void run_sintercard(Call *call);
void run_sunion(Call *call);
void run_sunionstore(Call *call);
void run_sdiff(Call *call);
void run_sdiffstore(Call *call);

/* Replies with the set at argv[1] by way of a copy, and so in the copy's order. */
void reply_set_as_union(Call *call);
