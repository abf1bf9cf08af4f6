#include "lab/commands/set_algebra.h"

#include "lab/commands/collection_shared.h"
#include "lab/engine/arguments.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/set_type.h"
#include "structures/support/checked.h"

#include <stdlib.h>

typedef enum { INTERSECTION, UNION, DIFFERENCE } Operation;

/* Looks up `count` sets from argv[first]. The caller frees the operands, which are NULL after an
 * error. Before 6.2, an intersection looks no further than a missing key. */
static Algebra open_sets(Call *call, Operation operation, size_t first, size_t count) {
    Algebra algebra = {call->heap, checked_calloc(count, sizeof(Operand)), count,
                       .backward = false};
    for (size_t i = 0; i < count; i++) {
        Ref set = REF_NULL;
        if (!key_read_as(call, call->argv[first + i], TYPE_SET, &set)) {
            free(algebra.operands);
            return (Algebra){0};
        }
        algebra.operands[i] = operand_of(call->heap, set, i);
        if (set == REF_NULL && operation == INTERSECTION && !call_since(call, REDIS_6_2)) {
            algebra.count = i + 1;
            break;
        }
    }
    return algebra;
}

static bool add_to_outcome(void *user, const Member *member, double score) {
    (void)score;
    Outcome *outcome = user;
    Member admitted;
    if (!outcome_admits(outcome, member, &admitted))
        return false;
    set_type_add(outcome->heap, outcome->object, &admitted);
    return true;
}

static bool remove_from_outcome(void *user, Bytes member) {
    Outcome *outcome = user;
    set_type_remove(outcome->heap, outcome->object, member);
    return collection_length(outcome->heap, outcome->object) > 0;
}

/* Returns the step that tells it. */
static const char *compute(const Call *call, Operation operation, Algebra *algebra) {
    if (operation == INTERSECTION) {
        algebra_intersect(algebra);
        return "algebra.intersect";
    }
    if (operation == UNION) {
        algebra_concatenate(algebra);
        return "algebra.union";
    }
    bool probing = algebra_prefers_probing(algebra, false);
    if (!call_since(call, REDIS_7_0) || !algebra_repeats_first(algebra))
        algebra_subtract(algebra, probing);
    return probing ? "algebra.probe" : "algebra.subtract";
}

static void combine(Call *call, Operation operation, size_t first, size_t count) {
    Algebra algebra = open_sets(call, operation, first, count);
    if (algebra.operands == NULL)
        return;
    Outcome outcome = outcome_begin(call, first == 2, collection_new_compact, TYPE_SET);
    algebra.collector = (Collector){add_to_outcome, remove_from_outcome, &outcome};
    const char *step = compute(call, operation, &algebra);
    if (!outcome.failed)
        tell_algebra(call, step, &algebra, collection_length(outcome.heap, outcome.object));
    outcome_finish(&outcome, false);
    free(algebra.operands);
}

typedef struct {
    Call *call;
    uint64_t count;
} Listing;

static bool add_to_reply(void *user, const Member *member, double score) {
    (void)score;
    Listing *listing = user;
    reply_bulk(listing->call, member->text);
    listing->count++;
    return true;
}

/* It builds no set, so its reply is in the order of the smallest source. */
void run_sinter(Call *call) {
    Algebra algebra = open_sets(call, INTERSECTION, 1, call->argc - 1);
    if (algebra.operands == NULL)
        return;
    Listing listing = {call, 0};
    size_t mark = reply_mark(call);
    algebra.collector = (Collector){.add = add_to_reply, .user = &listing};
    algebra_intersect(&algebra);
    reply_close_array(call, mark, listing.count);
    if (call->argc > 2)
        tell_algebra(call, "algebra.intersect", &algebra, listing.count);
    else if (listing.count > 0)
        collection_tell_walk(call->heap, algebra.operands[0].object);
    free(algebra.operands);
}

void run_sintercard(Call *call) {
    int64_t count = 0;
    int64_t limit = 0;
    if (!arg_key_count(call, 1, &count))
        return;
    if ((uint64_t)count > call->argc - 2) {
        reply_error(call, "ERR Number of keys can't be greater than number of args");
        return;
    }
    for (size_t i = 2 + (size_t)count; i < call->argc; i += 2) {
        if (!arg_is(call, i, "limit") || i + 1 == call->argc) {
            reply_syntax_error(call);
            return;
        }
        if (!arg_int_within(call, i + 1, 0, INT64_MAX, &limit, "ERR LIMIT can't be negative"))
            return;
    }
    Algebra algebra = open_sets(call, INTERSECTION, 2, (size_t)count);
    if (algebra.operands != NULL)
        reply_intersection_size(call, algebra, (uint64_t)limit);
    free(algebra.operands);
}

void run_sinterstore(Call *call) {
    combine(call, INTERSECTION, 2, call->argc - 2);
}

void run_sunion(Call *call) {
    combine(call, UNION, 1, call->argc - 1);
}

void run_sunionstore(Call *call) {
    combine(call, UNION, 2, call->argc - 2);
}

void run_sdiff(Call *call) {
    combine(call, DIFFERENCE, 1, call->argc - 1);
}

void run_sdiffstore(Call *call) {
    combine(call, DIFFERENCE, 2, call->argc - 2);
}

void reply_set_as_union(Call *call) {
    heap_hush(call->heap);
    combine(call, UNION, 1, 1);
    heap_unhush(call->heap);
    collection_tell_walk(call->heap, key_peek(call, call->argv[1]));
}
