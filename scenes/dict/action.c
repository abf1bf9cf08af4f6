/* Works out what to highlight: from the arguments of the dict's own steps, and for any other step
 * from the entries that it touched or the key that it is about. */
#include "scenes/dict/view.h"
#include "scenes/model/keys.h"
#include "structures/support/checked.h"

/* A longer key is not worth hashing for a highlight. */
enum { LONGEST_KEY = 1 << 16 };

static const struct {
    const char *prefix;
    ActionKind kind;
} kinds[] = {
    {"dict.hash", ACTION_BUCKET},       {"dict.second_table", ACTION_BUCKET},
    {"dict.walk", ACTION_COMPARE},      {"dict.found", ACTION_ENTRY},
    {"dict.insert", ACTION_ENTRY},      {"dict.random", ACTION_ENTRY},
    {"dict.fair_random", ACTION_ENTRY}, {"dict.miss", ACTION_MISS},
    {"dict.migrate", ACTION_MIGRATE},   {"dict.unlink", ACTION_UNLINK},
    {"dict.scan", ACTION_SCAN},         {"dict.skip", ACTION_ADVANCE},
    {"dict.give_up", ACTION_ADVANCE},   {"dict.rehash_held", ACTION_ADVANCE},
};

static Action own_action(const Step *step) {
    if (step_arg(step, "new_table") != NULL)
        return (Action){.kind = ACTION_TABLE, .spot.table = step_int(step, "new_table", 0) != 0};
    const Arg *key = step_arg(step, "key");
    Action action = {
        .spot = {.entry = (Ref)step_int(step, "entry", 0),
                 .table = step_int(step, "table", 0) != 0,
                 .bucket = (uint64_t)step_int(step, "bucket", 0),
                 .hash = (uint64_t)step_int(step, "hash", 0)},
        .has_hash = step_arg(step, "hash") != NULL,
        .key = key != NULL ? key->text : (Bytes){0},
        .from = (uint64_t)step_int(step, "from", 0),
        .cursor = (uint64_t)step_int(step, "cursor", 0),
        .next_cursor = (uint64_t)step_int(step, "next", 0),
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (step_is_of(step, kinds[i].prefix))
            action.kind = kinds[i].kind;
    return action;
}

static Action search_for(const Scene *scene, const DictHeader *header, Bytes key) {
    DictSpot spot = moment_dict_find(scene->now, &scene->step->host, header, key);
    return (Action){.kind = spot.entry != REF_NULL ? ACTION_ENTRY : ACTION_MISS,
                    .spot = spot,
                    .has_hash = true,
                    .key = key};
}

/* The last entry of this dict that the step touched in that way. */
static Action touched_entry(const Scene *scene, const DictHeader *header, EventType type,
                            Buffer *key) {
    for (size_t i = scene->step->touch_count; i > 0; i--) {
        const Touch *touch = &scene->step->touches[i - 1];
        if (touch->type != type || moment_block(scene->now, touch->block).kind != BLOCK_DICT_ENTRY)
            continue;
        if (type == EVENT_WRITE && touch->label.field == FIELD_ENTRY_NEXT)
            continue;
        buffer_cut(key, 0);
        Ref string = moment_entry(scene->now, touch->block).key;
        if (moment_string(scene->now, scene->traits, string, LONGEST_KEY, key) > LONGEST_KEY)
            continue;
        Action action = search_for(scene, header, buffer_bytes(key));
        if (action.spot.entry == touch->block)
            return action;
    }
    return (Action){0};
}

/* A key that is gone was either deleted by this step, or looked for in vain. */
static Action key_in_focus(const Scene *scene, const DictHeader *header) {
    Action action = search_for(scene, header, scene->focus.key);
    if (action.kind == ACTION_ENTRY)
        return action;
    const Step *step = scene->step;
    DictHeader before = moment_dict(step->before, scene->subject);
    DictSpot was = moment_dict_find(step->before, &step->host, &before, action.key);
    if (was.entry != REF_NULL) {
        action.kind = ACTION_UNLINK;
        action.spot.entry = was.entry;
        if (before.ht[was.table].buckets == header->ht[was.table].buckets)
            action.spot = was;
        return action;
    }
    return step->subject == scene->subject || step_is(step, "command.missing") ? action
                                                                               : (Action){0};
}

Action dict_action(const Scene *scene, const DictHeader *header, Buffer *key) {
    if (header->ht[0].size == 0)
        return (Action){0};
    if (scene->step->subject == scene->subject && step_is_of(scene->step, "dict."))
        return own_action(scene->step);
    const EventType types[] = {EVENT_ALLOC, EVENT_WRITE, EVENT_LOOK};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        Action action = touched_entry(scene, header, types[i], key);
        if (action.kind != ACTION_NONE)
            return action;
    }
    bool of_database = header->role == DICT_KEYSPACE || header->role == DICT_EXPIRES;
    bool whole_key = scene->focus.has_key && scene->focus.key.length < STEP_KEY_LIMIT;
    return of_database && whole_key ? key_in_focus(scene, header) : (Action){0};
}
