#include "lab/types/zset_type.h"

#include "lab/types/conversion.h"
#include "lab/types/numbers.h"
#include "lab/types/value.h"
#include "structures/packed/packed.h"
#include "structures/skiplist/skiplist.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- The compact encoding ---- */

enum { LONGEST_STORED_SCORE = 127 };

double zset_type_packed_score(const Heap *heap, Ref packed, size_t at) {
    PackedValue value = packed_get(heap, packed, at);
    if (value.is_integer)
        return (double)value.integer;
    char text[LONGEST_STORED_SCORE + 1];
    size_t length = value.string.length;
    if (length > LONGEST_STORED_SCORE)
        length = LONGEST_STORED_SCORE;
    memcpy(text, value.string.data, length);
    text[length] = '\0';
    return strtod(text, NULL);
}

/* A score is stored as its text, which the list turns into an integer if it reads as one. */
static Bytes score_text(const Heap *heap, double score, char digits[DOUBLE_DIGITS]) {
    if (heap->host.traits->scores_pack_as_long && fabs(score) <= 0x1p62 && score == trunc(score))
        return bytes_from_int64((int64_t)score, digits);
    return format_double(score, digits);
}

static void insert_pair(Heap *heap, Ref packed, size_t at, Bytes member, double score) {
    char digits[DOUBLE_DIGITS];
    size_t first = packed_insert(heap, packed, at, member);
    packed_insert(heap, packed, packed_next(heap, packed, first), score_text(heap, score, digits));
}

/* The first pair that must come after this one, or PACKED_NONE. */
static size_t find_place(Heap *heap, Ref packed, Bytes member, double score) {
    char digits[DOUBLE_DIGITS];
    size_t passed = 0;
    size_t at = packed_first(heap, packed);
    bool tied = false;
    for (; at != PACKED_NONE; passed++) {
        size_t second = packed_next(heap, packed, at);
        double other = zset_type_packed_score(heap, packed, second);
        tied = other == score;
        if (other > score ||
            (tied && bytes_compare(packed_text(heap, packed, at, digits), member) > 0))
            break;
        at = packed_next(heap, packed, second);
    }
    if (!heap_wants_steps(heap) || (at == PACKED_NONE && passed == 0))
        return at;

    char printed[DOUBLE_DIGITS];
    format_double(score, printed);
    size_t neighbour = at == PACKED_NONE ? packed_index(heap, packed, -2) : at;
    packed_look(heap, packed, neighbour, 2);
    const char *step = at == PACKED_NONE ? "zset.place_last"
                       : tied            ? "zset.place_tied"
                                         : "zset.place";
    heap_step(heap, step, packed,
              ARGS(ARG_DATA("member", member), ARG_TEXT("score", printed),
                   ARG_DATA("other", packed_text(heap, packed, neighbour, digits)),
                   ARG_INT("passed", passed)));
    return at;
}

static void insert_in_order(Heap *heap, Ref packed, Bytes member, double score) {
    insert_pair(heap, packed, find_place(heap, packed, member, score), member, score);
}

/* ---- Finding ---- */

typedef struct {
    size_t at; /* in a compact sorted set */
    Ref entry; /* in a large one */
    double score;
} Found;

static bool find(Heap *heap, Ref object, Bytes member, Found *found) {
    *found = (Found){0};
    if (!collection_is_compact(heap, object)) {
        found->entry = dict_find(heap, collection_dict(heap, object), member);
        if (found->entry == REF_NULL)
            return false;
        found->score = skiplist_score(heap, ref_start(dict_entry(heap, found->entry).value));
        return true;
    }
    Ref packed = object_ptr(heap, object);
    found->at = packed_find(heap, packed, packed_first(heap, packed), member, 1);
    if (found->at == PACKED_NONE)
        return false;
    found->score = zset_type_packed_score(heap, packed, packed_next(heap, packed, found->at));
    return true;
}

