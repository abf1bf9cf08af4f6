/* Pictures read back from files by ffmpeg, which shares no code with what wrote them. */
#pragma once

#include "tests/support/shell.h"

/* Red, green, blue and straight alpha, row after row. Free it with buffer_free. */
typedef Buffer Image;

/* `input` is ffmpeg's arguments, as in "-i a.png" or "-sseof -1 -i a.mp4". Reads one frame. */
Image image_read(Shell *shell, const char *input);
/* The share of pixels in which some channel differs by more than `tolerance`. */
double image_difference(Image a, Image b, int tolerance);
/* The same for two inputs. */
double image_compare(Shell *shell, const char *a, const char *b, int tolerance);
