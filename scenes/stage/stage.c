#include "scenes/picture/paragraph.h"
#include "scenes/stage/scenes.h"
#include "scenes/stage/subject.h"

#include "structures/format/quicklist.h"
#include "structures/support/checked.h"

#include <math.h>
#include <stdlib.h>

/* Heights, in units. */
#define PATH_HEIGHT 42.0F
#define PATH_GAP 18.0F
#define STRIP_HEIGHT 92.0F
#define LOWEST_WITH_STRIP 520.0F
#define COMPANION_HEIGHT 228.0F
#define PEER_GAP 36.0F
#define TALL_COMPANION_HEIGHT 430.0F

static Scene scene_for(Picture *picture, Rect area, const Look *look, const Step *step) {
    return (Scene){.picture = picture,
                   .theme = look->theme,
                   .messages = look->messages,
                   .step = step,
                   .now = step->after,
                   .traits = step->host.traits,
                   .focus = step->focus,
                   .area = area,
                   .unit = look->unit};
}

static bool is_packed(BlockKind kind) {
    return kind == BLOCK_ZIPLIST || kind == BLOCK_LISTPACK || kind == BLOCK_INTSET;
}

static Extent draw_block(const Scene *scene) {
    const BlockKind kind = moment_block(scene->now, scene->subject).kind;
    if (is_packed(kind))
        return packed_scene(scene);
    switch (kind) {
    case BLOCK_DICT:
        return dict_scene(scene);
    case BLOCK_ZSET:
    case BLOCK_SKIPLIST:
        return skiplist_scene(scene);
    case BLOCK_QUICKLIST:
        return quicklist_scene(scene);
    case BLOCK_LIST:
        return linked_list_scene(scene);
    default:
        return string_scene(scene);
    }
}

/* A quicklist of one node needs no strip: the path says all there is to say of that node. */
static bool has_strip(const Scene *scene, const Subject *subject) {
    return moment_block(scene->now, subject->value).kind == BLOCK_QUICKLIST &&
           is_packed(moment_block(scene->now, subject->structure).kind) &&
           moment_int(scene->now, subject->value, offsetof(Quicklist, len), sizeof(uint64_t)) > 1 &&
           scene->area.h >= LOWEST_WITH_STRIP * scene->unit;
}

/* Where the last field that the step read is drawn, among the hotspots from `first` on. */
static Rect place_read(const Scene *scene, size_t first) {
    for (size_t i = scene->picture->hotspot_count; i-- > first;) {
        const Hotspot *field = &scene->picture->hotspots[i];
        if (field->type == HOT_FIELD &&
            step_touched(scene->step, EVENT_LOOK, field->ref, field->offset, field->length))
            return (Rect){field->rect.x, field->rect.y, field->rect.w, field->rect.h / 2};
    }
    return (Rect){0};
}

/* Takes the companion's room off the top of the scene, and draws it there. One row of bytes will do
 * above a large structure; two of a kind share the height, and so are drawn to one scale. */
static void draw_companion(Scene *scene, Ref companion) {
    const float unit = scene->unit;
    Scene above = *scene;
    above.subject = companion;
    above.scrolled = false;
    if (is_packed(moment_block(scene->now, companion).kind) &&
        !is_packed(moment_block(scene->now, scene->subject).kind)) {
        const float wanted = scene_is_tall(scene) ? TALL_COMPANION_HEIGHT : COMPANION_HEIGHT;
        above.area = rect_cut_top(&scene->area, fminf(wanted * unit, 0.4F * scene->area.h));
        rect_cut_bottom(&above.area, 12 * unit);
    } else {
        above.area = rect_cut_top(&scene->area, (scene->area.h - PEER_GAP * unit) / 2);
        const Rect gap = rect_cut_top(&scene->area, PEER_GAP * unit);
        picture_fill(scene->picture, NO_ID, rect_inset(gap, 0, gap.h / 2 - unit),
                     scene->theme->line, 0);
    }
    const size_t first_hotspot = scene->picture->hotspot_count;
    draw_block(&above);
    if (!step_is_of(scene->step, "dict."))
        scene->source = place_read(&above, first_hotspot);
}

