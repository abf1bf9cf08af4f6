/* A stream gives the same requests whether it comes whole or a byte at a time. */
#include "lab/server/resp.h"
#include "structures/support/checked.h"

#include <stdlib.h>

/* Each call gets a copy of its own, so that reading past it, or from an earlier one, is caught. */
static void read_all(Bytes stream, size_t piece, Buffer *requests) {
    RespReader reader = {0};
    RespStatus status = RESP_INCOMPLETE;
    for (size_t start = 0, end = 0; status == RESP_REQUEST || end < stream.length;) {
        if (status == RESP_INCOMPLETE)
            end = piece < stream.length - end ? end + piece : stream.length;
        uint8_t *input = checked_copy(stream.data + start, end - start);
        size_t length = 0;
        status = resp_read(&reader, (Bytes){input, end - start}, &length);
        if (status == RESP_REQUEST) {
            join_words(reader.argv, reader.argc, requests);
            buffer_add_char(requests, '\n');
            start += length;
        }
        free(input);
        if (status == RESP_MALFORMED || status == RESP_HTTP)
            break;
    }
    resp_free(&reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer whole = {0}, pieced = {0};
    read_all((Bytes){data, size}, size, &whole);
    read_all((Bytes){data, size}, 1, &pieced);
    if (!bytes_equal(buffer_bytes(&whole), buffer_bytes(&pieced)))
        abort();
    buffer_free(&whole);
    buffer_free(&pieced);
    return 0;
}
