/* Making an engine, and the two ways to give it a command. */
#include "lab/engine/internal.h"
#include "lab/engine/printing.h"
#include "lab/engine/reply.h"
#include "lab/words/split.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

Engine *engine_new(EngineOptions options) {
    if (options.traits == NULL)
        options.traits = traits_default();
    if (options.max_memory == 0)
        options.max_memory = DEFAULT_MAX_MEMORY;
    Engine *engine = checked_calloc(1, sizeof *engine);
    engine->options = options;
    engine->heap = heap_new(options.traits);
    engine->state.no_expiry_before_ms = INT64_MAX;
    engine_reset_settings(engine);
    return engine;
}

void engine_reset_settings(Engine *engine) {
    engine->heap->host.limits = DEFAULT_LIMITS;
    engine->state.active_rehashing = true;
    engine->state.active_expiry = true;
    engine->state.rdb_compression = true;
    memset(engine->state.kept_argument_room, 0, sizeof engine->state.kept_argument_room);
}

void engine_free(Engine *engine) {
    if (engine == NULL)
        return;
    while (engine->clients != NULL)
        client_attach(engine->clients, NULL);
    if (engine->scripts.release != NULL)
        engine->scripts.release(engine->scripts.data);
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        if (engine->messages[i] != NULL)
            messages_free(engine->messages[i]);
    heap_destroy(engine->heap);
    free(engine);
}

Heap *engine_heap(Engine *engine) {
    return engine->heap;
}

void engine_set_progress(Engine *engine, Progress progress) {
    engine->progress = progress;
}

void engine_pin_version(Engine *engine, bool is_pinned) {
    engine->options.version_pinned = is_pinned;
}

void engine_set_language(Engine *engine, Language language) {
    engine->language = language;
}

const Messages *engine_messages(Engine *engine, Language language) {
    if (engine->messages[language] == NULL)
        engine->messages[language] = messages_load(language);
    return engine->messages[language];
}

/* ---- State ---- */

size_t engine_state_size(void) {
    return sizeof(Host) + sizeof(EngineState);
}

void engine_save_state(const Engine *engine, void *state) {
    memcpy(state, &engine->heap->host, sizeof(Host));
    memcpy((char *)state + sizeof(Host), &engine->state, sizeof(EngineState));
}

void engine_restore_state(Engine *engine, const void *state) {
    memcpy(&engine->heap->host, state, sizeof(Host));
    memcpy(&engine->state, (const char *)state + sizeof(Host), sizeof(EngineState));
}

/* ---- Running ---- */

static Call begin(Engine *engine, Client *client, Bytes line, Buffer *resp) {
    if (client->engine != engine)
        client_attach(client, engine);
    heap_begin_command(engine->heap, line);
    Call call = call_outside(engine, client->db, resp);
    call.client = client;
    return call;
}

static void run(Call *call, const Bytes *argv, size_t argc) {
    size_t start = reply_mark(call);
    call->argv = argv;
    call->argc = argc;
    dispatch(call);
    call->client->db = call->db;
    if (call->engine->running.is_reply_cut) {
        buffer_cut(call->reply, start);
        reply_too_long(call);
    }
}

/* For a line that is no command at all. */
static void refuse(Call *call, const char *cause) {
    reply_error(call, "ERR %s", cause);
    heap_focus(call->heap, (Focus){.db = call->db});
    HEAP_STEP(call->heap, "command.unreadable", REF_NULL, ARG_NONE);
}

void engine_execute(Engine *engine, Client *client, const Bytes *argv, size_t argc, Buffer *resp) {
    Buffer line = {0};
    if (engine->heap->narrating)
        join_words(argv, argc, &line);
    Call call = begin(engine, client, buffer_bytes(&line), resp);
    buffer_free(&line);
    if (argc == 0)
        refuse(&call, "empty command");
    else
        run(&call, argv, argc);
}

void engine_run_line(Engine *engine, Client *client, Bytes line, Buffer *reply) {
    Words words = {0};
    Buffer error = {0};
    Buffer resp = {0};
    Call call = begin(engine, client, line, &resp);
    if (!split_line(line, &words, &error))
        refuse(&call, buffer_text(&error));
    else if (words.count == 0)
        refuse(&call, "empty command");
    else
        run(&call, words.items, words.count);
    bool raw = call.command != NULL && (call.command->flags & COMMAND_RAW_REPLY) != 0;
    print_reply(buffer_bytes(&resp), raw, reply);
    buffer_free(&resp);
    buffer_free(&error);
    words_free(&words);
}
