/* The display list: what a frame shows, as shapes and text in drawing order.
 * The window, videos, SVG, the HTML player and the tests all read this one form. */
#pragma once

#include "scenes/picture/geometry.h"
#include "scenes/picture/theme.h"
#include "structures/heap/event.h"
#include "structures/support/buffer.h"

typedef enum { FONT_SANS, FONT_SANS_BOLD, FONT_MONO, FONT_MONO_BOLD, FONT_COUNT } Font;

/* A line of text is this many times its size high, and has its baseline this far below its top. */
#define TEXT_HEIGHT 1.2F
#define TEXT_BASELINE 0.96F
/* Text still fits if it is wider by this many pixels, which rounding may add. */
#define TEXT_TOLERANCE 0.01F

/* Text measurement is passed in, so that layout needs no window. Sizes are whole pixels. */
typedef struct {
    float (*width)(void *user, Font font, float size, const char *text, size_t length);
    void *user;
} Measure;

/* Items with the same id in two pictures are one thing, which moves from one place to the other.
 * An item with NO_ID stays if the other picture has its exact twin, and otherwise fades. */
typedef uint64_t ItemId;
#define NO_ID ((ItemId)0)

/* An id from a word and two numbers, as in item_id("field", block, span.id). */
ItemId item_id(const char *what, uint64_t a, uint64_t b);
/* The id of a part of something, such as its label. A part of NO_ID is NO_ID. */
ItemId item_part(ItemId whole, uint64_t part);

typedef enum {
    ITEM_BOX,     /* rect, radius, fill; and an outline inside rect: stroke, width, dashed */
    ITEM_TEXT,    /* one line filling rect: font, size, fill, text */
    ITEM_CURVE,   /* the cubic Bézier of points, with round ends: stroke, width, dashed, arrow */
    ITEM_TRIANGLE /* the first three points: fill */
} ItemType;

typedef struct {
    ItemType type;
    ItemId id;
    Rect rect;
    Point points[4];
    Color fill, stroke;
    float radius, width;
    bool dashed; /* dashes of 3 widths, with gaps of 2.5 */
    bool arrow;  /* a head whose tip is the last point; see item_arrow_head */
    Font font;
    float size;
    uint32_t text, text_length; /* in the picture's `texts`; see picture_text_of */
    Rect bounds;                /* for text, the box that it must not leave; empty if none */
    Rect clip;                  /* nothing is drawn outside it */
    uint8_t layer;              /* above 0 for what floats over the rest, such as a tooltip */

    /* How it travels into this picture. */
    float arc;   /* it flies in a bow this many pixels high, above the items at rest */
    bool enters; /* if it is new, it comes from `enter_by` away from its place */
    Point enter_by;
} Item;

typedef enum {
    HOT_FIELD,  /* pointing explains the bytes at ref, offset, length, which are a `field` */
    HOT_NOTE,   /* pointing shows the text `note` */
    HOT_SCROLL, /* an overview: a click scrolls to that fraction of `value` entries */
    HOT_CONTROL /* a control of the window, which gives `control` and `value` their meaning */
} HotType;

/* A place that answers to the pointer. */
typedef struct {
    HotType type;
    Rect rect;
    Ref ref;                 /* the start of the block */
    uint32_t offset, length; /* from the start of the block */
    Field field;
    Ref opens;     /* if not REF_NULL, a click shows this structure */
    uint32_t note; /* in the picture's `texts`; see picture_note_of */
    uint32_t control;
    int64_t value;
    uint8_t lane; /* which of the stages that stand side by side */
} Hotspot;

typedef struct {
    float width, height;
    Measure measure;
    Item *items;
    size_t count, capacity;
    Hotspot *hotspots;
    size_t hotspot_count, hotspot_capacity;
    Buffer texts;

    /* Given to each item or hotspot as it is added. Set them, draw, and set them back. */
    Rect clip;
    uint8_t layer, lane;
    float arc;
    bool enters;
    Point enter_by;
} Picture;

/* `Picture p = {0}` is valid. This empties it, keeping its memory. */
void picture_reset(Picture *picture, float width, float height, Measure measure);
void picture_free(Picture *picture);
const char *picture_text_of(const Picture *picture, const Item *item);
const char *picture_note_of(const Picture *picture, const Hotspot *hotspot);

typedef struct {
    Color fill, stroke;
    float radius, width;
    bool dashed;
} BoxStyle;

typedef struct {
    Color color;
    float width;
    bool dashed, arrow;
} LineStyle;

void picture_box(Picture *picture, ItemId id, Rect rect, BoxStyle style);
void picture_fill(Picture *picture, ItemId id, Rect rect, Color color, float radius);
void picture_line(Picture *picture, ItemId id, Point from, Point to, LineStyle style);
void picture_curve(Picture *picture, ItemId id, const Point points[4], LineStyle style);
void picture_triangle(Picture *picture, ItemId id, Point a, Point b, Point c, Color color);

typedef enum { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT } Align;

typedef struct {
    Font font;
    float size; /* rounded down to whole pixels */
    Color color;
    Align align;
} TextStyle;

float picture_text_width(const Picture *picture, TextStyle style, const char *text);
float picture_span_width(const Picture *picture, TextStyle style, const char *text, size_t length);
/* How many of these bytes, in whole characters, fit `width`. */
size_t picture_text_fit(const Picture *picture, TextStyle style, const char *text, size_t length,
                        float width);
/* One line of UTF-8, centred in the height of `box`, which it must fit: the tests check that.
 * Returns the rectangle that it takes. */
Rect picture_text(Picture *picture, ItemId id, Rect box, TextStyle style, const char *text);
/* The same for text of unknown length, such as the user's: what does not fit becomes "…". */
Rect picture_text_cut(Picture *picture, ItemId id, Rect box, TextStyle style, const char *text);

void picture_hotspot(Picture *picture, Hotspot hotspot);
void picture_note(Picture *picture, Rect rect, const char *note);
/* The topmost hotspot under `point`, or NULL. */
const Hotspot *picture_hit(const Picture *picture, Point point);

/* Adds a copy of `item`, as it is, with `text` if it is text. */
void picture_add(Picture *picture, const Item *item, const char *text);
/* Adds all items and hotspots of `other`. */
void picture_append(Picture *picture, const Picture *other);
/* Scales about the origin, then shifts, the items and hotspots from these indexes on. They end
 * up within the present clip. */
void picture_transform(Picture *picture, size_t first_item, size_t first_hotspot, float scale,
                       Point shift);

/* The triangle at the end of a curve with `arrow`, and the curve shortened to meet it. */
void item_arrow_head(const Item *item, Point head[3], Point shaft[4]);
/* A rectangle that holds every pixel the item may touch, within its clip. */
Rect item_extent(const Item *item);
/* Equal for two items if they draw the same pixels. */
uint64_t item_fingerprint(const Item *item, const char *text);
