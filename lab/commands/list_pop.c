/* The commands that take elements from the end of a list. The lab never waits: a blocking command
 * that finds nothing answers at once, as it does inside MULTI. */
#include "lab/commands/list_pop.h"

#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "structures/support/checked.h"

#include <math.h>

void reply_list_element(Call *call, const ListCursor *cursor) {
    Member member;
    list_cursor_read(call->heap, cursor, &member);
    reply_bulk(call, member.text);
}

void reply_list_run(Call *call, const ListCursor *first, ListEnd towards, uint64_t count) {
    ListCursor last = *first;
    reply_array(call, count);
    reply_list_element(call, &last);
    for (uint64_t i = 1; i < count; i++) {
        list_cursor_move(call->heap, &last, towards);
        reply_list_element(call, &last);
    }
    list_cursor_tell_read(call->heap, first, &last);
}

void delete_list_if_empty(Call *call, Bytes key, Ref object) {
    if (list_type_length(call->heap, object) == 0)
        key_delete_emptied(call, key);
}

static bool arg_end(Call *call, size_t index, ListEnd *end) {
    *end = arg_is(call, index, "left") ? LIST_HEAD : LIST_TAIL;
    if (*end == LIST_HEAD || arg_is(call, index, "right"))
        return true;
    reply_syntax_error(call);
    return false;
}

/* ---- Popping ---- */

/* In place of a count: one element, replied bare and not as an array. */
enum { SINGLE = -1 };

static void pop_from(Call *call, Bytes key, Ref object, ListEnd end, int64_t count) {
    ListCursor cursor = list_cursor_at_end(call->heap, object, end);
    if (count == SINGLE) {
        reply_list_element(call, &cursor);
        list_cursor_delete(call->heap, &cursor, list_other_end(end));
    } else {
        const uint64_t length = list_type_length(call->heap, object);
        const uint64_t taken = (uint64_t)count < length ? (uint64_t)count : length;
        reply_list_run(call, &cursor, list_other_end(end), taken);
        list_type_trim(call->heap, object, end, taken);
    }
    delete_list_if_empty(call, key, object);
}

static void pop(Call *call, ListEnd end) {
    if (call->argc > 3) {
        reply_wrong_arity(call);
        return;
    }
    int64_t count = SINGLE;
    Ref object;
    if ((call->argc == 3 && !arg_count(call, 2, &count)) ||
        !key_write_as(call, call->argv[1], TYPE_LIST, &object))
        return;
    if (object == REF_NULL && count == SINGLE)
        reply_nil(call);
    else if (object == REF_NULL)
        reply_nil_array(call);
    else if (count == 0)
        reply_array(call, 0);
    else
        pop_from(call, call->argv[1], object, end, count);
}

static void lpop(Call *call) {
    pop(call, LIST_HEAD);
}

static void rpop(Call *call) {
    pop(call, LIST_TAIL);
}

/* Pops from the first of the keys that exists, and names it in the reply. False if none does. */
static bool pop_from_any(Call *call, const Bytes *keys, size_t key_count, ListEnd end,
                         int64_t count) {
    for (size_t i = 0; i < key_count; i++) {
        Ref object;
        if (!key_write_as(call, keys[i], TYPE_LIST, &object))
            return true;
        if (object == REF_NULL)
            continue;
        reply_array(call, 2);
        reply_bulk(call, keys[i]);
        pop_from(call, keys[i], object, end, count);
        return true;
    }
    reply_nil_array(call);
    return false;
}

/* The arguments of LMPOP, from its numkeys on. */
typedef struct {
    const Bytes *keys;
    size_t key_count;
    ListEnd end;
    int64_t count;
} MultiPop;

static bool read_multi_pop(Call *call, size_t index, MultiPop *request) {
    int64_t key_count;
    if (!arg_int_within(call, index, 1, INT64_MAX, &key_count,
                        "ERR numkeys should be greater than 0"))
        return false;
    if ((uint64_t)key_count >= call->argc - index - 1) {
        reply_syntax_error(call);
        return false;
    }
    *request = (MultiPop){call->argv + index + 1, (size_t)key_count, LIST_HEAD, 1};
    size_t next = index + 1 + request->key_count;
    if (!arg_end(call, next++, &request->end))
        return false;
    if (next + 1 < call->argc && arg_is(call, next, "count")) {
        if (!arg_int_within(call, next + 1, 1, INT64_MAX, &request->count,
                            "ERR count should be greater than 0"))
            return false;
        next += 2;
    }
    if (next < call->argc)
        reply_syntax_error(call);
    return next == call->argc;
}

static void lmpop(Call *call) {
    MultiPop request;
    if (read_multi_pop(call, 1, &request))
        pop_from_any(call, request.keys, request.key_count, request.end, request.count);
}

/* ---- Moving ---- */

/* Deletes the element at one end. `member` keeps it: its text in `copy`, and any object it has. */
static void take(Heap *heap, Ref object, ListEnd end, Member *member, Buffer *copy) {
    ListCursor cursor = list_cursor_at_end(heap, object, end);
    list_cursor_read(heap, &cursor, member);
    buffer_add(copy, member->text.data, member->text.length);
    member->text = buffer_bytes(copy);
    if (member->stored != REF_NULL)
        string_retain(heap, member->stored);
    list_cursor_delete(heap, &cursor, list_other_end(end));
}

