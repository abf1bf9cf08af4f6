#include "lab/types/algebra.h"

#include "lab/types/set_type.h"
#include "lab/types/zset_type.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>

Operand operand_of(const Heap *heap, Ref object, size_t position) {
    return (Operand){object, object == REF_NULL ? 0 : collection_length(heap, object), 1, position};
}

Heap *algebra_scratch_heap(const Heap *heap) {
    Heap *scratch = heap_new(heap->host.traits);
    scratch->host = heap->host;
    return scratch;
}

/* ---- Operands ---- */

/* Equal lengths keep the order of the arguments, as under glibc's qsort. */
static int compare_operands(const Operand *a, const Operand *b, int direction) {
    if (a->length != b->length)
        return a->length < b->length ? -direction : direction;
    return a->position < b->position ? -1 : 1;
}

static int shortest_first(const void *a, const void *b) {
    return compare_operands(a, b, 1);
}

static int longest_first(const void *a, const void *b) {
    return compare_operands(a, b, -1);
}

static Walk walk_operand(const Algebra *algebra, Operand operand) {
    return algebra->backward ? collection_walk_backward(algebra->heap, operand.object)
                             : collection_walk(algebra->heap, operand.object);
}

static bool find_in(Heap *heap, Operand operand, Bytes member, double *score) {
    if (operand.object == REF_NULL)
        return false;
    *score = 1;
    return object_type(heap, operand.object) == TYPE_SET
               ? set_type_contains(heap, operand.object, member)
               : zset_type_score(heap, operand.object, member, score);
}

/* ---- Scores ---- */

static double zero_if_nan(double score) {
    return isnan(score) ? 0 : score;
}

static double aggregate(Aggregate how, double total, double score) {
    if (how == AGGREGATE_SUM)
        return zero_if_nan(total + score);
    bool replaces = how == AGGREGATE_MIN ? score < total : score > total;
    return replaces ? score : total;
}

/* ---- Intersection ---- */

/* Whether all the other operands have this element of the first. Aggregates its score. */
static bool is_in_all(const Algebra *algebra, const Element *element, double *total) {
    const Operand *operands = algebra->operands;
    *total = zero_if_nan(operands[0].weight * element->score);
    for (size_t i = 1; i < algebra->count; i++) {
        /* A lookup in the dict that is being walked would rehash it under the walk. */
        double score = element->score;
        if (operands[i].object != operands[0].object &&
            !find_in(algebra->heap, operands[i], element->member.text, &score))
            return false;
        *total = aggregate(algebra->aggregate, *total, score * operands[i].weight);
    }
    return true;
}

void algebra_intersect(Algebra *algebra) {
    qsort(algebra->operands, algebra->count, sizeof(Operand), shortest_first);
    if (algebra->operands[0].length == 0)
        return;
    Collector collector = algebra->collector;
    heap_hush(algebra->heap);
    Walk walk = walk_operand(algebra, algebra->operands[0]);
    double total = 0;
    for (Element element; collection_next(algebra->heap, &walk, &element);)
        if (is_in_all(algebra, &element, &total) &&
            !collector.add(collector.user, &element.member, total))
            break;
    heap_unhush(algebra->heap);
}

/* ---- Union ---- */

/* Hands one operand to the collector, to add or else to remove. Returns whether to go on. */
static bool pour(const Algebra *algebra, Operand operand, bool adding) {
    if (operand.length == 0)
        return true;
    Collector collector = algebra->collector;
    Walk walk = walk_operand(algebra, operand);
    for (Element element; collection_next(algebra->heap, &walk, &element);) {
        double score = zero_if_nan(element.score * operand.weight);
        if (adding ? !collector.add(collector.user, &element.member, score)
                   : !collector.remove(collector.user, element.member.text))
            return false;
    }
    return true;
}

void algebra_concatenate(Algebra *algebra) {
    heap_hush(algebra->heap);
    for (size_t i = 0; i < algebra->count; i++)
        if (!pour(algebra, algebra->operands[i], true))
            break;
    heap_unhush(algebra->heap);
}

typedef struct {
    double score;
    Ref stored; /* where the member was first met: an object is shared, not copied */
} Tally;

/* Redis totals a union in a dict of its own, and builds the result in the order of its buckets. */
typedef struct {
    Heap *heap;
    Ref dict; /* member -> index into `tallies` */
    Tally *tallies;
    size_t count, capacity;
    Aggregate aggregate;
} Totals;

