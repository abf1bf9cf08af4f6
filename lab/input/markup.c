#include "lab/input/markup.h"

#include "lab/words/scan.h"
#include "scenes/text/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_ENTITY = 10, LONGEST_TAG = 300, LAST_CODE_POINT = 0x10ffff };

static const struct {
    const char *name;
    uint32_t code_point;
} entities[] = {{"gt", '>'},        {"lt", '<'},        {"amp", '&'},      {"quot", '"'},
                {"apos", '\''},     {"num", '#'},       {"nbsp", 0xa0},    {"ensp", 0x2002},
                {"emsp", 0x2003},   {"thinsp", 0x2009}, {"ldquo", 0x201c}, {"rdquo", 0x201d},
                {"lsquo", 0x2018},  {"rsquo", 0x2019},  {"ndash", 0x2013}, {"mdash", 0x2014},
                {"hellip", 0x2026}, {"times", 0xd7},    {"rarr", 0x2192}};

static uint32_t entity_value(Bytes name) {
    if (scan_take(&name, "#")) {
        const int base = scan_take_any(&name, ANY_OF("x", "X")) ? 16 : 10;
        char *end = NULL; /* the entity's semicolon stops strtoul */
        const unsigned long value = strtoul((const char *)name.data, &end, base);
        const bool is_whole = (const uint8_t *)end == name.data + name.length;
        return is_whole && value <= LAST_CODE_POINT ? (uint32_t)value : 0;
    }
    for (size_t i = 0; i < sizeof entities / sizeof entities[0]; i++)
        if (bytes_is_word(name, entities[i].name))
            return entities[i].code_point;
    return 0;
}

/* Takes an entity off, and returns its character; or 0. With `twice`, &amp;gt; is one too. */
static uint32_t take_entity(Bytes *text, bool twice) {
    Bytes rest = *text;
    if (!(twice && scan_take(&rest, "&amp;")) && !scan_take(&rest, "&"))
        return 0;
    const Bytes start = {rest.data, rest.length < LONGEST_ENTITY ? rest.length : LONGEST_ENTITY};
    const size_t length = scan_find(start, ";");
    const uint32_t value = length < start.length ? entity_value((Bytes){rest.data, length}) : 0;
    if (value == 0)
        return twice ? take_entity(text, false) : 0;
    *text = scan_after(rest, length + 1);
    return value;
}

static bool take_tag(Bytes *text) {
    Bytes rest = *text;
    if (!scan_take_any(&rest, ANY_OF("</", "<")))
        return false;
    Bytes name = {rest.data, 0};
    while (name.length < rest.length && isalpha(rest.data[name.length]))
        name.length++;
    const Bytes start = {rest.data, rest.length < LONGEST_TAG ? rest.length : LONGEST_TAG};
    const size_t end = scan_find(start, ">");
    if (end == start.length || !scan_is_one_of(name, ANY_OF("pre", "code", "span", "br", "p", "div",
                                                            "li", "b", "strong", "font", "kbd")))
        return false;
    *text = scan_after(rest, end + 1);
    return true;
}

unsigned markup_suspected(Bytes line) {
    unsigned kinds = 0;
    for (Bytes rest = line; scan_has(rest, '&') && kinds == 0;) {
        rest = scan_after(rest, scan_find(rest, "&"));
        const uint32_t value = take_entity(&rest, true);
        if (value == '>')
            kinds = MARKUP_ENTITIES | MARKUP_TAGS | MARKUP_ESCAPES;
        else if (value == 0)
            rest = scan_after(rest, 1);
    }
    if (scan_contains(line, "\\>") || scan_contains(line, "\\]>") || scan_contains(line, "\\＞"))
        kinds |= MARKUP_ENTITIES | MARKUP_ESCAPES | MARKUP_BACKSLASHES;
    if (scan_starts(line, "`") || scan_starts(line, "**"))
        kinds |= MARKUP_ESCAPES;
    if (take_tag(&line))
        kinds |= MARKUP_ENTITIES | MARKUP_TAGS;
    return kinds;
}

bool has_entity_delimiters(Bytes command) {
    const Bytes unquoted = {command.data, scan_find(command, "\"")};
    if (!scan_has(unquoted, '&'))
        return false;
    for (Bytes rest = unquoted; rest.length > 0;) {
        Bytes word = scan_word(&rest);
        const bool is_first = word.data == command.data;
        const uint32_t value = take_entity(&word, false);
        if (value == '"' || value == '\'' || value == 0x201c || value == 0xa0 ||
            (is_first && scan_contains(word, "&nbsp;")))
            return true;
    }
    return false;
}

static Bytes unwrap(Bytes line) {
    if (scan_ends(line, " \\") || scan_ends(line, "\"\\"))
        line.length--; /* Markdown's hard line break */
    while (scan_take_end(&line, "<br>") || scan_take_end(&line, "<br/>") ||
           scan_take_end(&line, "<br />") || scan_take_end(&line, "</pre>") ||
           scan_take_end(&line, "</code>"))
        line = scan_trim(line);
    for (const char *const *mark = ANY_OF("**", "`", "`"); *mark; mark++) {
        Bytes inner = line;
        if (scan_take(&inner, *mark) && scan_take_end(&inner, *mark))
            line = scan_trim(inner);
    }
    return line;
}

Bytes markup_undo(Bytes line, unsigned kinds, Buffer *out) {
    buffer_cut(out, 0);
    if (kinds & MARKUP_ESCAPES)
        line = unwrap(line);
    /* Inside quotes \" is redis-cli's own escape. If the first quote has one, Markdown added them.
     */
    const size_t quote = scan_find(line, "\"");
    const bool quotes_are_escaped =
        quote > 0 && quote < line.length && line.data[quote - 1] == '\\';
    const bool twice = scan_contains(line, "&amp;gt;") || scan_contains(line, "&amp;quot;");
    while (line.length > 0) {
        const uint32_t entity = kinds & MARKUP_ENTITIES ? take_entity(&line, twice) : 0;
        if (entity != 0) {
            utf8_add(out, entity);
            continue;
        }
        if (kinds & MARKUP_TAGS && take_tag(&line))
            continue;
        if (kinds & MARKUP_ESCAPES && line.length > 1 && line.data[0] == '\\') {
            const uint8_t next = line.data[1];
            const bool is_markdowns = next == '\\' ? kinds & MARKUP_BACKSLASHES
                                      : next == '"' || next == '\''
                                          ? quotes_are_escaped
                                          : ispunct(next) || scan_starts(line, "\\＞");
            if (!is_markdowns)
                buffer_add_char(out, '\\');
            line = scan_after(line, 1);
        }
        buffer_add(out, line.data, 1);
        line = scan_after(line, 1);
    }
    return buffer_bytes(out);
}

Bytes drop_colour_codes(Bytes line, Buffer *out) {
    if (!scan_contains(line, "\033["))
        return line;
    buffer_cut(out, 0);
    while (line.length > 0) {
        const size_t code = scan_find(line, "\033[");
        buffer_add(out, line.data, code);
        size_t end = code + 2;
        while (end < line.length && line.data[end] < '@')
            end++;
        line = scan_after(line, end < line.length ? end + 1 : line.length);
    }
    return buffer_bytes(out);
}
