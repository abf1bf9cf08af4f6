/* The commands that combine sorted sets, or sets as if each member scored 1. */
#pragma once

#include "lab/engine/call.h"

void run_zunion(Call *call);
void run_zunionstore(Call *call);
void run_zinter(Call *call);
void run_zinterstore(Call *call);
void run_zintercard(Call *call);
void run_zdiff(Call *call);
void run_zdiffstore(Call *call);
