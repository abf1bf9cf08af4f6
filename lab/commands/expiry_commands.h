/* Expiry times as arguments. */
#pragma once

#include "lab/engine/call.h"

typedef struct {
    int64_t unit_ms; /* 1000 for seconds */
    bool is_absolute;
} TimeForm;

#define IN_SECONDS ((TimeForm){1000, false})
#define IN_MILLISECONDS ((TimeForm){1, false})
#define AT_SECOND ((TimeForm){1000, true})
#define AT_MILLISECOND ((TimeForm){1, true})

/* Reads argv[index] as Unix time in milliseconds. SET and its kin take only positive numbers. */
bool arg_expiry(Call *call, size_t index, TimeForm form, bool must_be_positive, int64_t *when_ms);
/* Sets the time at which an existing key expires; or deletes the key, if that is past. */
void expire_at(Call *call, Bytes key, int64_t when_ms);
