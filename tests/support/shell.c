#include "tests/support/shell.h"

#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

int shell_set_up(void **state) {
    Shell *shell = *state = checked_malloc(sizeof *shell);
    *shell = (Shell){.folder = "/tmp/ziplab-test-XXXXXX"};
    return mkdtemp(shell->folder) ? 0 : -1;
}

int shell_tear_down(void **state) {
    Shell *shell = *state;
    shell_run(shell, "cd / && rm -r %s", shell->folder);
    buffer_free(&shell->output);
    free(shell);
    return 0;
}

const char *shell_exits(Shell *shell, int status, const char *format, ...) {
    char command[2048];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    assert_in_range(length, 0, sizeof command - 1);

    Buffer script = {0};
    buffer_printf(&script,
                  "exec 2>&1 </dev/null; export LC_ALL=C.UTF-8 ROOT=\"$PWD\"\n"
                  "export ZIPLAB=\"$ROOT/build/checked/ziplab\"; ziplab() { \"$ZIPLAB\" \"$@\"; }\n"
                  "cd %s || exit 99\n%s",
                  shell->folder, command);
    FILE *child = popen(buffer_text(&script), "r");
    buffer_free(&script);
    assert_non_null(child);
    buffer_cut(&shell->output, 0);
    char chunk[4096];
    for (size_t got; (got = fread(chunk, 1, sizeof chunk, child)) > 0;)
        buffer_add(&shell->output, chunk, got);
    int ending = pclose(child);
    if (!WIFEXITED(ending) || WEXITSTATUS(ending) != status)
        fail_msg("%s\nended with %d, not %d:\n%s", command, WEXITSTATUS(ending), status,
                 buffer_text(&shell->output));
    return buffer_text(&shell->output);
}

void shell_write_file(const Shell *shell, const char *name, Bytes content) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", shell->folder, name);
    FILE *file = fopen(buffer_text(&path), "wb");
    buffer_free(&path);
    assert_non_null(file);
    size_t written = fwrite(content.data, 1, content.length, file);
    assert_int_equal(fclose(file), 0);
    assert_int_equal(written, content.length);
}

void assert_contains(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in:\n%s", part, text);
}
