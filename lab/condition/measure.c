#include "lab/condition/measure.h"

#include "lab/words/scan.h"
#include "scenes/model/keys.h"
#include "structures/format/dict.h"
#include "structures/format/intset.h"
#include "structures/format/object.h"
#include "structures/format/packed.h"
#include "structures/format/quicklist.h"
#include "structures/format/sds.h"
#include "structures/format/skiplist.h"
#include "structures/support/checked.h"

#include <inttypes.h>
#include <stdlib.h>

/* The key in question, looked up. All zeros if it does not exist. */
typedef struct {
    KeyEntry entry;
    ValueInfo info;
    BlockKind kind; /* of the structure */
} Value;

typedef struct {
    const Evidence *of;
    Value value;
    Buffer *out;
} Reading;

/* A gauge that adds nothing to `out` reads as "none". A counter has no function. */
struct Gauge {
    const char *name;
    void (*read)(const Reading *r);
    size_t argument_count;
    Counter counter;
};

static void put(const Reading *r, int64_t number) {
    buffer_printf(r->out, "%" PRId64, number);
}

static int64_t field(const Reading *r, Ref block, size_t offset, size_t width) {
    return (int64_t)moment_int(r->of->moment, block, offset, width);
}

/* ---- The command ---- */

static void read_command(const Reading *r) {
    Bytes line = bytes_of(r->of->command ? r->of->command->line : "");
    const Bytes name = scan_word(&line);
    buffer_add(r->out, name.data, name.length);
}

static void read_reply(const Reading *r) {
    Bytes reply = bytes_of(r->of->command ? r->of->command->reply : "");
    if (!scan_take(&reply, "(integer) ") && scan_take(&reply, "\""))
        scan_take_end(&reply, "\"");
    buffer_add(r->out, reply.data, reply.length);
}

/* Counts the steps of the name given, and finds the last of them. */
static int64_t find_steps(const Evidence *of, const Step **last) {
    int64_t count = 0;
    for (size_t i = 0; of->command && i < of->command->step_count; i++) {
        const Step *step = timeline_step(of->timeline, of->command->first_step + i);
        if (bytes_is_word(of->arguments[0], step->name)) {
            count += 1 + (int64_t)step->skipped;
            *last = step;
        }
    }
    return count;
}

static void read_steps(const Reading *r) {
    const Step *last;
    put(r, find_steps(r->of, &last));
}

static void read_step(const Reading *r) {
    const Step *last = NULL;
    find_steps(r->of, &last);
    const Arg *arg = last ? step_arg(last, (const char *)r->of->arguments[1].data) : NULL;
    if (arg && arg->type == ARG_TYPE_INT)
        put(r, arg->number);
    else if (arg)
        buffer_add(r->out, arg->text.data, arg->text.length);
}

static void read_growth(const Reading *r) {
    const Step *last = r->of->last;
    const Moment start = r->of->command ? last->command_start : last->after;
    put(r, (int64_t)(moment_used(last->after) - moment_used(start)));
}

/* ---- The key ---- */

static void read_type(const Reading *r) {
    if (r->value.entry.object)
        buffer_add_text(r->out, r->value.info.type);
}

static void read_encoding(const Reading *r) {
    if (r->value.entry.object)
        buffer_add_text(r->out, r->value.info.encoding);
}

static void read_memory(const Reading *r) {
    if (r->value.entry.object)
        put(r, (int64_t)key_cost(r->of->moment, &r->of->last->host, r->value.entry, COST_SAMPLE)
                   .bytes);
}

static bool is_flat(BlockKind kind) {
    return kind == BLOCK_ZIPLIST || kind == BLOCK_LISTPACK || kind == BLOCK_INTSET;
}

static void read_bytes(const Reading *r) {
    Ref block = r->value.info.structure;
    if (r->value.kind == BLOCK_QUICKLIST) {
        const Ref head = moment_ref(r->of->moment, block, offsetof(Quicklist, ends.head));
        block = moment_ref(r->of->moment, head, offsetof(QuickNode, packed));
    }
    const BlockInfo info = moment_block(r->of->moment, block);
    if (is_flat(info.kind))
        put(r, info.size);
}

