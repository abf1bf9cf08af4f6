/* The names, hints and help of the commands, for the console and for reading notes. */
#pragma once

#include "scenes/text/messages.h"

/* Whether any version of Redis, or the lab, has a command of this name, in any letter case.
 * That includes the commands that the lab lacks. */
bool catalogue_is_command(Bytes word);

/* Adds the words that could complete the last word of `line`, in order, in upper case, each ended
 * by a newline: names of commands, subcommands and options; settings, in lower case. Returns how
 * many. A line that ends in a space has an empty last word. */
size_t catalogue_complete(const Traits *traits, const char *line, Buffer *words);

/* Adds the arguments that `line` still lacks, as redis-cli hints them: "field value" after
 * "HSET h ". Adds nothing for an unknown command. */
void catalogue_hint(const Traits *traits, const char *line, Buffer *hint);

/* Adds the text of HELP, with no newline at its end. `topic` is empty, a command, or @group. */
void catalogue_help(const Traits *traits, const Messages *messages, Bytes topic, Buffer *text);
