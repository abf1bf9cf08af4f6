/* The counts behind the memory scenes, kept with the model so that each is made once.
 *
 * A step that asks about memory gets an exact count, however long that takes. Any other step gets a
 * sample of a large heap, so that the view can stay open while commands play. */
#pragma once

#include "scenes/memory/census.h"

typedef struct {
    Bill bill;
    Items items[USE_COUNT];
} ItemisedBill;

/* Each is good until the next call. */
const Census *memo_census(const Step *step);
const ItemisedBill *memo_bill(const Step *step, Focus focus, KeyEntry key);
