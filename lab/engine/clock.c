/* Time, and the background job that Redis runs ten times a second: it deletes expired keys, shrinks
 * the keyspace's tables, and moves their rehash along. */
#include "lab/engine/internal.h"
#include "lab/engine/keyspace.h"
#include "structures/dict/dict.h"
#include "structures/sds/sds.h"
#include "structures/support/checked.h"

#include <stdlib.h>

enum {
    JOB_PERIOD_MS = 100,
    BATCH_BUCKETS = 100,
    BATCHES_IN_A_MILLISECOND = 100 /* about what Redis manages in the time that it allows itself */
};

/* ---- The keys that will expire ---- */

typedef struct {
    int64_t when_ms;
    size_t order;
    Ref key;
    uint8_t db;
} Due;

/* Found in one pass, however many times the job then runs. */
typedef struct {
    Due *items;
    size_t count, capacity, next;
    int64_t first_later_ms; /* the earliest time that is not in the list */
} Agenda;

static int by_time(const void *first, const void *second) {
    const Due *a = first;
    const Due *b = second;
    if (a->when_ms != b->when_ms)
        return a->when_ms < b->when_ms ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

static Agenda find_due(const Engine *engine, int64_t until_ms) {
    Agenda agenda = {.first_later_ms = engine->state.no_expiry_before_ms};
    if (agenda.first_later_ms > until_ms || !engine->state.active_expiry)
        return agenda;
    agenda.first_later_ms = INT64_MAX;
    for (uint8_t db = 0; db < (uint8_t)DATABASE_COUNT; db++) {
        Ref expires = keyspace_peek(engine, db).expires;
        if (expires == REF_NULL)
            continue;
        DictIterator iterator = dict_iterate(expires);
        for (Ref entry; (entry = dict_next(engine->heap, &iterator)) != REF_NULL;) {
            DictEntry fields = dict_entry(engine->heap, entry);
            int64_t when = (int64_t)fields.value;
            if (when <= until_ms) {
                agenda.items =
                    checked_grow(agenda.items, &agenda.capacity, agenda.count + 1, sizeof(Due));
                agenda.items[agenda.count] = (Due){when, agenda.count, fields.key, db};
                agenda.count++;
            } else if (when < agenda.first_later_ms) {
                agenda.first_later_ms = when;
            }
        }
    }
    if (agenda.count > 1)
        qsort(agenda.items, agenda.count, sizeof(Due), by_time);
    return agenda;
}

static int64_t next_due_ms(const Agenda *agenda) {
    return agenda->next < agenda->count ? agenda->items[agenda->next].when_ms
                                        : agenda->first_later_ms;
}

static void close_agenda(Engine *engine, Agenda *agenda) {
    engine->state.no_expiry_before_ms = next_due_ms(agenda);
    free(agenda->items);
}

/* ---- One run of the job ---- */

static void expire_keys(const Call *call, Agenda *agenda) {
    Call each = *call;
    Buffer name = {0};
    while (agenda->next < agenda->count && next_due_ms(agenda) <= call->heap->host.now_ms) {
        const Due *due = &agenda->items[agenda->next++];
        Bytes key = sds_bytes(call->heap, due->key);
        buffer_cut(&name, 0);
        buffer_add(&name, key.data, key.length);
        each.db = due->db;
        key_delete_expired(&each, buffer_bytes(&name));
    }
    buffer_free(&name);
}

/* The keys of each database, then its expiry times: REF_NULL where there is none. */
static Ref table_at(const Engine *engine, size_t index) {
    Database database = keyspace_peek(engine, (uint8_t)(index / 2 % DATABASE_COUNT));
    return index % 2 == 0 ? database.keys : database.expires;
}

enum { TABLE_COUNT = 2 * DATABASE_COUNT };

static bool may_rehash(const Engine *engine, Ref table) {
    return engine->state.active_rehashing && dict_is_rehashing(engine->heap, table);
}

/* During a save the job leaves all tables alone. */
static bool tables_need_work(const Engine *engine) {
    for (size_t i = 0; i < TABLE_COUNT && !engine->heap->host.saving; i++) {
        Ref table = table_at(engine, i);
        if (table != REF_NULL && (may_rehash(engine, table) || dict_is_sparse(engine->heap, table)))
            return true;
    }
    return false;
}

static void tend_tables(Engine *engine, uint32_t batches) {
    Heap *heap = engine->heap;
    for (size_t i = 0; i < TABLE_COUNT; i++) {
        Ref table = table_at(engine, i);
        if (table != REF_NULL && dict_is_sparse(heap, table)) {
            heap_focus(heap, (Focus){.db = (uint8_t)(i / 2)});
            dict_shrink_if_needed(heap, table);
        }
    }
    /* One table only, in the database where the last run worked if that still has any. */
    size_t first = 2 * (size_t)engine->state.rehash_db;
    for (size_t i = first; i < first + TABLE_COUNT; i++) {
        Ref table = table_at(engine, i);
        if (table == REF_NULL || !may_rehash(engine, table))
            continue;
        engine->state.rehash_db = (uint8_t)(i / 2 % DATABASE_COUNT);
        heap_focus(heap, (Focus){.db = engine->state.rehash_db});
        while (batches-- > 0 && dict_rehash(heap, table, BATCH_BUCKETS)) {
        }
        return;
    }
}

/* ---- Passing time ---- */

/* How long it is until the first run of the job that will find work. */
static int64_t time_until_work(const Engine *engine, int64_t expiry_ms) {
    int64_t wait = JOB_PERIOD_MS - engine->state.ms_since_job;
    if (tables_need_work(engine))
        return wait;
    int64_t now = engine->heap->host.now_ms;
    if (!engine->state.active_expiry || expiry_ms > INT64_MAX - JOB_PERIOD_MS)
        return INT64_MAX;
    if (expiry_ms <= now + wait)
        return wait;
    return wait + ((expiry_ms - now - wait - 1) / JOB_PERIOD_MS + 1) * JOB_PERIOD_MS;
}

static void move_clock(Engine *engine, int64_t ms) {
    engine->heap->host.now_ms += ms;
    engine->state.ms_since_job = (engine->state.ms_since_job + ms) % JOB_PERIOD_MS;
}

/* Runs of the job that would find nothing to do are jumped over. */
static bool pass_time(Call *call, int64_t ms, uint32_t batches, bool may_cancel) {
    Engine *engine = call->engine;
    Agenda agenda = find_due(engine, call->heap->host.now_ms + ms);
    int64_t left = ms;
    bool goes_on = true;
    for (int64_t wait; goes_on && (wait = time_until_work(engine, next_due_ms(&agenda))) <= left;) {
        move_clock(engine, wait);
        left -= wait;
        expire_keys(call, &agenda);
        if (!call->heap->host.saving)
            tend_tables(engine, batches);
        goes_on = !may_cancel || call_continues(call, (uint64_t)(ms - left), (uint64_t)ms);
    }
    if (goes_on)
        move_clock(engine, left);
    close_agenda(engine, &agenda);
    return goes_on;
}

bool clock_tick(Call *call, int64_t ticks) {
    return pass_time(call, ticks * JOB_PERIOD_MS, 1, true);
}

void engine_pass_time(Engine *engine, int64_t ms) {
    if (engine->state.ms_since_job + ms < JOB_PERIOD_MS) {
        move_clock(engine, ms);
        return;
    }
    Call call = call_outside(engine, 0, NULL);
    pass_time(&call, ms, BATCHES_IN_A_MILLISECOND, false);
}

bool engine_has_work_within(Engine *engine, int64_t ms) {
    if (engine->state.ms_since_job + ms < JOB_PERIOD_MS)
        return false;
    /* The earliest expiry time on record may be that of a key which has gone since. */
    Agenda agenda = find_due(engine, engine->heap->host.now_ms + ms);
    close_agenda(engine, &agenda);
    return time_until_work(engine, engine->state.no_expiry_before_ms) <= ms;
}
