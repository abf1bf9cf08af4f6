/* What is said of a name that is no command here: a typo, a command of a later version, or a real
 * command that the lab lacks. */
#include "lab/engine/internal.h"
#include "lab/engine/redis_names.h"
#include "lab/engine/reply.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_TYPO = 32, SHOWN_ARGUMENT_BYTES = 128 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The cost of turning one word into the other. A swap of two neighbours or a doubled letter costs
 * 2, and any other slip 3, so that "HSETT" is nearer to HSET than "GTE" is to GETEX. */
static size_t distance(Bytes typed, const char *name) {
    size_t length = least(strlen(name), LONGEST_TYPO);
    size_t cost[LONGEST_TYPO + 1][LONGEST_TYPO + 1];
    for (size_t i = 0; i <= typed.length; i++) {
        for (size_t j = 0; j <= length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = 3 * (i + j);
                continue;
            }
            int here = tolower(typed.data[i - 1]);
            int before = i > 1 ? tolower(typed.data[i - 2]) : 0;
            size_t best = cost[i - 1][j - 1] + (here == name[j - 1] ? 0 : 3);
            best = least(best, cost[i - 1][j] + (here == before ? 2 : 3));
            best = least(best, cost[i][j - 1] + 3);
            if (i > 1 && j > 1 && here == name[j - 2] && before == name[j - 1])
                best = least(best, cost[i - 2][j - 2] + 2);
            cost[i][j] = best;
        }
    }
    return cost[typed.length][length];
}

/* The command within one slip of the word, or two for a long word; or NULL. Of equals, one with
 * the same first letter wins, since that names the type. */
static const CommandSpec *nearest_command(Release release, Bytes typed) {
    if (typed.length < 2 || typed.length > LONGEST_TYPO)
        return NULL;
    const CommandSpec *nearest = NULL;
    size_t best = 2 * (typed.length < 7 ? 3 : 6) + 2;
    CommandWalk walk = {0};
    for (const CommandSpec *row; (row = commands_next(&walk, release)) != NULL;) {
        size_t score = 2 * distance(typed, row->name) + (tolower(typed.data[0]) != row->name[0]);
        if (score < best && !command_is_child(row)) {
            best = score;
            nearest = row;
        }
    }
    return nearest;
}

/* Redis's own words, which have changed twice. */
static void add_unknown_error(const Call *call, Buffer *error) {
    char quote = call_since(call, REDIS_5_0) && !call_since(call, REDIS_7_0) ? '`' : '\'';
    buffer_printf(error, "ERR unknown command %c%.*s%c", quote, QUOTED(call->argv[0]), quote);
    if (!call_since(call, REDIS_5_0))
        return;
    buffer_add_text(error, ", with args beginning with: ");
    size_t start = error->length;
    for (size_t i = 1; i < call->argc && error->length - start < SHOWN_ARGUMENT_BYTES; i++) {
        size_t room = SHOWN_ARGUMENT_BYTES - (error->length - start);
        buffer_printf(error, "%c%.*s%c%s", quote, (int)least(room, call->argv[i].length),
                      (const char *)call->argv[i].data, quote, quote == '`' ? ", " : " ");
    }
}

/* If this version of Redis has the command, replies that the lab lacks it. */
static bool reject_lacking(Call *call, Bytes name) {
    Release since;
    if (!redis_has_command(name, &since) || !call_since(call, since))
        return false;
    Buffer copy = {0};
    Buffer title = {0};
    buffer_add(&copy, name.data, name.length);
    command_add_title(buffer_text(&copy), &title);
    reply_error(call,
                "ERR %s is a real Redis command, but it is not supported in ziplab. Try HELP.",
                buffer_text(&title));
    HEAP_STEP(call->heap, "command.lacking", REF_NULL, ARG_TEXT("command", buffer_text(&title)));
    buffer_free(&title);
    buffer_free(&copy);
    call->command = NULL;
    return true;
}

static void add_suggestion(Call *call, Buffer *error) {
    const CommandSpec *nearest = nearest_command(call->traits->release, call->argv[0]);
    if (nearest == NULL) {
        HEAP_STEP(call->heap, "command.unknown", REF_NULL, ARG_DATA("name", call->argv[0]));
        return;
    }
    Buffer title = {0};
    command_add_title(nearest->name, &title);
    bool ends_in_space = error->data[error->length - 1] == ' ';
    buffer_printf(error, "%s(did you mean %s?)", ends_in_space ? "" : " ", buffer_text(&title));
    HEAP_STEP(call->heap, "command.typo", REF_NULL, ARG_DATA("name", call->argv[0]),
              ARG_TEXT("nearest", buffer_text(&title)));
    buffer_free(&title);
}

void reject_unknown_command(Call *call) {
    Bytes name = call->argv[0];
    if (reject_lacking(call, name))
        return;
    if (bytes_is_word(name, "undo")) {
        reply_error(call, "ERR UNDO is no Redis command: it works only in the window's console");
        HEAP_STEP(call->heap, "command.unknown", REF_NULL, ARG_DATA("name", name));
        return;
    }
    Buffer error = {0};
    Release since;
    add_unknown_error(call, &error);
    if (!redis_has_command(name, &since))
        add_suggestion(call, &error);
    else
        HEAP_STEP(call->heap, since == RELEASE_COUNT ? "command.too_new" : "command.later",
                  REF_NULL, ARG_DATA("name", name), ARG_TEXT("version", call->traits->name),
                  ARG_TEXT("since", since == RELEASE_COUNT ? "" : traits_of(since)->name));
    reply_error(call, "%s", buffer_text(&error));
    buffer_free(&error);
}

void reject_unknown_subcommand(Call *call) {
    Buffer name = {0};
    buffer_printf(&name, "%s|%.*s", call->command->name, QUOTED(call->argv[1]));
    if (!reject_lacking(call, buffer_bytes(&name)))
        reply_unknown_subcommand(call);
    buffer_free(&name);
}
