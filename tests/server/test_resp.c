#include "lab/server/resp.h"
#include "tests/support/shell.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

/* The requests of a stream that comes in two pieces, as lines; and then how it ends. */
static void read_stream(Bytes stream, size_t cut, Buffer *out) {
    RespReader reader = {0};
    RespStatus status = RESP_INCOMPLETE;
    size_t start = 0;
    for (int piece = 0; piece < 2 && status == RESP_INCOMPLETE; piece++) {
        size_t end = piece == 0 ? cut : stream.length;
        uint8_t *moved = checked_copy(stream.data, end);
        size_t length;
        while ((status = resp_read(&reader, (Bytes){moved + start, end - start}, &length)) ==
               RESP_REQUEST) {
            join_words(reader.argv, reader.argc, out);
            buffer_add_char(out, ';');
            start += length;
        }
        free(moved);
    }
    buffer_add_text(out, status == RESP_MALFORMED ? reader.error
                         : status == RESP_HTTP    ? "http"
                                                  : "");
    resp_free(&reader);
}

static void assert_reads(const char *stream, const char *expected) {
    for (size_t cut = 0; cut <= strlen(stream); cut++) {
        Buffer out = {0};
        read_stream(bytes_of(stream), cut, &out);
        assert_string_equal(buffer_text(&out), expected);
        buffer_free(&out);
    }
}

static void requests_may_be_cut_at_any_byte(void **state) {
    (void)state;
    assert_reads(
        "*3\r\n$3\r\nSET\r\n$0\r\n\r\n$4\r\na\r\nb\r\n*0\r\nGET 'a b'\r\n\nPING\n*1\r\n$4\r\nPI",
        "SET \"\" \"a\\r\\nb\";;GET \"a b\";;PING;");
}

static void bad_requests_name_their_fault(void **state) {
    (void)state;
    assert_reads("PING\n*x\r\n", "PING;invalid multibulk length");
    assert_reads("*11111111111111111111111111111", "invalid multibulk length");
    assert_reads("*1048577\r\n",
                 "invalid multibulk length: a command is limited to 1048576 arguments");
    assert_reads("*1\r\n:1\r\n", "expected '$' before an argument");
    assert_reads("*1\r\n$-1\r\n", "invalid bulk length");
    assert_reads("*2\r\n$1\r\nx\r\n$67108864\r\n",
                 "invalid bulk length: a command is limited to 64 MiB");
    assert_reads("*1\r\n$1\r\nxy\r\n", "an argument is longer than its bulk length");

    Buffer line = {0};
    Buffer out = {0};
    memset(buffer_extend(&line, 70000), 'x', 70000);
    read_stream(buffer_bytes(&line), 100, &out);
    assert_contains(buffer_text(&out), "too big inline request");
    buffer_free(&line);
    buffer_free(&out);
}

static void announced_lengths_cost_nothing(void **state) {
    (void)state;
    RespReader reader = {0};
    size_t length;
    assert_int_equal(resp_read(&reader, bytes_of("*1048576\r\n$60000000\r\n"), &length),
                     RESP_INCOMPLETE);
    assert_int_equal(resp_size(&reader), 0);
    resp_free(&reader);
}

static void inline_requests_have_no_shorthands(void **state) {
    (void)state;
    assert_reads("GET m{1..70}\r\n", "GET \"m{1..70}\";");
    assert_reads("SET k \"a\"*1000000\r\n", "unbalanced quotes in request");
}

static void http_is_told_from_commands(void **state) {
    (void)state;
    assert_reads("GET / HTTP/1.1\r\nFLUSHALL\r\n", "http");
    assert_reads("PUT /it's HTTP/1.0\r\n\r\nFLUSHALL\r\n", "http");
    assert_reads("post\r\nFLUSHALL\r\n", "http");
    assert_reads("Host:localhost\r\nFLUSHALL\r\n", "http");
    assert_reads("SET k HTTP/1.1\r\n", "SET k HTTP/1.1;");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(requests_may_be_cut_at_any_byte),
        cmocka_unit_test(bad_requests_name_their_fault),
        cmocka_unit_test(announced_lengths_cost_nothing),
        cmocka_unit_test(inline_requests_have_no_shorthands),
        cmocka_unit_test(http_is_told_from_commands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
