#include "lab/words/scan.h"

#include "structures/support/checked.h"

#include <string.h>

static size_t find_byte(Bytes text, char byte) {
    const uint8_t *found = text.length ? memchr(text.data, byte, text.length) : NULL;
    return found ? (size_t)(found - text.data) : text.length;
}

bool scan_has(Bytes text, char byte) {
    return find_byte(text, byte) < text.length;
}

size_t scan_find(Bytes text, const char *part) {
    for (size_t at = 0; at < text.length; at++) {
        at += find_byte(scan_after(text, at), part[0]);
        if (scan_starts(scan_after(text, at), part))
            return at;
    }
    return text.length;
}

bool scan_contains(Bytes text, const char *part) {
    return scan_find(text, part) < text.length;
}

bool scan_starts(Bytes text, const char *prefix) {
    for (size_t i = 0; prefix[i]; i++)
        if (i == text.length || text.data[i] != (uint8_t)prefix[i])
            return false;
    return true;
}

bool scan_ends(Bytes text, const char *suffix) {
    const size_t length = strlen(suffix);
    return length <= text.length && scan_starts(scan_after(text, text.length - length), suffix);
}

bool scan_take(Bytes *text, const char *prefix) {
    if (!scan_starts(*text, prefix))
        return false;
    *text = scan_after(*text, strlen(prefix));
    return true;
}

bool scan_take_end(Bytes *text, const char *suffix) {
    if (!scan_ends(*text, suffix))
        return false;
    text->length -= strlen(suffix);
    return true;
}

bool scan_take_any(Bytes *text, const char *const *prefixes) {
    while (*prefixes && !scan_take(text, *prefixes))
        prefixes++;
    return *prefixes != NULL;
}

bool scan_ends_in_any(Bytes text, const char *const *suffixes) {
    while (*suffixes && !scan_ends(text, *suffixes))
        suffixes++;
    return *suffixes != NULL;
}

bool scan_is_one_of(Bytes word, const char *const *words) {
    while (*words && !bytes_is_word(word, *words))
        words++;
    return *words != NULL;
}

size_t scan_digits(Bytes text) {
    size_t count = 0;
    while (count < text.length && text.data[count] >= '0' && text.data[count] <= '9')
        count++;
    return count;
}

uint64_t scan_number(Bytes text) {
    uint64_t value = 0;
    for (size_t i = 0, count = scan_digits(text); i < count; i++) {
        const uint64_t digit = (uint64_t)(text.data[i] - '0');
        value = value > (UINT64_MAX - digit) / 10 ? UINT64_MAX : value * 10 + digit;
    }
    return value;
}

size_t scan_space(Bytes text) {
    if (text.length == 0 || text.data[0] < 0x80)
        return text.length > 0 && scan_is_space(text.data[0]);
    Bytes rest = text;
    scan_take_any(&rest, ANY_OF("\u00a0", "\u3000", "\u2002", "\u2003", "\u2004", "\u2005",
                                "\u2006", "\u2007", "\u2008", "\u2009", "\u200a", "\u202f",
                                "\u205f", "\u200b", "\u2060", "\ufeff"));
    return text.length - rest.length;
}

static Bytes skip_spaces(Bytes text) {
    for (size_t space = scan_space(text); space > 0; space = scan_space(text))
        text = scan_after(text, space);
    return text;
}

Bytes scan_trim(Bytes text) {
    text = skip_spaces(text);
    for (size_t length = 1; length <= 3 && length <= text.length; length++) {
        if (scan_space(scan_after(text, text.length - length)) == length) {
            text.length -= length;
            length = 0;
        }
    }
    return text;
}

Bytes scan_word(Bytes *text) {
    const Bytes start = skip_spaces(*text);
    size_t length = 0;
    while (length < start.length && scan_space(scan_after(start, length)) == 0)
        length++;
    *text = skip_spaces(scan_after(start, length));
    return (Bytes){start.data, length};
}

Bytes scan_line(Bytes *text) {
    const Bytes line = {text->data, find_byte(*text, '\n')};
    *text = scan_after(*text, line.length + (line.length < text->length));
    return line;
}

size_t scan_column(Bytes line, size_t offset) {
    size_t column = 1;
    for (size_t i = 0; i < offset; i++)
        column += (line.data[i] & 0xc0) != 0x80;
    return column;
}

char *scan_copy(Bytes text) {
    return checked_copy(text.length ? (const char *)text.data : "", text.length);
}
