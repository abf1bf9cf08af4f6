/* A thread that watches sockets for a loop that sleeps somewhere else. */
#pragma once

#include <poll.h>
#include <stddef.h>

typedef struct Waker Waker;

/* NULL if the system has no thread or pipe to spare. */
Waker *waker_new(void (*wake)(void *user), void *user);
void waker_free(Waker *waker);
/* Has `wake` called once, when one of these is ready or the time is up. Replaces the last order. */
void waker_watch(Waker *waker, const struct pollfd *sockets, size_t count, int timeout_ms);