/* The subject, under its companion or under the quicklist whose node it is. */
static Extent draw_structure(Scene scene, const Subject *subject) {
    if (subject->companion != REF_NULL) {
        draw_companion(&scene, subject->companion);
    } else if (has_strip(&scene, subject)) {
        Scene above = scene;
        above.subject = subject->value;
        above.area = rect_cut_top(&scene.area, STRIP_HEIGHT * scene.unit);
        quicklist_strip(&above, subject->structure);
    }
    return draw_block(&scene);
}

Extent stage_draw(Picture *picture, Rect area, const Look *look, const Step *step,
                  const View *view) {
    const View following = {0};
    if (view == NULL)
        view = &following;
    const Subject subject = subject_of(step, view);
    Scene scene = scene_for(picture, area, look, step);
    scene.focus = subject.focus;
    scene.subject = subject.structure;
    scene.scrolled = view->scrolled;
    scene.scroll = view->scroll;
    if (area.w < 160 * look->unit || area.h < 160 * look->unit)
        return (Extent){0};
    if (subject.showing != SHOWING_SETTINGS) {
        Scene row = scene;
        row.area = rect_cut_top(&scene.area, PATH_HEIGHT * look->unit);
        rect_cut_top(&scene.area, PATH_GAP * look->unit);
        draw_path(&row, &subject);
    }

    const Rect clip = picture->clip;
    const size_t first_item = picture->count, first_hotspot = picture->hotspot_count;
    /* A little more than the area, since an outline around a thing at its edge lies outside it. */
    picture->clip =
        rect_intersect(clip, rect_inset(scene.area, -14 * look->unit, -10 * look->unit));
    Extent extent = {0};
    if (subject.showing == SHOWING_SETTINGS)
        draw_settings(&scene);
    else if (subject.showing == SHOWING_KEY_MEMORY)
        extent = key_memory_scene(&scene);
    else if (subject.showing == SHOWING_ALL_MEMORY)
        extent = all_memory_scene(&scene);
    else
        extent = draw_structure(scene, &subject);

    const float zoom = view->zoom > 0 ? view->zoom : 1;
    const Point middle = rect_center(scene.area);
    if (zoom != 1 || view->pan.x != 0 || view->pan.y != 0)
        picture_transform(
            picture, first_item, first_hotspot, zoom,
            (Point){middle.x * (1 - zoom) + view->pan.x, middle.y * (1 - zoom) + view->pan.y});
    picture->clip = clip;
    return extent;
}

static void explain_note(const Scene *scene, Rect anchor, const char *note) {
    Picture *picture = scene->picture;
    const Rect area = scene->area;
    const float padding = 14 * scene->unit, gap = 8 * scene->unit;
    const TextStyle style = scene_text_style(scene, FONT_SANS, 22, scene->theme->text, ALIGN_LEFT);
    const float width = fminf(picture_text_width(picture, style, note) + 1,
                              fminf(560 * scene->unit, area.w - 2 * padding));
    Rect card = {.w = width + 2 * padding,
                 .h = fminf(area.h, paragraph_height(picture, style, note, width) + 2 * padding)};
    card.x = clamp(rect_center(anchor).x - card.w / 2, area.x, rect_right(area) - card.w);
    card.y = rect_bottom(anchor) + gap;
    if (rect_bottom(card) > rect_bottom(area))
        card.y = fmaxf(area.y, anchor.y - gap - card.h);

    const uint8_t layer = picture->layer;
    picture->layer = 1;
    picture_box(picture, NO_ID, card,
                (BoxStyle){scene->theme->raised, scene->theme->faint, 8 * scene->unit, 1, false});
    paragraph_draw(picture, NO_ID, rect_inset(card, padding, padding), style, note);
    picture->layer = layer;
}

void stage_explain(Picture *picture, Rect area, const Look *look, const Step *step,
                   const Picture *source, const Hotspot *hotspot) {
    Scene scene = scene_for(picture, area, look, step);
    scene.subject = hotspot->ref;
    if (hotspot->type == HOT_FIELD) {
        explain_field(&scene, hotspot);
    } else if (hotspot->type == HOT_NOTE) {
        char *note =
            checked_strdup(picture_note_of(source, hotspot)); /* `source` may be `picture` */
        explain_note(&scene, hotspot->rect, note);
        free(note);
    }
}
