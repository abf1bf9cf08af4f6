/* `ziplab serve` and the clients that people have. */
#include "lab/server/sockets.h"
#include "tests/live/peer.h"
#include "tests/support/shell.h"
#include "tests/support/test.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

typedef struct {
    Peer peer;
    void *shell;
    int port;
} Fixture;

static int start(void **state) {
    static Fixture fixture;
    *state = &fixture;
    if (shell_set_up(&fixture.shell) != 0 ||
        !peer_start_ziplab(&fixture.peer, "build/checked/ziplab", "7.0"))
        return -1;
    fixture.port = fixture.peer.connection->tcp.port;
    return 0;
}

static int stop(void **state) {
    Fixture *fixture = *state;
    shell_tear_down(&fixture->shell);
    return peer_stop(&fixture->peer) ? 0 : -1;
}

static long long ask(Fixture *fixture, const char *command) {
    redisReply *reply = redisCommand(fixture->peer.connection, command);
    assert_non_null(reply);
    assert_int_not_equal(reply->type, REDIS_REPLY_ERROR);
    long long integer = reply->integer;
    freeReplyObject(reply);
    return integer;
}

/* A new connection that has sent `text`. */
static redisContext *send_text(const Fixture *fixture, const char *text) {
    redisContext *connection = redisConnect("127.0.0.1", fixture->port);
    assert_int_equal(connection->err, 0);
    assert_int_equal(send(connection->fd, text, strlen(text), MSG_NOSIGNAL), strlen(text));
    return connection;
}

/* Reads until the server closes. */
static void assert_last_words(redisContext *connection, const char *expected) {
    char text[512] = "";
    size_t length = 0;
    for (ssize_t count;
         (count = recv(connection->fd, text + length, sizeof text - 1 - length, 0)) > 0;)
        length += (size_t)count;
    assert_string_equal(text, expected);
    redisFree(connection);
}

static void connections_end_as_they_should(void **state) {
    Fixture *fixture = *state;
    assert_last_words(send_text(fixture, "SET a 1\r\nQUIT\r\nSET b 1\r\n"), "+OK\r\n+OK\r\n");
    assert_last_words(send_text(fixture, "PING\r\n*1\r\n$x\r\nSET b 1\r\n"),
                      "+PONG\r\n-ERR Protocol error: invalid bulk length\r\n");
    assert_last_words(send_text(fixture, "POST / HTTP/1.1\r\nHost: x\r\n\r\nSET b 1\r\n"), "");
    redisContext *half_closed = send_text(fixture, "HELLO 3\r\nINCR a\r\nINCR");
    shutdown(half_closed->fd, SHUT_WR);
    assert_last_words(half_closed, "-NOPROTO unsupported protocol version\r\n:2\r\n");
    assert_int_equal(ask(fixture, "EXISTS b"), 0);
}

static void a_client_that_never_reads_waits_alone(void **state) {
    Fixture *fixture = *state;
    Buffer greedy = {0};
    ask(fixture, "SETRANGE big 1000000 x");
    for (int i = 0; i < 2000; i++)
        buffer_add_text(&greedy, "GET big\r\nINCR served\r\n");
    redisContext *silent = send_text(fixture, "*2\r\n$3\r\nGET\r\n$50000000\r\nx");
    redisContext *deaf = send_text(fixture, buffer_text(&greedy));
    for (int i = 0; i < 500; i++)
        ask(fixture, "PING");
    assert_in_range(ask(fixture, "INCRBY served 0"), 1, 100);
    redisFree(deaf);
    redisFree(silent);
    buffer_free(&greedy);
}

static void a_newcomer_replaces_the_longest_idle(void **state) {
    Fixture *fixture = *state;
    redisContext *crowd[MOST_CONNECTIONS];
    crowd[0] = send_text(fixture, "");
    poll(NULL, 0, 200);
    for (size_t i = 1; i < MOST_CONNECTIONS; i++) {
        ask(fixture, "PING");
        crowd[i] = send_text(fixture, "");
    }
    assert_last_words(crowd[0], "");
    send(crowd[MOST_CONNECTIONS - 1]->fd, "QUIT\n", 5, MSG_NOSIGNAL);
    assert_last_words(crowd[MOST_CONNECTIONS - 1], "+OK\r\n");
    for (size_t i = 1; i < MOST_CONNECTIONS - 1; i++)
        redisFree(crowd[i]);
}

