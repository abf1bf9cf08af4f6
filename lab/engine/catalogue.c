#include "lab/engine/catalogue.h"

#include "lab/engine/hint.h"
#include "lab/engine/redis_names.h"
#include "lab/engine/settings.h"
#include "lab/engine/table.h"
#include "structures/support/checked.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool catalogue_is_command(Bytes word) {
    Release since;
    if (word.length == 0 || memchr(word.data, '|', word.length) != NULL)
        return false;
    return redis_has_command(word, &since) || bytes_is_word(word, "lab") ||
           bytes_is_word(word, "help");
}

/* ---- A line that is being typed ---- */

typedef struct {
    const CommandSpec *row; /* the command, or its subcommand; NULL if it names none */
    size_t arguments;       /* the words after the names */
    Bytes last;             /* empty if the line ends in a space */
    size_t words;
} Typed;

/* Takes the next word, which may be quoted and unfinished. Empty at the end of the line. */
static Bytes next_word(const char **at) {
    *at += strspn(*at, " \t");
    const char *start = *at;
    for (char quote = 0; **at != '\0' && (quote != 0 || !isblank((unsigned char)**at)); (*at)++) {
        if (quote != 0 && **at == '\\' && (*at)[1] != '\0')
            (*at)++;
        else if (quote == 0 && (**at == '"' || **at == '\''))
            quote = **at;
        else if (**at == quote)
            quote = 0;
    }
    return (Bytes){(const uint8_t *)start, (size_t)(*at - start)};
}

/* With `skip_last`, an unfinished last word counts for nothing but `last`. */
static Typed read_typed(Release release, const char *line, bool skip_last) {
    Typed typed = {0};
    for (;;) {
        typed.last = next_word(&line);
        if (typed.last.length == 0 || (skip_last && *line == '\0'))
            return typed;
        const CommandSpec *child = NULL;
        if (typed.words == 1 && typed.row != NULL)
            child = commands_find_child(release, typed.row, typed.last);
        if (typed.words++ == 0)
            typed.row = commands_find(release, typed.last);
        else if (child != NULL)
            typed.row = child;
        else
            typed.arguments++;
    }
}

/* ---- Completion ---- */

typedef struct {
    Bytes start;
    char **words;
    size_t count, capacity;
} Choices;

static void offer(Choices *choices, const char *word, size_t length, bool in_upper_case) {
    if (length < choices->start.length ||
        strncasecmp(word, (const char *)choices->start.data, choices->start.length) != 0)
        return;
    char *copy = checked_copy(word, length);
    for (size_t i = 0; in_upper_case && i < length; i++)
        copy[i] = (char)toupper((unsigned char)copy[i]);
    choices->words =
        checked_grow(choices->words, &choices->capacity, choices->count + 1, sizeof copy);
    choices->words[choices->count++] = copy;
}

/* The commands, or with `parent` its subcommands. */
static void offer_commands(Choices *choices, Release release, const CommandSpec *parent) {
    CommandWalk walk = {0};
    for (const CommandSpec *row; (row = commands_next(&walk, release)) != NULL;) {
        const char *name = parent != NULL          ? command_child_name(parent, row)
                           : command_is_child(row) ? NULL
                                                   : row->name;
        if (name != NULL)
            offer(choices, name, strlen(name), true);
    }
}

static void offer_settings(Choices *choices, const Traits *traits) {
    size_t cursor = 0;
    for (const Setting *setting; (setting = settings_next(traits, &cursor)) != NULL;) {
        const char *name = setting_name(traits, setting, 0);
        offer(choices, name, strlen(name), false);
    }
}

/* In a hint, what is to be typed as it stands has no lower-case letter. */
static void offer_options(Choices *choices, const char *hint) {
    while (*hint != '\0') {
        size_t length = strcspn(hint, " []|");
        if (isupper((unsigned char)*hint) || isdigit((unsigned char)*hint))
            offer(choices, hint, length, true);
        hint += length > 0 ? length : 1;
    }
}

static int by_text(const void *first, const void *second) {
    return strcmp(*(char *const *)first, *(char *const *)second);
}

size_t catalogue_complete(const Traits *traits, const char *line, Buffer *words) {
    Typed typed = read_typed(traits->release, line, true);
    Choices choices = {.start = typed.last};
    const char *name = typed.row != NULL ? typed.row->name : "";
    if (typed.words == 0 || (typed.words == 1 && strcmp(name, "help") == 0))
        offer_commands(&choices, traits->release, NULL);
    else if (typed.row != NULL && typed.words == 1)
        offer_commands(&choices, traits->release, typed.row);
    if (typed.arguments == 0 && (!strcmp(name, "config|get") || !strcmp(name, "config|set")))
        offer_settings(&choices, traits);
    else if (typed.row != NULL && (typed.arguments > 0 || strncmp(typed.row->hint, "key", 3) != 0))
        offer_options(&choices, typed.row->hint);

    if (choices.count > 1)
        qsort(choices.words, choices.count, sizeof *choices.words, by_text);
    size_t count = 0;
    for (size_t i = 0; i < choices.count; i++) {
        if (i + 1 == choices.count || strcmp(choices.words[i], choices.words[i + 1]) != 0) {
            buffer_printf(words, "%s\n", choices.words[i]);
            count++;
        }
        free(choices.words[i]);
    }
    free(choices.words);
    return count;
}

void catalogue_hint(const Traits *traits, const char *line, Buffer *hint) {
    Typed typed = read_typed(traits->release, line, false);
    if (typed.row == NULL)
        return;
    Hint rest = hint_start(typed.row->hint);
    for (size_t i = 0; i < typed.words; i++) {
        Bytes word = next_word(&line);
        if (i >= typed.words - typed.arguments)
            hint_take(&rest, word);
    }
    hint_add_rest(&rest, hint);
}

/* ---- HELP ---- */

static void add_entry(const CommandSpec *row, const Messages *messages, Buffer *text) {
    command_add_usage(row, text);
    buffer_printf(text, "\n    %s\n", command_summary(row, messages));
}

static bool add_group(Release release, const Messages *messages, Bytes group, Buffer *text) {
    size_t start = text->length;
    CommandWalk walk = {0};
    for (const CommandSpec *row; (row = commands_next(&walk, release)) != NULL;)
        if (bytes_is_word(group, walk.group) && row->run != call_subcommand)
            add_entry(row, messages, text);
    return text->length > start;
}

static bool add_command(Release release, const Messages *messages, Bytes topic, Buffer *text) {
    char *line = checked_copy(topic.data, topic.length);
    const CommandSpec *command = read_typed(release, line, false).row;
    free(line);
    if (command == NULL)
        return false;
    add_entry(command, messages, text);
    CommandWalk walk = {0};
    for (const CommandSpec *row; (row = commands_next(&walk, release)) != NULL;)
        if (command_child_name(command, row) != NULL)
            add_entry(row, messages, text);
    return true;
}

void catalogue_help(const Traits *traits, const Messages *messages, Bytes topic, Buffer *text) {
    Args args = ARGS(ARG_DATA("topic", topic), ARG_TEXT("version", traits->name));
    if (topic.length == 0) {
        messages_format(messages, "catalogue.overview", args, text);
        return;
    }
    Bytes group = topic.data[0] == '@' ? (Bytes){topic.data + 1, topic.length - 1} : topic;
    if (add_command(traits->release, messages, topic, text) ||
        add_group(traits->release, messages, group, text))
        buffer_cut(text, text->length - 1);
    else
        messages_format(messages,
                        catalogue_is_command(topic) ? "catalogue.lacking" : "catalogue.unknown",
                        args, text);
}
