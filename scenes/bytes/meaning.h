/* What an entry's own bytes do not say: what it is for, and how it has changed. */
#pragma once

#include "scenes/bytes/groups.h"

#define SIZE_OF_NEW 0
#define SIZE_UNKNOWN UINT32_MAX

/* The size that the entry with this anchor had before the command, or one of the two above. */
uint32_t size_at_command_start(const PackedBlock *block, Span anchor);
/* The first entry that the command has changed; the end if it only appended or cut; else 0. */
size_t entry_changed_by_command(const PackedBlock *block);
/* In a hash "field" or "value", in a sorted set "member" or "score"; otherwise NULL. */
const char *entry_purpose(const PackedBlock *block, size_t entry);
