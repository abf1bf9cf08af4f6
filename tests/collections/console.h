/* An engine with one client, to type lines at. */
#pragma once

#include "lab/engine/engine.h"
#include "tests/support/test.h"

#include <string.h>

typedef struct {
    Engine *engine;
    Client *client;
    Buffer reply;
} Console;

static inline Console console_open(Release release, uint64_t max_memory) {
    Engine *engine = engine_new((EngineOptions){traits_of(release), max_memory, false});
    return (Console){engine, client_new(engine), {0}};
}

static inline void console_close(Console *console) {
    client_free(console->client);
    engine_free(console->engine);
    buffer_free(&console->reply);
}

/* The reply as redis-cli prints it, good until the next line. */
static inline const char *type_line(Console *console, const char *line) {
    buffer_cut(&console->reply, 0);
    engine_run_line(console->engine, console->client, bytes_of(line), &console->reply);
    return buffer_text(&console->reply);
}

static inline void assert_reply_has(Console *console, const char *line, const char *part) {
    if (strstr(type_line(console, line), part) == NULL)
        fail_msg("%s\ngave %.300s\nwithout %s", line, buffer_text(&console->reply), part);
}
