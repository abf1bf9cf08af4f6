/* The subcommands. Each returns the program's exit status, and leaves what went wrong, and what
 * was only doubtful, in its report. */
#pragma once

#include "lab/cli/options.h"

typedef enum { STATUS_DONE, STATUS_FAILED, STATUS_BAD_INPUT } Status;

typedef struct {
    Buffer warnings; /* a line each */
    Buffer error;    /* one message, with no newline */
} Report;

/* Prints the report on standard error, and empties it. */
void report_flush(Report *report);

Status cli_window(const Options *options, Report *report);
Status cli_run(const Options *options, Report *report);
Status cli_check(const Options *options, Report *report);
Status cli_trace(const Options *options, Report *report);
Status cli_record(const Options *options, Report *report);
Status cli_serve(const Options *options, Report *report);
Status cli_lessons(const Options *options, Report *report);
Status cli_help(const Options *options, Report *report);
Status cli_version(const Options *options, Report *report);
