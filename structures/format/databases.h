/* The root of all data: one BLOCK_DATABASES block, holding two dicts for each database.
 * Both are REF_NULL until the database is first used. */
#pragma once

#include "structures/heap/event.h"

enum { DATABASE_COUNT = 16 };

typedef struct {
    Ref keys;    /* key sds -> redisObject */
    Ref expires; /* the same sds -> Unix time in milliseconds */
} Database;
