#include "lab/input/prompt.h"

#include "lab/engine/catalogue.h"
#include "lab/input/scan.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_PROMPT = 200, MOST_LABEL_WORDS = 4, LONGEST_LINE_NUMBER = 8 };

static Bytes first_word(Bytes line) {
    return scan_word(&line);
}

bool starts_with_command(Bytes line) {
    return catalogue_is_command(first_word(line));
}

bool starts_as_reply(Bytes line) {
    const size_t digits = scan_digits(line);
    if (digits > 0)
        return scan_starts(scan_after(line, digits), ")");
    return scan_take_any(&line, ANY_OF("\"", "(", "“", "”"));
}

bool is_shell_line(Bytes line) {
    const Bytes word = first_word(line);
    if (scan_is_one_of(word, ANY_OF("$", "%", "❯", "➜", "λ", "PS", "redis-cli", "./redis-cli")) ||
        scan_starts(word, "$redis-") ||
        (word.length > 2 && scan_starts(scan_after(word, 1), ":\\")))
        return true;
    /* user@host:~$, [user@host dir]#, host:dir user$, bash-5.1# */
    if (word.length == 0 || starts_as_reply(line) || catalogue_is_command(word))
        return false;
    Bytes rest = line;
    for (int i = 0; i < 3 && rest.length > 0; i++) {
        const Bytes part = scan_word(&rest);
        const bool names_a_place =
            scan_has(word, '@') || scan_has(word, '~') || scan_has(word, '/');
        if (names_a_place ? scan_has(part, '$') || scan_has(part, '#') || scan_ends(part, "%")
                          : i == 0 && part.length > 1 && scan_ends_in_any(part, ANY_OF("$", "#")))
            return true;
    }
    return false;
}

bool is_sentence(Bytes line) {
    if (line.length < 2 || starts_as_reply(line))
        return false;
    if (line.data[0] >= 0x80)
        return true;
    const bool is_capitalised = isupper(line.data[0]) && !isupper(line.data[1]);
    const bool is_punctuated =
        scan_ends_in_any(line, ANY_OF(".", ":", "?", "!", "。", "：", "？", "！"));
    if (starts_with_command(line))
        return is_capitalised && is_punctuated && !scan_has(line, '"');
    return is_punctuated && isalpha(line.data[0]) &&
           (scan_has(line, ' ') || scan_has(line, '\xef'));
}

/* ---- The margin ---- */

bool take_line_number(Bytes *line) {
    Bytes rest = *line;
    while (scan_space(rest) > 0)
        rest = scan_after(rest, scan_space(rest));
    const bool bracketed = scan_take(&rest, "[");
    const size_t digits = scan_digits(rest);
    if (digits == 0 || digits > LONGEST_LINE_NUMBER)
        return false;
    rest = scan_after(rest, digits);
    if (bracketed && !scan_take(&rest, "]"))
        return false;
    Bytes bar = scan_trim(rest);
    if (scan_take_any(&bar, ANY_OF("|", "│", "、", "．", "："))) {
        rest = scan_after(rest, (size_t)(bar.data - rest.data));
    } else if (scan_take_any(&rest, ANY_OF(".", ":"))) {
        if (scan_digits(rest) > 0)
            return false; /* an address, or a fraction */
    } else if (rest.length > 0 && scan_space(rest) == 0 && !bracketed) {
        return false;
    }
    *line = scan_after(rest, scan_space(rest));
    return true;
}

Margin strip_margin(Bytes line) {
    Margin margin = {.text = scan_trim(line)};
    for (;; margin.text = scan_trim(margin.text)) {
        if (margin.text.length == 0 || isalpha(margin.text.data[0]))
            return margin;
        if (scan_take_any(&margin.text, ANY_OF(">", "＞")))
            margin.quotes++;
        else if (!margin.numbered && take_line_number(&margin.text))
            margin.numbered = true;
        else if (!scan_take_any(&margin.text, ANY_OF("- ", "* ", "+ ", "• ")))
            return margin;
    }
}

/* ---- Prompts ---- */

static bool is_name(Bytes word) {
    for (size_t i = 0; i < word.length; i++)
        if (word.data[i] < 0x80 && !isalnum(word.data[i]) && !strchr(".-_:[]()/@|", word.data[i]))
            return false;
    return word.length > 0;
}

static bool take_last_digits(Bytes *word) {
    const size_t length = word->length;
    while (word->length > 0 && isdigit(word->data[word->length - 1]))
        word->length--;
    return word->length < length;
}

/* As redis-cli writes it: host:port or a socket, then perhaps [database] and a (state). */
static bool is_address(Bytes word) {
    scan_take_end(&word, "(TX)");
    Bytes bare = word;
    if (scan_take_end(&bare, "]") && take_last_digits(&bare) && scan_take_end(&bare, "["))
        word = bare;
    if (!is_name(word))
        return false;
    if (scan_is_one_of(word, ANY_OF("redis", "redis-cli", "valkey", "localhost", "ziplab")) ||
        scan_ends_in_any(word, ANY_OF(".sock", "127.0.0.1")))
        return true;
    return take_last_digits(&word) && (scan_take_end(&word, ":") || scan_take_end(&word, "：")) &&
           word.length > 0;
}

static bool is_other_program(Bytes name) {
    return scan_is_one_of(first_word(name), ANY_OF("mysql", "mariadb", "sqlite", "sql", "mongo",
                                                   "hive", "cqlsh", "ftp", "sftp", "gdb", "cmd"));
}

/* Whether the name and the command make a prompt line, when it has not been seen before. */
static bool is_new_prompt(const Prompt *prompt) {
    Bytes rest = prompt->name, last = scan_word(&rest);
    const Bytes first = last;
    size_t label_words = 0;
    for (; rest.length > 0; label_words++)
        last = scan_word(&rest);
    if (label_words == 0 && is_address(last))
        return true;
    if (label_words > MOST_LABEL_WORDS || is_shell_line(prompt->name) || is_other_program(first))
        return false;
    const bool has_command = starts_with_command(prompt->command);
    if (is_address(last))
        return has_command ? !is_sentence(prompt->command)
                           : label_words == 1 && !catalogue_is_command(first) &&
                                 !is_sentence(prompt->command);
    if (bytes_is_word(prompt->name, "not connected"))
        return true;
    /* A prompt of several words, as in "Client A>", touches its >; a comparison in code may not. */
    const bool touches = scan_starts((Bytes){last.data + last.length, 1}, ">");
    const bool is_short = label_words == 0 || (label_words == 1 && touches && is_name(first));
    return is_short && is_name(last) && has_command && !is_sentence(prompt->command) &&
           (label_words == 0 || !catalogue_is_command(first) || bytes_is_word(first, "client"));
}

bool find_prompt(Bytes line, Bytes known, Prompt *prompt) {
    const Bytes start = {line.data, line.length < LONGEST_PROMPT ? line.length : LONGEST_PROMPT};
    const size_t end = scan_find((Bytes){line.data, scan_find(start, ">")}, "＞");
    if (end == start.length || end == 0 || starts_as_reply(line))
        return false;
    Bytes rest = scan_after(line, end);
    while (scan_take_any(&rest, ANY_OF(">", "＞")))
        continue;
    *prompt = (Prompt){scan_trim((Bytes){line.data, end}), scan_trim(rest)};
    if (bytes_equal(prompt->name, known))
        return true;
    for (const char *mark = "\"<`;=\\&"; *mark; mark++)
        if (scan_has(prompt->name, *mark))
            return false;
    return !scan_ends(prompt->name, "-") && is_new_prompt(prompt);
}
