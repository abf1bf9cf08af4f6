/* What the scenes of linked structures draw with. Their lengths follow from `em`, the size of the
 * main text, so that one number fits a whole drawing to its area. */
#pragma once

#include "scenes/stage/scene.h"

typedef struct {
    const Scene *scene;
    float em;
    Buffer *text; /* scratch: each call that returns text spoils the text before it */
} Pen;

/* A text's size in ems, its font and its colour. */
typedef struct {
    float ems;
    Font font;
    Color color;
} Ink;

/* The em for a drawing of this many ems. It is large for a small drawing; for a wide one it stops
 * shrinking where text would be hard to read, and the scene then shows only a part. */
float pen_fit(const Scene *scene, float width, float height);
/* Whether a drawing of this many ems is sure to be shown in its whole width. */
bool pen_fits(const Scene *scene, float width);

/* The scene's area, less what a drawing of this many ems leaves free above and below it. */
Rect pen_centre(const Pen *pen, float height);

static inline RoleColors pen_role(const Pen *pen, Role role) {
    return pen->scene->theme->roles[role];
}

static inline const char *pen_say(const Pen *pen, const char *key, Args args) {
    return scene_say(pen->scene, pen->text, key, args);
}

const char *pen_number(const Pen *pen, int64_t number);

static inline const char *pen_quote(const Pen *pen, Bytes bytes) {
    return scene_quote(pen->text, bytes);
}

static inline const char *pen_string(const Pen *pen, Ref string) {
    return scene_quote_string(pen->scene, pen->text, string);
}

/* In ems. */
float pen_width(const Pen *pen, Ink ink, const char *text);
/* One line in `box`: a little smaller if that makes it fit, and otherwise cut short. */
Rect pen_write(const Pen *pen, ItemId id, Rect box, Ink ink, Align align, const char *text);
void pen_box(const Pen *pen, ItemId id, Rect box, Role role, bool highlighted);
LineStyle pen_arrow(const Pen *pen, Color color, bool highlighted);
/* A curve that leaves downwards and arrives downwards. */
void pen_descend(const Pen *pen, ItemId id, Point from, Point to, LineStyle style);

static inline void pen_pointer(const Pen *pen, ItemId id, Rect cell, Ref target, Color color) {
    scene_pointer(pen->scene, id, cell, target, pen->em, color);
}

/* Whether the step wrote any of these bytes. */
bool pen_wrote(const Pen *pen, Ref block, size_t offset, size_t length);

/* One field of a struct. */
typedef struct {
    const char *name; /* as in Redis's source */
    Field field;
    uint32_t offset, size;
    bool is_pointer;
} StructField;

/* Heights and widths in ems. */
#define STRUCT_HEIGHT 2.7F
#define OVERVIEW_HEIGHT 1.9F
#define POINTER_FIELD_WIDTH 3.0F
#define FIELD_GAP 0.12F

float struct_width(const Pen *pen, Ref block, const StructField *fields, size_t count);
/* The fields side by side, each under its name. `cells` gets the box of each. */
void draw_struct(const Pen *pen, Point corner, Ref block, const StructField *fields, size_t count,
                 Rect *cells);

/* The whole structure as a bar, with the part on show marked. Nodes are numbered from `base`. */
void draw_overview(const Pen *pen, Rect area, Extent extent, int64_t base);
