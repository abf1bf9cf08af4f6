/* The ratios of `make bench` that are measured inside the program. Each goes out as one line, for
 * bench.sh: what it is, the figure, its yardstick, their unit, and the limit of the ratio.
 * Times are this thread's CPU time, so other work on the machine disturbs them little. */
#include "lab/draw/canvas.h"
#include "lab/show/compose.h"
#include "scenes/picture/tween.h"
#include "structures/support/checked.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { WIDTH = 1920, HEIGHT = 1080, FPS = 30, REPEATS = 201, HISTORY = 100000, JUMPS = 2000 };

typedef struct {
    double *values;
    size_t count, capacity;
} Times;

typedef struct {
    Fonts *fonts;
    Canvas *canvas;
    Look look;
    Picture before, after, between;
} Bench;

static double now_ms(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static void add_time_since(Times *times, double start) {
    double elapsed = now_ms() - start;
    times->values = checked_grow(times->values, &times->capacity, times->count + 1, sizeof elapsed);
    times->values[times->count++] = elapsed;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Frees the times. */
static double percentile(Times *times, size_t percent) {
    if (times->count == 0)
        return 0;
    qsort(times->values, times->count, sizeof *times->values, compare);
    double value = times->values[(times->count - 1) * percent / 100];
    free(times->values);
    return value;
}

static void report(const char *what, double figure, double yardstick, double limit) {
    printf("%s\t%.3f\t%.3f\tms\t%g\n", what, figure, yardstick, limit);
    fflush(stdout);
}

static void compose(Bench *bench, Picture *picture, const Show *show, size_t beat) {
    picture_reset(picture, WIDTH, HEIGHT, fonts_measure(bench->fonts));
    compose_frame(picture, &bench->look, show, beat, NULL,
                  (FrameOptions){.captions = true, .typed = 1});
}

/* Copies that follow one another, so that both frames are as warm in the cache as they can be. */
static void time_copies(const Bench *bench, uint32_t *copy, Times *times) {
    void *(*volatile copy_bytes)(void *, const void *, size_t) = memcpy;
    for (int i = 0; i < 20; i++) {
        double start = now_ms();
        copy_bytes(copy, canvas_pixels(bench->canvas), sizeof *copy * WIDTH * HEIGHT);
        add_time_since(times, start);
    }
}

/* Every frame of every motion, once, as a recording draws them: no cache is warmed first. */
static void time_motions(Bench *bench, const Show *show, Times *times) {
    for (size_t beat = show_first_beat(show) + 1; beat < show_end_beat(show); beat++) {
        compose(bench, &bench->before, show, beat - 1);
        compose(bench, &bench->after, show, beat);
        canvas_draw(bench->canvas, &bench->before);
        int frames = (int)(beat_pace(show, beat, bench->look.messages).motion * FPS);
        for (int frame = 1; frame <= frames; frame++) {
            double start = now_ms();
            tween(&bench->before, &bench->after, (float)frame / (float)(frames + 1),
                  &bench->between);
            canvas_draw(bench->canvas, &bench->between);
            add_time_since(times, start);
        }
    }
}

static bool bench_lessons(Bench *bench, Messages *const languages[LANGUAGE_COUNT], Buffer *error) {
    Times frames = {0}, copies = {0};
    uint32_t *copy = checked_calloc((size_t)WIDTH * HEIGHT, sizeof *copy);
    bool opened = true;
    for (size_t lesson = 0; opened && lesson < lesson_count(); lesson++) {
        Show *show = show_open(lesson_name(lesson), NULL, &(ShowOptions){0}, error, error);
        opened = show != NULL;
        for (size_t i = 0; opened && i < LANGUAGE_COUNT; i++) {
            bench->look.messages = languages[i];
            time_motions(bench, show, &frames);
            time_copies(bench, copy, &copies);
        }
        show_free(show);
    }
    free(copy);
    report("frame in mid-motion (99th percentile) / memcpy", percentile(&frames, 99),
           percentile(&copies, 50), 10);
    return opened;
}

/* Lays a beat out and draws all of it, on a canvas that has just been wiped. */
static void time_whole_frame(Bench *bench, const Show *show, size_t beat, Times *times) {
    canvas_draw(bench->canvas, &(Picture){0});
    double start = now_ms();
    compose(bench, &bench->after, show, beat);
    canvas_draw(bench->canvas, &bench->after);
    add_time_since(times, start);
}

static Show *show_of(const char *const *lines) {
    Show *show = show_new(NULL, &(ShowOptions){0}, &(Buffer){0}, &(Buffer){0});
    while (*lines)
        show_type(show, *lines++);
    return show;
}

static void bench_sizes(Bench *bench, const char *what, const char *const *large_lines,
                        const char *const *small_lines) {
    Show *large = show_of(large_lines), *small = show_of(small_lines);
    Times large_times = {0}, small_times = {0};
    for (int i = 0; i < REPEATS; i++) {
        time_whole_frame(bench, large, show_end_beat(large) - 1, &large_times);
        time_whole_frame(bench, small, show_end_beat(small) - 1, &small_times);
    }
    report(what, percentile(&large_times, 50), percentile(&small_times, 50), 1.5);
    show_free(large);
    show_free(small);
}

/* With no limit on its memory, so that all its steps are kept. */
static Show *long_history(void) {
    Show *show = show_of((const char *[]){NULL});
    timeline_set_history_limit(show_timeline(show, 0), SIZE_MAX);
    Buffer line = {0};
    for (unsigned i = 0; show_end_beat(show) < HISTORY; i++) {
        static const char *const verbs[] = {"HSET hash", "ZADD zset", "SADD set", "RPUSH list"};
        buffer_cut(&line, 0);
        buffer_printf(&line, "%s%u %u item%u", verbs[i % 4], i / 4000, i, i);
        show_type(show, buffer_text(&line));
    }
    buffer_free(&line);
    return show;
}

/* The first frame after a jump, against the same frame drawn again. */
static void bench_jumps(Bench *bench) {
    Show *show = long_history();
    size_t first = show_first_beat(show), count = show_end_beat(show) - first;
    Times jumps = {0}, frames = {0};
    for (size_t i = 0; i < JUMPS; i++) {
        size_t beat = first + i * 61803 % count;
        time_whole_frame(bench, show, beat, &jumps);
        time_whole_frame(bench, show, beat, &frames);
    }
    report("jump among 100,000 steps / frame (99th percentiles)", percentile(&jumps, 99),
           percentile(&frames, 99), 3);
    show_free(show);
}

static void bench_structures(Bench *bench) {
    bench_sizes(bench, "frame of a dict: 1,000,000 entries / 100",
                (const char *[]){"SADD s m{1..1000000}", "SISMEMBER s m50", NULL},
                (const char *[]){"SADD s m{1..100}", "SISMEMBER s m50", NULL});
    const char *roomy = "CONFIG SET hash-max-ziplist-entries 5000";
    bench_sizes(bench, "frame of a ziplist: 10,000 entries / 20",
                (const char *[]){roomy, "HSET h m{1..10000}", "HGET h m5001", NULL},
                (const char *[]){roomy, "HSET h m{1..20}", "HGET h m11", NULL});
}

int main(void) {
    Buffer error = {0};
    Bench bench = {.fonts = fonts_open(&error), .look = {theme_dark(), NULL, 1}};
    Messages *languages[] = {messages_load(LANGUAGE_EN), messages_load(LANGUAGE_ZH)};
    bench.canvas = canvas_new(bench.fonts, WIDTH, HEIGHT);
    bool ran = bench.fonts && bench_lessons(&bench, languages, &error);
    if (ran) {
        bench.look.messages = languages[LANGUAGE_EN];
        bench_structures(&bench);
        bench_jumps(&bench);
    }
    fputs(buffer_text(&error), stderr);
    return ran ? EXIT_SUCCESS : EXIT_FAILURE;
}
