#include "lab/ui/journal.h"

#include "lab/input/transcript.h"
#include "lab/ui/beats.h"
#include "lab/ui/files.h"
#include "lab/ui/notice.h"
#include "lab/ui/places.h"
#include "lab/ui/player.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

enum { JOURNALS_KEPT = 50, JOURNAL_LIMIT = 1 << 30, LONGEST_REPLY = 4000 };

static const char PROMPT[] = "redis> ";
static const char RDB_MARK[] = "# Loaded here (start ziplab with --rdb to do the same): ";
static const char SET_VERSION[] = "LAB VERSION ";
static const char SUFFIX[] = ".redis";

const Traits *version_set_by(const char *line) {
    size_t length = strlen(SET_VERSION);
    return strncasecmp(line, SET_VERSION, length) == 0 ? traits_named(line + length) : NULL;
}

static void add_version(const Show *show, size_t beat, Buffer *out) {
    buffer_printf(out, "%s%s%s\nOK\n", PROMPT, SET_VERSION,
                  show_step(show, beat, 0)->host.traits->name);
}

static void add_line(const Show *show, const ShowLine *line, Buffer *out) {
    const Turn *turn = show_turn(show, line->turn);
    const Command *command = turn ? show_command(show, turn, 0) : NULL;
    /* A long reply may have been cut short, and would then be a wrong one. */
    const char *reply = command && strlen(command->reply) <= LONGEST_REPLY ? command->reply : "";
    if (line->is_rdb)
        buffer_printf(out, "\n%s%.*s\n", RDB_MARK, (int)strcspn(line->text, "\n"), line->text);
    else if (version_set_by(line->text) && (!command || strcmp(reply, "OK") == 0))
        add_version(show, turn ? turn->last_beat : last_beat(show), out); /* it may be pinned */
    else
        transcript_add(out, bytes_of(line->text), bytes_of(reply));
}

static void add_lines(const Show *show, size_t first, Buffer *out) {
    size_t count = show_line_count(show);
    if (first == 0 && (count == 0 || !version_set_by(show_line(show, 0)->text)))
        add_version(show, 0, out);
    for (size_t i = first; i < count; i++)
        add_line(show, show_line(show, i), out);
}

void transcript_of(const Show *show, Buffer *out) {
    add_lines(show, 0, out);
}

/* The names sort by age. */
static char *new_path(const char *state_folder) {
    struct timespec now;
    struct tm utc;
    char date[32];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(date, sizeof date, "%Y%m%d-%H%M%S", gmtime_r(&now.tv_sec, &utc));
    Buffer path = {0};
    buffer_printf(&path, "%s/journal/%s-%06ld%s", state_folder, date, now.tv_nsec / 1000, SUFFIX);
    return buffer_take(&path);
}

void journal_update(Ui *ui) {
    Journal *journal = &ui->places[ui->at].journal;
    if (!ui->options.state_folder)
        return;
    if (!journal->path)
        journal->path = new_path(ui->options.state_folder);
    Buffer text = {0};
    add_lines(ui_show(ui), journal->lines, &text);
    bool saved =
        (journal->lines == 0 ? file_replace : file_append)(journal->path, buffer_bytes(&text));
    if (!saved && !journal->failed)
        notify(ui, TONE_WARNING, "ui.journal_failed",
               ARGS(ARG_TEXT("path", journal->path), ARG_TEXT("cause", strerror(errno))));
    journal->failed = !saved;
    journal->lines = saved ? show_line_count(ui_show(ui)) : 0;
    buffer_free(&text);
}

void journal_rewrite(Ui *ui) {
    ui->places[ui->at].journal.lines = 0;
    journal_update(ui);
}

static int is_journal(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return dot && strcmp(dot, SUFFIX) == 0;
}

char *journal_latest(const char *state_folder) {
    char *folder = path_join(state_folder, "journal"), *latest = NULL;
    struct dirent **entries = NULL;
    int count = folder ? scandir(folder, &entries, is_journal, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        free(latest);
        latest = path_join(folder, entries[i]->d_name);
        if (i < count - JOURNALS_KEPT)
            unlink(latest);
        free(entries[i]);
    }
    free((void *)entries);
    free(folder);
    return latest;
}

/* False if it was cancelled. */
static bool recover_line(Show *show, const char *line, Buffer *problems) {
    if (strncmp(line, RDB_MARK, strlen(RDB_MARK)) == 0)
        show_load_rdb(show, line + strlen(RDB_MARK), problems, problems);
    return strncmp(line, PROMPT, strlen(PROMPT)) != 0 || show_type(show, line + strlen(PROMPT));
}

void journal_recover(Ui *ui) {
    char *path = ui->last_journal;
    if (!path)
        return;
    ui->last_journal = NULL;
    Buffer text = {0}, problems = {0};
    if (!file_read(path, JOURNAL_LIMIT, &text))
        buffer_printf(&problems, "%s: %s", path, strerror(errno));
    place_close_source(ui);
    Place *lab = &ui->places[PLACE_LAB];
    char *rest = text.data, *line;
    while ((line = next_line(&rest)))
        if (!place_keeps_working(ui, (uint64_t)(line - text.data), text.length) ||
            !recover_line(lab->show, line, &problems))
            break;
    lab->known_turns = show_end_turn(lab->show);
    ui->at_home = false;
    player_go(ui, last_beat(lab->show));
    notify_lines(ui, TONE_ERROR, &problems);
    buffer_free(&text);
    buffer_free(&problems);
    free(path);
}
