#include "lab/server/resp.h"

#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_INLINE = 64 << 10, LONGEST_NUMBER_LINE = INT64_DIGITS + 3 };

static RespStatus malformed(RespReader *reader, const char *error) {
    reader->error = error;
    return RESP_MALFORMED;
}

/* ---- Arrays ---- */

/* Reads a line such as "$5\r\n" at `*at`, and steps past it. Its first byte is not checked. */
static RespStatus read_number(Bytes input, size_t *at, int64_t *number) {
    size_t end = *at + 1;
    while (end < input.length && end - *at < LONGEST_NUMBER_LINE && input.data[end] != '\r')
        end++;
    if (end - *at == LONGEST_NUMBER_LINE)
        return RESP_MALFORMED;
    if (end + 1 >= input.length)
        return RESP_INCOMPLETE;
    if (input.data[end + 1] != '\n' ||
        !bytes_to_int64((Bytes){input.data + *at + 1, end - *at - 1}, number))
        return RESP_MALFORMED;
    *at = end + 2;
    return RESP_REQUEST;
}

static RespStatus read_count(RespReader *reader, Bytes input) {
    int64_t count;
    RespStatus status = read_number(input, &reader->at, &count);
    if (status == RESP_MALFORMED)
        return malformed(reader, "invalid multibulk length");
    if (status == RESP_INCOMPLETE)
        return status;
    if (count > COMMAND_MAX_ARGUMENTS)
        return malformed(reader,
                         "invalid multibulk length: a command is limited to 1048576 arguments");
    reader->wanted = count > 0 ? (size_t)count : 0;
    return status;
}

static RespStatus read_bulk(RespReader *reader, Bytes input) {
    size_t at = reader->at;
    int64_t number;
    if (at == input.length)
        return RESP_INCOMPLETE;
    if (input.data[at] != '$')
        return malformed(reader, "expected '$' before an argument");
    RespStatus status = read_number(input, &at, &number);
    if (status == RESP_INCOMPLETE)
        return status;
    if (status == RESP_MALFORMED || number < 0)
        return malformed(reader, "invalid bulk length");
    if ((uint64_t)number > COMMAND_MAX_BYTES - reader->bytes)
        return malformed(reader, "invalid bulk length: a command is limited to 64 MiB");
    size_t length = (size_t)number;
    if (input.length - at < length + 2)
        return RESP_INCOMPLETE;
    if (input.data[at + length] != '\r' || input.data[at + length + 1] != '\n')
        return malformed(reader, "an argument is longer than its bulk length");

    if (reader->span_count == reader->span_capacity)
        reader->spans = checked_grow(reader->spans, &reader->span_capacity, reader->span_count + 1,
                                     sizeof(RespSpan));
    reader->spans[reader->span_count++] = (RespSpan){(uint32_t)at, (uint32_t)length};
    reader->bytes += length;
    reader->at = at + length + 2;
    return RESP_REQUEST;
}

static RespStatus read_array(RespReader *reader, Bytes input) {
    RespStatus status = reader->at == 0 ? read_count(reader, input) : RESP_REQUEST;
    while (status == RESP_REQUEST && reader->span_count < reader->wanted)
        status = read_bulk(reader, input);
    if (status != RESP_REQUEST)
        return status;
    reader->arguments =
        checked_grow(reader->arguments, &reader->argument_capacity, reader->wanted, sizeof(Bytes));
    for (size_t i = 0; i < reader->wanted; i++)
        reader->arguments[i] =
            (Bytes){input.data + reader->spans[i].offset, reader->spans[i].length};
    reader->argv = reader->arguments;
    reader->argc = reader->wanted;
    return status;
}

/* ---- Inline commands ---- */

/* A request line, as in "POST /path HTTP/1.1"; or the header that every browser sends. A page can
 * put commands in a request's body, so the connection must end before that is reached. */
static bool is_http(Bytes line) {
    const uint8_t *space = memchr(line.data, ' ', line.length);
    Bytes first = {line.data, space != NULL ? (size_t)(space - line.data) : line.length};
    if (bytes_is_word(first, "post") ||
        (first.length >= 5 && bytes_is_word((Bytes){line.data, 5}, "host:")))
        return true;
    const size_t version = strlen(" HTTP/1.1");
    if (space == NULL || line.length <= first.length + version ||
        memcmp(line.data + line.length - version, " HTTP/", 6) != 0)
        return false;
    /* "SET k HTTP/1.1" is a command. */
    return space[1] == '/' || bytes_is_word(first, "get") || bytes_is_word(first, "options") ||
           bytes_is_word(first, "connect");
}

static RespStatus read_inline(RespReader *reader, Bytes input) {
    size_t reach = input.length < LONGEST_INLINE ? input.length : LONGEST_INLINE;
    const uint8_t *end = memchr(input.data + reader->at, '\n', reach - reader->at);
    if (end == NULL) {
        reader->at = reach;
        return reach < LONGEST_INLINE
                   ? RESP_INCOMPLETE
                   : malformed(reader, "too big inline request: a line is limited to 64 KiB");
    }
    Bytes line = {input.data, (size_t)(end - input.data)};
    reader->at = line.length + 1;
    if (line.length > 0 && line.data[line.length - 1] == '\r')
        line.length--;
    if (is_http(line))
        return RESP_HTTP;
    Buffer cause = {0};
    bool is_split = split_plain_line(line, &reader->words, &cause);
    buffer_free(&cause);
    if (!is_split)
        return malformed(reader, "unbalanced quotes in request");
    reader->argv = reader->words.items;
    reader->argc = reader->words.count;
    return RESP_REQUEST;
}

RespStatus resp_read(RespReader *reader, Bytes input, size_t *length) {
    if (input.length == 0)
        return RESP_INCOMPLETE;
    RespStatus status =
        input.data[0] == '*' ? read_array(reader, input) : read_inline(reader, input);
    if (status == RESP_REQUEST) {
        *length = reader->at;
        reader->at = reader->wanted = reader->bytes = reader->span_count = 0;
    }
    return status;
}

size_t resp_size(const RespReader *reader) {
    return reader->span_capacity * sizeof(RespSpan) + reader->words.storage.capacity +
           (reader->argument_capacity + reader->words.capacity) * sizeof(Bytes);
}

void resp_free(RespReader *reader) {
    free(reader->spans);
    free(reader->arguments);
    words_free(&reader->words);
    *reader = (RespReader){0};
}
