#include "lab/commands/collection_shared.h"
#include "lab/commands/random_members.h"
#include "lab/commands/zset_algebra.h"
#include "lab/commands/zset_pop.h"
#include "lab/commands/zset_ranges.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/zset_type.h"
#include "structures/support/checked.h"

#include <stdlib.h>

/* ---- ZADD ---- */

typedef struct {
    ZaddRules rules;
    bool counts_changes;
    size_t first; /* the argument that is the first score */
    size_t pairs;
} Addition;

static bool read_add_option(const Call *call, Addition *addition) {
    ZaddRules *rules = &addition->rules;
    const struct {
        const char *name;
        Release since;
        bool *flag;
    } options[] = {
        {"nx", REDIS_3_0, &rules->only_new},          {"xx", REDIS_3_0, &rules->only_existing},
        {"ch", REDIS_3_0, &addition->counts_changes}, {"incr", REDIS_3_0, &rules->increment},
        {"gt", REDIS_6_2, &rules->only_greater},      {"lt", REDIS_6_2, &rules->only_less},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (call_since(call, options[i].since) && arg_is(call, addition->first, options[i].name)) {
            *options[i].flag = true;
            return true;
        }
    }
    return false;
}

static bool read_add_options(Call *call, Addition *addition) {
    for (addition->first = 2; read_add_option(call, addition);)
        addition->first++;
    size_t rest = call->argc - addition->first;
    addition->pairs = rest / 2;

    ZaddRules rules = addition->rules;
    const char *error = NULL;
    if (rest == 0 || rest % 2 == 1)
        error = "syntax error";
    else if (rules.only_new && rules.only_existing)
        error = "XX and NX options at the same time are not compatible";
    else if (rules.only_new + rules.only_greater + rules.only_less > 1)
        error = "GT, LT, and/or NX options at the same time are not compatible";
    else if (rules.increment && addition->pairs > 1)
        error = "INCR option supports a single increment-element pair";
    if (error != NULL)
        reply_error(call, "ERR %s", error);
    return error == NULL;
}

static bool read_scores(Call *call, const Addition *addition, double *scores) {
    for (size_t i = 0; i < addition->pairs; i++)
        if (!arg_double(call, addition->first + i * 2, &scores[i], NULL))
            return false;
    return true;
}

static Ref create_zset(Call *call, Bytes member) {
    const Limits *limits = &call->heap->host.limits;
    Ref zset = limits->zset_entries == 0 || member.length > limits->zset_value
                   ? collection_new_large(call->heap, TYPE_ZSET)
                   : collection_new_compact(call->heap, TYPE_ZSET);
    key_add(call, call->argv[1], zset);
    return zset;
}

static void add_pairs(Call *call, const Addition *addition, Ref zset, double *scores) {
    const Bytes *members = call->argv + addition->first + 1;
    if (zset == REF_NULL && !addition->rules.only_existing)
        zset = create_zset(call, members[0]);
    uint64_t count = 0;
    ZaddOutcome outcome = ZADD_REFUSED;
    for (size_t i = 0; zset != REF_NULL && i < addition->pairs; i++) {
        Member member = member_of(members[i * 2], MEMBER_ARGUMENT);
        outcome = zset_type_add(call->heap, zset, &member, &scores[i], addition->rules);
        count += outcome == ZADD_ADDED || (outcome == ZADD_UPDATED && addition->counts_changes);
    }
    if (!addition->rules.increment)
        reply_count(call, count);
    else if (outcome == ZADD_NAN)
        reply_error(call, "ERR resulting score is not a number (NaN)");
    else if (outcome == ZADD_REFUSED)
        reply_nil(call);
    else
        reply_double(call, scores[0]);
}

static void add(Call *call, bool increment) {
    Addition addition = {.rules.increment = increment};
    if (!read_add_options(call, &addition))
        return;
    double *scores = checked_calloc(addition.pairs, sizeof *scores);
    Ref zset = REF_NULL;
    if (read_scores(call, &addition, scores) &&
        key_write_as(call, call->argv[1], TYPE_ZSET, &zset) &&
        reserve_conversion(call, zset, addition.first))
        add_pairs(call, &addition, zset, scores);
    free(scores);
}

static void zadd(Call *call) {
    add(call, false);
}

static void zincrby(Call *call) {
    add(call, true);
}

/* ---- One member ---- */

static void zrem(Call *call) {
    run_remove(call, TYPE_ZSET, zset_type_remove);
}

static void zcard(Call *call) {
    run_length(call, TYPE_ZSET);
}

static void reply_scores(Call *call, bool as_array) {
    Ref zset = REF_NULL;
    if (!key_read_as(call, call->argv[1], TYPE_ZSET, &zset))
        return;
    if (as_array)
        reply_array(call, call->argc - 2);
    for (size_t i = 2; i < call->argc; i++) {
        double score = 0;
        if (zset != REF_NULL && zset_type_score(call->heap, zset, call->argv[i], &score))
            reply_double(call, score);
        else
            reply_nil(call);
    }
}

static void zscore(Call *call) {
    reply_scores(call, false);
}

static void zmscore(Call *call) {
    reply_scores(call, true);
}

static void reply_rank(Call *call, bool backward) {
    Ref zset = REF_NULL;
    uint64_t rank = 0;
    if (!key_read_as(call, call->argv[1], TYPE_ZSET, &zset))
        return;
    if (zset != REF_NULL && zset_type_rank(call->heap, zset, call->argv[2], &rank))
        reply_count(call, backward ? collection_length(call->heap, zset) - 1 - rank : rank);
    else
        reply_nil(call);
}

