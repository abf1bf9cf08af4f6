/* Where the window keeps things. */
#pragma once

/* Each is NULL if there is no such place. */
typedef struct {
    char *config, *state; /* ziplab's own, under the XDG base directories */
    char *output;         /* the working directory; or the home, if that cannot be written to */
} Folders;

Folders folders_find(void);
void folders_free(Folders *folders);
