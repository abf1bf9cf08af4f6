#include "lab/words/split.h"

#include "lab/words/scan.h"
#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A line is gone through twice if it may hold a shorthand: first only to measure it. */
typedef struct {
    Bytes line;
    size_t at;
    Words *words; /* NULL while measuring */
    uint64_t bytes, count;
    uint64_t word_start; /* `bytes` when the present word began */
    Buffer *error;
    bool has_shorthands;
} Splitter;

/* The {first..last} in a word. A bound with a leading zero pads all numbers to its width. */
typedef struct {
    Bytes prefix, suffix;
    int64_t first, last;
    int width;
} Range;

enum { MAX_BOUND_DIGITS = 19 };

static bool within_limits(const Splitter *s) {
    if (s->bytes > COMMAND_MAX_BYTES)
        buffer_add_text(s->error, "the command is past the limit of 64 MiB");
    else if (s->count > COMMAND_MAX_ARGUMENTS)
        buffer_add_text(s->error, "the command is past the limit of 1,048,576 arguments");
    return s->bytes <= COMMAND_MAX_BYTES && s->count <= COMMAND_MAX_ARGUMENTS;
}

static void add(Splitter *s, Bytes bytes) {
    s->bytes += bytes.length;
    if (s->words)
        buffer_add(&s->words->storage, bytes.data, bytes.length);
}

static bool end_word(Splitter *s) {
    s->count++;
    if (!within_limits(s))
        return false;
    Words *words = s->words;
    if (words) {
        words->items = checked_grow(words->items, &words->capacity, s->count, sizeof(Bytes));
        words->items[words->count++] = (Bytes){NULL, s->bytes - s->word_start};
        buffer_add_char(&words->storage, '\0');
    }
    s->word_start = s->bytes;
    return true;
}

/* ---- m{1..70} ---- */

static bool take_bound(Bytes *text, int64_t *bound, int *width) {
    const bool negative = scan_take(text, "-");
    const size_t digits = scan_digits(*text);
    if (digits == 0 || digits > MAX_BOUND_DIGITS)
        return false;
    const uint64_t size = scan_number(*text);
    if (size > (uint64_t)INT64_MAX + negative)
        return false;
    if (digits > 1 && text->data[0] == '0')
        *width = (int)digits + negative;
    *bound = (int64_t)(negative ? 0 - size : size);
    *text = scan_after(*text, digits);
    return true;
}

static bool find_range(Bytes word, Range *range) {
    for (size_t at = 0; at < word.length; at++) {
        if (word.data[at] != '{')
            continue;
        *range = (Range){.prefix = {word.data, at}, .suffix = scan_after(word, at + 1)};
        Bytes *rest = &range->suffix;
        if (take_bound(rest, &range->first, &range->width) && scan_take(rest, "..") &&
            take_bound(rest, &range->last, &range->width) && scan_take(rest, "}"))
            return true;
    }
    return false;
}

static bool expand_range(Splitter *s, const Range *range) {
    const int64_t step = range->first <= range->last ? 1 : -1;
    const uint64_t span = ((uint64_t)range->last - (uint64_t)range->first) * (uint64_t)step;
    if (span >= COMMAND_MAX_ARGUMENTS) {
        s->count += COMMAND_MAX_ARGUMENTS + 1;
        return within_limits(s);
    }
    for (int64_t i = 0; i <= (int64_t)span; i++) {
        char digits[INT64_DIGITS];
        snprintf(digits, sizeof digits, "%0*" PRId64, range->width, range->first + i * step);
        add(s, range->prefix);
        add(s, bytes_of(digits));
        add(s, range->suffix);
        if (!end_word(s))
            return false;
    }
    return true;
}

/* ---- Quotes ---- */

/* The byte that the escape at the start of `text` stands for, and in `*length` its length. */
static uint8_t read_escape(Bytes text, size_t *length) {
    if (text.length >= 4 && text.data[1] == 'x' && isxdigit(text.data[2]) &&
        isxdigit(text.data[3])) {
        *length = 4;
        return (uint8_t)strtol((char[]){(char)text.data[2], (char)text.data[3], '\0'}, NULL, 16);
    }
    static const char letters[] = "nrtba", meanings[] = "\n\r\t\b\a";
    const char *letter = memchr(letters, text.data[1], sizeof letters - 1);
    *length = 2;
    return letter ? (uint8_t)meanings[letter - letters] : text.data[1];
}

static bool read_quoted(Splitter *s) {
    const size_t opening = s->at++;
    const uint8_t quote = s->line.data[opening];
    while (s->at < s->line.length) {
        const Bytes rest = scan_after(s->line, s->at);
        uint8_t byte = rest.data[0];
        size_t length = 1;
        if (byte == quote) {
            s->at++;
            return true;
        }
        if (byte == '\\' && rest.length > 1 && (quote == '"' || rest.data[1] == '\''))
            byte = read_escape(rest, &length);
        add(s, (Bytes){&byte, 1});
        s->at += length;
    }
    buffer_printf(s->error, "Invalid argument(s): the quote at column %zu is never closed",
                  scan_column(s->line, opening));
    return false;
}

