/* Compiles and runs scripts. Each gets a new Lua state, so none can affect the next. */
#pragma once

#include "lab/engine/call.h"

typedef struct {
    Bytes source;
    const Bytes *arguments; /* KEYS, then ARGV */
    size_t key_count, argument_count;
    bool read_only;
} Script;

/* Both keep a script that compiles in the cache. This one replies with its SHA-1. */
void script_load(Call *call, Bytes source);
void script_run(Call *call, Script script);
