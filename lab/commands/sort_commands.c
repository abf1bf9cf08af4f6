/* SORT: the elements of a list, a set or a sorted set, in order of themselves or of other keys. */
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/conversion.h"
#include "lab/types/hash_type.h"
#include "lab/types/list_cursor.h"
#include "lab/types/value.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    bool descending, alpha, unsorted;
    int64_t offset, count;
    const Bytes *by, *store; /* NULL if not given */
    const Bytes **gets;
    size_t get_count;
} Options;

/* A string kept in Rows.text. */
typedef struct {
    size_t at, length;
    bool exists;
    Ref stored; /* where members are objects, the one that STORE shares */
} Piece;

typedef struct {
    Piece element, weight; /* the weight is what ALPHA compares */
    double score;
    size_t order;
    const Buffer *text;
    const Options *options;
} Row;

typedef struct {
    Buffer text;
    Row *items;
    size_t count, capacity;
    bool has_bad_score;
} Rows;

static bool read_options(Call *call, Options *options) {
    bool may_store = (call->command->flags & COMMAND_WRITES) != 0;
    for (size_t i = 2; i < call->argc; i++) {
        size_t left = call->argc - i - 1;
        if (arg_is(call, i, "asc") || arg_is(call, i, "desc")) {
            options->descending = arg_is(call, i, "desc");
        } else if (arg_is(call, i, "alpha")) {
            options->alpha = true;
        } else if (arg_is(call, i, "limit") && left >= 2) {
            if (!arg_int(call, i + 1, &options->offset) || !arg_int(call, i + 2, &options->count))
                return false;
            i += 2;
        } else if (arg_is(call, i, "store") && left >= 1 && may_store) {
            options->store = &call->argv[++i];
        } else if (arg_is(call, i, "by") && left >= 1) {
            options->by = &call->argv[++i];
            options->unsorted |= memchr(options->by->data, '*', options->by->length) == NULL;
        } else if (arg_is(call, i, "get") && left >= 1) {
            options->gets[options->get_count++] = &call->argv[++i];
        } else {
            reply_syntax_error(call);
            return false;
        }
    }
    return true;
}

/* ---- Gathering ---- */

static Piece keep(Buffer *text, const Member *member) {
    Piece piece = {text->length, member->text.length, true, member->stored};
    buffer_add(text, member->text.data, member->text.length);
    return piece;
}

static Bytes bytes_in(const Buffer *text, Piece piece) {
    return (Bytes){buffer_bytes(text).data + piece.at, piece.length};
}

static Member member_in(const Rows *rows, Piece piece) {
    return (Member){bytes_in(&rows->text, piece), MEMBER_DECODED, piece.stored, {0}};
}

static void add_row(Rows *rows, const Member *element) {
    rows->items = checked_grow(rows->items, &rows->capacity, rows->count + 1, sizeof(Row));
    rows->items[rows->count] = (Row){.element = keep(&rows->text, element), .order = rows->count};
    rows->count++;
}

/* A sorted set that is to be sorted anew is read from its dict, which shows in the order of ties.
 */
static void gather(Heap *heap, Ref object, bool keeps_order, Rows *rows) {
    Member member;
    if (object_type(heap, object) == TYPE_LIST) {
        for (ListCursor at = list_cursor_at_end(heap, object, LIST_HEAD); list_cursor_is_valid(&at);
             list_cursor_move(heap, &at, LIST_TAIL)) {
            list_cursor_read(heap, &at, &member);
            add_row(rows, &member);
        }
        return;
    }
    if (object_type(heap, object) == TYPE_ZSET && !keeps_order) {
        DictIterator entries = dict_iterate(collection_dict(heap, object));
        for (Ref entry; (entry = dict_next(heap, &entries)) != REF_NULL;) {
            member_from_stored(&member, heap, dict_entry(heap, entry).key);
            add_row(rows, &member);
        }
        return;
    }
    Walk walk = collection_walk(heap, object);
    for (Element element; collection_next(heap, &walk, &element);)
        add_row(rows, &element.member);
}

