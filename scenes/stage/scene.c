#include "scenes/stage/scene.h"

#include <math.h>

const char *scene_say(const Scene *scene, Buffer *scratch, const char *key, Args args) {
    buffer_cut(scratch, 0);
    messages_format(scene->messages, key, args, scratch);
    return buffer_text(scratch);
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
