#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/reply.h"
#include "lab/script/cache.h"
#include "lab/script/script.h"
#include "structures/support/checked.h"

static void reply_no_script(Call *call) {
    reply_error(call, "NOSCRIPT No matching script. Please use EVAL.");
}

static void evaluate(Call *call, bool by_digest, bool read_only) {
    int64_t keys = 0;
    size_t given = call->argc - 3;
    Bytes source = call->argv[1];
    if (by_digest && source.length != DIGEST_LENGTH) {
        reply_no_script(call);
        return;
    }
    if (!arg_int(call, 2, &keys))
        return;
    if (keys < 0)
        reply_error(call, "ERR Number of keys can't be negative");
    else if ((uint64_t)keys > given)
        reply_error(call, "ERR Number of keys can't be greater than number of args");
    else if (!by_digest || cache_find(cache_of(call), call->argv[1], &source))
        script_run(call,
                   (Script){source, call->argv + 3, (size_t)keys, given - (size_t)keys, read_only});
    else
        reply_no_script(call);
}

static void eval(Call *call) {
    evaluate(call, false, false);
}

static void evalsha(Call *call) {
    evaluate(call, true, false);
}

static void eval_ro(Call *call) {
    evaluate(call, false, true);
}

static void evalsha_ro(Call *call) {
    evaluate(call, true, true);
}

static void flush(Call *call) {
    if (call->argc > 3 ||
        (call->argc == 3 && !arg_is(call, 2, "sync") && !arg_is(call, 2, "async"))) {
        reply_error(call, "ERR SCRIPT FLUSH only support SYNC|ASYNC option");
        return;
    }
    cache_flush(cache_of(call));
    reply_ok(call);
}

static void exists(Call *call) {
    reply_array(call, call->argc - 2);
    Bytes source;
    for (size_t i = 2; i < call->argc; i++)
        reply_count(call, cache_find(cache_of(call), call->argv[i], &source));
}

static void load(Call *call) {
    script_load(call, call->argv[2]);
}

/* Nothing else runs while a script does. */
static void kill_script(Call *call) {
    reply_error(call, "NOTBUSY No scripts in execution right now.");
}

static void script(Call *call) {
    bool modern = call_since(call, REDIS_7_0);
    const struct {
        const char *name;
        bool fits;
        void (*run)(Call *call);
    } subcommands[] = {
        {"load", call->argc == 3, load},
        {"exists", call->argc > 2 || !modern, exists},
        {"flush", call->argc == 2 || call_since(call, REDIS_6_2), flush},
        {"kill", call->argc == 2, kill_script},
    };
    for (size_t i = 0; i < COUNT_OF(subcommands); i++) {
        if (!arg_is(call, 1, subcommands[i].name) || (!subcommands[i].fits && !modern))
            continue;
        if (subcommands[i].fits)
            subcommands[i].run(call);
        else
            reply_error(call, "ERR wrong number of arguments for 'script|%s' command",
                        subcommands[i].name);
        return;
    }
    if (!call_since(call, REDIS_5_0))
        reply_error(call, "ERR Unknown SCRIPT subcommand or wrong # of args.");
    else if (arg_is(call, 1, "debug") || arg_is(call, 1, "help"))
        reply_error(call, "ERR ziplab has only SCRIPT LOAD, EXISTS, FLUSH and KILL");
    else
        reply_unknown_subcommand(call);
}

#define OPERANDS "numkeys [key ...] [arg ...]"

static const CommandSpec COMMANDS[] = {
    {"eval", -3, REDIS_3_0, COMMAND_NO_SCRIPT, "script " OPERANDS, eval},
    {"evalsha", -3, REDIS_3_0, COMMAND_NO_SCRIPT, "sha1 " OPERANDS, evalsha},
    {"eval_ro", -3, REDIS_7_0, COMMAND_NO_SCRIPT, "script " OPERANDS, eval_ro},
    {"evalsha_ro", -3, REDIS_7_0, COMMAND_NO_SCRIPT, "sha1 " OPERANDS, evalsha_ro},
    {"script", -2, REDIS_3_0, COMMAND_NO_SCRIPT, "LOAD|EXISTS|FLUSH|KILL [arg ...]", script},
};

const CommandFamily script_commands = {"scripting", COMMANDS, COUNT_OF(COMMANDS)};