/* Where "->field" starts after `from`, or the pattern's length. */
static size_t find_arrow(Bytes pattern, size_t from) {
    for (size_t i = from; i + 2 < pattern.length; i++)
        if (pattern.data[i] == '-' && pattern.data[i + 1] == '>')
            return i;
    return pattern.length;
}

/* The string or hash field that a pattern names when its first star is replaced by `element`. */
static bool follow(Call *call, Bytes pattern, Member element, Member *found) {
    Heap *heap = call->heap;
    const uint8_t *star = memchr(pattern.data, '*', pattern.length);
    *found = element;
    if (star == NULL)
        return bytes_is_word(pattern, "#");
    size_t after_star = (size_t)(star - pattern.data) + 1;
    size_t arrow = find_arrow(pattern, after_star);
    Buffer key = {0};
    buffer_add(&key, pattern.data, after_star - 1);
    buffer_add(&key, element.text.data, element.text.length);
    buffer_add(&key, star + 1, arrow - after_star);
    Ref object = key_read(call, buffer_bytes(&key));
    buffer_free(&key);

    bool has_field = arrow < pattern.length;
    if (object == REF_NULL || object_type(heap, object) != (has_field ? TYPE_HASH : TYPE_STRING))
        return false;
    if (has_field)
        return hash_type_get(heap, object,
                             (Bytes){pattern.data + arrow + 2, pattern.length - arrow - 2}, found);
    member_from_stored(found, heap, object);
    return true;
}

/* ---- Ordering ---- */

/* False after an error reply. */
static bool weigh(Call *call, const Options *options, Rows *rows, Row *row) {
    row->text = &rows->text;
    row->options = options;
    row->weight = row->element;
    if (options->by != NULL) {
        Member found;
        row->weight = (Piece){0};
        if (!follow(call, *options->by, member_in(rows, row->element), &found))
            return true;
        if (!call_reserve_reply(call, rows->text.length + found.text.length))
            return false;
        row->weight = keep(&rows->text, &found);
    }
    if (options->alpha)
        return true;
    char *text = checked_copy(bytes_in(&rows->text, row->weight).data, row->weight.length);
    char *end;
    row->score = strtod(text, &end);
    rows->has_bad_score |= *end != '\0' || isnan(row->score);
    free(text);
    return true;
}

static int compare_rows(const void *first, const void *second) {
    const Row *a = first;
    const Row *b = second;
    int order;
    if (a->options->alpha && a->weight.exists != b->weight.exists)
        order = a->weight.exists ? 1 : -1;
    else if (a->options->alpha)
        order = bytes_compare(bytes_in(a->text, a->weight), bytes_in(b->text, b->weight));
    else if (a->score != b->score)
        order = a->score < b->score ? -1 : 1;
    else
        order = bytes_compare(bytes_in(a->text, a->element), bytes_in(b->text, b->element));
    if (order == 0)
        return a->order < b->order ? -1 : 1;
    return a->options->descending ? -order : order;
}

static bool put_in_order(Call *call, const Options *options, ObjectType type, Rows *rows) {
    if (options->unsorted) {
        bool can_reverse = type == TYPE_ZSET || (type == TYPE_LIST && call_since(call, REDIS_5_0));
        for (size_t i = 0; options->descending && can_reverse && i < rows->count / 2; i++) {
            Row row = rows->items[i];
            rows->items[i] = rows->items[rows->count - 1 - i];
            rows->items[rows->count - 1 - i] = row;
        }
        return true;
    }
    for (size_t i = 0; i < rows->count; i++)
        if (!weigh(call, options, rows, &rows->items[i]))
            return false;
    if (rows->has_bad_score) {
        reply_error(call, "ERR One or more scores can't be converted into double");
        return false;
    }
    if (rows->count > 1)
        qsort(rows->items, rows->count, sizeof(Row), compare_rows);
    return true;
}

/* ---- The result ---- */

