#include "scenes/memory/memo.h"

#include "structures/format/dict.h"

#include <string.h>

/* Enough to go back and forth among the counts of one lesson. */
enum { SLOTS = 8, SAMPLED_ELEMENTS = 16384 };

/* What a count depends on. */
typedef struct {
    uint64_t stamp;
    uint64_t subject; /* the key's entry, or a hash of the chosen patterns */
    uint64_t exact, allocator, release;
    Limits limits;
} Question;

typedef struct {
    Question asked[SLOTS];
    size_t count; /* ever asked */
} Shelf;

typedef struct {
    Shelf census_shelf, bill_shelf;
    Census censuses[SLOTS];
    ItemisedBill bills[SLOTS];
} Memo;

/* Returns whether the answer is in `*slot` already. If not, the oldest slot is given up for it. */
static bool shelf_has(Shelf *shelf, const Step *step, uint64_t subject, size_t *slot) {
    const Host *host = &step->host;
    Question question = {moment_stamp(step->after),   subject,
                         step_is_of(step, "memory."), host->allocator,
                         host->traits->release,       host->limits};
    for (*slot = 0; *slot < SLOTS && *slot < shelf->count; (*slot)++)
        if (memcmp(&shelf->asked[*slot], &question, sizeof question) == 0)
            return true;
    *slot = shelf->count++ % SLOTS;
    shelf->asked[*slot] = question;
    return false;
}

const Census *memo_census(const Step *step) {
    static const char *const names[CHOSEN_LIMIT] = {"pattern1", "pattern2", "pattern3", "pattern4"};
    CensusOrder order = {.exact = step_is_of(step, "memory.")};
    size_t chosen = step_is_of(step, "memory.all") ? (size_t)step_int(step, "patterns", 0) : 0;
    uint64_t subject = 0;
    for (size_t i = 0; i < chosen && i < CHOSEN_LIMIT && step_arg(step, names[i]) != NULL; i++) {
        order.patterns[order.pattern_count++] = step_arg(step, names[i])->text;
        subject = subject * 31 + siphash_1_2(step->host.seed, order.patterns[i]);
    }
    Memo *memo = model_memo(step->after.model, sizeof *memo);
    size_t slot = 0;
    if (!shelf_has(&memo->census_shelf, step, subject, &slot))
        census_take(step->after, &step->host, &order, &memo->censuses[slot]);
    return &memo->censuses[slot];
}

const ItemisedBill *memo_bill(const Step *step, Focus focus, KeyEntry key) {
    Memo *memo = model_memo(step->after.model, sizeof *memo);
    size_t slot = 0;
    bool known = shelf_has(&memo->bill_shelf, step, key.entry, &slot);
    ItemisedBill *bill = &memo->bills[slot];
    if (!known) {
        Inquiry inquiry = {step->after, &step->host, focus.db,
                           step_is_of(step, "memory.") ? UINT64_MAX : SAMPLED_ELEMENTS};
        memset(bill->items, 0, sizeof bill->items);
        bill_key(&inquiry, key, focus.key, &bill->bill, bill->items);
    }
    return bill;
}
