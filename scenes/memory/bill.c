#include "scenes/memory/bill.h"

#include "scenes/model/dicts.h"

Split split_of(const Allocation *allocation) {
    uint64_t slack = allocation->info.allocated - allocation->payload - allocation->metadata;
    return (Split){allocation->payload, allocation->metadata, (double)slack};
}

typedef struct {
    Bill *bill;
    Items *items;
} Ledger;

static void itemise(Items *items, const Allocation *allocation) {
    uint64_t size = allocation->info.allocated;
    if (items->listed == 0 || size < items->smallest)
        items->smallest = size;
    if (size > items->largest)
        items->largest = size;
    if (items->listed < ITEMISED)
        items->first[items->listed++] = *allocation;
    items->count += allocation->weight;
}

static void enter(void *user, const Allocation *allocation) {
    const Ledger *ledger = user;
    Split split = split_of(allocation);
    split_add(&ledger->bill->uses[allocation->use], split, allocation->weight);
    split_add(&ledger->bill->total, split, allocation->weight);
    if (ledger->items != NULL)
        itemise(&ledger->items[allocation->use], allocation);
}

static void enter_expiry(const Inquiry *inquiry, Bytes name, Ledger *ledger) {
    Moment moment = inquiry->moment;
    DictHeader expires = moment_dict(moment, moment_database(moment, inquiry->db).expires);
    if (expires.ht[0].used + expires.ht[1].used == 0)
        return;
    Ref entry = moment_dict_find(moment, inquiry->host, &expires, name).entry;
    if (entry != REF_NULL)
        enter(ledger, &(Allocation){.use = USE_EXPIRY,
                                    .block = entry,
                                    .info = moment_block(moment, entry),
                                    .metadata = sizeof(DictEntry),
                                    .weight = 1});
}

void bill_key(const Inquiry *inquiry, KeyEntry key, Bytes name, Bill *bill, Items *items) {
    RedisObject object = moment_object(inquiry->moment, key.object);
    *bill = (Bill){.type = robj_type(&object), .encoding = robj_encoding(&object)};
    Ledger ledger = {bill, items};
    Survey survey = {.moment = inquiry->moment,
                     .traits = inquiry->host->traits,
                     .sample = inquiry->sample,
                     .splits = true,
                     .sink = enter,
                     .user = &ledger};
    Surveyed surveyed = survey_key(&survey, key);
    bill->records = surveyed.records;
    bill->estimated = surveyed.estimated;
    enter_expiry(inquiry, name, &ledger);
    bill->excess = excess_of(inquiry->moment, inquiry->host, key.object, bill);
}
