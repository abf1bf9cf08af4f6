#include "lab/server/server.h"

#include "lab/server/sockets.h"
#include "lab/server/waker.h"
#include "structures/support/checked.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    TICK_MS = 100,
    /* Each wake of an idle window costs more than a round of the server alone. */
    WAKE_MS = 200,
    /* Commands are animated one by one while they come no faster than someone could follow. */
    MOST_CREDIT = 100,
    MS_FOR_A_CREDIT = 50,
    FLOOD_ENDS_AFTER_MS = 300,
    /* How long one call of server_poll may keep the window waiting. Summing up a part of a flood
     * costs about as much however long the part was, so its parts are longer. */
    SLICE_MS = 20,
    FLOOD_SLICE_MS = 100
};

struct Server {
    Sockets sockets;
    Waker *waker;
    int64_t clock_ms; /* up to when time has passed in the engines */
    int64_t credit_ms;
    int64_t flooded_at_ms;
    uint64_t flood_total; /* of the flood that is going on */
};

Server *server_open(uint16_t port, Buffer *error) {
    Server *server = checked_calloc(1, sizeof *server);
    if (!sockets_open(&server->sockets, port, error)) {
        free(server);
        return NULL;
    }
    server->clock_ms = monotonic_ms();
    server->credit_ms = (int64_t)MOST_CREDIT * MS_FOR_A_CREDIT;
    server->flooded_at_ms = server->clock_ms - FLOOD_ENDS_AFTER_MS;
    return server;
}

void server_close(Server *server) {
    if (server == NULL)
        return;
    waker_free(server->waker);
    sockets_close(&server->sockets);
    free(server);
}

uint16_t server_port(const Server *server) {
    return server->sockets.port;
}

static int64_t take_elapsed(Server *server) {
    int64_t elapsed = monotonic_ms() - server->clock_ms;
    server->clock_ms += elapsed;
    return elapsed;
}

static Client *client_on(Connection *connection, size_t lane, Engine *engine) {
    if (connection->clients[lane] == NULL)
        connection->clients[lane] = client_new(engine);
    return connection->clients[lane];
}

static void execute(Engine *engine, Connection *connection, size_t lane, Buffer *reply) {
    Client *client = client_on(connection, lane, engine);
    Bytes keys[KEYS_FORESEEN];
    size_t count = lane == 0 ? connection_peek_keys(connection, keys) : 0;
    if (count > 0)
        engine_foresee(engine, client, keys, count);
    engine_execute(engine, client, connection->reader.argv, connection->reader.argc, reply);
}

/* ---- With no window ---- */

static bool respond_plainly(void *user, Connection *connection) {
    execute(user, connection, 0, &connection->output);
    return true;
}

/* The two signals are blocked, so they wait to be asked for and no handler is needed. */
static bool is_asked_to_stop(void) {
    sigset_t pending;
    sigpending(&pending);
    return sigismember(&pending, SIGINT) == 1 || sigismember(&pending, SIGTERM) == 1;
}

static bool goes_on_unless_stopped(void *user, uint64_t done, uint64_t total) {
    (void)user;
    (void)done;
    (void)total;
    return !is_asked_to_stop();
}

void server_run(Server *server, Engine *engine) {
    sigset_t stop;
    sigemptyset(&stop);
    sigaddset(&stop, SIGINT);
    sigaddset(&stop, SIGTERM);
    sigprocmask(SIG_BLOCK, &stop, NULL);
    engine_set_progress(engine, (Progress){goes_on_unless_stopped, NULL});
    take_elapsed(server);
    for (int64_t elapsed = 0; elapsed == 0 || !is_asked_to_stop();) {
        sockets_wait(&server->sockets, TICK_MS);
        elapsed = take_elapsed(server);
        engine_pass_time(engine, elapsed);
        sockets_serve(&server->sockets, respond_plainly, engine);
    }
}

/* ---- In a window's loop ---- */

/* One call of server_poll. */
typedef struct {
    Server *server;
    Show *show;
    size_t lanes;
    int64_t end_ms;
    uint64_t flood_count; /* while it is above 0, the timelines are in a bulk */
    bool has_added;
    Buffer unheard; /* the replies of the other lanes */
} Slice;

static Engine *engine_on(const Slice *slice, size_t lane) {
    return timeline_engine(show_timeline(slice->show, lane));
}

static void begin_bulk(Slice *slice) {
    for (size_t lane = 0; lane < slice->lanes; lane++)
        timeline_begin_bulk(show_timeline(slice->show, lane));
}

static void end_bulk(Slice *slice, const char *line, const char *step, uint64_t count) {
    for (size_t lane = 0; lane < slice->lanes; lane++)
        timeline_end_bulk(show_timeline(slice->show, lane), line, step,
                          ARGS(ARG_INT("count", count),
                               ARG_INT("bytes", heap_used(engine_heap(engine_on(slice, lane))))));
    show_adopt(slice->show);
    slice->has_added = true;
}

