/* The defaults of a recording, and what makes no sense. */
#include "lab/export/record.h"

#include "lab/export/format.h"

#include <math.h>

enum { SMALLEST_SIDE = 16, LONG_SIDE_LIMIT = 7680, SHORT_SIDE_LIMIT = 4320, FPS_LIMIT = 120 };

RecordOptions record_defaults(void) {
    return (RecordOptions){.language = LANGUAGE_EN,
                           .theme = theme_dark(),
                           .width = 1920,
                           .height = 1080,
                           .fps = 30,
                           .speed = 1,
                           .at = 1,
                           .captions = true};
}

static const char *fault_in_numbers(const RecordOptions *options, Format format) {
    int32_t short_side = smaller(options->width, options->height);
    if (larger(options->width, options->height) > LONG_SIDE_LIMIT || short_side > SHORT_SIDE_LIMIT)
        return "--size is past the limit of 7680x4320 (or 4320x7680)";
    if (short_side < SMALLEST_SIDE)
        return "--size must be at least 16x16";
    if (format_is_video(format) && (options->width % 2 != 0 || options->height % 2 != 0))
        return "--size must have an even width and height for .mp4 and .webm";
    if (options->fps < 1 || options->fps > FPS_LIMIT)
        return "--fps must be from 1 to the limit of 120 frames a second";
    if (!isfinite(options->speed) || options->speed <= 0)
        return "--speed must be a number above 0";
    if (!(options->at >= 0 && options->at <= 1))
        return "--at must be from 0 to 1";
    return NULL;
}

static const char *fault_in_choices(const RecordOptions *options, Format format) {
    bool has_range = options->first_step != 0 || options->last_step != 0;
    if ((options->step != 0) + has_range + (options->chapter != NULL) > 1)
        return "give only one of --step, --steps and --chapter";
    if (options->transparent && !format_is_still(format))
        return "--transparent is for .png and .svg";
    if (options->at < 1 && !format_is_still(format))
        return "--at is for .png and .svg";
    if (!options->subtitles)
        return NULL;
    if (!format_is_video(format) && format != FORMAT_GIF)
        return "--subtitles is for .mp4, .webm and .gif";
    if (!format_is_subtitles(format_named(options->subtitles)) &&
        !format_is_subtitles(format_of(options->subtitles)))
        return "--subtitles takes srt, vtt, or a file name that ends in .srt or .vtt";
    return NULL;
}

bool record_check(const RecordOptions *options, Buffer *error) {
    if (!options->path) {
        buffer_add_text(error, "record needs an output, as in -o clip.mp4");
        return false;
    }
    Format format = format_of(options->path);
    if (format == FORMAT_UNKNOWN) {
        buffer_printf(error,
                      "cannot tell the format of %s; end its name in .mp4, .webm, .gif, .html, "
                      ".png, .svg, .srt or .vtt",
                      options->path);
        return false;
    }
    const char *fault = fault_in_numbers(options, format);
    if (!fault)
        fault = fault_in_choices(options, format);
    if (fault)
        buffer_add_text(error, fault);
    return !fault;
}
