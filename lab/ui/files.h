/* The few things that the window does with files. On failure errno has the cause. */
#pragma once

#include "structures/support/buffer.h"

/* Adds up to `limit` bytes of the file to `out`. */
bool file_read(const char *path, size_t limit, Buffer *out);
/* The file gets all of `content`, or stays as it was. Both make the folders that are missing. */
bool file_replace(const char *path, Bytes content);
bool file_append(const char *path, Bytes content);
/* Changes when the file is saved; 0 if there is no such regular file. */
uint64_t file_stamp(const char *path);
/* "FOLDER/NAME", for the caller to free; NULL if `folder` is. */
char *path_join(const char *folder, const char *name);
/* The first of FOLDER/ziplab-001SUFFIX, -002 and so on that is free, for the caller to free. */
char *path_unused(const char *folder, const char *suffix);
/* Cuts the next line off `*text`, in place. NULL at the end. */
char *next_line(char **text);
