/* From a command's name to its handler, and the step with which every command ends. */
#include "lab/engine/reply.h"
#include "lab/engine/transaction.h"

#include <string.h>

const CommandSpec *call_find_command(const Call *call, Bytes name) {
    return command_index_find(&call->engine->index, call->traits, name);
}

/* Since 7.0 subcommands are commands in their own right, but for DEBUG's. */
static bool has_full_subcommands(const Call *call) {
    const char *name = call->command->name;
    return strcmp(name, "lab") == 0 || (call_since(call, REDIS_7_0) && strcmp(name, "debug") != 0);
}

/* Finds the row for argv[1], and makes it the call's command. Replies if there is none. */
static bool enter_subcommand(Call *call) {
    const CommandSpec *child =
        commands_find_child(call->traits->release, call->command, call->argv[1]);
    if (child == NULL) {
        reject_unknown_subcommand(call);
        return false;
    }
    if (command_accepts(child, call->argc)) {
        call->command = child;
        return true;
    }
    if (has_full_subcommands(call)) {
        call->command = child;
        reply_wrong_arity(call);
    } else if (!call_since(call, REDIS_5_0) && strcmp(call->command->name, "config") == 0) {
        reply_error(call, "ERR Wrong number of arguments for CONFIG %.*s", QUOTED(call->argv[1]));
    } else {
        reply_unknown_subcommand(call);
    }
    return false;
}

void call_subcommand(Call *call) {
    if (enter_subcommand(call))
        call->command->run(call);
}

/* Sets the call's command. Replies if it is unknown, or has a wrong count of arguments. */
static bool resolve(Call *call) {
    call->command = call_find_command(call, call->argv[0]);
    if (call->command == NULL) {
        reject_unknown_command(call);
        return false;
    }
    if (command_accepts(call->command, call->argc))
        return call->command->run != call_subcommand || !has_full_subcommands(call) ||
               enter_subcommand(call);
    if (call_since(call, REDIS_6_2) && strcmp(call->command->name, "exec") == 0) {
        transaction_discard(call->client);
        reply_error(call, "EXECABORT Transaction discarded because of: wrong number of arguments "
                          "for 'exec' command");
    } else {
        reply_wrong_arity(call);
    }
    return false;
}

static uint64_t value_writes(const Call *call) {
    const uint64_t *count = call->heap->counters.of;
    return count[COUNTER_WRITES] + count[COUNTER_REALLOCS] - call->engine->running.keyspace_writes;
}

static void run(Call *call) {
    if ((call->command->flags & COMMAND_GROWS) != 0 && !call_reserve_arguments(call))
        return;
    uint64_t writes_before = value_writes(call);
    call->command->run(call);
    call->engine->state.commands_run++;
    watch_settle(call->engine, value_writes(call) != writes_before);
}

/* ---- The closing step ---- */

static void tell_error(Call *call, const char *error) {
    const char *name = "command.error";
    if (strncmp(error, "WRONGTYPE", 9) == 0)
        name = "command.wrong_type";
    else if (strncmp(error, "OOM", 3) == 0)
        name = "command.out_of_memory";
    HEAP_STEP(call->heap, name, REF_NULL, ARG_INT("limit", call->engine->options.max_memory));
}

static void close_command(Call *call, size_t reply_start, bool has_written) {
    if (!heap_wants_steps(call->heap) || call->command == NULL)
        return;
    const char *reply = buffer_text(call->reply) + reply_start;
    if (reply[0] == '-') {
        tell_error(call, reply + 1);
        return;
    }
    if (!heap_owes_step(call->heap))
        return;
    const Running *running = &call->engine->running;
    const char *name = has_written           ? "command.done"
                       : !running->has_key   ? "command.no_data"
                       : running->key_exists ? "command.read"
                                             : "command.missing";
    Buffer title = {0};
    command_add_title(call->command->name, &title);
    HEAP_STEP(call->heap, name, REF_NULL, ARG_TEXT("command", buffer_text(&title)),
              ARG_INT("bytes", heap_used(call->heap)));
    buffer_free(&title);
}

void dispatch(Call *call) {
    Transaction *transaction = &call->client->transaction;
    size_t reply_start = reply_mark(call);
    uint64_t writes_before = value_writes(call);
    call->engine->running.has_key = false;
    heap_focus(call->heap, (Focus){.db = call->db});
    if (!resolve(call))
        transaction->has_error = transaction->is_open;
    else if (transaction->is_open && (call->command->flags & COMMAND_NEVER_QUEUED) == 0)
        transaction_queue(call);
    else
        run(call);
    close_command(call, reply_start, value_writes(call) != writes_before);
}

void call_nested(Call *call, const Bytes *argv, size_t argc, Buffer *resp) {
    Call inner = *call;
    inner.argv = argv;
    inner.argc = argc;
    inner.reply = resp;
    inner.from_script = true;
    size_t start = resp->length;
    if (resolve(&inner))
        run(&inner);
    call->db = inner.db;
    if (call->engine->running.is_reply_cut) {
        buffer_cut(resp, start);
        reply_too_long(&inner);
    }
}
