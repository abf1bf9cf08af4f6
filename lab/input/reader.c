#include "lab/input/reader.h"

#include "lab/input/block.h"
#include "lab/input/lesson/built_in.h"
#include "lab/input/lesson/lesson.h"
#include "lab/input/lines.h"
#include "lab/input/prompt.h"
#include "lab/words/scan.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Markdown is parsed in memory, and so has a limit. */
enum { LONGEST_MARKDOWN = 256 << 20 };

typedef enum { FORM_PROSE, FORM_BARE, FORM_PROMPTED, FORM_MARKDOWN } Form;

struct SourceReader {
    Source head;
    Lines *lines;
    Form form;
    Buffer markdown;
    bool has_warned;
};

static bool has_markdown_name(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && scan_is_one_of(bytes_of(dot), ANY_OF(".md", ".markdown", ".mdx", ".mkd"));
}

static bool marks_markdown(Bytes text) {
    return is_fence(text) || scan_starts(text, "<!-- ziplab");
}

/* Goes through the file once to see what it is. */
static Form survey(SourceReader *reader) {
    Block block = {0};
    const bool is_named_markdown = has_markdown_name(reader->head.name);
    bool has_prompt = false, has_fence = false, only_prose = true;
    bool only_commands = is_named_markdown; /* which no other file need be asked */
    for (Bytes raw; !has_fence && lines_next(reader->lines, &raw);) {
        if (has_prompt && !scan_has(raw, '`') && !scan_has(raw, '~') && !scan_has(raw, '<'))
            continue;
        const Line line = block_classify(&block, raw);
        has_prompt |= line.kind == LINE_PROMPT;
        if (line.kind != LINE_TEXT)
            continue;

        has_fence = marks_markdown(line.text);
        only_prose = only_prose && is_sentence(line.text) && !starts_with_command(line.text);
        only_commands = only_commands && line_is_bare_command(line) && !is_sentence(line.text);
    }
    block_close(&block);
    if (has_fence || (is_named_markdown && (has_prompt || !only_commands)))
        return FORM_MARKDOWN;
    return has_prompt ? FORM_PROMPTED : only_prose ? FORM_PROSE : FORM_BARE;
}

/* A listing of a whole Markdown file has a number on every line, which would hide its fences. */
static bool is_numbered_throughout(Lines *lines) {
    bool has_numbered_fence = false;
    lines_rewind(lines);
    for (Bytes line; lines_next(lines, &line);) {
        if (scan_trim(line).length > 0 && !take_line_number(&line))
            return false;
        has_numbered_fence |= marks_markdown(strip_margin(line).text);
    }
    return has_numbered_fence;
}

/* Markdown knows only plain spaces as indents, and web pages give others. */
static void add_markdown_line(Buffer *markdown, Bytes line) {
    while (scan_space(line) > 0 || scan_starts(line, ">")) {
        const bool is_plain = line.data[0] < 0x80;
        buffer_add_char(markdown, (char)(is_plain ? line.data[0] : ' '));
        line = scan_after(line, is_plain ? 1 : scan_space(line));
    }
    buffer_add(markdown, line.data, line.length);
    buffer_add_char(markdown, '\n');
}

static bool load_markdown(SourceReader *reader, Buffer *error) {
    const bool numbered = is_numbered_throughout(reader->lines);
    lines_rewind(reader->lines);
    for (Bytes line; lines_next(reader->lines, &line);) {
        if (numbered)
            take_line_number(&line);
        if (reader->markdown.length + line.length > LONGEST_MARKDOWN) {
            buffer_printf(error, "%s is past the limit of 256 MiB for Markdown", reader->head.name);
            return false;
        }
        add_markdown_line(&reader->markdown, line);
    }
    return lesson_read_head(buffer_bytes(&reader->markdown), &reader->head, error);
}

static SourceReader *reader_new(const char *name, Lines *lines, bool built_in, Buffer *error) {
    if (!lines)
        return NULL;
    SourceReader *reader = checked_calloc(1, sizeof *reader);
    reader->head = (Source){.name = checked_strdup(name), .built_in = built_in};
    reader->lines = lines;
    reader->form = survey(reader);
    if (reader->form != FORM_MARKDOWN || load_markdown(reader, error))
        return reader;
    reader_close(reader);
    return NULL;
}

