/* The commands that read, count or remove a range of a sorted set. */
#pragma once

#include "lab/engine/call.h"

void run_zrange(Call *call);
void run_zrangestore(Call *call);
void run_zrevrange(Call *call);
void run_zrangebyscore(Call *call);
void run_zrevrangebyscore(Call *call);
void run_zrangebylex(Call *call);
void run_zrevrangebylex(Call *call);
void run_zcount(Call *call);
void run_zlexcount(Call *call);
void run_zremrangebyrank(Call *call);
void run_zremrangebyscore(Call *call);
void run_zremrangebylex(Call *call);
