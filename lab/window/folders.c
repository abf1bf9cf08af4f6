#include "lab/window/folders.h"

#include "lab/ui/files.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <unistd.h>

/* The XDG specification says to ignore a path that is not absolute. */
static const char *absolute(const char *variable) {
    const char *path = getenv(variable);
    return path && *path == '/' ? path : NULL;
}

static char *own_folder(const char *variable, const char *under_home) {
    const char *base = absolute(variable);
    return base ? path_join(base, "ziplab") : path_join(absolute("HOME"), under_home);
}

Folders folders_find(void) {
    Folders folders = {own_folder("XDG_CONFIG_HOME", ".config/ziplab"),
                       own_folder("XDG_STATE_HOME", ".local/state/ziplab"), NULL};
    const char *home = absolute("HOME");
    if (access(".", W_OK) == 0 || !home)
        folders.output = realpath(".", NULL);
    if (!folders.output)
        folders.output = checked_strdup(home ? home : ".");
    return folders;
}

void folders_free(Folders *folders) {
    free(folders->config);
    free(folders->state);
    free(folders->output);
}
