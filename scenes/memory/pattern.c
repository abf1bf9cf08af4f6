/* Guesses a key's pattern. A key is read as segments with separators between them. In the first
 * segment each run of digits becomes "*"; a later one with a digit in it, being an id, becomes "*"
 * whole. If that changes nothing, the last of several segments is taken for the id. */
#include "scenes/memory/census.h"

#include <ctype.h>

/* From this length on, a first segment of hex digits and dashes is one id. */
enum { SHORTEST_HEX_ID = 8 };

static bool is_separator(uint8_t byte) {
    return byte == ':' || byte == '/' || byte == '.' || byte == '|' || byte == '_';
}

static void add(Name *name, uint8_t byte) {
    if (name->length < NAME_BYTES)
        name->bytes[name->length++] = byte;
}

/* Returns whether the segment has a digit. */
static bool add_segment(Name *name, Bytes segment, bool is_first) {
    bool has_digit = false;
    bool all_hex = segment.length >= SHORTEST_HEX_ID;
    for (size_t i = 0; i < segment.length; i++) {
        has_digit |= isdigit(segment.data[i]) != 0;
        all_hex &= isxdigit(segment.data[i]) || segment.data[i] == '-';
    }
    if (has_digit && (!is_first || all_hex)) {
        add(name, '*');
        return true;
    }
    for (size_t i = 0; i < segment.length; i++) {
        if (!isdigit(segment.data[i]))
            add(name, segment.data[i]);
        else if (i == 0 || !isdigit(segment.data[i - 1]))
            add(name, '*');
    }
    return has_digit;
}

Name pattern_of(Bytes key) {
    Name name = {0};
    bool has_id = false;
    size_t start = 0;
    size_t last_segment = 0; /* in `name` */
    for (size_t end = 0; end <= key.length && key.length > 0; end++) {
        if (end < key.length && !is_separator(key.data[end]))
            continue;
        last_segment = name.length;
        has_id |= add_segment(&name, (Bytes){key.data + start, end - start}, start == 0);
        if (end < key.length)
            add(&name, key.data[end]);
        start = end + 1;
    }
    if (!has_id && last_segment > 0) {
        name.length = last_segment;
        add(&name, '*');
    }
    return name;
}
