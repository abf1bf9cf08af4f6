#include "lab/input/lesson/lesson.h"

#include "lab/input/block.h"
#include "lab/input/lesson/exercise.h"
#include "lab/words/scan.h"
#include "lab/words/split.h"
#include "structures/format/databases.h"
#include "structures/support/checked.h"

typedef struct {
    Outlet *outlet;
    Block prose;        /* a transcript may stand outside any code block */
    uint32_t last_line; /* of the leaf before */
    bool has_title;
    bool hides_next_block;
    uint32_t open_question; /* the line of a question that no command has followed yet */
    Exercise exercise;
    View view;
    Buffer view_key;
    uint8_t lanes;
} Lesson;

/* ---- Front matter ---- */

/* Takes it off the document, and returns the lines between its two rules. */
static Bytes take_front_matter(Bytes *document, uint32_t *first_line) {
    Bytes rest = *document;
    *first_line = 1;
    if (!bytes_is_word(scan_trim(scan_line(&rest)), "---"))
        return bytes_of("");
    const Bytes start = rest;
    Setting first;
    if (!setting_parse(scan_line(&(Bytes){rest.data, rest.length}), 2, &first) ||
        scan_has(first.value, '>'))
        return bytes_of("");
    for (uint32_t line = 2; rest.length > 0; line++) {
        const Bytes text = scan_line(&rest);
        if (scan_is_one_of(scan_trim(text), ANY_OF("---", "..."))) {
            *document = rest;
            *first_line = line + 1;
            return (Bytes){start.data, (size_t)(text.data - start.data)};
        }
    }
    return bytes_of("");
}

static Bytes unquoted(Bytes value) {
    for (const char *const *quote = ANY_OF("\"", "'"); *quote; quote++) {
        Bytes inner = value;
        if (scan_take(&inner, *quote) && scan_take_end(&inner, *quote))
            return inner;
    }
    return value;
}

bool lesson_read_head(Bytes markdown, Source *head, Buffer *error) {
    uint32_t first_line;
    Bytes matter = take_front_matter(&markdown, &first_line);
    for (uint32_t line = 2; matter.length > 0; line++) {
        Setting setting;
        if (!setting_parse(scan_line(&matter), line, &setting))
            continue;
        const Bytes value = unquoted(setting.value);
        if (bytes_is_word(setting.name, "title") && !head->title) {
            head->title = scan_copy(value);
        } else if (bytes_is_word(setting.name, "summary") && !head->summary) {
            head->summary = scan_copy(value);
        } else if (scan_is_one_of(setting.name, ANY_OF("redis", "compare")) &&
                   !(head->version_count = parse_versions(value, head->versions))) {
            buffer_printf(error, "%s:%u: \"%.*s:\" takes one to three of 3.0, 5.0, 6.2 and 7.0",
                          head->name, line, SCAN_PRINT(setting.name));
            return false;
        }
    }
    return true;
}

/* ---- What is shown ---- */

static void send_view(Lesson *lesson, uint32_t line) {
    View *view = checked_copy(&lesson->view, sizeof *view);
    const Bytes key = buffer_bytes(&lesson->view_key);
    view->key = (Bytes){(const uint8_t *)scan_copy(key), key.length};
    outlet_send(lesson->outlet, (Part){PART_VIEW, line, .view = view, .lanes = lesson->lanes});
}

static void choose_view(Lesson *lesson, const Directive *directive) {
    static const char *const names[VIEW_KIND_COUNT] = {
        [VIEW_ACTION] = "action",         [VIEW_VALUE] = "value",     [VIEW_OBJECT] = "object",
        [VIEW_KEYSPACE] = "keyspace",     [VIEW_EXPIRES] = "expires", [VIEW_KEY_MEMORY] = "memory",
        [VIEW_ALL_MEMORY] = "all-memory", [VIEW_BLOCK] = "bytes"};
    Bytes rest = directive->arguments;
    const Bytes name = scan_word(&rest), db = directive_setting(directive, "db").value;
    size_t kind = 0;
    while (kind < VIEW_KIND_COUNT && !bytes_is_word(name, names[kind]))
        kind++;
    Words key = {0};
    Buffer error = {0};
    if (kind == VIEW_KIND_COUNT || !split_line(rest, &key, &error) || key.count > 1) {
        outlet_fail(lesson->outlet, directive->line,
                    "view takes action, value, bytes, object, keyspace, expires, memory or "
                    "all-memory, and perhaps one key");
    } else if (scan_digits(db) != db.length || scan_number(db) >= DATABASE_COUNT) {
        outlet_fail(lesson->outlet, directive->line, "\"db:\" takes a number from 0 to 15");
    } else if (directive_allows(directive, ANY_OF("db"), lesson->outlet)) {
        lesson->view = (View){(ViewKind)kind, key.count == 1, .db = (uint8_t)scan_number(db)};
        buffer_cut(&lesson->view_key, 0);
        if (key.count == 1)
            buffer_add(&lesson->view_key, key.items[0].data, key.items[0].length);
        send_view(lesson, directive->line);
    }
    words_free(&key);
    buffer_free(&error);
}

