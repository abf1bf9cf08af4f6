#include "lab/ui/editor.h"

#include "scenes/text/text.h"
#include "structures/support/checked.h"

#include <stdlib.h>
#include <string.h>

void editor_free(Editor *editor) {
    for (size_t i = 0; i < editor->history_count; i++)
        free(editor->history[i]);
    buffer_free(&editor->line);
    buffer_free(&editor->composition);
    buffer_free(&editor->draft);
}

static void erase(Editor *editor, size_t from, size_t to) {
    Buffer *line = &editor->line;
    if (to > from) {
        memmove(line->data + from, line->data + to, line->length - to);
        buffer_cut(line, line->length - (to - from));
    }
    editor_move(editor, from, false);
}

Stretch word_around(const char *text, size_t at) {
    static const char GAPS[] = " \"";
    size_t first = at;
    while (first > 0 && !strchr(GAPS, text[first - 1]))
        first--;
    return (Stretch){first, at + strcspn(text + at, GAPS)};
}

void editor_move(Editor *editor, size_t to, bool marking) {
    if (!editor->marking)
        editor->anchor = editor->caret;
    editor->caret = to;
    editor->marking = marking && to != editor->anchor;
}

Stretch editor_selection(const Editor *editor) {
    size_t caret = editor->caret, other = editor->marking ? editor->anchor : caret;
    return other < caret ? (Stretch){other, caret} : (Stretch){caret, other};
}

void editor_replace(Editor *editor, size_t from, const char *text) {
    Buffer *line = &editor->line;
    char *tail = checked_strdup(buffer_text(line) + editor->caret);
    buffer_cut(line, from);
    size_t length = strlen(text);
    for (size_t at = 0; at < length;) {
        uint32_t character = utf8_next(text, length, &at);
        utf8_add(line, character < ' ' || character == 0x7f ? ' ' : character);
    }
    editor_move(editor, line->length, false);
    buffer_add_text(line, tail);
    free(tail);
}

void editor_insert(Editor *editor, const char *text) {
    Stretch selected = editor_selection(editor);
    editor->caret = selected.end;
    editor_replace(editor, selected.first, text);
}

void editor_set(Editor *editor, const char *text) {
    erase(editor, 0, editor->line.length);
    editor_replace(editor, 0, text);
}

bool editor_remember(Editor *editor, const char *line) {
    char **history = editor->history;
    editor->recalled = 0;
    if (editor->history_count > 0 && strcmp(history[editor->history_count - 1], line) == 0)
        return false;
    if (editor->history_count == HISTORY_LIMIT) {
        free(history[0]);
        memmove(history, history + 1, --editor->history_count * sizeof *history);
    }
    history[editor->history_count++] = checked_strdup(line);
    return true;
}

static void recall(Editor *editor, bool older) {
    if (editor->recalled == (older ? editor->history_count : 0))
        return;
    if (editor->recalled == 0) {
        buffer_cut(&editor->draft, 0);
        buffer_add_text(&editor->draft, buffer_text(&editor->line));
    }
    editor->recalled = older ? editor->recalled + 1 : editor->recalled - 1;
    editor_set(editor, editor->recalled == 0
                           ? buffer_text(&editor->draft)
                           : editor->history[editor->history_count - editor->recalled]);
}

/* Where the character, or the word, before the caret starts. */
static size_t back(const Editor *editor, bool word) {
    const char *text = buffer_text(&editor->line);
    size_t at = editor->caret;
    if (!word)
        return at > 0 ? utf8_previous(text, at) : 0;
    while (at > 0 && text[at - 1] == ' ')
        at--;
    while (at > 0 && text[at - 1] != ' ')
        at--;
    return at;
}

/* Where the character, or the word, after the caret ends. */
static size_t ahead(const Editor *editor, bool word) {
    const char *text = buffer_text(&editor->line);
    size_t at = editor->caret;
    if (word) {
        at += strspn(text + at, " ");
        at += strcspn(text + at, " ");
    } else if (at < editor->line.length) {
        utf8_next(text, editor->line.length, &at);
    }
    return at;
}

/* Readline's Ctrl keys. */
static bool control_key(Editor *editor, uint32_t key) {
    switch (key) {
    case 'a':
        editor_move(editor, 0, false);
        return true;
    case 'e':
        editor_move(editor, editor->line.length, false);
        return true;
    case 'u':
        erase(editor, 0, editor->caret);
        return true;
    case 'k':
        erase(editor, editor->caret, editor->line.length);
        return true;
    case 'w':
        erase(editor, back(editor, true), editor->caret);
        return true;
    case 'c':
        erase(editor, 0, editor->line.length);
        editor->recalled = 0;
        return true;
    default:
        return false;
    }
}

bool editor_key(Editor *editor, uint32_t key, uint8_t held) {
    bool word = (held & (HELD_CTRL | HELD_ALT)) != 0;
    bool marking = (held & HELD_SHIFT) != 0;
    if (editor->marking && (key == KEY_BACKSPACE || key == KEY_DELETE)) {
        editor_insert(editor, "");
        return true;
    }
    switch (key) {
    case KEY_LEFT:
        editor_move(editor, back(editor, word), marking);
        return true;
    case KEY_RIGHT:
        editor_move(editor, ahead(editor, word), marking);
        return true;
    case KEY_HOME:
    case KEY_END:
        editor_move(editor, key == KEY_END ? editor->line.length : 0, marking);
        return true;
    case KEY_BACKSPACE:
        erase(editor, back(editor, word), editor->caret);
        return true;
    case KEY_DELETE:
        erase(editor, editor->caret, ahead(editor, word));
        return true;
    case KEY_UP:
    case KEY_DOWN:
        recall(editor, key == KEY_UP);
        return true;
    default:
        return held == HELD_CTRL && control_key(editor, key);
    }
}
