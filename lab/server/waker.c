#include "lab/server/waker.h"

#include "structures/support/checked.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    struct pollfd *sockets; /* with room for one more, the pipe; NULL if there is no order */
    size_t count;
    int timeout_ms;
} Order;

struct Waker {
    void (*wake)(void *user);
    void *user;
    pthread_t thread;
    int pipe[2]; /* a byte in it says that the members below have changed */
    pthread_mutex_t lock;
    Order order;
    bool stopping;
};

/* False when the thread is to stop. */
static bool take_order(Waker *waker, Order *order) {
    char bytes[64];
    while (read(waker->pipe[0], bytes, sizeof bytes) > 0) {
    }
    pthread_mutex_lock(&waker->lock);
    if (waker->order.sockets != NULL) {
        free(order->sockets);
        *order = waker->order;
        waker->order = (Order){0};
    }
    bool stopping = waker->stopping;
    pthread_mutex_unlock(&waker->lock);
    return !stopping;
}

static void *watch(void *argument) {
    Waker *waker = argument;
    Order order = {0};
    while (take_order(waker, &order)) {
        struct pollfd pipe = {.fd = waker->pipe[0], .events = POLLIN};
        if (order.sockets == NULL) {
            poll(&pipe, 1, -1);
            continue;
        }
        order.sockets[order.count] = pipe;
        poll(order.sockets, (nfds_t)order.count + 1, order.timeout_ms);
        if (order.sockets[order.count].revents == 0) {
            free(order.sockets);
            order = (Order){0};
            waker->wake(waker->user);
        }
    }
    free(order.sockets);
    return NULL;
}

static void release(Waker *waker) {
    close(waker->pipe[0]);
    close(waker->pipe[1]);
    pthread_mutex_destroy(&waker->lock);
    free(waker->order.sockets);
    free(waker);
}

Waker *waker_new(void (*wake)(void *user), void *user) {
    Waker *waker = checked_calloc(1, sizeof *waker);
    waker->wake = wake;
    waker->user = user;
    if (pipe(waker->pipe) != 0) {
        free(waker);
        return NULL;
    }
    for (int end = 0; end < 2; end++) {
        fcntl(waker->pipe[end], F_SETFL, O_NONBLOCK);
        fcntl(waker->pipe[end], F_SETFD, FD_CLOEXEC);
    }
    pthread_mutex_init(&waker->lock, NULL);
    if (pthread_create(&waker->thread, NULL, watch, waker) == 0)
        return waker;
    release(waker);
    return NULL;
}

static void tell(Waker *waker, Order order, bool stopping) {
    pthread_mutex_lock(&waker->lock);
    free(waker->order.sockets);
    waker->order = order;
    waker->stopping = stopping;
    pthread_mutex_unlock(&waker->lock);
    /* If the pipe is full, the thread has been told already. */
    ssize_t written = write(waker->pipe[1], "", 1);
    (void)written;
}

void waker_watch(Waker *waker, const struct pollfd *sockets, size_t count, int timeout_ms) {
    Order order = {checked_calloc(count + 1, sizeof *sockets), count, timeout_ms};
    memcpy(order.sockets, sockets, count * sizeof *sockets);
    tell(waker, order, false);
}

void waker_free(Waker *waker) {
    if (waker == NULL)
        return;
    tell(waker, (Order){0}, true);
    pthread_join(waker->thread, NULL);
    release(waker);
}
