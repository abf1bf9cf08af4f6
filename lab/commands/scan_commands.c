/* SCAN and its kin: a few buckets at a time, with a cursor that survives a resize. */
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "lab/types/collection.h"
#include "structures/packed/packed.h"
#include "structures/sds/sds.h"
#include "structures/support/checked.h"
#include "structures/support/glob.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

typedef struct {
    uint64_t cursor;
    uint64_t count;
    const Bytes *pattern, *type; /* NULL if not given */
    Ref *entries;                /* found in a dict, and not yet filtered */
    size_t entry_count, entry_capacity;
    Call items; /* the call, replying into a buffer of its own */
    uint64_t item_count;
} Scan;

static bool read_cursor(Call *call, size_t index, uint64_t *cursor) {
    char *text = checked_copy(call->argv[index].data, call->argv[index].length);
    char *end;
    errno = 0;
    *cursor = strtoull(text, &end, 10);
    bool is_valid = !isspace((unsigned char)text[0]) && *end == '\0' && errno != ERANGE;
    free(text);
    if (!is_valid)
        reply_error(call, "ERR invalid cursor");
    return is_valid;
}

static bool read_options(Call *call, size_t first, Scan *scan) {
    bool takes_type = first == 2 && call_since(call, REDIS_6_2);
    int64_t count = 10;
    for (size_t i = first; i < call->argc && count > 0; i += 2) {
        bool has_value = i + 1 < call->argc;
        if (has_value && arg_is(call, i, "match"))
            scan->pattern = &call->argv[i + 1];
        else if (has_value && takes_type && arg_is(call, i, "type"))
            scan->type = &call->argv[i + 1];
        else if (!has_value || !arg_is(call, i, "count"))
            count = 0;
        else if (!arg_int(call, i + 1, &count))
            return false;
    }
    if (count < 1)
        reply_syntax_error(call);
    scan->count = (uint64_t)count;
    return count > 0;
}

static bool is_wanted(const Scan *scan, Bytes name) {
    return scan->pattern == NULL || glob_matches(*scan->pattern, name, false);
}

static void add_item(Scan *scan, Bytes item) {
    reply_bulk(&scan->items, item);
    scan->item_count++;
}

/* ---- Dicts ---- */

static void collect(void *user, Ref entry) {
    Scan *scan = user;
    scan->entries =
        checked_grow(scan->entries, &scan->entry_capacity, scan->entry_count + 1, sizeof(Ref));
    scan->entries[scan->entry_count++] = entry;
}

/* Goes on until it has COUNT entries, but gives up after ten buckets for each item asked for. */
static void scan_dict(Heap *heap, Scan *scan, Ref dict, uint64_t items_per_entry) {
    uint64_t most_visits =
        scan->count > UINT32_MAX ? UINT64_MAX : scan->count * items_per_entry * 10;
    uint64_t visits = 0;
    do
        scan->cursor = dict_scan(heap, dict, scan->cursor, collect, scan);
    while (scan->cursor != 0 && visits++ < most_visits && scan->entry_count < scan->count);
}

static bool has_type(Call *call, Bytes key, Bytes type) {
    Ref object = key_glance(call, key);
    return object != REF_NULL && bytes_is_word(type, type_name(object_type(call->heap, object)));
}

static void scan_keys(Call *call, Scan *scan) {
    Heap *heap = call->heap;
    Ref keys = keyspace_keys(call);
    if (keys == REF_NULL)
        scan->cursor = 0;
    else
        scan_dict(heap, scan, keys, 1);
    Buffer copy = {0}; /* the key may expire, and its bytes go with it */
    for (size_t i = 0; i < scan->entry_count; i++) {
        Bytes name = sds_bytes(heap, dict_entry(heap, scan->entries[i]).key);
        buffer_cut(&copy, 0);
        buffer_add(&copy, name.data, name.length);
        Bytes key = buffer_bytes(&copy);
        if (is_wanted(scan, key) && (scan->type == NULL || has_type(call, key, *scan->type)) &&
            !key_expire_if_due(call, key))
            add_item(scan, key);
    }
    buffer_free(&copy);
}

