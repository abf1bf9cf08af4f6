#include "scenes/chain/pen.h"

#include "scenes/text/text.h"

#include <math.h>
#include <string.h>

/* In pixels at 1080p. */
#define LARGEST_EM 42.0F
#define READABLE_EM 25.0F
/* In an area of fewer ems than this, such as half a stage, seeing enough matters more. */
#define NARROW_AREA 48.0F
#define CRAMPED_EM 20.0F
/* Text is left out rather than drawn with fewer pixels than this. */
#define SMALLEST_TEXT 7.0F

static float readable_em(const Scene *scene) {
    return clamp(scene->area.w / NARROW_AREA, CRAMPED_EM * scene->unit, READABLE_EM * scene->unit);
}

bool pen_fits(const Scene *scene, float width) {
    return width * readable_em(scene) <= scene->area.w;
}

float pen_fit(const Scene *scene, float width, float height) {
    const float em = clamp(scene->area.w / width, readable_em(scene), LARGEST_EM * scene->unit);
    return fminf(em, scene->area.h / height);
}

Rect pen_centre(const Pen *pen, float height) {
    const Rect area = pen->scene->area;
    return rect_inset(area, 0, fmaxf(0, area.h - height * pen->em) / 2);
}

/* ---- Words ---- */

const char *pen_number(const Pen *pen, int64_t number) {
    buffer_cut(pen->text, 0);
    text_add_number(pen->text, number);
    return buffer_text(pen->text);
}

float pen_width(const Pen *pen, Ink ink, const char *text) {
    const TextStyle style = {ink.font, ink.ems * pen->em, ink.color, ALIGN_LEFT};
    return picture_text_width(pen->scene->picture, style, text) / pen->em;
}

Rect pen_write(const Pen *pen, ItemId id, Rect box, Ink ink, Align align, const char *text) {
    Picture *picture = pen->scene->picture;
    TextStyle style = {ink.font, fminf(ink.ems * pen->em, box.h / TEXT_HEIGHT), ink.color, align};
    const float width = picture_text_width(picture, style, text);
    if (width > box.w)
        style.size = floorf(style.size) * fmaxf(0.8F, box.w / width);
    if (style.size < SMALLEST_TEXT)
        return (Rect){box.x, box.y, 0, 0};
    return picture_text_cut(picture, id, box, style, text);
}

/* ---- Shapes ---- */

void pen_box(const Pen *pen, ItemId id, Rect box, Role role, bool highlighted) {
    BoxStyle style = scene_box_style(pen->scene, role, highlighted);
    style.radius = fminf(style.radius, box.h / 3);
    picture_box(pen->scene->picture, id, box, style);
}

LineStyle pen_arrow(const Pen *pen, Color color, bool highlighted) {
    const float width = fminf(pen->em, 28 * pen->scene->unit) * (highlighted ? 0.14F : 0.08F);
    return (LineStyle){.color = color, .width = fmaxf(1, width), .arrow = true};
}

void pen_descend(const Pen *pen, ItemId id, Point from, Point to, LineStyle style) {
    const float drop = to.y - from.y;
    const Point curve[4] = {from, {from.x, to.y - 0.05F * drop}, {to.x, from.y + 0.1F * drop}, to};
    picture_curve(pen->scene->picture, id, curve, style);
}

bool pen_wrote(const Pen *pen, Ref block, size_t offset, size_t length) {
    return step_touched(pen->scene->step, EVENT_WRITE, block, offset, length);
}

/* ---- A struct ---- */

static int64_t field_value(const Pen *pen, Ref block, const StructField *field) {
    uint8_t bytes[8];
    moment_read(pen->scene->now, block, field->offset, bytes, field->size);
    return load_le_signed(bytes, field->size);
}

static float field_width(const Pen *pen, Ref block, const StructField *field) {
    if (field->is_pointer)
        return POINTER_FIELD_WIDTH;
    const char *text = pen_number(pen, field_value(pen, block, field));
    return fmaxf(3.2F, pen_width(pen, (Ink){.ems = 0.95F, .font = FONT_MONO}, text) + 1);
}

float struct_width(const Pen *pen, Ref block, const StructField *fields, size_t count) {
    float width = 0;
    for (size_t i = 0; i < count; i++)
        width += field_width(pen, block, &fields[i]);
    return width;
}

void draw_struct(const Pen *pen, Point corner, Ref block, const StructField *fields, size_t count,
                 Rect *cells) {
    const Theme *theme = pen->scene->theme;
    const float em = pen->em;
    for (size_t i = 0; i < count; i++) {
        const StructField *field = &fields[i];
        const ItemId id = item_id("chain.field", block, field->offset);
        Rect cell = {corner.x, corner.y, field_width(pen, block, field) * em - FIELD_GAP * em,
                     STRUCT_HEIGHT * em};
        corner.x += cell.w + FIELD_GAP * em;
        pen_write(pen, item_part(id, 1), rect_cut_top(&cell, 1.1F * em),
                  (Ink){0.72F, FONT_MONO, pen_role(pen, ROLE_HEADER).ink}, ALIGN_CENTER,
                  field->name);
        pen_box(pen, id, cell, ROLE_HEADER, false);

        const int64_t value = field_value(pen, block, field);
        const bool changed = pen_wrote(pen, block, field->offset, field->size);
        if (field->is_pointer)
            pen_pointer(pen, item_part(id, 2), cell, (Ref)value, theme->muted);
        else
            pen_write(pen, item_part(id, 2), cell,
                      (Ink){0.95F, changed ? FONT_MONO_BOLD : FONT_MONO, theme->text}, ALIGN_CENTER,
                      pen_number(pen, value));
        scene_explain(pen->scene, cell, block, field->offset, field->size, field->field, REF_NULL);
        cells[i] = cell;
    }
}

/* ---- The overview ---- */

void draw_overview(const Pen *pen, Rect area, Extent extent, int64_t base) {
    const Scene *scene = pen->scene;
    const float em = pen->em;
    rect_cut_top(&area, area.h - 1.2F * em);
    const Ink ink = {0.72F, FONT_SANS, scene->theme->muted};
    const char *text = pen_say(pen, "list.shown",
                               ARGS(ARG_INT("first", extent.first + base),
                                    ARG_INT("last", extent.first + extent.shown - 1 + base),
                                    ARG_INT("total", extent.total)));
    const float room = fminf(area.w / 2, ceilf(pen_width(pen, ink, text) / 2 + 0.5F) * 2 * em);
    pen_write(pen, item_id("chain.overview", 0, 0), rect_cut_right(&area, room), ink, ALIGN_RIGHT,
              text);

    const Rect bar = rect_inset(area, 0, 0.32F * em);
    picture_fill(scene->picture, item_id("chain.overview", 1, 0), bar, scene->theme->line,
                 bar.h / 2);
    const float total = (float)extent.total;
    const float width = fmaxf(bar.h, bar.w * (float)extent.shown / total);
    const float x = fminf(bar.x + bar.w * (float)extent.first / total, rect_right(bar) - width);
    picture_fill(scene->picture, item_id("chain.overview", 2, 0), (Rect){x, bar.y, width, bar.h},
                 pen_role(pen, ROLE_DATA).ink, bar.h / 2);
    picture_hotspot(scene->picture,
                    (Hotspot){.type = HOT_SCROLL, .rect = area, .value = extent.total});
}
