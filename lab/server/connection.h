/* One client's socket, and the bytes that wait on their way in and out. Nothing here blocks. */
#pragma once

#include "lab/server/resp.h"
#include "lab/show/show.h"

typedef enum {
    CONNECTION_OPEN,
    CONNECTION_CLOSING,  /* no more requests are run; the last replies are being sent */
    CONNECTION_DRAINING, /* all is sent. Closing with input unread could lose it on the way. */
    CONNECTION_DEAD
} ConnectionState;

typedef struct {
    int socket;
    ConnectionState state;
    bool input_ended;
    bool needs_input; /* what has come so far holds no whole request */
    Buffer input, output;
    size_t input_at, output_at; /* what is before these is done with */
    RespReader reader;
    size_t foreseen;            /* how many more requests connection_peek_keys has seen */
    int64_t active_ms;          /* when it last sent or took anything */
    Client *clients[MAX_LANES]; /* one for each engine; made when first needed */
} Connection;

Connection *connection_new(int socket, int64_t now_ms);
void connection_free(Connection *connection);

/* The events to poll for. */
short connection_events(const Connection *connection);
void connection_receive(Connection *connection, int64_t now_ms);
/* Whether connection_next may give a request. A client that leaves its replies unread must wait. */
bool connection_is_ready(const Connection *connection);
/* Takes the next request into `reader.argv`. A bad one is answered, and ends the connection. */
bool connection_next(Connection *connection);
/* The first arguments of the requests that follow, if they have not been given before. */
size_t connection_peek_keys(Connection *connection, Bytes keys[KEYS_FORESEEN]);
/* Sends what the socket takes, and moves a connection that is ending or stuck on to its end. */
void connection_send(Connection *connection, int64_t now_ms);
/* The memory that is held for it. */
size_t connection_size(const Connection *connection);