/* The rows within LIMIT, or what GET makes of them. False after an error reply. */
static bool select_rows(Call *call, const Options *options, const Rows *rows, Rows *result) {
    uint64_t first = options->offset < 0 ? 0 : (uint64_t)options->offset;
    for (uint64_t i = first; i < rows->count && i - first < (uint64_t)options->count; i++) {
        Member element = member_in(rows, rows->items[i].element);
        if (options->get_count == 0)
            add_row(result, &element);
        for (size_t j = 0; j < options->get_count; j++) {
            Member found;
            bool exists = follow(call, *options->gets[j], element, &found);
            if (!exists)
                found = member_of(bytes_of(""), MEMBER_DECODED);
            if (!call_reserve_reply(call, result->text.length + found.text.length +
                                              result->count * sizeof(Row)))
                return false;
            add_row(result, &found);
            result->items[result->count - 1].element.exists = exists;
        }
    }
    return true;
}

static void deliver(Call *call, const Bytes *store, const Rows *result) {
    if (store == NULL) {
        reply_array(call, result->count);
        for (size_t i = 0; i < result->count; i++) {
            if (result->items[i].element.exists)
                reply_bulk(call, bytes_in(&result->text, result->items[i].element));
            else
                reply_nil(call);
        }
        return;
    }
    if (!call_reserve(call, result->text.length / 4 * 5 + result->count * 96))
        return;
    if (result->count == 0) {
        key_delete(call, *store);
    } else {
        /* Redis does not apply the setting to this list. */
        Ref list = list_type_new_with_fill(call->heap, DEFAULT_LIMITS.list_fill);
        for (size_t i = 0; i < result->count; i++) {
            Member member = member_in(result, result->items[i].element);
            list_type_push_member(call->heap, list, LIST_TAIL, &member);
        }
        key_set(call, *store, list);
    }
    reply_count(call, result->count);
}

static void sort_value(Call *call, Options *options, Ref object) {
    Heap *heap = call->heap;
    ObjectType type = object == REF_NULL ? TYPE_LIST : object_type(heap, object);
    Rows rows = {0};
    Rows result = {0};
    /* What is stored, or given to a script, must not depend on the order of buckets. */
    if (options->unsorted && type == TYPE_SET && (options->store != NULL || call->from_script)) {
        options->unsorted = false;
        options->alpha = true;
        options->by = NULL;
    }
    heap_hush(heap);
    /* Redis can only sort the large encoding, and leaves the value so. */
    bool converts = type == TYPE_ZSET && collection_is_compact(heap, object);
    if (converts)
        collection_convert(heap, object, (Overflow){0});
    if (object != REF_NULL)
        gather(heap, object, options->unsorted, &rows);
    bool is_done =
        put_in_order(call, options, type, &rows) && select_rows(call, options, &rows, &result);
    key_focus(call, call->argv[1], object);
    if (is_done)
        deliver(call, options->store, &result);
    heap_unhush(heap);
    if (is_done && object != REF_NULL)
        HEAP_STEP(heap, converts && options->store == NULL ? "key.sort_converts" : "key.sort",
                  REF_NULL, ARG_INT("count", rows.count));
    buffer_free(&rows.text);
    buffer_free(&result.text);
    free(rows.items);
    free(result.items);
}

static bool find_source(Call *call, Ref *object) {
    *object = key_read(call, call->argv[1]);
    ObjectType type = *object == REF_NULL ? TYPE_LIST : object_type(call->heap, *object);
    if (type == TYPE_STRING || type == TYPE_HASH)
        reply_wrong_type(call);
    return type != TYPE_STRING && type != TYPE_HASH;
}

static void run_sort(Call *call) {
    Options options = {.count = -1, .gets = checked_calloc(call->argc, sizeof(const Bytes *))};
    Ref object;
    if (call_since(call, REDIS_6_2) ? read_options(call, &options) && find_source(call, &object)
                                    : find_source(call, &object) && read_options(call, &options))
        sort_value(call, &options, object);
    free(options.gets);
}

static const CommandSpec COMMANDS[] = {
    {"sort", -2, REDIS_3_0, COMMAND_ADDS,
     "key [BY pattern] [LIMIT offset count] [GET pattern ...] [ASC|DESC] [ALPHA] [STORE "
     "destination]",
     run_sort},
    {"sort_ro", -2, REDIS_7_0, 0,
     "key [BY pattern] [LIMIT offset count] [GET pattern ...] [ASC|DESC] [ALPHA]", run_sort},
};

const CommandFamily sort_commands = {"generic", COMMANDS, COUNT_OF(COMMANDS)};
