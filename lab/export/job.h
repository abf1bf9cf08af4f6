/* Recording in the background, so that the window stays alive. The work runs in a child process,
 * on the show or picture as it stood at the start: the caller may change or free them at once. */
#pragma once

#include "lab/export/record.h"

typedef struct RecordJob RecordJob;

/* Neither returns NULL: a job that could not start has failed. */
RecordJob *job_record(const Show *show, const RecordOptions *options);
RecordJob *job_save_picture(Fonts *fonts, const Picture *picture, const char *path);

typedef enum { JOB_RUNNING, JOB_DONE, JOB_FAILED } JobState;

/* Never waits. Call it a few times a second while the job runs. */
JobState job_poll(RecordJob *job);
/* How far it had come at the last poll, from 0 to 1. */
float job_fraction(const RecordJob *job);
const char *job_path(const RecordJob *job);
/* Why it failed, in English. */
const char *job_error(const RecordJob *job);
/* Asks it to stop and leave no file; it then fails. */
void job_cancel(RecordJob *job);
/* A job that is still running goes on, and finishes its file even if the program ends. */
void job_free(RecordJob *job);
