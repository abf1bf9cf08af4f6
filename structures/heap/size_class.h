/* jemalloc rounds every request up to a size class. The difference is the allocator's slack. */
#pragma once

#include "structures/heap/event.h"

/* What the allocator of `host` gives for a request of `size` bytes. */
uint64_t size_class(const Host *host, uint64_t size);
