#include "lab/commands/zset_ranges.h"

#include "lab/commands/collection_shared.h"
#include "lab/engine/arguments.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/zset_range.h"
#include "lab/types/zset_type.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>

typedef enum { BY_RANK, BY_SCORE, BY_LEX } Measure;

typedef struct {
    Measure measure;
    bool backward;
    bool adaptable; /* the options may choose the measure and the direction */
    bool stored;
    bool with_scores;
    Page page;
    RankRange ranks;
    SortedRange range;
} Query;

/* ---- Bounds ---- */

/* Laxer than a score: whatever strtod takes whole, the empty string included. */
static bool parse_score_bound(Bytes text, RangeBound *bound) {
    char *copy = checked_copy(text.data, text.length);
    char *end = NULL;
    bound->open = copy[0] == '(';
    bound->score = strtod(bound->open ? copy + 1 : copy, &end);
    bool valid = *end == '\0' && !isnan(bound->score);
    free(copy);
    return valid;
}

static bool parse_lex_bound(Bytes text, RangeBound *bound) {
    uint8_t first = text.length == 0 ? 0 : text.data[0];
    bound->open = first != '[';
    if (first == '+' || first == '-') {
        bound->score = first == '+' ? INFINITY : -INFINITY;
        return text.length == 1 || text.data[1] == '\0';
    }
    if (first != '[' && first != '(')
        return false;
    bound->member = (Bytes){text.data + 1, text.length - 1};
    return true;
}

/* Reads the two bounds from argv[index]. Going backward, the higher score or member is first. */
static bool read_bounds(Call *call, size_t index, Query *query) {
    if (query->measure == BY_RANK)
        return arg_int(call, index, &query->ranks.start) &&
               arg_int(call, index + 1, &query->ranks.stop);
    bool by_score = query->measure == BY_SCORE;
    bool (*parse)(Bytes, RangeBound *) = by_score ? parse_score_bound : parse_lex_bound;
    query->range.kind = by_score ? RANGE_BY_SCORE : RANGE_BY_MEMBER;
    if (parse(call->argv[query->backward ? index + 1 : index], &query->range.min) &&
        parse(call->argv[query->backward ? index : index + 1], &query->range.max))
        return true;
    reply_error(call, "ERR min or max %s",
                by_score ? "is not a float" : "not valid string range item");
    return false;
}

/* ---- Options ---- */

/* From 6.2 on all these commands share one parser, which knows every option. */
static bool read_flag(const Call *call, size_t index, Query *query) {
    bool may_score = call_since(call, REDIS_6_2) ? !query->stored : query->measure != BY_LEX;
    bool may_measure = query->adaptable && query->measure == BY_RANK;
    if (may_score && arg_is(call, index, "withscores"))
        query->with_scores = true;
    else if (query->adaptable && !query->backward && arg_is(call, index, "rev"))
        query->backward = true;
    else if (may_measure && arg_is(call, index, "byscore"))
        query->measure = BY_SCORE;
    else if (may_measure && arg_is(call, index, "bylex"))
        query->measure = BY_LEX;
    else
        return false;
    return true;
}

static bool options_agree(Call *call, const Query *query) {
    const char *clash = NULL;
    if (query->measure == BY_RANK && query->page.count != WHOLE_RANGE.count)
        clash = "LIMIT is only supported in combination with either BYSCORE or BYLEX";
    else if (query->measure == BY_LEX && query->with_scores)
        clash = "WITHSCORES not supported in combination with BYLEX";
    if (clash != NULL)
        reply_error(call, "ERR syntax error, %s", clash);
    return clash == NULL;
}

static bool read_options(Call *call, size_t first, Query *query) {
    bool one_flag_only = query->measure == BY_RANK && !call_since(call, REDIS_6_2);
    query->page = WHOLE_RANGE;
    for (size_t i = first; i < call->argc; i++) {
        if (!one_flag_only && i + 2 < call->argc && arg_is(call, i, "limit")) {
            if (!arg_int(call, i + 1, &query->page.offset) ||
                !arg_int(call, i + 2, &query->page.count))
                return false;
            i += 2;
        } else if ((one_flag_only && i > first) || !read_flag(call, i, query)) {
            reply_syntax_error(call);
            return false;
        }
    }
    return options_agree(call, query);
}

