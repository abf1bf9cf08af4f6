/* HRANDFIELD, SRANDMEMBER and ZRANDMEMBER. */
#pragma once

#include "lab/engine/call.h"
#include "structures/format/object.h"

/* `pairing` is the option that asks for values or scores too, or NULL if there is none. */
void run_random_members(Call *call, ObjectType type, const char *pairing);
