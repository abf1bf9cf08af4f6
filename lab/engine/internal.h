/* The insides of an engine and a client, for lab/engine/ and the commands that manage them. */
#pragma once

#include "lab/engine/table.h"
#include "structures/object/lent.h"

/* What UNDO restores, beside the blocks and `host`. */
typedef struct {
    Ref databases; /* the BLOCK_DATABASES, or REF_NULL before the first key */
    bool active_rehashing;
    bool active_expiry;
    bool rdb_compression;
    int64_t no_expiry_before_ms; /* a lower bound of all expiry times */
    int64_t ms_since_job;
    uint8_t rehash_db; /* where the background job looks first for a rehash */
    uint8_t kept_argument_room[LENT_POSITIONS]; /* of the objects that scripts will reuse */
    uint64_t commands_run, keys_expired, hits, misses;
} EngineState;

/* What is known of the command that is running, for its closing step and its limits. */
typedef struct {
    bool has_key, key_exists;
    bool is_reply_cut;
    uint64_t keyspace_writes; /* writes that lookups made, and that changed no value */
    uint32_t turns_since_report;
} Running;

struct Engine {
    Heap *heap;
    EngineOptions options;
    EngineState state;
    Running running;
    CommandIndex index;
    Progress progress;
    ScriptStore scripts;
    Language language;
    Messages *messages[LANGUAGE_COUNT]; /* loaded when first asked for */
    Client *clients;
    uint64_t clients_seen;
    size_t watch_count; /* of all clients together */
};

typedef struct {
    uint8_t db;
    Buffer key;
    bool was_expired; /* when WATCH came, which Redis 7.0 does not count as a change */
    bool is_held;     /* the running command has looked it up in order to write */
} Watch;

/* The arguments of the commands that wait for EXEC, end to end. */
typedef struct {
    Buffer bytes;
    size_t count;
    bool is_open;
    bool has_error; /* a command was refused, so EXEC runs none */
} Transaction;

struct Client {
    Engine *engine; /* NULL once that is freed */
    Client *next;
    uint64_t id;
    uint8_t db;
    Buffer name;
    Transaction transaction;
    Watch *watches;
    size_t watch_count, watch_capacity, watched_bytes;
    bool is_watch_broken;
    bool has_quit;
};

/* Makes the client one of this engine's, if it is not. */
void client_attach(Client *client, Engine *engine);
const Messages *engine_messages(Engine *engine, Language language);
/* Sets everything that CONFIG SET and DEBUG can change back to its default. */
void engine_reset_settings(Engine *engine);

/* Looks the command up, checks it, and runs it or queues it. Ends with its closing step. */
void dispatch(Call *call);
/* Whether what the command's arguments hold may be added. Replies if not. */
bool call_reserve_arguments(Call *call);
/* The reply and the step for a name that this version of the lab does not have. */
void reject_unknown_command(Call *call);
/* The same for argv[1]. */
void reject_unknown_subcommand(Call *call);
/* Runs `ticks` of the background job, a tenth of a second apart, and tells what they do. Returns
 * false after replying if the user cancels. */
bool clock_tick(Call *call, int64_t ticks);

/* No reply is longer: the longest string, and some room. */
enum { REPLY_LIMIT = 576 << 20 };

void reply_too_long(Call *call);
