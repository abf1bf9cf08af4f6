/* The sample notes, and seeded mixtures of all the kinds in them, must read as clean.redis does. */
#include "tests/support/test.h"

#include "lab/input/source.h"
#include "lab/words/scan.h"

#include <glob.h>
#include <iconv.h>
#include <string.h>
#include <strings.h>

#define PICK(seed, choices) ((choices)[random_below(seed, COUNT_OF(choices))])

static Source *open_notes(const char *path) {
    Buffer warnings = {0}, error = {0};
    Source *source = source_open(path, LANGUAGE_EN, NULL, &warnings, &error);
    assert_string_equal(buffer_text(&error), "");
    buffer_free(&warnings);
    return source;
}

static bool reads_as(const Source *source, const Source *clean, bool has_replies) {
    size_t next = 0;
    for (size_t i = 0; source && i < source->count; i++) {
        const Part *part = &source->parts[i];
        if (part->kind != PART_COMMAND)
            continue;
        if (next == clean->count || strcasecmp(part->text, clean->parts[next].text) != 0 ||
            (part->written ? strcmp(part->written, clean->parts[next].written) != 0 : has_replies))
            return false;
        next++;
    }
    return next == clean->count;
}

static void every_sample_reads_as_the_clean_one(void **state) {
    glob_t found;
    assert_int_equal(glob("tests/notes/*", 0, NULL, &found), 0);
    assert_true(found.gl_pathc >= 11);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Source *source = open_notes(found.gl_pathv[i]);
        if (!reads_as(source, *state, false))
            fail_msg("%s reads differently", found.gl_pathv[i]);
        source_free(source);
    }
    globfree(&found);
}

typedef struct {
    const char *prompt, *sign, *gap; /* with no prompt there are no replies either */
    const char *opening_quote, *closing_quote, *space;
    const char *numbering, *comment, *margin, *fence, *line_end, *between;
    int number;
} Style;

static Style pick_style(uint64_t *seed) {
    static const char *const prompts[] = {NULL,
                                          "redis",
                                          "127.0.0.1:6379",
                                          "10.1.2.3:6380[3]",
                                          "redis 127.0.0.1:6379",
                                          "本机:0",
                                          "node-a db.lan:7000"};
    static const char *const signs[] = {">", ">", "＞", "&gt;", "\\>"}, *const gaps[] = {" ", "",
                                                                                         "\u3000"};
    static const char *const spaces[] = {" ", " ", "\u00a0"}, *const margins[] = {"", "", "> ", ">",
                                                                                  "    "};
    static const char *const numberings[] = {NULL, NULL, "%d. ", "%3d  ", "%d\t"};
    static const char *const comments[] = {"", "", "  # note", " //说明", " ##注释"};
    static const char *const fences[] = {NULL, "```", "~~~~"}, *const ends[] = {"\n", "\r\n", "\r"};
    static const char *const betweens[] = {"",
                                           "Set the next one.",
                                           "然后读回来：",
                                           "$ redis-cli --raw",
                                           "p->next = get(a > b);",
                                           "hash-max-ziplist-value 64"};
    Style style = {PICK(seed, prompts), .opening_quote = "\"", .closing_quote = "\""};
    style.sign = PICK(seed, signs);
    style.gap = PICK(seed, gaps);
    style.space = PICK(seed, spaces);
    style.numbering = PICK(seed, numberings);
    style.comment = PICK(seed, comments);
    style.fence = PICK(seed, fences);
    style.margin = PICK(seed, margins);
    style.line_end = PICK(seed, ends);
    style.between = style.prompt || style.fence ? PICK(seed, betweens) : "";
    const uint64_t quotes = random_below(seed, 3);
    if (quotes > 0) {
        style.opening_quote = quotes == 1 ? "“" : "&quot;";
        style.closing_quote = quotes == 1 ? "”" : "&quot;";
    }
    if (style.fence && style.margin[0] == ' ')
        style.margin = "  ";
    return style;
}

static void add_line(Style *style, const char *prompt, Bytes text, Buffer *out) {
    buffer_add_text(out, style->margin);
    if (style->numbering)
        buffer_printf(out, style->numbering, ++style->number);
    if (prompt)
        buffer_printf(out, "%s%s%s", prompt, style->sign, style->gap);
    bool in_quotes = false;
    for (size_t i = 0; i < text.length; i++) {
        in_quotes ^= text.data[i] == '"';
        if (text.data[i] == '"')
            buffer_add_text(out, in_quotes ? style->opening_quote : style->closing_quote);
        else if (text.data[i] == ' ')
            buffer_add_text(out, style->space);
        else
            buffer_add(out, &text.data[i], 1);
    }
    buffer_printf(out, "%s%s", style->comment, style->line_end);
}

static void write_notes(Style *style, const Source *clean, Buffer *out) {
    const char *end = style->line_end;
    for (size_t i = 0; i < clean->count; i++) {
        if (i % 2 == 0)
            buffer_printf(out, "%s%s%s%s", end, style->between, end, end);
        if (style->fence && i % 2 == 0)
            buffer_printf(out, "%s%sshell%s", style->margin, style->fence, end);
        add_line(style, style->prompt, bytes_of(clean->parts[i].text), out);
        for (Bytes reply = bytes_of(clean->parts[i].written); style->prompt && reply.length > 0;)
            add_line(style, NULL, scan_line(&reply), out);
        if (style->fence && i % 2 == 1)
            buffer_printf(out, "%s%s%s", style->margin, style->fence, end);
    }
}

static void encode(const Buffer *text, const char *encoding, Buffer *out) {
    iconv_t converter = iconv_open(encoding, "UTF-8");
    size_t left = text->length, room = 4 * text->length;
    char *from = text->data, *to = buffer_extend(out, room);
    assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
    buffer_cut(out, out->length - room);
    iconv_close(converter);
}

static void every_mixture_reads_as_the_clean_one(void **state) {
    static const char *const encodings[] = {"UTF-8", "UTF-8", "UTF-16", "UTF-16BE", "GB18030"};
    uint64_t seed = 4;
    for (int round = 0; round < 600; round++) {
        Style style = pick_style(&seed);
        Buffer text = {0}, file = {0}, complaints = {0};
        write_notes(&style, *state, &text);
        encode(&text, PICK(&seed, encodings), &file);
        const char *name = style.prompt && round % 2 ? "notes.md" : "notes.txt";
        Source *source = source_parse(name, buffer_bytes(&file), NULL, &complaints, &complaints);
        if (!reads_as(source, *state, style.prompt != NULL))
            fail_msg("%s in round %d: %s\n%s", name, round, buffer_text(&complaints), text.data);
        source_free(source);
        buffer_free(&text);
        buffer_free(&file);
        buffer_free(&complaints);
    }
}

static int open_clean(void **state) {
    *state = open_notes("tests/notes/clean.redis");
    return ((const Source *)*state)->count == 8 ? 0 : -1;
}

static int close_clean(void **state) {
    source_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sample_reads_as_the_clean_one),
        cmocka_unit_test(every_mixture_reads_as_the_clean_one),
    };
    return cmocka_run_group_tests(tests, open_clean, close_clean);
}
