#include "lab/input/block.h"

#include "lab/input/markup.h"
#include "lab/input/prompt.h"
#include "lab/input/typography.h"
#include "lab/words/scan.h"

enum { LONGEST_CHAPTER = 100 };

static bool is_comment(Bytes text) {
    return scan_starts(text, "#") || scan_starts(text, "//");
}

/* A > alone is a prompt in redis.io's examples, and a quote mark elsewhere. */
static bool follows_bare_prompt(const Block *block, Margin margin) {
    if (margin.quotes == 0 || block->in_prose || is_sentence(margin.text) ||
        (block->prompt.length > 0 && ends_as_chinese_sentence(margin.text)))
        return false;
    if (starts_with_command(margin.text))
        return block->prompt.length == 0 || scan_has(margin.text, ' ') || !block->command.text;
    return margin.quotes == block->bare_quotes && scan_has(margin.text, ' ') &&
           !starts_as_reply(margin.text);
}

/* A line number can run into an address, as in 12.127.0.0.1:6379> or 12127.0.0.1:6379>. */
static uint64_t number_after(Bytes prompt) {
    const uint64_t number = scan_number(prompt);
    const bool holds_address = number > 1000 && number % 1000 == 127;
    return scan_digits(prompt) == 0 ? 0 : (holds_address ? number / 1000 : number) + 1;
}

static bool take_prompt(Block *block, Margin margin, unsigned markup, Line *line) {
    Prompt prompt = {.command = margin.text};
    if (is_comment(margin.text))
        return false;
    if (find_prompt(margin.text, buffer_bytes(&block->prompt), &prompt)) {
        buffer_cut(&block->prompt, 0);
        buffer_add(&block->prompt, prompt.name.data, prompt.name.length);
        block->bare_quotes = 0;
    } else if (follows_bare_prompt(block, margin)) {
        prompt.command = margin.text;
        block->bare_quotes = margin.quotes;
    } else {
        return false;
    }
    block->markup = markup;
    block->numbered = margin.numbered;
    block->next_number = number_after(margin.text);
    *line = (Line){LINE_PROMPT, prompt.command, margin.numbered};
    return true;
}

static Bytes undo(Block *block, Bytes text, unsigned markup) {
    return markup ? scan_trim(markup_undo(text, markup, &block->unmarked)) : text;
}

/* The margin may be inside the markup as well as outside it. */
static Margin undo_within(Block *block, Margin outer, unsigned markup) {
    if (markup == 0)
        return outer;
    Margin inner = strip_margin(undo(block, outer.text, markup));
    inner.numbered |= outer.numbered;
    inner.quotes += outer.quotes;
    return inner;
}

Line block_classify(Block *block, Bytes raw) {
    const Margin margin = strip_margin(drop_colour_codes(raw, &block->uncoloured));
    const unsigned usual = block->in_prose ? MARKUP_ENTITIES | MARKUP_ESCAPES : 0;
    Line line;
    Prompt unescaped;
    const bool is_unescaped = !usual || find_prompt(margin.text, (Bytes){0}, &unescaped);
    if (is_unescaped && take_prompt(block, undo_within(block, margin, usual), usual, &line))
        return line;
    const unsigned suspected = usual | markup_suspected(margin.text);
    if (suspected && take_prompt(block, undo_within(block, margin, suspected), suspected, &line))
        return line;

    const unsigned markup = usual | block->markup | (scan_starts(margin.text, "<") ? suspected : 0);
    const Margin inner = undo_within(block, margin, markup);
    line = (Line){LINE_TEXT, inner.text, inner.numbered};
    /* A reply in redis-cli's raw form can itself start with a number. */
    if (inner.numbered && block->command.text && !block->numbered)
        line.text = undo(block, scan_trim(raw), markup);
    if (line.text.length == 0)
        line.kind = LINE_BLANK;
    else if (is_comment(line.text))
        line.kind = LINE_COMMENT;
    else if (is_shell_line(line.text))
        line.kind = LINE_SHELL;
    return line;
}

bool line_is_bare_command(Line line) {
    Bytes rest = line.text;
    const Bytes name = scan_word(&rest);
    const bool is_setting = bytes_is_word(name, "save") && rest.length > 0; /* in redis.conf */
    return !is_setting && starts_with_command((Bytes){name.data, scan_find(name, "&nbsp;")});
}

