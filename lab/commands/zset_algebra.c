#include "lab/commands/zset_algebra.h"

#include "lab/commands/collection_shared.h"
#include "lab/engine/arguments.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/zset_type.h"
#include "structures/support/checked.h"

#include <stdlib.h>

typedef enum { INTERSECTION, UNION, DIFFERENCE } Operation;
typedef enum { TO_REPLY, TO_KEY, TO_COUNT } Destination;

typedef struct {
    Operation operation;
    Destination destination;
    Algebra algebra;
    bool with_scores;
    int64_t limit;
} Request;

/* ---- Arguments ---- */

static bool read_count(Call *call, size_t index, size_t *count) {
    int64_t number = 0;
    if (!arg_int(call, index, &number))
        return false;
    *count = (size_t)number;
    if (number >= 1 && *count < call->argc - index)
        return true;
    if (number >= 1)
        reply_syntax_error(call);
    else if (call_since(call, REDIS_7_0))
        reply_error(call, "ERR at least 1 input key is needed for '%s' command",
                    call->command->name);
    else
        reply_error(call, "ERR at least 1 input key is needed for %s",
                    call_since(call, REDIS_6_2) ? call->command->name : "ZUNIONSTORE/ZINTERSTORE");
    return false;
}

static bool open_operands(Call *call, size_t first, Algebra *algebra) {
    for (size_t i = 0; i < algebra->count; i++) {
        Ref object = key_read(call, call->argv[first + i]);
        ObjectType type = object == REF_NULL ? TYPE_ZSET : object_type(call->heap, object);
        if (type != TYPE_ZSET && type != TYPE_SET) {
            reply_wrong_type(call);
            return false;
        }
        algebra->operands[i] = operand_of(call->heap, object, i);
    }
    return true;
}

static bool read_weights(Call *call, size_t first, Algebra *algebra) {
    for (size_t i = 0; i < algebra->count; i++)
        if (!arg_double(call, first + i, &algebra->operands[i].weight,
                        "ERR weight value is not a float"))
            return false;
    return true;
}

static bool read_aggregate(Call *call, size_t index, Algebra *algebra) {
    static const char *const NAMES[] = {
        [AGGREGATE_SUM] = "sum", [AGGREGATE_MIN] = "min", [AGGREGATE_MAX] = "max"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (arg_is(call, index, NAMES[i])) {
            algebra->aggregate = (Aggregate)i;
            return true;
        }
    }
    reply_syntax_error(call);
    return false;
}

/* Returns how many arguments the option at `index` has taken, or 0 after an error. */
static size_t read_option(Call *call, size_t index, Request *request) {
    Algebra *algebra = &request->algebra;
    size_t after = call->argc - index - 1;
    bool scored = request->operation != DIFFERENCE && request->destination != TO_COUNT;
    if (scored && after >= algebra->count && arg_is(call, index, "weights"))
        return read_weights(call, index + 1, algebra) ? 1 + algebra->count : 0;
    if (scored && after >= 1 && arg_is(call, index, "aggregate"))
        return read_aggregate(call, index + 1, algebra) ? 2 : 0;
    if (request->destination == TO_COUNT && after >= 1 && arg_is(call, index, "limit"))
        return arg_int_within(call, index + 1, 0, INT64_MAX, &request->limit,
                              "ERR LIMIT can't be negative")
                   ? 2
                   : 0;
    if (request->destination == TO_REPLY && arg_is(call, index, "withscores")) {
        request->with_scores = true;
        return 1;
    }
    reply_syntax_error(call);
    return 0;
}

static bool read_options(Call *call, size_t first, Request *request) {
    for (size_t i = first, taken = 0; i < call->argc; i += taken) {
        taken = read_option(call, i, request);
        if (taken == 0)
            return false;
    }
    return true;
}

/* ---- The result, which is always built as a skiplist ---- */

static bool add_to_outcome(void *user, const Member *member, double score) {
    Outcome *outcome = user;
    Member admitted;
    if (!outcome_admits(outcome, member, &admitted))
        return false;
    zset_type_link(outcome->heap, object_ptr(outcome->heap, outcome->object), &admitted, score);
    return true;
}

static bool remove_from_outcome(void *user, Bytes member) {
    Outcome *outcome = user;
    zset_type_unlink(outcome->heap, outcome->object, member);
    return collection_length(outcome->heap, outcome->object) > 0;
}

static void presize_outcome(void *user, uint64_t count) {
    Outcome *outcome = user;
    dict_expand(outcome->heap, collection_dict(outcome->heap, outcome->object), count);
}

/* Returns the step that tells it. */
static const char *compute(Request *request, Outcome *outcome) {
    Algebra *algebra = &request->algebra;
    algebra->collector = (Collector){add_to_outcome, remove_from_outcome, outcome};
    if (request->operation == INTERSECTION) {
        algebra_intersect(algebra);
        return "algebra.intersect";
    }
    if (request->operation == UNION) {
        algebra_merge(algebra, presize_outcome);
        return "algebra.merge";
    }
    bool probing = algebra_prefers_probing(algebra, true);
    if (!algebra_repeats_first(algebra))
        algebra_subtract(algebra, probing);
    if (probing)
        return "algebra.probe";
    dict_shrink_if_needed(outcome->heap, collection_dict(outcome->heap, outcome->object));
    return "algebra.subtract";
}

static void produce(Call *call, Request *request) {
    if (request->destination == TO_COUNT) {
        reply_intersection_size(call, request->algebra, (uint64_t)request->limit);
        return;
    }
    bool stored = request->destination == TO_KEY;
    Outcome outcome = outcome_begin(call, stored, collection_new_large, TYPE_ZSET);
    const char *step = compute(request, &outcome);
    uint64_t length = collection_length(outcome.heap, outcome.object);
    if (!outcome.failed)
        tell_algebra(call, step, &request->algebra, length);
    if (stored && !outcome.failed && length > 0)
        zset_type_pack_if_small(outcome.heap, outcome.object);
    outcome_finish(&outcome, request->with_scores);
}

static void combine(Call *call, Operation operation, Destination destination) {
    Request request = {.operation = operation,
                       .destination = destination,
                       .algebra = {.heap = call->heap, .backward = call_since(call, REDIS_6_2)}};
    Algebra *algebra = &request.algebra;
    size_t first = destination == TO_KEY ? 3 : 2;
    if (!read_count(call, first - 1, &algebra->count))
        return;
    algebra->operands = checked_calloc(algebra->count, sizeof(Operand));
    if (open_operands(call, first, algebra) && read_options(call, first + algebra->count, &request))
        produce(call, &request);
    free(algebra->operands);
}

void run_zunion(Call *call) {
    combine(call, UNION, TO_REPLY);
}

void run_zunionstore(Call *call) {
    combine(call, UNION, TO_KEY);
}

void run_zinter(Call *call) {
    combine(call, INTERSECTION, TO_REPLY);
}

void run_zinterstore(Call *call) {
    combine(call, INTERSECTION, TO_KEY);
}

void run_zintercard(Call *call) {
    combine(call, INTERSECTION, TO_COUNT);
}

void run_zdiff(Call *call) {
    combine(call, DIFFERENCE, TO_REPLY);
}

void run_zdiffstore(Call *call) {
    combine(call, DIFFERENCE, TO_KEY);
}
