/* ziplab check: compares the written replies with the real ones, and proves the exercises. */
#include "lab/cli/playback.h"
#include "lab/input/written.h"
#include "lab/judge/verify.h"
#include "lab/words/scan.h"
#include "structures/support/checked.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    size_t part;
    size_t text_end; /* in the check's `text` */
    const Traits *version;
} Difference;

/* Differences are printed at the end, when it is known which versions they would be right for. */
typedef struct {
    Playback playback;
    size_t parts, replies, exercises;
    Difference *differences;
    size_t difference_count, capacity;
    Buffer text;
} Check;

static void add_reply(Buffer *out, const char *label, Bytes reply) {
    do {
        const Bytes line = scan_line(&reply);
        buffer_printf(out, "  %-8s %.*s\n", label, SCAN_PRINT(line));
        label = "";
    } while (reply.length > 0);
}

static void note_difference(Check *check, const Part *part, const Player *player) {
    buffer_printf(&check->text, "%s:%u: %s\n", reader_head(check->playback.reader)->name,
                  part->line, part->text);
    add_reply(&check->text, "written:", bytes_of(part->written));
    add_reply(&check->text, "actual:", buffer_bytes(&player->reply));
    check->differences = checked_grow(check->differences, &check->capacity,
                                      check->difference_count + 1, sizeof(Difference));
    check->differences[check->difference_count++] =
        (Difference){check->parts, check->text.length, player_traits(player)};
}

static bool check_part(void *user, Part *part) {
    Check *check = user;
    for (size_t i = 0; part->kind == PART_COMMAND && i < check->playback.player_count; i++) {
        Player *player = &check->playback.players[i];
        if (!written_reply_holds(part->text, part->written, player_run(player, part->text)))
            note_difference(check, part, player);
    }
    check->parts++;
    check->replies += part->written != NULL;
    check->exercises += part->kind == PART_QUESTION || part->kind == PART_CHALLENGE;
    return true;
}

static void print_differences(Check *check, const Options *options, bool names_versions) {
    const size_t parts = check->differences[check->difference_count - 1].part + 1;
    uint8_t *holds = written_reply_versions_of(check->playback.reader, parts,
                                               options->show.rdb_path, options->show.max_memory);
    Buffer others = {0};
    for (size_t i = 0, start = 0; i < check->difference_count; i++) {
        const Difference *difference = &check->differences[i];
        fwrite(check->text.data + start, 1, difference->text_end - start, stdout);
        start = difference->text_end;
        buffer_cut(&others, 0);
        add_release_names(&others, holds[difference->part] &
                                       (uint8_t) ~(1U << difference->version->release));
        if (others.length > 0)
            printf("  the written reply is right for Redis %s; this ran as %s\n",
                   buffer_text(&others), difference->version->name);
        else if (names_versions)
            printf("  this ran as Redis %s\n", difference->version->name);
    }
    buffer_free(&others);
    free(holds);
}

static size_t count_faulty_exercises(Check *check, const Options *options, Report *report) {
    const Language language = options->record.language;
    Source *sources[LANGUAGE_COUNT] = {NULL};
    Buffer text = {0};
    sources[language] = reader_collect(check->playback.reader, &text, &report->error);
    Show *show =
        sources[language] ? show_new(sources, &options->show, &text, &report->error) : NULL;
    buffer_cut(&text, 0); /* those warnings have been given already */
    const size_t faults = show ? lesson_verify(show, language, &text) : 1;
    fputs(buffer_text(&text), stdout);
    if (show)
        show_free(show);
    buffer_free(&text);
    return faults;
}

static void sum_up(const Check *check, const char *source, size_t faults) {
    fflush(stdout);
    fprintf(stderr, "%s: %zu written %s", source, check->replies,
            check->replies == 1 ? "reply" : "replies");
    if (check->exercises > 0)
        fprintf(stderr, " and %zu exercise%s", check->exercises, check->exercises == 1 ? "" : "s");
    fprintf(stderr, " checked, %zu wrong\n", faults);
}

static Status check_source(const char *source, const Options *options, Report *report) {
    Check check = {0};
    if (!playback_open(&check.playback, source, options, report))
        return STATUS_BAD_INPUT;
    Status status = playback_play(&check.playback, (PartSink){check_part, &check}, report);
    playback_stop(&check.playback);
    report_flush(report);
    if (status == STATUS_DONE) {
        size_t faults = check.difference_count;
        if (faults > 0)
            print_differences(&check, options, options->show.version_count > 1);
        if (check.exercises > 0)
            faults += count_faulty_exercises(&check, options, report);
        if (isatty(STDERR_FILENO))
            sum_up(&check, source, faults);
        status = faults > 0 ? STATUS_FAILED : STATUS_DONE;
    }
    playback_close(&check.playback);
    free(check.differences);
    buffer_free(&check.text);
    return status;
}

Status cli_check(const Options *options, Report *report) {
    Status worst = STATUS_DONE;
    for (size_t i = 0; i < options->source_count; i++) {
        const Status status = check_source(options->sources[i], options, report);
        worst = status > worst ? status : worst;
        report_flush(report);
    }
    return worst;
}
