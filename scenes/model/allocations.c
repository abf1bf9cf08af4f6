#include "scenes/model/allocations.h"

#include "scenes/model/dicts.h"
#include "structures/format/intset.h"
#include "structures/format/packed.h"
#include "structures/format/quicklist.h"
#include "structures/format/skiplist.h"
#include "structures/support/checked.h"

#include <stdlib.h>

/* A survey of one key, under way. */
typedef struct {
    const Survey *survey;
    Moment moment;
    Surveyed result;
    double weight;
    uint64_t left; /* elements still to look at */
    DictRole role;
} Walk;

/* `spare` is room that was asked for but holds nothing. */
static void report(const Walk *walk, Use use, Ref ref, uint64_t payload, uint64_t spare) {
    Allocation allocation = {
        .use = use, .block = ref_start(ref), .payload = (uint32_t)payload, .weight = walk->weight};
    allocation.info = moment_block(walk->moment, allocation.block);
    if (allocation.info.kind == BLOCK_NONE)
        return;
    if (payload + spare > allocation.info.size) /* a block in mid-change */
        allocation.payload = allocation.info.size;
    else
        allocation.metadata = (uint32_t)(allocation.info.size - payload - spare);
    walk->survey->sink(walk->survey->user, &allocation);
}

/* Prepares to look at some of `count` elements, each of which then stands for its share. */
static void start_sample(Walk *walk, uint64_t count) {
    walk->left = count < walk->survey->sample ? count : walk->survey->sample;
    walk->weight = walk->left == 0 ? 1 : (double)count / (double)walk->left;
    walk->result.estimated |= walk->left < count;
}

/* ---- Strings ---- */

/* An sds of its own, or the one inside an embstr. */
static void report_sds(const Walk *walk, Use use, Ref sds) {
    if (!walk->survey->splits) {
        report(walk, use, sds, 0, 0);
        return;
    }
    uint64_t length = moment_sds(walk->moment, walk->survey->traits, sds).length;
    uint64_t end = ref_offset(sds) + length + 1;
    uint64_t size = moment_block(walk->moment, ref_start(sds)).size;
    report(walk, use, sds, length, size > end ? size - end : 0);
}

/* `holds` is how many of the object's references are this key's. */
static void report_object(Walk *walk, Use object_use, Use text_use, Ref ref, int32_t holds) {
    if (ref == REF_NULL || ref_is_shared(ref))
        return;
    RedisObject object = moment_object(walk->moment, ref);
    double weight = walk->weight;
    if (object.refcount > holds)
        walk->weight *= (double)holds / object.refcount;
    if (robj_encoding(&object) == ENCODING_INT) {
        report(walk, object_use, ref, sizeof object.ptr, 0);
    } else if (ref_block(object.ptr) == ref_block(ref)) {
        report_sds(walk, object_use, object.ptr);
    } else {
        report(walk, object_use, ref, 0, 0);
        report_sds(walk, text_use, object.ptr);
    }
    walk->weight = weight;
}

static void report_member(Walk *walk, Use use, Ref member, int32_t holds) {
    if (ref_is_sds(member))
        report_sds(walk, use, member);
    else
        report_object(walk, USE_MEMBER_OBJECT, use, member, holds);
}

/* ---- Compact values ---- */

typedef struct {
    uint64_t entries, payload;
} Contents;

/* In mid-change a block does not parse, but the labels of its writes still say what is data. */
static Contents labelled_contents(Moment moment, Ref block) {
    Contents contents = {0};
    Spans spans = moment_spans(moment, block);
    for (size_t i = 0; i < spans.count; i++) {
        Field field = spans.items[i].field;
        contents.entries += field == FIELD_ZL_ENCODING || field == FIELD_LP_ENCODING;
        if (field == FIELD_ZL_DATA || field == FIELD_LP_DATA)
            contents.payload += spans.items[i].length;
    }
    return contents;
}

static Contents packed_contents(Moment moment, Ref block) {
    BlockInfo info = moment_block(moment, block);
    if (info.kind != BLOCK_ZIPLIST && info.kind != BLOCK_LISTPACK)
        return (Contents){0};
    uint8_t *bytes = checked_malloc(info.size);
    moment_read(moment, block, 0, bytes, info.size);
    PackedView view = {info.kind == BLOCK_ZIPLIST ? PACKING_ZIPLIST : PACKING_LISTPACK,
                       {bytes, info.size}};
    Contents contents = {0};
    if (packed_check(view).cause != NULL) {
        contents = labelled_contents(moment, block);
    } else {
        for (size_t at = view_first(view); at != PACKED_NONE; at = view_next(view, at)) {
            contents.entries++;
            contents.payload += view_entry(view, at).encoding.data_size;
        }
    }
    free(bytes);
    return contents;
}

/* Returns how many entries it has. */
static uint64_t report_packed(const Walk *walk, Ref block) {
    Contents contents = walk->survey->splits ? packed_contents(walk->moment, block) : (Contents){0};
    report(walk, USE_PACKED, block, contents.payload, 0);
    return contents.entries;
}