static void choose_versions(Lesson *lesson, const Directive *directive) {
    const Source *head = lesson->outlet->head;
    const Traits *chosen[MAX_LANES];
    const size_t count = parse_versions(directive->arguments, chosen);
    size_t found = 0;
    lesson->lanes = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t lane = 0; lane < head->version_count; lane++) {
            found += head->versions[lane] == chosen[i];
            lesson->lanes |= (uint8_t)((head->versions[lane] == chosen[i]) << lane);
        }
    }
    if (count > 0 ? found < count : !bytes_is_word(directive->arguments, "all"))
        outlet_fail(lesson->outlet, directive->line,
                    "version takes \"all\", or versions from the front matter's \"compare:\" line");
    send_view(lesson, directive->line);
}

static void obey(Lesson *lesson, const Directive *directive) {
    Outlet *outlet = lesson->outlet;
    exercise_close(&lesson->exercise, outlet);
    if (exercise_open(&lesson->exercise, directive, outlet)) {
        if (lesson->exercise.part.kind == PART_QUESTION)
            lesson->open_question = directive->line;
    } else if (bytes_is_word(directive->name, "view")) {
        choose_view(lesson, directive);
    } else if (!scan_is_one_of(directive->name, ANY_OF("version", "hidden"))) {
        outlet_fail(outlet, directive->line,
                    "unknown directive \"%.*s\"; there are hidden, view, version, question, "
                    "challenge and plot",
                    SCAN_PRINT(directive->name));
    } else if (directive_allows(directive, (const char *const[]){NULL}, outlet)) {
        if (bytes_is_word(directive->name, "version"))
            choose_versions(lesson, directive);
        else
            lesson->hides_next_block = true;
    }
}

/* ---- Transcripts ---- */

/* The leaf's next line. In a code block, the block quote's marks must not pass for prompts. */
static Bytes next_line(const Leaf *leaf, Bytes *rest) {
    Bytes line = scan_line(rest);
    for (unsigned i = 0; leaf->kind == LEAF_CODE && i < leaf->quotes; i++) {
        line = scan_trim(line);
        scan_take(&line, ">");
    }
    return line;
}

typedef struct {
    bool has_prompt, only_commands;
} Contents;

static Contents contents_of(const Leaf *leaf, bool in_prose) {
    Contents contents = {.only_commands = true};
    Block block = {.in_prose = in_prose};
    for (Bytes rest = leaf->lines; rest.length > 0 && !contents.has_prompt;) {
        const Line line = block_classify(&block, next_line(leaf, &rest));
        contents.has_prompt = line.kind == LINE_PROMPT;
        if (line.kind == LINE_SHELL || (line.kind == LINE_TEXT && !line_is_bare_command(line)))
            contents.only_commands = false;
    }
    block_close(&block);
    return contents;
}

static void read_lines(Block *block, const Leaf *leaf) {
    uint32_t number = leaf->first_line;
    for (Bytes rest = leaf->lines; rest.length > 0 && !block->outlet->stopped;)
        block_read(block, number++, next_line(leaf, &rest));
}

static bool read_code(const Leaf *leaf, bool hidden, Outlet *outlet) {
    const bool is_html = leaf->kind == LEAF_HTML;
    const Contents contents = contents_of(leaf, is_html);
    if (!contents.has_prompt && !contents.only_commands)
        return false;
    Block block = {outlet, .bare = !contents.has_prompt, .in_prose = is_html, .hidden = hidden};
    read_lines(&block, leaf);
    block_close(&block);
    return true;
}

