#include "lab/engine/hint.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

Hint hint_start(const char *text) {
    Hint hint = {0};
    while (*text != '\0' && hint.count < HINT_MOST_PARTS) {
        size_t length = 0;
        for (int depth = 0; text[length] != '\0' && (depth > 0 || text[length] != ' '); length++)
            depth += (text[length] == '[') - (text[length] == ']');
        hint.parts[hint.count++] = (Bytes){(const uint8_t *)text, length};
        text += length + (text[length] == ' ');
    }
    return hint;
}

/* An option is in brackets and starts with a keyword. A used one counts too. */
static bool is_option(Bytes part) {
    return part.length == 0 || (part.data[0] == '[' && isupper(part.data[1]));
}

static bool repeats(Bytes part) {
    return memchr(part.data, '.', part.length) != NULL && part.data[0] == '[';
}

/* How many more words follow in this choice, up to the next bar or bracket. */
static size_t words_after(const char *at) {
    size_t count = 0;
    for (; *at != '|' && *at != ']'; at++)
        count += at[0] == ' ' && at[1] != '.' && at[1] != '[';
    return count;
}

/* Whether one of the option's choices starts with this keyword. */
static bool take_option(Hint *hint, Bytes *option, Bytes argument) {
    const char *text = (const char *)option->data;
    for (size_t at = 1; at < option->length; at += strcspn(text + at, "|]") + 1) {
        size_t length = strcspn(text + at, " |]");
        if (length != argument.length ||
            strncasecmp(text + at, (const char *)argument.data, length) != 0)
            continue;
        hint->owed = words_after(text + at);
        if (!repeats(*option))
            option->length = 0;
        return true;
    }
    return false;
}

void hint_take(Hint *hint, Bytes argument) {
    if (hint->owed > 0) {
        hint->owed--;
        return;
    }
    size_t at = hint->next;
    for (; at < hint->count && is_option(hint->parts[at]); at++)
        if (take_option(hint, &hint->parts[at], argument))
            return;
    if (at == hint->count)
        return;
    /* A plain argument: the options before its place can no longer come. */
    Bytes part = hint->parts[at];
    hint->next = repeats(part) ? at : at + 1;
    if (part.data[0] == '[')
        hint->owed = words_after((const char *)part.data);
    /* What follows a repeating part may come at any time. */
    for (size_t i = at + 1; repeats(part) && i < hint->count && is_option(hint->parts[i]); i++)
        if (take_option(hint, &hint->parts[i], argument))
            hint->next = at + 1;
}

void hint_add_rest(const Hint *hint, Buffer *out) {
    size_t start = out->length;
    for (size_t i = hint->next; i < hint->count; i++) {
        if (out->length > start && hint->parts[i].length > 0)
            buffer_add_char(out, ' ');
        buffer_add(out, hint->parts[i].data, hint->parts[i].length);
    }
}
