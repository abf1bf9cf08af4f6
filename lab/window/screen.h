/* The window on the display: its pixels, title, pointer and full screen. */
#pragma once

#include "lab/draw/fonts.h"
#include "lab/ui/ui.h"

typedef struct Screen Screen;

/* A size of 0 suits the display. NULL, with what to do about it in `error`, if there is none. */
Screen *screen_open(Fonts *fonts, int32_t width, int32_t height, Buffer *error);
void screen_close(Screen *screen);

/* The INPUT_RESIZE that tells its present size. */
Input screen_size(Screen *screen);
/* Shows the picture, sending the display only what has changed. The first makes the window appear.
 */
void screen_show(Screen *screen, const Picture *picture);
/* After the display has lost the window's pixels: the next picture is sent whole. */
void screen_expose(Screen *screen);
void screen_apply(Screen *screen, UiStatus status);
