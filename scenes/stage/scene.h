/* What every scene is given. A scene is a pure function: it reads the model after one step, and
 * lays out how things stand then. Motion comes from the ids of its items (picture/tween.h). */
#pragma once

#include "scenes/model/step.h"
#include "scenes/picture/picture.h"
#include "scenes/text/messages.h"

typedef struct {
    Picture *picture;
    const Theme *theme;
    const Messages *messages;
    const Step *step; /* never NULL. It may be about another structure than `subject`. */
    Moment now;       /* step->after */
    const Traits *traits;
    Focus focus;    /* the key on show */
    Ref subject;    /* the structure to draw, alive at `now` */
    Rect area;      /* where to draw: from about 560x230 (split, at 720p) to 4K, or portrait */
    float unit;     /* 1 in a 1920x1080 frame. Multiply every length and text size by it. */
    bool scrolled;  /* the user chose what part to show; otherwise follow the action */
    int64_t scroll; /* then, the first entry, bucket or node to show */
    Rect source;    /* in a conversion, where the element that is being copied is drawn; or empty */
} Scene;

/* Which part of a large structure a scene shows, in its own entries, buckets or nodes. */
typedef struct {
    int64_t first, shown, total;
} Extent;

static inline bool scene_is_tall(const Scene *scene) {
    return scene->area.h > scene->area.w;
}

/* A message with its arguments filled in. The text is good until `scratch` is used again. */
const char *scene_say(const Scene *scene, Buffer *scratch, const char *key, Args args);
/* The start of these bytes, or of an sds or a string object, quoted. Good for as long. */
const char *scene_quote(Buffer *scratch, Bytes bytes);
const char *scene_quote_string(const Scene *scene, Buffer *scratch, Ref string);
/* The box of a field or a node. A highlighted one is brighter and has a thicker outline. */
BoxStyle scene_box_style(const Scene *scene, Role role, bool highlighted);
/* A dashed outline: a place that is empty, or about to be filled. */
BoxStyle scene_outline_style(const Scene *scene, Role role);
/* `size` is in pixels at 1080p. */
TextStyle scene_text_style(const Scene *scene, Font font, float size, Color color, Align align);
/* A pointer's cell: a dot for an arrow to start from, or the sign of NULL, `em` pixels high. */
void scene_pointer(const Scene *scene, ItemId id, Rect cell, Ref target, float em, Color color);
/* Until scene_stop_entering, new items fly in from the scene's `source`, as one thing that lands
 * on `place`. With no source they fade in as usual. */
void scene_enter_from_source(const Scene *scene, Rect place);
void scene_stop_entering(const Scene *scene);
/* Makes `rect` explain these bytes, counted from the start of the block, when pointed at. */
void scene_explain(const Scene *scene, Rect rect, Ref ref, size_t offset, size_t length,
                   Field field, Ref opens);
/* The part to show: `shown` of `total`, where the user scrolled to, or else holding `action`. */
Extent scene_extent(const Scene *scene, int64_t total, int64_t shown, int64_t action);
