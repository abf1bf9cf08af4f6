/* The child tells its parent how it goes through a pipe, a byte at a time: a percentage, and at
 * the end DONE, or FAILED and then the reason. */
#include "lab/export/job.h"

#include "structures/support/checked.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DONE = 101, FAILED, MOST_INHERITED_DESCRIPTORS = 16384 };

struct RecordJob {
    char *path;
    pid_t process;
    int news; /* the pipe, from the side of either process */
    JobState state;
    uint8_t percent, verdict;
    Buffer error;
};

/* The child must not keep the parent's display and clients open, nor run its signal handlers. */
static void leave_parent(int news) {
    for (int descriptor = STDERR_FILENO + 1; descriptor < MOST_INHERITED_DESCRIPTORS; descriptor++)
        if (descriptor != news)
            close(descriptor);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    signal(SIGPIPE, SIG_IGN);
    errno = 0;
    if (nice(5) == -1) /* the window comes first, where the system allows it */
        errno = 0;
}

/* Returns in both processes; in the child, the job's `process` is 0 and it is running. */
static RecordJob *split_off(const char *path) {
    RecordJob *job = checked_malloc(sizeof *job);
    *job = (RecordJob){.path = checked_strdup(path), .process = -1, .state = JOB_RUNNING};
    int ends[2] = {-1, -1};
    if (pipe(ends) == 0)
        job->process = fork();
    if (job->process < 0) {
        buffer_printf(&job->error, "cannot start recording: %s", strerror(errno));
        job->state = JOB_FAILED;
        close(ends[0]);
        close(ends[1]);
        return job;
    }
    bool is_child = job->process == 0;
    job->news = ends[is_child];
    close(ends[!is_child]);
    fcntl(job->news, F_SETFD, FD_CLOEXEC);
    fcntl(job->news, F_SETFL, O_NONBLOCK);
    if (is_child)
        leave_parent(job->news);
    return job;
}

/* If the parent has gone, nobody needs to know. */
static void tell(const RecordJob *job, const void *data, size_t length) {
    ssize_t ignored = write(job->news, data, length);
    (void)ignored;
}

static bool tell_progress(void *user, uint64_t done, uint64_t total) {
    RecordJob *job = user;
    uint8_t percent = (uint8_t)(done * 100 / total);
    if (percent != job->percent)
        tell(job, &percent, 1);
    job->percent = percent;
    return true;
}

static _Noreturn void end_child(RecordJob *job, RecordResult result) {
    job->verdict = result == RECORD_DONE ? DONE : FAILED;
    tell(job, &job->verdict, 1);
    tell(job, buffer_text(&job->error), job->error.length);
    _exit((int)result);
}

RecordJob *job_record(const Show *show, const RecordOptions *options) {
    RecordJob *job = split_off(options->path);
    if (job->process == 0) {
        RecordOptions own = *options;
        own.progress = (Progress){tell_progress, job};
        end_child(job, record(show, &own, &job->error));
    }
    return job;
}

RecordJob *job_save_picture(Fonts *fonts, const Picture *picture, const char *path) {
    RecordJob *job = split_off(path);
    if (job->process == 0)
        end_child(job, record_picture(fonts, picture, path, &job->error));
    return job;
}

static void hear(RecordJob *job, uint8_t byte) {
    if (job->verdict != 0)
        buffer_add(&job->error, &byte, 1);
    else if (byte >= DONE)
        job->verdict = byte;
    else
        job->percent = byte;
}

JobState job_poll(RecordJob *job) {
    if (job->state != JOB_RUNNING)
        return job->state;
    bool has_ended = waitpid(job->process, NULL, WNOHANG) != 0;
    uint8_t byte = 0;
    while (read(job->news, &byte, 1) == 1)
        hear(job, byte);
    if (!has_ended)
        return JOB_RUNNING;
    close(job->news);
    if (job->verdict == 0)
        buffer_printf(&job->error, "interrupted; %s was not written", job->path);
    job->state = job->verdict == DONE ? JOB_DONE : JOB_FAILED;
    return job->state;
}

float job_fraction(const RecordJob *job) {
    return job->state == JOB_DONE ? 1 : (float)job->percent / 100;
}

const char *job_path(const RecordJob *job) {
    return job->path;
}

const char *job_error(const RecordJob *job) {
    return buffer_text(&job->error);
}

void job_cancel(RecordJob *job) {
    if (job->state == JOB_RUNNING)
        kill(job->process, SIGTERM);
}

void job_free(RecordJob *job) {
    if (!job)
        return;
    if (job->state == JOB_RUNNING)
        close(job->news);
    buffer_free(&job->error);
    free(job->path);
    free(job);
}
