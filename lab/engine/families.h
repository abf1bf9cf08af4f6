/* Every family of commands. Each is defined in the file of its name in lab/commands/. */
#pragma once

#include "lab/engine/call.h"

extern const CommandFamily string_commands;
extern const CommandFamily edit_commands;
extern const CommandFamily bit_commands;
extern const CommandFamily bitfield_commands;
extern const CommandFamily list_commands;
extern const CommandFamily list_pop_commands;
extern const CommandFamily hash_commands;
extern const CommandFamily set_commands;
extern const CommandFamily zset_commands;
extern const CommandFamily key_commands;
extern const CommandFamily sort_commands;
extern const CommandFamily expiry_commands;
extern const CommandFamily scan_commands; /* SCAN, and HSCAN, SSCAN and ZSCAN too */
extern const CommandFamily dump_commands;
extern const CommandFamily script_commands;
extern const CommandFamily transaction_commands;
extern const CommandFamily connection_commands;
extern const CommandFamily server_commands;
extern const CommandFamily help_commands;
extern const CommandFamily config_commands;
extern const CommandFamily inspect_commands;
extern const CommandFamily debug_commands;
extern const CommandFamily lab_commands;