static void zrank(Call *call) {
    reply_rank(call, false);
}

static void zrevrank(Call *call) {
    reply_rank(call, true);
}

static void zrandmember(Call *call) {
    run_random_members(call, TYPE_ZSET, "withscores");
}

#define SCORING "[WEIGHTS weight [weight ...]] [AGGREGATE SUM|MIN|MAX]"
#define PAGING "[LIMIT offset count]"

static const CommandSpec COMMANDS[] = {
    {"zadd", -4, REDIS_3_0, COMMAND_ADDS, "key [NX|XX] [CH] [INCR] score member [score member ...]",
     zadd},
    {"zadd", -4, REDIS_6_2, COMMAND_ADDS,
     "key [NX|XX] [GT|LT] [CH] [INCR] score member [score member ...]", zadd},
    {"zincrby", 4, REDIS_3_0, COMMAND_ADDS, "key increment member", zincrby},
    {"zrem", -3, REDIS_3_0, COMMAND_WRITES, "key member [member ...]", zrem},
    {"zcard", 2, REDIS_3_0, 0, "key", zcard},
    {"zscore", 3, REDIS_3_0, 0, "key member", zscore},
    {"zmscore", -3, REDIS_6_2, 0, "key member [member ...]", zmscore},
    {"zrank", 3, REDIS_3_0, 0, "key member", zrank},
    {"zrevrank", 3, REDIS_3_0, 0, "key member", zrevrank},
    {"zrandmember", -2, REDIS_6_2, COMMAND_RANDOM, "key [count [WITHSCORES]]", zrandmember},
    {"zpopmin", -2, REDIS_5_0, COMMAND_WRITES, "key [count]", run_zpopmin},
    {"zpopmax", -2, REDIS_5_0, COMMAND_WRITES, "key [count]", run_zpopmax},
    {"zmpop", -4, REDIS_7_0, COMMAND_WRITES, "numkeys key [key ...] MIN|MAX [COUNT count]",
     run_zmpop},
    {"bzpopmin", -3, REDIS_5_0, COMMAND_WRITES | COMMAND_NO_SCRIPT, "key [key ...] timeout",
     run_bzpopmin},
    {"bzpopmax", -3, REDIS_5_0, COMMAND_WRITES | COMMAND_NO_SCRIPT, "key [key ...] timeout",
     run_bzpopmax},
    {"bzmpop", -5, REDIS_7_0, COMMAND_WRITES, "timeout numkeys key [key ...] MIN|MAX [COUNT count]",
     run_bzmpop},
    {"zrange", -4, REDIS_3_0, 0, "key start stop [WITHSCORES]", run_zrange},
    {"zrange", -4, REDIS_6_2, 0, "key start stop [BYSCORE|BYLEX] [REV] " PAGING " [WITHSCORES]",
     run_zrange},
    {"zrangestore", -5, REDIS_6_2, COMMAND_ADDS,
     "destination source min max [BYSCORE|BYLEX] [REV] " PAGING, run_zrangestore},
    {"zrevrange", -4, REDIS_3_0, 0, "key start stop [WITHSCORES]", run_zrevrange},
    {"zrangebyscore", -4, REDIS_3_0, 0, "key min max [WITHSCORES] " PAGING, run_zrangebyscore},
    {"zrevrangebyscore", -4, REDIS_3_0, 0, "key max min [WITHSCORES] " PAGING,
     run_zrevrangebyscore},
    {"zrangebylex", -4, REDIS_3_0, 0, "key min max " PAGING, run_zrangebylex},
    {"zrevrangebylex", -4, REDIS_3_0, 0, "key max min " PAGING, run_zrevrangebylex},
    {"zcount", 4, REDIS_3_0, 0, "key min max", run_zcount},
    {"zlexcount", 4, REDIS_3_0, 0, "key min max", run_zlexcount},
    {"zremrangebyrank", 4, REDIS_3_0, COMMAND_WRITES, "key start stop", run_zremrangebyrank},
    {"zremrangebyscore", 4, REDIS_3_0, COMMAND_WRITES, "key min max", run_zremrangebyscore},
    {"zremrangebylex", 4, REDIS_3_0, COMMAND_WRITES, "key min max", run_zremrangebylex},
    {"zunionstore", -4, REDIS_3_0, COMMAND_ADDS, "destination numkeys key [key ...] " SCORING,
     run_zunionstore},
    {"zinterstore", -4, REDIS_3_0, COMMAND_ADDS, "destination numkeys key [key ...] " SCORING,
     run_zinterstore},
    {"zdiffstore", -4, REDIS_6_2, COMMAND_ADDS, "destination numkeys key [key ...]",
     run_zdiffstore},
    {"zunion", -3, REDIS_6_2, 0, "numkeys key [key ...] " SCORING " [WITHSCORES]", run_zunion},
    {"zinter", -3, REDIS_6_2, 0, "numkeys key [key ...] " SCORING " [WITHSCORES]", run_zinter},
    {"zdiff", -3, REDIS_6_2, 0, "numkeys key [key ...] [WITHSCORES]", run_zdiff},
    {"zintercard", -3, REDIS_7_0, 0, "numkeys key [key ...] [LIMIT limit]", run_zintercard},
};

const CommandFamily zset_commands = {"sorted_set", COMMANDS, COUNT_OF(COMMANDS)};
