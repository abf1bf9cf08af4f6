/* The captions as SRT or WebVTT, with one cue for each beat. */
#pragma once

#include "lab/export/output.h"
#include "lab/export/take.h"

/* Adds the name of the file that the options ask for. */
void subtitles_add_path(const RecordOptions *options, Buffer *path);
/* In the format that the output's name gives. */
bool subtitles_write(const Take *take, Output *output);
