#include "lab/input/typography.h"

#include "lab/words/scan.h"

#include <string.h>

/* The marks that can stand for one of the two quotes. */
typedef struct {
    uint8_t plain;
    const char *const marks[6]; /* the first is the usual opening one */
} QuoteKind;

static const QuoteKind quote_kinds[] = {{'"', {"“", "”", "„", "＂", "″", NULL}},
                                        {'\'', {"‘", "’", "‚", "＇", NULL}}};

typedef struct {
    Bytes rest;
    Buffer *out;
    bool inner_spaces;
    unsigned guesses;
    /* By kind, and by whether it opens with a plain quote: a search for the end has failed. Not
     * trying again keeps a line of many stray quotes linear. */
    bool unclosed[2][2];
} Typist;

static bool starts_comment(Bytes text) {
    if (!scan_take(&text, "//")) {
        if (!scan_starts(text, "#"))
            return false;
        while (scan_take(&text, "#"))
            continue;
    }
    return text.length == 0 || scan_is_space(text.data[0]) || text.data[0] >= 0x80;
}

static bool may_follow_quote(Bytes text) {
    return text.length == 0 || scan_space(text) > 0 || starts_comment(text) ||
           (scan_take(&text, "*") && scan_digits(text) > 0);
}

/* Where the quoted text ends: at a plain quote, or else at a typographic one that ends a word. */
static bool find_closing(Bytes text, const QuoteKind *kind, bool plain, Bytes *inside,
                         Bytes *after) {
    size_t depth = 0;
    for (size_t at = 0; at < text.length; at++) {
        Bytes rest = scan_after(text, at);
        *inside = (Bytes){text.data, at};
        if (rest.data[0] == '\\' && (kind->plain == '"' || scan_starts(rest, "\\'"))) {
            at++;
            continue;
        }
        *after = scan_after(rest, 1);
        if (plain && rest.data[0] == kind->plain)
            return true;
        if (plain || rest.data[0] < 0x80)
            continue;
        const bool opens = scan_starts(rest, kind->marks[0]);
        if (!scan_take_any(&rest, kind->marks))
            continue;
        *after = rest;
        if (may_follow_quote(rest) && (depth == 0 || rest.length == 0))
            return true;
        depth = opens ? depth + 1 : depth - (depth > 0);
    }
    return false;
}

static void add_quoted(Typist *t, const QuoteKind *kind, Bytes inside) {
    buffer_add(t->out, &kind->plain, 1);
    while (inside.length > 0) {
        const size_t space = t->inner_spaces ? scan_space(inside) : 0;
        size_t length = inside.data[0] == '\\' && inside.length > 1 ? 2 : 1;
        Bytes escaped = scan_after(inside, 1);
        if (space > 1) {
            buffer_add_char(t->out, ' ');
            length = space;
        } else if (inside.data[0] == kind->plain) {
            buffer_printf(t->out, "\\%c", kind->plain);
        } else if (length == 2 && scan_take_any(&escaped, kind->marks)) {
            buffer_printf(t->out, "\\%c", kind->plain);
            length = inside.length - escaped.length;
        } else {
            buffer_add(t->out, inside.data, length);
        }
        inside = scan_after(inside, length);
    }
    buffer_add(t->out, &kind->plain, 1);
}

/* A typographic quote opens a string only at the start of a word: elsewhere it is data. */
static bool take_quoted(Typist *t, size_t which, bool at_word_start) {
    const QuoteKind *kind = &quote_kinds[which];
    Bytes text = t->rest, inside, after;
    const bool opens_plain = scan_take(&text, (char[]){(char)kind->plain, '\0'});
    bool *unclosed = &t->unclosed[which][opens_plain];
    if (*unclosed || !(opens_plain || (at_word_start && scan_take_any(&text, kind->marks))))
        return false;
    const bool closes_alike = find_closing(text, kind, opens_plain, &inside, &after);
    *unclosed = !closes_alike && !(find_closing(text, kind, !opens_plain, &inside, &after) &&
                                   may_follow_quote(after));
    if (*unclosed)
        return false;
    if (!opens_plain || !closes_alike)
        t->guesses |= GUESS_QUOTES;
    add_quoted(t, kind, inside);
    t->rest = after;
    return true;
}

/* Stops after a closing quote too, since a comment may touch that. */
static void take_word(Typist *t) {
    Bytes number = t->rest;
    if (scan_take_any(&number, ANY_OF("–", "−", "－")) && scan_digits(number) > 0) {
        buffer_add_char(t->out, '-');
        t->guesses |= GUESS_DASHES;
        t->rest = number;
    }
    for (bool first = true; t->rest.length > 0 && scan_space(t->rest) == 0; first = false) {
        if (take_quoted(t, 0, first) || take_quoted(t, 1, first))
            return;
        buffer_add(t->out, t->rest.data, 1);
        t->rest = scan_after(t->rest, 1);
    }
}

bool all_spaces_are_typographic(Bytes command) {
    Bytes rest = command;
    const Bytes name = scan_word(&rest);
    if (scan_space(scan_after(command, name.length)) < 2)
        return false;
    const Bytes before_slashes = {command.data, scan_find(command, "//")};
    return !scan_has(scan_trim((Bytes){command.data, scan_find(before_slashes, "#")}), ' ');
}

/* In SORT ... GET #, the # stands for the element. Without it the command would be cut short. */
static bool is_sort_pattern(Bytes line, Bytes previous, Bytes rest) {
    return scan_is_one_of(scan_word(&line), ANY_OF("SORT", "SORT_RO")) &&
           bytes_is_word(previous, "GET") && bytes_is_word(scan_word(&rest), "#");
}

static bool is_plain(Bytes line) {
    for (size_t i = 0; i < line.length; i++)
        if (line.data[i] >= 0x80 || line.data[i] == '#' || line.data[i] == '/')
            return false;
    return true;
}

unsigned add_as_typed(Bytes line, bool inner_spaces, Buffer *out) {
    line = scan_trim(line);
    if (is_plain(line)) {
        buffer_add(out, line.data, line.length);
        return 0;
    }
    Typist t = {.rest = line, .out = out, .inner_spaces = inner_spaces};
    for (Bytes previous = {line.data, 0}; t.rest.length > 0;) {
        const Bytes word = scan_trim(t.rest);
        const Bytes gap = {t.rest.data, (size_t)(word.data - t.rest.data)};
        if (starts_comment(word) && !is_sort_pattern(line, previous, word))
            break;
        if (is_plain(gap)) {
            buffer_add(out, gap.data, gap.length);
        } else {
            buffer_add_char(out, ' ');
            t.guesses |= GUESS_SPACES;
        }
        t.rest = word;
        take_word(&t);
        previous = (Bytes){word.data, word.length - t.rest.length};
    }
    return t.guesses;
}
