#include "lab/input/lines.h"

#include "lab/input/encoding.h"
#include "lab/words/scan.h"
#include "lab/words/split.h"
#include "structures/support/checked.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { CHUNK = 1 << 16, LONGEST_LINE = COMMAND_MAX_LINE + CHUNK };
#define LONGEST_STREAM ((uint64_t)2 << 30)

struct Lines {
    FILE *file;
    const char *guess;
    Buffer line;
    size_t at, length;
    uint8_t chunk[CHUNK];
};

static bool copy_stream(FILE *stream, FILE *copy, const char *name, Buffer *error) {
    uint8_t chunk[CHUNK];
    uint64_t total = 0;
    for (size_t got = CHUNK; got == CHUNK; total += got) {
        got = fread(chunk, 1, CHUNK, stream);
        if (ferror(stream) || fwrite(chunk, 1, got, copy) != got || fflush(copy) != 0) {
            buffer_printf(error, "cannot read %s: %s", name, strerror(errno));
            return false;
        }
        if (total == 0 && starts_as_binary((Bytes){chunk, got}))
            break; /* it will be refused, and may never end */
        if (total >= LONGEST_STREAM) {
            buffer_printf(error, "%s is past the limit of 2 GiB for a stream; use a file", name);
            return false;
        }
    }
    return true;
}

/* A pipe can be read only once, so it is copied. */
static FILE *spool(FILE *stream, const char *name, Buffer *error) {
    FILE *copy = tmpfile();
    if (!copy) {
        buffer_printf(error, "cannot make a temporary copy of %s: %s", name, strerror(errno));
    } else if (!copy_stream(stream, copy, name, error)) {
        fclose(copy);
        copy = NULL;
    }
    return copy;
}

static Lines *lines_new(FILE *file, const char *name, const char *encoding, Buffer *error) {
    const char *guess = NULL;
    FILE *decoded = file ? decode_file(file, name, encoding, &guess, error) : NULL;
    if (!decoded)
        return NULL;
    Lines *lines = checked_calloc(1, sizeof *lines);
    lines->file = decoded;
    lines->guess = guess;
    lines_rewind(lines);
    return lines;
}

Lines *lines_open(const char *path, const char *encoding, Buffer *error) {
    if (strcmp(path, "-") == 0)
        return lines_new(spool(stdin, "standard input", error), "standard input", encoding, error);
    FILE *file = fopen(path, "rb");
    if (!file) {
        buffer_printf(error, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    struct stat status;
    if (fstat(fileno(file), &status) != 0 || !S_ISREG(status.st_mode)) {
        FILE *copy = spool(file, path, error);
        fclose(file);
        file = copy;
    }
    return lines_new(file, path, encoding, error);
}

Lines *lines_of(const char *name, Bytes text, const char *encoding, Buffer *error) {
    if (text.length == 0)
        text = bytes_of("\n"); /* fmemopen may refuse a size of 0 */
    FILE *file = fmemopen((void *)text.data, text.length, "rb");
    if (!file)
        buffer_printf(error, "cannot read %s: %s", name, strerror(errno));
    return lines_new(file, name, encoding, error);
}

void lines_close(Lines *lines) {
    fclose(lines->file);
    buffer_free(&lines->line);
    free(lines);
}

const char *lines_guess(const Lines *lines) {
    return lines->guess;
}

/* What is left of the chunk, after reading another if need be. Empty at the file's end. */
static Bytes unread(Lines *lines) {
    if (lines->at == lines->length) {
        lines->length = fread(lines->chunk, 1, CHUNK, lines->file);
        lines->at = 0;
    }
    return (Bytes){lines->chunk + lines->at, lines->length - lines->at};
}

static bool skip(Lines *lines, const char *text) {
    const bool found = scan_starts(unread(lines), text);
    lines->at += found ? strlen(text) : 0;
    return found;
}

void lines_rewind(Lines *lines) {
    rewind(lines->file);
    lines->at = lines->length = 0;
    skip(lines, "\ufeff");
}

bool lines_next(Lines *lines, Bytes *line) {
    if (unread(lines).length == 0)
        return false;
    buffer_cut(&lines->line, 0);
    for (Bytes rest = unread(lines); rest.length > 0; rest = unread(lines)) {
        size_t length = 0;
        while (length < rest.length && rest.data[length] != '\n' && rest.data[length] != '\r')
            length++;
        if (lines->line.length < LONGEST_LINE)
            buffer_add(&lines->line, rest.data, length);
        lines->at += length;
        if (length < rest.length)
            break;
    }
    /* A file that was converted to CR LF twice has CR CR LF. */
    if (!skip(lines, "\r\r\n")) {
        skip(lines, "\r");
        skip(lines, "\n");
    }
    *line = buffer_bytes(&lines->line);
    scan_take_end(line, "\x1a"); /* the end of a file, to DOS */
    return true;
}
