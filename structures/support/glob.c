/* Only the latest star is ever retried, so no pattern takes exponential time. */
#include "structures/support/glob.h"

#include <ctype.h>

/* Redis compares plain chars, which are signed on x86-64. That shows in a range. */
static int letter(uint8_t byte, bool ignore_case) {
    if (byte >= 0x80)
        return byte - 0x100;
    return ignore_case ? tolower(byte) : byte;
}

/* Matches a class whose '[' is just before `*at`, and steps past it. The end of the pattern closes
 * it too. */
static bool class_matches(Bytes pattern, size_t *at, uint8_t byte, bool ignore_case) {
    const uint8_t *p = pattern.data;
    size_t i = *at;
    int wanted = letter(byte, ignore_case);
    bool is_negated = i < pattern.length && p[i] == '^';
    bool found = false;
    for (i += is_negated; i < pattern.length && p[i] != ']'; i++) {
        if (p[i] == '\\' && i + 1 < pattern.length) {
            found |= p[++i] == byte;
        } else if (i + 2 < pattern.length && p[i + 1] == '-') {
            int from = letter(p[i], ignore_case);
            int to = letter(p[i + 2], ignore_case);
            found |= (wanted >= from && wanted <= to) || (wanted >= to && wanted <= from);
            i += 2;
        } else {
            found |= letter(p[i], ignore_case) == wanted;
        }
    }
    *at = i < pattern.length ? i + 1 : i;
    return found != is_negated;
}

/* Matches one byte against the item at `*at`, which is no star, and steps past the item. */
static bool item_matches(Bytes pattern, size_t *at, uint8_t byte, bool ignore_case) {
    uint8_t item = pattern.data[(*at)++];
    if (item == '?')
        return true;
    if (item == '[')
        return class_matches(pattern, at, byte, ignore_case);
    if (item == '\\' && *at < pattern.length)
        item = pattern.data[(*at)++];
    return letter(item, ignore_case) == letter(byte, ignore_case);
}

bool glob_matches(Bytes pattern, Bytes text, bool ignore_case) {
    /* In Redis an empty text matches a lone star, and no longer run of them. */
    if (text.length == 0)
        return pattern.length == 0 || bytes_is_word(pattern, "*");
    size_t at = 0;
    size_t after_star = 0; /* 0 until there is one */
    size_t star_reach = 0;
    for (size_t i = 0; i < text.length;) {
        if (at < pattern.length && pattern.data[at] == '*') {
            after_star = ++at;
            star_reach = i;
        } else if (at < pattern.length && item_matches(pattern, &at, text.data[i], ignore_case)) {
            i++;
        } else if (after_star > 0) {
            at = after_star;
            i = ++star_reach;
        } else {
            return false;
        }
    }
    while (at < pattern.length && pattern.data[at] == '*')
        at++;
    return at == pattern.length;
}