static void report_intset(Walk *walk, Ref intset) {
    uint8_t header[INTSET_HEADER_SIZE];
    moment_read(walk->moment, intset, 0, header, sizeof header);
    walk->result.records = intset_decode_length(header);
    report(walk, USE_PACKED, intset, moment_block(walk->moment, intset).size - INTSET_HEADER_SIZE,
           0);
}

/* ---- Values made of many blocks ---- */

static bool report_entry(void *user, Ref entry, DictEntry fields) {
    Walk *walk = user;
    report(walk, USE_ENTRY, entry, 0, 0);
    if (walk->role != DICT_ZSET)
        report_member(walk, USE_MEMBER, fields.key, 1);
    if (walk->role == DICT_HASH)
        report_member(walk, USE_VALUE, fields.value, 1);
    return --walk->left > 0;
}

static void report_dict(Walk *walk, Ref dict) {
    DictHeader header = moment_dict(walk->moment, dict);
    report(walk, USE_DICT, dict, 0, 0);
    report(walk, USE_BUCKETS, header.ht[0].buckets, 0, 0);
    report(walk, USE_BUCKETS, header.ht[1].buckets, 0, 0);
    walk->role = header.role;
    walk->result.records = header.ht[0].used + header.ht[1].used;
    start_sample(walk, walk->result.records);
    moment_dict_each(walk->moment, &header, 0, report_entry, walk);
    walk->weight = 1;
}

static void report_zset(Walk *walk, Ref ref) {
    Zset zset;
    Skiplist skiplist;
    moment_read(walk->moment, ref, 0, &zset, sizeof zset);
    moment_read(walk->moment, zset.skiplist, 0, &skiplist, sizeof skiplist);
    report(walk, USE_HEAD, ref, 0, 0);
    report_dict(walk, zset.dict);
    report(walk, USE_SKIPLIST, zset.skiplist, 0, 0);
    report(walk, USE_HEADER_NODE, skiplist.header, 0, 0);
    start_sample(walk, skiplist.length);
    Ref node = moment_ref(walk->moment, skiplist.header, skip_level_offset(0));
    for (; node != REF_NULL && walk->left > 0; walk->left--) {
        report(walk, USE_NODE, node, sizeof(double), 0);
        /* The node and the dict's entry each hold a reference. */
        report_member(walk, USE_MEMBER, moment_ref(walk->moment, node, offsetof(SkipNode, member)),
                      2);
        node = moment_ref(walk->moment, node, skip_level_offset(0));
    }
}

static void report_quicklist(Walk *walk, Ref ref) {
    Quicklist list;
    moment_read(walk->moment, ref, 0, &list, sizeof list);
    report(walk, USE_HEAD, ref, 0, 0);
    walk->result.records = list.count;
    start_sample(walk, list.len);
    for (Ref at = list.ends.head; at != REF_NULL && walk->left > 0; walk->left--) {
        QuickNode node;
        moment_read(walk->moment, at, 0, &node, sizeof node);
        report(walk, USE_NODE, at, 0, 0);
        report_packed(walk, node.packed);
        at = node.links.next;
    }
}

static void report_linked_list(Walk *walk, Ref ref) {
    List list;
    moment_read(walk->moment, ref, 0, &list, sizeof list);
    report(walk, USE_HEAD, ref, 0, 0);
    walk->result.records = list.len;
    start_sample(walk, list.len);
    for (Ref at = list.ends.head; at != REF_NULL && walk->left > 0; walk->left--) {
        ListNode node;
        moment_read(walk->moment, at, 0, &node, sizeof node);
        report(walk, USE_NODE, at, 0, 0);
        report_member(walk, USE_MEMBER, node.value, 1);
        at = node.links.next;
    }
}

static void report_collection(Walk *walk, ObjectType type, Ref structure) {
    switch (moment_block(walk->moment, structure).kind) {
    case BLOCK_ZIPLIST:
    case BLOCK_LISTPACK:
        walk->result.records = report_packed(walk, structure) / (type == TYPE_LIST ? 1 : 2);
        break;
    case BLOCK_INTSET:
        report_intset(walk, structure);
        break;
    case BLOCK_DICT:
        report_dict(walk, structure);
        break;
    case BLOCK_ZSET:
        report_zset(walk, structure);
        break;
    case BLOCK_QUICKLIST:
        report_quicklist(walk, structure);
        break;
    case BLOCK_LIST:
        report_linked_list(walk, structure);
        break;
    default:
        break;
    }
}

Surveyed survey_key(const Survey *survey, KeyEntry key) {
    Walk walk = {.survey = survey, .moment = survey->moment, .weight = 1};
    report(&walk, USE_KEY_ENTRY, key.entry, 0, 0);
    report_sds(&walk, USE_KEY, key.key);
    RedisObject object = moment_object(walk.moment, key.object);
    if (robj_type(&object) == TYPE_STRING) {
        walk.result.records = 1;
        report_object(&walk, USE_OBJECT, USE_VALUE, key.object, 1);
    } else {
        report(&walk, USE_OBJECT, key.object, 0, 0);
        report_collection(&walk, robj_type(&object), object.ptr);
    }
    return walk.result;
}
