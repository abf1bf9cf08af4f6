/* What is kept between scripts: their sources, by SHA-1, and the state of math.random. */
#pragma once

#include "lab/engine/call.h"

enum { DIGEST_LENGTH = 40 };

typedef struct {
    char hex[DIGEST_LENGTH + 1];
} Digest;

Digest digest_of(Bytes source);

typedef struct ScriptCache ScriptCache;

/* The engine's, made at its first use. */
ScriptCache *cache_of(Call *call);
unsigned short *cache_random_state(ScriptCache *cache);

/* `name` is a digest in any letter case. The source is good until the cache changes. */
bool cache_find(const ScriptCache *cache, Bytes name, Bytes *source);
/* A cache that has grown past its limit is emptied first, as a restart would empty Redis's. */
void cache_add(ScriptCache *cache, Digest digest, Bytes source);
void cache_flush(ScriptCache *cache);
