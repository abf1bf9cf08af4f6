#include "scenes/text/text.h"

#include "structures/support/checked.h"

#include <string.h>

static bool is_continuation(char byte) {
    return ((uint8_t)byte & 0xc0) == 0x80;
}

uint32_t utf8_next(const char *text, size_t length, size_t *at) {
    static const uint32_t SMALLEST[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)text[(*at)++];
    if (lead < 0x80)
        return lead;
    const size_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    if (lead < 0xc0 || lead > 0xf4 || *at + more > length)
        return REPLACEMENT_CHARACTER;

    uint32_t character = lead & (0x3fU >> more);
    for (size_t i = 0; i < more; i++) {
        if (!is_continuation(text[*at + i]))
            return REPLACEMENT_CHARACTER;
        character = character << 6 | ((uint8_t)text[*at + i] & 0x3fU);
    }
    const bool surrogate = character >= 0xd800 && character <= 0xdfff;
    if (character < SMALLEST[more] || character > 0x10ffff || surrogate)
        return REPLACEMENT_CHARACTER;
    *at += more;
    return character;
}

size_t utf8_previous(const char *text, size_t at) {
    if (at == 0)
        return 0;
    size_t start = at - 1;
    while (start > 0 && at - start < 4 && is_continuation(text[start]))
        start--;
    return (uint8_t)text[start] >= 0xc0 ? start : at - 1;
}

void utf8_add(Buffer *out, uint32_t code_point) {
    static const uint8_t LEADS[] = {0, 0xc0, 0xe0, 0xf0};
    size_t more = code_point < 0x80 ? 0 : code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
    buffer_add_char(out, (char)(LEADS[more] | code_point >> 6 * more));
    while (more-- > 0)
        buffer_add_char(out, (char)(0x80 | (code_point >> 6 * more & 0x3f)));
}

bool utf8_is_valid(Bytes bytes) {
    for (size_t at = 0; at < bytes.length;) {
        const size_t start = at;
        if (utf8_next((const char *)bytes.data, bytes.length, &at) == REPLACEMENT_CHARACTER &&
            at == start + 1)
            return false;
    }
    return true;
}

typedef struct {
    uint32_t first, last;
} Range;

static bool is_within(uint32_t character, const Range *ranges, size_t count) {
    for (size_t i = 0; i < count && ranges[i].first <= character; i++)
        if (character <= ranges[i].last)
            return true;
    return false;
}

bool is_wide_character(uint32_t code_point) {
    static const Range WIDE[] = {{0x1100, 0x115f}, {0x2e80, 0xa4cf},   {0xac00, 0xd7a3},
                                 {0xf900, 0xfaff}, {0xfe30, 0xfe4f},   {0xff01, 0xff60},
                                 {0xffe0, 0xffe6}, {0x1f300, 0x1faff}, {0x20000, 0x3fffd}};
    return is_within(code_point, WIDE, COUNT_OF(WIDE));
}

/* Controls, and what is invisible or would reorder the text around it, are not. */
static bool is_printable(uint32_t character) {
    static const Range HIDDEN[] = {{0, 0x1f},        {0x7f, 0xa0},     {0xad, 0xad},
                                   {0x200b, 0x200f}, {0x2028, 0x202e}, {0x2060, 0x206f},
                                   {0xe000, 0xf8ff}, {0xfeff, 0xfeff}, {0xfff0, 0xffff}};
    return !is_within(character, HIDDEN, COUNT_OF(HIDDEN));
}

void text_add_number(Buffer *out, int64_t number) {
    char digits[INT64_DIGITS];
    const size_t length = bytes_from_int64(number, digits).length;
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && digits[i - 1] != '-' && (length - i) % 3 == 0)
            buffer_add_char(out, ',');
        buffer_add_char(out, digits[i]);
    }
}

void text_add_size(Buffer *out, uint64_t bytes) {
    static const char *const UNITS[] = {"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    if (bytes < 100000) {
        text_add_number(out, (int64_t)bytes);
        buffer_add_text(out, " B");
        return;
    }
    double amount = (double)bytes / 1024;
    size_t unit = 0;
    for (; amount >= 999.5 && unit + 1 < COUNT_OF(UNITS); unit++)
        amount /= 1024;
    buffer_printf(out, "%.*f %s",
                  amount >= 99.95   ? 0
                  : amount >= 9.995 ? 1
                                    : 2,
                  amount, UNITS[unit]);
}

static void add_escaped(Buffer *out, uint8_t byte) {
    static const char NAMED[] = "\n\r\t\"\\", LETTERS[] = "nrt\"\\";
    const char *named = byte != 0 ? strchr(NAMED, byte) : NULL;
    if (named != NULL)
        buffer_printf(out, "\\%c", LETTERS[named - NAMED]);
    else
        buffer_printf(out, "\\x%02x", byte);
}

/* An escape counts as the characters that it shows. */
static void add_characters(Buffer *out, Bytes bytes, size_t limit, bool quoted) {
    const char *text = (const char *)bytes.data;
    size_t at = 0;
    for (size_t shown = 0; at < bytes.length && shown < limit;) {
        const size_t start = at, written = out->length;
        const uint32_t character = utf8_next(text, bytes.length, &at);
        if (is_printable(character) && !(quoted && (character == '"' || character == '\\'))) {
            buffer_add(out, text + start, at - start);
            shown++;
        } else {
            at = start + 1;
            add_escaped(out, bytes.data[start]);
            shown += out->length - written;
        }
    }
    if (at < bytes.length)
        buffer_add_text(out, "…");
}

void text_add_quoted(Buffer *out, Bytes bytes, size_t limit) {
    buffer_add_char(out, '"');
    add_characters(out, bytes, limit, true);
    buffer_add_char(out, '"');
}

void text_add_readable(Buffer *out, Bytes bytes, size_t limit) {
    add_characters(out, bytes, limit, false);
}