static void play_code(Lesson *lesson, const Leaf *leaf) {
    bool hidden = lesson->hides_next_block;
    for (Bytes info = leaf->info; info.length > 0;)
        hidden |= bytes_is_word(scan_word(&info), "hidden");
    lesson->hides_next_block = false;
    const bool is_played = read_code(leaf, hidden, lesson->outlet);
    if (is_played && !hidden)
        lesson->open_question = 0;
}

static bool list_command(void *user, Part *part) {
    Buffer *commands = user;
    buffer_printf(commands, "%s%s", commands->length > 0 ? "\n" : "", part->text);
    return true;
}

static void add_to_exercise(Lesson *lesson, const Leaf *leaf) {
    Buffer commands = {0};
    if (leaf->kind == LEAF_CODE)
        read_code(leaf, false, &(Outlet){.sink = {list_command, &commands}});
    exercise_add(&lesson->exercise, leaf, buffer_bytes(&commands), lesson->outlet);
    buffer_free(&commands);
}

/* ---- The leaves ---- */

static void read_heading(Lesson *lesson, const Leaf *leaf) {
    Source *head = lesson->outlet->head;
    const Bytes text = scan_trim(leaf->text);
    const bool may_be_title = leaf->level == 1 && !lesson->has_title;
    lesson->has_title = true;
    if (may_be_title && !head->title)
        head->title = scan_copy(text);
    if (!may_be_title || !bytes_equal(text, bytes_of(head->title)))
        outlet_send(lesson->outlet,
                    (Part){PART_CHAPTER, leaf->first_line, .text = scan_copy(text)});
}

static void read_directives(Lesson *lesson, const Leaf *leaf) {
    Bytes html = leaf->lines;
    uint32_t line = leaf->first_line;
    for (Directive directive; directive_take(&html, &line, &directive, lesson->outlet);)
        obey(lesson, &directive);
}

/* Whether the leaf is a part of a transcript that stands outside any code block. */
static bool is_loose_transcript(const Lesson *lesson, const Leaf *leaf) {
    if (leaf->kind == LEAF_CODE || leaf->kind == LEAF_CELL || lesson->exercise.is_open ||
        (leaf->kind == LEAF_HTML && scan_starts(scan_trim(leaf->lines), "<!--")))
        return false;
    const bool adjoins = leaf->first_line <= lesson->last_line + 1 && leaf->kind != LEAF_HEADING;
    return (adjoins && lesson->prose.command.text) || contents_of(leaf, true).has_prompt;
}

static void read_other_leaf(Lesson *lesson, const Leaf *leaf) {
    const bool is_code = leaf->kind == LEAF_CODE ||
                         (leaf->kind == LEAF_HTML && scan_starts(scan_trim(leaf->lines), "<pre"));
    if (leaf->kind == LEAF_HTML && !is_code)
        read_directives(lesson, leaf);
    else if (lesson->exercise.is_open)
        add_to_exercise(lesson, leaf);
    else if (is_code)
        play_code(lesson, leaf);
    else if (leaf->kind == LEAF_HEADING)
        read_heading(lesson, leaf);
    else if (leaf->kind != LEAF_CELL)
        outlet_narrate(lesson->outlet, leaf->first_line, leaf->text);
}

static bool read_leaf(void *user, const Leaf *leaf) {
    Lesson *lesson = user;
    const bool is_loose = is_loose_transcript(lesson, leaf);
    if (!is_loose || leaf->first_line > lesson->last_line + 1)
        block_end_reply(&lesson->prose);
    if (is_loose) {
        read_lines(&lesson->prose, leaf);
        lesson->open_question = 0;
    } else {
        read_other_leaf(lesson, leaf);
    }
    lesson->last_line = leaf->last_line;
    return !lesson->outlet->stopped;
}

void lesson_read(Bytes markdown, Outlet *outlet) {
    Lesson lesson = {outlet, .prose = {outlet, .in_prose = true, .narrates = true}};
    uint32_t first_line;
    take_front_matter(&markdown, &first_line);
    markdown_walk(markdown, first_line, read_leaf, &lesson);
    block_close(&lesson.prose);
    exercise_close(&lesson.exercise, outlet);
    if (lesson.open_question > 0)
        outlet_fail(outlet, lesson.open_question,
                    "a question is about the next command, and none follows this one");
    buffer_free(&lesson.view_key);
}
