/* Records a show as a video, a GIF, a web page or stills. The output's suffix picks the format.
 * A file appears under its name only when it is whole. */
#pragma once

#include "lab/draw/fonts.h"
#include "lab/show/compose.h"

/* Fills a picture, which has been reset to the frame's size, with one beat. */
typedef void FramePainter(Picture *picture, const Look *look, const Show *show, size_t beat,
                          FrameOptions options);

/* Stands for the last step, wherever a step is named. */
#define RECORD_LAST_STEP SIZE_MAX

typedef struct {
    const char *path; /* .mp4 .webm .gif .html .png .svg; a still's may hold %d or %03d */
    Language language;
    const Theme *theme;
    int32_t width, height;
    int32_t fps;
    double speed;

    /* Steps are the show's beats, counted from 1; 0 is "not given". */
    size_t step;                  /* this one alone. One still shows the last by default. */
    size_t first_step, last_step; /* a range, with both ends */
    const char *chapter;          /* its number from 1, or a part of its heading; or NULL */
    double at;                    /* how far a still's motion has come, from 0 to 1 */

    const char *subtitles; /* "srt" or "vtt" for a file beside the clip; or its path; or NULL */
    bool captions;         /* on the picture */
    bool transparent;      /* stills only */
    FramePainter *painter; /* NULL for the clean frame */
    Progress progress;     /* hears how far the work is, and can cancel it */
} RecordOptions;

/* 1920x1080 at 30 frames a second, dark, in English, with captions, and with no path yet. */
RecordOptions record_defaults(void);

/* The values are the program's exit statuses. */
typedef enum { RECORD_DONE, RECORD_FAILED, RECORD_BAD_USAGE } RecordResult;

/* What can be told without the show: the format, the limits, options that do not go together.
 * False with the cause in `error`. */
bool record_check(const RecordOptions *options, Buffer *error);

/* Does the work, after record_check. Ctrl-C stops it cleanly. If nobody listens to the progress
 * and standard error is a terminal, it shows a bar there. */
RecordResult record(const Show *show, const RecordOptions *options, Buffer *error);

/* Saves a picture as it is, as .png or .svg. */
RecordResult record_picture(Fonts *fonts, const Picture *picture, const char *path, Buffer *error);

/* Whether .mp4 and .webm can be made. */
bool record_has_ffmpeg(void);
