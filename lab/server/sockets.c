#include "lab/server/sockets.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum {
    BACKLOG = 511,
    REQUESTS_IN_A_TURN = 4096,
    TURN_MS = 10,
    /* What all clients but the one that holds most may hold together. */
    SHARED_BUDGET = 128 << 20
};

int64_t monotonic_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* Not blocking, and not passed on to the video encoder. */
static bool set_flags(int socket) {
    return fcntl(socket, F_SETFL, O_NONBLOCK) == 0 && fcntl(socket, F_SETFD, FD_CLOEXEC) == 0;
}

bool sockets_open(Sockets *sockets, uint16_t port, Buffer *error) {
    const int on = 1;
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (listener < 0 || setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
        bind(listener, (struct sockaddr *)&address, size) != 0 || listen(listener, BACKLOG) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0 || !set_flags(listener)) {
        const char *cause = strerror(errno);
        buffer_printf(error, "cannot listen on 127.0.0.1:%u: %s; choose another --port", port,
                      cause);
        if (listener >= 0)
            close(listener);
        return false;
    }
    sockets->listener = listener;
    sockets->port = ntohs(address.sin_port);
    return true;
}

void sockets_close(Sockets *sockets) {
    while (sockets->count > 0)
        connection_free(sockets->connections[--sockets->count]);
    close(sockets->listener);
}

/* ---- Coming and going ---- */

static void drop(Sockets *sockets, size_t index) {
    connection_free(sockets->connections[index]);
    sockets->connections[index] = sockets->connections[--sockets->count];
}

/* So that silent clients cannot keep others out. */
static void drop_most_idle(Sockets *sockets) {
    size_t idlest = 0;
    for (size_t i = 1; i < sockets->count; i++)
        if (sockets->connections[i]->active_ms < sockets->connections[idlest]->active_ms)
            idlest = i;
    drop(sockets, idlest);
}

static void accept_clients(Sockets *sockets, int64_t now_ms) {
    const int on = 1;
    for (int i = 0; i < BACKLOG; i++) {
        int socket = accept(sockets->listener, NULL, NULL);
        if (socket < 0) {
            /* Out of descriptors. Only on the first try is a client known to be waiting. */
            if (errno == EMFILE && i == 0 && sockets->count > 0)
                drop_most_idle(sockets);
            return;
        }
        if (sockets->count == MOST_CONNECTIONS)
            drop_most_idle(sockets);
        set_flags(socket);
        setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
        sockets->connections[sockets->count++] = connection_new(socket, now_ms);
    }
}

static void enforce_budget(Sockets *sockets) {
    while (sockets->count > 1) {
        size_t total = 0;
        size_t most = 0;
        size_t holder = 0;
        for (size_t i = 0; i < sockets->count; i++) {
            size_t size = connection_size(sockets->connections[i]);
            total += size;
            holder = size > most ? i : holder;
            most = size > most ? size : most;
        }
        if (total - most <= SHARED_BUDGET)
            return;
        drop(sockets, holder);
    }
}

/* ---- One round ---- */

size_t sockets_prepare(Sockets *sockets, int *timeout_ms) {
    for (size_t i = 0; i < sockets->count; i++) {
        const Connection *connection = sockets->connections[i];
        sockets->polled[i] = (struct pollfd){connection->socket, connection_events(connection), 0};
        if (connection_is_ready(connection))
            *timeout_ms = 0;
    }
    sockets->polled[sockets->count] = (struct pollfd){sockets->listener, POLLIN, 0};
    return sockets->count + 1;
}

bool sockets_wait(Sockets *sockets, int timeout_ms) {
    size_t count = sockets_prepare(sockets, &timeout_ms);
    bool has_work = poll(sockets->polled, (nfds_t)count, timeout_ms) > 0;
    int64_t now_ms = monotonic_ms();
    for (size_t i = 0; i < sockets->count; i++) {
        if ((sockets->polled[i].revents & (POLLIN | POLLHUP | POLLERR)) != 0)
            connection_receive(sockets->connections[i], now_ms);
        has_work |= connection_is_ready(sockets->connections[i]);
    }
    if (sockets->polled[count - 1].revents != 0)
        accept_clients(sockets, now_ms);
    return has_work;
}

/* False if the round is to end. */
static bool take_turn(Connection *connection, Respond respond, void *user) {
    int64_t start_ms = monotonic_ms();
    for (int i = 1; i <= REQUESTS_IN_A_TURN && connection_next(connection); i++) {
        bool goes_on = respond(user, connection);
        if (client_has_quit(connection->clients[0]))
            connection->state = CONNECTION_CLOSING;
        if (!goes_on)
            return false;
        /* The clock is read often at first, in case the commands are slow ones. */
        if ((i < 16 || i % 16 == 0) && monotonic_ms() - start_ms > TURN_MS)
            break;
    }
    return true;
}

void sockets_serve(Sockets *sockets, Respond respond, void *user) {
    bool goes_on = true;
    for (size_t i = 0; i < sockets->count && goes_on; i++) {
        Connection *connection = sockets->connections[sockets->next_turn++ % sockets->count];
        if (connection_is_ready(connection))
            goes_on = take_turn(connection, respond, user);
    }
    int64_t now_ms = monotonic_ms();
    for (size_t i = sockets->count; i-- > 0;) {
        connection_send(sockets->connections[i], now_ms);
        if (sockets->connections[i]->state == CONNECTION_DEAD)
            drop(sockets, i);
    }
    enforce_budget(sockets);
}
