/* Everything that a key or a control can ask for. */
#pragma once

#include "lab/show/compose.h"

/* After each, what its value means; "±" is 1 for forward and -1 for back.
 * perform() tells the groups apart by their first and last members. */
typedef enum {
    ACT_NONE,
    ACT_CHOOSE = CONTROL_CHOICE, /* a question's choice */

    ACT_STEP = CONTROL_FIRST_FREE, /* ± */
    ACT_JUMP_COMMAND,              /* ± */
    ACT_JUMP_CHAPTER,              /* ± */
    ACT_JUMP_END,                  /* ± */
    ACT_GO,                        /* a beat */
    ACT_PLAY,
    ACT_SPEED,    /* an index of SPEEDS */
    ACT_SPEED_BY, /* ± */

    ACT_VIEW,     /* a ViewKind */
    ACT_VIEW_BY,  /* ± */
    ACT_PICK_KEY, /* the Ref of its name */
    ACT_PICK_BY,  /* ± */
    ACT_DATABASE, /* its number */
    ACT_ZOOM,     /* ±, or 0 to fit */

    ACT_VERSION, /* a Release */
    ACT_COMPARE, /* a Release, to add or take away */
    ACT_TICK,    /* tenths of a second */
    ACT_FORK,
    ACT_UNDO,
    ACT_PASTE,
    ACT_COPY,           /* 1 to cut */
    ACT_SCROLL_CONSOLE, /* ±, by a page */
    ACT_TALL_CONSOLE,

    ACT_LESSON, /* its index */
    ACT_TRY,    /* a suggestion's number */
    ACT_RECOVER,
    ACT_RETURN, /* to the lesson; 1 to go on to its next beat */
    ACT_CLOSE,
    ACT_HINT,
    ACT_SOLVE,

    ACT_SAVE_TRANSCRIPT,
    ACT_SAVE_PICTURE,
    ACT_RECORD,

    ACT_MENU, /* a MenuKind */
    ACT_HOME,
    ACT_HELP,
    ACT_LANGUAGE,
    ACT_THEME,
    ACT_UI_ZOOM, /* ±, or 0 for normal */
    ACT_PRESENT,
    ACT_FULL_SCREEN,
    ACT_ESCAPE,
    ACT_QUIT,

    /* For the pointer alone. */
    ACT_SCRUBBER,
    ACT_DIVIDER,
    ACT_KEY_SCROLLBAR,
    ACT_SELECT, /* the scrollback */
    ACT_CARET   /* a place in the line being typed */
} Action;

typedef struct {
    Action action;
    int64_t value;
} Request;

typedef enum {
    MENU_NONE,
    MENU_MAIN,
    MENU_VERSION,
    MENU_VIEW,
    MENU_SPEED,
    MENU_CHAPTER,
    MENU_DATABASE
} MenuKind;
