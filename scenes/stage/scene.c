#include "scenes/stage/scene.h"

#include "scenes/model/keys.h"
#include "scenes/text/text.h"

#include <math.h>

enum { QUOTED_CHARACTERS = 24, QUOTED_BYTES = 4 * QUOTED_CHARACTERS + 4 };

const char *scene_say(const Scene *scene, Buffer *scratch, const char *key, Args args) {
    buffer_cut(scratch, 0);
    messages_format(scene->messages, key, args, scratch);
    return buffer_text(scratch);
}

const char *scene_quote(Buffer *scratch, Bytes bytes) {
    buffer_cut(scratch, 0);
    text_add_quoted(scratch, bytes, QUOTED_CHARACTERS);
    return buffer_text(scratch);
}

const char *scene_quote_string(const Scene *scene, Buffer *scratch, Ref string) {
    Buffer start = {0};
    moment_string(scene->now, scene->traits, string, QUOTED_BYTES, &start);
    const char *text = scene_quote(scratch, buffer_bytes(&start));
    buffer_free(&start);
    return text;
}

BoxStyle scene_box_style(const Scene *scene, Role role, bool highlighted) {
    const RoleColors *colors = &scene->theme->roles[role];
    const bool wrong = role == ROLE_WRONG;
    return (BoxStyle){.fill = highlighted ? colors->strong : colors->fill,
                      .stroke = colors->ink,
                      .radius = 7 * scene->unit,
                      .width = fmaxf(1, (highlighted || wrong ? 3.5F : 1.6F) * scene->unit),
                      .dashed = wrong};
}

BoxStyle scene_outline_style(const Scene *scene, Role role) {
    return (BoxStyle){.stroke =
                          role == ROLE_SPARE ? scene->theme->faint : scene->theme->roles[role].ink,
                      .radius = 7 * scene->unit,
                      .width = fmaxf(1, 1.8F * scene->unit),
                      .dashed = true};
}

TextStyle scene_text_style(const Scene *scene, Font font, float size, Color color, Align align) {
    return (TextStyle){font, size * scene->unit, color, align};
}

void scene_pointer(const Scene *scene, ItemId id, Rect cell, Ref target, float em, Color color) {
    const Point centre = rect_center(cell);
    const float radius = fminf(0.14F * em, cell.h / 4);
    if (target == REF_NULL)
        picture_text_cut(
            scene->picture, id, cell,
            (TextStyle){FONT_MONO, fminf(em, cell.h / TEXT_HEIGHT), color, ALIGN_CENTER}, "∅");
    else
        picture_fill(scene->picture, id,
                     (Rect){centre.x - radius, centre.y - radius, 2 * radius, 2 * radius}, color,
                     radius);
}

void scene_enter_from_source(const Scene *scene, Rect place) {
    const Point from = rect_center(scene->source), to = rect_center(place);
    scene->picture->enters = !rect_is_empty(scene->source);
    if (scene->picture->enters)
        scene->picture->enter_by = (Point){from.x - to.x, from.y - to.y};
}

void scene_stop_entering(const Scene *scene) {
    scene->picture->enters = false;
    scene->picture->enter_by = (Point){0};
}

void scene_explain(const Scene *scene, Rect rect, Ref ref, size_t offset, size_t length,
                   Field field, Ref opens) {
    picture_hotspot(scene->picture, (Hotspot){.type = HOT_FIELD,
                                              .rect = rect,
                                              .ref = ref_is_shared(ref) ? ref : ref_start(ref),
                                              .offset = (uint32_t)offset,
                                              .length = (uint32_t)length,
                                              .field = field,
                                              .opens = opens});
}

Extent scene_extent(const Scene *scene, int64_t total, int64_t shown, int64_t action) {
    if (shown < 1)
        shown = 1;
    if (shown >= total)
        return (Extent){0, total, total};
    /* The view moves by half pages, so that it holds still while the action walks across it. */
    const int64_t stride = shown > 3 ? shown / 2 : 1;
    int64_t first =
        scene->scrolled ? scene->scroll : (action - (shown - stride) / 2) / stride * stride;
    if (first > total - shown)
        first = total - shown;
    return (Extent){first > 0 ? first : 0, shown, total};
}
