/* What a command is written against. With reply.h, arguments.h and keyspace.h it is all of it. */
#pragma once

#include "lab/engine/engine.h"

typedef struct CommandSpec CommandSpec;

/* One running command. */
typedef struct {
    Engine *engine;
    Client *client;
    Heap *heap;
    const Traits *traits;
    const CommandSpec *command;
    const Bytes *argv; /* argv[0] is the command's name */
    size_t argc;
    uint8_t db; /* where the functions of keyspace.h work */
    bool from_script;
    Buffer *reply; /* RESP2 */
} Call;

enum {
    COMMAND_WRITES = 1 << 0,
    /* May add data. It is refused beforehand if what its arguments hold would not fit. */
    COMMAND_GROWS = 1 << 1,
    COMMAND_NO_SCRIPT = 1 << 2,
    COMMAND_RANDOM = 1 << 3,       /* its reply does not follow from the data alone */
    COMMAND_UNORDERED = 1 << 4,    /* its reply is in hash order */
    COMMAND_NEVER_QUEUED = 1 << 5, /* runs at once inside MULTI */
    COMMAND_RAW_REPLY = 1 << 6,    /* redis-cli prints its bulk reply as plain lines */
    COMMAND_ADDS = COMMAND_WRITES | COMMAND_GROWS
};

/* A command whose arity or hint changed has one row for each form: the latest row that a version
 * has is the one that it uses. Its summary is the message `help.NAME`, as in `help.hset`.
 * A subcommand is a row too, named as in "object|encoding"; its parent runs call_subcommand. */
struct CommandSpec {
    const char *name; /* in lower case */
    int arity;        /* counting the name; -N means at least N */
    Release since;
    unsigned flags;
    const char *hint; /* the arguments, as in "key field value [field value ...]" */
    void (*run)(Call *call);
};

/* The commands of one file in lab/commands/. */
typedef struct {
    const char *group; /* as HELP lists it: "string", "hash", "list", "set", "sorted_set", ... */
    const CommandSpec *commands;
    size_t count;
} CommandFamily;

/* A call of no command, for using keyspace.h from outside one, as when loading a file. */
Call call_outside(Engine *engine, uint8_t db, Buffer *reply);

/* Whether this version has what came with `release`: for options, and the wording of errors. */
static inline bool call_since(const Call *call, Release release) {
    return call->traits->release >= release;
}

/* Whether `bytes` more of data fit under the memory limit. If not, replies with the OOM error.
 * Ask before changing anything, wherever growth is not bounded by the size of the arguments. */
bool call_reserve(Call *call, uint64_t bytes);
/* The same for a reply whose size the user chooses, as with SRANDMEMBER's negative count. */
bool call_reserve_reply(Call *call, uint64_t bytes);
/* Reports progress; cheap enough for every turn of a loop. If the user has cancelled, replies with
 * an error and returns false. `total` is 0 if unknown. */
bool call_continues(Call *call, uint64_t done, uint64_t total);

/* The row that this version uses for a name in any letter case, or NULL. */
const CommandSpec *call_find_command(const Call *call, Bytes name);
bool command_accepts(const CommandSpec *command, size_t argc);
/* Runs the row that argv[1] names. */
void call_subcommand(Call *call);
/* Runs a command for a script, and adds its reply to `resp`. An unknown command or a wrong count
 * of arguments gets the usual error; the script checks COMMAND_NO_SCRIPT itself. A SELECT changes
 * `call->db`, and not the client's database. */
void call_nested(Call *call, const Bytes *argv, size_t argc, Buffer *resp);

/* One thing that the scripting commands keep between calls, such as their cache of scripts. It is
 * zeros at first, is not taken back by UNDO, and `release` is called when the engine is freed. */
typedef struct {
    void *data;
    void (*release)(void *data);
} ScriptStore;

ScriptStore *call_script_store(Call *call);