/* Reads the *250 after a quoted string of `length` bytes, if there is one. */
static bool read_repeat(Splitter *s, uint64_t length) {
    Bytes rest = scan_after(s->line, s->at);
    if (!s->has_shorthands || !scan_take(&rest, "*") || scan_digits(rest) == 0)
        return true;
    s->at += 1 + scan_digits(rest);
    const uint64_t asked = scan_number(rest);
    const uint64_t total = length * (asked > COMMAND_MAX_BYTES ? COMMAND_MAX_BYTES + 1 : asked);
    s->bytes = s->bytes - length + total;
    if (!within_limits(s))
        return false;
    if (!s->words || length == 0)
        return true;
    Buffer *storage = &s->words->storage;
    if (total == 0) {
        buffer_cut(storage, storage->length - length);
        return true;
    }
    char *text = buffer_extend(storage, total - length) - length;
    for (uint64_t done = length; done < total; done *= 2)
        memcpy(text + done, text, done < total - done ? done : total - done);
    return true;
}

static bool at_word_end(const Splitter *s) {
    return s->at == s->line.length || scan_is_space(s->line.data[s->at]);
}

static bool read_word(Splitter *s) {
    const size_t start = s->at;
    while (!at_word_end(s) && s->line.data[s->at] != '"' && s->line.data[s->at] != '\'')
        s->at++;
    const Bytes bare = {s->line.data + start, s->at - start};
    Range range;
    if (s->has_shorthands && at_word_end(s) && find_range(bare, &range))
        return expand_range(s, &range);
    add(s, bare);
    if (at_word_end(s))
        return end_word(s);

    const uint64_t before = s->bytes;
    if (!read_quoted(s) || !read_repeat(s, s->bytes - before))
        return false;
    if (at_word_end(s))
        return end_word(s);
    buffer_printf(s->error,
                  "Invalid argument(s): a space must follow the closing quote, at column %zu",
                  scan_column(s->line, s->at));
    return false;
}

static bool read_words(Bytes line, bool has_shorthands, Words *words, Buffer *error) {
    Splitter s = {.line = line, .words = words, .error = error, .has_shorthands = has_shorthands};
    if (line.length > COMMAND_MAX_LINE) {
        s.bytes = line.length;
        return within_limits(&s);
    }
    while (s.at < line.length) {
        if (at_word_end(&s))
            s.at++;
        else if (!read_word(&s))
            return false;
    }
    return true;
}

static bool split(Bytes line, bool has_shorthands, Words *words, Buffer *error) {
    words->count = 0;
    buffer_cut(&words->storage, 0);
    const bool may_be_large =
        line.length > COMMAND_MAX_ARGUMENTS || scan_has(line, '*') || scan_has(line, '{');
    if ((may_be_large && !read_words(line, has_shorthands, NULL, error)) ||
        !read_words(line, has_shorthands, words, error)) {
        words->count = 0;
        return false;
    }
    const uint8_t *next = buffer_bytes(&words->storage).data;
    for (size_t i = 0; i < words->count; i++) {
        words->items[i].data = next;
        next += words->items[i].length + 1;
    }
    return true;
}

bool split_line(Bytes line, Words *words, Buffer *error) {
    return split(line, true, words, error);
}

bool split_plain_line(Bytes line, Words *words, Buffer *error) {
    return split(line, false, words, error);
}

void words_free(Words *words) {
    free(words->items);
    buffer_free(&words->storage);
    *words = (Words){0};
}

/* ---- Joining ---- */

/* Also true of what a file would read as a comment, an entity or a prompt. */
static bool needs_quotes(Bytes word) {
    Range range;
    for (size_t i = 0; i < word.length; i++)
        if (word.data[i] <= ' ' || word.data[i] >= 0x7f || strchr("\"'\\&>", word.data[i]))
            return true;
    return word.length == 0 || word.data[0] == '#' || scan_starts(word, "//") ||
           find_range(word, &range);
}

static void add_quoted(Buffer *line, Bytes word) {
    const bool is_text = utf8_is_valid(word);
    buffer_add_char(line, '"');
    for (size_t i = 0; i < word.length; i++) {
        const uint8_t byte = word.data[i];
        if (byte == '"' || byte == '\\')
            buffer_printf(line, "\\%c", byte);
        else if (byte == '\n' || byte == '\r' || byte == '\t')
            buffer_add_text(line, byte == '\n' ? "\\n" : byte == '\r' ? "\\r" : "\\t");
        else if (byte < ' ' || byte == 0x7f || (byte > 0x7f && !is_text))
            buffer_printf(line, "\\x%02x", byte);
        else
            buffer_add_char(line, (char)byte);
    }
    buffer_add_char(line, '"');
}

void join_words(const Bytes *words, size_t count, Buffer *line) {
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            buffer_add_char(line, ' ');
        if (needs_quotes(words[i]))
            add_quoted(line, words[i]);
        else
            buffer_add(line, words[i].data, words[i].length);
    }
}