/* What redis-cli does itself, with no reply. */
static bool is_for_the_client(const Block *block) {
    return !block->bare && block->reply.length == 0 &&
           scan_is_one_of(bytes_of(block->command.text), ANY_OF("exit", "quit", "clear", "^C"));
}

void block_end_reply(Block *block) {
    if (!block->command.text)
        return;
    if (is_for_the_client(block)) {
        part_free(&block->command);
    } else {
        if (block->reply.length > 0)
            block->command.written = scan_copy(buffer_bytes(&block->reply));
        outlet_send(block->outlet, block->command);
    }
    block->command = (Part){0};
    buffer_cut(&block->reply, 0);
}

static void begin_command(Block *block, uint32_t number, Bytes text) {
    Buffer unescaped = {0};
    if (has_entity_delimiters(text)) {
        text = scan_trim(markup_undo(text, MARKUP_ENTITIES, &unescaped));
        block->markup |= block->bare ? 0 : MARKUP_ENTITIES;
        outlet_guess(block->outlet, number, GUESS_ENTITIES);
    }
    block->inner_spaces = all_spaces_are_typographic(text);
    outlet_guess(block->outlet, number, add_as_typed(text, block->inner_spaces, &block->cleaned));
    if (block->cleaned.length > 0)
        block->command = (Part){PART_COMMAND, number, .text = buffer_take(&block->cleaned),
                                .hidden = block->hidden};
    buffer_free(&unescaped);
}

/* What redis-cli prints beside a reply: the time taken, as (0.52s), and a cluster's redirection. */
static bool is_remark(Bytes text) {
    if (scan_starts(text, "-> Redirected"))
        return true;
    return scan_take(&text, "(") && scan_digits(text) > 0 && scan_ends(text, "s)");
}

static Bytes without_expected_number(Block *block, Bytes text) {
    for (size_t length = 1; block->next_number > 0 && length <= scan_digits(text); length++) {
        Bytes rest = scan_after(text, length);
        if (scan_number((Bytes){text.data, length}) != block->next_number || rest.length == 0 ||
            scan_starts(rest, ")"))
            continue;
        block->next_number++;
        scan_take_any(&rest, ANY_OF(".", ":"));
        return rest;
    }
    block->next_number = 0;
    return text;
}

static void add_to_reply(Block *block, uint32_t number, Line line) {
    Bytes text = line.text;
    if (!block->numbered && block->next_number > 0)
        text = without_expected_number(block, text);
    if (is_remark(text))
        return;
    Buffer unescaped = {0};
    if (has_entity_delimiters(text))
        text = markup_undo(text, MARKUP_ENTITIES, &unescaped);
    if (block->reply.length > 0)
        buffer_add_char(&block->reply, '\n');
    outlet_guess(block->outlet, number, add_as_typed(text, block->inner_spaces, &block->reply));
    buffer_free(&unescaped);
}

/* A comment that opens a paragraph of a plain file names what follows. */
static void open_chapter(Block *block, uint32_t number, Bytes text) {
    while (scan_take_any(&text, ANY_OF("#", "/", "-", "=", "!", " ")))
        continue;
    if (text.length > 0 && text.length <= LONGEST_CHAPTER)
        outlet_send(block->outlet, (Part){PART_CHAPTER, number, .text = scan_copy(text)});
}

void block_read(Block *block, uint32_t number, Bytes raw) {
    const Line line = block_classify(block, raw);
    const bool opens_paragraph = block->after_blank || number == 1;
    block->after_blank = line.kind == LINE_BLANK;
    if (line.kind == LINE_COMMENT) {
        if (block->narrates && opens_paragraph)
            open_chapter(block, number, line.text);
    } else if (line.kind == LINE_TEXT && block->command.text && !is_fence(line.text)) {
        add_to_reply(block, number, line);
    } else {
        block_end_reply(block);
        if (line.kind == LINE_PROMPT || (line.kind == LINE_TEXT && block->bare))
            begin_command(block, number, line.text);
        else if (line.kind == LINE_TEXT && block->narrates && is_sentence(line.text))
            outlet_narrate(block->outlet, number, line.text);
        if (block->bare)
            block_end_reply(block);
    }
}

void block_close(Block *block) {
    block_end_reply(block);
    buffer_free(&block->prompt);
    buffer_free(&block->reply);
    buffer_free(&block->uncoloured);
    buffer_free(&block->unmarked);
    buffer_free(&block->cleaned);
}
