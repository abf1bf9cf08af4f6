/* All that the window does, with no window: input goes in, and pictures come out. */
#pragma once

#include "lab/show/compose.h"
#include "lab/ui/input.h"

typedef struct Ui Ui;

/* What is left to the window system. Any of the functions may be NULL. */
typedef struct {
    /* The clipboard's text, for the caller to free; or NULL. */
    char *(*paste)(void *user);
    void (*copy)(void *user, const char *text);
    /* Called often during long work, which false cancels. It may call ui_draw_busy, and nothing
     * else of this header. */
    bool (*keep_working)(void *user, uint64_t done, uint64_t total);
    void *user;
} Desktop;

typedef struct {
    const char *source;   /* a file or a built-in lesson; NULL for the start screen */
    const char *encoding; /* of files; NULL to guess */
    ShowOptions show;
    Language language;   /* unless another was saved */
    bool language_given; /* whatever was saved */
    const Theme *theme;  /* NULL for the saved one */
    float speed;         /* 0 for the normal one */
    bool presenting;
    uint16_t port; /* on which clients are served; 0 for none */

    /* NULL for a folder keeps nothing there. */
    const char *config_folder; /* settings */
    const char *state_folder;  /* history and journals */
    const char *output_folder; /* transcripts, pictures and recordings */

    Measure measure;
    struct Fonts *fonts; /* for saving pictures */
    Desktop desktop;
} UiOptions;

/* Starts with nothing on show. The options' texts must outlive it. */
Ui *ui_new(const UiOptions *options);
/* Runs the source and loads the RDB file, which may be long work. If that fails or is cancelled,
 * there is nothing left to do but ui_free. */
bool ui_start(Ui *ui, Buffer *warnings, Buffer *error);
void ui_free(Ui *ui);

void ui_input(Ui *ui, const Input *input);
/* Lets time pass, and notices what has changed meanwhile: files, recordings, clients' commands. */
void ui_advance(Ui *ui, float seconds);
/* Seconds until ui_advance has something to do: 0 during motion, INFINITY when idle. */
float ui_rest(const Ui *ui);

/* Whether ui_draw would give another picture than last time. */
bool ui_changed(const Ui *ui);
/* Both pictures are good until the next call. */
const Picture *ui_draw(Ui *ui);
/* The last picture, under a card that tells how far long work has come. `total` may be 0. */
const Picture *ui_draw_busy(Ui *ui, uint64_t done, uint64_t total);
/* Whether this input cancels long work. Like ui_draw_busy, it may be called during that work. */
bool ui_cancels(const Ui *ui, const Input *input);

typedef enum { POINTER_ARROW, POINTER_HAND, POINTER_TEXT, POINTER_MOVE, POINTER_ROWS } PointerShape;

/* What the window system should show and do. */
typedef struct {
    const char *title; /* of what is open, or NULL */
    Rect caret;        /* where an input method should put its choices */
    PointerShape pointer;
    bool full_screen, presenting, quit;
} UiStatus;

UiStatus ui_status(const Ui *ui);
/* The show that clients' commands should go to. */
Show *ui_served_show(const Ui *ui);
