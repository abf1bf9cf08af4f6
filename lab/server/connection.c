#include "lab/server/connection.h"

#include "structures/support/checked.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    READ_SIZE = 64 << 10,
    PEEK_SIZE = 4 << 10,
    /* Some clients write a whole pipeline before they read, so these two are generous. */
    MOST_UNSENT = 32 << 20,
    MOST_READ_AHEAD = 32 << 20,
    KEPT_BUFFER = 256 << 10,
    DRAIN_MS = 2000,
    STUCK_MS = 60000
};

Connection *connection_new(int socket, int64_t now_ms) {
    Connection *connection = checked_calloc(1, sizeof *connection);
    connection->socket = socket;
    connection->needs_input = true;
    connection->active_ms = now_ms;
    return connection;
}

void connection_free(Connection *connection) {
    close(connection->socket);
    for (size_t lane = 0; lane < MAX_LANES; lane++)
        client_free(connection->clients[lane]);
    buffer_free(&connection->input);
    buffer_free(&connection->output);
    resp_free(&connection->reader);
    free(connection);
}

size_t connection_size(const Connection *connection) {
    size_t size =
        connection->input.length + connection->output.length + resp_size(&connection->reader);
    for (size_t lane = 0; lane < MAX_LANES && connection->clients[lane] != NULL; lane++)
        size += client_size(connection->clients[lane]);
    return size;
}

static Bytes unread(const Connection *connection) {
    Bytes all = buffer_bytes(&connection->input);
    return (Bytes){all.data + connection->input_at, all.length - connection->input_at};
}

static size_t unsent(const Connection *connection) {
    return connection->output.length - connection->output_at;
}

static bool is_temporary(int error) {
    return error == EAGAIN || error == EINTR;
}

/* Drops what is done with, once that is at least half: so each byte is moved about once. */
static void compact(Buffer *buffer, size_t *done) {
    size_t left = buffer->length - *done;
    if (*done == 0 || *done < left)
        return;
    memmove(buffer->data, buffer->data + *done, left);
    buffer_cut(buffer, left);
    *done = 0;
    if (left == 0 && buffer->capacity > KEPT_BUFFER)
        buffer_free(buffer);
}

/* ---- In ---- */

bool connection_is_ready(const Connection *connection) {
    return connection->state == CONNECTION_OPEN && !connection->needs_input &&
           unsent(connection) < MOST_UNSENT;
}

short connection_events(const Connection *connection) {
    bool reads = connection->needs_input || connection->state != CONNECTION_OPEN ||
                 (!connection_is_ready(connection) && unread(connection).length < MOST_READ_AHEAD);
    return (short)((reads && !connection->input_ended ? POLLIN : 0) |
                   (unsent(connection) > 0 ? POLLOUT : 0));
}

void connection_receive(Connection *connection, int64_t now_ms) {
    char bytes[READ_SIZE];
    ssize_t count = recv(connection->socket, bytes, sizeof bytes, 0);
    if (count < 0 && !is_temporary(errno)) {
        connection->state = CONNECTION_DEAD;
    } else if (count == 0) {
        connection->input_ended = true;
    } else if (count > 0 && connection->state == CONNECTION_OPEN) {
        buffer_add(&connection->input, bytes, (size_t)count);
        connection->needs_input = false;
        connection->active_ms = now_ms;
    }
}

bool connection_next(Connection *connection) {
    while (connection_is_ready(connection)) {
        size_t length;
        switch (resp_read(&connection->reader, unread(connection), &length)) {
        case RESP_REQUEST:
            connection->input_at += length;
            if (connection->reader.argc > 0)
                return true;
            break;
        case RESP_INCOMPLETE:
            connection->needs_input = true;
            break;
        case RESP_MALFORMED:
            buffer_printf(&connection->output, "-ERR Protocol error: %s\r\n",
                          connection->reader.error);
            connection->state = CONNECTION_CLOSING;
            break;
        case RESP_HTTP:
            connection->state = CONNECTION_CLOSING;
            break;
        }
    }
    return false;
}

size_t connection_peek_keys(Connection *connection, Bytes keys[KEYS_FORESEEN]) {
    if (connection->foreseen > 1) {
        connection->foreseen--;
        return 0;
    }
    RespReader ahead = {0};
    Bytes input = unread(connection);
    input.length = input.length < PEEK_SIZE ? input.length : PEEK_SIZE;
    size_t count = 0;
    size_t length;
    for (connection->foreseen = 0; connection->foreseen < KEYS_FORESEEN; connection->foreseen++) {
        if (input.length == 0 || input.data[0] != '*' ||
            resp_read(&ahead, input, &length) != RESP_REQUEST)
            break;
        if (ahead.argc > 1)
            keys[count++] = ahead.argv[1];
        input = (Bytes){input.data + length, input.length - length};
    }
    resp_free(&ahead);
    return count;
}

/* ---- Out ---- */

static void send_replies(Connection *connection, int64_t now_ms) {
    ssize_t count = send(connection->socket, connection->output.data + connection->output_at,
                         unsent(connection), MSG_NOSIGNAL);
    if (count > 0) {
        connection->output_at += (size_t)count;
        connection->active_ms = now_ms;
        compact(&connection->output, &connection->output_at);
    } else if (!is_temporary(errno) || now_ms - connection->active_ms > STUCK_MS) {
        connection->state = CONNECTION_DEAD;
    }
}

static void tidy_input(Connection *connection) {
    if (connection->state != CONNECTION_OPEN)
        connection->input_at = connection->input.length;
    compact(&connection->input, &connection->input_at);
    if (unread(connection).length == 0 && resp_size(&connection->reader) > KEPT_BUFFER)
        resp_free(&connection->reader);
}

void connection_send(Connection *connection, int64_t now_ms) {
    if (connection->state == CONNECTION_OPEN && connection->input_ended && connection->needs_input)
        connection->state = CONNECTION_CLOSING;
    if (connection->state != CONNECTION_DEAD && unsent(connection) > 0)
        send_replies(connection, now_ms);
    tidy_input(connection);
    if (connection->state == CONNECTION_CLOSING && unsent(connection) == 0) {
        shutdown(connection->socket, SHUT_WR);
        connection->state = CONNECTION_DRAINING;
        connection->active_ms = now_ms;
    }
    if (connection->state == CONNECTION_DRAINING &&
        (connection->input_ended || now_ms - connection->active_ms > DRAIN_MS))
        connection->state = CONNECTION_DEAD;
}
