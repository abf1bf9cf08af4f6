/* The names of real Redis's commands, whether or not the lab has them. */
#pragma once

#include "structures/support/bytes.h"
#include "structures/traits.h"

/* Whether Redis has a command of this name, in any letter case; or a subcommand, as in
 * "debug|sleep". `*since` gets the first version here that has it, or RELEASE_COUNT if it came
 * after them all. */
bool redis_has_command(Bytes name, Release *since);
