/* Keys and values, read from the model. */
#pragma once

#include "scenes/model/step.h"
#include "structures/format/databases.h"
#include "structures/format/object.h"
#include "structures/format/sds.h"
#include "structures/support/buffer.h"

Database moment_database(Moment moment, uint8_t db);

/* A shared integer reads as the int object that it stands for. */
RedisObject moment_object(Moment moment, Ref object);
SdsHeader moment_sds(Moment moment, const Traits *traits, Ref sds);

/* Adds up to `limit` bytes of a string to `out`, and returns its whole length. `ref` is an sds, a
 * string object of any encoding, or a shared integer. */
size_t moment_string(Moment moment, const Traits *traits, Ref ref, size_t limit, Buffer *out);

typedef struct {
    Ref entry, key, object;
} KeyEntry;

uint64_t keys_count(Moment moment, uint8_t db);
/* All zeros if there is no such key. A step cuts a key at STEP_KEY_LIMIT, so a `key` of just that
 * length also finds one that starts with it. */
KeyEntry keys_find(Moment moment, const Host *host, uint8_t db, Bytes key);
/* Visits keys in bucket order, from the bucket `first` of both tables laid end to end, until
 * `visit` returns false. */
void keys_each(Moment moment, uint8_t db, uint64_t first, bool (*visit)(void *user, KeyEntry entry),
               void *user);
/* The buckets of both tables together. */
uint64_t keys_bucket_count(Moment moment, uint8_t db);

typedef struct {
    const char *type, *encoding; /* as TYPE and OBJECT ENCODING give them */
    Ref structure;               /* what holds the value; for a string, the object itself */
} ValueInfo;

ValueInfo value_info(Moment moment, Ref object);

typedef struct {
    uint64_t bytes;
    bool estimated; /* from a sample */
} KeyCost;

enum { COST_SAMPLE = 1024 };

/* What the allocator holds for the entry, the key and the value. It looks at `sample` elements at
 * most. */
KeyCost key_cost(Moment moment, const Host *host, KeyEntry entry, size_t sample);
