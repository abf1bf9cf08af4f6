/* The command line, once understood. */
#pragma once

#include "lab/export/record.h"

typedef enum {
    ACTION_WINDOW,
    ACTION_RUN,
    ACTION_CHECK,
    ACTION_TRACE,
    ACTION_RECORD,
    ACTION_SERVE,
    ACTION_LESSONS,
    ACTION_HELP,
    ACTION_VERSION,
    ACTION_COUNT
} Action;

/* Its texts point into the program's arguments. */
typedef struct {
    Action action;
    char **sources;
    size_t source_count;
    const char *encoding;
    ShowOptions show;
    RecordOptions record; /* also holds the language, theme, size and speed of the others */
    bool language_given, theme_given, size_given, speed_given;
    bool presenting, serving;
    uint16_t port;
} Options;

/* May reorder `argv`. False with the cause in `error`. */
bool options_parse(int argc, char **argv, Options *options, Buffer *error);
