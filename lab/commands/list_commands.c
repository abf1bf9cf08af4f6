/* The commands that push to a list, read it, or change it in the middle. */
#include "lab/commands/list_pop.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/list_cursor.h"
#include "structures/support/checked.h"

/* A search tells this many of its matches one by one. */
enum { MATCHES_TOLD = 8 };

/* ---- Pushing ---- */

static void push(Call *call, ListEnd end, bool creates) {
    Ref object;
    if (!key_write_as(call, call->argv[1], TYPE_LIST, &object))
        return;
    if (object == REF_NULL && !creates) {
        reply_int(call, 0);
        return;
    }
    if (object == REF_NULL) {
        object = list_type_new(call->heap);
        key_add(call, call->argv[1], object);
    }
    list_type_push_all(call->heap, object, end, call->argv + 2, call->argc - 2);
    reply_count(call, list_type_length(call->heap, object));
}

static void lpush(Call *call) {
    push(call, LIST_HEAD, true);
}

static void rpush(Call *call) {
    push(call, LIST_TAIL, true);
}

static void lpushx(Call *call) {
    push(call, LIST_HEAD, false);
}

static void rpushx(Call *call) {
    push(call, LIST_TAIL, false);
}

/* ---- By index ---- */

static void llen(Call *call) {
    Ref object;
    if (!key_read_as(call, call->argv[1], TYPE_LIST, &object))
        return;
    const uint64_t length = object == REF_NULL ? 0 : list_type_length(call->heap, object);
    if (object != REF_NULL)
        HEAP_STEP(call->heap, "list.length", REF_NULL, ARG_INT("total", length));
    reply_count(call, length);
}

/* Where the list is a bare ziplist, Redis keeps only the low 32 bits of an index. */
static bool check_index(Call *call, Ref object, int64_t *index) {
    if (object_encoding(call->heap, object) == ENCODING_ZIPLIST)
        *index = (int32_t)(uint32_t)*index;
    const int64_t length = (int64_t)list_type_length(call->heap, object);
    if (*index >= -length && *index < length)
        return true;
    HEAP_STEP(call->heap, "list.out_of_range", REF_NULL, ARG_INT("index", *index),
              ARG_INT("total", length));
    return false;
}

static void lindex(Call *call) {
    Ref object;
    int64_t index = 0;
    if (!key_read_as(call, call->argv[1], TYPE_LIST, &object) ||
        (object != REF_NULL && !arg_int(call, 2, &index)))
        return;
    if (object == REF_NULL || !check_index(call, object, &index)) {
        reply_nil(call);
        return;
    }
    const ListCursor cursor = list_cursor_seek(call->heap, object, index);
    reply_list_element(call, &cursor);
}

static void lset(Call *call) {
    Ref object;
    int64_t index;
    if (!key_write_as(call, call->argv[1], TYPE_LIST, &object))
        return;
    if (object == REF_NULL) {
        reply_error(call, "ERR no such key");
        return;
    }
    if (!arg_int(call, 2, &index))
        return;
    /* Redis converts before it looks at the index. */
    list_type_admit_value(call->heap, object, call->argv[3]);
    if (!check_index(call, object, &index)) {
        reply_error(call, "ERR index out of range");
        return;
    }
    const ListCursor cursor = list_cursor_seek(call->heap, object, index);
    list_cursor_replace(call->heap, &cursor, call->argv[3]);
    reply_ok(call);
}

/* The elements that `start` and `stop` name. An empty run starts at the list's length. */
typedef struct {
    uint64_t first, count;
} Run;

static Run run_between(int64_t start, int64_t stop, uint64_t list_length) {
    const int64_t length = (int64_t)list_length;
    if (start < 0)
        start = start < -length ? 0 : start + length;
    stop = stop < 0 ? stop + length : stop < length ? stop : length - 1;
    if (start > stop)
        return (Run){list_length, 0};
    return (Run){(uint64_t)start, (uint64_t)(stop - start + 1)};
}

static void lrange(Call *call) {
    Ref object;
    int64_t start, stop;
    if (!arg_int(call, 2, &start) || !arg_int(call, 3, &stop) ||
        !key_read_as(call, call->argv[1], TYPE_LIST, &object))
        return;
    const uint64_t length = object == REF_NULL ? 0 : list_type_length(call->heap, object);
    const Run run = run_between(start, stop, length);
    if (run.count == 0) {
        reply_array(call, 0);
        return;
    }
    /* Only a linked list is entered from the tail here, when that is nearer. */
    int64_t index = (int64_t)run.first;
    if (object_encoding(call->heap, object) == ENCODING_LINKEDLIST && run.first > length / 2)
        index -= (int64_t)length;
    const ListCursor first = index == 0 ? list_cursor_at_end(call->heap, object, LIST_HEAD)
                                        : list_cursor_seek(call->heap, object, index);
    reply_list_run(call, &first, LIST_TAIL, run.count);
}

