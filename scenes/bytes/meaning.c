#include "scenes/bytes/meaning.h"

#include <string.h>

#include "scenes/model/dicts.h"
#include "scenes/model/keys.h"

/* An entry is looked for as far from its present place as the count has changed, and a little
 * further. After a larger change than this it is not looked for. */
enum { LARGEST_CHANGE = 64, MARGIN = 16 };

uint32_t size_at_command_start(const PackedBlock *block, Span anchor) {
    Spans then = moment_spans(block->scene->step->command_start, block->ref);
    int64_t added = (int64_t)block->entries - (int64_t)spans_entry_count(then);
    if (then.count == 0 || added > LARGEST_CHANGE || added < -LARGEST_CHANGE)
        return SIZE_UNKNOWN;
    int64_t first = anchor.entry - (added > 0 ? added : 0) - MARGIN;
    int64_t last = anchor.entry - (added < 0 ? added : 0) + MARGIN;
    size_t i = spans_anchor_of(then, first > 0 ? (size_t)first : 0);
    for (; i < then.count && then.items[i].entry <= last; i++)
        if (then.items[i].id == anchor.id)
            return spans_of_entry(then, i).size;
    return SIZE_OF_NEW;
}

/* Of a larger block than this, only so much is compared. */
enum { MOST_COMPARED = 256 * 1024 };

/* The first offset from `at` on where two moments differ, or `end`. */
static size_t first_difference(Moment a, Moment b, Ref ref, size_t at, size_t end) {
    uint8_t bytes[2][2048];
    for (; at < end; at += sizeof bytes[0]) {
        size_t length = end - at < sizeof bytes[0] ? end - at : sizeof bytes[0];
        moment_read(a, ref, at, bytes[0], length);
        moment_read(b, ref, at, bytes[1], length);
        if (memcmp(bytes[0], bytes[1], length) == 0)
            continue;
        for (size_t i = 0; i < length; i++)
            if (bytes[0][i] != bytes[1][i])
                return at + i;
    }
    return end;
}

static size_t entry_changed_by_command(const PackedBlock *block) {
    Moment start = block->scene->step->command_start;
    size_t was = moment_block(start, block->ref).size;
    size_t shared = was < block->size ? was : block->size;
    size_t end = shared > 0 ? shared - (block->kind != BLOCK_INTSET) : 0;
    end = end < MOST_COMPARED ? end : MOST_COMPARED;
    size_t at =
        first_difference(start, block->scene->now, block->ref, block_header_size(block), end);
    if (at < end)
        return spans_entry_at(block->spans, at);
    return was != block->size ? block->entries : 0;
}

size_t entry_at_rest(const PackedBlock *block) {
    const Step *step = block->scene->step;
    if (ref_start(step->companion) != block->ref ||
        moment_block(step->after, step->subject).kind != BLOCK_DICT)
        return entry_changed_by_command(block);
    DictHeader dict = moment_dict(step->after, step->subject);
    size_t copied = (dict.ht[0].used + dict.ht[1].used) * (block->kind == BLOCK_INTSET ? 1 : 2);
    return copied < block->entries ? copied : block->entries;
}

/* The type of the key in focus, if this block holds its value. */
static ObjectType type_held(const PackedBlock *block) {
    RedisObject object = moment_object(block->scene->now, block->scene->focus.object);
    return object.ptr == block->ref ? robj_type(&object) : TYPE_LIST;
}

const char *entry_purpose(const PackedBlock *block, size_t entry) {
    const Step *step = block->scene->step;
    ObjectType type = type_held(block);
    if (type != TYPE_HASH && type != TYPE_ZSET)
        return NULL;
    /* While half a pair is missing, the entries past that place are counted from the end. */
    if (block->entries % 2 == 1) {
        if (!block->has_action || step->counters.of[COUNTER_PREVLENS_WIDENED] > 0)
            return NULL;
        bool is_new = block_arg(block, "data", -1) >= 0;
        entry += entry >= block->action + is_new;
    }
    static const char *const keys[2][2] = {{"bytes.field", "bytes.value"},
                                           {"bytes.member", "bytes.score"}};
    return messages_get(block->scene->messages, keys[type == TYPE_ZSET][entry % 2]);
}