static bool decode_sds(const Reading *r, SdsHeader *header) {
    const Value *value = &r->value;
    if (!value->entry.object ||
        !scan_is_one_of(bytes_of(value->info.encoding), ANY_OF("raw", "embstr")))
        return false;
    const Ref buf = moment_ref(r->of->moment, value->entry.object, offsetof(RedisObject, ptr));
    uint8_t start[OBJECT_SIZE + SDS_MAX_HEADER];
    moment_read(r->of->moment, ref_start(buf), 0, start, ref_offset(buf));
    *header = sds_decode(r->of->last->host.traits, start + ref_offset(buf));
    return true;
}

static void read_header(const Reading *r) {
    SdsHeader header;
    if (decode_sds(r, &header))
        buffer_add_text(r->out, sds_type_name(header.type));
}

static void read_capacity(const Reading *r) {
    SdsHeader header;
    if (decode_sds(r, &header))
        put(r, (int64_t)header.capacity);
}

static void read_width(const Reading *r) {
    if (r->value.kind == BLOCK_INTSET)
        put(r, field(r, r->value.info.structure, INTSET_ENCODING_AT, INTSET_HEADER_FIELD));
}

static void read_nodes(const Reading *r) {
    if (r->value.kind == BLOCK_QUICKLIST)
        put(r, field(r, r->value.info.structure, offsetof(Quicklist, len), 8));
}

static Ref part_of_zset(const Reading *r, size_t offset) {
    return moment_ref(r->of->moment, r->value.info.structure, offset);
}

static void read_levels(const Reading *r) {
    if (r->value.kind == BLOCK_ZSET)
        put(r, field(r, part_of_zset(r, offsetof(Zset, skiplist)), offsetof(Skiplist, level), 4));
}

/* ---- Dicts ---- */

static bool decode_dict(const Reading *r, Ref dict, DictHeader *header) {
    const BlockInfo info = moment_block(r->of->moment, dict);
    if (info.kind != BLOCK_DICT)
        return false;
    uint8_t bytes[DICT_SIZE];
    moment_read(r->of->moment, dict, 0, bytes, info.size);
    *header = dict_decode((Bytes){bytes, info.size});
    return true;
}

static Ref dict_of_value(const Reading *r) {
    return r->value.kind == BLOCK_ZSET ? part_of_zset(r, offsetof(Zset, dict))
                                       : r->value.info.structure;
}

/* Of the new table, during a rehash. */
static void put_buckets(const Reading *r, Ref dict) {
    DictHeader header;
    if (decode_dict(r, dict, &header))
        put(r, (int64_t)header.ht[header.rehashidx >= 0].size);
}

static void put_rehashidx(const Reading *r, Ref dict) {
    DictHeader header;
    if (decode_dict(r, dict, &header))
        put(r, header.rehashidx);
}

static void read_buckets(const Reading *r) {
    put_buckets(r, dict_of_value(r));
}

static void read_rehashidx(const Reading *r) {
    put_rehashidx(r, dict_of_value(r));
}

static void read_keyspace_buckets(const Reading *r) {
    put_buckets(r, moment_database(r->of->moment, r->of->db).keys);
}

static void read_keyspace_rehashidx(const Reading *r) {
    put_rehashidx(r, moment_database(r->of->moment, r->of->db).keys);
}

/* ---- Sizes ---- */

static int64_t packed_count(const Reading *r) {
    const Ref block = r->value.info.structure;
    const size_t size = moment_block(r->of->moment, block).size;
    uint8_t *bytes = checked_malloc(size);
    moment_read(r->of->moment, block, 0, bytes, size);
    const Packing packing = r->value.kind == BLOCK_ZIPLIST ? PACKING_ZIPLIST : PACKING_LISTPACK;
    const size_t count = view_count((PackedView){packing, {bytes, size}});
    free(bytes);
    const bool holds_pairs = !bytes_is_word(bytes_of(r->value.info.type), "list");
    return (int64_t)(holds_pairs ? count / 2 : count);
}

