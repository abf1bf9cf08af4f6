/* Reads a client's requests, however they are cut into pieces.
 *
 *   *2\r\n$3\r\nGET\r\n$1\r\nk\r\n     an array of bulk strings, as client libraries send
 *   GET k\r\n                          an inline command, as typed into telnet
 *
 * No length that a client announces is allocated before the bytes have come. */
#pragma once

#include "lab/words/split.h"

typedef enum {
    RESP_INCOMPLETE, /* call again when there is more */
    RESP_REQUEST,    /* `argv` and `argc` are set; a request may have no arguments */
    RESP_MALFORMED,  /* `error` says why; nothing more can be read from this client */
    RESP_HTTP        /* a web page is trying to talk to the server */
} RespStatus;

typedef struct {
    uint32_t offset, length;
} RespSpan;

/* `RespReader r = {0}` is ready. */
typedef struct {
    const Bytes *argv; /* into the input, or into the reader; good until the next call */
    size_t argc;
    const char *error;

    size_t at; /* how much of the unfinished request has been read */
    size_t wanted, bytes;
    RespSpan *spans;
    Bytes *arguments;
    size_t span_count, span_capacity, argument_capacity;
    Words words;
} RespReader;

/* `input` starts where the next request does. After RESP_INCOMPLETE it must start with the same
 * bytes again, though they may have moved. With RESP_REQUEST, `*length` gets the request's size. */
RespStatus resp_read(RespReader *reader, Bytes input, size_t *length);
/* The memory that the reader holds. */
size_t resp_size(const RespReader *reader);
/* Leaves it ready, as between two requests. */
void resp_free(RespReader *reader);
