/* Serves RESP2 clients on 127.0.0.1. While it serves, time passes in the engine as it does outside.
 */
#pragma once

#include "lab/show/show.h"

typedef struct Server Server;

/* Listens on `port`, or with 0 on any free one. NULL with a message in `error` if it cannot. */
Server *server_open(uint16_t port, Buffer *error);
void server_close(Server *server);
uint16_t server_port(const Server *server);

/* ---- With no window ---- */

/* Serves until SIGINT or SIGTERM, both of which it leaves blocked. Nothing is narrated. */
void server_run(Server *server, Engine *engine);

/* ---- In a window's loop ---- */

/* Has `wake` called, from another thread, when a socket is ready and five times a second.
 * So the window can sleep in its own wait for events, and have `wake` post one. After a call, the
 * next comes only once server_poll has run. False if no thread can be started. */
bool server_wake_with(Server *server, void (*wake)(void *user), void *user);
/* Lets time pass, and does the work that is ready, for 20 ms at most, or 100 in a flood. Each
 * command becomes a turn of `show`; a flood becomes one turn for each call. Returns whether any
 * turn was added: if not, nothing needs drawing. The show may be another one at each call. */
bool server_poll(Server *server, Show *show);
