#include "lab/export/record.h"

#include "lab/export/clip.h"
#include "lab/export/encoder.h"
#include "lab/export/format.h"
#include "lab/export/gif.h"
#include "lab/export/page.h"
#include "lab/export/range.h"
#include "lab/export/stills.h"
#include "lab/export/subtitles.h"
#include "lab/export/video.h"

enum { SECONDS_LIMIT = 2 * 60 * 60 };

bool record_has_ffmpeg(void) {
    return encoder_is_installed();
}

static bool is_short_enough(const Take *take) {
    double seconds = (double)clip_length(take) / clip_fps(take);
    if (seconds <= SECONDS_LIMIT)
        return true;
    buffer_add_text(take->error, "the recording would last ");
    add_clock_time(take->error, seconds);
    buffer_add_text(take->error, ", past the limit of 2 hours; choose a part with --steps or "
                                 "--chapter, or raise --speed");
    return false;
}

static bool write_format(const Take *take, Output *output) {
    switch (format_of(output->name)) {
    case FORMAT_GIF:
        return gif_write(take, output);
    case FORMAT_HTML:
        return page_write(take, output);
    case FORMAT_SRT:
    case FORMAT_VTT:
        return subtitles_write(take, output);
    default:
        return video_write(take, output);
    }
}

/* The subtitles are written first, since they are quick to fail, and take their name last. */
static bool write_clip(const Take *take) {
    Output clip = {0};
    Output subtitles = {0};
    Buffer path = {0};
    bool whole = output_open(&clip, take->options->path, take->error);
    if (whole && take->options->subtitles) {
        subtitles_add_path(take->options, &path);
        whole = output_open(&subtitles, buffer_text(&path), take->error) &&
                subtitles_write(take, &subtitles);
    }
    whole = whole && write_format(take, &clip) && meter_go_on(take->meter);
    whole = output_close(&clip, whole, take->error);
    if (take->options->subtitles)
        whole = output_close(&subtitles, whole, take->error);
    buffer_free(&path);
    return whole;
}

static bool write_take(Take *take, Format format) {
    if (format_is_video(format) && !encoder_is_installed()) {
        buffer_add_text(take->error,
                        ".mp4 and .webm need ffmpeg, which is not on the PATH. Install it (sudo "
                        "apt install ffmpeg, or brew install ffmpeg), or record to .gif, .html, "
                        ".png or .svg, which need none");
        return false;
    }
    take->fonts = fonts_open(take->error);
    bool written =
        take->fonts &&
        (take->options->language != LANGUAGE_ZH || fonts_have_chinese(take->fonts, take->error)) &&
        (format_is_still(format) ? stills_write(take) : write_clip(take));
    fonts_close(take->fonts);
    if (!written && take->meter->stopped)
        buffer_printf(take->error, "interrupted; %s was not %s", take->options->path,
                      path_has_pattern(take->options->path) ? "finished" : "written");
    return written;
}

RecordResult record(const Show *show, const RecordOptions *options, Buffer *error) {
    Meter meter;
    Take take = {.show = show, .options = options, .meter = &meter, .error = error};
    if (!record_check(options, error) ||
        !range_choose(show, options, &take.first, &take.end, error))
        return RECORD_BAD_USAGE;
    Messages *messages = messages_load(options->language);
    take.look =
        (Look){options->theme, messages, frame_unit((float)options->width, (float)options->height)};
    Format format = format_of(options->path);
    RecordResult result = RECORD_BAD_USAGE;
    if (format_is_still(format) || is_short_enough(&take)) {
        meter_start(&meter, options->progress);
        result = write_take(&take, format) ? RECORD_DONE : RECORD_FAILED;
        meter_stop(&meter);
    }
    messages_free(messages);
    return result;
}

RecordResult record_picture(Fonts *fonts, const Picture *picture, const char *path, Buffer *error) {
    if (!format_is_still(format_of(path))) {
        buffer_printf(error, "%s must end in .png or .svg", path);
        return RECORD_BAD_USAGE;
    }
    Meter meter;
    meter_start(&meter, (Progress){0});
    bool written = still_write(fonts, picture, path, error);
    meter_stop(&meter);
    return written ? RECORD_DONE : RECORD_FAILED;
}
