#include "lab/ui/files.h"

#include "structures/support/checked.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

bool file_read(const char *path, size_t limit, Buffer *out) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    char chunk[4096];
    size_t got;
    while ((got = fread(chunk, 1, limit < sizeof chunk ? limit : sizeof chunk, file)) > 0) {
        buffer_add(out, chunk, got);
        limit -= got;
    }
    bool whole = !ferror(file);
    fclose(file);
    return whole;
}

static void make_folders_above(const char *path) {
    char *copy = checked_strdup(path);
    for (char *slash = strchr(copy + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(copy, 0700);
        *slash = '/';
    }
    free(copy);
}

static bool write_file(const char *path, const char *mode, Bytes content) {
    FILE *file = fopen(path, mode);
    if (!file && errno == ENOENT) {
        make_folders_above(path);
        file = fopen(path, mode);
    }
    if (!file)
        return false;
    bool whole = content.length == 0 || fwrite(content.data, content.length, 1, file) == 1;
    return fclose(file) == 0 && whole;
}

bool file_replace(const char *path, Bytes content) {
    Buffer partial = {0};
    buffer_printf(&partial, "%s.%ld.part", path, (long)getpid());
    bool done = write_file(partial.data, "wb", content) && rename(partial.data, path) == 0;
    int cause = errno;
    if (!done)
        remove(partial.data);
    buffer_free(&partial);
    errno = cause;
    return done;
}

bool file_append(const char *path, Bytes content) {
    return write_file(path, "ab", content);
}

uint64_t file_stamp(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    uint64_t time = (uint64_t)status.st_mtim.tv_sec * 1000000000 + (uint64_t)status.st_mtim.tv_nsec;
    return ((time * 31 + (uint64_t)status.st_size) * 31 + status.st_ino) << 1 | 1;
}

char *path_join(const char *folder, const char *name) {
    if (!folder)
        return NULL;
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", folder, name);
    return buffer_take(&path);
}

char *path_unused(const char *folder, const char *suffix) {
    Buffer path = {0};
    unsigned number = 0;
    do {
        buffer_cut(&path, 0);
        buffer_printf(&path, "%s/ziplab-%03u%s", folder, ++number, suffix);
    } while (access(path.data, F_OK) == 0);
    return buffer_take(&path);
}

char *next_line(char **text) {
    char *line = *text;
    if (!line || !*line)
        return NULL;
    char *end = line + strcspn(line, "\n");
    *text = *end ? end + 1 : end;
    *end = '\0';
    return line;
}
