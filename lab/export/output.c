#include "lab/export/output.h"

#include "structures/support/checked.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail(Output *output, int cause, Buffer *error) {
    if (output->failure == 0)
        buffer_printf(error, "cannot write %s: %s", output->name, strerror(cause));
    output->failure = cause;
    return false;
}

static char *temporary_beside(const char *target) {
    const char *slash = strrchr(target, '/');
    Buffer path = {0};
    buffer_add(&path, target, slash ? (size_t)(slash + 1 - target) : 0);
    buffer_add_text(&path, ".ziplab-XXXXXX");
    return buffer_take(&path);
}

static mode_t mode_for_new_files(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

bool output_open(Output *output, const char *name, Buffer *error) {
    *output = (Output){.name = name};
    struct stat old;
    bool exists = stat(name, &old) == 0;
    if (!exists && errno != ENOENT)
        return fail(output, errno, error);
    if (exists && !S_ISREG(old.st_mode)) {
        buffer_printf(error, "cannot write %s: it is %s", name,
                      S_ISDIR(old.st_mode) ? "a folder" : "not an ordinary file");
        return false;
    }
    output->target = exists ? realpath(name, NULL) : checked_strdup(name);
    if (!output->target || (exists && access(name, W_OK) != 0))
        return fail(output, errno, error);
    char *temporary = temporary_beside(output->target);
    int descriptor = mkstemp(temporary);
    if (descriptor < 0) {
        fail(output, errno, error);
        free(temporary);
        return false;
    }
    output->temporary = temporary;
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    fchmod(descriptor, exists ? old.st_mode & 0777 : mode_for_new_files());
    output->file = fdopen(descriptor, "wb");
    if (output->file)
        return true;
    fail(output, errno, error);
    close(descriptor);
    return false;
}

bool output_write(Output *output, const void *data, size_t length, Buffer *error) {
    if (output->failure != 0)
        return false;
    return fwrite(data, 1, length, output->file) == length || fail(output, errno, error);
}

bool output_drain(Output *output, Buffer *text, Buffer *error) {
    bool written = output_write(output, buffer_text(text), text->length, error);
    buffer_cut(text, 0);
    return written && (fflush(output->file) == 0 || fail(output, errno, error));
}

bool output_close(Output *output, bool whole, Buffer *error) {
    whole = whole && output->failure == 0;
    if (output->file && fclose(output->file) != 0 && whole)
        whole = fail(output, errno, error);
    if (whole && rename(output->temporary, output->target) != 0)
        whole = fail(output, errno, error);
    if (!whole && output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    *output = (Output){0};
    return whole;
}