static void ltrim(Call *call) {
    Ref object;
    int64_t start, stop;
    if (!arg_int(call, 2, &start) || !arg_int(call, 3, &stop) ||
        !key_write_as(call, call->argv[1], TYPE_LIST, &object))
        return;
    if (object != REF_NULL) {
        const uint64_t length = list_type_length(call->heap, object);
        const Run kept = run_between(start, stop, length);
        list_type_trim(call->heap, object, LIST_HEAD, kept.first);
        list_type_trim(call->heap, object, LIST_TAIL, length - kept.first - kept.count);
        delete_list_if_empty(call, call->argv[1], object);
    }
    reply_ok(call);
}

/* ---- By value ---- */

static void linsert(Call *call) {
    const ListEnd side = arg_is(call, 2, "before") ? LIST_HEAD : LIST_TAIL;
    if (side == LIST_TAIL && !arg_is(call, 2, "after")) {
        reply_syntax_error(call);
        return;
    }
    Ref object;
    if (!key_write_as(call, call->argv[1], TYPE_LIST, &object))
        return;
    if (object == REF_NULL) {
        reply_int(call, 0);
        return;
    }
    /* Redis converts for a long value before it knows whether the pivot is there. */
    list_type_admit_value(call->heap, object, call->argv[4]);
    ListCursor cursor = list_cursor_at_end(call->heap, object, LIST_HEAD);
    if (!list_cursor_find(call->heap, &cursor, LIST_TAIL, call->argv[3], UINT64_MAX)) {
        reply_int(call, -1);
        return;
    }
    list_cursor_insert(call->heap, &cursor, side, call->argv[4]);
    const uint64_t length = list_type_length(call->heap, object);
    list_type_admit_count(call->heap, object, length);
    reply_count(call, length);
}

static uint64_t magnitude(int64_t number) {
    return number < 0 ? -(uint64_t)number : (uint64_t)number;
}

/* Call before each search, with the matches so far; and finish_matches after the last. */
static void hush_if_many(Heap *heap, uint64_t matches, bool *hushed) {
    if (matches == MATCHES_TOLD) {
        heap_hush(heap);
        *hushed = true;
    }
}

static void finish_matches(Call *call, bool hushed, const char *step, Bytes value,
                           uint64_t matches) {
    if (!hushed)
        return;
    heap_unhush(call->heap);
    HEAP_STEP(call->heap, step, REF_NULL, ARG_DATA("value", value), ARG_INT("count", matches));
}

static uint64_t remove_matches(Call *call, Ref object, int64_t count, Bytes value) {
    const ListEnd towards = count < 0 ? LIST_HEAD : LIST_TAIL;
    const uint64_t most = count == 0 ? UINT64_MAX : magnitude(count);
    ListCursor cursor = list_cursor_at_end(call->heap, object, list_other_end(towards));
    uint64_t removed = 0;
    bool hushed = false;
    for (; removed < most; removed++) {
        hush_if_many(call->heap, removed, &hushed);
        if (!list_cursor_find(call->heap, &cursor, towards, value, UINT64_MAX))
            break;
        list_cursor_delete(call->heap, &cursor, towards);
    }
    finish_matches(call, hushed, "list.removed_all", value, removed);
    return removed;
}

static void lrem(Call *call) {
    Ref object;
    int64_t count;
    if (!arg_int(call, 2, &count) || !key_write_as(call, call->argv[1], TYPE_LIST, &object))
        return;
    uint64_t removed = 0;
    if (object != REF_NULL) {
        removed = remove_matches(call, object, count, call->argv[3]);
        delete_list_if_empty(call, call->argv[1], object);
    }
    reply_count(call, removed);
}

typedef struct {
    int64_t rank;
    int64_t count;  /* -1 for a single reply, 0 for all matches */
    int64_t maxlen; /* 0 for no limit */
} PositionOptions;

