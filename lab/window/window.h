/* The window: lab/ui on SDL2. */
#pragma once

#include "lab/show/show.h"

/* All zeros opens the start screen, with the settings that were saved last time. */
typedef struct {
    const char *source;   /* a file, a built-in lesson or "-"; NULL for an empty lab */
    const char *encoding; /* of the source; NULL to guess */
    ShowOptions show;     /* the window supplies `progress` itself */

    Language language;     /* from --lang, or else from the locale */
    bool language_given;   /* by --lang: it then goes before the saved language */
    const Theme *theme;    /* NULL if not given */
    int32_t width, height; /* 0 if not given */
    float speed;           /* 0 if not given */
    bool presenting;       /* start in presenter mode */
    bool serving;          /* serve clients on `port` of 127.0.0.1 */
    uint16_t port;
} WindowOptions;

/* Runs until the window is closed, and returns the exit status: 0; 2 if the source or the RDB file
 * cannot be read, or there is no font or no display; 1 if the port cannot be opened.
 * Warnings and errors go to standard error, and say what to do. */
int window_run(const WindowOptions *options);
