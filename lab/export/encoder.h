/* The ffmpeg program, as a child process that is fed through its standard input. */
#pragma once

#include "lab/export/meter.h"

typedef struct Encoder Encoder;

/* Whether ffmpeg is on the PATH. */
bool encoder_is_installed(void);

/* Starts it with no shell. It can read `notes` from "pipe:3". NULL with a message in `error`. */
Encoder *encoder_start(const char *const *arguments, Bytes notes, Meter *meter, Buffer *error);
/* False if it has died, or the meter stopped the work: encoder_finish tells which. */
bool encoder_feed(Encoder *encoder, const void *data, size_t length);
/* Ends its input, waits for it and frees it. False, with ffmpeg's last words in `error` unless
 * the meter stopped the work, if it did not take everything or did not succeed. */
bool encoder_finish(Encoder *encoder, Buffer *error);
