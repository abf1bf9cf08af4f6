#include "lab/condition/condition.h"

#include "lab/words/scan.h"
#include "lab/words/split.h"
#include "structures/support/checked.h"

enum { MOST_WORDS = 200 };

typedef struct {
    const Bytes *next, *end;
} Cursor;

static bool take_keyword(Cursor *cursor, const char *keyword) {
    const bool found = cursor->next < cursor->end && bytes_is_word(*cursor->next, keyword);
    cursor->next += found;
    return found;
}

/* Past the end there are only empty words. */
static const Bytes *take_word(Cursor *cursor) {
    static const Bytes nothing = {(const uint8_t *)"", 0};
    return cursor->next < cursor->end ? cursor->next++ : &nothing;
}

static unsigned take_operator(Cursor *cursor) {
    static const char *const signs[] = {
        [LESS] = "<",    [EQUAL] = "=",           [LESS | EQUAL] = "<=",
        [GREATER] = ">", [LESS | GREATER] = "!=", [GREATER | EQUAL] = ">="};
    for (unsigned outcomes = 1; outcomes < COUNT_OF(signs); outcomes++)
        if (take_keyword(cursor, signs[outcomes]))
            return outcomes;
    return 0;
}

/* Digits may be grouped, as in 14,400,192. */
bool condition_number(Bytes text, int64_t *number) {
    uint8_t digits[INT64_DIGITS];
    size_t length = 0;
    for (size_t i = 0; i < text.length && length < sizeof digits; i++)
        if (text.data[i] != ',')
            digits[length++] = text.data[i];
    return length > 0 && bytes_to_int64((Bytes){digits, length}, number);
}

static bool parse_comparison(Cursor *cursor, Comparison *c, Buffer *error) {
    *c = (Comparison){.words = cursor->next};
    if (take_keyword(cursor, "on") &&
        !(c->version = traits_named((const char *)take_word(cursor)->data))) {
        buffer_add_text(error, "\"on\" takes 3.0, 5.0, 6.2 or 7.0");
        return false;
    }
    c->old = take_keyword(cursor, "old");
    const Bytes name = *take_word(cursor);
    c->gauge = gauge_named(name);
    if (!c->gauge) {
        buffer_printf(error, "\"%.*s\" is nothing that a condition can measure", SCAN_PRINT(name));
        return false;
    }
    c->arguments = cursor->next;
    for (size_t i = 0; i < gauge_argument_count(c->gauge); i++)
        take_word(cursor);
    c->key = take_keyword(cursor, "of") ? take_word(cursor) : NULL;
    c->word_count = (size_t)(cursor->next - c->words);
    c->outcomes = take_operator(cursor);
    c->value = *take_word(cursor);
    if (c->outcomes == 0 || c->value.length == 0) {
        buffer_printf(error, "expected =, !=, <, <=, > or >= and a value after \"%.*s\"",
                      SCAN_PRINT(name));
        return false;
    }
    int64_t number;
    const bool orders = c->outcomes != EQUAL && c->outcomes != (LESS | GREATER);
    if (orders && !condition_number(c->value, &number) &&
        !scan_is_one_of(c->value, ANY_OF("?", "before"))) {
        buffer_printf(error, "\"%.*s\" is not a number", SCAN_PRINT(c->value));
        return false;
    }
    return true;
}

bool condition_each(const char *condition,
                    bool (*holds)(const void *user, const Comparison *comparison), const void *user,
                    Buffer *error) {
    Words words = {0};
    bool passes = split_line(bytes_of(condition), &words, error);
    if (passes && (words.count == 0 || words.count > MOST_WORDS)) {
        buffer_add_text(error, "expected a condition, such as \"reallocs = 1\"");
        passes = false;
    }
    Cursor cursor = {words.items, passes ? words.items + words.count : NULL};
    for (bool more = passes; more; more = passes && take_keyword(&cursor, "and")) {
        Comparison comparison;
        passes = parse_comparison(&cursor, &comparison, error) &&
                 (holds == NULL || holds(user, &comparison));
    }
    if (passes && cursor.next < cursor.end) {
        buffer_printf(error, "expected \"and\" before \"%.*s\"", SCAN_PRINT(*cursor.next));
        passes = false;
    }
    words_free(&words);
    return passes;
}
