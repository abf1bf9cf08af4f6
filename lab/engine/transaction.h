/* A client's queue of commands between MULTI and EXEC, and the keys that it watches. */
#pragma once

#include "lab/engine/internal.h"

/* Queues the command, and replies. */
void transaction_queue(Call *call);
/* Ends the transaction, runs what was queued, and replies with the array of replies. */
void transaction_run(Call *call);
/* Ends the transaction, and stops watching. */
void transaction_discard(Client *client);

void watch_add(Call *call, Bytes key);
void watch_clear(Client *client);
/* Whether EXEC must run nothing: a watched key has changed, or its time has run out. */
bool watch_is_broken(Call *call);

/* What the keyspace reports. A held key is one that was looked up in order to write: it counts as
 * changed if, by watch_settle, the command has written to any value. */
void watch_changed(Call *call, Bytes key);
void watch_hold(Call *call, Bytes key);
void watch_settle(Engine *engine, bool has_written);
/* Counts every watched key that exists in `call->db` as changed. */
void watch_changed_all(Call *call);