static bool add_to_totals(void *user, const Member *member, double score) {
    Totals *totals = user;
    DictPlace place = {0};
    if (!totals->heap->host.traits->dict_shares_lookups)
        place.found = dict_find(totals->heap, totals->dict, member->text);
    if (place.found == REF_NULL)
        place = dict_place(totals->heap, totals->dict, member->text);
    if (place.found != REF_NULL) {
        Tally *tally = &totals->tallies[dict_entry(totals->heap, place.found).value];
        tally->score = aggregate(totals->aggregate, tally->score, score);
        return true;
    }
    totals->tallies =
        checked_grow(totals->tallies, &totals->capacity, totals->count + 1, sizeof(Tally));
    totals->tallies[totals->count] = (Tally){score, member->stored};
    dict_insert(totals->heap, totals->dict, place, member_new(totals->heap, member->text),
                totals->count++);
    return true;
}

static void hand_over(const Totals *totals, Collector collector) {
    DictIterator entries = dict_iterate(totals->dict);
    for (size_t i = 0; i < totals->count; i++) {
        DictEntry entry = dict_entry(totals->heap, dict_next(totals->heap, &entries));
        Tally tally = totals->tallies[entry.value];
        Member member;
        member_from_stored(&member, totals->heap, entry.key);
        member.stored = tally.stored;
        if (!collector.add(collector.user, &member, tally.score))
            break;
    }
}

void algebra_merge(Algebra *algebra, void (*begin)(void *user, uint64_t count)) {
    qsort(algebra->operands, algebra->count, sizeof(Operand), shortest_first);
    Totals totals = {.heap = algebra_scratch_heap(algebra->heap), .aggregate = algebra->aggregate};
    totals.dict = dict_new(totals.heap, DICT_SET);
    dict_expand(totals.heap, totals.dict, algebra->operands[algebra->count - 1].length);
    Algebra totalling = *algebra;
    totalling.collector = (Collector){.add = add_to_totals, .user = &totals};
    algebra_concatenate(&totalling);

    heap_hush(algebra->heap);
    begin(algebra->collector.user, totals.count);
    hand_over(&totals, algebra->collector);
    heap_unhush(algebra->heap);
    free(totals.tallies);
    heap_destroy(totals.heap);
}

/* ---- Difference ---- */

bool algebra_repeats_first(const Algebra *algebra) {
    for (size_t i = 1; i < algebra->count; i++)
        if (algebra->operands[i].object == algebra->operands[0].object)
            return true;
    return false;
}

bool algebra_prefers_probing(const Algebra *algebra, bool count_missing) {
    uint64_t lookups = 0;
    uint64_t elements = 0;
    for (size_t i = 0; i < algebra->count; i++) {
        if (count_missing || algebra->operands[i].object != REF_NULL)
            lookups += algebra->operands[0].length;
        elements += algebra->operands[i].length;
    }
    /* A lookup is cheaper than an add or a remove, so it counts half. */
    return lookups / 2 <= elements;
}

static bool is_in_another(const Algebra *algebra, Bytes member) {
    double score = 0;
    for (size_t i = 1; i < algebra->count; i++)
        if (algebra->operands[i].object == algebra->operands[0].object ||
            find_in(algebra->heap, algebra->operands[i], member, &score))
            return true;
    return false;
}

static void subtract_by_probing(Algebra *algebra) {
    /* The longest is the likeliest to have a member, which ends the search for it. */
    qsort(algebra->operands + 1, algebra->count - 1, sizeof(Operand), longest_first);
    Collector collector = algebra->collector;
    Walk walk = walk_operand(algebra, algebra->operands[0]);
    for (Element element; collection_next(algebra->heap, &walk, &element);)
        if (!is_in_another(algebra, element.member.text) &&
            !collector.add(collector.user, &element.member, element.score))
            break;
}

static void subtract_from_copy(const Algebra *algebra) {
    for (size_t i = 0; i < algebra->count; i++)
        if (!pour(algebra, algebra->operands[i], i == 0))
            break;
}

void algebra_subtract(Algebra *algebra, bool probing) {
    if (algebra->operands[0].length == 0)
        return;
    heap_hush(algebra->heap);
    if (probing)
        subtract_by_probing(algebra);
    else
        subtract_from_copy(algebra);
    heap_unhush(algebra->heap);
}
