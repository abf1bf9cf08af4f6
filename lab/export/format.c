#include "lab/export/format.h"

#include <stdlib.h>
#include <string.h>

Format format_named(const char *name) {
    static const char *const names[] = {"mp4", "webm", "gif", "html", "png", "svg", "srt", "vtt"};
    Format format = 0;
    while (format < FORMAT_UNKNOWN && !bytes_is_word(bytes_of(name), names[format]))
        format++;
    return format;
}

Format format_of(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot ? format_named(dot + 1) : FORMAT_UNKNOWN;
}

/* The length of the pattern at the start of `text`, or 0. */
static size_t pattern_length(const char *text) {
    if (text[0] != '%')
        return 0;
    size_t digits = strspn(text + 1, "0123456789");
    return digits <= 2 && text[1 + digits] == 'd' ? digits + 2 : 0;
}

bool path_has_pattern(const char *path) {
    while (*path && pattern_length(path) == 0)
        path++;
    return *path != '\0';
}

void path_fill_pattern(const char *path, size_t number, Buffer *out) {
    while (*path) {
        size_t length = pattern_length(path);
        if (length > 0)
            buffer_printf(out, "%0*zu", (int)strtol(path + 1, NULL, 10), number);
        else
            buffer_add_char(out, *path);
        path += length > 0 ? length : 1;
    }
}