bool zset_type_score(Heap *heap, Ref object, Bytes member, double *score) {
    Found found;
    if (!find(heap, object, member, &found))
        return false;
    *score = found.score;
    if (!heap_wants_steps(heap))
        return true;

    char printed[DOUBLE_DIGITS];
    format_double(found.score, printed);
    bool compact = collection_is_compact(heap, object);
    Ref subject = compact ? object_ptr(heap, object) : collection_dict(heap, object);
    if (compact)
        packed_look(heap, subject, packed_next(heap, subject, found.at), 1);
    else
        heap_look(heap, found.entry, offsetof(DictEntry, value), sizeof(Ref));
    heap_step(heap, compact ? "zset.score" : "zset.score_by_dict", subject,
              ARGS(ARG_DATA("key", member), ARG_TEXT("score", printed)));
    return true;
}

bool zset_type_rank(Heap *heap, Ref object, Bytes member, uint64_t *rank) {
    Found found;
    if (!find(heap, object, member, &found))
        return false;
    if (!collection_is_compact(heap, object)) {
        *rank = skiplist_rank(heap, collection_skiplist(heap, object), found.score, member) - 1;
        return true;
    }
    Ref packed = object_ptr(heap, object);
    size_t entries = 0;
    for (size_t at = packed_first(heap, packed); at != found.at; at = packed_next(heap, packed, at))
        entries++;
    *rank = entries / 2;
    packed_look(heap, packed, found.at, 2);
    HEAP_STEP(heap, "zset.rank", packed, ARG_DATA("member", member), ARG_INT("rank", *rank));
    return true;
}

/* ---- Adding ---- */

/* A step that shows a node together with its dict entry. */
static void tell_halves(Heap *heap, const char *step, Ref zset, Ref node, Bytes member) {
    if (!heap_wants_steps(heap))
        return;
    heap_look(heap, node, offsetof(SkipNode, score), sizeof(double));
    heap_step(heap, step, zset, ARGS(ARG_DATA("key", member)));
}

void zset_type_link(Heap *heap, Ref zset, const Member *member, double score) {
    Zset halves = *(const Zset *)heap_at(heap, zset);
    Ref stored = member_store(heap, member);
    Ref node = skiplist_insert(heap, halves.skiplist, score, stored);
    dict_add(heap, halves.dict, string_retain(heap, stored), skiplist_score_ref(node));
    tell_halves(heap, "zset.linked", zset, node, member->text);
}

bool zset_type_append(Heap *heap, Ref object, const Member *member, double score) {
    if (dict_peek(heap, collection_dict(heap, object), member->text) != REF_NULL)
        return false;
    zset_type_link(heap, object_ptr(heap, object), member, score);
    return true;
}

static void change_score(Heap *heap, Ref object, Bytes member, Found found, double score) {
    if (!collection_is_compact(heap, object)) {
        Ref old = ref_start(dict_entry(heap, found.entry).value);
        Ref node = skiplist_update_score(heap, collection_skiplist(heap, object), old, score);
        if (node == old)
            return;
        dict_set_value(heap, collection_dict(heap, object), found.entry, skiplist_score_ref(node));
        tell_halves(heap, "zset.repoint", object_ptr(heap, object), node, member);
        return;
    }
    Ref packed = object_ptr(heap, object);
    packed_look(heap, packed, found.at, 2);
    HEAP_STEP(heap, "zset.reinsert", packed, ARG_DATA("member", member));
    collection_delete_pair(heap, packed, found.at);
    insert_in_order(heap, packed, member, score);
}

static ZaddOutcome update(Heap *heap, Ref object, Bytes member, Found found, double *score,
                          ZaddRules rules) {
    if (rules.only_new)
        return ZADD_REFUSED;
    if (rules.increment)
        *score += found.score;
    if (isnan(*score))
        return ZADD_NAN;
    if ((rules.only_less && *score >= found.score) || (rules.only_greater && *score <= found.score))
        return ZADD_REFUSED;
    if (*score == found.score)
        return ZADD_UNCHANGED;
    change_score(heap, object, member, found, *score);
    return ZADD_UPDATED;
}

