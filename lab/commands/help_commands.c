/* Commands that describe commands: HELP for people, and COMMAND for clients. */
#include "lab/commands/help_commands.h"

#include "lab/engine/catalogue.h"
#include "lab/engine/families.h"
#include "lab/engine/internal.h"
#include "lab/engine/reply.h"
#include "structures/support/checked.h"

#include <string.h>

static void run_help(Call *call) {
    Buffer topic = {0};
    Buffer text = {0};
    for (size_t i = 1; i < call->argc && i < 3; i++)
        buffer_printf(&topic, "%s%.*s", i > 1 ? " " : "", QUOTED(call->argv[i]));
    catalogue_help(call->traits, engine_messages(call->engine, call->engine->language),
                   buffer_bytes(&topic), &text);
    reply_bulk(call, buffer_bytes(&text));
    buffer_free(&text);
    buffer_free(&topic);
}

static const char *english_summary(Call *call, const CommandSpec *row) {
    return command_summary(row, engine_messages(call->engine, LANGUAGE_EN));
}

void run_subcommand_help(Call *call) {
    const CommandSpec *parent = call_find_command(call, call->argv[0]);
    size_t mark = reply_mark(call);
    uint64_t count = 0;
    CommandWalk walk = {0};
    for (const CommandSpec *row; (row = commands_next(&walk, call->traits->release)) != NULL;) {
        if (command_child_name(parent, row) == NULL)
            continue;
        Buffer line = {0};
        command_add_usage(row, &line);
        buffer_printf(&line, " -- %s", english_summary(call, row));
        reply_status(call, buffer_text(&line));
        buffer_free(&line);
        count++;
    }
    reply_close_array(call, mark, count);
}

/* ---- COMMAND ---- */

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* The first key, the last, and the step between them, as far as the hint shows them. */
static void reply_key_places(Call *call, const char *hint) {
    bool has_two = starts_with(hint, "source destination") || starts_with(hint, "key newkey");
    bool has_pairs = starts_with(hint, "key value [key value");
    bool has_many = has_pairs || strstr(hint, "key [key ...]") != NULL;
    bool has_key = has_two || starts_with(hint, "key") || starts_with(hint, "destination");
    reply_int(call, has_key);
    reply_int(call, !has_key ? 0 : has_many ? -1 : has_two ? 2 : 1);
    reply_int(call, !has_key ? 0 : has_pairs ? 2 : 1);
}

static void reply_info(Call *call, const CommandSpec *row) {
    /* Later versions add lists of categories, tips, key specifications and subcommands. */
    uint64_t lists = call_since(call, REDIS_7_0) ? 4 : call_since(call, REDIS_6_2) ? 1 : 0;
    bool grows = (row->flags & COMMAND_GROWS) != 0;
    reply_array(call, 6 + lists);
    reply_text(call, row->name);
    reply_int(call, row->arity);
    reply_array(call, grows ? 2 : 1);
    reply_status(call, (row->flags & COMMAND_WRITES) != 0 ? "write" : "readonly");
    if (grows)
        reply_status(call, "denyoom");
    reply_key_places(call, row->hint);
    while (lists-- > 0)
        reply_array(call, 0);
}

/* redis-cli builds its hints from this. The whole hint goes as the name of one argument. */
static void reply_docs(Call *call, const CommandSpec *row, const char *group) {
    bool has_hint = row->hint[0] != '\0';
    reply_text(call, row->name);
    reply_array(call, has_hint ? 8 : 6);
    reply_pair(call, "summary", english_summary(call, row));
    reply_pair(call, "since", traits_of(row->since)->name);
    reply_pair(call, "group", group);
    if (!has_hint)
        return;
    reply_text(call, "arguments");
    reply_array(call, 1);
    reply_array(call, 4);
    reply_pair(call, "name", row->hint);
    reply_pair(call, "type", "string");
}

typedef enum { DETAIL_COUNT, DETAIL_NAME, DETAIL_INFO, DETAIL_DOCS } Detail;

static bool is_asked_for(const Call *call, const CommandSpec *row) {
    for (size_t i = 2; i < call->argc; i++)
        if (bytes_is_word(call->argv[i], row->name))
            return true;
    return call->argc <= 2;
}

static void describe_commands(Call *call, Detail detail) {
    size_t mark = reply_mark(call);
    uint64_t count = 0;
    CommandWalk walk = {0};
    for (const CommandSpec *row; (row = commands_next(&walk, call->traits->release)) != NULL;) {
        if (command_is_child(row) || !is_asked_for(call, row))
            continue;
        if (detail == DETAIL_NAME)
            reply_text(call, row->name);
        else if (detail == DETAIL_INFO)
            reply_info(call, row);
        else if (detail == DETAIL_DOCS)
            reply_docs(call, row, walk.group);
        count++;
    }
    if (detail == DETAIL_COUNT)
        reply_count(call, count);
    else
        reply_close_array(call, mark, detail == DETAIL_DOCS ? 2 * count : count);
}

static void run_command(Call *call) {
    if (call->argc == 1)
        describe_commands(call, DETAIL_INFO);
    else
        call_subcommand(call);
}

static void run_command_count(Call *call) {
    describe_commands(call, DETAIL_COUNT);
}

static void run_command_list(Call *call) {
    describe_commands(call, DETAIL_NAME);
}

static void run_command_docs(Call *call) {
    describe_commands(call, DETAIL_DOCS);
}

static void run_command_info(Call *call) {
    if (call->argc == 2 && call_since(call, REDIS_7_0)) {
        describe_commands(call, DETAIL_INFO);
        return;
    }
    reply_array(call, call->argc - 2);
    for (size_t i = 2; i < call->argc; i++) {
        const CommandSpec *row = call_find_command(call, call->argv[i]);
        if (row != NULL)
            reply_info(call, row);
        else
            reply_nil(call);
    }
}

static const CommandSpec COMMANDS[] = {
    {"help", -1, REDIS_3_0, COMMAND_RAW_REPLY | COMMAND_NO_SCRIPT | COMMAND_NEVER_QUEUED,
     "[command|@group]", run_help},
    {"command", -1, REDIS_3_0, 0, "[subcommand]", run_command},
    {"command|count", 2, REDIS_3_0, 0, "", run_command_count},
    {"command|info", -2, REDIS_3_0, 0, "[name ...]", run_command_info},
    {"command|list", 2, REDIS_7_0, 0, "", run_command_list},
    {"command|docs", -2, REDIS_7_0, 0, "[name ...]", run_command_docs},
    {"command|help", 2, REDIS_5_0, 0, "", run_subcommand_help},
};

const CommandFamily help_commands = {"server", COMMANDS, COUNT_OF(COMMANDS)};
