/* What an output's name says: its format, and whether it stands for a numbered row of files. */
#pragma once

#include "structures/support/buffer.h"

typedef enum {
    FORMAT_MP4,
    FORMAT_WEBM,
    FORMAT_GIF,
    FORMAT_HTML,
    FORMAT_PNG,
    FORMAT_SVG,
    FORMAT_SRT,
    FORMAT_VTT,
    FORMAT_UNKNOWN
} Format;

/* By the suffix, in any letter case. */
Format format_of(const char *path);
/* By the bare suffix, such as "srt". */
Format format_named(const char *name);

static inline bool format_is_video(Format format) {
    return format == FORMAT_MP4 || format == FORMAT_WEBM;
}

static inline bool format_is_still(Format format) {
    return format == FORMAT_PNG || format == FORMAT_SVG;
}

static inline bool format_is_subtitles(Format format) {
    return format == FORMAT_SRT || format == FORMAT_VTT;
}

/* Whether the path holds %d or, say, %03d. Any other % is an ordinary character. */
bool path_has_pattern(const char *path);
/* Adds the path, with `number` in place of each pattern. */
void path_fill_pattern(const char *path, size_t number, Buffer *out);
