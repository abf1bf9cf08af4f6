#include "scenes/text/messages.h"

#include "assets/assets.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { QUOTED_LIMIT = 16, KEY_LIMIT = 128 };

typedef struct {
    const char *key, *text;
} Message;

struct Messages {
    Language language;
    Buffer storage; /* all files of the language, cut into keys and texts in place */
    Message *items; /* sorted by key */
    size_t count, capacity;
};

static const char *const CODES[LANGUAGE_COUNT] = {"en", "zh"};

const char *language_code(Language language) {
    return CODES[language];
}

bool language_from_code(const char *code, Language *language) {
    for (Language candidate = LANGUAGE_EN; candidate < LANGUAGE_COUNT; candidate++) {
        if (strcmp(code, CODES[candidate]) == 0) {
            *language = candidate;
            return true;
        }
    }
    return false;
}

/* ---- Loading ---- */

static void unescape_breaks(char *text) {
    char *out = text;
    for (const char *in = text; *in != '\0'; in++) {
        const bool is_break = in[0] == '\\' && in[1] == 'n';
        in += is_break;
        *out++ = (char)(is_break ? '\n' : *in);
    }
    *out = '\0';
}

static void add_line(Messages *messages, char *line) {
    char *equals = strstr(line, " = ");
    if (line[0] == '#' || equals == NULL)
        return;
    *equals = '\0';
    unescape_breaks(equals + 3);
    messages->items = checked_grow(messages->items, &messages->capacity, messages->count + 1,
                                   sizeof *messages->items);
    messages->items[messages->count++] = (Message){line, equals + 3};
}

static int by_key(const void *a, const void *b) {
    return strcmp(((const Message *)a)->key, ((const Message *)b)->key);
}

Messages *messages_load(Language language) {
    Messages *messages = checked_calloc(1, sizeof *messages);
    messages->language = language;
    char folder[32];
    snprintf(folder, sizeof folder, "messages/%s/", CODES[language]);
    for (size_t i = 0; i < asset_count; i++)
        if (strncmp(assets[i].path, folder, strlen(folder)) == 0)
            buffer_printf(&messages->storage, "%s\n", assets[i].data);

    for (char *line = messages->storage.data; line != NULL && *line != '\0';) {
        char *end = line + strcspn(line, "\n");
        *end = '\0';
        add_line(messages, line);
        line = end + 1;
    }
    if (messages->items != NULL)
        qsort(messages->items, messages->count, sizeof *messages->items, by_key);
    return messages;
}

void messages_free(Messages *messages) {
    if (messages == NULL)
        return;
    buffer_free(&messages->storage);
    free(messages->items);
    free(messages);
}

Language messages_language(const Messages *messages) {
    return messages->language;
}

size_t messages_count(const Messages *messages) {
    return messages->count;
}

const char *messages_key(const Messages *messages, size_t index) {
    return messages->items[index].key;
}

const char *messages_find(const Messages *messages, const char *key) {
    const Message *found = bsearch(&(Message){key, NULL}, messages->items, messages->count,
                                   sizeof *messages->items, by_key);
    return found != NULL ? found->text : NULL;
}

const char *messages_get(const Messages *messages, const char *key) {
    const char *text = messages_find(messages, key);
    return text != NULL ? text : "⟦missing⟧";
}

/* ---- Formatting ---- */

static void add_number(int64_t number, Bytes form, Buffer *out) {
    const char *text = (const char *)form.data;
    if (form.length > 0 && text[0] == '|') {
        const size_t split = 1 + strcspn(text + 1, "|}");
        if (number == 1 || split == form.length)
            buffer_add(out, text + 1, split - 1);
        else
            buffer_add(out, text + split + 1, form.length - split - 1);
    } else if (bytes_is_word(form, ":plain")) {
        buffer_printf(out, "%" PRId64, number);
    } else if (bytes_is_word(form, ":hex")) {
        buffer_printf(out, "%02" PRIx64, (uint64_t)number);
    } else if (bytes_is_word(form, ":size")) {
        text_add_size(out, (uint64_t)number);
    } else {
        text_add_number(out, number);
    }
}

static const Arg *find_arg(Args args, Bytes name) {
    for (size_t i = 0; i < args.count; i++)
        if (bytes_equal(bytes_of(args.items[i].name), name))
            return &args.items[i];
    return NULL;
}

static void format(const Messages *messages, const char *key, Args args, bool nested, Buffer *out);

/* `field` is what stands between the braces. */
static void add_field(const Messages *messages, Bytes field, Args args, bool nested, Buffer *out) {
    const Bytes name = {field.data, strcspn((const char *)field.data, ":|}")};
    const Arg *arg = find_arg(args, name);
    if (arg == NULL || (arg->type == ARG_TYPE_TERM && nested)) {
        buffer_printf(out, "⟦%.*s⟧", (int)name.length, (const char *)name.data);
    } else if (arg->type == ARG_TYPE_INT) {
        add_number(arg->number, (Bytes){field.data + name.length, field.length - name.length}, out);
    } else if (arg->type == ARG_TYPE_DATA) {
        text_add_quoted(out, arg->text, QUOTED_LIMIT);
    } else if (arg->type == ARG_TYPE_TEXT) {
        text_add_readable(out, arg->text, SIZE_MAX);
    } else {
        char term[KEY_LIMIT];
        snprintf(term, sizeof term, "%.*s", (int)arg->text.length, (const char *)arg->text.data);
        format(messages, term, args, true, out);
    }
}

static void format(const Messages *messages, const char *key, Args args, bool nested, Buffer *out) {
    const char *text = messages_find(messages, key);
    if (text == NULL) {
        buffer_printf(out, "⟦%s⟧", key);
        return;
    }
    while (*text != '\0') {
        size_t length = strcspn(text, "{");
        if (length > 0) {
            buffer_add(out, text, length);
        } else if (text[1] == '{' || strchr(text, '}') == NULL) {
            buffer_add_char(out, '{');
            length = text[1] == '{' ? 2 : 1;
        } else {
            length = strcspn(text, "}") + 1;
            add_field(messages, (Bytes){(const uint8_t *)text + 1, length - 2}, args, nested, out);
        }
        text += length;
    }
}

void messages_format(const Messages *messages, const char *key, Args args, Buffer *out) {
    format(messages, key, args, false, out);
}

void messages_caption(const Messages *messages, const char *name, Args args, Buffer *what,
                      Buffer *why) {
    char key[KEY_LIMIT];
    snprintf(key, sizeof key, "step.%s", name);
    messages_format(messages, key, args, what);
    snprintf(key, sizeof key, "step.%s.why", name);
    if (messages_find(messages, key) != NULL)
        messages_format(messages, key, args, why);
}