/* What the background job does on its own is a turn too, since the picture must follow it. */
static void pass_time(Slice *slice, int64_t ms) {
    bool has_work = false;
    for (size_t lane = 0; lane < slice->lanes; lane++)
        has_work |= engine_has_work_within(engine_on(slice, lane), ms);
    if (has_work)
        begin_bulk(slice);
    for (size_t lane = 0; lane < slice->lanes; lane++)
        engine_pass_time(engine_on(slice, lane), ms);
    if (has_work)
        end_bulk(slice, "(the background job)", "server.background", 0);
}

/* What clients say on connecting and leaving is of no interest, and touches no data. */
static bool is_small_talk(Bytes name) {
    return bytes_is_word(name, "command") || bytes_is_word(name, "hello") ||
           bytes_is_word(name, "client") || bytes_is_word(name, "quit");
}

typedef enum { MANNER_NARRATED, MANNER_UNTOLD, MANNER_IN_FLOOD } Manner;

static Manner choose_manner(Slice *slice, Bytes name) {
    Server *server = slice->server;
    if (slice->flood_count == 0 && is_small_talk(name))
        return MANNER_UNTOLD;
    if (server->credit_ms >= MS_FOR_A_CREDIT) {
        server->credit_ms -= MS_FOR_A_CREDIT;
        server->flood_total = 0;
        return MANNER_NARRATED;
    }
    if (slice->flood_count++ == 0) {
        begin_bulk(slice);
        slice->end_ms = server->clock_ms + FLOOD_SLICE_MS;
    }
    return MANNER_IN_FLOOD;
}

static bool respond_on_stage(void *user, Connection *connection) {
    Slice *slice = user;
    const Bytes *argv = connection->reader.argv;
    size_t argc = connection->reader.argc;
    Manner manner = choose_manner(slice, argv[0]);
    for (size_t lane = 0; lane < slice->lanes; lane++) {
        Engine *engine = engine_on(slice, lane);
        Buffer *reply = lane == 0 ? &connection->output : &slice->unheard;
        if (manner == MANNER_UNTOLD)
            heap_mute(engine_heap(engine));
        if (manner == MANNER_NARRATED)
            timeline_serve(show_timeline(slice->show, lane), client_on(connection, lane, engine),
                           argv, argc, reply);
        else
            execute(engine, connection, lane, reply);
        if (manner == MANNER_UNTOLD)
            heap_unmute(engine_heap(engine));
        buffer_cut(&slice->unheard, 0);
    }
    if (manner == MANNER_NARRATED) {
        show_adopt(slice->show);
        slice->has_added = true;
    }
    return monotonic_ms() < slice->end_ms;
}

static void earn_credit(Server *server, int64_t elapsed_ms) {
    const int64_t most = (int64_t)MOST_CREDIT * MS_FOR_A_CREDIT;
    bool was_flooded = server->credit_ms < MS_FOR_A_CREDIT;
    if (!was_flooded)
        server->credit_ms =
            server->credit_ms + elapsed_ms < most ? server->credit_ms + elapsed_ms : most;
    else if (server->clock_ms - server->flooded_at_ms >= FLOOD_ENDS_AFTER_MS)
        server->credit_ms = most;
}

static void watch_sockets(Server *server) {
    int timeout_ms = WAKE_MS;
    size_t count = sockets_prepare(&server->sockets, &timeout_ms);
    if (server->waker != NULL)
        waker_watch(server->waker, server->sockets.polled, count, timeout_ms);
}

bool server_wake_with(Server *server, void (*wake)(void *user), void *user) {
    waker_free(server->waker);
    server->waker = waker_new(wake, user);
    watch_sockets(server);
    return server->waker != NULL;
}

bool server_poll(Server *server, Show *show) {
    int64_t elapsed = take_elapsed(server);
    Slice slice = {.server = server,
                   .show = show,
                   .lanes = show_lane_count(show),
                   .end_ms = server->clock_ms + SLICE_MS};
    earn_credit(server, elapsed);
    pass_time(&slice, elapsed);
    /* In a flood the next requests are a moment away, and are worth waiting for. */
    for (bool has_work = true; has_work;) {
        has_work = sockets_wait(&server->sockets, slice.flood_count > 0 ? 2 : 0);
        sockets_serve(&server->sockets, respond_on_stage, &slice);
        has_work &= monotonic_ms() < slice.end_ms;
    }
    if (slice.flood_count > 0) {
        char line[64];
        snprintf(line, sizeof line, "(%" PRIu64 " from clients)", slice.flood_count);
        server->flood_total += slice.flood_count;
        end_bulk(&slice, line, "server.flood", server->flood_total);
        server->flooded_at_ms = monotonic_ms();
    }
    buffer_free(&slice.unheard);
    watch_sockets(server);
    return slice.has_added;
}
