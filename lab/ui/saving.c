#include "lab/ui/saving.h"

#include "lab/ui/files.h"
#include "lab/ui/journal.h"
#include "lab/ui/notice.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static void tell(Ui *ui, const char *path, const char *failure) {
    if (failure)
        notify(ui, TONE_ERROR, "ui.not_saved",
               ARGS(ARG_TEXT("path", path), ARG_TEXT("cause", failure)));
    else
        notify(ui, TONE_GOOD, "ui.saved", ARGS(ARG_TEXT("path", path)));
}

void save_transcript(Ui *ui) {
    if (!ui->options.output_folder)
        return;
    Buffer text = {0};
    transcript_of(ui_show(ui), &text);
    char *path = path_unused(ui->options.output_folder, ".redis");
    tell(ui, path, file_replace(path, buffer_bytes(&text)) ? NULL : strerror(errno));
    free(path);
    buffer_free(&text);
}

/* One job of each kind at a time, since a file takes its name only when it is whole. */
void save_picture(Ui *ui) {
    if (!ui->options.output_folder || ui->picture_job)
        return;
    char *path = path_unused(ui->options.output_folder, ".png");
    ui->picture_job = job_save_picture(ui->options.fonts, ui_draw(ui), path);
    free(path);
}

void save_recording(Ui *ui) {
    if (ui->recording_job) {
        job_cancel(ui->recording_job);
        return;
    }
    if (!ui->options.output_folder)
        return;
    if (ui_beat(ui)->kind == BEAT_EMPTY) {
        toast(ui, TONE_WARNING, "ui.nothing_to_record", NO_ARGS);
        return;
    }
    char *path = path_unused(ui->options.output_folder, record_has_ffmpeg() ? ".mp4" : ".gif");
    RecordOptions options = record_defaults();
    options.path = path;
    options.language = ui_language(ui);
    options.theme = ui->settings.theme;
    options.speed = ui->player.speed;
    if (ui->at ==
        PLACE_SOURCE) /* a lab is recorded to its end, even if that is still to be played */
        options.last_step = ui_place(ui)->beat + 1;
    ui->recording_job = job_record(ui_show(ui), &options);
    ui_touch(ui);
    free(path);
}

static void poll_job(Ui *ui, RecordJob **job) {
    if (!*job)
        return;
    int percent = (int)(job_fraction(*job) * 100);
    JobState state = job_poll(*job);
    if (percent != (int)(job_fraction(*job) * 100))
        ui_touch(ui);
    if (state == JOB_RUNNING)
        return;
    tell(ui, job_path(*job), state == JOB_FAILED ? job_error(*job) : NULL);
    job_free(*job);
    *job = NULL;
}

void jobs_poll(Ui *ui) {
    poll_job(ui, &ui->picture_job);
    poll_job(ui, &ui->recording_job);
}

void jobs_free(Ui *ui) {
    if (ui->picture_job)
        job_free(ui->picture_job);
    if (ui->recording_job)
        job_free(ui->recording_job);
}
