/* Every sentence and label, in each language, from assets/messages/LANGUAGE/AREA.txt.
 *
 * A line is `key = text`; lines that start with # are comments; \n is a line break. In the text,
 * {name} is an argument, {name:plain} a number without grouped digits, {name:hex} one in hex,
 * {name:size} one as "1,536 B" or "61.4 MiB", and {name|byte|bytes} the first word if the number
 * is 1 and otherwise the second. {{ is a brace. A term may use the other arguments too. */
#pragma once

#include "structures/heap/event.h"
#include "structures/support/buffer.h"

typedef enum { LANGUAGE_EN, LANGUAGE_ZH, LANGUAGE_COUNT } Language;

/* "en" or "zh". */
const char *language_code(Language language);
bool language_from_code(const char *code, Language *language);

typedef struct Messages Messages;

Messages *messages_load(Language language);
void messages_free(Messages *messages);
Language messages_language(const Messages *messages);

/* The text as written, or NULL. */
const char *messages_find(const Messages *messages, const char *key);
/* The text as written. A missing message gives "⟦missing⟧", which the tests look for. */
const char *messages_get(const Messages *messages, const char *key);
/* Adds the text to `out` with its arguments filled in. What is missing shows as "⟦name⟧". */
void messages_format(const Messages *messages, const char *key, Args args, Buffer *out);
/* Adds the two lines of a step's caption: `step.NAME`, and `step.NAME.why` if there is one. */
void messages_caption(const Messages *messages, const char *name, Args args, Buffer *what,
                      Buffer *why);

size_t messages_count(const Messages *messages);
const char *messages_key(const Messages *messages, size_t index);
