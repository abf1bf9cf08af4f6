/* Sends real Redis and ziplab the same random commands, and compares all that both can show.
 *
 *   LIVE_COMMANDS, LIVE_SEED   how many, and which
 *   LIVE_ZIPLAB                the program to test
 *   LIVE_REDIS                 instead of the distribution's 7.0: a server of any of the four
 *                              versions, built with its bundled allocator */
#include "tests/live/generator.h"
#include "tests/live/peer.h"
#include "tests/support/test.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH = 50, USUAL_COMMANDS = 20000, MOST_REPORTS = 5, LONGEST_REPORT = 1500 };
enum { REAL, OURS, SIDES };

typedef struct {
    Peer peers[SIDES];
    const Traits *traits;
    Request requests[BATCH];
    uint64_t differences, compact_values, large_values;
} Trial;

static const char *setting(const char *name, const char *usual) {
    const char *value = getenv(name);
    return value != NULL ? value : usual;
}

/* ---- Replies, as text that is equal where they agree ---- */

static void add_quoted(Buffer *out, Bytes text) {
    buffer_add_char(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        uint8_t byte = text.data[i];
        const char *hex = "0123456789abcdef";
        if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\')
            buffer_add_char(out, (char)byte);
        else
            buffer_add(out, (char[]){'\\', 'x', hex[byte >> 4], hex[byte & 15]}, 4);
    }
    buffer_add_text(out, "\" ");
}

static Bytes text_of(const redisReply *reply) {
    return (Bytes){(const uint8_t *)reply->str, reply->len};
}

static int compare_elements(const void *a, const void *b) {
    return bytes_compare(text_of(*(redisReply *const *)a), text_of(*(redisReply *const *)b));
}

static void describe(redisReply *reply, Ordering ordering, Buffer *out) {
    buffer_printf(out, "(%d %lld %zu) ", reply->type, reply->integer, reply->elements);
    if (reply->str != NULL)
        add_quoted(out, text_of(reply));
    if (reply->elements == 0 || ordering == LENGTH_ONLY)
        return;
    size_t group = ordering == PAIRS_IN_ANY_ORDER ? 2 : 1;
    if (ordering != IN_ORDER)
        qsort(reply->element, reply->elements / group, group * sizeof *reply->element,
              compare_elements);
    for (size_t i = 0; i < reply->elements; i++)
        describe(reply->element[i], IN_ORDER, out);
}

/* ---- Comparing ---- */

static void report(uint64_t number, const Request *request, const char *what,
                   const Buffer texts[SIDES]) {
    Buffer line = {0};
    for (size_t i = 0; i < request->count; i++)
        add_quoted(&line, request_word(request, i));
    fprintf(stderr, "command %llu: %.*s\n  %s differs\n", (unsigned long long)number,
            LONGEST_REPORT, buffer_text(&line), what);
    fprintf(stderr, "  Redis:  %.*s\n  ziplab: %.*s\n", LONGEST_REPORT, buffer_text(&texts[REAL]),
            LONGEST_REPORT, buffer_text(&texts[OURS]));
    buffer_free(&line);
}

/* Reads the next reply of each side, and compares them unless `what` is NULL. Returns whether the
 * real one names an encoding whose size or order depends on chance. */
static bool compare_next(Trial *trial, uint64_t number, const char *what, Ordering ordering) {
    Buffer texts[SIDES] = {{0}};
    bool is_large = false;
    for (int side = 0; side < SIDES; side++) {
        redisReply *reply = NULL;
        if (redisGetReply(trial->peers[side].connection, (void **)&reply) != REDIS_OK)
            fail_msg("%s is gone at command %llu", side == REAL ? "Redis" : "ziplab",
                     (unsigned long long)number);
        if (side == REAL && reply->str != NULL)
            is_large = strcmp(reply->str, "hashtable") == 0 || strcmp(reply->str, "skiplist") == 0;
        if (what != NULL)
            describe(reply, ordering, &texts[side]);
        freeReplyObject(reply);
    }
    if (!bytes_equal(buffer_bytes(&texts[REAL]), buffer_bytes(&texts[OURS])) &&
        trial->differences++ < MOST_REPORTS)
        report(number, &trial->requests[number % BATCH], what, texts);
    buffer_free(&texts[REAL]);
    buffer_free(&texts[OURS]);
    return is_large;
}

static bool has_memory_usage(const Trial *trial) {
    return trial->traits->release >= REDIS_5_0;
}