SourceReader *reader_of(const char *name, Bytes text, const char *encoding, Buffer *error) {
    return reader_new(name, lines_of(name, text, encoding, error), false, error);
}

SourceReader *reader_open(const char *name, Language language, const char *encoding,
                          Buffer *error) {
    struct stat status;
    const bool exists = stat(name, &status) == 0;
    Bytes text;
    if ((!exists || S_ISDIR(status.st_mode)) && lesson_find(name, language, &text))
        return reader_new(name, lines_of(name, text, NULL, error), true, error);
    Lines *lines = lines_open(name, encoding, error);
    if (!lines && !exists && !strpbrk(name, "./-"))
        buffer_add_text(error, "; nor is it a built-in lesson (`ziplab lessons` lists them)");
    return reader_new(name, lines, false, error);
}

void reader_close(SourceReader *reader) {
    free(reader->head.name);
    free(reader->head.title);
    free(reader->head.summary);
    lines_close(reader->lines);
    buffer_free(&reader->markdown);
    free(reader);
}

const Source *reader_head(const SourceReader *reader) {
    return &reader->head;
}

static void play_plain(SourceReader *reader, Outlet *outlet) {
    Block block = {.outlet = outlet, .bare = reader->form == FORM_BARE, .narrates = true};
    lines_rewind(reader->lines);
    uint32_t number = 0;
    for (Bytes line; !outlet->stopped && lines_next(reader->lines, &line);)
        block_read(&block, ++number, line);
    block_close(&block);
}

/* All that was assumed, in one line. */
static void warn_of_guesses(const SourceReader *reader, const Outlet *outlet, Buffer *warnings) {
    static const char *const phrases[] = {
        "typographic quotes as plain quotes", "typographic spaces as plain spaces",
        "dashes before digits as minus signs", "HTML entities as the characters they stand for"};
    const char *encoding = lines_guess(reader->lines);
    if (!encoding && outlet->guesses == 0)
        return;
    buffer_printf(warnings, "%s: ", reader->head.name);
    if (encoding)
        buffer_printf(warnings, "assumed the encoding %s; --encoding names another%s", encoding,
                      outlet->guesses ? "; also " : "");
    const char *joint = "read ";
    for (size_t i = 0; i < COUNT_OF(phrases); i++) {
        if (outlet->guesses & 1U << i) {
            buffer_printf(warnings, "%s%s", joint, phrases[i]);
            joint = ", and ";
        }
    }
    if (outlet->guesses)
        buffer_printf(warnings, " (first on line %u)", outlet->first_guess_line);
    buffer_add_char(warnings, '\n');
}

bool reader_play(SourceReader *reader, PartSink sink, Buffer *warnings, Buffer *error) {
    Outlet outlet = {.head = &reader->head, .sink = sink, .error = error};
    if (reader->form == FORM_MARKDOWN)
        lesson_read(buffer_bytes(&reader->markdown), &outlet);
    else
        play_plain(reader, &outlet);
    if (!reader->has_warned)
        warn_of_guesses(reader, &outlet, warnings);
    reader->has_warned = true;
    if (outlet.stopped || outlet.commands > 0)
        return !outlet.failed;
    buffer_printf(error, "%s has no command in it: expected lines such as \"redis> SET key value\"",
                  strcmp(reader->head.name, "-") == 0 ? "standard input" : reader->head.name);
    return false;
}

static bool keep_part(void *user, Part *part) {
    Source *source = user;
    source->parts = checked_grow(source->parts, &source->capacity, source->count + 1, sizeof *part);
    source->parts[source->count++] = *part;
    *part = (Part){0};
    return true;
}

Source *reader_collect(SourceReader *reader, Buffer *warnings, Buffer *error) {
    Source *source = checked_calloc(1, sizeof *source);
    if (!reader_play(reader, (PartSink){keep_part, source}, warnings, error)) {
        source_free(source);
        return NULL;
    }
    const Source *head = &reader->head;
    const char *slash = strrchr(head->name, '/');
    source->name = checked_strdup(head->name);
    source->title = checked_strdup(head->title ? head->title : slash ? slash + 1 : head->name);
    source->summary = checked_strdup(head->summary ? head->summary : "");
    source->built_in = head->built_in;
    source->version_count = head->version_count;
    memcpy(source->versions, head->versions, sizeof head->versions);
    return source;
}
