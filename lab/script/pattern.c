#include "lab/script/pattern.h"

#include <ctype.h>
#include <string.h>

enum { ESCAPE = '%', DEEPEST = 1000, STEPS_PER_CHARGE = 1024 };

static void count_steps(Matcher *matcher, size_t steps) {
    matcher->steps += steps;
    if (matcher->steps < STEPS_PER_CHARGE)
        return;
    run_charge(matcher->lua, matcher->steps);
    matcher->steps = 0;
}

/* ---- Items that match one byte: a literal, `.`, a class such as %d, or a set in brackets ---- */

typedef struct {
    const char *start, *end;
} Item;

static Item read_item(Matcher *matcher, const char *pattern) {
    const char *end = pattern + 1;
    if (*pattern == ESCAPE) {
        if (*end++ == '\0')
            luaL_error(matcher->lua, "malformed pattern (ends with '%%')");
    } else if (*pattern == '[') {
        const char *first = *end == '^' ? end + 1 : end;
        /* A bracket in first place is a member. */
        for (end = first; *end != ']' || end == first; end += end[0] == ESCAPE && end[1] ? 2 : 1)
            if (*end == '\0')
                luaL_error(matcher->lua, "malformed pattern (missing ']')");
        end++;
    }
    count_steps(matcher, (size_t)(end - pattern));
    return (Item){pattern, end};
}

static int is_zero(int byte) {
    return byte == 0;
}

/* An upper-case class is the complement. What is no class stands for itself. */
static bool class_has(unsigned char name, unsigned char byte) {
    static int (*const CLASSES[])(int) = {
        ['a'] = isalpha, ['c'] = iscntrl, ['d'] = isdigit, ['l'] = islower,  ['p'] = ispunct,
        ['s'] = isspace, ['u'] = isupper, ['w'] = isalnum, ['x'] = isxdigit, ['z'] = is_zero};
    int lower = tolower(name);
    if (lower > 'z' || CLASSES[lower] == NULL)
        return name == byte;
    return (byte < 0x80 && CLASSES[lower](byte)) == (lower == name);
}

static bool set_has(Item set, unsigned char byte) {
    const unsigned char *at = (const unsigned char *)set.start + 1;
    const unsigned char *bracket = (const unsigned char *)set.end - 1;
    bool complement = *at == '^';
    bool found = false;
    for (at += complement; at < bracket && !found;) {
        if (at[0] == ESCAPE) {
            found = class_has(at[1], byte);
            at += 2;
        } else if (at[1] == '-' && at + 2 < bracket) {
            found = at[0] <= byte && byte <= at[2];
            at += 3;
        } else {
            found = *at++ == byte;
        }
    }
    return found != complement;
}

static bool item_matches(Matcher *matcher, Item item, const char *at) {
    count_steps(matcher, (size_t)(item.end - item.start));
    if (at == matcher->subject_end)
        return false;
    if (*item.start == '[')
        return set_has(item, (unsigned char)*at);
    if (*item.start == ESCAPE)
        return class_has((unsigned char)item.start[1], (unsigned char)*at);
    return *item.start == '.' || *item.start == *at;
}

/* ---- Items with no choice in them. Each returns where it ends in the subject, or NULL. ---- */

/* %bxy */
static const char *match_balanced(Matcher *matcher, const char *at, const char *pair) {
    if (pair[0] == '\0' || pair[1] == '\0')
        luaL_error(matcher->lua, "unbalanced pattern");
    if (at == matcher->subject_end || *at != pair[0])
        return NULL;
    for (size_t open = 1; ++at < matcher->subject_end; count_steps(matcher, 1)) {
        if (*at == pair[1] && --open == 0)
            return at + 1;
        open += *at == pair[0] && *at != pair[1];
    }
    return NULL;
}

/* %f[set]. Both ends of the subject count as a zero byte. */
static const char *match_frontier(const Matcher *matcher, const char *at, Item set) {
    unsigned char before = at == matcher->subject ? 0 : (unsigned char)at[-1];
    unsigned char after = at == matcher->subject_end ? 0 : (unsigned char)*at;
    return !set_has(set, before) && set_has(set, after) ? at : NULL;
}

/* %1 to %9 */
static const char *match_captured(Matcher *matcher, const char *at, int index) {
    if (index < 0 || index >= matcher->capture_count || matcher->captures[index].end == NULL) {
        luaL_error(matcher->lua, "invalid capture index");
        return NULL;
    }
    Capture capture = matcher->captures[index];
    size_t length = (size_t)(capture.end - capture.start);
    if (capture.is_position || length > (size_t)(matcher->subject_end - at))
        return NULL;
    count_steps(matcher, length);
    return memcmp(at, capture.start, length) == 0 ? at + length : NULL;
}

