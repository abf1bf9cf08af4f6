/* Most frames repeat the one before. Only the others go to ffmpeg, raw, in the simplest container
 * that gives each a time (IVF); its `fps` filter repeats them to a constant rate, with no copying.
 */
#include "lab/export/video.h"

#include "lab/export/clip.h"
#include "lab/export/encoder.h"
#include "lab/export/format.h"
#include "lab/export/yuv.h"
#include "structures/support/checked.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_ARGUMENTS = 96, SECONDS_BETWEEN_KEYFRAMES = 10 };

/* With no colour tags, a browser would guess the matrix from the frame's size. */
static const char *const common_arguments[] = {"ffmpeg",
                                               "-nostdin",
                                               "-y",
                                               "-loglevel",
                                               "error",
                                               "-xerror",
                                               "-f",
                                               "ffmetadata",
                                               "-i",
                                               "pipe:3",
                                               "-f",
                                               "ivf",
                                               "-probesize",
                                               "32",
                                               "-i",
                                               "pipe:0",
                                               "-map",
                                               "1:v",
                                               "-map_metadata",
                                               "0",
                                               "-map_chapters",
                                               "0",
                                               "-pix_fmt",
                                               "yuv420p",
                                               "-color_range",
                                               "tv",
                                               "-colorspace",
                                               "bt709",
                                               "-color_primaries",
                                               "bt709",
                                               "-color_trc",
                                               "bt709",
                                               "-fflags",
                                               "+bitexact",
                                               "-flags",
                                               "+bitexact",
                                               NULL};

static const char *const mp4_arguments[] = {"-c:v", "libx264", "-preset",   "veryfast",
                                            "-crf", "18",      "-movflags", "+faststart",
                                            "-f",   "mp4",     NULL};

static const char *const webm_arguments[] = {
    "-c:v", "libvpx-vp9",    "-deadline", "realtime", "-cpu-used", "8",    "-row-mt",
    "1",    "-tune-content", "screen",    "-crf",     "24",        "-b:v", "0",
    "-f",   "webm",          NULL};

typedef struct {
    Canvas *canvas;
    Encoder *encoder;
    uint8_t *planes;
    uint64_t last_sent; /* frame */
} Video;

static void add_metadata_line(Buffer *out, const char *name, const char *value) {
    buffer_printf(out, "%s=", name);
    for (; *value; value++) {
        if (strchr("=;#\\", *value))
            buffer_add_char(out, '\\');
        buffer_add(out, (unsigned char)*value < ' ' ? " " : value, 1);
    }
    /* ffmpeg takes even an escaped backslash at the end of a line for a continuation. */
    buffer_add_text(out, out->data[out->length - 1] == '\\' ? " \n" : "\n");
}

/* The title and the chapters, in ffmpeg's own format. */
static void add_metadata(Buffer *out, const Take *take) {
    buffer_add_text(out, ";FFMETADATA1\n");
    add_metadata_line(out, "title", take_title(take));
    uint64_t frame = 0;
    for (size_t beat = take->first; beat < take->end;) {
        const char *heading = take_chapter_at(take, beat);
        uint64_t start = frame;
        do
            frame += clip_beat_length(take, beat++);
        while (beat < take->end && !take_chapter_at(take, beat));
        if (!heading)
            continue;
        buffer_printf(out, "[CHAPTER]\nTIMEBASE=1/1000\nSTART=%" PRIu64 "\nEND=%" PRIu64 "\n",
                      clip_milliseconds(take, start), clip_milliseconds(take, frame));
        add_metadata_line(out, "title", heading);
    }
}

static size_t append(const char **arguments, size_t count, const char *const *more) {
    while (*more)
        arguments[count++] = *more++;
    return count;
}

static Encoder *start(const Take *take, const Output *output) {
    char filter[48];
    char keyframes[16];
    snprintf(filter, sizeof filter, "fps=%d,setsar=1", (int)clip_fps(take));
    snprintf(keyframes, sizeof keyframes, "%d", (int)clip_fps(take) * SECONDS_BETWEEN_KEYFRAMES);
    Buffer target = {0}; /* with a protocol, no name can be taken for an option or a URL */
    buffer_printf(&target, "file:%s", output->temporary);
    const char *arguments[MOST_ARGUMENTS] = {NULL};
    size_t count = append(arguments, 0, common_arguments);
    count = append(arguments, count,
                   format_of(output->name) == FORMAT_MP4 ? mp4_arguments : webm_arguments);
    append(arguments, count,
           (const char *[]){"-vf", filter, "-g", keyframes, buffer_text(&target), NULL});
    Buffer metadata = {0};
    add_metadata(&metadata, take);
    Encoder *encoder = encoder_start(arguments, buffer_bytes(&metadata), take->meter, take->error);
    buffer_free(&metadata);
    buffer_free(&target);
    return encoder;
}

static bool send_header(Video *video, int32_t fps) {
    uint8_t header[32] = {'D', 'K', 'I', 'F', 0, 0, sizeof header, 0, 'I', '4', '2', '0'};
    store_le(header + 12, 2, (uint64_t)canvas_width(video->canvas));
    store_le(header + 14, 2, (uint64_t)canvas_height(video->canvas));
    store_le(header + 16, 4, (uint64_t)fps);
    store_le(header + 20, 4, 1);
    return encoder_feed(video->encoder, header, sizeof header);
}

static bool send_frame(Video *video, uint64_t frame) {
    uint8_t header[12];
    store_le(header, 4, yuv_size(video->canvas));
    store_le(header + 4, 8, frame);
    video->last_sent = frame;
    return encoder_feed(video->encoder, header, sizeof header) &&
           encoder_feed(video->encoder, video->planes, yuv_size(video->canvas));
}

static bool take_picture(void *user, const Picture *picture, uint64_t frame) {
    Video *video = user;
    Damage damage = canvas_draw(video->canvas, picture);
    yuv_update(video->planes, video->canvas, damage);
    return damage.count == 0 || send_frame(video, frame);
}

static bool has_content(const Take *take, const Output *output) {
    struct stat status;
    if (stat(output->temporary, &status) == 0 && status.st_size > 0)
        return true;
    buffer_add_text(take->error, "ffmpeg failed: it wrote nothing");
    return false;
}

bool video_write(const Take *take, Output *output) {
    Video video = {.encoder = start(take, output)};
    if (!video.encoder)
        return false;
    video.canvas = canvas_new(take->fonts, take->options->width, take->options->height);
    video.planes = checked_malloc(yuv_size(video.canvas));
    uint64_t last = clip_length(take) - 1;
    if (send_header(&video, clip_fps(take)) && clip_play(take, take_picture, &video) &&
        video.last_sent < last)
        send_frame(&video, last);
    free(video.planes);
    canvas_free(video.canvas);
    return encoder_finish(video.encoder, take->error) && has_content(take, output);
}
