#include "tests/live/peer.h"

#include <arpa/inet.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

enum { PATH_SIZE = 64, ATTEMPTS = 3000, PAUSE_NS = 10 * 1000 * 1000, PATIENCE_S = 120 };

static void socket_path(const Peer *peer, char path[PATH_SIZE]) {
    snprintf(path, PATH_SIZE, "%s/socket", peer->folder);
}

/* Starts the program, and connects as soon as it listens: on `path`, or else on `port`. */
static bool launch(Peer *peer, const char *const *argv, const char *path, int port) {
    if (posix_spawnp(&peer->process, argv[0], NULL, NULL, (char *const *)argv, environ) != 0) {
        peer->process = 0;
        return false;
    }
    for (int i = 0; i < ATTEMPTS; i++) {
        if (waitpid(peer->process, NULL, WNOHANG) != 0) {
            peer->process = 0;
            return false;
        }
        redisFree(peer->connection);
        peer->connection = path ? redisConnectUnix(path) : redisConnect("127.0.0.1", port);
        if (peer->connection != NULL && peer->connection->err == 0)
            return redisSetTimeout(peer->connection, (struct timeval){PATIENCE_S, 0}) == REDIS_OK;
        nanosleep(&(struct timespec){0, PAUSE_NS}, NULL);
    }
    return false;
}

bool peer_start_redis(Peer *peer, const char *program) {
    *peer = (Peer){.folder = "/tmp/ziplab-live-XXXXXX"};
    if (mkdtemp(peer->folder) == NULL)
        return false;
    char path[PATH_SIZE];
    socket_path(peer, path);
    const char *argv[] = {program,      "--port", "0", "--unixsocket", path,        "--dir",
                          peer->folder, "--save", "",  "--logfile",    "/dev/null", NULL};
    return launch(peer, argv, path, 0);
}

static int free_port(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int probe = socket(AF_INET, SOCK_STREAM, 0);
    bool bound = bind(probe, (struct sockaddr *)&address, size) == 0 &&
                 getsockname(probe, (struct sockaddr *)&address, &size) == 0;
    close(probe);
    return bound ? ntohs(address.sin_port) : 0;
}

bool peer_start_ziplab(Peer *peer, const char *program, const char *version) {
    *peer = (Peer){0};
    int port = free_port();
    char number[sizeof "-2147483648"];
    snprintf(number, sizeof number, "%d", port);
    const char *argv[] = {program, "serve", "--port", number, "--redis", version, NULL};
    return port != 0 && launch(peer, argv, NULL, port);
}

bool peer_stop(Peer *peer) {
    redisFree(peer->connection);
    int status = -1;
    if (peer->process != 0 && kill(peer->process, SIGTERM) == 0)
        waitpid(peer->process, &status, 0);
    if (peer->folder[0] != '\0') {
        char path[PATH_SIZE];
        socket_path(peer, path);
        unlink(path);
        rmdir(peer->folder);
    }
    *peer = (Peer){0};
    return status == 0;
}
