#include "scenes/bytes/strip.h"

#include <math.h>

Rect strip_part(const Strip *strip, uint64_t offset, uint64_t length) {
    Rect rect = strip->rect;
    float per_byte = rect.w / (float)strip->allocated;
    float width = fmaxf((float)length * per_byte, fmaxf(1, 2 * strip->scene->unit));
    return (Rect){rect.x + fminf((float)offset * per_byte, rect.w - width), rect.y, width, rect.h};
}

static void name_part(const Strip *strip, ItemId id, Rect part, Color color, const char *label) {
    float size = clamp(part.h / strip->scene->unit / 2, 19, 22);
    TextStyle style = scene_text_style(strip->scene, FONT_SANS, size, color, ALIGN_CENTER);
    if (picture_text_width(strip->scene->picture, style, label) + 10 * strip->scene->unit <= part.w)
        picture_text(strip->scene->picture, id, part, style, label);
}

static Args sizes_of(Arg items[3], uint64_t used, uint64_t allocated) {
    items[0] = ARG_INT("used", used);
    items[1] = ARG_INT("allocated", allocated);
    items[2] = ARG_INT("slack", allocated - used);
    return (Args){items, 3};
}

void strip_say_sizes(const Scene *scene, Ref block, Rect *rect, uint64_t used) {
    Buffer text = {0};
    Arg items[3];
    TextStyle style = scene_text_style(scene, FONT_SANS, 20, scene->theme->muted, ALIGN_RIGHT);
    scene_say(scene, &text, "bytes.sizes",
              sizes_of(items, used, moment_block(scene->now, block).allocated));
    /* The room grows by leaps, so that the strip keeps its length while the numbers change. */
    float leap = 110 * scene->unit;
    float width = picture_text_width(scene->picture, style, buffer_text(&text)) + 20 * scene->unit;
    width = fmaxf(3, ceilf(width / leap)) * leap;
    if (width < rect->w / 2)
        picture_text(scene->picture, item_id("strip sizes", ref_block(block), 0),
                     rect_cut_right(rect, width), style, buffer_text(&text));
    buffer_free(&text);
}

Strip strip_begin(const Scene *scene, Ref block, Rect rect, uint64_t used) {
    uint64_t allocated = moment_block(scene->now, block).allocated;
    ItemId id = item_id("strip", ref_block(block), 0);
    Strip strip = {scene, block, rect, allocated > 0 ? allocated : 1};

    BoxStyle outline = scene_outline_style(scene, ROLE_SPARE);
    outline.radius = 3 * scene->unit;
    picture_box(scene->picture, id, rect, outline);
    if (used < allocated) {
        Buffer note = {0};
        Arg items[3];
        Rect slack = strip_part(&strip, used, allocated - used);
        name_part(&strip, item_part(id, 2), slack, scene->theme->muted,
                  messages_get(scene->messages, "bytes.slack"));
        picture_note(
            scene->picture, slack,
            scene_say(scene, &note, "bytes.slack.about", sizes_of(items, used, allocated)));
        buffer_free(&note);
    }
    return strip;
}

void strip_paint(const Strip *strip, ItemId id, uint64_t offset, uint64_t length, Color color,
                 const char *label) {
    if (length == 0)
        return;
    Rect part = strip_part(strip, offset, length);
    if (part.w > 12 * strip->scene->unit)
        part.w -= 1; /* a hairline between neighbours of one colour */
    picture_fill(strip->scene->picture, id, part, color, 0);
    if (label != NULL)
        name_part(strip, item_part(id, 1), part, strip->scene->theme->text, label);
}

void strip_frame(const Strip *strip, ItemId id, uint64_t offset, uint64_t length, Color color) {
    float unit = strip->scene->unit;
    picture_box(strip->scene->picture, id,
                rect_inset(strip_part(strip, offset, length), -3 * unit, -5 * unit),
                (BoxStyle){.stroke = color, .radius = 6 * unit, .width = fmaxf(1, 2 * unit)});
}

Color strip_color(const Strip *strip, Role role) {
    const RoleColors *colors = &strip->scene->theme->roles[role];
    float byte_width = strip->rect.w / (float)strip->allocated / strip->scene->unit;
    float vividness = role == ROLE_DATA ? 0 : byte_width < 6 ? 1 : 0.15F;
    return color_mix(colors->strong, colors->ink, vividness);
}