static void send_request(const Trial *trial, redisContext *connection, const Request *request) {
    const char *words[REQUEST_MOST_WORDS];
    size_t lengths[REQUEST_MOST_WORDS];
    for (size_t i = 0; i < request->count; i++) {
        words[i] = (const char *)request_word(request, i).data;
        lengths[i] = request_word(request, i).length;
    }
    redisAppendCommandArgv(connection, (int)request->count, words, lengths);
    if (request->key[0] == '\0')
        return;
    redisAppendCommand(connection, "OBJECT ENCODING %s", request->key);
    redisAppendCommand(connection, "DUMP %s", request->key);
    if (has_memory_usage(trial))
        redisAppendCommand(connection, "MEMORY USAGE %s SAMPLES 0", request->key);
}

static void compare_request(Trial *trial, uint64_t number) {
    const Request *request = &trial->requests[number % BATCH];
    compare_next(trial, number, "the reply", request->ordering);
    if (request->key[0] == '\0')
        return;
    bool is_large = compare_next(trial, number, "OBJECT ENCODING", IN_ORDER);
    compare_next(trial, number, is_large ? NULL : "DUMP", IN_ORDER);
    if (has_memory_usage(trial))
        compare_next(trial, number, is_large ? NULL : "MEMORY USAGE", IN_ORDER);
    ++*(is_large ? &trial->large_values : &trial->compact_values);
}

/* ---- The servers ---- */

/* The version that the real server is, if ziplab has it. */
static const Traits *version_of(const Peer *redis) {
    static const char FIELD[] = "redis_version:";
    redisReply *info = redisCommand(redis->connection, "INFO server");
    const char *field = info != NULL && info->str != NULL ? strstr(info->str, FIELD) : NULL;
    char name[sizeof "7.0"] = "";
    if (field != NULL)
        snprintf(name, sizeof name, "%s", field + strlen(FIELD));
    freeReplyObject(info);
    return traits_named(name);
}

static void configure(const Peer *peer, const char *command) {
    redisReply *reply = redisCommand(peer->connection, command);
    assert_true(reply != NULL && reply->type == REDIS_REPLY_STATUS);
    freeReplyObject(reply);
}

static void start_servers(Trial *trial) {
    bool from_distro = getenv("LIVE_REDIS") == NULL;
    if (peer_start_redis(&trial->peers[REAL], setting("LIVE_REDIS", "redis-server")))
        trial->traits = version_of(&trial->peers[REAL]);
    if (trial->traits == NULL || (from_distro && trial->traits->release != REDIS_7_0)) {
        print_message("There is no redis-server 7.0 here to compare with.\n");
        skip();
        return;
    }
    assert_true(peer_start_ziplab(
        &trial->peers[OURS], setting("LIVE_ZIPLAB", "build/checked/ziplab"), trial->traits->name));
    configure(&trial->peers[OURS], from_distro ? "LAB ALLOCATOR distro" : "LAB ALLOCATOR bundled");
    /* 3.0 came with an older LZF, which packs the last bytes of a string in another way. */
    for (int side = 0; side < SIDES && trial->traits->release == REDIS_3_0; side++)
        configure(&trial->peers[side], "CONFIG SET rdbcompression no");
}

static void agrees_with_real_redis(void **state) {
    Trial *trial = *state;
    uint64_t seed = strtoull(setting("LIVE_SEED", "1"), NULL, 10);
    uint64_t total = strtoull(setting("LIVE_COMMANDS", "0"), NULL, 10);
    start_servers(trial);

    uint64_t done = 0;
    for (; done < (total > 0 ? total : USUAL_COMMANDS) && trial->differences == 0; done += BATCH) {
        for (size_t i = 0; i < BATCH; i++) {
            generate_request(&seed, trial->traits->release, &trial->requests[i]);
            for (int side = 0; side < SIDES; side++)
                send_request(trial, trial->peers[side].connection, &trial->requests[i]);
        }
        for (size_t i = 0; i < BATCH; i++)
            compare_request(trial, done + i);
    }
    print_message("%llu commands on Redis %s; %llu left a hash table or a skiplist\n",
                  (unsigned long long)done, trial->traits->name,
                  (unsigned long long)trial->large_values);
    assert_int_equal(trial->differences, 0);
    assert_true(trial->large_values > 0 && trial->compact_values > trial->large_values);
    assert_true(peer_stop(&trial->peers[OURS]));
}

static int set_up(void **state) {
    signal(SIGPIPE, SIG_IGN);
    *state = checked_calloc(1, sizeof(Trial));
    return 0;
}

static int tear_down(void **state) {
    Trial *trial = *state;
    for (int side = 0; side < SIDES; side++)
        peer_stop(&trial->peers[side]);
    for (size_t i = 0; i < BATCH; i++)
        buffer_free(&trial->requests[i].text);
    free(trial);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(agrees_with_real_redis, set_up, tear_down)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
