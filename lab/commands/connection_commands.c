/* Commands about the connection itself, which clients send before any other. */
#include "lab/commands/help_commands.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/internal.h"
#include "lab/engine/keyspace.h"
#include "lab/engine/reply.h"
#include "structures/support/checked.h"

#include <inttypes.h>

enum { LONGEST_CLIENT_NAME = 1024 };

static void run_ping(Call *call) {
    if (call->argc > 2)
        reply_wrong_arity(call);
    else if (call->argc == 2)
        reply_bulk(call, call->argv[1]);
    else
        reply_status(call, "PONG");
}

static void run_echo(Call *call) {
    reply_bulk(call, call->argv[1]);
}

static bool read_database(Call *call, uint8_t *db) {
    int64_t number = 0;
    if (call_since(call, REDIS_6_2))
        return arg_database(call, 1, db);
    const char *invalid = "invalid DB index";
    const char *too_far = call_since(call, REDIS_5_0) ? "DB index is out of range" : invalid;
    if (!arg_int_or(call, 1, &number, invalid) ||
        !arg_int_within(call, 1, 0, DATABASE_COUNT - 1, &number, too_far))
        return false;
    *db = (uint8_t)number;
    return true;
}

static void run_select(Call *call) {
    if (!read_database(call, &call->db))
        return;
    reply_ok(call);
    heap_focus(call->heap, (Focus){.db = call->db});
    HEAP_STEP(call->heap, "key.select", keyspace_keys(call), ARG_INT("db", call->db),
              ARG_INT("count", keyspace_size(call->engine, call->db)));
}

static void run_quit(Call *call) {
    call->client->has_quit = true;
    reply_ok(call);
}

static void run_reset(Call *call) {
    client_reset(call->client, 0);
    buffer_free(&call->client->name);
    call->db = 0;
    reply_status(call, "RESET");
}

/* There is no password, as in a Redis fresh from the box. */
static bool log_in(Call *call, Bytes user) {
    if (!bytes_equal(user, bytes_of("default")))
        reply_error(call, "WRONGPASS invalid username-password pair or user is disabled.");
    return bytes_equal(user, bytes_of("default"));
}

static void run_auth(Call *call) {
    if (!call_since(call, REDIS_6_2))
        reply_error(call, "ERR Client sent AUTH, but no password is set");
    else if (call->argc > 3)
        reply_syntax_error(call);
    else if (call->argc == 2)
        reply_error(call, "ERR AUTH <password> called without any password configured for the "
                          "default user. Are you sure your configuration is correct?");
    else if (log_in(call, call->argv[1]))
        reply_ok(call);
}

static bool set_name(Call *call, Bytes name) {
    if (name.length > LONGEST_CLIENT_NAME) {
        reply_error(call, "ERR a client's name is limited to %d bytes", LONGEST_CLIENT_NAME);
        return false;
    }
    for (size_t i = 0; i < name.length; i++) {
        if (name.data[i] < '!' || name.data[i] > '~') {
            reply_error(call, "ERR Client names cannot contain spaces, newlines or special "
                              "characters.");
            return false;
        }
    }
    buffer_cut(&call->client->name, 0);
    buffer_add(&call->client->name, name.data, name.length);
    return true;
}

static bool read_hello_options(Call *call) {
    for (size_t i = 2; i < call->argc; i += 2) {
        if (arg_is(call, i, "auth") && i + 2 < call->argc) {
            if (!log_in(call, call->argv[++i]))
                return false;
        } else if (!arg_is(call, i, "setname") || i + 1 == call->argc) {
            reply_error(call, "ERR Syntax error in HELLO option '%.*s'", QUOTED(call->argv[i]));
            return false;
        } else if (!set_name(call, call->argv[i + 1])) {
            return false;
        }
    }
    return true;
}

/* NOPROTO is the answer on which a client falls back to RESP2. */
static void run_hello(Call *call) {
    int64_t protocol = 2;
    if (call->argc > 1 &&
        !arg_int_or(call, 1, &protocol, "Protocol version is not an integer or out of range"))
        return;
    if (protocol != 2) {
        reply_error(call, "NOPROTO unsupported protocol version");
        return;
    }
    if (!read_hello_options(call))
        return;
    reply_array(call, 14);
    reply_pair(call, "server", "redis");
    reply_pair(call, "version", call->traits->full_name);
    reply_text(call, "proto");
    reply_int(call, protocol);
    reply_text(call, "id");
    reply_count(call, call->client->id);
    reply_pair(call, "mode", "standalone");
    reply_pair(call, "role", "master");
    reply_text(call, "modules");
    reply_array(call, 0);
}

/* ---- CLIENT ---- */

static void run_client_setname(Call *call) {
    if (set_name(call, call->argv[2]))
        reply_ok(call);
}

static void run_client_getname(Call *call) {
    if (call->client->name.length > 0)
        reply_bulk(call, buffer_bytes(&call->client->name));
    else
        reply_nil(call);
}

static void run_client_id(Call *call) {
    reply_count(call, call->client->id);
}

static void describe_clients(Call *call, const Client *only) {
    Buffer text = {0};
    for (const Client *client = call->engine->clients; client != NULL; client = client->next) {
        const Transaction *transaction = &client->transaction;
        if (only == NULL || client == only)
            buffer_printf(&text, "id=%" PRIu64 " name=%s db=%d multi=%" PRId64 "\n", client->id,
                          buffer_text(&client->name), client->db,
                          transaction->is_open ? (int64_t)transaction->count : -1);
    }
    reply_bulk(call, buffer_bytes(&text));
    buffer_free(&text);
}

static void run_client_list(Call *call) {
    describe_clients(call, NULL);
}

static void run_client_info(Call *call) {
    describe_clients(call, call->client);
}

static const CommandSpec COMMANDS[] = {
    {"ping", -1, REDIS_3_0, 0, "[message]", run_ping},
    {"echo", 2, REDIS_3_0, 0, "message", run_echo},
    {"select", 2, REDIS_3_0, 0, "index", run_select},
    {"quit", -1, REDIS_3_0, COMMAND_NO_SCRIPT | COMMAND_NEVER_QUEUED, "", run_quit},
    {"reset", 1, REDIS_6_2, COMMAND_NO_SCRIPT | COMMAND_NEVER_QUEUED, "", run_reset},
    {"auth", 2, REDIS_3_0, COMMAND_NO_SCRIPT, "password", run_auth},
    {"auth", -2, REDIS_6_2, COMMAND_NO_SCRIPT, "[username] password", run_auth},
    {"hello", -1, REDIS_6_2, COMMAND_NO_SCRIPT, "[2 [AUTH username password] [SETNAME name]]",
     run_hello},
    {"client", -2, REDIS_3_0, COMMAND_NO_SCRIPT, "subcommand", call_subcommand},
    {"client|setname", 3, REDIS_3_0, 0, "name", run_client_setname},
    {"client|getname", 2, REDIS_3_0, 0, "", run_client_getname},
    {"client|id", 2, REDIS_5_0, 0, "", run_client_id},
    {"client|list", 2, REDIS_3_0, COMMAND_RAW_REPLY, "", run_client_list},
    {"client|info", 2, REDIS_6_2, COMMAND_RAW_REPLY, "", run_client_info},
    {"client|help", 2, REDIS_5_0, 0, "", run_subcommand_help},
};

const CommandFamily connection_commands = {"connection", COMMANDS, COUNT_OF(COMMANDS)};
