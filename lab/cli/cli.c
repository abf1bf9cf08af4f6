/* The subcommands that only hand their work on. */
#include "lab/cli/cli.h"

#include "assets/assets.h"
#include "lab/cli/playback.h"
#include "lab/input/written.h"
#include "lab/server/server.h"
#include "lab/window/window.h"
#include "lab/words/scan.h"

#include <stdio.h>

void report_flush(Report *report) {
    for (Bytes rest = buffer_bytes(&report->warnings); rest.length > 0;) {
        const Bytes line = scan_line(&rest);
        fprintf(stderr, "ziplab: warning: %.*s\n", SCAN_PRINT(line));
    }
    if (report->error.length > 0)
        fprintf(stderr, "ziplab: %s\n", buffer_text(&report->error));
    buffer_free(&report->warnings);
    buffer_free(&report->error);
}

Status cli_window(const Options *options, Report *report) {
    (void)report;
    const RecordOptions *look = &options->record;
    return (Status)window_run(&(WindowOptions){
        .source = options->source_count > 0 ? options->sources[0] : NULL,
        .encoding = options->encoding,
        .show = options->show,
        .language = look->language,
        .language_given = options->language_given,
        .theme = options->theme_given ? look->theme : NULL,
        .width = options->size_given ? look->width : 0,
        .height = options->size_given ? look->height : 0,
        .speed = options->speed_given ? (float)look->speed : 0,
        .presenting = options->presenting,
        .serving = options->serving,
        .port = options->port,
    });
}

static uint8_t releases_of(const Traits *const *versions, size_t count) {
    uint8_t releases = 0;
    for (size_t i = 0; i < count; i++)
        releases |= (uint8_t)(1U << versions[i]->release);
    return releases;
}

/* A lesson's words and answers are written for its own versions. */
static void warn_of_other_versions(const Source *source, const ShowOptions *chosen,
                                   Report *report) {
    const uint8_t own = releases_of(source->versions, source->version_count);
    if (chosen->version_count == 0 ||
        (own & ~releases_of(chosen->versions, chosen->version_count)) == 0)
        return;
    buffer_printf(&report->warnings, "%s is written for Redis ", source->name);
    add_release_names(&report->warnings, own);
    buffer_add_text(&report->warnings, ", so its narration and answers may not hold\n");
}

Status cli_record(const Options *options, Report *report) {
    if (!record_check(&options->record, &report->error))
        return STATUS_BAD_INPUT;
    Show *show = show_open(options->sources[0], options->encoding, &options->show,
                           &report->warnings, &report->error);
    if (!show)
        return STATUS_BAD_INPUT;
    warn_of_other_versions(show_source(show, LANGUAGE_EN), &options->show, report);
    report_flush(report);
    const RecordResult result = record(show, &options->record, &report->error);
    show_free(show);
    return (Status)result;
}

Status cli_serve(const Options *options, Report *report) {
    Player player;
    if (!open_player(&player, options, options->show.versions[0], false, report))
        return STATUS_BAD_INPUT;
    Server *server = server_open(options->port, &report->error);
    const Status status = server ? STATUS_DONE : STATUS_FAILED;
    if (server) {
        report_flush(report);
        fprintf(stderr, "ziplab: serving as Redis %s on 127.0.0.1:%u; Ctrl-C stops it\n",
                player_traits(&player)->name, server_port(server));
        server_run(server, player.engine);
        server_close(server);
    }
    player_close(&player);
    return status;
}

Status cli_lessons(const Options *options, Report *report) {
    for (size_t i = 0; i < lesson_count(); i++) {
        Source *lesson = lesson_open(i, options->record.language);
        printf("%-13s %s - %s\n", lesson->name, lesson->title, lesson->summary);
        source_free(lesson);
    }
    (void)report;
    return STATUS_DONE;
}

Status cli_help(const Options *options, Report *report) {
    (void)report;
    Buffer path = {0};
    buffer_printf(&path, "help/%s.txt", language_code(options->record.language));
    fputs(asset_find(buffer_text(&path))->data, stdout);
    buffer_free(&path);
    return STATUS_DONE;
}

Status cli_version(const Options *options, Report *report) {
    (void)options;
    (void)report;
    puts("ziplab " ZIPLAB_VERSION);
    return STATUS_DONE;
}