static void read_length(const Reading *r) {
    const Ref structure = r->value.info.structure;
    DictHeader dict;
    Buffer unused = {0};
    if (decode_dict(r, dict_of_value(r), &dict))
        put(r, (int64_t)(dict.ht[0].used + dict.ht[1].used));
    else if (r->value.kind == BLOCK_INTSET)
        put(r, field(r, structure, INTSET_LENGTH_AT, INTSET_HEADER_FIELD));
    else if (is_flat(r->value.kind))
        put(r, packed_count(r));
    else if (r->value.kind == BLOCK_QUICKLIST)
        put(r, field(r, structure, offsetof(Quicklist, count), 8));
    else if (r->value.kind == BLOCK_LIST)
        put(r, field(r, structure, offsetof(List, len), 8));
    else if (r->value.entry.object)
        put(r, (int64_t)moment_string(r->of->moment, r->of->last->host.traits,
                                      r->value.entry.object, 0, &unused));
    buffer_free(&unused);
}

static void read_keys(const Reading *r) {
    put(r, (int64_t)keys_count(r->of->moment, r->of->db));
}

static void read_total_memory(const Reading *r) {
    put(r, (int64_t)moment_used(r->of->moment));
}

static const Gauge gauges[] = {
    {"allocs", .counter = COUNTER_ALLOCS},
    {"reallocs", .counter = COUNTER_REALLOCS},
    {"frees", .counter = COUNTER_FREES},
    {"bytes-moved", .counter = COUNTER_BYTES_MOVED},
    {"writes", .counter = COUNTER_WRITES},
    {"prevlens-widened", .counter = COUNTER_PREVLENS_WIDENED},
    {"elements-widened", .counter = COUNTER_ELEMENTS_WIDENED},
    {"entries-migrated", .counter = COUNTER_ENTRIES_MIGRATED},
    {"command", .read = read_command},
    {"reply", .read = read_reply},
    {"steps", .read = read_steps, .argument_count = 1},
    {"step", .read = read_step, .argument_count = 2},
    {"growth", .read = read_growth},
    {"type", .read = read_type},
    {"encoding", .read = read_encoding},
    {"memory", .read = read_memory},
    {"length", .read = read_length},
    {"bytes", .read = read_bytes},
    {"header", .read = read_header},
    {"capacity", .read = read_capacity},
    {"width", .read = read_width},
    {"nodes", .read = read_nodes},
    {"levels", .read = read_levels},
    {"buckets", .read = read_buckets},
    {"rehashidx", .read = read_rehashidx},
    {"keys", .read = read_keys},
    {"total-memory", .read = read_total_memory},
    {"keyspace-buckets", .read = read_keyspace_buckets},
    {"keyspace-rehashidx", .read = read_keyspace_rehashidx},
};

size_t gauge_count(void) {
    return COUNT_OF(gauges);
}

const Gauge *gauge_named(Bytes name) {
    for (size_t i = 0; i < COUNT_OF(gauges); i++)
        if (bytes_is_word(name, gauges[i].name))
            return &gauges[i];
    return NULL;
}

const char *gauge_name(const Gauge *gauge) {
    return gauge->name;
}

size_t gauge_argument_count(const Gauge *gauge) {
    return gauge->argument_count;
}

bool counter_named(Bytes name, Counter *counter) {
    const Gauge *gauge = gauge_named(name);
    if (gauge)
        *counter = gauge->counter;
    return gauge && !gauge->read;
}

static Value look_up(const Evidence *of) {
    Value value = {0};
    if (of->has_key)
        value.entry = keys_find(of->moment, &of->last->host, of->db, of->key);
    if (value.entry.object) {
        value.info = value_info(of->moment, value.entry.object);
        value.kind = moment_block(of->moment, value.info.structure).kind;
    }
    return value;
}

void gauge_read(const Gauge *gauge, const Evidence *evidence, Buffer *value) {
    const Reading reading = {evidence, look_up(evidence), value};
    const size_t length = value->length;
    if (gauge->read)
        gauge->read(&reading);
    else
        put(&reading, evidence->command ? (int64_t)evidence->last->counters.of[gauge->counter] : 0);
    if (value->length == length)
        buffer_add_text(value, "none");
}
