/* Dicts, read from the model. */
#pragma once

#include "scenes/model/model.h"
#include "structures/format/dict.h"

/* With no tables and a rehashidx of -1 if `dict` is no dict. */
DictHeader moment_dict(Moment moment, Ref dict);
DictEntry moment_entry(Moment moment, Ref entry);
Ref moment_bucket(Moment moment, DictTable table, uint64_t index);

/* Where a key is. `entry` is REF_NULL if it is nowhere. */
typedef struct {
    Ref entry;
    int table;
    uint64_t bucket;
    uint64_t hash;
} DictSpot;

DictSpot moment_dict_find(Moment moment, const Host *host, const DictHeader *header, Bytes key);
/* Visits entries in bucket order, from the bucket `first` of both tables laid end to end, until
 * `visit` returns false. */
void moment_dict_each(Moment moment, const DictHeader *header, uint64_t first,
                      bool (*visit)(void *user, Ref entry, DictEntry fields), void *user);
