#include "lab/engine/families.h"
#include "lab/engine/reply.h"
#include "lab/engine/transaction.h"
#include "structures/support/checked.h"

static void run_multi(Call *call) {
    if (client_in_transaction(call->client)) {
        reply_error(call, "ERR MULTI calls can not be nested");
        return;
    }
    call->client->transaction.is_open = true;
    reply_ok(call);
    HEAP_STEP(call->heap, "command.multi", REF_NULL, ARG_NONE);
}

static void run_exec(Call *call) {
    Client *client = call->client;
    if (!client_in_transaction(client)) {
        reply_error(call, "ERR EXEC without MULTI");
        return;
    }
    if (client->transaction.has_error) {
        reply_error(call, "EXECABORT Transaction discarded because of previous errors.");
    } else if (watch_is_broken(call)) {
        reply_nil_array(call);
        HEAP_STEP(call->heap, "command.watch_broken", REF_NULL, ARG_NONE);
    } else {
        transaction_run(call);
    }
    transaction_discard(client);
}

static void run_discard(Call *call) {
    if (!client_in_transaction(call->client)) {
        reply_error(call, "ERR DISCARD without MULTI");
        return;
    }
    transaction_discard(call->client);
    reply_ok(call);
}

static void run_watch(Call *call) {
    if (client_in_transaction(call->client)) {
        reply_error(call, "ERR WATCH inside MULTI is not allowed");
        return;
    }
    for (size_t i = 1; i < call->argc; i++)
        watch_add(call, call->argv[i]);
    reply_ok(call);
}

static void run_unwatch(Call *call) {
    watch_clear(call->client);
    reply_ok(call);
}

enum { CONTROLS = COMMAND_NO_SCRIPT | COMMAND_NEVER_QUEUED };

static const CommandSpec COMMANDS[] = {
    {"multi", 1, REDIS_3_0, CONTROLS, "", run_multi},
    {"exec", 1, REDIS_3_0, CONTROLS, "", run_exec},
    {"discard", 1, REDIS_3_0, CONTROLS, "", run_discard},
    {"watch", -2, REDIS_3_0, CONTROLS, "key [key ...]", run_watch},
    {"unwatch", 1, REDIS_3_0, COMMAND_NO_SCRIPT, "", run_unwatch},
};

const CommandFamily transaction_commands = {"transactions", COMMANDS, COUNT_OF(COMMANDS)};
