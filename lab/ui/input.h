/* What the user does, in terms that need no window system. Positions are in pixels. */
#pragma once

#include "scenes/picture/geometry.h"

#include <stdint.h>

/* A key that types a character is that character, in lower case. */
enum {
    KEY_ENTER = 0x100,
    KEY_ESCAPE,
    KEY_TAB,
    KEY_BACKSPACE,
    KEY_DELETE,
    KEY_INSERT,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_F1,
    KEY_F2,
    KEY_F3,
    KEY_F4,
    KEY_F5,
    KEY_F6,
    KEY_F7,
    KEY_F8,
    KEY_F9,
    KEY_F10,
    KEY_F11,
    KEY_F12
};

enum { HELD_SHIFT = 1, HELD_CTRL = 2, HELD_ALT = 4 };

typedef enum {
    INPUT_KEY,         /* key, held */
    INPUT_TEXT,        /* text: typed, or chosen in an input method */
    INPUT_COMPOSITION, /* text: what an input method has so far; empty when it ends */
    INPUT_MOVE,        /* point */
    INPUT_PRESS,       /* point, clicks: the main button */
    INPUT_RELEASE,     /* point */
    INPUT_LEAVE,       /* the pointer has left the window */
    INPUT_WHEEL,       /* amount: notches away from the user; held */
    INPUT_RESIZE,      /* point: the new size; amount: pixels for each point of the screen */
    INPUT_DROP         /* text: the path of a file */
} InputType;

typedef struct {
    InputType type;
    uint32_t key;
    uint8_t held, clicks;
    Point point;
    float amount;
    const char *text; /* borrowed for the call */
} Input;
