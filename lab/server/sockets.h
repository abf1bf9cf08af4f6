/* The listening socket and its connections: who gets a turn, and who is dropped. */
#pragma once

#include "lab/server/connection.h"

#include <poll.h>

enum { MOST_CONNECTIONS = 1000 };

typedef struct {
    int listener;
    uint16_t port;
    Connection *connections[MOST_CONNECTIONS];
    size_t count;
    size_t next_turn;
    struct pollfd polled[MOST_CONNECTIONS + 1];
} Sockets;

/* Runs the request in the connection's reader. Returns false if that was enough for this round. */
typedef bool (*Respond)(void *user, Connection *connection);

/* A clock that never goes back. */
int64_t monotonic_ms(void);

/* Listens on 127.0.0.1. False with a message in `error`. */
bool sockets_open(Sockets *sockets, uint16_t port, Buffer *error);
void sockets_close(Sockets *sockets);
/* Fills `polled`, and returns how many there are. `*timeout_ms` becomes 0 if there is work now. */
size_t sockets_prepare(Sockets *sockets, int *timeout_ms);
/* Waits up to `timeout_ms`, accepts and reads. Returns whether there was anything to do. */
bool sockets_wait(Sockets *sockets, int timeout_ms);
/* Gives each connection a turn, sends the replies, and frees the connections that have ended. */
void sockets_serve(Sockets *sockets, Respond respond, void *user);
