#pragma once

#include "lab/engine/call.h"

/* The handler of OBJECT HELP and its like: lists the subcommands of argv[0]. */
void run_subcommand_help(Call *call);
