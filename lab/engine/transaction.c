#include "lab/engine/transaction.h"

#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

enum { QUEUE_LIMIT_MIB = 256, MOST_WATCHES = 10000, WATCHED_BYTES_LIMIT = 16 << 20 };

/* ---- The queue. Each command is its count of arguments, then each one's length and bytes. ---- */

static void put_number(Buffer *queue, size_t number) {
    uint32_t narrow = (uint32_t)number;
    buffer_add(queue, &narrow, sizeof narrow);
}

static size_t take_number(const uint8_t **at) {
    uint32_t number;
    memcpy(&number, *at, sizeof number);
    *at += sizeof number;
    return number;
}

void transaction_queue(Call *call) {
    Transaction *transaction = &call->client->transaction;
    size_t size = transaction->bytes.length;
    for (size_t i = 0; i < call->argc; i++)
        size += sizeof(uint32_t) + call->argv[i].length;
    if (size > (size_t)QUEUE_LIMIT_MIB << 20) {
        transaction->has_error = true;
        reply_error(call, "ERR a transaction is limited to %d MiB of commands", QUEUE_LIMIT_MIB);
        return;
    }
    put_number(&transaction->bytes, call->argc);
    for (size_t i = 0; i < call->argc; i++) {
        put_number(&transaction->bytes, call->argv[i].length);
        buffer_add(&transaction->bytes, call->argv[i].data, call->argv[i].length);
    }
    transaction->count++;
    reply_status(call, "QUEUED");
    HEAP_STEP(call->heap, "command.queued", REF_NULL, ARG_INT("count", transaction->count));
}

void transaction_run(Call *call) {
    Transaction queued = call->client->transaction;
    call->client->transaction = (Transaction){0};
    watch_clear(call->client);

    Bytes *argv = NULL;
    size_t capacity = 0;
    const uint8_t *at = buffer_bytes(&queued.bytes).data;
    reply_array(call, queued.count);
    for (size_t i = 0; i < queued.count; i++) {
        Call inner = *call;
        inner.argc = take_number(&at);
        inner.argv = argv = checked_grow(argv, &capacity, inner.argc, sizeof *argv);
        for (size_t j = 0; j < inner.argc; j++) {
            size_t length = take_number(&at);
            argv[j] = (Bytes){at, length};
            at += length;
        }
        dispatch(&inner);
        call->db = inner.db;
    }
    free(argv);
    buffer_free(&queued.bytes);
}

void transaction_discard(Client *client) {
    buffer_free(&client->transaction.bytes);
    client->transaction = (Transaction){0};
    watch_clear(client);
}

/* ---- Watching ---- */

static bool is_watch_of(const Watch *watch, uint8_t db, Bytes key) {
    return watch->db == db && bytes_equal(buffer_bytes(&watch->key), key);
}

static bool is_expired(const Call *call, const Watch *watch) {
    Call there = *call;
    there.db = watch->db;
    int64_t when = key_expiry(&there, buffer_bytes(&watch->key));
    return when >= 0 && when <= call->heap->host.now_ms;
}

void watch_add(Call *call, Bytes key) {
    Client *client = call->client;
    /* What cannot be remembered counts as changed: the safe way to be wrong. */
    if (client->watch_count == MOST_WATCHES || client->watched_bytes > WATCHED_BYTES_LIMIT) {
        client->is_watch_broken = true;
        return;
    }
    for (size_t i = 0; i < client->watch_count; i++)
        if (is_watch_of(&client->watches[i], call->db, key))
            return;
    client->watches = checked_grow(client->watches, &client->watch_capacity,
                                   client->watch_count + 1, sizeof *client->watches);
    Watch *watch = &client->watches[client->watch_count++];
    *watch = (Watch){.db = call->db};
    buffer_add(&watch->key, key.data, key.length);
    client->watched_bytes += sizeof *watch + key.length;
    call->engine->watch_count++;
    watch->was_expired =
        call_since(call, REDIS_7_0) && !client->is_watch_broken && is_expired(call, watch);
}

bool watch_is_broken(Call *call) {
    const Client *client = call->client;
    /* Redis 7.0 has dropped the watches by then, and so looks none of them up. */
    if (client->is_watch_broken && call_since(call, REDIS_7_0))
        return true;
    for (size_t i = 0; i < client->watch_count && call_since(call, REDIS_6_2); i++)
        if (!client->watches[i].was_expired && is_expired(call, &client->watches[i]))
            return true;
    return client->is_watch_broken;
}

void watch_clear(Client *client) {
    for (size_t i = 0; i < client->watch_count; i++)
        buffer_free(&client->watches[i].key);
    if (client->engine != NULL)
        client->engine->watch_count -= client->watch_count;
    client->watch_count = client->watched_bytes = 0;
    client->is_watch_broken = false;
}

static Client *first_watcher(const Engine *engine) {
    return engine->watch_count > 0 ? engine->clients : NULL;
}

void watch_changed(Call *call, Bytes key) {
    for (Client *client = first_watcher(call->engine); client != NULL; client = client->next)
        for (size_t i = 0; i < client->watch_count; i++)
            client->is_watch_broken |= is_watch_of(&client->watches[i], call->db, key);
}

void watch_hold(Call *call, Bytes key) {
    for (Client *client = first_watcher(call->engine); client != NULL; client = client->next)
        for (size_t i = 0; i < client->watch_count; i++)
            client->watches[i].is_held |= is_watch_of(&client->watches[i], call->db, key);
}

void watch_settle(Engine *engine, bool has_written) {
    for (Client *client = first_watcher(engine); client != NULL; client = client->next) {
        for (size_t i = 0; i < client->watch_count; i++) {
            client->is_watch_broken |= client->watches[i].is_held && has_written;
            client->watches[i].is_held = false;
        }
    }
}

void watch_changed_all(Call *call) {
    for (Client *client = first_watcher(call->engine); client != NULL; client = client->next) {
        for (size_t i = 0; i < client->watch_count; i++) {
            const Watch *watch = &client->watches[i];
            if (watch->db == call->db && key_peek(call, buffer_bytes(&watch->key)) != REF_NULL)
                client->is_watch_broken = true;
        }
    }
}
