/* The window's state, which the files of lab/ui share. Those in paint/ only read it. */
#pragma once

#include "lab/export/job.h"
#include "lab/ui/action.h"
#include "lab/ui/settings.h"
#include "lab/ui/ui.h"

/* One text in every language, so that the language can be switched after it was said. */
typedef struct {
    char *in[LANGUAGE_COUNT];
} Saying;

typedef enum { TONE_PLAIN, TONE_GOOD, TONE_WARNING, TONE_ERROR } Tone;

/* What the console shows besides commands: help, warnings, where a file went. */
typedef struct {
    size_t before_turn;
    char *line; /* what was typed to get it, or NULL */
    Saying text;
    Tone tone;
} Note;

typedef struct {
    char *path;   /* NULL until the first line */
    size_t lines; /* of the show, that the file holds */
    bool failed;  /* and the user has been told */
} Journal;

/* The user's own lab; a lesson or a file; and a copy of that to try things in. */
typedef enum { PLACE_LAB, PLACE_SOURCE, PLACE_BRANCH, PLACE_COUNT } PlaceKind;

typedef struct {
    Show *show; /* NULL if there is no such place now; the lab is always there */
    size_t beat;
    size_t known_turns; /* any more than these have come from clients */
    Note *notes;
    size_t note_count, note_capacity;
    Journal journal;
} Place;

typedef struct {
    bool playing;
    float speed;
    float hold; /* seconds, at normal speed, until the next beat */
} Player;

/* The stage, on its way from one picture to another. */
typedef struct {
    Picture from, to, between;
    size_t from_beat, to_beat;
    bool from_stale, to_stale;
    bool backwards; /* the motion into `from` is being undone */
    float progress, seconds;
    Extent extent;
} Motion;

/* What the user chose to look at. */
typedef struct {
    bool chosen; /* otherwise `view` only scrolls, zooms and pans what the lesson shows */
    View view;   /* but for its key */
    Buffer key;
    uint8_t lane; /* whose block `view.block` is */
} Viewport;

typedef struct {
    bool scrolled;  /* otherwise the list follows the key on show */
    uint64_t first; /* a row; in a long list, a bucket */
    bool has_database;
    uint8_t database;
} KeyScroll;

typedef struct {
    Buffer words; /* one a line */
    size_t count; /* 0 while nothing is offered */
    size_t start; /* of the word in the line */
    size_t taken; /* 1 + the index of the word that stands in the line; 0 for none */
} Completion;

typedef struct {
    size_t row;    /* of the scrollback, counted from the lowest */
    size_t offset; /* in bytes */
} TextPlace;

/* From where the pointer was pressed to where it has come. */
typedef struct {
    TextPlace anchor, reach;
} Selection;

/* The challenge that the branch was made for. */
typedef struct {
    uint32_t part; /* NO_INDEX if none */
    bool solved, hinted;
    bool demonstrated; /* the lesson's own solution was run */
    Saying missed;     /* why the last command did not meet the goal; NULLs if none was tried */
} Attempt;

typedef struct {
    char *path;       /* of the file on show, or NULL */
    uint64_t loaded;  /* its file_stamp when it was read */
    uint64_t seen;    /* and at the last look */
    float since_look; /* seconds */
} Watch;

typedef enum { DRAG_NONE, DRAG_STAGE, DRAG_CONTROL, DRAG_OVERVIEW, DRAG_TEXT } DragKind;

typedef struct {
    bool known;  /* where it is */
    bool inside; /* and it has moved there since the last key */
    Point at;
    DragKind drag;
    Hotspot held; /* what was pressed */
    Point pressed_at;
    bool moved;  /* far enough since the press to be no click */
    float wheel; /* less than a notch, left over from a touchpad */
} Pointer;

typedef struct {
    float unit;
    Rect window, brand, top, side, stage, caption, transport, console;
    Rect task;     /* beside the console during a challenge; otherwise empty */
    Rect key_list; /* in `side` */
    Rect home;     /* the start screen, in place of all between the top and the console */
} Layout;

typedef struct {
    Saying title, summary;
} LessonCard;

struct Ui {
    UiOptions options;
    Settings settings;
    Messages *languages[LANGUAGE_COUNT];
    const Messages *messages; /* the one in use */
    Point size;
    float density; /* pixels for each point of the screen */
    Layout layout;

    Place places[PLACE_COUNT];
    PlaceKind at;
    bool lab_version_chosen;    /* so an RDB file does not choose it */
    size_t branch_turns;        /* that the branch took over from the lesson */
    ShowOptions source_options; /* for reading the source again */
    Watch watch;
    uint8_t *answers; /* for each part of the source, 1 + the choice that was picked, or 0 */
    Attempt attempt;

    Motion motion;
    Viewport viewport;
    KeyScroll key_scroll;
    Player player;

    uint32_t chord; /* the last key, if Ctrl or Alt made it a command */
    Editor editor;
    Completion completion;
    size_t console_scroll; /* rows below the lowest one on show */
    Selection selection;
    bool console_tall;
    bool in_recording, captionless;
    float typed; /* below 1 in a recording, while the command is being typed */

    bool at_home, helping, presenting, blanked, full_screen, quit;
    MenuKind menu;
    size_t menu_row; /* 1 + the row that the arrow keys are on; 0 for none */
    LessonCard *cards;
    size_t card_count;
    size_t home_card;   /* 1 + the card that the keys have marked; 0 for none */
    char *last_journal; /* of an earlier run, or NULL */
    Saying toast;
    Tone toast_tone;
    float toast_seconds;
    RecordJob *picture_job, *recording_job; /* NULL unless under way */
    Pointer pointer;

    bool changed;      /* the frame must be put together again */
    bool panels_stale; /* and the panels drawn again */
    Picture panels, frame, busy;
};

static inline const Place *ui_place(const Ui *ui) {
    return &ui->places[ui->at];
}

static inline Show *ui_show(const Ui *ui) {
    return ui_place(ui)->show;
}

static inline const Beat *ui_beat(const Ui *ui) {
    return show_beat(ui_show(ui), ui_place(ui)->beat);
}

/* Of the first lane that is on the stage. */
static inline const Step *ui_step(const Ui *ui) {
    unsigned lanes = show_lanes_of(ui_show(ui), ui_beat(ui)->view);
    return show_step(ui_show(ui), ui_place(ui)->beat, (size_t)__builtin_ctz(lanes));
}

/* How a lane's server stands after all that has run, wherever the timeline is. */
static inline const Host *ui_latest_host(const Ui *ui, size_t lane) {
    return &engine_heap(timeline_engine(show_timeline(ui_show(ui), lane)))->host;
}

static inline Language ui_language(const Ui *ui) {
    return messages_language(ui->messages);
}

/* The turns before this one have begun. NO_INDEX wraps to 0. */
static inline size_t ui_turns_begun(const Ui *ui) {
    return (uint32_t)(ui_beat(ui)->turn + 1);
}

/* After the console's rows have changed: it shows the lowest again, with nothing selected. */
static inline void ui_reset_console(Ui *ui) {
    ui->console_scroll = 0;
    ui->selection = (Selection){0};
}

/* After anything that the panels show has changed. */
static inline void ui_touch(Ui *ui) {
    ui->changed = ui->panels_stale = true;
}
