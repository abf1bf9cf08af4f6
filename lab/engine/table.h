/* All commands, from all families. */
#pragma once

#include "lab/engine/call.h"

typedef struct {
    size_t family, row;
    const char *group; /* of the row last returned */
} CommandWalk;

/* The next row that `release` uses, subcommands included; NULL at the end. Start with {0}. */
const CommandSpec *commands_next(CommandWalk *walk, Release release);
/* By a name in any letter case. It searches all rows; an engine uses its index instead. */
const CommandSpec *commands_find(Release release, Bytes name);
const CommandSpec *commands_find_child(Release release, const CommandSpec *parent, Bytes name);
/* The name after the bar if `row` is a subcommand of `parent`, otherwise NULL. */
const char *command_child_name(const CommandSpec *parent, const CommandSpec *row);
bool command_is_child(const CommandSpec *row);
/* Adds "OBJECT ENCODING" for "object|encoding". */
void command_add_title(const char *name, Buffer *out);
/* The title, and then the hint. */
void command_add_usage(const CommandSpec *row, Buffer *out);
/* The message `help.NAME`; for "object|encoding" that is `help.object.encoding`. */
const char *command_summary(const CommandSpec *row, const Messages *messages);

enum { COMMAND_SLOTS = 1024 };

/* A hash table of one version's commands. It starts as zeros. */
typedef struct {
    const Traits *traits;
    const CommandSpec *slots[COMMAND_SLOTS];
} CommandIndex;

const CommandSpec *command_index_find(CommandIndex *index, const Traits *traits, Bytes name);