static bool is_special(const char *pattern) {
    return pattern[0] == ESCAPE &&
           (pattern[1] == 'b' || pattern[1] == 'f' || isdigit((unsigned char)pattern[1]));
}

/* One of the three above. Moves `*pattern` past it. */
static const char *match_special(Matcher *matcher, const char *at, const char **pattern) {
    char kind = (*pattern)[1];
    const char *operand = *pattern += 2;
    if (kind == 'b') {
        at = match_balanced(matcher, at, operand);
        *pattern += 2;
        return at;
    }
    if (kind != 'f')
        return match_captured(matcher, at, kind - '1');
    if (*operand != '[')
        luaL_error(matcher->lua, "missing '[' after '%%f' in pattern");
    Item set = read_item(matcher, operand);
    *pattern = set.end;
    return match_frontier(matcher, at, set);
}

/* ---- Items that may have to be undone. Each matches the rest of the pattern too. ---- */

static const char *match_rest(Matcher *matcher, const char *at, const char *pattern);

static const char *match_repeated(Matcher *matcher, const char *at, Item item) {
    char quantifier = *item.end;
    const char *rest = item.end + 1;
    if (quantifier == '-') {
        const char *end = NULL;
        while ((end = match_rest(matcher, at, rest)) == NULL && item_matches(matcher, item, at))
            at++;
        return end;
    }
    ptrdiff_t count = 0;
    while ((quantifier != '?' || count == 0) && item_matches(matcher, item, at + count))
        count++;
    for (; count >= (quantifier == '+' ? 1 : 0); count--) {
        const char *end = match_rest(matcher, at + count, rest);
        if (end != NULL)
            return end;
    }
    return NULL;
}

static const char *open_capture(Matcher *matcher, const char *at, const char *rest) {
    if (matcher->capture_count == LUA_MAXCAPTURES) {
        luaL_error(matcher->lua, "too many captures");
        return NULL;
    }
    bool is_position = *rest == ')';
    matcher->captures[matcher->capture_count++] =
        (Capture){at, is_position ? at : NULL, is_position};
    const char *end = match_rest(matcher, at, is_position ? rest + 1 : rest);
    if (end == NULL)
        matcher->capture_count--;
    return end;
}

static const char *close_capture(Matcher *matcher, const char *at, const char *rest) {
    for (int i = matcher->capture_count - 1; i >= 0; i--) {
        Capture *capture = &matcher->captures[i];
        if (capture->end != NULL)
            continue;
        capture->end = at;
        const char *end = match_rest(matcher, at, rest);
        if (end == NULL)
            capture->end = NULL;
        return end;
    }
    luaL_error(matcher->lua, "invalid pattern capture");
    return NULL;
}

static const char *match_items(Matcher *matcher, const char *at, const char *pattern) {
    while (at != NULL && *pattern != '\0') {
        count_steps(matcher, 1);
        if (*pattern == '(')
            return open_capture(matcher, at, pattern + 1);
        if (*pattern == ')')
            return close_capture(matcher, at, pattern + 1);
        if (pattern[0] == '$' && pattern[1] == '\0')
            return at == matcher->subject_end ? at : NULL;
        if (is_special(pattern)) {
            at = match_special(matcher, at, &pattern);
            continue;
        }
        Item item = read_item(matcher, pattern);
        if (*item.end != '\0' && strchr("*+-?", *item.end) != NULL)
            return match_repeated(matcher, at, item);
        at = item_matches(matcher, item, at) ? at + 1 : NULL;
        pattern = item.end;
    }
    return at;
}

static const char *match_rest(Matcher *matcher, const char *at, const char *pattern) {
    if (++matcher->depth > DEEPEST)
        luaL_error(matcher->lua, "pattern too complex");
    const char *end = match_items(matcher, at, pattern);
    matcher->depth--;
    return end;
}

void matcher_open(Matcher *matcher, lua_State *lua, const char *subject, size_t length) {
    *matcher = (Matcher){.lua = lua, .subject = subject, .subject_end = subject + length};
}

const char *matcher_try(Matcher *matcher, const char *at, const char *pattern) {
    matcher->capture_count = 0;
    const char *end = match_rest(matcher, at, pattern);
    run_charge(matcher->lua, matcher->steps + 1);
    matcher->steps = 0;
    return end;
}

void matcher_push(const Matcher *matcher, int index, const char *start, const char *end) {
    Capture capture = {start, end, false};
    if (index < matcher->capture_count)
        capture = matcher->captures[index];
    else if (index > 0)
        luaL_error(matcher->lua, "invalid capture index");

    if (capture.end == NULL)
        luaL_error(matcher->lua, "unfinished capture");
    else if (capture.is_position)
        lua_pushinteger(matcher->lua, capture.start - matcher->subject + 1);
    else
        lua_pushlstring(matcher->lua, capture.start, (size_t)(capture.end - capture.start));
}