static void scan_large(Heap *heap, Scan *scan, Ref object) {
    ObjectType type = object_type(heap, object);
    scan_dict(heap, scan, collection_dict(heap, object), type == TYPE_SET ? 1 : 2);
    for (size_t i = 0; i < scan->entry_count; i++) {
        char digits[DOUBLE_DIGITS];
        DictEntry entry = dict_entry(heap, scan->entries[i]);
        Bytes name = string_bytes(heap, entry.key, digits);
        if (!is_wanted(scan, name))
            continue;
        add_item(scan, name);
        if (type == TYPE_HASH)
            add_item(scan, string_bytes(heap, entry.value, digits));
        else if (type == TYPE_ZSET)
            add_item(scan, format_double(*(const double *)heap_at(heap, entry.value), digits));
    }
}

/* ---- Compact values, which are read whole ---- */

static void scan_intset(const Heap *heap, Scan *scan, Ref object) {
    Walk walk = collection_walk(heap, object);
    for (Element element; collection_next(heap, &walk, &element);)
        if (is_wanted(scan, element.member.text))
            add_item(scan, element.member.text);
}

static void scan_pairs(const Heap *heap, Scan *scan, Ref list) {
    for (size_t at = packed_first(heap, list); at != PACKED_NONE;) {
        char digits[INT64_DIGITS];
        size_t second = packed_next(heap, list, at);
        Bytes name = packed_text(heap, list, at, digits);
        if (is_wanted(scan, name)) {
            add_item(scan, name);
            add_item(scan, packed_text(heap, list, second, digits));
        }
        at = packed_next(heap, list, second);
    }
}

static void scan_value(Heap *heap, Scan *scan, Ref object) {
    if (!collection_is_compact(heap, object)) {
        scan_large(heap, scan, object);
        return;
    }
    if (object_type(heap, object) == TYPE_SET)
        scan_intset(heap, scan, object);
    else
        scan_pairs(heap, scan, object_ptr(heap, object));
    scan->cursor = 0;
    HEAP_STEP(heap, "key.scan_compact", REF_NULL, ARG_INT("count", collection_length(heap, object)),
              ARG_TEXT("encoding", encoding_name(object_encoding(heap, object))));
}

/* ---- The commands ---- */

/* With TYPE_STRING, scans the keyspace. */
static void scan_and_reply(Call *call, ObjectType type) {
    bool is_keyspace = type == TYPE_STRING;
    size_t cursor_index = is_keyspace ? 1 : 2;
    Buffer items = {0};
    Scan scan = {.items = *call};
    Ref object = REF_NULL;
    scan.items.reply = &items;
    if (!read_cursor(call, cursor_index, &scan.cursor) ||
        (!is_keyspace && !key_read_as(call, call->argv[1], type, &object)))
        return;
    if (!is_keyspace && object == REF_NULL)
        scan.cursor = 0;
    else if (!read_options(call, cursor_index + 1, &scan))
        return;
    else if (is_keyspace)
        scan_keys(call, &scan);
    else
        scan_value(call->heap, &scan, object);

    reply_array(call, 2);
    reply_bulk_int(call, (int64_t)scan.cursor);
    reply_array(call, scan.item_count);
    buffer_add(call->reply, items.data, items.length);
    buffer_free(&items);
    free(scan.entries);
}

static void run_scan(Call *call) {
    scan_and_reply(call, TYPE_STRING);
}

static void run_hscan(Call *call) {
    scan_and_reply(call, TYPE_HASH);
}

static void run_sscan(Call *call) {
    scan_and_reply(call, TYPE_SET);
}

static void run_zscan(Call *call) {
    scan_and_reply(call, TYPE_ZSET);
}

static const CommandSpec COMMANDS[] = {
    {"scan", -2, REDIS_3_0, COMMAND_RANDOM, "cursor [MATCH pattern] [COUNT count]", run_scan},
    {"scan", -2, REDIS_6_2, COMMAND_RANDOM, "cursor [MATCH pattern] [COUNT count] [TYPE type]",
     run_scan},
    {"hscan", -3, REDIS_3_0, COMMAND_RANDOM, "key cursor [MATCH pattern] [COUNT count]", run_hscan},
    {"sscan", -3, REDIS_3_0, COMMAND_RANDOM, "key cursor [MATCH pattern] [COUNT count]", run_sscan},
    {"zscan", -3, REDIS_3_0, COMMAND_RANDOM, "key cursor [MATCH pattern] [COUNT count]", run_zscan},
};

const CommandFamily scan_commands = {"generic", COMMANDS, COUNT_OF(COMMANDS)};
