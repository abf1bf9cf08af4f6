#include "lab/ui/keymap.h"

#include "lab/ui/input.h"
#include "structures/support/checked.h"

enum { CTRL = HELD_CTRL, SHIFT = HELD_SHIFT, ALT = HELD_ALT };

static const Shortcut SHORTCUTS[] = {
    {KEY_PAGE_DOWN, 0, false, {ACT_STEP, 1}, "PageDown", "ui.do.step"},
    {KEY_PAGE_UP, 0, false, {ACT_STEP, -1}, "PageUp", "ui.do.step_back"},
    {KEY_RIGHT, 0, true, {ACT_STEP, 1}, NULL, NULL},
    {KEY_LEFT, 0, true, {ACT_STEP, -1}, NULL, NULL},
    {KEY_PAGE_DOWN, CTRL, false, {ACT_JUMP_COMMAND, 1}, "Ctrl+PageDown", "ui.do.command"},
    {KEY_PAGE_UP, CTRL, false, {ACT_JUMP_COMMAND, -1}, "Ctrl+PageUp", "ui.do.command_back"},
    {KEY_PAGE_DOWN, ALT, false, {ACT_JUMP_CHAPTER, 1}, NULL, NULL},
    {KEY_PAGE_UP, ALT, false, {ACT_JUMP_CHAPTER, -1}, NULL, NULL},
    {KEY_END, CTRL, false, {ACT_JUMP_END, 1}, NULL, NULL},
    {KEY_HOME, CTRL, false, {ACT_JUMP_END, -1}, NULL, NULL},
    {KEY_ENTER, CTRL, false, {ACT_PLAY, 0}, "Space", "ui.do.play"},
    {KEY_UP, ALT, false, {ACT_SPEED_BY, 1}, NULL, NULL},
    {KEY_DOWN, ALT, false, {ACT_SPEED_BY, -1}, NULL, NULL},

    {KEY_F6, 0, false, {ACT_VIEW_BY, 1}, NULL, NULL},
    {KEY_F6, SHIFT, false, {ACT_VIEW_BY, -1}, NULL, NULL},
    {KEY_DOWN, CTRL, false, {ACT_PICK_BY, 1}, NULL, NULL},
    {KEY_UP, CTRL, false, {ACT_PICK_BY, -1}, NULL, NULL},
    {'=', ALT, false, {ACT_ZOOM, 1}, NULL, NULL},
    {'-', ALT, false, {ACT_ZOOM, -1}, NULL, NULL},
    {'0', ALT, false, {ACT_ZOOM, 0}, "Alt+0", "ui.do.fit"},

    {KEY_F4, 0, false, {ACT_MENU, MENU_VERSION}, "F4", "ui.do.version"},
    {KEY_F7, 0, false, {ACT_TICK, 1}, "F7", "ui.do.tick"},
    {KEY_F7, SHIFT, false, {ACT_TICK, 10}, "Shift+F7", "ui.do.second"},
    {KEY_F8, 0, false, {ACT_FORK, 0}, "F8", "ui.do.fork"},
    {'z', CTRL, false, {ACT_UNDO, 0}, "Ctrl+Z", "ui.do.undo"},
    {'v', CTRL, false, {ACT_PASTE, 0}, "Ctrl+V", "ui.do.paste"},
    {'v', CTRL | SHIFT, false, {ACT_PASTE, 0}, NULL, NULL},
    {KEY_INSERT, SHIFT, false, {ACT_PASTE, 0}, NULL, NULL},
    {'c', CTRL | SHIFT, false, {ACT_COPY, 0}, "Ctrl+Shift+C", "ui.do.copy"},
    {KEY_INSERT, CTRL, false, {ACT_COPY, 0}, NULL, NULL},
    {KEY_PAGE_UP, SHIFT, false, {ACT_SCROLL_CONSOLE, -1}, NULL, NULL},
    {KEY_PAGE_DOWN, SHIFT, false, {ACT_SCROLL_CONSOLE, 1}, NULL, NULL},
    {'j', CTRL, false, {ACT_TALL_CONSOLE, 0}, "Ctrl+J", "ui.do.tall"},

    {'b', CTRL, false, {ACT_RETURN, 0}, "Ctrl+B", "ui.do.return"},
    {'t', CTRL, false, {ACT_HINT, 0}, "Ctrl+T", "ui.do.hint"},
    {'g', CTRL, false, {ACT_SOLVE, 0}, "Ctrl+G", "ui.do.solve"},
    {'w', CTRL | SHIFT, false, {ACT_CLOSE, 0}, "Ctrl+Shift+W", "ui.do.close"},
    {'s', CTRL, false, {ACT_SAVE_TRANSCRIPT, 0}, "Ctrl+S", "ui.do.transcript"},
    {KEY_F12, 0, false, {ACT_SAVE_PICTURE, 0}, "F12", "ui.do.picture"},
    {KEY_F9, 0, false, {ACT_RECORD, 0}, "F9", "ui.do.record"},

    {KEY_F10, 0, false, {ACT_MENU, MENU_MAIN}, "F10", "ui.do.menu"},
    {'o', CTRL, false, {ACT_HOME, 0}, "Ctrl+O", "ui.do.home"},
    {KEY_F1, 0, false, {ACT_HELP, 0}, "F1", "ui.do.help"},
    {KEY_F2, 0, false, {ACT_LANGUAGE, 0}, "F2", "ui.do.language"},
    {KEY_F3, 0, false, {ACT_THEME, 0}, "F3", "ui.do.theme"},
    {'=', CTRL, false, {ACT_UI_ZOOM, 1}, "Ctrl +", "ui.do.larger"},
    {'=', CTRL | SHIFT, false, {ACT_UI_ZOOM, 1}, NULL, NULL},
    {'-', CTRL, false, {ACT_UI_ZOOM, -1}, "Ctrl -", "ui.do.smaller"},
    {'0', CTRL, false, {ACT_UI_ZOOM, 0}, NULL, NULL},
    {KEY_F5, 0, false, {ACT_PRESENT, 0}, "F5", "ui.do.present"},
    {KEY_F5, SHIFT, false, {ACT_PRESENT, 0}, NULL, NULL},
    {KEY_F11, 0, false, {ACT_FULL_SCREEN, 0}, "F11", "ui.do.full_screen"},
    {KEY_ESCAPE, 0, false, {ACT_ESCAPE, 0}, NULL, NULL},
    {'q', CTRL, false, {ACT_QUIT, 0}, "Ctrl+Q", "ui.do.quit"},
};

const Shortcut *shortcut_of_key(uint32_t key, uint8_t held, bool line_is_empty) {
    for (const Shortcut *s = SHORTCUTS; s < SHORTCUTS + COUNT_OF(SHORTCUTS); s++)
        if (s->key == key && s->held == held && (line_is_empty || !s->on_empty_line))
            return s;
    return NULL;
}

const Shortcut *shortcut_of_request(Request request) {
    for (const Shortcut *s = SHORTCUTS; s < SHORTCUTS + COUNT_OF(SHORTCUTS); s++)
        if (s->name && s->request.action == request.action && s->request.value == request.value)
            return s;
    return NULL;
}
