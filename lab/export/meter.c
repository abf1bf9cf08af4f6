#include "lab/export/meter.h"

#include "structures/support/checked.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static const int held_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ};

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static bool is_ignored(int number) {
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

static bool is_pending(int number) {
    sigset_t pending;
    return sigpending(&pending) == 0 && sigismember(&pending, number) == 1;
}

void meter_start(Meter *meter, Progress listener) {
    *meter = (Meter){.listener = listener,
                     .has_bar = !listener.report && isatty(STDERR_FILENO),
                     .started = now(),
                     .total = 1};
    sigemptyset(&meter->held);
    for (size_t i = 0; i < COUNT_OF(held_signals); i++)
        if (!is_ignored(held_signals[i])) /* as under nohup */
            sigaddset(&meter->held, held_signals[i]);
    sigprocmask(SIG_BLOCK, &meter->held, &meter->before);
}

void meter_stop(Meter *meter) {
    if (meter->bar_shown)
        fputs("\r\033[K", stderr);
    int taken = 0;
    for (size_t i = 0; i < COUNT_OF(held_signals); i++)
        if (sigismember(&meter->held, held_signals[i]) == 1 && is_pending(held_signals[i]))
            sigwait(&meter->held, &taken);
    sigprocmask(SIG_SETMASK, &meter->before, NULL);
}

void add_clock_time(Buffer *out, double seconds) {
    uint64_t whole = seconds < 1e15 ? (uint64_t)(seconds + 0.5) : (uint64_t)1e15;
    if (whole >= 3600)
        buffer_printf(out, "%" PRIu64 ":%02" PRIu64, whole / 3600, whole / 60 % 60);
    else
        buffer_printf(out, "%" PRIu64, whole / 60);
    buffer_printf(out, ":%02" PRIu64, whole % 60);
}

static void show_bar(Meter *meter) {
    double time = now();
    bool is_single = meter->total <= 1;
    if (is_single || time - meter->last_shown < 0.2)
        return;
    meter->last_shown = time;
    meter->bar_shown = true;
    double fraction = (double)meter->done / (double)meter->total;
    Buffer line = {0};
    buffer_add_text(&line, "\rrecording [");
    for (int i = 0; i < BAR_WIDTH; i++)
        buffer_add_char(&line, i < (int)(fraction * BAR_WIDTH) ? '#' : '-');
    buffer_printf(&line, "] %3d%%", (int)(fraction * 100));
    if (meter->done > 0) {
        buffer_add_text(&line, "  ");
        add_clock_time(&line, (time - meter->started) * (1 - fraction) / fraction);
        buffer_add_text(&line, " left");
    }
    fprintf(stderr, "%s\033[K", buffer_text(&line));
    buffer_free(&line);
}

bool meter_go_on(Meter *meter) {
    Progress listener = meter->listener;
    if (is_pending(SIGINT) || is_pending(SIGTERM) || is_pending(SIGHUP) ||
        (listener.report && !listener.report(listener.user, meter->done, meter->total)))
        meter->stopped = true;
    if (meter->has_bar)
        show_bar(meter);
    return !meter->stopped;
}

bool meter_report(Meter *meter, uint64_t done, uint64_t total) {
    meter->done = done;
    meter->total = total;
    return meter_go_on(meter);
}
