/* A server that a test starts for itself, and a connection to it. */
#pragma once

#include <hiredis/hiredis.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    pid_t process;
    redisContext *connection;
    char folder[32]; /* of a private socket, or empty */
} Peer;

/* Real Redis, on a socket in a new folder and on no port. False if it cannot be started. */
bool peer_start_redis(Peer *peer, const char *program);
/* `ziplab serve`, on a free port of the loopback interface. */
bool peer_start_ziplab(Peer *peer, const char *program, const char *version);
/* Returns whether it ran until now and then ended well. */
bool peer_stop(Peer *peer);
