#include "scenes/stage/subject.h"

#include "scenes/model/keys.h"
#include "structures/format/quicklist.h"

static bool is_object(Moment now, Ref ref) {
    const BlockKind kind = moment_block(now, ref).kind;
    return ref_is_shared(ref) || kind == BLOCK_OBJECT || kind == BLOCK_EMBSTR;
}

/* Whether some scene draws it. */
static bool is_structure(Moment now, Ref ref) {
    switch (moment_block(now, ref).kind) {
    case BLOCK_SDS:
    case BLOCK_ZIPLIST:
    case BLOCK_LISTPACK:
    case BLOCK_INTSET:
    case BLOCK_DICT:
    case BLOCK_ZSET:
    case BLOCK_SKIPLIST:
    case BLOCK_QUICKLIST:
    case BLOCK_LIST:
        return true;
    default:
        return is_object(now, ref);
    }
}

static Focus focus_of(const Step *step, const View *view) {
    Focus focus = step->focus;
    if (view->has_key &&
        !(focus.has_key && focus.db == view->db && bytes_equal(focus.key, view->key)))
        focus = (Focus){.has_key = true, .db = view->db, .key = view->key};
    /* A new value is in focus before its key is in the keyspace. */
    if (!is_object(step->after, focus.object))
        focus.object = focus.has_key
                           ? keys_find(step->after, &step->host, focus.db, focus.key).object
                           : REF_NULL;
    return focus;
}

/* The ziplist or listpack at the head of a quicklist; REF_NULL for any other structure. */
static Ref first_node(Moment now, Ref value) {
    if (moment_block(now, value).kind != BLOCK_QUICKLIST)
        return REF_NULL;
    return moment_ref(now, moment_ref(now, value, offsetof(Quicklist, ends.head)),
                      offsetof(QuickNode, packed));
}

static bool is_about_settings(const Step *step) {
    return step_is_of(step, "config.") || step_is_of(step, "lab.version") ||
           step_is_of(step, "lab.seed") || step_is_of(step, "lab.allocator");
}

Subject subject_of(const Step *step, const View *view) {
    const Moment now = step->after;
    Subject subject = {.showing = SHOWING_STRUCTURE, .focus = focus_of(step, view)};
    const Ref object = subject.focus.object;
    if (object != REF_NULL)
        subject.value = value_info(now, object).structure;
    const Database database = moment_database(now, subject.focus.db);
    const bool own_key = subject.focus.key.data == step->focus.key.data;
    const ViewKind kind = view->kind == VIEW_ACTION && !own_key ? VIEW_VALUE : view->kind;

    if (kind == VIEW_ALL_MEMORY || (kind == VIEW_ACTION && step_is_of(step, "memory.all"))) {
        subject.showing = SHOWING_ALL_MEMORY;
    } else if (kind == VIEW_KEY_MEMORY || (kind == VIEW_ACTION && step_is_of(step, "memory.key"))) {
        subject.showing = object != REF_NULL ? SHOWING_KEY_MEMORY : SHOWING_ALL_MEMORY;
    } else if (kind == VIEW_ACTION && is_about_settings(step)) {
        subject.showing = SHOWING_SETTINGS;
    } else {
        const Ref wanted[VIEW_KIND_COUNT] = {
            [VIEW_ACTION] = step->subject,
            [VIEW_VALUE] = subject.value,
            [VIEW_OBJECT] = object,
            [VIEW_BLOCK] = view->block != REF_NULL ? view->block : first_node(now, subject.value),
            [VIEW_KEYSPACE] = database.keys,
            [VIEW_EXPIRES] = database.expires};
        subject.structure = is_structure(now, wanted[kind])    ? wanted[kind]
                            : is_structure(now, subject.value) ? subject.value
                                                               : database.keys;
        if (subject.structure == REF_NULL)
            subject.showing = SHOWING_SETTINGS;
        if (kind == VIEW_ACTION && is_structure(now, step->companion) &&
            ref_block(step->companion) != ref_block(subject.structure))
            subject.companion = step->companion;
    }
    return subject;
}
