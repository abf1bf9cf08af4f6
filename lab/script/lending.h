/* Runs a script's command with the argument objects that earlier calls left behind, as
 * structures/object/lent.h describes. */
#pragma once

#include "lab/engine/call.h"

/* As call_nested, for a `command` that accepts `argc` arguments. Overwrites `argv`.
 * With `command` NULL nothing runs, but the arguments are made and kept even so. */
void call_with_lent_arguments(Call *call, const CommandSpec *command, Bytes *argv, size_t argc,
                              Buffer *resp);
