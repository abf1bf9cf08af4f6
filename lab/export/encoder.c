#include "lab/export/encoder.h"

#include "structures/support/checked.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { NOTES_DESCRIPTOR = 3, PATIENCE_MS = 50, LAST_WORDS_LIMIT = 600 };

struct Encoder {
    pid_t process;
    int input;      /* a socket, which holds more than a pipe does */
    int complaints; /* its standard error; -1 once it has closed that */
    Buffer said;
    bool refused_input;
    Meter *meter;
};

bool encoder_is_installed(void) {
    const char *folders = getenv("PATH");
    Buffer path = {0};
    bool found = false;
    while (!found && folders && *folders) {
        size_t length = strcspn(folders, ":");
        buffer_cut(&path, 0);
        buffer_add(&path, folders, length);
        buffer_add_text(&path, length > 0 ? "/ffmpeg" : "ffmpeg");
        found = access(buffer_text(&path), X_OK) == 0;
        folders += length + (folders[length] == ':');
    }
    buffer_free(&path);
    return found;
}

/* Our end never blocks, and neither end is inherited under its present number. */
static bool open_channel(int ends[2]) {
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    int room = 4 << 20;
    setsockopt(ends[0], SOL_SOCKET, SO_SNDBUF, &room, sizeof room);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return true;
}

/* Returns an errno. The child hears Ctrl-C as usual, but outlives a file size limit, so that it
 * can say what went wrong. */
static int spawn(pid_t *process, const char *const *arguments, int input, int complaints,
                 int notes) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, complaints, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, complaints, STDERR_FILENO);
    posix_spawn_file_actions_adddup2(&actions, notes, NOTES_DESCRIPTOR);
    sigset_t held;
    sigemptyset(&held);
    sigaddset(&held, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &held);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int failure =
        posix_spawnp(process, "ffmpeg", &actions, &attributes, (char *const *)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* Waits a moment for room in `channel` (-1 for none), and meanwhile keeps what ffmpeg says. */
static void attend(Encoder *encoder, int channel) {
    struct pollfd watched[] = {{channel, POLLOUT, 0}, {encoder->complaints, POLLIN, 0}};
    if (poll(watched, COUNT_OF(watched), PATIENCE_MS) <= 0 || watched[1].revents == 0)
        return;
    char words[1024];
    ssize_t length = read(encoder->complaints, words, sizeof words);
    if (length > 0 && encoder->said.length < LAST_WORDS_LIMIT)
        buffer_add(&encoder->said, words, (size_t)length);
    if (length == 0 || (length < 0 && errno != EAGAIN && errno != EINTR)) {
        close(encoder->complaints);
        encoder->complaints = -1;
    }
}

static bool send_all(Encoder *encoder, int channel, Bytes data) {
    while (data.length > 0 && !encoder->refused_input) {
        ssize_t sent = write(channel, data.data, data.length);
        if (sent >= 0)
            data = (Bytes){data.data + sent, data.length - (size_t)sent};
        else if (errno != EAGAIN && errno != EINTR)
            encoder->refused_input = true;
        else if (meter_go_on(encoder->meter))
            attend(encoder, channel);
        else
            return false;
    }
    return !encoder->refused_input;
}

Encoder *encoder_start(const char *const *arguments, Bytes notes, Meter *meter, Buffer *error) {
    enum { INPUT, COMPLAINTS, NOTES, CHANNEL_COUNT };
    int ends[CHANNEL_COUNT][2];
    size_t opened = 0;
    while (opened < CHANNEL_COUNT && open_channel(ends[opened]))
        opened++;
    pid_t process = 0;
    int failure = opened < CHANNEL_COUNT ? errno
                                         : spawn(&process, arguments, ends[INPUT][1],
                                                 ends[COMPLAINTS][1], ends[NOTES][1]);
    for (size_t i = 0; i < opened; i++)
        close(ends[i][1]);
    if (opened < CHANNEL_COUNT || failure != 0) {
        for (size_t i = 0; i < opened; i++)
            close(ends[i][0]);
        buffer_printf(error, "cannot start ffmpeg: %s", strerror(failure));
        return NULL;
    }
    Encoder *encoder = checked_malloc(sizeof *encoder);
    *encoder = (Encoder){process, ends[INPUT][0], ends[COMPLAINTS][0], .meter = meter};
    send_all(encoder, ends[NOTES][0], notes);
    close(ends[NOTES][0]);
    return encoder;
}

bool encoder_feed(Encoder *encoder, const void *data, size_t length) {
    return send_all(encoder, encoder->input, (Bytes){data, length});
}

static void explain(Encoder *encoder, int status, Buffer *error) {
    if (WIFSIGNALED(status))
        buffer_printf(error, "ffmpeg failed: %s", strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) != 0)
        buffer_printf(error, "ffmpeg failed with exit status %d", WEXITSTATUS(status));
    else
        buffer_add_text(error, "ffmpeg failed");
    Buffer *said = &encoder->said;
    while (said->length > 0 && said->data[said->length - 1] == '\n')
        buffer_cut(said, said->length - 1);
    if (said->length > 0)
        buffer_printf(error, ": %s", buffer_text(said));
}

bool encoder_finish(Encoder *encoder, Buffer *error) {
    close(encoder->input);
    while (meter_go_on(encoder->meter) && encoder->complaints >= 0)
        attend(encoder, -1);
    if (encoder->meter->stopped)
        kill(encoder->process, SIGKILL);
    int status = 0;
    while (waitpid(encoder->process, &status, 0) < 0 && errno == EINTR)
        continue;
    /* Some releases of ffmpeg exit with 0 after failing to write the end of the file. */
    bool complained = strstr(buffer_text(&encoder->said), "Error writing trailer") ||
                      strstr(buffer_text(&encoder->said), "Error closing file");
    bool succeeded = status == 0 && !complained && !encoder->refused_input;
    if (!succeeded && !encoder->meter->stopped)
        explain(encoder, status, error);
    succeeded = succeeded && !encoder->meter->stopped;
    if (encoder->complaints >= 0)
        close(encoder->complaints);
    buffer_free(&encoder->said);
    free(encoder);
    return succeeded;
}
