/* Serving from a window's loop: what clients send becomes turns of a show. */
#include "lab/server/server.h"
#include "scenes/model/keys.h"
#include "tests/support/test.h"

#include <hiredis/hiredis.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

typedef struct {
    Server *server;
    Show *show;
    redisContext *client;
    int bell[2]; /* stands for the window's queue of events */
} Stage;

static void ring(void *user) {
    Stage *stage = user;
    ssize_t written = write(stage->bell[1], "", 1);
    (void)written;
}

static Show *empty_show(size_t lanes) {
    Buffer messages = {0};
    ShowOptions options = {.versions = {traits_of(REDIS_6_2), traits_of(REDIS_7_0)},
                           .version_count = lanes};
    Show *show = show_new(NULL, &options, &messages, &messages);
    buffer_free(&messages);
    return show;
}

static int open_stage(void **state) {
    static Stage stage;
    Buffer error = {0};
    stage = (Stage){.server = server_open(0, &error), .show = empty_show(2)};
    *state = &stage;
    if (stage.server == NULL || pipe(stage.bell) != 0 ||
        !server_wake_with(stage.server, ring, &stage))
        return -1;
    stage.client = redisConnect("127.0.0.1", server_port(stage.server));
    return stage.client->err;
}

static int close_stage(void **state) {
    Stage *stage = *state;
    show_free(stage->show);
    server_close(stage->server);
    redisFree(stage->client);
    close(stage->bell[0]);
    close(stage->bell[1]);
    return 0;
}

static void sleep_and_poll(Stage *stage) {
    char byte;
    assert_int_equal(poll(&(struct pollfd){stage->bell[0], POLLIN, 0}, 1, 30000), 1);
    assert_int_equal(read(stage->bell[0], &byte, 1), 1);
    server_poll(stage->server, stage->show);
}

/* Sends the requests, and serves until the replies end in `last`. */
static void converse(Stage *stage, const char *requests, const char *last) {
    Buffer replies = {0};
    assert_int_equal(send(stage->client->fd, requests, strlen(requests), 0), strlen(requests));
    for (int round = 0; strstr(buffer_text(&replies), last) == NULL; round++) {
        char bytes[4096];
        assert_in_range(round, 0, 2000);
        sleep_and_poll(stage);
        for (ssize_t count;
             (count = recv(stage->client->fd, bytes, sizeof bytes, MSG_DONTWAIT)) > 0;)
            buffer_add(&replies, bytes, (size_t)count);
    }
    buffer_free(&replies);
}

static uint64_t keys_in_picture(const Stage *stage, size_t lane) {
    const Step *step = show_step(stage->show, show_end_beat(stage->show) - 1, lane);
    return keys_count(step->after, 0);
}

static void each_command_is_a_turn_on_every_lane(void **state) {
    Stage *stage = *state;
    converse(stage, "COMMAND COUNT\r\nCLIENT SETNAME a\r\nHSET h f v\r\nOBJECT ENCODING h\r\n",
             "ziplist\r\n");
    assert_int_equal(show_end_turn(stage->show), 2);
    assert_string_equal(show_command(stage->show, show_turn(stage->show, 0), 0)->line,
                        "HSET h f v");
    assert_string_equal(show_command(stage->show, show_turn(stage->show, 1), 1)->reply,
                        "\"listpack\"");

    show_free(stage->show);
    stage->show = empty_show(1);
    converse(stage, "DBSIZE\r\n", ":0\r\n");
    assert_int_equal(show_end_turn(stage->show), 1);
}

static void a_flood_is_summed_up(void **state) {
    Stage *stage = *state;
    Buffer requests = {0};
    for (int i = 0; i < 3000; i++)
        buffer_printf(&requests, "SET %d v\n", i);
    buffer_add_text(&requests, "ECHO end\n");
    converse(stage, buffer_text(&requests), "end\r\n");
    assert_in_range(show_end_turn(stage->show), 2, 1000);
    assert_true(
        show_command(stage->show, show_turn(stage->show, show_end_turn(stage->show) - 1), 0)->bulk);
    assert_int_equal(keys_in_picture(stage, 0), 3000);
    assert_int_equal(keys_in_picture(stage, 1), 3000);
    buffer_free(&requests);
}

static void the_picture_follows_an_expiry(void **state) {
    Stage *stage = *state;
    converse(stage, "SET k v PX 50\r\n", "+OK");
    for (int round = 0; keys_in_picture(stage, 0) > 0; round++) {
        assert_in_range(round, 0, 100);
        sleep_and_poll(stage);
    }
    assert_int_equal(show_end_turn(stage->show), 2);
    sleep_and_poll(stage);
    assert_int_equal(show_end_turn(stage->show), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(each_command_is_a_turn_on_every_lane, open_stage,
                                        close_stage),
        cmocka_unit_test_setup_teardown(a_flood_is_summed_up, open_stage, close_stage),
        cmocka_unit_test_setup_teardown(the_picture_follows_an_expiry, open_stage, close_stage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