/* Whether a compact sorted set of `length` members, this one among them, is past a limit. */
static bool overflows(const Heap *heap, uint64_t length, Bytes member, Overflow *why) {
    const Limits *limits = &heap->host.limits;
    if (length > limits->zset_entries)
        *why = (Overflow){PAST_ENTRIES, limits->zset_entries, length, member};
    else
        *why = (Overflow){PAST_VALUE, limits->zset_value, member.length, member};
    return why->actual > why->limit;
}

static void add_to_compact(Heap *heap, Ref object, const Member *member, double score) {
    Overflow why;
    bool converts = overflows(heap, collection_length(heap, object) + 1, member->text, &why);
    bool converts_first = converts && heap->host.traits->zset_converts_first;
    if (!converts_first)
        insert_in_order(heap, object_ptr(heap, object), member->text, score);
    if (converts)
        collection_convert(heap, object, why);
    if (converts_first) {
        /* Redis starts over on the new dict, and so takes one more rehash step. */
        heap_hush(heap);
        dict_find(heap, collection_dict(heap, object), member->text);
        heap_unhush(heap);
        zset_type_link(heap, object_ptr(heap, object), member, score);
    }
}

ZaddOutcome zset_type_add(Heap *heap, Ref object, const Member *member, double *score,
                          ZaddRules rules) {
    Found found;
    if (find(heap, object, member->text, &found))
        return update(heap, object, member->text, found, score, rules);
    if (rules.only_existing)
        return ZADD_REFUSED;
    if (collection_is_compact(heap, object))
        add_to_compact(heap, object, member, *score);
    else
        zset_type_link(heap, object_ptr(heap, object), member, *score);
    return ZADD_ADDED;
}

/* ---- Removing ---- */

bool zset_type_unlink(Heap *heap, Ref object, Bytes member) {
    Ref dict = collection_dict(heap, object);
    Ref entry = dict_unlink(heap, dict, member);
    if (entry == REF_NULL)
        return false;
    double score = skiplist_score(heap, ref_start(dict_entry(heap, entry).value));
    dict_free_unlinked(heap, dict, entry);
    skiplist_delete(heap, collection_skiplist(heap, object), score, member);
    return true;
}

bool zset_type_remove(Heap *heap, Ref object, Bytes member) {
    Found found;
    if (collection_is_compact(heap, object)) {
        if (!find(heap, object, member, &found))
            return false;
        collection_delete_pair(heap, object_ptr(heap, object), found.at);
        return true;
    }
    if (!heap->host.traits->dict_shares_lookups && !find(heap, object, member, &found))
        return false;
    if (!zset_type_unlink(heap, object, member))
        return false;
    dict_shrink_if_needed(heap, collection_dict(heap, object));
    return true;
}

/* ---- Back to the compact encoding ---- */

/* Redis does not count the digits of an integer object as a length. */
static bool is_too_long(const Heap *heap, const Member *member) {
    return member->text.length > heap->host.limits.zset_value &&
           (ref_is_sds(member->stored) || object_encoding(heap, member->stored) != ENCODING_INT);
}

static bool is_small(const Heap *heap, Ref object) {
    if (collection_length(heap, object) > heap->host.limits.zset_entries)
        return false;
    Walk walk = collection_walk(heap, object);
    for (Element element; collection_next(heap, &walk, &element);)
        if (is_too_long(heap, &element.member))
            return false;
    return true;
}

void zset_type_pack_if_small(Heap *heap, Ref object) {
    if (!is_small(heap, object))
        return;
    uint64_t before = value_allocated(heap, object);
    heap_hush(heap);
    Ref packed = packed_new(heap);
    Walk walk = collection_walk(heap, object);
    for (Element element; collection_next(heap, &walk, &element);)
        insert_pair(heap, packed, PACKED_NONE, element.member.text, element.score);
    heap_unhush(heap);

    collection_free(heap, object);
    Encoding encoding = packed_encoding(heap->host.traits);
    object_set(heap, object, encoding, packed);
    HEAP_STEP(heap, "zset.pack", packed, ARG_TEXT("to", encoding_name(encoding)),
              ARG_INT("before", before), ARG_INT("after", value_allocated(heap, object)));
}
