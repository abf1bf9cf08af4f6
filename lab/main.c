#include "lab/cli/cli.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static Status (*const subcommands[ACTION_COUNT])(const Options *, Report *) = {
    [ACTION_WINDOW] = cli_window,   [ACTION_RUN] = cli_run,       [ACTION_CHECK] = cli_check,
    [ACTION_TRACE] = cli_trace,     [ACTION_RECORD] = cli_record, [ACTION_SERVE] = cli_serve,
    [ACTION_LESSONS] = cli_lessons, [ACTION_HELP] = cli_help,     [ACTION_VERSION] = cli_version,
};

int main(int argc, char **argv) {
    Options options;
    Report report = {0};
    Status status = STATUS_BAD_INPUT;
    if (options_parse(argc, argv, &options, &report.error))
        status = subcommands[options.action](&options, &report);
    else
        buffer_add_text(&report.error, "\nTry `ziplab --help`.");
    if (fflush(stdout) != 0 || ferror(stdout)) {
        buffer_cut(&report.error, 0);
        buffer_printf(&report.error, "cannot write the output: %s", strerror(errno));
        status = STATUS_FAILED;
    }
    report_flush(&report);
    return (int)status;
}