static bool read_rank(Call *call, size_t index, int64_t *rank) {
    if (!arg_int(call, index, rank))
        return false;
    if (*rank == 0)
        reply_error(call,
                    "ERR RANK can't be zero: use 1 to start from the first match, 2 from the "
                    "second%s",
                    call_since(call, REDIS_7_0)
                        ? " ... or use negative to start from the end of the list"
                        : ", ...");
    return *rank != 0;
}

static bool read_position_option(Call *call, size_t index, PositionOptions *options) {
    const bool has_value = index + 1 < call->argc;
    if (has_value && arg_is(call, index, "rank"))
        return read_rank(call, index + 1, &options->rank);
    if (has_value && arg_is(call, index, "count"))
        return arg_int_within(call, index + 1, 0, INT64_MAX, &options->count,
                              "ERR COUNT can't be negative");
    if (has_value && arg_is(call, index, "maxlen"))
        return arg_int_within(call, index + 1, 0, INT64_MAX, &options->maxlen,
                              "ERR MAXLEN can't be negative");
    reply_syntax_error(call);
    return false;
}

/* Adds the index of each match that is wanted to the reply, and returns how many. */
static uint64_t reply_positions(Call *call, Ref object, PositionOptions options) {
    const ListEnd towards = options.rank < 0 ? LIST_HEAD : LIST_TAIL;
    const uint64_t wanted = options.count == 0 ? UINT64_MAX : magnitude(options.count);
    const uint64_t reach = options.maxlen == 0 ? UINT64_MAX : (uint64_t)options.maxlen;
    ListCursor cursor = list_cursor_at_end(call->heap, object, list_other_end(towards));
    const uint64_t start = cursor.index;
    uint64_t matches = 0, replied = 0;
    bool hushed = false;
    while (replied < wanted) {
        const uint64_t passed = towards == LIST_TAIL ? cursor.index : start - cursor.index;
        hush_if_many(call->heap, matches, &hushed);
        if (!list_cursor_find(call->heap, &cursor, towards, call->argv[2], reach - passed))
            break;
        if (++matches >= magnitude(options.rank)) {
            reply_count(call, cursor.index);
            replied++;
        }
        list_cursor_move(call->heap, &cursor, towards);
    }
    finish_matches(call, hushed, "list.found_all", call->argv[2], matches);
    return replied;
}

static void lpos(Call *call) {
    PositionOptions options = {.rank = 1, .count = -1};
    for (size_t i = 3; i < call->argc; i += 2)
        if (!read_position_option(call, i, &options))
            return;
    Ref object;
    if (!key_read_as(call, call->argv[1], TYPE_LIST, &object))
        return;
    const bool as_array = options.count >= 0;
    const size_t mark = reply_mark(call);
    const uint64_t replied = object == REF_NULL ? 0 : reply_positions(call, object, options);
    if (as_array)
        reply_close_array(call, mark, replied);
    else if (replied == 0)
        reply_nil(call);
}

static const CommandSpec COMMANDS[] = {
    {"lpush", -3, REDIS_3_0, COMMAND_ADDS, "key element [element ...]", lpush},
    {"rpush", -3, REDIS_3_0, COMMAND_ADDS, "key element [element ...]", rpush},
    {"lpushx", 3, REDIS_3_0, COMMAND_ADDS, "key element", lpushx},
    {"lpushx", -3, REDIS_5_0, COMMAND_ADDS, "key element [element ...]", lpushx},
    {"rpushx", 3, REDIS_3_0, COMMAND_ADDS, "key element", rpushx},
    {"rpushx", -3, REDIS_5_0, COMMAND_ADDS, "key element [element ...]", rpushx},
    {"llen", 2, REDIS_3_0, 0, "key", llen},
    {"lindex", 3, REDIS_3_0, 0, "key index", lindex},
    {"lset", 4, REDIS_3_0, COMMAND_ADDS, "key index element", lset},
    {"lrange", 4, REDIS_3_0, 0, "key start stop", lrange},
    {"ltrim", 4, REDIS_3_0, COMMAND_WRITES, "key start stop", ltrim},
    {"linsert", 5, REDIS_3_0, COMMAND_ADDS, "key BEFORE|AFTER pivot element", linsert},
    {"lrem", 4, REDIS_3_0, COMMAND_WRITES, "key count element", lrem},
    {"lpos", -3, REDIS_6_2, 0, "key element [RANK rank] [COUNT num-matches] [MAXLEN len]", lpos},
};

const CommandFamily list_commands = {"list", COMMANDS, COUNT_OF(COMMANDS)};
