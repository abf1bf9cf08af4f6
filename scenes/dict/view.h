/* What the files of the dict scene share. Lengths are in pixels, and most follow from `em`. */
#pragma once

#include "scenes/model/dicts.h"
#include "scenes/stage/scene.h"

typedef enum {
    ACTION_NONE,
    ACTION_BUCKET,  /* a search stands at a bucket */
    ACTION_ENTRY,   /* an entry is found, added or changed */
    ACTION_COMPARE, /* an entry is not the one that is sought */
    ACTION_MISS,    /* a search ends at a NULL */
    ACTION_MIGRATE, /* `entry` has come from bucket `from` of ht[0] */
    ACTION_UNLINK,  /* `entry` has left its chain */
    ACTION_SCAN,    /* `bucket` is at `cursor` */
    ACTION_TABLE,   /* `table` is new */
    ACTION_ADVANCE  /* rehashidx has moved, or waits */
} ActionKind;

/* What the step did to this dict. */
typedef struct {
    ActionKind kind;
    DictSpot spot;
    bool has_hash;
    Bytes key; /* its start, if `has_hash` or ACTION_UNLINK */
    uint64_t from;
    uint64_t cursor, next_cursor;
} Action;

/* `key` holds the bytes that the action's key may point to. */
Action dict_action(const Scene *scene, const DictHeader *header, Buffer *key);

/* The widths of the cells of every entry, and of the arrow before it. A cell of 0 is left out. */
typedef struct {
    float arrow, key, value, next;
} EntryShape;

enum { SHAPE_COUNT = 3 };

/* The buckets of one table that are on show: `shown` from `first` on; and if `split`, as many again
 * from half a table further, which is where those buckets' other entries go when it doubles. */
typedef struct {
    Rect area;
    float top; /* of the first row */
    uint64_t first, shown;
    bool split;
    float fold; /* if not 0, the second half stands this far to the right, and not underneath */
    float bucket_x, bucket_w;
} Column;

typedef struct {
    const Scene *scene;
    DictHeader header;
    Action action;
    float em;                       /* the size of a key's text */
    bool folded;                    /* a lone table stands in two columns */
    float pitch;                    /* from one bucket to the next */
    EntryShape shapes[SHAPE_COUNT]; /* from roomy to tight; each chain takes the first that fits */
    Column columns[2];
    Buffer *text; /* scratch */
} DictView;

static inline TextStyle view_style(const DictView *view, Font font, float ems, Color color,
                                   Align align) {
    return (TextStyle){font, view->em * ems, color, align};
}

static inline const char *view_say(const DictView *view, const char *key, Args args) {
    return scene_say(view->scene, view->text, key, args);
}

static inline RoleColors view_role(const DictView *view, Role role) {
    return view->scene->theme->roles[role];
}

static inline LineStyle view_arrow(const DictView *view, Color color) {
    return (LineStyle){.color = color, .width = view->em * 0.08F, .arrow = true};
}

/* ---- table.c ---- */

static inline uint64_t column_rows(const Column *column) {
    return column->split ? 2 * column->shown : column->shown;
}

uint64_t column_bucket(const DictView *view, int which, uint64_t row);
/* The box of a bucket, or an empty one if it is not on show. */
Rect bucket_rect(const DictView *view, int which, uint64_t bucket);
/* Whether a SCAN that stands at the action's cursor has been through this bucket. */
bool bucket_is_scanned(const DictView *view, int which, uint64_t bucket);
bool bucket_is_in_action(const DictView *view, int which, uint64_t bucket);
void draw_table(const DictView *view, int which);
/* The pointer at ht[0], in the room left of it. */
void draw_rehashidx(const DictView *view, Rect gutter);

/* ---- chain.c ---- */

/* Sets `shapes` from the keys and values on show. */
void choose_entry_shapes(DictView *view);
void draw_chain(const DictView *view, int which, uint64_t bucket);
/* The way that a migrating entry took. It lies under everything else. */
void draw_trail(const DictView *view);

/* ---- labels.c: each returns text that is good until `view->text` is used again ---- */

static inline const char *string_label(const DictView *view, Ref string) {
    return scene_quote_string(view->scene, view->text, string);
}

static inline const char *bytes_label(const DictView *view, Bytes bytes) {
    return scene_quote(view->text, bytes);
}

/* A few words for an entry's value. "" in a set. */
const char *value_label(const DictView *view, uint64_t value);
Role value_role(const DictView *view, uint64_t value);

/* ---- panel.c and anatomy.c. Heights are in ems. ---- */

#define PANEL_HEIGHT 6.4F
/* The bits of the hash or of the cursor; with neither, how full the table is. */
void draw_panel(const DictView *view, Rect area);

#define ANATOMY_HEIGHT 10.0F
#define ANATOMY_WIDTH 20.0F
/* One entry opened up, with the blocks that it points to. */
void draw_anatomy(const DictView *view, Rect area, Ref entry);
