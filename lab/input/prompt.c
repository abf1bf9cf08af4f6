#include "lab/input/prompt.h"

#include "lab/engine/catalogue.h"
#include "lab/words/scan.h"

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

/* user@host:~$, [user@host dir]#, host:~ user$, bash-5.1# */
static bool has_shell_sign(Bytes line) {
    const Bytes word = first_word(line);
    if (!scan_has(word, '@') && !scan_has(word, '~') && !scan_has(word, '/'))
        return word.length > 1 && scan_ends_in_any(word, ANY_OF("$", "#"));
    for (int i = 0; i < 3; i++) {
        const Bytes part = scan_word(&line);
        if (scan_has(part, '$') || scan_has(part, '#') || scan_ends(part, "%"))
            return true;
    }
    return false;
}

bool is_shell_line(Bytes line) {
    const Bytes word = first_word(line);
    const bool is_of_windows = word.length > 2 && scan_starts(scan_after(word, 1), ":\\");
    return is_of_windows || scan_starts(word, "$redis-") ||
           scan_is_one_of(word,
                          ANY_OF("$", "%", "❯", "➜", "λ", "PS", "redis-cli", "./redis-cli")) ||
           (has_shell_sign(line) && !starts_as_reply(line));
}

bool is_fence(Bytes line) {
    return scan_take_any(&line, ANY_OF("```", "~~~"));
}

bool ends_as_chinese_sentence(Bytes line) {
    return scan_ends_in_any(line, ANY_OF("。", "：", "？", "！"));
}

bool is_sentence(Bytes line) {
    if (line.length < 2 || starts_as_reply(line))
        return false;
    if (line.data[0] >= 0x80)
        return true;
    const bool is_punctuated =
        ends_as_chinese_sentence(line) ||
        (scan_ends_in_any(line, ANY_OF(".", ":", "?", "!")) && scan_has(line, ' '));
    if (!is_punctuated || !isalpha(line.data[0]))
        return false;
    const bool is_capitalised = isupper(line.data[0]) && !isupper(line.data[1]);
    return !starts_with_command(line) || (is_capitalised && !scan_has(line, '"'));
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
        if (word.data[i] < 0x80 && !isalnum(word.data[i]) &&
            !strchr(".-_:[]()/@|#+~", word.data[i]))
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

static bool is_other_program(Bytes word) {
    return scan_is_one_of(word, ANY_OF("mysql", "mariadb", "sqlite", "sql", "mongo", "hive",
                                       "cqlsh", "ftp", "sftp", "gdb", "cmd"));
}

/* The words of a prompt's name. All but the last are its label. */
typedef struct {
    Bytes first, last;
    size_t label_words;
} Name;

static Name name_of(Bytes text) {
    Name name = {.first = scan_word(&text)};
    for (name.last = name.first; text.length > 0; name.label_words++)
        name.last = scan_word(&text);
    return name;
}

/* A name that is no address. "size > keys" is a comparison, but "db1 > KEYS" is not. */
static bool is_plausible(Name name, const Prompt *prompt) {
    const bool touches_its_sign = !scan_space((Bytes){name.last.data + name.last.length, 1});
    if (name.label_words > 1 || !is_name(name.first) || !is_name(name.last) ||
        !(touches_its_sign || isupper(prompt->command.data[1])))
        return false;
    return name.label_words == 0 || !catalogue_is_command(name.first) ||
           bytes_is_word(name.first, "client");
}

/* Whether the name and the command make a prompt line, when it has not been seen before. */
static bool is_new_prompt(const Prompt *prompt) {
    const Name name = name_of(prompt->name);
    const bool is_as_redis_cli_writes =
        name.label_words == 0 || (name.label_words == 1 && bytes_is_word(name.first, "redis"));
    if ((is_as_redis_cli_writes && is_address(name.last)) ||
        bytes_is_word(prompt->name, "not connected"))
        return true;
    if (name.label_words > MOST_LABEL_WORDS || is_shell_line(prompt->name) ||
        is_other_program(name.first) || is_sentence(prompt->command))
        return false;
    if (starts_with_command(prompt->command))
        return is_address(name.last) || is_plausible(name, prompt);
    return is_address(name.last) && name.label_words == 1 && !catalogue_is_command(name.first);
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
    const bool is_in_comment =
        scan_contains(prompt->name, " # ") || scan_contains(prompt->name, " // ");
    return !is_in_comment && !scan_ends(prompt->name, "-") && is_new_prompt(prompt);
}
