#include "lab/input/encoding.h"

#include "lab/words/scan.h"
#include "scenes/text/text.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

enum { CHUNK = 1 << 14, SAMPLE = 4096 };

/* What one pass over a file finds, taking it for UTF-8. */
typedef struct {
    uint64_t bytes, characters_past_ascii, bad_bytes, controls, zeros;
} Census;

static bool is_stray_control(uint8_t byte) {
    return byte < ' ' && !scan_is_space(byte) && byte != '\033' && byte != '\b' && byte != '\a';
}

static Census take_census(FILE *file) {
    Census census = {0};
    char chunk[CHUNK];
    rewind(file);
    for (size_t kept = 0, got = 1; got > 0;) {
        got = fread(chunk + kept, 1, sizeof chunk - kept, file);
        census.bytes += got;
        const size_t length = kept + got;
        size_t at = 0;
        /* The last three bytes may be a part of a character, and wait for the next chunk. */
        while (at + (got > 0 ? 3 : 0) < length) {
            const size_t start = at;
            const uint8_t byte = (uint8_t)chunk[at];
            if (byte < 0x80) {
                census.controls += is_stray_control(byte);
                census.zeros += byte == 0;
                at++;
                continue;
            }
            utf8_next(chunk, length, &at);
            census.bad_bytes += at - start == 1;
            census.characters_past_ascii += at - start > 1;
        }
        kept = length - at;
        memmove(chunk, chunk + at, kept);
    }
    return census;
}

static const char *marked_encoding(Bytes start) {
    if (start.length >= 4 && load_le(start.data, 4) == 0xfeff)
        return "UTF-32LE";
    if (start.length >= 4 && load_be(start.data, 4) == 0xfeff)
        return "UTF-32BE";
    if (scan_starts(start, "\xff\xfe"))
        return "UTF-16LE";
    if (scan_starts(start, "\xfe\xff"))
        return "UTF-16BE";
    return scan_starts(start, "\x84\x31\x95\x33") ? "GB18030" : NULL;
}

/* UTF-16 with no mark shows by its ASCII: every second byte of that is zero. */
static const char *unmarked_utf16(Bytes start) {
    size_t ascii[2] = {0, 0};
    for (size_t at = 0; at + 1 < start.length; at += 2)
        for (size_t low = 0; low < 2; low++) {
            const uint8_t byte = start.data[at + low];
            ascii[low] += start.data[at + 1 - low] == 0 && byte < 0x7f && !is_stray_control(byte);
        }
    const size_t low = ascii[1] > ascii[0];
    if (ascii[low] < 2 || ascii[low] < start.length / 16 || ascii[!low] > ascii[low] / 4)
        return NULL;
    return low == 0 ? "UTF-16LE" : "UTF-16BE";
}

bool starts_as_binary(Bytes start) {
    return scan_has(start, '\0') && !marked_encoding(start) && !unmarked_utf16(start);
}

static uint64_t count_lines(const char *text, size_t length) {
    uint64_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += text[i] == '\n';
    return count;
}

/* Returns 0, or the line of the first byte that is not of the encoding. */
static uint64_t transcode(iconv_t converter, FILE *from, FILE *to) {
    char input[CHUNK], output[4 * CHUNK];
    uint64_t line = 1;
    size_t left = 0;
    for (size_t got = 1; got > 0;) {
        got = fread(input + left, 1, sizeof input - left, from);
        left += got;
        char *in = input, *out = output;
        size_t room = sizeof output;
        const bool stopped = iconv(converter, &in, &left, &out, &room) == (size_t)-1;
        const bool is_bad = stopped && (errno == EILSEQ || got == 0);
        line += count_lines(output, sizeof output - room);
        if (is_bad)
            return line;
        fwrite(output, 1, sizeof output - room, to);
        memmove(input, in, left);
    }
    return 0;
}

static FILE *convert(FILE *file, const char *name, const char *encoding, Buffer *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        buffer_printf(error, "unknown encoding \"%s\"; try utf-8, gbk, gb18030, utf-16 or big5",
                      encoding);
        return NULL;
    }
    rewind(file);
    FILE *copy = tmpfile();
    const uint64_t bad_line = copy ? transcode(converter, file, copy) : 0;
    iconv_close(converter);
    if (bad_line > 0)
        buffer_printf(error,
                      "%s:%llu: this line is not valid %s; name the encoding with --encoding", name,
                      (unsigned long long)bad_line, encoding);
    else if (!copy || fflush(copy) != 0 || ferror(copy))
        buffer_printf(error, "%s: cannot write a temporary copy: %s", name, strerror(errno));
    else
        return copy;
    if (copy)
        fclose(copy);
    return NULL;
}

/* For text that has no mark and is not all UTF-8. GB18030 includes GBK and GB2312. Some of its
 * characters pass for UTF-8 by chance, so that has to win by a wide margin to go first. */
static FILE *convert_by_guess(FILE *file, const char *name, Census census, const char **guess,
                              Buffer *error) {
    if (census.characters_past_ascii <= 4 * census.bad_bytes) {
        *guess = "GB18030 (GBK)";
        FILE *copy = convert(file, name, "GB18030", error);
        if (copy)
            return copy;
        buffer_cut(error, 0);
    }
    const bool is_damaged = census.characters_past_ascii >= census.bad_bytes;
    *guess = is_damaged ? "UTF-8, with some invalid bytes left as they are" : "Windows-1252";
    return is_damaged ? file : convert(file, name, "WINDOWS-1252", error);
}

static bool refuse_binary(Census census, Bytes start, const char *name, Buffer *error) {
    if (census.zeros == 0 && census.controls <= 1 + census.bytes / 32)
        return false;
    if (scan_take(&start, "REDIS") && scan_digits(start) >= 4)
        buffer_printf(error, "%s is an RDB file, not text; load it with --rdb", name);
    else
        buffer_printf(error, "%s is a binary file, not text", name);
    return true;
}

static FILE *decode(FILE *file, const char *name, const char *encoding, const char **guess,
                    Buffer *error) {
    uint8_t sample[SAMPLE];
    rewind(file);
    const Bytes start = {sample, fread(sample, 1, sizeof sample, file)};
    if (!encoding)
        encoding = marked_encoding(start);
    if (!encoding)
        encoding = *guess = unmarked_utf16(start);
    const bool says_utf8 = encoding && scan_is_one_of(bytes_of(encoding), ANY_OF("utf-8", "utf8"));
    if (encoding && !says_utf8) {
        FILE *copy = convert(file, name, encoding, error);
        if (!copy || !refuse_binary(take_census(copy), start, name, error))
            return copy;
        fclose(copy);
        return NULL;
    }
    const Census census = take_census(file);
    if (refuse_binary(census, start, name, error))
        return NULL;
    if (census.bad_bytes == 0)
        return file;
    if (says_utf8)
        return convert(file, name, "UTF-8", error); /* which fails, and names the line */
    return convert_by_guess(file, name, census, guess, error);
}

FILE *decode_file(FILE *file, const char *name, const char *encoding, const char **guess,
                  Buffer *error) {
    Buffer cause = {0};
    FILE *decoded = decode(file, name, encoding, guess, &cause);
    if (!decoded)
        buffer_add(error, cause.data, cause.length);
    buffer_free(&cause);
    if (decoded != file)
        fclose(file);
    return decoded;
}
