/* How bytes are drawn. A cell is one field; a group is the cells under one bracket.
 *
 *      entry 1 · 253 → 257 B          @313     title, and offset
 *     ┌───────────────────────────────────┐    bracket
 *     [fe 2f 01 00 00] [40 fa] [61 … ×250]     bytes
 *          prevlen       enc      data         names
 *            303       str 250   "aaa…"        values
 *                                              the lane, for marks (marks.h)
 *
 * Lengths are in the scene's units. A scene that wants larger bytes passes a larger unit. */
#pragma once

#include "scenes/bytes/fields.h"

#define BYTE_WIDTH 44.0F
#define TITLE_HEIGHT 42.0F
#define CELL_HEIGHT 56.0F
#define LABELS_HEIGHT 56.0F
#define ROW_HEIGHT (TITLE_HEIGHT + CELL_HEIGHT + LABELS_HEIGHT)
#define LANE_HEIGHT 56.0F
#define GROUP_GAP 22.0F

enum { CELL_BYTES = 24, GROUP_CELLS = 5, LABEL_SIZE = 96 };

typedef enum {
    CELL_PLAIN,
    CELL_CHANGED, /* written by this step, but not what the step is about */
    CELL_LIT,     /* what the step is about */
    CELL_STALE,   /* says what is no longer true */
    CELL_DOOMED,  /* about to be deleted */
    CELL_DIM,     /* ruled out, or done with */
    CELL_EMPTY    /* room that holds nothing, or stands for what is not shown */
} CellState;

typedef struct {
    ItemId id;
    FieldAt at; /* FIELD_NONE if it is no field */
    Role role;
    CellState state;
    uint8_t bytes[CELL_BYTES];
    size_t shown;  /* how many of them are drawn */
    char fold[48]; /* what stands for the others, as "… ×250" */
    float fold_width;
    const char *name;
    char value[LABEL_SIZE];
    const char *note; /* what pointing shows, if it is no field */
    Ref opens;
    float width; /* in units */
    Rect rect;   /* of the bytes, in pixels, once placed */
} Cell;

typedef struct {
    ItemId id;
    char title[LABEL_SIZE];
    char detail[LABEL_SIZE]; /* follows the title where there is room */
    char brief[16];          /* for where even the title is too long */
    bool has_offset;
    bool reads_backwards; /* the bracket is an arrow, from the last cell to the first */
    float arc;            /* it flies to its place */
    float enter_by;       /* if it is new to the picture, it slides in from so far to the right */
    Cell cells[GROUP_CELLS];
    size_t count;
    uint32_t offset, size;
    int64_t entry; /* or -1 */
    float width;   /* in units */
    Rect rect;     /* of all the cells' bytes */
    int row;
} Group;

/* A cell for a field, which shows at most `most` bytes and folds the rest. */
Cell cell_of(const Scene *scene, ItemId id, FieldAt at, size_t most);
/* A dashed box, `width` units wide, with `text` in it. */
Cell cell_empty(ItemId id, float width, const char *text);
/* Adds a cell, once its name and value are settled, making it as wide as they need. */
void group_add(const Scene *scene, Group *group, Cell cell);
/* The group's cell for that field, or NULL. */
const Cell *group_cell(const Group *group, Field field);

/* `corner` is the top left of its title. */
void group_place(Group *group, Point corner, float unit);
void group_draw(const Scene *scene, const Group *group);

/* The scene with all lengths multiplied by `scale`. */
Scene scene_scaled(const Scene *scene, float scale);
/* Copies a message into a label. */
void label_say(const Scene *scene, char *label, size_t size, const char *key, Args args);
