/* The engine: Redis's keyspace and commands, on the traced heap. */
#pragma once

#include "scenes/text/messages.h"
#include "structures/heap/heap.h"
#include "structures/support/buffer.h"

typedef struct Engine Engine;
/* One connection: its database, its transaction. */
typedef struct Client Client;

#define DEFAULT_MAX_MEMORY ((uint64_t)1 << 30)

typedef struct {
    const Traits *traits;
    uint64_t max_memory;
    bool version_pinned; /* LAB VERSION answers OK but changes nothing: for comparing versions */
} EngineOptions;

/* Allocates no block: the databases are made when they are first used. */
Engine *engine_new(EngineOptions options);
void engine_free(Engine *engine);
Heap *engine_heap(Engine *engine);

/* Changes the option `version_pinned`. */
void engine_pin_version(Engine *engine, bool is_pinned);
/* The language of HELP's reply; English at first. */
void engine_set_language(Engine *engine, Language language);

/* A client may outlive its engine, and be used with another. */
Client *client_new(Engine *engine);
void client_free(Client *client);
uint8_t client_database(const Client *client);
bool client_in_transaction(const Client *client);
/* The memory that its transaction and its watched keys hold. */
size_t client_size(const Client *client);
/* Whether it has sent QUIT. */
bool client_has_quit(const Client *client);
/* Drops any transaction, and selects `db`. */
void client_reset(Client *client, uint8_t db);

/* Runs one command and adds its RESP2 reply to `resp`. When someone listens, the command's events
 * start with EVENT_COMMAND and end with an EVENT_STEP, so every command has at least one step. */
void engine_execute(Engine *engine, Client *client, const Bytes *argv, size_t argc, Buffer *resp);
/* The same for a typed line. Adds the reply as redis-cli prints it, with no newline at the end. */
void engine_run_line(Engine *engine, Client *client, Bytes line, Buffer *reply);

enum { KEYS_FORESEEN = 16 };

/* Says that the client's next commands will look up these keys, KEYS_FORESEEN at most. That only
 * makes them faster. */
void engine_foresee(const Engine *engine, const Client *client, const Bytes *keys, size_t count);

/* Lets real time pass, for a server: keys expire, and the background job runs when it is due. */
void engine_pass_time(Engine *engine, int64_t ms);
/* Whether that would change any data. */
bool engine_has_work_within(Engine *engine, int64_t ms);

/* Called often during a long command, with the work done and its total (0 if unknown). If it
 * returns false, the command stops early with an error reply, leaving the data well-formed. */
typedef struct {
    bool (*report)(void *user, uint64_t done, uint64_t total);
    void *user;
} Progress;

void engine_set_progress(Engine *engine, Progress progress);

/* All of the engine's state that is not in heap blocks, `host` included, as plain bytes.
 * Restoring it together with the blocks takes commands back. */
size_t engine_state_size(void);
void engine_save_state(const Engine *engine, void *state);
void engine_restore_state(Engine *engine, const void *state);
