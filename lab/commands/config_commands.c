#include "lab/commands/help_commands.h"
#include "lab/engine/arguments.h"
#include "lab/engine/families.h"
#include "lab/engine/internal.h"
#include "lab/engine/reply.h"
#include "lab/engine/settings.h"
#include "structures/support/checked.h"
#include "structures/support/glob.h"

/* The name as the reply gives it, or nothing if it is not asked for. */
static Bytes asked_name(const Call *call, const char *name) {
    for (size_t i = 2; name != NULL && i < call->argc; i++) {
        if (call_since(call, REDIS_7_0) && bytes_is_word(call->argv[i], name))
            return call->argv[i];
        if (glob_matches(call->argv[i], bytes_of(name), call_since(call, REDIS_5_0)))
            return bytes_of(name);
    }
    return (Bytes){0};
}

static void run_config_get(Call *call) {
    size_t mark = reply_mark(call);
    size_t cursor = 0;
    uint64_t count = 0;
    for (const Setting *setting; (setting = settings_next(call->traits, &cursor)) != NULL;) {
        for (int which = 0; which < 2; which++) {
            Bytes name = asked_name(call, setting_name(call->traits, setting, which));
            if (name.length == 0)
                continue;
            Buffer value = {0};
            setting_print(call->engine, setting, &value);
            reply_bulk(call, name);
            reply_bulk(call, buffer_bytes(&value));
            buffer_free(&value);
            count += 2;
        }
    }
    reply_close_array(call, mark, count);
}

static void refuse_value(Call *call, size_t index, Verdict verdict, const char *cause) {
    Bytes name = call->argv[index];
    if (call_since(call, REDIS_7_0)) {
        reply_error(call, "ERR CONFIG SET failed (possibly related to argument '%.*s') - %s",
                    QUOTED(name), cause);
        return;
    }
    bool gives_cause = call_since(call, REDIS_6_2) || verdict == VERDICT_UNSUPPORTED;
    reply_error(call, "ERR Invalid argument '%.*s' for CONFIG SET '%.*s'%s%s",
                QUOTED(call->argv[index + 1]), QUOTED(name), gives_cause ? " - " : "",
                gives_cause ? cause : "");
}

/* The setting that argv[index] names, and its new value. NULL after an error reply. */
static const Setting *read_pair(Call *call, size_t index, int64_t *value) {
    Bytes name = call->argv[index];
    const Setting *setting = setting_named(call->traits, name);
    if (setting == NULL) {
        if (call_since(call, REDIS_7_0))
            reply_error(call, "ERR Unknown option or number of arguments for CONFIG SET - '%.*s'",
                        QUOTED(name));
        else
            reply_error(call, "ERR Unsupported CONFIG parameter: %.*s", QUOTED(name));
        return NULL;
    }
    Buffer cause = {0};
    Verdict verdict =
        setting_read_value(call->engine, setting, call->argv[index + 1], value, &cause);
    if (verdict != VERDICT_GOOD)
        refuse_value(call, index, verdict, buffer_text(&cause));
    buffer_free(&cause);
    return verdict == VERDICT_GOOD ? setting : NULL;
}

static bool is_repeated(const Call *call, size_t index, const char *name) {
    for (size_t i = 2; i < index; i += 2)
        if (arg_is(call, i, name))
            return true;
    return false;
}

/* All pairs are checked before the first is stored. */
static void run_config_set(Call *call) {
    int64_t value;
    if (call->argc % 2 != 0) {
        reply_syntax_error(call);
        return;
    }
    for (size_t i = 2; i < call->argc; i += 2) {
        const Setting *setting = read_pair(call, i, &value);
        if (setting == NULL)
            return;
        /* A setting's two names count as two settings. */
        if (is_repeated(call, i,
                        arg_is(call, i, setting->name) ? setting->name : setting->listpack_name)) {
            refuse_value(call, i, VERDICT_UNSUPPORTED, "duplicate parameter");
            return;
        }
    }
    for (size_t i = 2; i < call->argc; i += 2) {
        const Setting *setting = read_pair(call, i, &value);
        setting_store(call->engine, setting, value);
        HEAP_STEP(call->heap, setting->kind <= SETTING_FILL ? "config.limit" : "config.set",
                  REF_NULL, ARG_TEXT("name", setting_name(call->traits, setting, 0)),
                  ARG_DATA("value", call->argv[i + 1]));
    }
    reply_ok(call);
}

static void run_config_resetstat(Call *call) {
    EngineState *state = &call->engine->state;
    state->commands_run = state->keys_expired = state->hits = state->misses = 0;
    reply_ok(call);
}

static const CommandSpec COMMANDS[] = {
    {"config", -2, REDIS_3_0, COMMAND_NO_SCRIPT, "subcommand", call_subcommand},
    {"config|get", 3, REDIS_3_0, 0, "pattern", run_config_get},
    {"config|get", -3, REDIS_7_0, 0, "pattern [pattern ...]", run_config_get},
    {"config|set", 4, REDIS_3_0, 0, "setting value", run_config_set},
    {"config|set", -4, REDIS_7_0, 0, "setting value [setting value ...]", run_config_set},
    {"config|resetstat", 2, REDIS_3_0, 0, "", run_config_resetstat},
    {"config|help", 2, REDIS_5_0, 0, "", run_subcommand_help},
};

const CommandFamily config_commands = {"server", COMMANDS, COUNT_OF(COMMANDS)};