static void move(Call *call, ListEnd from, ListEnd to) {
    const Bytes source_key = call->argv[1], target_key = call->argv[2];
    Ref source, target;
    if (!key_write_as(call, source_key, TYPE_LIST, &source))
        return;
    if (source == REF_NULL) {
        reply_nil(call);
        return;
    }
    if (!key_write_as(call, target_key, TYPE_LIST, &target))
        return;

    Member member;
    Buffer copy = {0};
    key_focus(call, source_key, source);
    take(call->heap, source, from, &member, &copy);
    if (target == REF_NULL) {
        target = list_type_new(call->heap);
        key_add(call, target_key, target);
    }
    key_focus(call, target_key, target);
    list_type_push_member(call->heap, target, to, &member);
    reply_bulk(call, member.text);
    if (member.stored != REF_NULL) {
        string_release(call->heap, member.stored);
        HEAP_STEP(call->heap, "list.moved", REF_NULL, ARG_DATA("value", member.text));
    }
    buffer_free(&copy);
    delete_list_if_empty(call, source_key, source);
}

static void rpoplpush(Call *call) {
    move(call, LIST_TAIL, LIST_HEAD);
}

static void lmove(Call *call) {
    ListEnd from, to;
    if (arg_end(call, 3, &from) && arg_end(call, 4, &to))
        move(call, from, to);
}

/* ---- The blocking forms ---- */

bool arg_timeout(Call *call, size_t index) {
    bool negative;
    if (call_since(call, REDIS_6_2)) {
        long double seconds;
        if (!arg_long_double(call, index, &seconds, "ERR timeout is not a float or out of range"))
            return false;
        /* Redis makes whole milliseconds of it, and too many for 64 bits come out negative. */
        negative = seconds * 1000 <= -1 || seconds * 1000 >= ldexpl(1, 63);
    } else {
        int64_t seconds;
        if (!arg_int_or(call, index, &seconds, "ERR timeout is not an integer or out of range"))
            return false;
        negative = seconds < 0;
    }
    if (negative)
        reply_error(call, "ERR timeout is negative");
    return !negative;
}

static void tell_no_wait(Call *call) {
    HEAP_STEP(call->heap, "list.no_wait", REF_NULL, ARG_NONE);
}

static void blocking_pop(Call *call, ListEnd end) {
    if (arg_timeout(call, call->argc - 1) &&
        !pop_from_any(call, call->argv + 1, call->argc - 2, end, SINGLE))
        tell_no_wait(call);
}

static void blpop(Call *call) {
    blocking_pop(call, LIST_HEAD);
}

static void brpop(Call *call) {
    blocking_pop(call, LIST_TAIL);
}

static void blmpop(Call *call) {
    MultiPop request;
    if (read_multi_pop(call, 2, &request) && arg_timeout(call, 1) &&
        !pop_from_any(call, request.keys, request.key_count, request.end, request.count))
        tell_no_wait(call);
}

/* Redis looks the source up once to see whether to wait, and again to move. */
static void blocking_move(Call *call, ListEnd from, ListEnd to) {
    Ref source;
    if (!arg_timeout(call, call->argc - 1) ||
        !key_write_as(call, call->argv[1], TYPE_LIST, &source))
        return;
    if (source != REF_NULL) {
        move(call, from, to);
        return;
    }
    reply_nil(call);
    tell_no_wait(call);
}

static void brpoplpush(Call *call) {
    blocking_move(call, LIST_TAIL, LIST_HEAD);
}

static void blmove(Call *call) {
    ListEnd from, to;
    if (arg_end(call, 3, &from) && arg_end(call, 4, &to))
        blocking_move(call, from, to);
}

enum { BLOCKS = COMMAND_WRITES | COMMAND_NO_SCRIPT };

static const CommandSpec COMMANDS[] = {
    {"lpop", 2, REDIS_3_0, COMMAND_WRITES, "key", lpop},
    {"lpop", -2, REDIS_6_2, COMMAND_WRITES, "key [count]", lpop},
    {"rpop", 2, REDIS_3_0, COMMAND_WRITES, "key", rpop},
    {"rpop", -2, REDIS_6_2, COMMAND_WRITES, "key [count]", rpop},
    {"lmpop", -4, REDIS_7_0, COMMAND_WRITES, "numkeys key [key ...] LEFT|RIGHT [COUNT count]",
     lmpop},
    {"rpoplpush", 3, REDIS_3_0, COMMAND_ADDS, "source destination", rpoplpush},
    {"lmove", 5, REDIS_6_2, COMMAND_ADDS, "source destination LEFT|RIGHT LEFT|RIGHT", lmove},
    {"blpop", -3, REDIS_3_0, BLOCKS, "key [key ...] timeout", blpop},
    {"brpop", -3, REDIS_3_0, BLOCKS, "key [key ...] timeout", brpop},
    {"blmpop", -5, REDIS_7_0, COMMAND_WRITES,
     "timeout numkeys key [key ...] LEFT|RIGHT [COUNT count]", blmpop},
    {"brpoplpush", 4, REDIS_3_0, BLOCKS | COMMAND_GROWS, "source destination timeout", brpoplpush},
    {"blmove", 6, REDIS_6_2, BLOCKS | COMMAND_GROWS,
     "source destination LEFT|RIGHT LEFT|RIGHT timeout", blmove},
};

const CommandFamily list_pop_commands = {"list", COMMANDS, COUNT_OF(COMMANDS)};
