/* The loop: sleep until something happens, tell lab/ui, and show its picture. */
#include "lab/window/window.h"

#include "lab/server/server.h"
#include "lab/window/events.h"
#include "lab/window/folders.h"
#include "lab/window/screen.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FRAME_MS = 16, FLOOD_FRAME_MS = 50, PATIENCE_MS = 200, BUSY_FRAME_MS = 60 };
enum { BURST_GAP_MS = 25, LENT_KEY_MS = 120, BURST_FRAME_MS = 300 };
enum { EXIT_FAILED = 1, EXIT_UNUSABLE = 2 };

typedef struct {
    Screen *screen;
    Ui *ui;
    Server *server;
    float density;
    bool closed, must_draw, clients_waiting;
    uint64_t advanced_at, drawn_at; /* in milliseconds */
    uint64_t typed_at, burst_ends_at;
    bool key_repeats;

    /* Events wait here during long work, so that nothing typed meanwhile is lost. */
    SDL_Event *queue;
    size_t queued, taken, capacity;
    uint64_t work_began_at;
    bool cancelled;
} Window;

static char *paste(void *user) {
    (void)user;
    char *text = SDL_GetClipboardText();
    char *copy = checked_strdup(text ? text : "");
    SDL_free(text);
    return copy;
}

static void copy(void *user, const char *text) {
    (void)user;
    SDL_SetClipboardText(text);
}

static void wake(void *user) {
    (void)user;
    SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
}

static void enqueue(Window *window, const SDL_Event *event) {
    window->queue =
        checked_grow(window->queue, &window->capacity, window->queued + 1, sizeof(SDL_Event));
    window->queue[window->queued++] = *event;
}

static void begin_work(Window *window) {
    window->work_began_at = SDL_GetTicks64();
    window->cancelled = false;
}

static bool keep_working(void *user, uint64_t done, uint64_t total) {
    Window *window = user;
    uint64_t now = SDL_GetTicks64();
    if (now - window->work_began_at < PATIENCE_MS || now - window->drawn_at < BUSY_FRAME_MS)
        return !window->cancelled;
    SDL_Event event;
    Input input;
    while (SDL_PollEvent(&event)) {
        window->closed |= event.type == SDL_QUIT;
        if (event.type == SDL_WINDOWEVENT)
            screen_expose(window->screen);
        if (window->closed ||
            (event_to_input(&event, window->density, &input) && ui_cancels(window->ui, &input)))
            window->cancelled = true;
        else
            enqueue(window, &event);
    }
    screen_show(window->screen, ui_draw_busy(window->ui, done, total));
    window->drawn_at = SDL_GetTicks64();
    window->must_draw = true;
    return !window->cancelled;
}

static void tell_size(Window *window) {
    Input size = screen_size(window->screen);
    window->density = size.amount;
    ui_input(window->ui, &size);
}

/* A program that types (a text expander, an on-screen keyboard, xdotool) makes a character that
 * the keyboard lacks by lending it a key for a few milliseconds. X11 looks the key up only when its
 * event is read, so a frame drawn just then loses the character. Drawing therefore waits while text
 * arrives faster than fingers type, but for a rare frame right after an ASCII character. */
static void notice_typing(Window *window, const SDL_Event *event) {
    uint64_t now = SDL_GetTicks64();
    if (event->type == SDL_KEYDOWN)
        window->key_repeats = event->key.repeat != 0;
    bool typed = event->type == SDL_TEXTINPUT && !window->key_repeats;
    if (event->type == SDL_KEYMAPCHANGED)
        window->burst_ends_at = now + LENT_KEY_MS;
    else if (typed && now - window->typed_at < BURST_GAP_MS)
        window->burst_ends_at = SDL_max(window->burst_ends_at, now + BURST_GAP_MS);
    if (typed)
        window->typed_at = now;
    if (typed && strlen(event->text.text) == 1 && now - window->drawn_at > BURST_FRAME_MS)
        window->burst_ends_at = now;
}

static void handle(Window *window, const SDL_Event *event) {
    Input input;
    uint8_t change = event->type == SDL_WINDOWEVENT ? event->window.event : SDL_WINDOWEVENT_NONE;
    window->closed |= event->type == SDL_QUIT;
    window->clients_waiting |= event->type == SDL_USEREVENT;
    notice_typing(window, event);
    if (change == SDL_WINDOWEVENT_SIZE_CHANGED || change == SDL_WINDOWEVENT_DISPLAY_CHANGED)
        tell_size(window);
    if (change == SDL_WINDOWEVENT_SIZE_CHANGED || change == SDL_WINDOWEVENT_EXPOSED) {
        screen_expose(window->screen);
        window->must_draw = true;
    }
    if (event_to_input(event, window->density, &input)) {
        begin_work(window);
        ui_input(window->ui, &input);
    }
}

static void handle_queue(Window *window) {
    while (window->taken < window->queued) {
        SDL_Event event = window->queue[window->taken++]; /* long work may move the queue */
        if (!window->closed)
            handle(window, &event);
        event_release(&event);
    }
    window->taken = window->queued = 0;
}