/* ---- Reading ---- */

static void store_slice(Call *call, const Query *query, Slice slice) {
    /* Only a range of ranks is counted before it is read. */
    bool large = query->measure == BY_RANK && slice.count > call->heap->host.limits.zset_entries;
    Outcome outcome =
        outcome_begin(call, true, large ? collection_new_large : collection_new_compact, TYPE_ZSET);
    heap_hush(call->heap);
    Element element;
    Member member;
    for (uint64_t i = 0; i < slice.count && collection_next(call->heap, &slice.walk, &element) &&
                         outcome_admits(&outcome, &element.member, &member);
         i++)
        zset_type_add(call->heap, outcome.object, &member, &element.score, (ZaddRules){0});
    heap_unhush(call->heap);
    if (!outcome.failed)
        HEAP_STEP(call->heap, "zset.copy_range", REF_NULL, ARG_INT("count", slice.count));
    outcome_finish(&outcome, false);
}

static void read_range(Call *call, Query query) {
    size_t key = query.stored ? 2 : 1;
    bool valid = call_since(call, REDIS_6_2)
                     ? read_options(call, key + 3, &query) && read_bounds(call, key + 1, &query)
                     : read_bounds(call, key + 1, &query) && read_options(call, key + 3, &query);
    Ref zset = REF_NULL;
    if (!valid || !key_read_as(call, call->argv[key], TYPE_ZSET, &zset))
        return;

    Slice slice = {0};
    if (zset != REF_NULL && query.measure == BY_RANK)
        slice = zset_range_by_rank(call->heap, zset, query.ranks, query.backward);
    else if (zset != REF_NULL)
        slice = zset_range_within(call->heap, zset, &query.range, query.page, query.backward);

    if (query.stored)
        store_slice(call, &query, slice);
    else if (slice.count == 0)
        reply_array(call, 0);
    else
        reply_walk(call, slice.walk, slice.count, query.with_scores);
}

void run_zrange(Call *call) {
    read_range(call, (Query){.adaptable = call_since(call, REDIS_6_2)});
}

void run_zrangestore(Call *call) {
    read_range(call, (Query){.adaptable = true, .stored = true});
}

void run_zrevrange(Call *call) {
    read_range(call, (Query){.backward = true});
}

void run_zrangebyscore(Call *call) {
    read_range(call, (Query){.measure = BY_SCORE});
}

void run_zrevrangebyscore(Call *call) {
    read_range(call, (Query){.measure = BY_SCORE, .backward = true});
}

void run_zrangebylex(Call *call) {
    read_range(call, (Query){.measure = BY_LEX});
}

void run_zrevrangebylex(Call *call) {
    read_range(call, (Query){.measure = BY_LEX, .backward = true});
}

/* ---- Counting ---- */

static void count_range(Call *call, Measure measure) {
    Query query = {.measure = measure};
    Ref zset = REF_NULL;
    if (read_bounds(call, 2, &query) && key_read_as(call, call->argv[1], TYPE_ZSET, &zset))
        reply_count(call, zset == REF_NULL ? 0 : zset_range_count(call->heap, zset, &query.range));
}

void run_zcount(Call *call) {
    count_range(call, BY_SCORE);
}

void run_zlexcount(Call *call) {
    count_range(call, BY_LEX);
}

/* ---- Removing ---- */

static void remove_range(Call *call, Measure measure) {
    Query query = {.measure = measure};
    Ref zset = REF_NULL;
    if (!read_bounds(call, 2, &query) || !key_write_as(call, call->argv[1], TYPE_ZSET, &zset))
        return;
    if (zset == REF_NULL) {
        reply_int(call, 0);
        return;
    }
    reply_count(call, measure == BY_RANK
                          ? zset_range_remove_ranks(call->heap, zset, query.ranks)
                          : zset_range_remove_within(call->heap, zset, &query.range));
    delete_if_emptied(call, call->argv[1], zset);
}

void run_zremrangebyrank(Call *call) {
    remove_range(call, BY_RANK);
}

void run_zremrangebyscore(Call *call) {
    remove_range(call, BY_SCORE);
}

void run_zremrangebylex(Call *call) {
    remove_range(call, BY_LEX);
}
