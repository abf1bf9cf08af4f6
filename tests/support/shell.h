/* Runs shell commands in a scratch folder. In them, `ziplab` is the program under test, $ZIPLAB
 * its path, and $ROOT the checkout. */
#pragma once

#include "structures/support/buffer.h"

typedef struct {
    char folder[32];
    Buffer output; /* of the last command: standard output and standard error */
} Shell;

/* For cmocka: `*state` is a Shell. */
int shell_set_up(void **state);
int shell_tear_down(void **state);

/* Fails the test unless the command ends with this exit status. Returns its output. */
const char *shell_exits(Shell *shell, int status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define shell_run(shell, ...) shell_exits(shell, 0, __VA_ARGS__)

void shell_write_file(const Shell *shell, const char *name, Bytes content);

/* Fails the test, and shows the text, unless it contains `part`. */
void assert_contains(const char *text, const char *part);
