#include "lab/engine/table.h"

#include "lab/engine/families.h"
#include "structures/support/checked.h"

#include <ctype.h>
#include <string.h>

static const CommandFamily *const FAMILIES[] = {
    &string_commands,     &edit_commands,     &bit_commands,    &bitfield_commands,
    &list_commands,       &list_pop_commands, &hash_commands,   &set_commands,
    &zset_commands,       &key_commands,      &sort_commands,   &expiry_commands,
    &scan_commands,       &dump_commands,     &script_commands, &transaction_commands,
    &connection_commands, &server_commands,   &help_commands,   &config_commands,
    &inspect_commands,    &debug_commands,    &lab_commands,
};

/* Whether `release` has this row, and no later form of it. */
static bool is_used(const CommandFamily *family, const CommandSpec *row, Release release) {
    if (row->since > release)
        return false;
    for (size_t i = 0; i < family->count; i++) {
        const CommandSpec *other = &family->commands[i];
        if (other->since > row->since && other->since <= release &&
            strcmp(other->name, row->name) == 0)
            return false;
    }
    return true;
}

const CommandSpec *commands_next(CommandWalk *walk, Release release) {
    for (; walk->family < COUNT_OF(FAMILIES); walk->family++, walk->row = 0) {
        const CommandFamily *family = FAMILIES[walk->family];
        while (walk->row < family->count) {
            const CommandSpec *row = &family->commands[walk->row++];
            walk->group = family->group;
            if (is_used(family, row, release))
                return row;
        }
    }
    return NULL;
}

bool command_is_child(const CommandSpec *row) {
    return strchr(row->name, '|') != NULL;
}

const char *command_child_name(const CommandSpec *parent, const CommandSpec *row) {
    size_t length = strlen(parent->name);
    if (strncmp(row->name, parent->name, length) != 0 || row->name[length] != '|')
        return NULL;
    return row->name + length + 1;
}

const CommandSpec *commands_find(Release release, Bytes name) {
    CommandWalk walk = {0};
    for (const CommandSpec *row; (row = commands_next(&walk, release)) != NULL;)
        if (bytes_is_word(name, row->name) && !command_is_child(row))
            return row;
    return NULL;
}

/* Subcommands stand right after their parent, so only that family is searched. */
const CommandSpec *commands_find_child(Release release, const CommandSpec *parent, Bytes name) {
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++) {
        const CommandFamily *family = FAMILIES[i];
        bool is_after_parent = false;
        for (size_t j = 0; j < family->count; j++) {
            const CommandSpec *row = &family->commands[j];
            const char *child = is_after_parent ? command_child_name(parent, row) : NULL;
            if (child != NULL && bytes_is_word(name, child) && is_used(family, row, release))
                return row;
            is_after_parent |= row == parent;
        }
    }
    return NULL;
}

void command_add_title(const char *name, Buffer *out) {
    for (; *name != '\0'; name++)
        buffer_add_char(out, (char)(*name == '|' ? ' ' : toupper((unsigned char)*name)));
}

void command_add_usage(const CommandSpec *row, Buffer *out) {
    command_add_title(row->name, out);
    if (row->hint[0] != '\0')
        buffer_printf(out, " %s", row->hint);
}

const char *command_summary(const CommandSpec *row, const Messages *messages) {
    Buffer key = {0};
    buffer_printf(&key, "help.%s", row->name);
    char *bar = strchr(key.data, '|');
    if (bar != NULL)
        *bar = '.';
    const char *summary = messages_get(messages, key.data);
    buffer_free(&key);
    return summary;
}

bool command_accepts(const CommandSpec *command, size_t argc) {
    return command->arity >= 0 ? argc == (size_t)command->arity : argc >= (size_t)-command->arity;
}

/* ---- The index ---- */

enum { LONGEST_NAME = 32 };

/* FNV-1a, blind to letter case. */
static size_t first_slot(Bytes name) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < name.length; i++)
        hash = (hash ^ (name.data[i] | 0x20U)) * 16777619U;
    return hash % COMMAND_SLOTS;
}

static void build_index(CommandIndex *index, const Traits *traits) {
    *index = (CommandIndex){.traits = traits};
    CommandWalk walk = {0};
    for (const CommandSpec *row; (row = commands_next(&walk, traits->release)) != NULL;) {
        if (command_is_child(row))
            continue;
        size_t slot = first_slot(bytes_of(row->name));
        while (index->slots[slot] != NULL)
            slot = (slot + 1) % COMMAND_SLOTS;
        index->slots[slot] = row;
    }
}

const CommandSpec *command_index_find(CommandIndex *index, const Traits *traits, Bytes name) {
    if (name.length > LONGEST_NAME)
        return NULL;
    if (index->traits != traits)
        build_index(index, traits);
    size_t slot = first_slot(name);
    while (index->slots[slot] != NULL && !bytes_is_word(name, index->slots[slot]->name))
        slot = (slot + 1) % COMMAND_SLOTS;
    return index->slots[slot];
}