static int until_next_frame(const Window *window, uint64_t pitch) {
    uint64_t now = SDL_GetTicks64(), due = SDL_max(window->drawn_at + pitch, window->burst_ends_at);
    return now < due ? (int)(due - now) : 0;
}

static void wait_for_events(Window *window) {
    float rest = window->must_draw || ui_changed(window->ui) ? 0 : ui_rest(window->ui);
    int timeout =
        isinf(rest) ? -1 : SDL_max((int)ceilf(rest * 1000), until_next_frame(window, FRAME_MS));
    SDL_Event event;
    if (window->queued == 0 && SDL_WaitEventTimeout(&event, timeout))
        enqueue(window, &event);
    while (SDL_PollEvent(&event))
        enqueue(window, &event);
}

/* Time spent on long work is not counted, or its first step would be over before it is seen. */
static void advance(Window *window) {
    begin_work(window);
    ui_advance(window->ui, (float)(SDL_GetTicks64() - window->advanced_at) / 1000);
    handle_queue(window);
    window->advanced_at = SDL_GetTicks64();
}

/* Returns whether clients have run commands. */
static bool serve(Window *window) {
    if (!window->clients_waiting)
        return false;
    window->clients_waiting = false;
    begin_work(window);
    if (!server_poll(window->server, ui_served_show(window->ui)))
        return false;
    ui_advance(window->ui, 0);
    return true;
}

static void run(Window *window) {
    window->advanced_at = SDL_GetTicks64();
    bool served = false;
    while (!window->closed) {
        bool due = until_next_frame(window, served ? FLOOD_FRAME_MS : FRAME_MS) == 0;
        if (due && (window->must_draw || ui_changed(window->ui))) {
            window->drawn_at = SDL_GetTicks64();
            window->must_draw = false;
            screen_show(window->screen, ui_draw(window->ui));
        }
        screen_apply(window->screen, ui_status(window->ui));
        wait_for_events(window);
        advance(window);
        served = serve(window);
        window->closed |= ui_status(window->ui).quit;
    }
}

static int run_ui(Window *window, const WindowOptions *options, Fonts *fonts, Buffer *error) {
    Folders folders = folders_find();
    window->ui = ui_new(&(UiOptions){.source = options->source,
                                     .encoding = options->encoding,
                                     .show = options->show,
                                     .language = options->language,
                                     .language_given = options->language_given,
                                     .theme = options->theme,
                                     .speed = options->speed,
                                     .presenting = options->presenting,
                                     .port = window->server ? server_port(window->server) : 0,
                                     .config_folder = folders.config,
                                     .state_folder = folders.state,
                                     .output_folder = folders.output,
                                     .measure = fonts_measure(fonts),
                                     .fonts = fonts,
                                     .desktop = {paste, copy, keep_working, window}});
    tell_size(window);
    begin_work(window);
    Buffer warnings = {0};
    bool started = ui_start(window->ui, &warnings, error);
    fputs(buffer_text(&warnings), stderr);
    buffer_free(&warnings);
    int status = started ? 0 : window->cancelled ? EXIT_FAILED : EXIT_UNUSABLE;
    if (started && window->server && !server_wake_with(window->server, wake, NULL)) {
        buffer_add_text(error, "cannot start the thread that waits for clients");
        status = EXIT_FAILED;
    }
    if (status == 0)
        run(window);
    window->closed = true;
    handle_queue(window);
    if (window->server)
        server_close(window->server);
    ui_free(window->ui);
    folders_free(&folders);
    return status;
}

/* A mistyped name is worth more to hear of than the missing display. */
static void blame_source_first(const WindowOptions *options, Buffer *error) {
    if (!options->source || strcmp(options->source, "-") == 0)
        return;
    Buffer warnings = {0}, cause = {0};
    Source *source =
        source_open(options->source, LANGUAGE_EN, options->encoding, &warnings, &cause);
    if (source) {
        source_free(source);
    } else {
        buffer_cut(error, 0);
        buffer_add_text(error, buffer_text(&cause));
    }
    buffer_free(&warnings);
    buffer_free(&cause);
}

static int run_with_fonts(const WindowOptions *options, Fonts *fonts, Buffer *error) {
    Window window = {.screen = screen_open(fonts, options->width, options->height, error)};
    if (!window.screen) {
        blame_source_first(options, error);
        return EXIT_UNUSABLE;
    }
    int status = EXIT_FAILED;
    if (!options->serving || (window.server = server_open(options->port, error)))
        status = run_ui(&window, options, fonts, error);
    free(window.queue);
    screen_close(window.screen);
    return status;
}

int window_run(const WindowOptions *options) {
    Buffer error = {0};
    Fonts *fonts = fonts_open(&error);
    int status = fonts ? run_with_fonts(options, fonts, &error) : EXIT_UNUSABLE;
    if (status != 0)
        fprintf(stderr, "ziplab: %s\n", buffer_text(&error));
    if (fonts)
        fonts_close(fonts);
    buffer_free(&error);
    return status;
}