static void unfinished_requests_share_a_budget(void **state) {
    enum { HOARDERS = 5, MIB_EACH = 40 };
    Fixture *fixture = *state;
    void *mebibyte = checked_calloc(1, 1 << 20);
    struct pollfd sockets[HOARDERS];
    redisContext *hoarders[HOARDERS];
    for (size_t i = 0; i < HOARDERS; i++) {
        hoarders[i] = send_text(fixture, "*1\r\n$60000000\r\n");
        sockets[i] = (struct pollfd){hoarders[i]->fd, POLLIN, 0};
        for (int sent = 0; sent < MIB_EACH; sent++)
            send(hoarders[i]->fd, mebibyte, 1 << 20, MSG_NOSIGNAL);
    }
    assert_int_equal(poll(sockets, HOARDERS, 30000), 1);
    ask(fixture, "PING");
    for (size_t i = 0; i < HOARDERS; i++)
        redisFree(hoarders[i]);
    free(mebibyte);
}

static void time_passes_while_serving(void **state) {
    Fixture *fixture = *state;
    ask(fixture, "FLUSHALL");
    ask(fixture, "SET brief v PX 30");
    for (int tries = 0; ask(fixture, "DBSIZE") > 0; tries++) {
        assert_in_range(tries, 0, 3000);
        poll(NULL, 0, 10);
    }
}

static void redis_cli_works(void **state) {
    Fixture *fixture = *state;
    Shell *shell = fixture->shell;
    int port = fixture->port;
    ask(fixture, "FLUSHALL");
    ask(fixture, "RPUSH list a b c");
    assert_contains(
        shell_run(shell,
                  "awk 'BEGIN { for (i = 0; i < 20000; i++) printf "
                  "\"*3\\r\\n$3\\r\\nSET\\r\\n$6\\r\\nk%%05d\\r\\n$1\\r\\nv\\r\\n\", i }' | "
                  "redis-cli -p %d --pipe",
                  port),
        "errors: 0, replies: 20000");
    assert_contains(shell_run(shell, "redis-cli -p %d --scan | sort -u | wc -l", port), "20001");
    assert_contains(shell_run(shell, "redis-cli -p %d --bigkeys", port), "'\"list\"' has 3 items");
    assert_contains(shell_run(shell, "redis-cli -p %d --memkeys", port), "20000 strings with");
}

static void redis_benchmark_works(void **state) {
    Fixture *fixture = *state;
    const char *output =
        shell_run(fixture->shell, "redis-benchmark -p %d -n 200 -c 20 -r 100 -q", fixture->port);
    assert_contains(output, "MSET (10 keys): ");
    assert_null(strstr(output, "WARN"));
    assert_null(strstr(output, "ERR"));
}

static void python_redis_works(void **state) {
    Fixture *fixture = *state;
    assert_contains(shell_run(fixture->shell,
                              "PATH=/usr/bin:$PATH python3 \"$ROOT\"/tests/server/client.py %d",
                              fixture->port),
                    "done");
}

static void a_port_in_use_is_named(void **state) {
    Fixture *fixture = *state;
    assert_contains(shell_exits(fixture->shell, 1, "ziplab serve --port %d", fixture->port),
                    "cannot listen on 127.0.0.1:");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(connections_end_as_they_should),
        cmocka_unit_test(a_client_that_never_reads_waits_alone),
        cmocka_unit_test(a_newcomer_replaces_the_longest_idle),
        cmocka_unit_test(unfinished_requests_share_a_budget),
        cmocka_unit_test(time_passes_while_serving),
        cmocka_unit_test(redis_cli_works),
        cmocka_unit_test(redis_benchmark_works),
        cmocka_unit_test(python_redis_works),
        cmocka_unit_test(a_port_in_use_is_named),
    };
    return cmocka_run_group_tests(tests, start, stop);
}
