/* MP4 and WebM, through ffmpeg. */
#pragma once

#include "lab/export/output.h"
#include "lab/export/take.h"

bool video_write(const Take *take, Output *output);
