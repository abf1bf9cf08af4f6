/* What an entry's own bytes do not say: what it is for, and how it has changed. */
#pragma once

#include "scenes/bytes/groups.h"

#define SIZE_OF_NEW 0
#define SIZE_UNKNOWN UINT32_MAX

/* The size that the entry with this anchor had before the command, or one of the two above. */
uint32_t size_at_command_start(const PackedBlock *block, Span anchor);
/* The entry to keep in view through a step that touches none: the one that a conversion has
 * reached, or else the first that the command has changed. */
size_t entry_at_rest(const PackedBlock *block);
/* In a hash "field" or "value", in a sorted set "member" or "score"; otherwise NULL. */
const char *entry_purpose(const PackedBlock *block, size_t entry);
