/* What the panels are drawn with. Sizes are in units (layout.h), rectangles in pixels. */
#pragma once

#include "lab/ui/layout.h"

typedef struct {
    Picture *picture;
    const Ui *ui;
    const Theme *theme;
    float unit;
    Buffer scratch;
} Painter;

/* What floats, from the back to the front. */
enum { LAYER_POPUP = 10, LAYER_SHEET, LAYER_MENU, LAYER_TOAST, LAYER_TIP, LAYER_BUSY };

Painter painter_begin(Picture *picture, const Ui *ui);
void painter_end(Painter *p);

const char *word(const Painter *p, const char *key);
/* Good until the next call. */
const char *say(Painter *p, const char *key, Args args);
TextStyle lettering(const Painter *p, Font font, float size, Color color, Align align);
float width_of(const Painter *p, TextStyle style, const char *text);
/* One line, cut to fit. Returns the rectangle that it takes. */
Rect put_text(const Painter *p, Rect box, TextStyle style, const char *text);
Color tone_color(const Painter *p, Tone tone);

/* Slices of `*rect`, as rect_cut_top and its kin, but in units. */
Rect take_top(const Painter *p, Rect *rect, float height);
Rect take_bottom(const Painter *p, Rect *rect, float height);
Rect take_left(const Painter *p, Rect *rect, float width);
Rect take_right(const Painter *p, Rect *rect, float width);
Rect inset(const Painter *p, Rect rect, float dx, float dy);

/* A hairline along the top of `rect`. */
void rule(const Painter *p, Rect rect);
/* A box that floats, with its shadow. The pointer does not reach through it. */
void floating_box(const Painter *p, Rect rect, Color outline);
/* `rect`, moved as little as it takes to be inside the window. */
Rect kept_in_window(const Painter *p, Rect rect);
/* The thumb in `track`, for a list of which `share` is on show, scrolled to `position`. */
void scrollbar(const Painter *p, Rect track, float share, float position);
void control(const Painter *p, Rect rect, Action action, int64_t value);

typedef enum {
    ICON_NONE,
    ICON_PLAY,
    ICON_PAUSE,
    ICON_STEP,
    ICON_STEP_BACK,
    ICON_COMMAND,
    ICON_COMMAND_BACK,
    ICON_MENU,
    ICON_DROP,
    ICON_BACK,
    ICON_TICK,
    ICON_THEME,
    ICON_PRESENT,
    ICON_RECORD
} Icon;

void paint_icon(const Painter *p, Icon icon, Point middle, Color color);

typedef enum {
    BUTTON_QUIET,
    BUTTON_BARE,
    BUTTON_OUTLINED,
    BUTTON_ON,
    BUTTON_PRIMARY,
    BUTTON_OFF
} ButtonLook;

typedef struct {
    const char *text; /* or NULL */
    Icon icon;        /* ICON_DROP stands after the text, the others before it */
    ButtonLook look;
    Request request;
} Button;

/* In pixels. */
float button_width(const Painter *p, Button button);
/* Centred in the height of `rect`. */
void paint_button(const Painter *p, Rect rect, Button button);
/* Each takes the button's room off that end of `*row`, or does nothing if there is too little. */
void button_at_left(const Painter *p, Rect *row, Button button);
void button_at_right(const Painter *p, Rect *row, Button button);

/* The panels, each in its own file. */
void paint_top(Painter *p);
void paint_side(Painter *p);
void paint_transport(Painter *p);
void paint_console(Painter *p);
void paint_task(Painter *p);
void paint_home(Painter *p);
void paint_presenter(Painter *p);
void paint_menu(Painter *p);
void paint_help(Painter *p);
